//! The record of a play: what happened, beside what was promised.

use super::{Breach, OpponentPlan, Promise, PromiseBasis};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result, Status, Strategy};
use crate::check::Class;
use crate::game::{Game, Profile};
use crate::learn::{
    Algorithm, Averages, Guarantee, Horizon, Learner, Opponent, OtherLearner, Tally,
};

/// The samples of a history grow apart by one part in this many, which is some 30 to a decade.
const SAMPLE_SPACING: u64 = 12;

/// Keeps the score of a [`Match`](super::Match). Use it alone if the two sides must stay yours, or if the
/// learner is none of ours.
///
/// Only an [`Algorithm`] makes promises. They count from its first round, so it must not have played
/// before. The exact totals are set against its bounds whenever the rounds have doubled, and at the end.
/// If one has passed its bound, the play ends there.
#[derive(Debug, Clone)]
pub struct Scorecard {
    game: Game,
    pub(super) plan: Option<OpponentPlan>,
    rounds: u64,
    tally: Tally,
    status: Status,
    /// Earlier states of the play, and the round of the next, if they are kept.
    snapshots: Vec<Snapshot>,
    next_snapshot: Option<u64>,
}

/// A sample takes a pass over every type's payoffs, so that waits until a history is asked for.
#[derive(Debug, Clone)]
struct Snapshot {
    rounds: u64,
    profile: Profile,
    /// Algorithm 2's guarantee depends on its level at the time. The others' are worked out later.
    guarantee: Option<Guarantee>,
}

/// A play as it stood after some rounds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Sample {
    /// The rounds that had been played.
    pub rounds: u64,
    /// What the learner had earned, by its payoffs against the opponent's type if that has one.
    pub learner_value: Rational,
    /// What the play had come to.
    pub averages: Averages,
    /// What the learner guarantees after that many rounds.
    pub guarantee: Guarantee,
}

/// What happened in a play, beside what was promised.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlayOutcome {
    /// The game.
    pub game: Game,
    /// The learner, as the play left it.
    pub learner: Algorithm,
    /// The opponent, if it was one of ours.
    pub plan: Option<OpponentPlan>,
    /// The guarantee over a horizon, if one chose the learner's spite.
    pub horizon: Option<Horizon>,
    /// The rounds that were asked for.
    pub rounds_wanted: u64,
    /// How often each pair of actions was played.
    pub profile: Profile,
    /// The play at its end.
    pub last: Sample,
    /// Some earlier states of the play, if they were asked for.
    pub history: Vec<Sample>,
    /// What the learner promises beyond its [`Guarantee`].
    pub promise: Promise,
    /// Why the work ended. It is [`Status::Failed`] if the play passed a bound of [`Sample::guarantee`].
    pub status: Status,
    pub(crate) breach: Option<Breach>,
}

impl Scorecard {
    /// Starts the record of `rounds` rounds. `plan` says what the opponent does, if it is one of ours.
    ///
    /// # Errors
    /// If there are no rounds, the plan's type is not in the game, or the learner was built for another
    /// game.
    pub fn new(
        game: &Game,
        learner: &dyn Learner,
        plan: Option<OpponentPlan>,
        rounds: u64,
    ) -> Result<Self> {
        if rounds == 0 {
            return Err(Error::input("there must be at least one round"));
        }
        if learner
            .as_algorithm()
            .is_some_and(|ours| !ours.is_for(game))
        {
            return Err(Error::input("the learner was built for another game"));
        }
        if let Some(index) = plan.and_then(OpponentPlan::opponent_type) {
            game.expect_type(index)?;
        }
        Ok(Self {
            game: game.clone(),
            plan,
            rounds,
            tally: Tally::new(game),
            status: Status::Complete,
            snapshots: Vec::new(),
            next_snapshot: None,
        })
    }

    /// Keeps states along the way, from which [`Self::history`] makes the report's curves.
    #[must_use]
    pub fn with_history(self) -> Self {
        Self {
            next_snapshot: Some(1),
            ..self
        }
    }

    /// Whether the play is to go on.
    pub fn wants_a_round(&self) -> bool {
        self.status == Status::Complete && self.tally.rounds() < self.rounds
    }

    /// Plays the rounds that are left. `on_round` gets the learner's move and the opponent's. After a
    /// stop, the rounds that are played by then are kept.
    ///
    /// # Errors
    /// If either side or `on_round` fails, or the monitor stops the play before a round has ended.
    pub fn play(
        &mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
        mut on_round: impl FnMut(&Strategy, &Strategy) -> Result<()>,
        monitor: &Monitor,
    ) -> Result<()> {
        while self.wants_a_round() {
            let moves = self.tally.play_round_with(learner, opponent, monitor);
            match moves.and_then(|(x, y)| on_round(&x, &y)) {
                Ok(()) => self.watch(learner),
                Err(error) => self.status = self.tally.status_after(error, monitor)?,
            }
        }
        Ok(())
    }

