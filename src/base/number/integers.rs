//! Vectors of integers over one denominator, which spare a gcd at every step.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, DivisibleBy, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Integer, Rational};

pub(crate) const ZERO: Integer = Integer::ZERO;
pub(crate) const ONE: Integer = Integer::ONE;

/// A value of this many bits fits an `i64`, even after a shift has rounded it away from zero.
pub(crate) const WORD_BITS: i64 = 62;

/// The length of the absolute value in bits.
pub(crate) fn bits(value: &Integer) -> i64 {
    value.significant_bits() as i64
}

/// The length in bits of the largest of some values.
pub(crate) fn most_bits<'a>(values: impl IntoIterator<Item = &'a Integer>) -> i64 {
    values.into_iter().map(bits).max().unwrap_or(0)
}

/// Roughly `value / 2^exponent`, even where `value` alone would overflow a double.
pub(crate) fn scaled_float(value: &Integer, exponent: i64) -> f64 {
    // Any shift beyond this takes a word to zero or to infinity, and this one fits an `i32`.
    const MAX_SHIFT: i64 = 4000;

    let (leading, dropped) = match i64::try_from(value) {
        Ok(small) => (small, 0),
        Err(_) => {
            let dropped = bits(value) - WORD_BITS;
            (leading_word(value, dropped), dropped)
        }
    };
    let shift = (dropped - exponent).clamp(-MAX_SHIFT, MAX_SHIFT);
    libm::scalbn(leading as f64, shift as i32)
}

/// `value` without its `dropped` lowest bits. At most [`WORD_BITS`] may be left.
pub(crate) fn leading_word(value: &Integer, dropped: i64) -> i64 {
    i64::try_from(&(value >> dropped)).expect("what is left fits a word")
}

/// Roughly `numerator / denominator`.
pub(crate) fn float_ratio(numerator: &Integer, denominator: &Integer) -> f64 {
    let exponent = bits(denominator);
    scaled_float(numerator, exponent) / scaled_float(denominator, exponent)
}

/// Roughly each weight's share of their total.
pub(crate) fn proportions(weights: &[Integer]) -> Vec<f64> {
    let total: Integer = weights.iter().sum();
    weights
        .iter()
        .map(|weight| float_ratio(weight, &total))
        .collect()
}

pub(crate) fn add_product(sum: &mut Integer, left: &Integer, right: &Integer) {
    if *left != 0 && *right != 0 {
        sum.add_mul_assign(left, right);
    }
}

/// `sums += factor * terms`, entry by entry.
pub(crate) fn add_multiple(sums: &mut [Integer], factor: &Integer, terms: &[Integer]) {
    if *factor != 0 {
        for (sum, term) in sums.iter_mut().zip(terms) {
            add_product(sum, factor, term);
        }
    }
}

pub(crate) fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = ZERO;
    for (left, right) in left.iter().zip(right) {
        add_product(&mut sum, left, right);
    }
    sum
}

/// The least common multiple of two positive integers.
pub(crate) fn lcm(left: Integer, right: &Integer) -> Integer {
    if *right == 1 || (&left).divisible_by(right) {
        return left;
    }
    left.unsigned_abs_ref().lcm(right.unsigned_abs_ref()).into()
}

/// Whether the least common multiple has at most this many bits. It stops as soon as it has more.
pub(crate) fn has_short_multiple(values: impl Iterator<Item = Integer>, most_bits: i64) -> bool {
    let mut lengths = values.scan(ONE, |common, value| {
        *common = lcm(std::mem::take(common), &value);
        Some(bits(common))
    });
    lengths.all(|length| length <= most_bits)
}

pub(crate) fn exact_quotient(dividend: &Integer, divisor: &Integer) -> Integer {
    dividend.div_exact(divisor)
}

/// Numerators over the least common denominator, and that denominator.
pub(crate) fn clear_denominators(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = values
        .iter()
        .fold(ONE, |common, value| lcm(common, &value.raw_denominator()));
    (
        values.iter().map(|value| value.times(&common)).collect(),
        common,
    )
}

/// Divides out the common factor, for vectors that matter only up to scale.
pub(crate) fn reduce(values: &mut [Integer]) {
    let mut common = malachite::Natural::ZERO;
    for value in values.iter() {
        common = common.gcd(value.unsigned_abs_ref());
        if common == 1 {
            return;
        }
    }
    if common != 0 {
        let common = Integer::from(common);
        for value in values {
            *value = exact_quotient(value, &common);
        }
    }
}

/// The nearest non-negative integer to `value * 2^precision`.
pub(crate) fn round_weight(value: f64, precision: i64) -> Integer {
    let scaled = libm::scalbn(value, precision as i32) + 0.5;
    // The cast is the quick way, for what fits a `u64`.
    if scaled < 1e19 {
        Integer::from(scaled as u64)
    } else {
        Rational::from_finite(scaled).floor()
    }
}

pub(crate) fn round_weights(values: &[f64], precision: i64) -> Vec<Integer> {
    values
        .iter()
        .map(|&value| round_weight(value, precision))
        .collect()
}

/// Weights that sum to `2^precision`, from shares that sum to about 1. It rounds down, and gives what
/// is left to the largest.
pub(crate) fn round_to_total(shares: &[f64], precision: u32) -> Vec<Integer> {
    let whole = 1i64 << precision;
    let round = |share: &f64| (share.clamp(0.0, 1.0) * whole as f64) as i64;
    let mut weights: Vec<i64> = shares.iter().map(round).collect();
    let left = whole - weights.iter().sum::<i64>();
    *weights.iter_mut().max().expect("there is a share") += left;
    weights.into_iter().map(Integer::from).collect()
}

/// Weights with their indices. None is zero.
pub(crate) type Sparse = Vec<(usize, Integer)>;

pub(crate) fn sparse(
    indices: impl IntoIterator<Item = usize>,
    weights: impl IntoIterator<Item = Integer>,
) -> Sparse {
    let pairs = indices.into_iter().zip(weights);
    pairs.filter(|(_, weight)| *weight != 0).collect()
}

impl Rational {
    /// The product with a multiple of the denominator, which is whole.
    pub(crate) fn times(&self, multiple: &Integer) -> Integer {
        if *multiple == 1 {
            return self.raw_numerator();
        }
        self.raw_numerator() * exact_quotient(multiple, &self.raw_denominator())
    }
}
