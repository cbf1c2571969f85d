//! Exact numbers: the public [`Rational`], and the integer helpers behind it.

mod convert;
mod decimal;
mod integers;
mod operators;
mod parse;
mod random;

use std::fmt;

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

pub use decimal::Rounding;
pub(crate) use integers::*;
pub(crate) use malachite::Integer;
pub(crate) use random::SplitMix;

use crate::base::{Error, Result};

/// An exact fraction of any size, always in lowest terms.
///
/// It parses integers, decimals, exponent forms, fractions and percentages exactly, and prints as
/// `969/140` or `3`. With a precision it prints as a float does, with ties rounded to even.
/// Dividing by zero panics, as it does for the built-in integers; [`Self::try_div`] does not.
///
/// ```
/// use menusmith::Rational;
/// let tenth: Rational = "0.1".parse()?;
/// assert_eq!(&tenth * Rational::from(5), Rational::new(1, 2));
/// assert_eq!(Rational::try_from(0.1)?, tenth);
/// assert_eq!(tenth.denominator(), 10.into());
/// assert_eq!(format!("{:.2}", Rational::new(969, 140)), "6.92");
/// # Ok::<(), menusmith::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(malachite::Rational);

impl Rational {
    /// Zero.
    pub const ZERO: Self = Self(malachite::Rational::ZERO);
    /// One.
    pub const ONE: Self = Self(malachite::Rational::ONE);

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self(malachite::Rational::from_signeds(numerator, denominator))
    }

    /// As [`Self::new`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_new(numerator: i64, denominator: i64) -> Result<Self> {
        Self::from(numerator).try_div(&denominator.into())
    }

    /// The quotient.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn try_div(&self, divisor: &Self) -> Result<Self> {
        if divisor.is_zero() {
            let dividend = self.to_readable();
            return Err(Error::input(format!("{dividend} is divided by zero")));
        }
        Ok(self / divisor)
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self((&self.0).abs())
    }

    pub(crate) fn ratio(numerator: &Integer, denominator: &Integer) -> Self {
        Self(malachite::Rational::from_integers_ref(
            numerator,
            denominator,
        ))
    }

    pub(crate) fn whole(value: &Integer) -> Self {
        Self(value.into())
    }

    /// The fraction with the least denominator from `low` to `high`, which must be larger.
    pub(crate) fn simplest_between(low: &Self, high: &Self) -> Self {
        Self(malachite::Rational::simplest_rational_in_closed_interval(
            &low.0, &high.0,
        ))
    }

    pub(crate) fn power_of_two(exponent: i64) -> Self {
        Self(malachite::Rational::ONE << exponent)
    }

    /// The numerator in the solver's own integers, which are not public.
    pub(crate) fn raw_numerator(&self) -> Integer {
        Integer::from_sign_and_abs_ref(self.0 >= 0, self.0.numerator_ref())
    }

    pub(crate) fn raw_denominator(&self) -> Integer {
        self.0.denominator_ref().into()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0 == 0
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.0 > 0
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0 < 0
    }

    pub(crate) fn floor(&self) -> Integer {
        Integer::rounding_from(&self.0, RoundingMode::Floor).0
    }

    /// The base-2 logarithm of the absolute value, rounded down. It must not be zero.
    pub(crate) fn log2(&self) -> i64 {
        self.0.floor_log_base_2_abs()
    }

    /// Rounds down to a multiple of `2^exponent`.
    pub(crate) fn floor_to(&self, exponent: i64) -> Self {
        let multiples = Self(&self.0 >> exponent).floor();
        Self(Self::whole(&multiples).0 << exponent)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match formatter.precision() {
            None => formatter.pad(&self.0.to_string()),
            Some(places) => {
                formatter.pad_integral(!self.is_negative(), "", &self.abs().to_places(places))
            }
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
