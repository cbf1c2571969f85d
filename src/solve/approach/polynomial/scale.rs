//! The scale of the search, on which every type's payoffs have about the same spread.

use crate::base::number::{Integer, Rational};
use crate::game::Matrix;

/// A payoff that is this many deviations below the median counts as no lower. That is safe, since
/// the answers then prove caps for a game that pays the types more.
const DEEPEST: f64 = 8.0;
/// The lowest this share of a type's payoffs may be penalties.
const PENALTY_SHARE: f64 = 0.15;
/// They are, if the deviation is this many times less without them.
const PENALTY_RATIO: f64 = 10.0;
/// Doubles keep too little of a spread that is smaller still.
const LEAST_DEVIATION: f64 = 1e-12;
/// Caps are multiples of the deviation over 2 to this power.
const CAP_BITS: i64 = 20;
/// More than doubles can be wrong by in a cap, on the scale of the matrix's floats.
const CAP_ERROR: f64 = 1e-14;

/// A type's floats, less `median` and times `2^shift`, have a deviation of about 1.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    median: f64,
    shift: i32,
}

fn deviation(values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let count = values.len() as f64;
    let mean = values.clone().sum::<f64>() / count;
    let squares = values.map(|value| (value - mean) * (value - mean));
    libm::sqrt(squares.sum::<f64>() / count)
}

impl Scale {
    pub fn of(payoff: &Matrix) -> Self {
        let rows = (0..payoff.rows()).flat_map(|row| payoff.float_row(row));
        let mut floats: Vec<f64> = rows.copied().collect();
        floats.sort_by(f64::total_cmp);

        let least_usual = floats[(floats.len() as f64 * PENALTY_SHARE) as usize];
        let whole = deviation(floats.iter().copied());
        let usual = deviation(floats.iter().map(|float| float.max(least_usual)));
        let has_penalties = usual > LEAST_DEVIATION && PENALTY_RATIO * usual < whole;
        let spread = if has_penalties { usual } else { whole };
        Self {
            median: floats[floats.len() / 2],
            shift: if spread > 0.0 {
                (-libm::round(libm::log2(spread)) as i32).max(0)
            } else {
                0
            },
        }
    }

    /// One unit of this scale, on that of the floats.
    pub fn unit(self) -> f64 {
        libm::scalbn(1.0, -self.shift)
    }

    pub fn scaled(self, float: f64) -> f64 {
        (float - self.median) / self.unit()
    }

    /// The same for a payoff, which is not let fall far.
    pub fn entry(self, float: f64) -> f64 {
        self.scaled(float).max(-DEEPEST)
    }

    pub fn float(self, scaled: f64) -> f64 {
        self.median + scaled * self.unit()
    }

    /// A short payoff that is surely above a cap on this scale.
    pub fn payoff_above(self, scaled: f64, payoff: &Matrix) -> Rational {
        let cap = payoff.of_float(self.float(scaled) + CAP_ERROR);

        // The whole extra step covers the error of the sums that the cap came from.
        let exponent = payoff.exponent() - i64::from(self.shift) - CAP_BITS;
        cap.floor_to(exponent) + Rational::power_of_two(exponent + 1)
    }

    /// The certificate's scale, given that for the floats.
    pub fn record(self, of_floats: Integer) -> Integer {
        of_floats << self.shift
    }
}
