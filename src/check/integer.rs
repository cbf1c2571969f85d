//! The integers in which covers and incentives are checked. A machine's are many times quicker than those of any
//! length, and are used only where a bound rules out overflow.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::Signed;

pub(super) trait Integer: Clone + Default + Ord + Signed + Into<BigInt> {
    /// The value must fit.
    fn of(value: &BigInt) -> Self;

    fn all_of(values: &[BigInt]) -> Cow<'_, [Self]> {
        values.iter().map(Self::of).collect()
    }

    /// `sums += factor * terms`.
    fn add_multiple(sums: &mut [Self], factor: &Self, terms: &[Self]);

    /// The sum of each weight times the value at its index.
    fn dot(weights: &[(usize, Self)], values: &[Self]) -> Self;
}

impl Integer for BigInt {
    fn of(value: &BigInt) -> Self {
        value.clone()
    }

    fn all_of(values: &[BigInt]) -> Cow<'_, [Self]> {
        Cow::Borrowed(values)
    }

    fn add_multiple(sums: &mut [Self], factor: &Self, terms: &[Self]) {
        super::numbers::add_multiple(sums, factor, terms);
    }

    fn dot(weights: &[(usize, Self)], values: &[Self]) -> Self {
        super::numbers::dot(weights, values)
    }
}

macro_rules! machine_integers {
    ($($name:ty),*) => {$(
        impl Integer for $name {
            fn of(value: &BigInt) -> Self {
                value.try_into().expect("it is within the bound")
            }

            fn add_multiple(sums: &mut [Self], factor: &Self, terms: &[Self]) {
                for (sum, term) in sums.iter_mut().zip(terms) {
                    *sum += factor * term;
                }
            }

            fn dot(weights: &[(usize, Self)], values: &[Self]) -> Self {
                weights.iter().map(|(index, weight)| weight * values[*index]).sum()
            }
        }
    )*};
}

machine_integers!(i64, i128);
