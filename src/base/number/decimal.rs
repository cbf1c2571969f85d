//! Decimal printing, with the direction of rounding under control.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{RoundingFrom, ToSci};
use malachite::base::rounding_modes::RoundingMode;
use serde::{Deserialize, Serialize};

use super::{Integer, Rational};
use crate::base::{Error, Result, or_panic};

/// Working out more digits than this would exhaust the memory, or the user's patience.
const MAX_DIGITS: usize = 1_000_000_000;
/// The significant digits of the decimal beside a fraction.
const READABLE_DIGITS: usize = 10;
/// A fraction with a part of more characters than this is left out.
const LONGEST_READABLE: usize = 20;

/// Which way [`Rational::to_decimal`] rounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// Toward −∞, so that a lower bound stays one.
    Down,
    /// Toward +∞, so that an upper bound stays one.
    Up,
    /// To the nearest decimal.
    Nearest,
}

impl Rational {
    /// A decimal of at most `digits` significant digits, with an exponent if it is very large or
    /// small.
    ///
    /// # Panics
    /// If `digits` is over 10⁹.
    pub fn to_decimal(&self, digits: usize, rounding: Rounding) -> String {
        or_panic(self.try_to_decimal(digits, rounding))
    }

    /// As [`Self::to_decimal`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_to_decimal(&self, digits: usize, rounding: Rounding) -> Result<String> {
        if digits > MAX_DIGITS {
            return Err(Error::input(format!(
                "{digits} digits are past the limit of {MAX_DIGITS}"
            )));
        }

        let mut options = ToSciOptions::default();
        options.set_precision(digits.max(1) as u64);
        options.set_rounding_mode(match rounding {
            Rounding::Down => RoundingMode::Floor,
            Rounding::Up => RoundingMode::Ceiling,
            Rounding::Nearest => RoundingMode::Nearest,
        });
        Ok(self.0.to_sci_with_options(options).to_string())
    }

    /// The nearest decimal with exactly this many places, and no exponent.
    pub(super) fn to_places(&self, places: usize) -> String {
        let unit = malachite::Rational::from(10).pow(places as u64);
        let (rounded, _) = Integer::rounding_from(&self.0 * unit, RoundingMode::Nearest);

        let digits = rounded.to_string();
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        text
    }

    /// The fraction with a decimal beside it, as in `969/140 ≈ 6.921428571`. Of a very long
    /// fraction it gives the decimal alone, as in `≈ 0.4976591078`.
    pub fn to_readable(&self) -> String {
        let exact = self.to_string();
        let is_short = exact.split('/').all(|part| part.len() <= LONGEST_READABLE);
        if is_short && !exact.contains('/') {
            return exact;
        }

        let decimal = self.to_decimal(READABLE_DIGITS, Rounding::Nearest);
        let is_equal = Self::parse(&decimal).as_ref() == Ok(self);
        match (is_short, is_equal) {
            (true, true) => format!("{exact} = {decimal}"),
            (true, false) => format!("{exact} ≈ {decimal}"),
            (false, true) => decimal,
            (false, false) => format!("≈ {decimal}"),
        }
    }
}
