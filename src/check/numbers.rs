//! The checker's own reading of numbers, and fractions that are never reduced.
//!
//! A gcd of long numbers costs far more than the rest of a check. So fractions are built with
//! `new_raw`, always over a positive denominator, and compared by cross-multiplying.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Checked, Locate, reject, require};
use crate::check::certificate::{Number, PairWeights, Weights};

// These limits bound what a short file can expand to.
const MAX_LENGTH: usize = 1_000_000;
const MAX_EXPONENT: u64 = 5_000;
/// The longest common denominator, in bits: about 20,000 digits.
const MAX_COMMON_BITS: u64 = 66_500;

/// A message shows a fraction exactly if its parts are shorter than this: about a line.
const SHOWN_BITS: u64 = 200;
/// Of a longer one, it shows this many significant digits.
const SHOWN_DIGITS: usize = 12;

pub(super) fn fraction(number: &Number) -> Checked<BigRational> {
    let text = match number {
        Number::Small(value) => return Ok(BigRational::from_integer((*value).into())),
        Number::Text(text) => text,
    };
    let length = text.len();
    require(length <= MAX_LENGTH, "limit", || {
        format!("a number has {length} characters; the limit is {MAX_LENGTH}")
    })?;
    let Some((above, below)) = text.split_once('/') else {
        return decimal(text);
    };

    let above = decimal(above)?;
    let below = decimal(below)?;
    require(below.is_positive(), "number", || {
        format!("the denominator of `{text:.40}` is not positive")
    })?;
    Ok(BigRational::new_raw(
        above.numer() * below.denom(),
        above.denom() * below.numer(),
    ))
}

fn decimal(text: &str) -> Checked<BigRational> {
    let malformed = || reject("number", format!("`{text:.40}` is not a number"));
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(BigRational::from_integer(
            text.parse().map_err(|_| malformed())?,
        ));
    }

    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i64 = exponent.parse().map_err(|_| malformed())?;
    require(exponent.unsigned_abs() <= MAX_EXPONENT, "limit", || {
        format!("the exponent {exponent} is beyond ±{MAX_EXPONENT}")
    })?;

    // `BigInt` would also take underscores, and a sign after the point.
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let unsigned = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    let mut characters = unsigned.bytes().chain(places.bytes());
    if !characters.all(|byte| byte.is_ascii_digit()) {
        return Err(malformed());
    }
    let digits: BigInt = [whole, places].concat().parse().map_err(|_| malformed())?;

    // The value is digits · 10^exponent.
    let exponent = exponent - places.len() as i64;
    Ok(BigRational::new_raw(
        digits * power_of_ten(exponent),
        power_of_ten(-exponent),
    ))
}

/// 1 if the exponent is negative.
fn power_of_ten(exponent: i64) -> BigInt {
    BigInt::from(10).pow(exponent.max(0) as u32)
}

pub(super) fn require_count(found: usize, wanted: usize, place: &str) -> Checked {
    require(found == wanted, "size", || {
        format!("{place}: has {found} entries, not {wanted}")
    })
}

/// Exactly `count` fractions.
pub(super) fn fractions(
    numbers: &[Number],
    count: usize,
    place: &str,
) -> Checked<Vec<BigRational>> {
    require_count(numbers.len(), count, place)?;
    numbers
        .iter()
        .map(|number| fraction(number).at(place))
        .collect()
}

