//! Exact numbers: the public [`Rational`], and the integer helpers behind it.

mod decimal;
mod integers;
mod parse;
mod random;

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

pub use decimal::Rounding;
pub(crate) use integers::*;
pub(crate) use malachite::Integer;
pub(crate) use random::SplitMix;

/// An exact fraction of any size, always in lowest terms.
///
/// It parses integers, decimals, exponent forms, fractions and percentages exactly, and prints as `969/140` or
/// `3`. Dividing by zero panics, as it does for the built-in integers.
///
/// ```
/// use menusmith::Rational;
/// let tenth: Rational = "0.1".parse()?;
/// assert_eq!(tenth * Rational::from(5), Rational::new(1, 2));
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

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(&self.0, RoundingMode::Nearest).0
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

    /// The exact value of a finite double, and zero for any other.
    pub(crate) fn from_f64(value: f64) -> Self {
        Self(value.try_into().unwrap_or_default())
    }

    pub(crate) fn power_of_two(exponent: i64) -> Self {
        Self(malachite::Rational::ONE << exponent)
    }

    pub(crate) fn numerator(&self) -> Integer {
        Integer::from_sign_and_abs_ref(self.0 >= 0, self.0.numerator_ref())
    }

    pub(crate) fn denominator(&self) -> Integer {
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

    /// The base-2 logarithm of a positive number, rounded down.
    pub(crate) fn log2(&self) -> i64 {
        self.0.floor_log_base_2_abs()
    }

    /// Rounds down to a multiple of `2^exponent`.
    pub(crate) fn floor_to(&self, exponent: i64) -> Self {
        Self(Self::whole(&Self(&self.0 >> exponent).floor()).0 << exponent)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl serde::Serialize for Rational {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> serde::Deserialize<'de> for Rational {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Rational {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_primitive!(i32, i64, u32, u64, usize);

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        let convert = |sign, natural: &malachite::Natural| {
            let bytes: Vec<u8> = natural
                .limbs()
                .flat_map(|limb| limb.to_le_bytes())
                .collect();
            BigInt::from_bytes_le(sign, &bytes)
        };
        let sign = if value.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        Self::new_raw(
            convert(sign, value.0.numerator_ref()),
            convert(Sign::Plus, value.0.denominator_ref()),
        )
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        use malachite::base::num::conversion::traits::PowerOf2Digits;
        let convert = |integer: &BigInt| {
            let (sign, digits) = integer.to_u32_digits();
            let size = malachite::Natural::from_power_of_2_digits_asc(32, digits.into_iter());
            Integer::from_sign_and_abs(sign != Sign::Minus, size.expect("each digit has 32 bits"))
        };
        Self::ratio(&convert(value.numer()), &convert(value.denom()))
    }
}

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        operator!(@one $name $method, Rational, Rational, |a, b| a.0.$method(b.0));
        operator!(@one $name $method, Rational, &Rational, |a, b| a.0.$method(&b.0));
        operator!(@one $name $method, &Rational, Rational, |a, b| (&a.0).$method(b.0));
        operator!(@one $name $method, &Rational, &Rational, |a, b| (&a.0).$method(&b.0));
    )*};
    (@one $name:ident $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $name<$right> for $left {
            type Output = Rational;
            fn $method(self, $b: $right) -> Rational {
                let $a = self;
                Rational($body)
            }
        }
    };
}
operator!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Rational {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-&self.0)
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl<'a> Sum<&'a Rational> for Rational {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}
