//! The checker's own reading of numbers, and fractions that are never reduced.
//!
//! A gcd of long numbers costs far more than the rest of a check. So fractions are built with
//! `new_raw`, always over a positive denominator, and compared by cross-multiplying.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Checked, require};
use crate::certificate::{Number, PairWeights, Rejection, Weights};

const MAX_LENGTH: usize = 1_000_000;
const MAX_EXPONENT: u64 = 5_000;
/// The longest common denominator, in bits: about 20,000 digits.
const MAX_COMMON_BITS: u64 = 66_500;

pub(super) fn fraction(number: &Number) -> Checked<BigRational> {
    let text = match number {
        Number::Small(value) => return Ok(BigRational::from_integer((*value).into())),
        Number::Text(text) => text,
    };
    require(text.len() <= MAX_LENGTH, "limit", || {
        format!(
            "a number has {} characters; the limit is {MAX_LENGTH}",
            text.len()
        )
    })?;
    let Some((above, below)) = text.split_once('/') else {
        return decimal(text);
    };
    let (above, below) = (decimal(above)?, decimal(below)?);
    require(below.is_positive(), "number", || {
        format!("the denominator of `{text:.40}` is not positive")
    })?;
    Ok(BigRational::new_raw(
        above.numer() * below.denom(),
        above.denom() * below.numer(),
    ))
}

fn decimal(text: &str) -> Checked<BigRational> {
    let malformed = || Rejection::new("number", format!("`{text:.40}` is not a number"));
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i64 = exponent.parse().map_err(|_| malformed())?;
    require(exponent.unsigned_abs() <= MAX_EXPONENT, "limit", || {
        format!("the exponent {exponent} is beyond ±{MAX_EXPONENT}")
    })?;
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !whole
        .strip_prefix(['-', '+'])
        .unwrap_or(whole)
        .bytes()
        .chain(places.bytes())
        .all(|byte| byte.is_ascii_digit())
    {
        return Err(malformed());
    }
    let digits: BigInt = [whole, places].concat().parse().map_err(|_| malformed())?;
    let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
    let exponent = exponent - places.len() as i64;
    Ok(BigRational::new_raw(
        digits * power(exponent),
        power(-exponent),
    ))
}

/// Exactly `count` fractions.
pub(super) fn fractions(
    numbers: &[Number],
    count: usize,
    place: &str,
) -> Checked<Vec<BigRational>> {
    require(numbers.len() == count, "size", || {
        format!("{place}: has {} entries, not {count}", numbers.len())
    })?;
    numbers
        .iter()
        .map(|number| fraction(number).map_err(|rejection| rejection.at(place)))
        .collect()
}

/// A non-negative integer.
pub(super) fn weight(number: &Number) -> Checked<BigInt> {
    let value = fraction(number)?;
    require(value.denom().is_one(), "number", || {
        format!("{} must be written as an integer", show(&value))
    })?;
    require(!value.is_negative(), "sign", || {
        format!("{} is negative", show(&value))
    })?;
    Ok(value.into_raw().0)
}

pub(super) fn positive(number: &Number) -> Checked<BigInt> {
    let value = weight(number)?;
    require(!value.is_zero(), "sign", || {
        "it is 0, and must be positive".into()
    })?;
    Ok(value)
}

pub(super) fn index(index: usize, count: usize) -> Checked<usize> {
    require(index < count, "index", || {
        format!("index {index} is out of range; there are {count}")
    })?;
    Ok(index)
}

pub(super) type Sparse = Vec<(usize, BigInt)>;

pub(super) fn weights(list: &Weights, count: usize) -> Checked<Sparse> {
    list.iter()
        .map(|(at, number)| Ok((index(*at, count)?, weight(number)?)))
        .collect()
}

/// Weights that are not all zero, and their total.
pub(super) fn mix(list: &Weights, count: usize) -> Checked<(Sparse, BigInt)> {
    let weights = weights(list, count)?;
    let total = total(&weights);
    require(!total.is_zero(), "sign", || "the weights are all 0".into())?;
    Ok((weights, total))
}

/// For each first index, the weights by second index.
pub(super) fn pair_weights(
    list: &PairWeights,
    firsts: usize,
    seconds: usize,
) -> Checked<Vec<Sparse>> {
    let mut grouped = vec![Vec::new(); firsts];
    for (first, second, number) in list {
        grouped[index(*first, firsts)?].push((index(*second, seconds)?, weight(number)?));
    }
    Ok(grouped)
}

pub(super) fn total(weights: &Sparse) -> BigInt {
    weights.iter().map(|(_, weight)| weight).sum()
}

pub(super) fn dot(weights: &Sparse, values: &[BigInt]) -> BigInt {
    weights
        .iter()
        .map(|(index, weight)| weight * &values[*index])
        .sum()
}

/// `sums += factor * terms`.
pub(super) fn add_multiple(sums: &mut [BigInt], factor: &BigInt, terms: &[BigInt]) {
    sums.iter_mut()
        .zip(terms)
        .for_each(|(sum, term)| *sum += factor * term);
}

pub(super) fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a BigRational>,
) -> Checked<BigInt> {
    let mut common = BigInt::one();
    for denominator in values.into_iter().map(BigRational::denom) {
        let within = |number: &BigInt| number.bits() <= MAX_COMMON_BITS;
        if within(denominator) && !common.is_multiple_of(denominator) {
            common = common.lcm(denominator);
        }
        require(within(denominator) && within(&common), "limit", || {
            format!("a common denominator has more than {MAX_COMMON_BITS} bits")
        })?;
    }
    Ok(common)
}

/// The numerators over a common denominator.
pub(super) fn over(values: &[BigRational], common: &BigInt) -> Vec<BigInt> {
    values
        .iter()
        .map(|value| value.numer() * (common / value.denom()))
        .collect()
}

pub(super) fn at_most(left: &BigRational, right: &BigRational) -> bool {
    left.numer() * right.denom() <= right.numer() * left.denom()
}

pub(super) fn plus(left: &BigRational, right: &BigRational) -> BigRational {
    BigRational::new_raw(
        left.numer() * right.denom() + right.numer() * left.denom(),
        left.denom() * right.denom(),
    )
}

/// For messages: exact if it is short, else to 12 decimal places.
pub(super) fn show(value: &BigRational) -> String {
    if value.numer().bits().max(value.denom().bits()) < 200 {
        return value.reduced().to_string();
    }
    format!(
        "about {:.60}e-12",
        (value.numer() * BigInt::from(10).pow(12) / value.denom()).to_string()
    )
}