/// Exactly `count` fractions that are not negative and sum to 1.
pub(super) fn prior(numbers: &[Number], count: usize, place: &str) -> Checked<Vec<BigRational>> {
    let values = fractions(numbers, count, place)?;
    require(!values.iter().any(Signed::is_negative), "prior", || {
        format!("{place}: has a negative entry")
    })?;

    let common = common_denominator(&values)?;
    let sum: BigInt = over(&values, &common).iter().sum();
    require(sum == common, "prior", || {
        let sum = show(&BigRational::new_raw(sum, common));
        format!("{place}: sums to {sum}, not 1")
    })?;
    Ok(values)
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
    let (numerator, _) = value.into_raw();
    Ok(numerator)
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

/// Indices with their weights.
pub(super) type Sparse = Vec<(usize, BigInt)>;

/// Adds up the repeats of each index, so that a repeat costs no more work later.
pub(super) fn merged(mut weights: Sparse) -> Sparse {
    weights.sort_by_key(|(at, _)| *at);
    weights.dedup_by(|(at, weight), (kept_at, kept)| {
        let is_repeat = at == kept_at;
        if is_repeat {
            *kept += &*weight;
        }
        is_repeat
    });
    weights
}

pub(super) fn weights(list: &Weights, count: usize) -> Checked<Sparse> {
    let entries = list
        .iter()
        .map(|(at, number)| Ok((index(*at, count)?, weight(number)?)));
    entries.collect::<Checked<_>>().map(merged)
}

/// Weights whose total is positive.
pub(super) struct Mix {
    pub weights: Sparse,
    pub total: BigInt,
}

pub(super) fn mix(list: &Weights, count: usize) -> Checked<Mix> {
    let weights = weights(list, count)?;
    let total = total(&weights);
    require(!total.is_zero(), "sign", || "the weights are all 0".into())?;
    Ok(Mix { weights, total })
}

/// For each first index, the weights by second index.
pub(super) fn pair_weights(
    list: &PairWeights,
    firsts: usize,
    seconds: usize,
) -> Checked<Vec<Sparse>> {
    let mut grouped = vec![Vec::new(); firsts];
    for (first, second, number) in list {
        let group = &mut grouped[index(*first, firsts)?];
        group.push((index(*second, seconds)?, weight(number)?));
    }
    Ok(grouped.into_iter().map(merged).collect())
}

pub(super) fn total(weights: &Sparse) -> BigInt {
    weights.iter().map(|(_, weight)| weight).sum()
}

pub(super) fn dot(weights: &[(usize, BigInt)], values: &[BigInt]) -> BigInt {
    let terms = || {
        weights
            .iter()
            .map(|(index, weight)| (weight, &values[*index]))
    };

    // Short numbers need no allocation, and a product of two cannot overflow.
    let add_short = |sum: i128, (weight, value): (&BigInt, &BigInt)| {
        let weight = i64::try_from(weight).ok()?;
        let value = i64::try_from(value).ok()?;
        sum.checked_add(i128::from(weight) * i128::from(value))
    };
    match terms().try_fold(0, add_short) {
        Some(sum) => sum.into(),
        None => terms().map(|(weight, value)| weight * value).sum(),
    }
}

/// `sums += factor * terms`.
pub(super) fn add_multiple(sums: &mut [BigInt], factor: &BigInt, terms: &[BigInt]) {
    debug_assert_eq!(sums.len(), terms.len());
    let short_factor = i64::try_from(factor).ok();
    for (sum, term) in sums.iter_mut().zip(terms) {
        match short_factor.zip(i64::try_from(term).ok()) {
            // As in `dot`, this needs no allocation.
            Some((factor, term)) => *sum += i128::from(factor) * i128::from(term),
            None => *sum += factor * term,
        }
    }
}

pub(super) fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a BigRational>,
) -> Checked<BigInt> {
    let mut common = BigInt::one();
    for value in values {
        include_denominator(&mut common, value)?;
    }
    Ok(common)
}

/// Makes `common` a multiple of the value's denominator.
pub(super) fn include_denominator(common: &mut BigInt, value: &BigRational) -> Checked {
    let require_short = |number: &BigInt| {
        require(number.bits() <= MAX_COMMON_BITS, "limit", || {
            format!("a common denominator has more than {MAX_COMMON_BITS} bits")
        })
    };
    require_short(value.denom())?;
    if !common.is_multiple_of(value.denom()) {
        *common = common.lcm(value.denom());
    }
    require_short(common)
}

/// The numerators over a common denominator.
pub(super) fn over(values: &[BigRational], common: &BigInt) -> Vec<BigInt> {
    let numerator = |value: &BigRational| value.numer() * (common / value.denom());
    values.iter().map(numerator).collect()
}

pub(super) fn at_most(left: &BigRational, right: &BigRational) -> bool {
    debug_assert!(left.denom().is_positive() && right.denom().is_positive());
    left.numer() * right.denom() <= right.numer() * left.denom()
}

pub(super) fn plus(left: &BigRational, right: &BigRational) -> BigRational {
    let numerator = left.numer() * right.denom() + right.numer() * left.denom();
    BigRational::new_raw(numerator, left.denom() * right.denom())
}

/// Terms with one denominator are added first, and the rest in halves. One by one, the k floors of
/// a crowd would cost k².
pub(super) fn sum(terms: Vec<BigRational>) -> BigRational {
    let mut by_denominator = BTreeMap::<BigInt, BigInt>::new();
    for (numerator, denominator) in terms.into_iter().map(BigRational::into_raw) {
        *by_denominator.entry(denominator).or_default() += numerator;
    }
    let fraction = |(denominator, numerator)| BigRational::new_raw(numerator, denominator);
    sum_in_halves(&by_denominator.into_iter().map(fraction).collect::<Vec<_>>())
}

fn sum_in_halves(terms: &[BigRational]) -> BigRational {
    match terms {
        [] => BigRational::zero(),
        [only] => only.clone(),
        _ => {
            let (first, second) = terms.split_at(terms.len() / 2);
            plus(&sum_in_halves(first), &sum_in_halves(second))
        }
    }
}

pub(super) fn times(factor: &BigInt, value: &BigRational) -> BigRational {
    BigRational::new_raw(factor * value.numer(), value.denom().clone())
}

/// For messages: exact if it is short, else its leading digits.
pub(super) fn show(value: &BigRational) -> String {
    let above = value.numer();
    let below = value.denom();
    if above.is_zero() || above.bits().max(below.bits()) < SHOWN_BITS {
        return value.reduced().to_string();
    }

    // |value| · 10^shift has more digits than are shown. A bit is just under 0.30103 of a digit.
    let magnitude = (above.bits() as i64 - below.bits() as i64) * 30_103 / 100_000;
    let shift = 2 * SHOWN_DIGITS as i64 - magnitude;
    let digits = (above.abs() * power_of_ten(shift) / (below * power_of_ten(-shift))).to_string();

    let sign = if above.is_negative() { "-" } else { "" };
    let (first, rest) = digits[..SHOWN_DIGITS].split_at(1);
    let exponent = digits.len() as i64 - 1 - shift;
    format!("about {sign}{first}.{rest}e{exponent}")
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/short_products_match_long_ones.rs"]
mod short_products_match_long_ones;
