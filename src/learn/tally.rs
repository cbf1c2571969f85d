//! The exact running sum of a play.

use super::{Learner, Opponent};
use crate::Result;
use crate::game::{Game, Profile, Strategy};
use crate::number::{Integer, ONE, ZERO, add_multiple, exact_quotient, lcm};

/// The sum of the rounds so far. Its size does not grow with them, as long as moves share denominators.
#[derive(Debug, Clone)]
pub struct Tally {
    size: crate::game::Size,
    rounds: u64,
    sums: Vec<Integer>,
    denominator: Integer,
}

impl Tally {
    /// No rounds yet.
    pub fn new(game: &Game) -> Self {
        Self {
            size: game.learner().size(),
            rounds: 0,
            sums: vec![ZERO; game.rows() * game.columns()],
            denominator: ONE,
        }
    }

    /// Plays one round and adds it. Returns the learner's move and the opponent's.
    pub fn play_round(
        &mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
    ) -> Result<(Strategy, Strategy)> {
        let (round, crate::game::Size { rows, columns }) = (self.rounds + 1, self.size);
        let x = learner.next_move()?;
        x.expect_actions(rows)
            .map_err(|error| error.at(format_args!("the learner in round {round}")))?;
        let y = opponent.reply(&x)?;
        y.expect_actions(columns)
            .map_err(|error| error.at(format_args!("the opponent in round {round}")))?;
        learner.observe(&y)?;

        let total = &x.total * &y.total;
        let common = lcm(self.denominator.clone(), &total);
        if common != self.denominator {
            let factor = exact_quotient(&common, &self.denominator);
            self.sums.iter_mut().for_each(|sum| *sum *= &factor);
            self.denominator = common;
        }
        let factor = exact_quotient(&self.denominator, &total);
        for (sums, weight) in self
            .sums
            .chunks_mut(columns)
            .zip(&x.weights)
            .filter(|(_, weight)| **weight != 0)
        {
            add_multiple(sums, &(weight * &factor), &y.weights);
        }
        self.rounds = round;
        Ok((x, y))
    }

    /// How many rounds have been played.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// Their average, if there are any.
    pub fn profile(&self) -> Option<Profile> {
        (self.rounds > 0)
            .then(|| Profile::of_weights(self.size, self.sums.iter().cloned().enumerate()))
    }
}
