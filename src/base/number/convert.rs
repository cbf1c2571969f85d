//! Between [`Rational`] and machine numbers, the `num` crates and serde.

use malachite::Natural;
use malachite::base::num::conversion::traits::{PowerOf2Digits, RoundingFrom};
use malachite::base::rounding_modes::RoundingMode;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Integer, Rational};
use crate::base::{Error, Result};
use crate::check::{Fraction, Rate};

impl Rational {
    /// The numerator in lowest terms, with the sign.
    pub fn numerator(&self) -> BigInt {
        let sign = if self.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        to_big_int(sign, self.0.numerator_ref())
    }

    /// The denominator in lowest terms, which is positive.
    pub fn denominator(&self) -> BigInt {
        to_big_int(Sign::Plus, self.0.denominator_ref())
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(&self.0, RoundingMode::Nearest).0
    }

    /// The binary value of a double, so that `0.1` is 3602879701896397/2⁵⁵. `try_from` gives 1/10.
    ///
    /// # Errors
    /// If it is infinite or NaN.
    pub fn from_f64_exact(value: f64) -> Result<Self> {
        value.try_into().map(Self).map_err(|_| not_finite(value))
    }

    /// The binary value of a finite double, and zero for any other.
    pub(crate) fn from_finite(value: f64) -> Self {
        Self::from_f64_exact(value).unwrap_or_default()
    }
}

fn not_finite(value: impl std::fmt::Display) -> Error {
    Error::input(format!("{value} is not a finite number"))
}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_integer!(i32, i64, u32, u64, usize);

macro_rules! from_float {
    ($($float:ty),*) => {$(
        impl TryFrom<$float> for Rational {
            type Error = Error;

            /// The shortest decimal that gives the float back, so that `0.1` is 1/10, as it is in
            /// a game file. It fails on infinities and NaN.
            fn try_from(value: $float) -> Result<Self> {
                if !value.is_finite() {
                    return Err(not_finite(value));
                }
                format!("{value:e}").parse()
            }
        }
    )*};
}
from_float!(f32, f64);

fn to_big_int(sign: Sign, size: &Natural) -> BigInt {
    let bytes: Vec<u8> = size.limbs().flat_map(|limb| limb.to_le_bytes()).collect();
    BigInt::from_bytes_le(sign, &bytes)
}

fn from_big_int(value: &BigInt) -> Integer {
    let (sign, digits) = value.to_u32_digits();
    let size = Natural::from_power_of_2_digits_asc(32, digits.into_iter());
    Integer::from_sign_and_abs(sign != Sign::Minus, size.expect("each digit has 32 bits"))
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        Self::new_raw(value.numerator(), value.denominator())
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        Self::ratio(&from_big_int(value.numer()), &from_big_int(value.denom()))
    }
}

impl From<Fraction> for Rational {
    fn from(Fraction(value): Fraction) -> Self {
        Self::from(&value)
    }
}

impl Rate {
    /// What a round costs on average, over this many rounds.
    pub fn average(&self, rounds: u64) -> Rational {
        self.per_round(Some(rounds)).into()
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}
