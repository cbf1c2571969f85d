//! Exact numbers of any size, as floats on a scale that shows the guide what is wrong with them.

use crate::base::number::{Integer, bits, scaled_float};
use crate::lp::guide::Magnified;

/// A number is cut down to about 2 to this power. No step that mends a violation of about 1 takes so
/// large a number to zero.
const FAR_FROM_ZERO: i64 = 100;
/// A number that is smaller by this many bits is 0 as a float.
const UNDERFLOW: i64 = -2000;

/// About `fraction · 2^exponent`.
#[derive(Clone, Copy)]
pub(super) struct Leading {
    fraction: f64,
    exponent: i64,
    /// Whether it is on the wrong side of zero.
    is_violated: bool,
}

impl Leading {
    pub const ZERO: Self = Self {
        fraction: 0.0,
        exponent: 0,
        is_violated: false,
    };

    pub fn of(value: &Integer, unit: &Integer, is_violated: bool) -> Self {
        Self {
            fraction: scaled_float(value, bits(value)) / scaled_float(unit, bits(unit)),
            exponent: bits(value) - bits(unit),
            is_violated,
        }
    }
}

/// The worst violation becomes about 1. If there is none, the least number does, so that the guide's pivots
/// make none.
pub(super) fn magnified(columns: &[Leading], slacks: &[Leading]) -> Magnified {
    let nonzero = columns
        .iter()
        .chain(slacks)
        .filter(|number| number.fraction != 0.0);
    let violated = nonzero.clone().filter(|number| number.is_violated);
    let worst = violated.map(|number| number.exponent).max();
    let least = nonzero.map(|number| number.exponent).min();
    let unit = worst.or(least).unwrap_or(0);

    let magnify = |number: &Leading| {
        let shift = (number.exponent - unit).clamp(UNDERFLOW, FAR_FROM_ZERO);
        libm::scalbn(number.fraction, shift as i32)
    };
    Magnified {
        columns: columns.iter().map(magnify).collect(),
        slacks: slacks.iter().map(magnify).collect(),
    }
}
