//! Hart and Mas-Colell's regret matching, for external regret.

use super::experts::{GAIN_UNIT, normalised, on_grid};
use super::gains::Gains;
use super::{Guarantee, Learner};
use crate::base::{Result, Strategy};
use crate::check::Rate;
use crate::game::Game;
use crate::lp::{Field, Floats};

/// Plays each action in proportion to its positive regret, and uniformly while none has any.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct RegretMatching {
    pub(super) gains: Gains,
    /// Toward each action so far, in units of `1 / GAIN_UNIT`.
    regrets: Vec<i128>,
}

impl RegretMatching {
    /// A learner that has seen nothing.
    pub fn new(game: &Game) -> Self {
        Self {
            gains: Gains::new(game.learner(), 0..game.rows()),
            regrets: vec![0; game.rows()],
        }
    }

    /// With payoff range r, the total regret is at most r (√(m T) + m T / 2³⁰). That is proved
    /// in the manual, and has no theorem in Coq.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let rate = Rate::regret_matching(self.regrets.len());
        Guarantee {
            regret: Some(rate.average(rounds) * &self.gains.range),
            ..Guarantee::default()
        }
    }

    fn probabilities(&self) -> Vec<f64> {
        let has_regret = self.regrets.iter().any(|&regret| regret > 0);
        let weight = |&regret: &i128| {
            if has_regret {
                regret.max(0) as f64
            } else {
                1.0
            }
        };
        normalised(self.regrets.iter().map(weight).collect())
    }
}

impl Learner for RegretMatching {
    fn next_move(&mut self) -> Result<Strategy> {
        Ok(on_grid(&self.probabilities()))
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        // By the mix before rounding, so that this round's regrets have mean 0 under it.
        let gains = self.gains.against(reply)?;
        let earned = Floats.dot(&self.probabilities(), &gains);
        for (regret, gain) in self.regrets.iter_mut().zip(gains) {
            *regret += i128::from(((gain - earned) * GAIN_UNIT) as i64);
        }
        Ok(())
    }
}
