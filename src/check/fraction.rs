//! Fractions with operators, for the rules that are formulas. As in `numbers`, none is ever reduced.

use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::numbers::{at_most, plus};

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Fraction(pub BigRational);

impl Fraction {
    /// The denominator must be positive.
    pub(super) fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self(BigRational::new_raw(numerator.into(), denominator.into()))
    }

    pub(super) fn whole(value: impl Into<BigInt>) -> Self {
        Self::new(value, 1)
    }

    pub(super) fn max(self, other: &Self) -> Self {
        if at_most(&other.0, &self.0) {
            self
        } else {
            other.clone()
        }
    }

    pub(super) fn min(self, other: &Self) -> Self {
        if at_most(&self.0, &other.0) {
            self
        } else {
            other.clone()
        }
    }

    /// The machine words that it takes.
    pub(super) fn words(&self) -> usize {
        1 + (self.0.numer().bits() + self.0.denom().bits()) as usize / 64
    }
}

impl Add<&Fraction> for Fraction {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        if self.0.denom() != other.0.denom() {
            return Self(plus(&self.0, &other.0));
        }
        let (numerator, denominator) = self.0.into_raw();
        Self::new(numerator + other.0.numer(), denominator)
    }
}

impl Sub<&Fraction> for Fraction {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self + &Self::new(-other.0.numer(), other.0.denom().clone())
    }
}

impl Mul<&Fraction> for Fraction {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        let (numerator, denominator) = self.0.into_raw();
        Self::new(numerator * other.0.numer(), denominator * other.0.denom())
    }
}

impl Div<&Fraction> for Fraction {
    type Output = Self;

    /// The divisor must be positive.
    fn div(self, divisor: &Self) -> Self {
        debug_assert!(divisor.0.is_positive());
        let (numerator, denominator) = self.0.into_raw();
        Self::new(
            numerator * divisor.0.denom(),
            denominator * divisor.0.numer(),
        )
    }
}
