//! Exact reading of integers, decimals, exponent forms, fractions and percentages.

use std::str::FromStr;

use malachite::base::num::arithmetic::traits::Pow;

use super::{Integer, Rational};
use crate::base::{Error, Result, quoted};

/// The largest exponent, either way. It bounds what a few bytes can expand to.
const MAX_EXPONENT: i64 = 5_000;

/// Why some text is not a number. It completes a sentence that starts with that text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ParseError {
    #[error("is not a number (write it like 3, -0.25, 1e-3 or 21/10)")]
    Malformed,
    #[error("divides by zero")]
    ZeroDenominator,
    #[error("has an exponent beyond the limit of ±{MAX_EXPONENT}; scale the numbers")]
    Exponent,
}

/// The sign as ±1, and the rest.
fn split_sign(text: &str) -> (i64, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn exponent(text: &str) -> Result<i64, ParseError> {
    let (sign, digits) = split_sign(text);
    if digits.is_empty() || !all_digits(digits) {
        return Err(ParseError::Malformed);
    }
    match digits.parse::<i64>() {
        Ok(size) if size <= MAX_EXPONENT => Ok(sign * size),
        _ => Err(ParseError::Exponent),
    }
}

fn decimal(text: &str) -> Result<Rational, ParseError> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }

    let (sign, text) = split_sign(text);
    let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !all_digits(&digits) {
        return Err(ParseError::Malformed);
    }

    // The value is sign · digits · 10^power.
    let power = exponent(power)? - fraction.len() as i64;
    let digits = Integer::from_str(&digits).map_err(|()| ParseError::Malformed)?;
    let signed = digits * Integer::from(sign);
    let scale = Integer::from(10).pow(power.unsigned_abs());
    if power < 0 {
        Ok(Rational::ratio(&signed, &scale))
    } else {
        Ok(Rational::whole(&(signed * scale)))
    }
}

impl Rational {
    pub(crate) fn parse(text: &str) -> Result<Self, ParseError> {
        if let Some(percent) = text.trim_end().strip_suffix('%') {
            return Ok(decimal(percent.trim())? / Self::from(100));
        }
        let Some((numerator, denominator)) = text.split_once('/') else {
            return decimal(text.trim());
        };

        let numerator = decimal(numerator.trim())?;
        let denominator = decimal(denominator.trim())?;
        if denominator.is_zero() {
            return Err(ParseError::ZeroDenominator);
        }
        Ok(numerator / denominator)
    }
}

impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text).map_err(|cause| Error::input(format!("{} {cause}", quoted(text))))
    }
}
