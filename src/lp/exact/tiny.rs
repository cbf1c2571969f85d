//! A small system, inverted in machine integers. Sweeps over small games never need lifting.
//!
//! The benchmark `sweep` would show a change in the tuned numbers here.

use crate::base::number::{Integer, ZERO};
use crate::lp::{Basis, Fractions, Program};

/// The minors of a larger basis seldom fit in 128 bits, so trying would waste time.
const MAX_SIZE: usize = 8;

/// The inverse is `adjugate / determinant`. Both may have the wrong sign, together.
pub(super) struct Tiny {
    /// Row by row.
    adjugate: Vec<i128>,
    determinant: i128,
}

impl Tiny {
    /// `None` if the basis is not square, is singular or overflows.
    ///
    /// This is Bareiss's fraction-free Gauss–Jordan elimination of `[A | I]`. With the pivot `p`
    /// and the one before it `d`, an entry becomes `(p a_ij − a_ip a_pj) / d`. That is a minor of
    /// the table, so the division is exact.
    pub fn new(program: &Program, basis: &Basis) -> Option<Self> {
        let size = basis.rows.len();
        if size > MAX_SIZE || size != basis.columns.len() {
            return None;
        }

        let mut table = [[0i128; 2 * MAX_SIZE]; MAX_SIZE];
        let table = &mut table[..size];
        for (place, &row) in basis.rows.iter().enumerate() {
            for (entry, &column) in table[place].iter_mut().zip(&basis.columns) {
                *entry = i64::try_from(&program.entry(row, column)).ok()?.into();
            }
            table[place][size + place] = 1;
        }

        let mut determinant = 1;
        for step in 0..size {
            let pivot = (step..size).find(|&row| table[row][step] != 0)?;
            table.swap(step, pivot);
            let pivot_row = table[step];
            for (place, row) in table.iter_mut().enumerate() {
                if place == step {
                    continue;
                }
                for column in step + 1..2 * size {
                    let kept = row[column].checked_mul(pivot_row[step])?;
                    let removed = row[step].checked_mul(pivot_row[column])?;
                    row[column] = kept.checked_sub(removed)?.checked_div(determinant)?;
                }
            }
            determinant = pivot_row[step];
        }

        let right_halves = table.iter().flat_map(|row| &row[size..2 * size]);
        Some(Self {
            adjugate: right_halves.copied().collect(),
            determinant,
        })
    }

    pub fn solve(&self, sums: &[Integer]) -> Fractions {
        self.multiply(sums, |row, column| row * sums.len() + column)
    }

    pub fn solve_transposed(&self, sums: &[Integer]) -> Fractions {
        self.multiply(sums, |row, column| column * sums.len() + row)
    }

    /// `place` says where an entry of the matrix to multiply by is in the adjugate.
    fn multiply(&self, sums: &[Integer], place: impl Fn(usize, usize) -> usize) -> Fractions {
        let numerator = |row| {
            let mut total = ZERO;
            for (column, sum) in sums.iter().enumerate().filter(|(_, sum)| **sum != 0) {
                total += Integer::from(self.adjugate[place(row, column)]) * sum;
            }
            if self.determinant < 0 { -total } else { total }
        };
        Fractions {
            numerators: (0..sums.len()).map(numerator).collect(),
            denominator: self.determinant.unsigned_abs().into(),
        }
    }
}
