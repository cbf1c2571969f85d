//! Exponential weights, and the rounding that keeps a round's cost flat.
//!
//! Only IEEE arithmetic and `libm` are used, so every platform gets the same bits. A saved
//! certificate must keep playing the same moves, so no operation here may change, nor their order.

use crate::base::Strategy;
use crate::base::number::Integer;

/// Moves are multiples of `2^-GRID_BITS`.
const GRID_BITS: u32 = 32;
/// Gains are summed in fixed point, where a long sum loses nothing.
pub(super) const GAIN_UNIT: f64 = (1u64 << 52) as f64;
/// No weight falls below `e^-45` of the largest. That is far under the grid, and far from underflow.
const LEAST_EXPONENT: f64 = -45.0;

/// Anytime Hedge over gains in [0, 1], each round counted with a share of at most 1.
/// With total share S, its regret is at most √((1 + S) ln n), and √(S ln n) if every share is 1.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Experts {
    /// Each expert's gains so far, in units of `1 / GAIN_UNIT`.
    totals: Vec<i128>,
    shares: f64,
    /// The logarithm of the number of experts.
    logarithm: f64,
}

impl Experts {
    pub fn new(count: usize) -> Self {
        Self {
            totals: vec![0; count],
            shares: 0.0,
            logarithm: libm::log(count as f64),
        }
    }

    /// The probabilities, in proportion to `exp(η · total)`. None is quite zero, which keeps Blum–Mansour's
    /// chain irreducible.
    pub fn probabilities(&self) -> Vec<f64> {
        let rate = hedge_rate(self.logarithm, self.shares) / GAIN_UNIT;
        let best = self.totals.iter().max().expect("there is an expert");
        let weight = |total: &i128| libm::exp((rate * (total - best) as f64).max(LEAST_EXPONENT));
        normalised(self.totals.iter().map(weight).collect())
    }

    pub fn credit(&mut self, gains: &[f64], share: f64) {
        for (total, gain) in self.totals.iter_mut().zip(gains) {
            *total += i128::from((gain * share * GAIN_UNIT) as i64);
        }
        self.shares += share;
    }
}

/// `η = 2 √(ln n / (1 + S))`, from `ln n` and the total share `S`.
pub(super) fn hedge_rate(logarithm: f64, shares: f64) -> f64 {
    2.0 * libm::sqrt(logarithm / (1.0 + shares))
}

pub(super) fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    for weight in &mut weights {
        *weight /= total;
    }
    weights
}

/// Rounds probabilities down to the grid, and gives what is left to the largest.
pub(super) fn on_grid(probabilities: &[f64]) -> Strategy {
    let whole = 1i64 << GRID_BITS;
    let rounded = |probability: &f64| (probability * whole as f64) as i64;
    let mut weights: Vec<i64> = probabilities.iter().map(rounded).collect();

    let left = whole - weights.iter().sum::<i64>();
    *weights.iter_mut().max().expect("there is an action") += left;
    Strategy {
        weights: weights.into_iter().map(Integer::from).collect(),
        total: whole.into(),
    }
}

/// The same weights on the grid, for an exact mix that is given up to a common factor.
pub(super) fn weights_on_grid(weights: Vec<Integer>) -> Strategy {
    let probabilities: Vec<f64> = Strategy::of_weights(weights).floats().collect();
    on_grid(&probabilities)
}
