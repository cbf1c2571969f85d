//! The revised simplex method in floating point, for a program whose matrix is never written out:
//!
//! ```text
//! maximise c·x   subject to   A x ≤ b,   x ≥ 0.
//! ```
//!
//! It keeps only the inverse of the *kernel*, where the tight rows meet the basic columns. That pays
//! when the kernel is small beside `A`, and products with `A` are cheap. Any basis is a start, so
//! a program that is near a solved one takes few pivots. Nothing here is trusted.

use super::factor::{Part, Rank};
use super::pivoting::{Factored, PIVOTS_PER_FACTOR, Pivot, Pivoting, PivotingEnd, VariableKind};
use super::{Basis, Field, Floats};
use crate::base::{Monitor, Stop};

/// The entries of `A` should be at most about 1 in size.
pub(crate) trait Implicit: Sized {
    fn costs(&self) -> &[f64];
    fn bounds(&self) -> &[f64];
    fn entry(&self, row: usize, column: usize) -> f64;
    /// Writes `A x` for a sparse `x`.
    fn sum_columns(&self, terms: &[(usize, f64)], sums: &mut [f64]);
    /// Writes `y A` for a sparse `y`.
    fn sum_rows(&self, terms: &[(usize, f64)], sums: &mut [f64]);

    /// `None` if the method loses its way, or if there is no optimum.
    fn solve(&self, start: &Basis, monitor: &Monitor) -> Result<Option<Estimate>, Stop> {
        Estimate::of(
            DenseBasisInverse::new(self, start, monitor)?,
            self.costs().len(),
        )
    }
}

/// An untrusted optimum.
pub(crate) struct Estimate {
    /// The value of each column.
    pub values: Vec<f64>,
    /// The multiplier of each row.
    pub multipliers: Vec<f64>,
    pub basis: Basis,
}

impl Estimate {
    /// Pivots to the optimum. The variables must be these columns, and then the rows' slacks.
    pub(super) fn of(working: impl Factored, columns: usize) -> Result<Option<Self>, Stop> {
        let mut pivoting = Pivoting::new(working, 0);

        // The method usually takes a few pivots per column, so this many mean that it is cycling.
        let mut budget = 100 + 20 * columns;
        if pivoting.optimise(&mut budget)? != PivotingEnd::Optimal {
            return Ok(None);
        }

        let values = pivoting.values[..columns].iter();
        let slack_costs = pivoting.reduced[columns..].iter();
        let (basic_columns, basic_slacks) = pivoting.working.basic().split_at(columns);
        let estimate = Self {
            values: values.map(|value| value.max(0.0)).collect(),
            multipliers: slack_costs.map(|cost| (-cost).max(0.0)).collect(),
            basis: Basis {
                rows: (0..basic_slacks.len())
                    .filter(|&row| !basic_slacks[row])
                    .collect(),
                columns: (0..columns)
                    .filter(|&column| basic_columns[column])
                    .collect(),
            },
        };
        let mut numbers = estimate.values.iter().chain(&estimate.multipliers);
        let is_finite = numbers.all(|number| number.is_finite());
        Ok(is_finite.then_some(estimate))
    }
}

/// The variables are the columns, and then the rows' slacks.
struct DenseBasisInverse<'a, P> {
    program: &'a P,
    monitor: &'a Monitor,
    kinds: Vec<VariableKind>,
    basic: Vec<bool>,
    basis: Basis,
    /// For each basic column, how it changes per unit of each tight row's slack: minus the
    /// kernel's inverse, in the order of `basis`.
    responses: Vec<Vec<f64>>,
}

fn place_in(list: &[usize], item: usize) -> usize {
    let place = list.iter().position(|listed| *listed == item);
    place.expect("it is in the kernel")
}

impl<'a, P: Implicit> DenseBasisInverse<'a, P> {
    fn new(program: &'a P, start: &Basis, monitor: &'a Monitor) -> Result<Self, Stop> {
        let variables = program.costs().len() + program.bounds().len();
        let mut kernel = Self {
            program,
            monitor,
            kinds: vec![VariableKind::NonNegative; variables],
            basic: vec![false; variables],
            basis: start.clone(),
            responses: Vec::new(),
        };
        kernel.refactor()?;
        Ok(kernel)
    }

    fn columns(&self) -> usize {
        self.program.costs().len()
    }

    /// How the basic columns change when the tight rows' left sides grow by `rises`.
    fn response_to(&self, rises: &[f64]) -> Vec<f64> {
        let response = |line: &Vec<f64>| Floats.dot(line, rises);
        self.responses.iter().map(response).collect()
    }

    /// How a sum of the basic columns changes per unit of each tight row's slack.
    fn rates_of(&self, weights: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut rates = vec![0.0; self.basis.rows.len()];
        for (weight, line) in weights.zip(&self.responses) {
            Floats.add_multiple(&mut rates, weight, line);
        }
        rates
    }

    /// Writes a move `x` of the basic columns, and `−A x` for the slacks. `also` is a non-basic
    /// column that moves by 1.
    fn spread_move(&self, moves: &[f64], also: Option<usize>, changes: &mut [f64]) {
        let (columns, slacks) = changes.split_at_mut(self.columns());
        columns.fill(0.0);
        let mut negated = Vec::with_capacity(moves.len() + 1);
        for (&column, &change) in self.basis.columns.iter().zip(moves) {
            columns[column] = change;
            negated.push((column, -change));
        }
        negated.extend(also.map(|column| (column, -1.0)));

        self.program.sum_columns(&negated, slacks);
        self.clear_tight_rows(slacks);
    }

