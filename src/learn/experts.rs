//! Exponential weights, and the rounding that keeps a round's cost flat.
//!
//! Only IEEE arithmetic and `libm` are used, so every platform gets the same bits.

use crate::game::Strategy;
use crate::number::{Integer, Rational};

/// Moves are multiples of `2^-GRID_BITS`.
const GRID_BITS: u32 = 32;
/// Gains are summed in fixed point, where a long sum loses nothing.
const GAIN_UNIT: f64 = (1u64 << 52) as f64;

/// Anytime Hedge over gains in [0, 1], each round counted with a share of at most 1.
/// With total share S, its regret is at most √((1 + S) ln n), and √(S ln n) if every share is 1.
#[derive(Debug, Clone)]
pub(super) struct Experts {
    totals: Vec<i128>,
    shares: f64,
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

    /// Never quite zero, which keeps Blum–Mansour's chain irreducible.
    pub fn probabilities(&self) -> Vec<f64> {
        let rate = 2.0 * libm::sqrt(self.logarithm / (1.0 + self.shares)) / GAIN_UNIT;
        let best = self.totals.iter().max().expect("there is an expert");
        normalised(
            self.totals
                .iter()
                .map(|total| libm::exp((rate * (total - best) as f64).max(-45.0)))
                .collect(),
        )
    }

    pub fn credit(&mut self, gains: &[f64], share: f64) {
        self.totals
            .iter_mut()
            .zip(gains)
            .for_each(|(total, gain)| *total += i128::from((gain * share * GAIN_UNIT) as i64));
        self.shares += share;
    }
}

pub(super) fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

/// Rounds probabilities down to the grid, and gives what is left to the largest.
pub(super) fn on_grid(probabilities: &[f64]) -> Strategy {
    let whole = 1i64 << GRID_BITS;
    let mut weights: Vec<i64> = probabilities
        .iter()
        .map(|probability| (probability * whole as f64) as i64)
        .collect();
    let left = whole - weights.iter().sum::<i64>();
    *weights.iter_mut().max().expect("there is an action") += left;
    Strategy {
        weights: weights.into_iter().map(Integer::from).collect(),
        total: whole.into(),
    }
}

/// An upper bound on `√(count ln experts) + rounded * rounds / 2^30`: learning, plus rounding.
pub(super) fn learning_cost(count: f64, experts: usize, rounded: usize, rounds: u64) -> Rational {
    // The margin is far above the error of the logarithm and the root.
    let learning =
        Rational::from_finite(libm::sqrt(count * libm::log(experts as f64)) * (1.0 + 1e-12));
    -(-learning).floor_to(-20)
        + Rational::from(rounded) * Rational::from(rounds) * Rational::power_of_two(-30)
}

/// A total as an average. Before any round, it is the total itself.
pub(super) fn per_round(total: Rational, rounds: u64) -> Rational {
    total / Rational::from(rounds.max(1))
}
