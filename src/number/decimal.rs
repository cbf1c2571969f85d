//! Decimal printing, with the direction of rounding under control.

use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::ToSci;
use malachite::base::rounding_modes::RoundingMode;

use super::Rational;

/// Which way [`Rational::to_decimal`] rounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// Toward −∞, so that a lower bound stays one.
    Down,
    /// Toward +∞, so that an upper bound stays one.
    Up,
    /// To the nearest.
    Nearest,
}

impl Rational {
    /// A decimal of at most `digits` significant digits, with an exponent if it is very large or small.
    pub fn to_decimal(&self, digits: usize, rounding: Rounding) -> String {
        let mut options = ToSciOptions::default();
        options.set_precision(digits.max(1) as u64);
        options.set_rounding_mode(match rounding {
            Rounding::Down => RoundingMode::Floor,
            Rounding::Up => RoundingMode::Ceiling,
            Rounding::Nearest => RoundingMode::Nearest,
        });
        self.0.to_sci_with_options(options).to_string()
    }

    /// The fraction with a decimal beside it, as in `969/140 ≈ 6.921428571`. A very long fraction
    /// is shortened.
    pub fn to_readable(&self) -> String {
        let (exact, decimal) = (self.to_string(), self.to_decimal(10, Rounding::Nearest));
        let relation = if Self::parse(&decimal).as_ref() == Ok(self) {
            '='
        } else {
            '≈'
        };
        let shorten = |digits: &str| match digits.len() {
            length @ 21.. => format!("{}…{}", &digits[..6], &digits[length - 4..]),
            _ => digits.to_owned(),
        };
        match exact.split_once('/') {
            None if exact.len() <= 20 => exact,
            None => format!("{} {relation} {decimal}", shorten(&exact)),
            Some((above, below)) => {
                format!("{}/{} {relation} {decimal}", shorten(above), shorten(below))
            }
        }
    }
}
