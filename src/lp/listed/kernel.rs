//! A basis of a listed program, as sparse factors of its kernel: where the tight rows meet the basic
//! columns.
//!
//! Let `T[i][j]` be how the basic column i changes per unit of the tight row j's slack, and 0 for other
//! columns and rows. After a fresh factor it is minus the kernel's inverse. Each pivot then adds the
//! product of two sparse vectors, which also brings in and cancels the lines that come and go:
//!
//! ```text
//! T[i][j] ← T[i][j] − T[i][entering] T[leaving][j] / T[leaving][entering].
//! ```
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use super::SparseProgram;
use crate::base::{Monitor, Stop};
use crate::lp::factor::{Lu, Rank};
use crate::lp::pivoting::{Factored, Pivot, VariableKind};
use crate::lp::{Basis, Field, Floats};

/// By now applying the updates has cost about as much as a fresh factor.
const PIVOTS_PER_FACTOR: usize = 64;

/// The variables are the columns, and then the rows' slacks.
pub(super) struct SparseBasisInverse<'a> {
    program: &'a SparseProgram,
    allowance: f64,
    monitor: &'a Monitor,
    basic: Vec<bool>,
    factors: Lu<Floats>,
    /// By link of the factors, its column and the row in its slot, unless it is pinned.
    links: Vec<Option<Crossing>>,
    updates: Vec<RankOne>,
    /// A number for each row, and one for each column.
    by_row: Vec<f64>,
    by_column: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Crossing {
    row: usize,
    column: usize,
}

struct RankOne {
    on_columns: Vec<(usize, f64)>,
    on_rows: Vec<(usize, f64)>,
}

fn entries(numbers: &[f64], factor: f64) -> Vec<(usize, f64)> {
    let all = numbers.iter().enumerate();
    let kept = all.filter(|(_, number)| !Floats.is_dust(**number));
    kept.map(|(place, number)| (place, factor * number))
        .collect()
}

/// Sets to 0 each number whose variable has this standing.
fn clear(numbers: &mut [f64], basic: &[bool], if_basic: bool) {
    for (number, &is_basic) in numbers.iter_mut().zip(basic) {
        *number = if is_basic == if_basic { 0.0 } else { *number };
    }
}

impl<'a> SparseBasisInverse<'a> {
    pub fn new(
        program: &'a SparseProgram,
        start: &Basis,
        allowance: f64,
        monitor: &'a Monitor,
    ) -> Result<Self, Stop> {
        let columns = program.columns();
        let mut basic: Vec<bool> = (0..program.kinds.len())
            .map(|variable| variable >= columns)
            .collect();
        for &column in &start.columns {
            basic[column] = true;
        }
        for &row in &start.rows {
            basic[columns + row] = false;
        }

        let mut kernel = Self {
            program,
            allowance,
            monitor,
            basic,
            factors: Lu::new(Floats, Vec::new(), &[], monitor)?.0,
            links: Vec::new(),
            updates: Vec::new(),
            by_row: vec![0.0; program.bounds.len()],
            by_column: vec![0.0; columns],
        };
        kernel.refactor()?;
        Ok(kernel)
    }

    /// Writes how every basic variable changes, when the rows' left sides rise by `by_row`.
    fn respond(&mut self, changes: &mut [f64]) {
        let (basic_columns, basic_slacks) = self.basic.split_at(self.program.columns());
        let (moves, slacks) = changes.split_at_mut(self.program.columns());
        slacks.copy_from_slice(&self.by_row);
        clear(&mut self.by_row, basic_slacks, true);

        // The moves are T times the rises.
        let rise = |link: &Option<Crossing>| link.map_or(0.0, |at| self.by_row[at.row]);
        let mut solved: Vec<f64> = self.links.iter().map(rise).collect();
        self.factors.solve(Floats, &mut solved);
        moves.fill(0.0);
        for (link, value) in self.links.iter().zip(solved) {
            if let Some(at) = link {
                moves[at.column] = -value;
            }
        }
        for update in &self.updates {
            let factor = Floats.gather(0.0, &update.on_rows, &self.by_row);
            Floats.scatter(moves, factor, &update.on_columns);
        }
        clear(moves, basic_columns, false);

        // A slack falls by all that its left side gains.
        self.program.by_column.add_lines(moves, slacks);
        Floats.scale(slacks, -1.0);
        clear(slacks, basic_slacks, false);
    }

