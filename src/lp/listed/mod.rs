//! A program for the revised simplex method whose entries are simply listed.

use super::Implicit;

/// `maximise c·x` subject to `A x ≤ b` and `x ≥ 0`.
pub(crate) struct Listed {
    costs: Vec<f64>,
    bounds: Vec<f64>,
    by_row: SparseLines,
    by_column: SparseLines,
}

/// Rows or columns, end to end. Each is sorted by its entries' places.
struct SparseLines {
    /// Where each starts, and where the last ends.
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl SparseLines {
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

    fn sum(&self, terms: &[(usize, f64)], sums: &mut [f64]) {
        sums.fill(0.0);
        for &(number, factor) in terms.iter().filter(|(_, factor)| *factor != 0.0) {
            for &(place, entry) in self.line(number) {
                sums[place] += factor * entry;
            }
        }
    }
}

/// The rows of a program that is being written.
pub(crate) struct Listing {
    bounds: Vec<f64>,
    rows: SparseLines,
}

impl Listing {
    pub fn new() -> Self {
        Self {
            bounds: Vec::new(),
            rows: SparseLines {
                starts: vec![0],
                entries: Vec::new(),
            },
        }
    }

    /// Adds an entry to the row that is being written. Its columns must come in order.
    pub fn push(&mut self, column: usize, entry: f64) {
        self.rows.entries.push((column, entry));
    }

    /// Ends that row.
    pub fn at_most(&mut self, bound: f64) {
        self.rows.starts.push(self.rows.entries.len());
        self.bounds.push(bound);
        debug_assert!((self.rows.line(self.bounds.len() - 1)).is_sorted_by(|(a, _), (b, _)| a < b));
    }

    pub fn maximise(self, costs: Vec<f64>) -> Listed {
        Listed {
            by_column: self.rows.transposed(costs.len()),
            by_row: self.rows,
            bounds: self.bounds,
            costs,
        }
    }
}

impl Implicit for Listed {
    fn costs(&self) -> &[f64] {
        &self.costs
    }

    fn bounds(&self) -> &[f64] {
        &self.bounds
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        let line = self.by_row.line(row);
        let found = line.binary_search_by_key(&column, |(place, _)| *place);
        found.map_or(0.0, |place| line[place].1)
    }

    fn sum_columns(&self, terms: &[(usize, f64)], sums: &mut [f64]) {
        self.by_column.sum(terms, sums);
    }

    fn sum_rows(&self, terms: &[(usize, f64)], sums: &mut [f64]) {
        self.by_row.sum(terms, sums);
    }
}
