//! The two arithmetics in which a basis is factored: doubles, and residues modulo a prime.

use malachite::base::num::arithmetic::traits::{Mod, ModInverse};
use malachite::base::num::factorization::traits::IsPrime;

use crate::base::number::Integer;

pub(crate) trait Field: Copy {
    type Value: Copy + PartialEq;
    const ZERO: Self::Value;
    const ONE: Self::Value;

    /// How good a pivot the value makes. Zero means that it must not be one.
    fn strength(self, value: Self::Value) -> f64;
    fn inverse(self, value: Self::Value) -> Self::Value;
    fn negative(self, value: Self::Value) -> Self::Value;
    /// `sum + left * right`.
    fn add_product(self, sum: Self::Value, left: Self::Value, right: Self::Value) -> Self::Value;
    fn dot(self, left: &[Self::Value], right: &[Self::Value]) -> Self::Value;

    /// Whether it is zero, or a trace of rounding that would only make a sparse vector dense.
    fn is_dust(self, value: Self::Value) -> bool;

    #[inline]
    fn product(self, left: Self::Value, right: Self::Value) -> Self::Value {
        self.add_product(Self::ZERO, left, right)
    }

    /// `sum + terms · values`, for sparse terms.
    #[inline]
    fn gather(
        self,
        sum: Self::Value,
        terms: &[(usize, Self::Value)],
        values: &[Self::Value],
    ) -> Self::Value {
        let add =
            |sum, &(index, term): &(usize, Self::Value)| self.add_product(sum, term, values[index]);
        terms.iter().fold(sum, add)
    }

    /// `sums += factor * terms`, for sparse terms.
    #[inline]
    fn scatter(
        self,
        sums: &mut [Self::Value],
        factor: Self::Value,
        terms: &[(usize, Self::Value)],
    ) {
        if self.is_dust(factor) {
            return;
        }
        for &(index, term) in terms {
            sums[index] = self.add_product(sums[index], factor, term);
        }
    }

    /// `sums += factor * terms`.
    #[inline]
    fn add_multiple(self, sums: &mut [Self::Value], factor: Self::Value, terms: &[Self::Value]) {
        if factor == Self::ZERO {
            return;
        }
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = self.add_product(*sum, factor, term);
        }
    }

    fn scale(self, values: &mut [Self::Value], factor: Self::Value) {
        for value in values {
            *value = self.product(factor, *value);
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Floats;

impl Floats {
    /// Rows are scaled to about 1, so elimination leaves a true zero far smaller than this.
    const SINGULAR: f64 = 1e-12;
    /// A few roundings of a number near 1.
    const DUST: f64 = 1e-15;

    /// `sums -= Σ factor * line` over `items`, four lines to a sweep to spare loads and stores.
    pub(in crate::lp) fn subtract_all<'a>(
        self,
        sums: &mut [f64],
        items: &[usize],
        term: impl Fn(usize) -> (f64, &'a [f64]),
    ) {
        let (fours, rest) = items.as_chunks::<4>();
        for four in fours {
            let [(a, first), (b, second), (c, third), (d, fourth)] = four.map(&term);
            if [a, b, c, d] == [0.0; 4] {
                continue;
            }
            let entries = first.iter().zip(second).zip(third.iter().zip(fourth));
            for (sum, ((p, q), (r, s))) in sums.iter_mut().zip(entries) {
                *sum -= (a * p + b * q) + (c * r + d * s);
            }
        }
        for &item in rest {
            let (factor, line) = term(item);
            self.add_multiple(sums, -factor, line);
        }
    }
}

impl Field for Floats {
    type Value = f64;
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;

    fn strength(self, value: f64) -> f64 {
        if value.abs() > Self::SINGULAR {
            value.abs()
        } else {
            0.0
        }
    }

    fn is_dust(self, value: f64) -> bool {
        value.abs() < Self::DUST
    }

    fn inverse(self, value: f64) -> f64 {
        1.0 / value
    }

    fn negative(self, value: f64) -> f64 {
        -value
    }

    #[inline]
    fn add_product(self, sum: f64, left: f64, right: f64) -> f64 {
        sum + left * right
    }

    /// Four running sums in a fixed order: quick, and the same on every platform.
    #[inline]
    fn dot(self, left: &[f64], right: &[f64]) -> f64 {
        let length = left.len().min(right.len());
        let (left, left_rest) = left[..length].as_chunks::<4>();
        let (right, right_rest) = right[..length].as_chunks::<4>();

        let mut lanes = [0.0; 4];
        for (a, b) in left.iter().zip(right) {
            lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
        }
        let mut sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
        for (a, b) in left_rest.iter().zip(right_rest) {
            sum += a * b;
        }
        sum
    }
}

/// Residues modulo a prime just below `2^58`.
#[derive(Debug, Clone, Copy)]
pub(in crate::lp) struct Modulo(pub u64);

impl Modulo {
    /// The largest prime below `2^58`.
    pub const FIRST: Self = Self((1 << 58) - 27);
    /// Each base-p digit holds more than this many bits.
    pub const DIGIT_BITS: usize = 57;
    /// A product of residues has 116 bits, so `2^11` of them and a residue fit in 128.
    const PRODUCTS_PER_REDUCTION: usize = 1 << 11;

    /// The next smaller prime.
    pub fn next_prime(self) -> Self {
        let mut candidates = (2..self.0).rev();
        Self(candidates.find(IsPrime::is_prime).expect("2 is prime"))
    }

    pub fn residue(self, value: &Integer) -> u64 {
        if let Ok(small) = i64::try_from(value) {
            return small.rem_euclid(self.0 as i64) as u64;
        }
        u64::try_from(&value.mod_op(Integer::from(self.0))).expect("it is below the prime")
    }

    /// With the prime `2^58 − c`, a number `2^58 high + low` is congruent to `c high + low`. Two such
    /// folds are several times quicker than a division, and leave less than twice the prime.
    #[inline]
    fn reduce(self, value: u128) -> u64 {
        const POWER: u64 = 1 << 58;
        let offset = POWER - self.0;
        debug_assert!(offset < 1 << 20);

        let once = (value >> 58) * u128::from(offset) + u128::from(value as u64 % POWER);
        let twice = (once >> 58) as u64 * offset + once as u64 % POWER;
        twice.checked_sub(self.0).unwrap_or(twice)
    }
}

impl Field for Modulo {
    type Value = u64;
    const ZERO: u64 = 0;
    const ONE: u64 = 1;

    fn strength(self, value: u64) -> f64 {
        if value == 0 { 0.0 } else { 1.0 }
    }

    fn is_dust(self, value: u64) -> bool {
        value == 0
    }

    fn inverse(self, value: u64) -> u64 {
        value.mod_inverse(self.0).expect("the modulus is prime")
    }

    fn negative(self, value: u64) -> u64 {
        if value == 0 { 0 } else { self.0 - value }
    }

    #[inline]
    fn add_product(self, sum: u64, left: u64, right: u64) -> u64 {
        self.reduce(u128::from(sum) + u128::from(left) * u128::from(right))
    }

    fn dot(self, left: &[u64], right: &[u64]) -> u64 {
        let left = left.chunks(Self::PRODUCTS_PER_REDUCTION);
        let right = right.chunks(Self::PRODUCTS_PER_REDUCTION);
        let mut sum = 0;
        for (left, right) in left.zip(right) {
            let products = left
                .iter()
                .zip(right)
                .map(|(&a, &b)| u128::from(a) * u128::from(b));
            sum = self.reduce(u128::from(sum) + products.sum::<u128>());
        }
        sum
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/residues_match_division.rs"]
mod residues_match_division;
