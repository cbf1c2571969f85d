//! The two classical learners: Hedge, without regret, and Blum–Mansour, without swap regret.

use super::experts::{Experts, normalised, on_grid};
use super::gains::Gains;
use super::{Guarantee, Learner};
use crate::base::{Monitor, Result, Stop, Strategy};
use crate::check::Rate;
use crate::game::{Game, Matrix};
use crate::lp::{Field, Floats};

/// Anytime Hedge on the learner's matrix.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct Hedge {
    pub(super) gains: Gains,
    experts: Experts,
}

impl Hedge {
    /// A learner that has seen nothing.
    pub fn new(game: &Game) -> Self {
        Self::on(game.learner())
    }

    pub(super) fn on(matrix: &Matrix) -> Self {
        Self {
            gains: Gains::new(matrix, 0..matrix.rows()),
            experts: Experts::new(matrix.rows()),
        }
    }

    /// With payoff range r, the total regret is at most r (√(T ln m) + m T / 2³⁰).
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let rate = Rate::hedge(self.gains.rows());
        Guarantee {
            regret: Some(rate.average(rounds) * &self.gains.range),
            ..Guarantee::default()
        }
    }
}

impl Learner for Hedge {
    fn next_move(&mut self) -> Result<Strategy> {
        Ok(on_grid(&self.experts.probabilities()))
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.experts.credit(&self.gains.against(reply)?, 1.0);
        Ok(())
    }
}

/// Blum and Mansour's learner: a copy of Hedge advises on each action, and the move is the mix
/// that following their advice leaves unchanged.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct BlumMansour {
    pub(super) gains: Gains,
    advisers: Vec<Experts>,
    /// This round's move, once it is worked out.
    next: Option<Strategy>,
}

impl BlumMansour {
    /// A learner that has seen nothing.
    pub fn new(game: &Game) -> Self {
        Self::on(game.learner(), 0..game.rows())
    }

    /// Plays only some rows, and gives its moves over those.
    pub(super) fn on(matrix: &Matrix, rows: impl IntoIterator<Item = usize>) -> Self {
        let gains = Gains::new(matrix, rows);
        let count = gains.rows();
        Self {
            gains,
            advisers: vec![Experts::new(count); count],
            next: Some(on_grid(&vec![1.0 / count as f64; count])),
        }
    }

    /// With payoff range r, the total swap regret is at most r (√(m (T + m) ln m) + m T / 2³⁰).
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let rate = Rate::blum_mansour(self.advisers.len());
        let bound = Some(rate.average(rounds) * &self.gains.range);
        Guarantee {
            regret: bound.clone(),
            swap_regret: bound,
            opponent_values: None,
        }
    }

    /// Takes out this round's move, and works it out first if need be.
    fn take_move(&mut self, monitor: &Monitor) -> Result<Strategy, Stop> {
        if let Some(known) = self.next.take() {
            return Ok(known);
        }
        let mut chain = Vec::with_capacity(self.advisers.len());
        for adviser in &self.advisers {
            monitor.poll_after(self.advisers.len())?;
            chain.push(adviser.probabilities());
        }
        Ok(on_grid(&stationary(chain, monitor)?))
    }
}

impl Learner for BlumMansour {
    fn next_move(&mut self) -> Result<Strategy> {
        self.next_move_with(&Monitor::default())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.observe_with(reply, &Monitor::default())
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        let next = self.take_move(monitor)?;
        Ok(self.next.insert(next).clone())
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        let gains = self.gains.against(reply)?;
        let played = self.take_move(monitor)?;
        for (adviser, share) in self.advisers.iter_mut().zip(played.floats()) {
            adviser.credit(&gains, share);
        }
        Ok(())
    }
}

/// The stationary mix of a chain with positive entries, by Grassmann, Taksar and Heyman's
/// elimination. It never subtracts, so it is accurate however lopsided the chain.
fn stationary(mut chain: Vec<Vec<f64>>, monitor: &Monitor) -> Result<Vec<f64>, Stop> {
    for state in (1..chain.len()).rev() {
        monitor.poll_after(state * state)?;
        let (earlier, rest) = chain.split_at_mut(state);
        let exits = &rest[0][..state];
        let leaving: f64 = exits.iter().sum();
        for row in earlier {
            row[state] /= leaving;
            let through = row[state];
            Floats.add_multiple(row, through, exits);
        }
    }

    let mut mix = vec![1.0];
    for state in 1..chain.len() {
        let arrivals = mix
            .iter()
            .zip(&chain)
            .map(|(share, row)| share * row[state]);
        mix.push(arrivals.sum());
        mix = normalised(mix);
    }
    Ok(mix)
}
