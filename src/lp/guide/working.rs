//! The program in view, its basis, and the linear algebra on them.
//!
//! Variables are numbered: the links, then for each block its columns and its rows' slacks.
//! Each row reads `a·x + slack = bound`, and goes by the number of its slack.

use std::ops::Range;

use super::scaled::ScaledProgram;
use super::view::View;
use crate::base::{Monitor, Stop};
use crate::lp::factor::{Factor, Part, Rank};
use crate::lp::pivoting::{Factored, Pivot, VariableKind};
use crate::lp::{Basis, Field, FloatPoint, Floats};

/// Where a variable comes from.
#[derive(Clone, Copy)]
struct ProgramPlace {
    /// In the program, as a column or as a row.
    number: usize,
    /// `None` for a link.
    block: Option<usize>,
}

struct LinkEntry {
    row: usize,
    link: usize,
    coefficient: f64,
}

/// A view's variables, and its coefficients stored both ways so that every sweep is contiguous.
pub(super) struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    by_row: Vec<f64>,
    by_column: Vec<f64>,
    basic_columns: Vec<usize>,
    tight_rows: Vec<usize>,
}

impl Window {
    fn row(&self, row: usize) -> &[f64] {
        let width = self.columns.len();
        &self.by_row[(row - self.rows.start) * width..][..width]
    }

    fn column(&self, column: usize) -> &[f64] {
        let height = self.rows.len();
        &self.by_column[(column - self.columns.start) * height..][..height]
    }

    fn list_basis(&mut self, basic: &[bool]) {
        self.basic_columns = self
            .columns
            .clone()
            .filter(|&column| basic[column])
            .collect();
        self.tight_rows = self.rows.clone().filter(|&row| !basic[row]).collect();
    }
}

pub(super) struct Working<'a> {
    scaled: &'a ScaledProgram<'a>,
    monitor: &'a Monitor,
    pub windows: Vec<Window>,
    link_entries: Vec<LinkEntry>,
    factor: Factor<Floats>,

    // The rest is per variable.
    origins: Vec<ProgramPlace>,
    kinds: Vec<VariableKind>,
    pub basic: Vec<bool>,
    /// A column's cost, or a row's bound.
    constants: Vec<f64>,
    /// The right side of the system that is being solved.
    scratch: Vec<f64>,
}

impl<'a> Working<'a> {
    /// `views` must hold all of `basis`.
    pub fn new(
        scaled: &'a ScaledProgram<'a>,
        views: &[View],
        basis: &Basis,
        monitor: &'a Monitor,
    ) -> Result<Self, Stop> {
        let links = scaled.link_costs.len();
        let mut working = Self {
            scaled,
            monitor,
            windows: Vec::with_capacity(views.len()),
            link_entries: Vec::new(),
            factor: Factor::empty(Floats),
            origins: (0..links)
                .map(|number| ProgramPlace {
                    number,
                    block: None,
                })
                .collect(),
            kinds: vec![VariableKind::Free; links],
            basic: Vec::new(),
            constants: scaled.link_costs.clone(),
            scratch: Vec::new(),
        };
        for (block, view) in views.iter().enumerate() {
            monitor.poll_after(view.rows.len() * view.columns.len())?;
            working.add_window(block, view);
        }
        working.scratch = vec![0.0; working.len()];

        working.mark_slacks_basic();
        let place_in = |list: &[usize], item| list.binary_search(&item).expect("it is in view");
        for &column in &basis.columns {
            let variable = scaled.program.locate(column).map_or(column, |at| {
                let first = working.windows[at.block].columns.start;
                first + place_in(&views[at.block].columns, at.place)
            });
            working.basic[variable] = true;
        }
        for &row in &basis.rows {
            let block = scaled.program.rows[row].block;
            let slack = working.windows[block].rows.start + place_in(&views[block].rows, row);
            working.basic[slack] = false;
        }

        working.refactor()?;
        Ok(working)
    }