    /// Adds a round that was played elsewhere, and that the learner has observed.
    ///
    /// # Errors
    /// If a move has the wrong length.
    pub fn add_round(&mut self, learner: &dyn Learner, x: &Strategy, y: &Strategy) -> Result<()> {
        self.tally.add_round(x, y)?;
        self.watch(learner);
        Ok(())
    }

    fn watch(&mut self, learner: &dyn Learner) {
        let rounds = self.tally.rounds();
        let algorithm = learner
            .as_algorithm()
            .unwrap_or(&Algorithm::Other(OtherLearner));
        let profile = || self.tally.profile().expect("a round was played");
        if rounds.is_power_of_two()
            && Breach::find(&self.game, algorithm, &profile(), rounds, None).is_some()
        {
            self.status = Status::Failed;
        }
        if self.next_snapshot == Some(rounds) {
            let has_level = matches!(algorithm, Algorithm::Maximin(_));
            self.snapshots.push(Snapshot {
                rounds,
                profile: profile(),
                guarantee: has_level.then(|| algorithm.guarantee(rounds)),
            });
            self.next_snapshot = Some(rounds + 1 + rounds / SAMPLE_SPACING);
        }
    }

    /// What the play has come to, without its history. If rounds are left, the monitor's stop is why.
    ///
    /// # Errors
    /// [`Error::Interrupted`] if no round was played.
    pub fn outcome(&self, learner: &dyn Learner, monitor: &Monitor) -> Result<PlayOutcome> {
        let learner = learner
            .as_algorithm()
            .unwrap_or(&Algorithm::Other(OtherLearner));
        let rounds = self.tally.rounds();
        let profile = self.tally.profile().ok_or(Error::Interrupted)?;

        // The rounds are played, so a stop now costs only the promise.
        let opponent_type = self.plan.and_then(OpponentPlan::opponent_type);
        let promise = Promise::of(&self.game, learner, opponent_type, rounds, monitor)?;
        let last = self.sample(&profile, rounds, learner.guarantee(rounds))?;
        let swap_regret = Some(last.averages.swap_regret.clone());
        let breach = Breach::find(&self.game, learner, &profile, rounds, swap_regret);
        let status = if breach.is_some() {
            Status::Failed
        } else if self.wants_a_round() || promise.basis == PromiseBasis::Stopped {
            monitor.stopped().unwrap_or(Status::Running)
        } else {
            self.status
        };
        Ok(PlayOutcome {
            game: self.game.clone(),
            learner: learner.clone(),
            plan: self.plan,
            horizon: None,
            rounds_wanted: self.rounds,
            last,
            profile,
            history: Vec::new(),
            promise,
            status,
            breach,
        })
    }

    /// The samples before the last of an outcome, for its field `history`.
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn history(&self, outcome: &PlayOutcome) -> Result<Vec<Sample>> {
        let sample = |Snapshot {
                          rounds,
                          profile,
                          guarantee,
                      }: &Snapshot| {
            let guarantee = guarantee
                .clone()
                .unwrap_or_else(|| outcome.learner.guarantee(*rounds));
            self.sample(profile, *rounds, guarantee)
        };
        let is_earlier = |snapshot: &&Snapshot| snapshot.rounds < outcome.last.rounds;
        self.snapshots
            .iter()
            .filter(is_earlier)
            .map(sample)
            .collect()
    }

    fn sample(&self, profile: &Profile, rounds: u64, guarantee: Guarantee) -> Result<Sample> {
        let averages = Averages::of(&self.game, profile)?;
        let learner_value = match self.plan.and_then(OpponentPlan::opponent_type) {
            Some(index) => averages.learner_values[index].clone(),
            None => profile.value(self.game.learner()),
        };
        Ok(Sample {
            rounds,
            learner_value,
            averages,
            guarantee,
        })
    }
}

impl PlayOutcome {
    /// The opponent's type, if it has one.
    pub fn opponent_type(&self) -> Option<usize> {
        self.plan?.opponent_type()
    }

    /// The most by which the play exceeds a bound of the learner's menu. It is 0 for a learner that is
    /// none of ours.
    pub fn distance(&self) -> Rational {
        let averages = &self.last.averages;
        let excesses = match &self.learner {
            Algorithm::Hedge(_) | Algorithm::RegretMatching(_) => vec![averages.regret.clone()],
            Algorithm::BlumMansour(_) => vec![averages.swap_regret.clone()],
            Algorithm::Committed(learner) => {
                let mut excesses = learner.excesses(&self.profile);
                match learner.class() {
                    Class::NoRegret | Class::Algorithm1 => excesses.push(averages.regret.clone()),
                    Class::NoSwapRegret => excesses.push(averages.swap_regret.clone()),
                    Class::General | Class::Fixed => {}
                }
                excesses
            }
            Algorithm::Other(_) => Vec::new(),
            Algorithm::Maximin(learner) => {
                let capped = averages.opponent_values.iter().zip(learner.caps());
                capped.map(|(value, cap)| value - cap).collect()
            }
        };
        excesses.into_iter().fold(Rational::ZERO, Ord::max)
    }
}
