//! A sparse program in floating point, whose entries are simply listed. Nothing here is trusted.

mod kernel;

use super::implicit::Estimate;
use super::pivoting::VariableKind;
use super::{Basis, Field, Floats};
use crate::base::{Monitor, Stop};
use kernel::SparseBasisInverse;

/// `maximise x_0` subject to `A x ≤ b` and `x ≥ 0`. The entries should be at most about 1 in size.
pub(crate) struct SparseProgram {
    bounds: Vec<f64>,
    by_row: CompressedVectors,
    by_column: CompressedVectors,
    /// The kind of each column, and then of each row's slack.
    kinds: Vec<VariableKind>,
}

/// Rows or columns, end to end.
struct CompressedVectors {
    /// Where each starts, and where the last ends.
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl CompressedVectors {
    fn line(&self, number: usize) -> &[(usize, f64)] {
        &self.entries[self.starts[number]..self.starts[number + 1]]
    }

    fn transposed(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 1];
        for (place, _) in &self.entries {
            starts[place + 1] += 1;
        }
        for place in 0..width {
            starts[place + 1] += starts[place];
        }

        let mut ends = starts.clone();
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for number in 0..self.starts.len() - 1 {
            for &(place, entry) in self.line(number) {
                entries[ends[place]] = (number, entry);
                ends[place] += 1;
            }
        }
        Self { starts, entries }
    }

    /// `sums += Σ factors[l] * (line l)`.
    fn add_lines(&self, factors: &[f64], sums: &mut [f64]) {
        for (number, &factor) in factors
            .iter()
            .enumerate()
            .filter(|(_, factor)| **factor != 0.0)
        {
            Floats.scatter(sums, factor, self.line(number));
        }
    }
}

/// The rows of a program that is being written.
pub(crate) struct SparseProgramBuilder {
    bounds: Vec<f64>,
    rows: CompressedVectors,
    kinds: Vec<VariableKind>,
}

impl SparseProgramBuilder {
    pub fn new(columns: usize) -> Self {
        Self {
            bounds: Vec::new(),
            rows: CompressedVectors {
                starts: vec![0],
                entries: Vec::new(),
            },
            kinds: vec![VariableKind::NonNegative; columns],
        }
    }

    pub fn hold_at_zero(&mut self, column: usize) {
        self.kinds[column] = VariableKind::Zero;
    }

    /// Adds an entry to the row that is being written.
    pub fn push(&mut self, column: usize, entry: f64) {
        if entry != 0.0 {
            self.rows.entries.push((column, entry));
        }
    }

    /// Ends that row.
    pub fn at_most(&mut self, bound: f64) {
        self.end_row(bound, VariableKind::NonNegative);
    }

    /// Ends it as an equality.
    pub fn exactly(&mut self, bound: f64) {
        self.end_row(bound, VariableKind::Zero);
    }

    fn end_row(&mut self, bound: f64, slack: VariableKind) {
        self.rows.starts.push(self.rows.entries.len());
        self.bounds.push(bound);
        self.kinds.push(slack);
    }

    pub fn finish(self) -> SparseProgram {
        SparseProgram {
            by_column: self.rows.transposed(self.kinds.len() - self.bounds.len()),
            by_row: self.rows,
            bounds: self.bounds,
            kinds: self.kinds,
        }
    }
}

impl SparseProgram {
    /// `None` if the method loses its way, or if there is no optimum. An optimum of 0 tends to be very
    /// degenerate, so its multipliers may leave each reduced cost as high as `allowance`.
    pub fn solve(
        &self,
        start: &Basis,
        allowance: f64,
        monitor: &Monitor,
    ) -> Result<Option<Estimate>, Stop> {
        Estimate::of(
            SparseBasisInverse::new(self, start, allowance, monitor)?,
            self.columns(),
        )
    }

    fn columns(&self) -> usize {
        self.kinds.len() - self.bounds.len()
    }
}
