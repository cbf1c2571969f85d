//! The matrix of a basis, and the residuals that lifting keeps for its rows.

use malachite::base::num::arithmetic::traits::{DivExactAssign, SubMulAssign};

use crate::base::number::{Integer, ZERO, add_product, bits};
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::lp::Fractions;
use crate::lp::factor::field::Modulo;

/// A residual ends up no larger than the sum of its row's entries. Fewer than `2^24` entries of
/// this length leave that, and the residual before it, within 127 bits.
const SHORT_BITS: i64 = 100;

/// A matrix by rows.
pub(super) struct SparseMatrix {
    pub rows: Vec<SparseRow>,
}

/// Columns with their entries. The short ones are apart, so that they need no big arithmetic.
#[derive(Clone, Default)]
pub(super) struct SparseRow {
    short: Vec<(usize, i128)>,
    long: Vec<(usize, Integer)>,
}

pub(super) enum Residual {
    /// Its row has no long entry.
    Short(i128),
    Long(Integer),
}

impl Residual {
    pub fn residue(&self, prime: Modulo) -> u64 {
        match self {
            Self::Short(short) => match i64::try_from(*short) {
                Ok(word) => word.rem_euclid(prime.0 as i64) as u64,
                Err(_) => short.rem_euclid(prime.0.into()) as u64,
            },
            Self::Long(long) => prime.residue(long),
        }
    }
}

/// Divides a multiple of the prime by it.
pub(super) struct Divisor {
    prime: Integer,
    /// Modulo `2^128`.
    inverse: i128,
}

impl Divisor {
    pub fn new(prime: Modulo) -> Self {
        // An odd number is its own inverse to 3 bits, and each step of Newton's doubles that.
        let odd = i128::from(prime.0);
        let mut inverse = odd;
        for _ in 0..6 {
            inverse = inverse.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(inverse)));
        }
        debug_assert_eq!(odd.wrapping_mul(inverse), 1);
        Self {
            prime: prime.0.into(),
            inverse,
        }
    }
}

fn short(value: &Integer) -> Option<i128> {
    i128::try_from(value)
        .ok()
        .filter(|_| bits(value) <= SHORT_BITS)
}

impl SparseMatrix {
    pub fn new(rows: usize) -> Self {
        Self {
            rows: vec![SparseRow::default(); rows],
        }
    }

    pub fn push(&mut self, row: usize, column: usize, value: &Integer) {
        let row = &mut self.rows[row];
        match short(value) {
            Some(0) => {}
            Some(short) => row.short.push((column, short)),
            None => row.long.push((column, value.clone())),
        }
    }

    pub fn is_solved_by(
        &self,
        values: &Fractions,
        sums: &[Integer],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let load = Load::WordsEach(bits(&values.denominator) as usize / 64);
        let holds = parallel::try_map(sums.len(), load, |row| {
            monitor.poll()?;
            Ok(self.rows[row].dot(&values.numerators) == &sums[row] * &values.denominator)
        })?;
        Ok(!holds.contains(&false))
    }
}

impl SparseRow {
    fn dot(&self, values: &[Integer]) -> Integer {
        let mut sum = ZERO;
        for &(column, entry) in &self.short {
            add_product(&mut sum, &entry.into(), &values[column]);
        }
        for (column, entry) in &self.long {
            add_product(&mut sum, entry, &values[*column]);
        }
        sum
    }

    /// `r ← (r − a·d) / p`. The division is exact, since `a·d ≡ r`.
    pub fn update_residual(&self, residual: &mut Residual, digit: &[u64], divisor: &Divisor) {
        if let Residual::Long(long) = residual
            && self.long.is_empty()
            && let Some(short) = short(long)
        {
            *residual = Residual::Short(short);
        }

        match residual {
            // The quotient fits in 128 bits, so it is enough to know everything modulo 2^128.
            Residual::Short(short) => {
                for &(column, entry) in &self.short {
                    *short = short.wrapping_sub(entry.wrapping_mul(digit[column].into()));
                }
                *short = short.wrapping_mul(divisor.inverse);
            }
            Residual::Long(long) => {
                for &(column, entry) in &self.short {
                    long.sub_mul_assign(Integer::from(entry), Integer::from(digit[column]));
                }
                for (column, entry) in &self.long {
                    long.sub_mul_assign(entry, Integer::from(digit[*column]));
                }
                long.div_exact_assign(&divisor.prime);
            }
        }
    }
}