    fn add_window(&mut self, index: usize, view: &View) {
        let scaled = self.scaled;
        let block = &scaled.program.blocks[index];

        let first_column = self.len();
        for &place in &view.columns {
            let cost = scaled.weights[index] * block.cost.float[place];
            self.add_variable(block.start + place, index, VariableKind::NonNegative, cost);
        }

        let first_row = self.len();
        let mut by_row = Vec::with_capacity(view.rows.len() * view.columns.len());
        for &number in &view.rows {
            let row = &scaled.program.rows[number];
            let kind = if row.equality {
                VariableKind::Zero
            } else {
                VariableKind::NonNegative
            };
            let slack = self.add_variable(number, index, kind, scaled.bounds[number]);
            for &(link, coefficient) in scaled.links(number) {
                self.link_entries.push(LinkEntry {
                    row: slack,
                    link,
                    coefficient,
                });
            }
            let scale = scaled.scales[number];
            by_row.extend(
                view.columns
                    .iter()
                    .map(|&place| row.line.float[place] * scale),
            );
        }

        let width = view.columns.len();
        let mut by_column = Vec::with_capacity(by_row.len());
        for column in 0..width {
            by_column.extend(by_row.iter().skip(column).step_by(width));
        }

        self.windows.push(Window {
            columns: first_column..first_row,
            rows: first_row..self.len(),
            by_row,
            by_column,
            basic_columns: Vec::new(),
            tight_rows: Vec::new(),
        });
    }

    fn add_variable(
        &mut self,
        number: usize,
        block: usize,
        kind: VariableKind,
        constant: f64,
    ) -> usize {
        self.origins.push(ProgramPlace {
            number,
            block: Some(block),
        });
        self.kinds.push(kind);
        self.constants.push(constant);
        self.len() - 1
    }

    /// The number of variables.
    fn len(&self) -> usize {
        self.origins.len()
    }

    fn links(&self) -> usize {
        self.scaled.link_costs.len()
    }

    /// The variable's number in the program, as a column or as a row.
    pub fn number(&self, variable: usize) -> usize {
        self.origins[variable].number
    }

    pub fn basis(&self) -> Basis {
        Basis {
            rows: self.factor.rows().map(|row| self.number(row)).collect(),
            columns: self
                .factor
                .columns()
                .map(|column| self.number(column))
                .collect(),
        }
    }

    /// The columns that are not zero, given the value of every variable.
    pub fn point(&self, values: &[f64]) -> FloatPoint {
        (0..self.windows.len())
            .map(|block| self.support(block, values))
            .collect()
    }

    /// One block of [`Self::point`].
    pub fn support(&self, block: usize, values: &[f64]) -> Vec<(usize, f64)> {
        let start = self.scaled.program.blocks[block].start;
        let in_view = self.windows[block].columns.clone();
        in_view
            .filter(|&column| values[column] != 0.0)
            .map(|column| (self.number(column) - start, values[column]))
            .collect()
    }

    /// Resets to the basis with no tight row.
    fn mark_slacks_basic(&mut self) {
        self.basic.clear();
        self.basic.resize(self.len(), false);
        for window in &self.windows {
            self.basic[window.rows.clone()].fill(true);
        }
    }

    /// Inverts a block's share of the basis in `basic`.
    fn invert(&mut self, block: usize) -> Result<Part<Floats>, Stop> {
        self.windows[block].list_basis(&self.basic);
        let window = &self.windows[block];
        Part::new(
            Floats,
            window.tight_rows.clone(),
            window.basic_columns.clone(),
            |row, column| window.row(row)[column - window.columns.start],
            |row| self.scaled.links(self.number(row)).iter().copied(),
            self.monitor,
        )
    }

    /// Solves for the basic variables, with the rows' right sides in `scratch`.
    fn solve_for_values(&mut self, values: &mut [f64]) {
        values.fill(0.0);
        self.factor.solve(&self.scratch, values);

        // slack = right side − a·x
        for entry in &self.link_entries {
            self.scratch[entry.row] -= entry.coefficient * values[entry.link];
        }
        for window in &self.windows {
            let slacks = &mut self.scratch[window.rows.clone()];
            Floats.subtract_all(slacks, &window.basic_columns, |column| {
                (values[column], window.column(column))
            });
            values[window.rows.clone()].copy_from_slice(slacks);
            for &row in &window.tight_rows {
                values[row] = 0.0;
            }
        }
    }

