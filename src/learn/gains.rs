//! A matrix in floating point, as the classical learners see it.

use crate::base::number::{ONE, Rational, float_ratio};
use crate::base::{Result, Strategy};
use crate::game::Matrix;
use crate::lp::{Field, Floats};

/// Some rows of a matrix, scaled to [0, 1].
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Gains {
    entries: Vec<f64>,
    columns: usize,
    /// The range of the whole matrix.
    pub range: Rational,
}

impl Gains {
    pub fn new(matrix: &Matrix, rows: impl IntoIterator<Item = usize>) -> Self {
        let least = matrix.centre(&matrix.min()).raw_numerator();
        let largest = matrix.centre(&matrix.max()).raw_numerator();
        let width = (largest - &least).max(ONE);

        let centred = rows.into_iter().flat_map(|row| matrix.row(row));
        Self {
            entries: centred
                .map(|entry| float_ratio(&(entry - &least), &width))
                .collect(),
            columns: matrix.columns(),
            range: matrix.range(),
        }
    }

    pub fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub fn against(&self, reply: &Strategy) -> Result<Vec<f64>> {
        reply.expect_actions(self.columns)?;
        let mix: Vec<f64> = reply.floats().collect();
        let rows = self.entries.chunks(self.columns);
        Ok(rows.map(|row| Floats.dot(row, &mix)).collect())
    }
}
