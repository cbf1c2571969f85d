//! The dual simplex method on a dense floating-point tableau.
//!
//! Its objective only falls, and is always an upper bound on the value. So it can stop as soon as
//! the value is known to be too small to matter.

use fearless_simd::{Level, dispatch};

use super::Guess;
use crate::base::{Monitor, Stop};
use crate::lp::{Basis, Field, Floats};

/// Some fifty roundings of numbers near 1. The oracle needs values as fine as doubles can give.
const TOLERANCE: f64 = 1e-14;
/// A smaller entry may be a zero that rounding has disturbed.
const SMALLEST_PIVOT: f64 = 1e-10;
/// Lets the column that set the ratio test's bound pass it, in spite of rounding.
const RATIO_ROUNDING: f64 = 1.0 + 1e-15;

/// Each basic variable, and the objective, as a constant plus multiples of the non-basic ones.
/// Variables are the probabilities of the game's columns, then the slacks of its rows.
pub(super) struct Tableau {
    pub game_columns: usize,
    pub game_rows: usize,
    /// The variable of each row of the tableau.
    pub basic: Vec<usize>,
    /// The variable of each column of the tableau.
    pub nonbasic: Vec<usize>,
    pub entries: Vec<f64>,
    pub constants: Vec<f64>,
    pub costs: Vec<f64>,
    pub value: f64,
    /// Kept to spare an allocation at each pivot.
    pub pivot_row: Vec<f64>,
}

impl Tableau {
    /// The pivots are compiled for the widest registers that the machine has. No sum changes its order, and
    /// no product is fused with one, so every machine gets the same result.
    pub fn solve(self, cutoff: f64, monitor: &Monitor) -> Result<Option<Guess>, Stop> {
        dispatch!(Level::new(), _simd => self.pivot_until(cutoff, monitor))
    }

    #[inline(always)]
    fn pivot_until(mut self, cutoff: f64, monitor: &Monitor) -> Result<Option<Guess>, Stop> {
        // The method usually takes a few pivots per row, so this many mean that it is cycling.
        let max_pivots = 50 + 10 * (self.width() + self.game_rows);
        for _ in 0..max_pivots {
            monitor.poll_after(self.entries.len())?;
            let leaving = if self.value >= cutoff {
                self.leaving()
            } else {
                None
            };
            let Some(row) = leaving else {
                return Ok(self.into_guess());
            };

            match self.entering(row) {
                Some(column) => self.pivot(row, column),
                // Entries are about 1, so this is clearly below the cutoff.
                None if cutoff.is_finite() => return Ok(self.follow_ray(row, cutoff - 1.0)),
                None => break,
            }
        }
        Ok(None)
    }

    fn width(&self) -> usize {
        self.nonbasic.len()
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width()..][..self.width()]
    }

    /// The negative variable along the steepest edge: the largest `constant² / (1 + |row|²)`.
    #[inline(always)]
    fn leaving(&self) -> Option<usize> {
        let mut best = None;
        let mut best_score = 0.0;
        for (row, &constant) in self.constants.iter().enumerate() {
            // The score is at most the square, so most rows need no norm.
            let square = constant * constant;
            if constant < -TOLERANCE && square > best_score {
                let score = square / (1.0 + Floats.dot(self.row(row), self.row(row)));
                if score > best_score {
                    best = Some(row);
                    best_score = score;
                }
            }
        }
        best
    }

    /// Harris's ratio test: of the columns that tie within the tolerance, the largest pivot.
    #[inline(always)]
    fn entering(&self, row: usize) -> Option<usize> {
        let columns = || self.row(row).iter().zip(&self.costs);

        // The longest step that takes no cost past the tolerance. `&` keeps an unpredictable
        // branch out of these hot loops.
        let mut longest = f64::INFINITY;
        for (&rate, &cost) in columns() {
            if (rate > SMALLEST_PIVOT) & (TOLERANCE - cost < longest * rate) {
                longest = (TOLERANCE - cost).max(0.0) / rate;
            }
        }

        let mut best = None;
        let mut best_rate = SMALLEST_PIVOT;
        for (column, (&rate, &cost)) in columns().enumerate() {
            if (rate > best_rate) & (-cost <= longest * rate * RATIO_ROUNDING) {
                best = Some(column);
                best_rate = rate;
            }
        }
        best
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize) {
        let width = self.width();

        // Solve the row for the entering variable.
        let inverse = 1.0 / self.row(row)[column];
        for (new, old) in self.pivot_row.iter_mut().zip(&self.entries[row * width..]) {
            *new = -old * inverse;
        }
        self.pivot_row[column] = inverse;
        let step = -self.constants[row] * inverse;

        // The ratio test lets a cost cross zero slightly, and the objective must not rise.
        self.costs[column] = self.costs[column].min(0.0);

        // Substitute it in every row, and in the objective.
        let substitute = |entries: &mut [f64], constant: &mut f64| {
            let factor = entries[column];
            Floats.add_multiple(entries, factor, &self.pivot_row);
            entries[column] = factor * inverse;
            *constant += factor * step;
        };
        for (entries, constant) in self
            .entries
            .chunks_exact_mut(width)
            .zip(&mut self.constants)
        {
            substitute(entries, constant);
        }
        substitute(&mut self.costs, &mut self.value);

        self.entries[row * width..][..width].copy_from_slice(&self.pivot_row);
        self.constants[row] = step;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// Nothing can mend `row`, so the region is empty. Any multiple of that row can be added to the
    /// objective, and this adds the one that brings the bound down to `target`.
    fn follow_ray(mut self, row: usize, target: f64) -> Option<Guess> {
        let multiple = (target - self.value) / self.constants[row];
        let start = row * self.width();
        Floats.add_multiple(&mut self.costs, multiple, &self.entries[start..]);
        self.value = target;

        self.costs.push(-multiple);
        self.nonbasic.push(self.basic[row]);
        self.into_guess()
    }

    /// `None` if a number has overflowed.
    fn into_guess(self) -> Option<Guess> {
        let mut basis = Basis::default();

        // A tight row's weight is minus the cost of its slack.
        let mut weights = vec![0.0; self.game_rows];
        for (variable, cost) in self.nonbasic.iter().zip(&self.costs) {
            if let Some(row) = variable.checked_sub(self.game_columns) {
                weights[row] = (-cost).max(0.0);
                basis.rows.push(row);
            }
        }

        let mut reply = vec![0.0; self.game_columns];
        for (&variable, constant) in self.basic.iter().zip(&self.constants) {
            if variable < self.game_columns {
                reply[variable] = constant.max(0.0);
                basis.columns.push(variable);
            }
        }

        let value = self.value;
        let is_finite = weights
            .iter()
            .chain(&reply)
            .chain([&value])
            .all(|number| number.is_finite());
        is_finite.then_some(Guess {
            value,
            weights,
            reply,
            basis,
        })
    }
}