    /// Writes `c − yA`, with the columns' costs `c` in `scratch`.
    fn reduce_costs(&mut self, rates: &mut [f64]) {
        // The tight rows' places hold the multipliers `y` until the last step.
        rates.fill(0.0);
        self.factor.solve_transposed(&self.scratch, rates);

        let links = self.links();
        if self.basic[..links].contains(&false) {
            for entry in &self.link_entries {
                self.scratch[entry.link] -= entry.coefficient * rates[entry.row];
            }
            for link in (0..links).filter(|&link| !self.basic[link]) {
                rates[link] = self.scratch[link];
            }
        }

        for window in &self.windows {
            let costs = &mut self.scratch[window.columns.clone()];
            Floats.subtract_all(costs, &window.tight_rows, |row| {
                (rates[row], window.row(row))
            });
            rates[window.columns.clone()].copy_from_slice(costs);
            for &column in &window.basic_columns {
                rates[column] = 0.0;
            }
            for &row in &window.tight_rows {
                rates[row] = -rates[row];
            }
        }
    }
}

impl Factored for Working<'_> {
    fn kinds(&self) -> &[VariableKind] {
        &self.kinds
    }

    fn basic(&self) -> &[bool] {
        &self.basic
    }

    fn monitor(&self) -> &Monitor {
        self.monitor
    }

    fn values(&mut self, values: &mut [f64]) {
        self.scratch.copy_from_slice(&self.constants);
        self.solve_for_values(values);
    }

    fn reduced_costs(&mut self, rates: &mut [f64]) {
        self.scratch.copy_from_slice(&self.constants);
        self.reduce_costs(rates);
    }

    fn column(&mut self, entering: usize, changes: &mut [f64]) {
        // Its coefficients move to the right side.
        self.scratch.fill(0.0);
        match self.origins[entering]
            .block
            .map(|block| &self.windows[block])
        {
            None => {
                for entry in self
                    .link_entries
                    .iter()
                    .filter(|entry| entry.link == entering)
                {
                    self.scratch[entry.row] -= entry.coefficient;
                }
            }
            Some(window) if window.rows.contains(&entering) => self.scratch[entering] = -1.0,
            Some(window) => {
                let right_sides = &mut self.scratch[window.rows.clone()];
                Floats.add_multiple(right_sides, -1.0, window.column(entering));
            }
        }
        self.solve_for_values(changes);
    }

    fn row(&mut self, leaving: usize, rates: &mut [f64]) {
        // These are the reduced costs when the objective is that variable.
        self.scratch.fill(0.0);
        let window = &self.windows[self.origins[leaving].block.expect("a link never leaves")];
        if window.rows.contains(&leaving) {
            let costs = &mut self.scratch[window.columns.clone()];
            Floats.add_multiple(costs, -1.0, window.row(leaving));
            for &(link, coefficient) in self.scaled.links(self.number(leaving)) {
                self.scratch[link] -= coefficient;
            }
        } else {
            self.scratch[leaving] = 1.0;
        }
        self.reduce_costs(rates);
    }

    fn exchange(&mut self, pivot: Pivot) -> Result<Rank, Stop> {
        let Pivot {
            entering, leaving, ..
        } = pivot;
        debug_assert!(!self.basic[entering] && self.basic[leaving]);
        self.basic[entering] = true;
        self.basic[leaving] = false;

        let left = self.origins[leaving].block.expect("a link never leaves");
        let entered = self.origins[entering].block;
        let mut parts = Vec::with_capacity(2);
        parts.push((left, self.invert(left)?));
        if let Some(block) = entered.filter(|&block| block != left) {
            parts.push((block, self.invert(block)?));
        }

        let freed = entered.is_none().then_some(entering);
        let rank = self.factor.replace(parts, freed, self.monitor)?;
        if rank == Rank::Deficient {
            self.refactor()?;
        }
        Ok(rank)
    }

    fn refactor(&mut self) -> Result<(), Stop> {
        let blocks = 0..self.windows.len();
        let parts = blocks
            .map(|block| self.invert(block))
            .collect::<Result<_, _>>()?;
        let pinned: Vec<bool> = self.basic[..self.links()]
            .iter()
            .map(|basic| !basic)
            .collect();
        self.factor = Factor::new(Floats, parts, &pinned, self.monitor)?;

        self.mark_slacks_basic();
        for column in self.factor.columns() {
            self.basic[column] = true;
        }
        for row in self.factor.rows() {
            self.basic[row] = false;
        }
        for window in &mut self.windows {
            window.list_basis(&self.basic);
        }
        Ok(())
    }
}
