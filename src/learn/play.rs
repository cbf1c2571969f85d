//! The loop between a learner and an opponent, and the exact running sum of their play.

use serde::{Deserialize, Serialize};

use super::{Learner, Opponent};
use crate::base::number::{Integer, ONE, Rational, ZERO, add_multiple, bits, exact_quotient, lcm};
use crate::base::{Error, Monitor, Result, Status, Strategy};
use crate::game::{Game, Profile, Size};

/// This is a length in bits. A sum with a longer denominator is set aside, so that each round adds to a
/// short one.
const LONGEST_DENOMINATOR: i64 = 2048;

/// What [`play_with`] played.
#[doc(hidden)]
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

/// What a play comes to, exactly, as averages per round.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Averages {
    /// What the learner earned, by its payoffs against each type.
    pub learner_values: Vec<Rational>,
    /// What the opponent earned, by each type's payoffs.
    pub opponent_values: Vec<Rational>,
    /// How much more the best fixed action would have earned. It can be negative.
    pub regret: Rational,
    /// How much more the best way to swap each action for another would have earned.
    pub swap_regret: Rational,
}

impl Averages {
    /// The averages of the play that has this profile.
    ///
    /// # Errors
    /// If the profile has another size than the game.
    pub fn of(game: &Game, profile: &Profile) -> Result<Self> {
        let value = |matrix| profile.try_value(matrix);
        Ok(Self {
            learner_values: game.rewards().map(value).collect::<Result<_>>()?,
            opponent_values: game.payoffs().iter().map(value).collect::<Result<_>>()?,
            regret: profile.try_regret(game.learner())?,
            swap_regret: profile.try_swap_regret(game.learner())?,
        })
    }
}

/// The profile of some rounds of play. `Scorecard` supersedes this.
#[doc(hidden)]
pub fn play(
    game: &Game,
    learner: &mut dyn Learner,
    opponent: &mut dyn Opponent,
    rounds: u64,
) -> Result<Profile> {
    Ok(play_with(game, learner, opponent, rounds, &Monitor::default())?.profile)
}

/// As [`play`], until the monitor stops it. The rounds that are played by then are kept.
#[doc(hidden)]
pub fn play_with(
    game: &Game,
    learner: &mut dyn Learner,
    opponent: &mut dyn Opponent,
    rounds: u64,
    monitor: &Monitor,
) -> Result<Played> {
    let mut tally = Tally::new(game);
    let mut status = Status::Complete;
    while status == Status::Complete && tally.rounds() < rounds {
        if let Err(error) = tally.play_round_with(learner, opponent, monitor) {
            status = tally.status_after(error, monitor)?;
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
    /// The latest rounds.
    sum: RoundsSum,
    /// The ones before, each with a denominator over twice as long as the next one's.
    earlier: Vec<RoundsSum>,
}

impl Tally {
    /// No rounds yet.
    pub fn new(game: &Game) -> Self {
        Self {
            size: game.learner().size(),
            rounds: 0,
            sum: RoundsSum::new(game.learner().cells()),
            earlier: Vec::new(),
        }
    }

    /// As [`Self::play_round_with`], with no monitor.
    #[doc(hidden)]
    pub fn play_round(
        &mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
    ) -> Result<(Strategy, Strategy)> {
        self.play_round_with(learner, opponent, &Monitor::default())
    }

    /// Plays one round and adds it. Returns the learner's move and the opponent's.
    ///
    /// # Errors
    /// If either side fails, or gives a move of the wrong length. The round is then not added. Also if
    /// the monitor stops the call.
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

    /// The status of a play that an error has ended. Only a stop, after some round, leaves one.
    pub(crate) fn status_after(&self, error: Error, monitor: &Monitor) -> Result<Status> {
        let has_result = error == Error::Interrupted && self.rounds > 0;
        monitor.stopped().filter(|_| has_result).ok_or(error)
    }

    /// Adds a round that was played elsewhere.
    ///
    /// # Errors
    /// If a move has the wrong length.
    pub fn add_round(&mut self, x: &Strategy, y: &Strategy) -> Result<()> {
        x.expect_actions(self.size.rows)?;
        y.expect_actions(self.size.columns)?;
        self.add(x, y);
        Ok(())
    }

    fn add(&mut self, x: &Strategy, y: &Strategy) {
        self.sum.add_product(x, y);
        self.rounds += 1;
        if bits(&self.sum.denominator) <= LONGEST_DENOMINATOR {
            return;
        }

        // Merging sums of like length keeps the cost of ever new denominators near linear.
        let mut full = std::mem::replace(
            &mut self.sum,
            RoundsSum::new(self.size.rows * self.size.columns),
        );
        while let Some(other) = self
            .earlier
            .pop_if(|other| bits(&other.denominator) <= 2 * bits(&full.denominator))
        {
            full.add(&other);
        }
        self.earlier.push(full);
    }

    /// How many rounds have been played.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// Their average, if there are any.
    pub fn profile(&self) -> Option<Profile> {
        let mut all = self.sum.clone();
        for other in self.earlier.iter().rev() {
            all.add(other);
        }
        (self.rounds > 0).then(|| Profile::of_weights(self.size, all.cells.into_iter().enumerate()))
    }
}

/// The sum of `x ⊗ y` over some rounds.
#[derive(Debug, Clone)]
struct RoundsSum {
    /// Each cell is over `denominator`.
    cells: Vec<Integer>,
    denominator: Integer,
}

impl RoundsSum {
    fn new(cells: usize) -> Self {
        Self {
            cells: vec![ZERO; cells],
            denominator: ONE,
        }
    }

    /// Makes the denominator a multiple of another, and returns their ratio.
    fn include(&mut self, denominator: &Integer) -> Integer {
        let common = lcm(self.denominator.clone(), denominator);
        if common != self.denominator {
            let factor = exact_quotient(&common, &self.denominator);
            for cell in &mut self.cells {
                *cell *= &factor;
            }
            self.denominator = common;
        }
        exact_quotient(&self.denominator, denominator)
    }

    fn add_product(&mut self, x: &Strategy, y: &Strategy) {
        let factor = self.include(&(&x.total * &y.total));
        for (row, weight) in self.cells.chunks_mut(y.actions()).zip(&x.weights) {
            if *weight != 0 {
                add_multiple(row, &(weight * &factor), &y.weights);
            }
        }
    }

    fn add(&mut self, other: &Self) {
        let factor = self.include(&other.denominator);
        add_multiple(&mut self.cells, &factor, &other.cells);
    }
}
