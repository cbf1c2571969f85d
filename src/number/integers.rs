//! Vectors of integers over one denominator, which spare a gcd at every step.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, DivisibleBy, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Integer, Rational};

pub(crate) const ZERO: Integer = Integer::ZERO;
pub(crate) const ONE: Integer = Integer::ONE;

/// The length of the absolute value in bits.
pub(crate) fn bits(value: &Integer) -> i64 {
    value.significant_bits() as i64
}

/// Roughly `value / 2^exponent`, even where `value` alone would overflow a double.
pub(crate) fn scaled_float(value: &Integer, exponent: i64) -> f64 {
    let (leading, dropped) = match i64::try_from(value) {
        Ok(small) => (small, 0),
        Err(_) => {
            let dropped = bits(value) - 62;
            (
                i64::try_from(&(value >> dropped)).expect("62 bits fit"),
                dropped,
            )
        }
    };
    libm::scalbn(
        leading as f64,
        (dropped - exponent).clamp(-4000, 4000) as i32,
    )
}

/// Roughly `numerator / denominator`.
pub(crate) fn float_ratio(numerator: &Integer, denominator: &Integer) -> f64 {
    let exponent = bits(denominator);
    scaled_float(numerator, exponent) / scaled_float(denominator, exponent)
}

pub(crate) fn add_product(sum: &mut Integer, left: &Integer, right: &Integer) {
    if *left != 0 && *right != 0 {
        sum.add_mul_assign(left, right);
    }
}

/// `sums += factor * terms`, entry by entry.
pub(crate) fn add_multiple(sums: &mut [Integer], factor: &Integer, terms: &[Integer]) {
    if *factor != 0 {
        sums.iter_mut()
            .zip(terms)
            .for_each(|(sum, term)| add_product(sum, factor, term));
    }
}

pub(crate) fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = ZERO;
    left.iter()
        .zip(right)
        .for_each(|(a, b)| add_product(&mut sum, a, b));
    sum
}

/// The least common multiple of two positive integers.
pub(crate) fn lcm(left: Integer, right: &Integer) -> Integer {
    if *right == 1 || (&left).divisible_by(right) {
        return left;
    }
    left.unsigned_abs_ref().lcm(right.unsigned_abs_ref()).into()
}

pub(crate) fn exact_quotient(dividend: &Integer, divisor: &Integer) -> Integer {
    dividend.div_exact(divisor)
}

/// Numerators over the least common denominator, and that denominator.
pub(crate) fn clear_denominators(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = values
        .iter()
        .fold(ONE, |common, value| lcm(common, &value.denominator()));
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
        values
            .iter_mut()
            .for_each(|value| *value = exact_quotient(value, &common));
    }
}

/// The nearest non-negative integer to `value * 2^precision`.
pub(crate) fn round_weight(value: f64, precision: i64) -> Integer {
    let scaled = libm::scalbn(value, precision as i32) + 0.5;
    if scaled < 1e19 {
        Integer::from(scaled as u64)
    } else {
        Rational::from_f64(scaled).floor()
    }
}

impl Rational {
    /// The product with a multiple of the denominator, which is whole.
    pub(crate) fn times(&self, multiple: &Integer) -> Integer {
        if *multiple == 1 {
            return self.numerator();
        }
        self.numerator() * exact_quotient(multiple, &self.denominator())
    }
}