    /// Writes the tight slacks' rates `r`, and `r A` for the columns. `also` is a row whose basic
    /// slack is the quantity in question.
    fn spread_rates(&self, of_tight: &[f64], also: Option<usize>, rates: &mut [f64]) {
        let (columns, slacks) = rates.split_at_mut(self.columns());
        slacks.fill(0.0);
        let mut terms = Vec::with_capacity(of_tight.len() + 1);
        for (&row, &rate) in self.basis.rows.iter().zip(of_tight) {
            slacks[row] = rate;
            terms.push((row, rate));
        }
        terms.extend(also.map(|row| (row, -1.0)));

        self.program.sum_rows(&terms, columns);
        self.clear_basic_columns(columns);
    }

    fn clear_tight_rows(&self, slacks: &mut [f64]) {
        for &row in &self.basis.rows {
            slacks[row] = 0.0;
        }
    }

    fn clear_basic_columns(&self, columns: &mut [f64]) {
        for &column in &self.basis.columns {
            columns[column] = 0.0;
        }
    }
}

impl<P: Implicit> Factored for DenseBasisInverse<'_, P> {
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
        let bounds = self.program.bounds();
        let rises: Vec<f64> = self.basis.rows.iter().map(|&row| -bounds[row]).collect();
        self.spread_move(&self.response_to(&rises), None, values);

        let slacks = &mut values[self.columns()..];
        Floats.add_multiple(slacks, 1.0, bounds);
        self.clear_tight_rows(slacks);
    }

    fn reduced_costs(&mut self, rates: &mut [f64]) {
        let costs = self.program.costs();
        let basic_costs = self.basis.columns.iter().map(|&column| costs[column]);
        self.spread_rates(&self.rates_of(basic_costs), None, rates);

        Floats.add_multiple(rates, 1.0, costs);
        self.clear_basic_columns(rates);
    }

    fn column(&mut self, entering: usize, changes: &mut [f64]) {
        let tight = &self.basis.rows;
        if let Some(row) = entering.checked_sub(self.columns()) {
            let place = place_in(tight, row);
            let moves: Vec<f64> = self.responses.iter().map(|line| line[place]).collect();
            self.spread_move(&moves, None, changes);
        } else {
            let rises = tight.iter().map(|&row| self.program.entry(row, entering));
            let moves = self.response_to(&rises.collect::<Vec<_>>());
            self.spread_move(&moves, Some(entering), changes);
        }
    }

    fn row(&mut self, leaving: usize, rates: &mut [f64]) {
        let basic = &self.basis.columns;
        if let Some(row) = leaving.checked_sub(self.columns()) {
            let weights = basic.iter().map(|&column| -self.program.entry(row, column));
            self.spread_rates(&self.rates_of(weights), Some(row), rates);
        } else {
            self.spread_rates(&self.responses[place_in(basic, leaving)], None, rates);
        }
    }

    /// An ordinary pivot on the tableau `T`, of which only `responses` is kept:
    /// `T[i][j] ← T[i][j] − T[i][entering] T[leaving][j] / T[leaving][entering]`.
    fn exchange(&mut self, pivot: Pivot) -> Result<Rank, Stop> {
        let columns = self.columns();
        self.basic[pivot.entering] = true;
        self.basic[pivot.leaving] = false;

        // The kernel loses a basic column that leaves, and a tight row whose slack enters.
        if pivot.leaving < columns {
            let place = place_in(&self.basis.columns, pivot.leaving);
            self.basis.columns.swap_remove(place);
            self.responses.swap_remove(place);
        }
        if let Some(row) = pivot.entering.checked_sub(columns) {
            let place = place_in(&self.basis.rows, row);
            self.basis.rows.swap_remove(place);
            for line in &mut self.responses {
                line.swap_remove(place);
            }
        }

        // The leaving variable's row, solved for the entering one. It has an entry for the slack
        // of a row that becomes tight.
        let inverse = 1.0 / pivot.changes[pivot.leaving];
        let solved = |&row: &usize| -pivot.rates[columns + row] * inverse;
        let mut pivot_line: Vec<f64> = self.basis.rows.iter().map(solved).collect();
        if let Some(row) = pivot.leaving.checked_sub(columns) {
            self.basis.rows.push(row);
            pivot_line.push(inverse);
        }

        for (line, &column) in self.responses.iter_mut().zip(&self.basis.columns) {
            line.resize(pivot_line.len(), 0.0);
            Floats.add_multiple(line, pivot.changes[column], &pivot_line);
        }
        if pivot.entering < columns {
            self.basis.columns.push(pivot.entering);
            self.responses.push(pivot_line);
        }
        Ok(Rank::Full)
    }

    fn refactor(&mut self) -> Result<(), Stop> {
        let Basis { rows, columns } = std::mem::take(&mut self.basis);
        let entry = |row, column| -self.program.entry(row, column);
        let no_links = |_| std::iter::empty();
        let part = Part::new(Floats, rows, columns, entry, no_links, self.monitor)?;

        self.basis.rows = part.pivot_rows().collect();
        self.responses.clear();
        for (column, line) in part.inverse() {
            self.basis.columns.push(column);
            self.responses.push(line.to_vec());
        }

        let (columns, slacks) = self.basic.split_at_mut(self.program.costs().len());
        columns.fill(false);
        for &column in &self.basis.columns {
            columns[column] = true;
        }
        slacks.fill(true);
        for &row in &self.basis.rows {
            slacks[row] = false;
        }
        Ok(())
    }

    /// A factor costs about as much as a pivot for each row of the kernel.
    fn pivots_per_factor(&self) -> usize {
        PIVOTS_PER_FACTOR.max(2 * self.basis.rows.len())
    }
}
