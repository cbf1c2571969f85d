//! The loop between a learner and an opponent, and the exact running sum of their play.

use serde::{Deserialize, Serialize};

use super::{Learner, Opponent};
use crate::game::{Game, Profile, Size, Strategy};
use crate::monitor::{Monitor, Status};
use crate::number::{Integer, ONE, ZERO, add_multiple, exact_quotient, lcm};
use crate::{Error, Result};

/// What [`play_with`] played.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Played {
    /// The average of the rounds.
    pub profile: Profile,
    /// How many there were.
    pub rounds: u64,
    /// Why the play ended.
    pub status: Status,
}

/// Plays some rounds, and returns the profile of that play. For single rounds, see [`Tally`].
///
/// # Errors
/// If `rounds` is 0, or as for [`Tally::play_round`].
pub fn play(
    game: &Game,
    learner: &mut dyn Learner,
    opponent: &mut dyn Opponent,
    rounds: u64,
) -> Result<Profile> {
    Ok(play_with(game, learner, opponent, rounds, &Monitor::default())?.profile)
}

/// As [`play`], until the monitor stops it. The rounds that are played by then are kept.
///
/// # Errors
/// Also [`Error::Interrupted`], if not one round was played.
pub fn play_with(
    game: &Game,
    learner: &mut dyn Learner,
    opponent: &mut dyn Opponent,
    rounds: u64,
    monitor: &Monitor,
) -> Result<Played> {
    let mut tally = Tally::new(game);
    let mut status = Status::Complete;
    while tally.rounds() < rounds {
        if let Err(error) = tally.play_round_with(learner, opponent, monitor) {
            match monitor.stopped() {
                Some(stopped) if error == Error::Interrupted && tally.rounds() > 0 => {
                    status = stopped
                }
                _ => return Err(error),
            }
            break;
        }
    }

    let Some(profile) = tally.profile() else {
        return Err(Error::input("there must be at least one round"));
    };
    Ok(Played {
        profile,
        rounds: tally.rounds(),
        status,
    })
}

/// The sum of the rounds so far. Its size does not grow with them, as long as moves share
/// denominators.
#[derive(Debug, Clone)]
pub struct Tally {
    size: Size,
    rounds: u64,
    /// By cell, over `denominator`.
    sums: Vec<Integer>,
    denominator: Integer,
}

impl Tally {
    /// No rounds yet.
    pub fn new(game: &Game) -> Self {
        Self {
            size: game.learner().size(),
            rounds: 0,
            sums: vec![ZERO; game.learner().cells()],
            denominator: ONE,
        }
    }

    /// Plays one round and adds it. Returns the learner's move and the opponent's.
    ///
    /// # Errors
    /// If either side fails, or gives a move of the wrong length. The round is then not added.
    pub fn play_round(
        &mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
    ) -> Result<(Strategy, Strategy)> {
        self.play_round_with(learner, opponent, &Monitor::default())
    }

    /// As [`Self::play_round`], until the monitor stops it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`].
    pub fn play_round_with(
        &mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
        monitor: &Monitor,
    ) -> Result<(Strategy, Strategy)> {
        monitor.poll()?;
        let round = self.rounds + 1;
        let blame =
            |side: &str, error: Error| error.at(format_args!("the {side} in round {round}"));

        let x = learner.next_move_with(monitor)?;
        x.expect_actions(self.size.rows)
            .map_err(|error| blame("learner", error))?;
        let y = opponent.reply_with(&x, monitor)?;
        y.expect_actions(self.size.columns)
            .map_err(|error| blame("opponent", error))?;
        learner.observe_with(&y, monitor)?;

        self.add(&x, &y);
        Ok((x, y))
    }

    fn add(&mut self, x: &Strategy, y: &Strategy) {
        let total = &x.total * &y.total;
        let common = lcm(self.denominator.clone(), &total);
        if common != self.denominator {
            let factor = exact_quotient(&common, &self.denominator);
            for sum in &mut self.sums {
                *sum *= &factor;
            }
            self.denominator = common;
        }

        let factor = exact_quotient(&self.denominator, &total);
        for (sums, weight) in self.sums.chunks_mut(self.size.columns).zip(&x.weights) {
            if *weight != 0 {
                add_multiple(sums, &(weight * &factor), &y.weights);
            }
        }
        self.rounds += 1;
    }

    /// How many rounds have been played.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// Their average, if there are any.
    pub fn profile(&self) -> Option<Profile> {
        let weights = self.sums.iter().cloned().enumerate();
        (self.rounds > 0).then(|| Profile::of_weights(self.size, weights))
    }
}
