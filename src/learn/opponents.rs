//! Opponents that do not best-respond.

use super::{Hedge, Learner, Opponent};
use crate::base::number::SplitMix;
use crate::base::{Monitor, Result, Strategy};
use crate::game::{Game, Matrix};

/// Plays as another opponent for some rounds, and then takes what pays a type most in each round.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct Defector<O> {
    before: O,
    rounds_left: u64,
    /// The type's payoffs, with its own actions as rows.
    payoff: Matrix,
}

impl<O: Opponent> Defector<O> {
    /// Follows `before` for `rounds` rounds, then plays greedily for type `index`.
    ///
    /// # Errors
    /// If there is no such type.
    pub fn new(before: O, game: &Game, index: usize, rounds: u64) -> Result<Self> {
        game.expect_type(index)?;
        Ok(Self {
            before,
            rounds_left: rounds,
            payoff: game.payoffs()[index].transposed(),
        })
    }
}

impl<O: Opponent> Opponent for Defector<O> {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        self.reply_with(learner_move, &Monitor::default())
    }

    fn reply_with(&mut self, learner_move: &Strategy, monitor: &Monitor) -> Result<Strategy> {
        if self.rounds_left > 0 {
            self.rounds_left -= 1;
            return self.before.reply_with(learner_move, monitor);
        }
        let greedy = self.payoff.best_responses(learner_move)?[0];
        Ok(Strategy::pure(greedy, self.payoff.rows()))
    }
}

/// A type that learns by Hedge.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct HedgingOpponent(Hedge);

impl HedgingOpponent {
    /// Type `index`, having seen nothing.
    ///
    /// # Errors
    /// If there is no such type.
    pub fn new(game: &Game, index: usize) -> Result<Self> {
        game.expect_type(index)?;
        Ok(Self(Hedge::on(&game.payoffs()[index].transposed())))
    }
}

impl Opponent for HedgingOpponent {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        let reply = self.0.next_move()?;
        self.0.observe(learner_move)?;
        Ok(reply)
    }
}

/// Plays pure actions uniformly at random.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct RandomOpponent {
    random: SplitMix,
    columns: usize,
}

impl RandomOpponent {
    /// The same seed gives the same moves.
    pub fn new(game: &Game, seed: u64) -> Self {
        Self {
            random: SplitMix(seed),
            columns: game.columns(),
        }
    }
}

impl Opponent for RandomOpponent {
    fn reply(&mut self, _: &Strategy) -> Result<Strategy> {
        let column = self.random.between(0, self.columns as i64 - 1);
        Ok(Strategy::pure(column as usize, self.columns))
    }
}