    /// Writes how `by_column · x` changes per unit of each variable that is not basic.
    fn price(&mut self, rates: &mut [f64]) {
        let (basic_columns, basic_slacks) = self.basic.split_at(self.program.columns());
        let (of_columns, of_slacks) = rates.split_at_mut(self.program.columns());
        of_columns.copy_from_slice(&self.by_column);
        clear(&mut self.by_column, basic_columns, false);

        // The slacks' rates are the weights times T.
        let weight = |link: &Option<Crossing>| link.map_or(0.0, |at| self.by_column[at.column]);
        let mut solved: Vec<f64> = self.links.iter().map(weight).collect();
        self.factors.solve_transposed(Floats, &mut solved);
        of_slacks.fill(0.0);
        for (link, value) in self.links.iter().zip(solved) {
            if let Some(at) = link {
                of_slacks[at.row] = -value;
            }
        }
        for update in &self.updates {
            let factor = Floats.gather(0.0, &update.on_columns, &self.by_column);
            Floats.scatter(of_slacks, factor, &update.on_rows);
        }
        clear(of_slacks, basic_slacks, true);

        // A column acts on a tight row as that row's slack does.
        self.program.by_row.add_lines(of_slacks, of_columns);
        clear(of_columns, basic_columns, true);
    }
}

impl Factored for SparseBasisInverse<'_> {
    fn kinds(&self) -> &[VariableKind] {
        &self.program.kinds
    }

    fn basic(&self) -> &[bool] {
        &self.basic
    }

    fn monitor(&self) -> &Monitor {
        self.monitor
    }

    fn values(&mut self, values: &mut [f64]) {
        self.by_row.copy_from_slice(&self.program.bounds);
        Floats.scale(&mut self.by_row, -1.0);
        self.respond(values);
    }

    fn reduced_costs(&mut self, rates: &mut [f64]) {
        self.by_column.fill(0.0);
        self.by_column[0] = 1.0;
        self.price(rates);
    }

    fn column(&mut self, entering: usize, changes: &mut [f64]) {
        self.by_row.fill(0.0);
        match entering.checked_sub(self.program.columns()) {
            Some(row) => self.by_row[row] = 1.0,
            None => Floats.scatter(&mut self.by_row, 1.0, self.program.by_column.line(entering)),
        }
        self.respond(changes);
    }

    fn row(&mut self, leaving: usize, rates: &mut [f64]) {
        self.by_column.fill(0.0);
        match leaving.checked_sub(self.program.columns()) {
            Some(row) => Floats.scatter(&mut self.by_column, -1.0, self.program.by_row.line(row)),
            None => self.by_column[leaving] = 1.0,
        }
        self.price(rates);
    }

    fn exchange(&mut self, pivot: Pivot) -> Result<Rank, Stop> {
        let columns = self.program.columns();
        self.basic[pivot.entering] = true;
        self.basic[pivot.leaving] = false;

        // An entering column changes by 1 per unit of itself, and a leaving slack's own row gives −1.
        let factor = -1.0 / pivot.changes[pivot.leaving];
        let mut update = RankOne {
            on_columns: entries(&pivot.changes[..columns], 1.0),
            on_rows: entries(&pivot.rates[columns..], factor),
        };
        if pivot.entering < columns {
            update.on_columns.push((pivot.entering, 1.0));
        }
        if let Some(row) = pivot.leaving.checked_sub(columns) {
            update.on_rows.push((row, -factor));
        }
        self.updates.push(update);
        Ok(Rank::Full)
    }

    fn refactor(&mut self) -> Result<(), Stop> {
        let (basic_columns, basic_slacks) = self.basic.split_at_mut(self.program.columns());
        let columns: Vec<usize> = (0..basic_columns.len())
            .filter(|&column| basic_columns[column])
            .collect();
        let rows: Vec<usize> = (0..basic_slacks.len())
            .filter(|&row| !basic_slacks[row])
            .collect();

        let mut links = vec![None; basic_columns.len()];
        for (link, &column) in columns.iter().enumerate() {
            links[column] = Some(link);
        }
        let in_kernel = |&row: &usize| {
            let line = self.program.by_row.line(row).iter();
            line.filter_map(|&(column, entry)| Some((links[column]?, entry)))
                .collect()
        };
        let kernel = rows.iter().map(in_kernel).collect();
        let (factors, slots) = Lu::new(Floats, kernel, &vec![false; columns.len()], self.monitor)?;

        // A row that got no slot is dropped, and so is a column whose slot no row took.
        basic_columns.fill(false);
        basic_slacks.fill(true);
        self.links = vec![None; columns.len()];
        for (row, slot) in rows.into_iter().zip(slots) {
            let Some(link) = slot else { continue };
            let column = columns[link];
            self.links[link] = Some(Crossing { row, column });
            basic_columns[column] = true;
            basic_slacks[row] = false;
        }
        self.factors = factors;
        self.updates.clear();
        Ok(())
    }

    fn pivots_per_factor(&self) -> usize {
        PIVOTS_PER_FACTOR
    }

    fn is_good_enough(&self, values: &[f64], reduced: &[f64]) -> bool {
        let mut costs = reduced.iter().zip(&self.program.kinds);
        Floats.is_dust(values[0])
            && costs.all(|(cost, kind)| *cost <= self.allowance || *kind == VariableKind::Zero)
    }
}
