//! One of our learners against an opponent: what happened, beside what was promised.

use super::{Breach, Commitment, Promise};
use crate::answer::PromiseBasis;
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result, Status, Strategy};
use crate::check::Class;
use crate::game::{Game, Profile};
use crate::learn::{
    Algorithm, Averages, BestResponder, Defector, Guarantee, HedgingOpponent, Horizon, Opponent,
    RandomOpponent, Tally,
};

/// The samples of a history grow apart by one part in this many, which is some 30 to a decade.
const SAMPLE_SPACING: u64 = 12;

/// One of our opponents. Types are counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OpponentPlan {
    /// This type plays as a [`BestResponder`].
    Type(usize),
    /// A type plays as a [`Defector`].
    Defect {
        /// The type.
        index: usize,
        /// The rounds for which it best-responds.
        after: u64,
    },
    /// A type plays its best phases against a mean-based learner, whatever the learner really is.
    Exploit {
        /// The type.
        index: usize,
        /// The most phases.
        phases: usize,
    },
    /// This type learns by Hedge.
    Hedge(usize),
    /// It plays random pure moves.
    Random {
        /// The same seed gives the same moves.
        seed: u64,
    },
}

impl OpponentPlan {
    /// Its type, if it has one.
    pub fn opponent_type(self) -> Option<usize> {
        match self {
            Self::Type(index)
            | Self::Defect { index, .. }
            | Self::Exploit { index, .. }
            | Self::Hedge(index) => Some(index),
            Self::Random { .. } => None,
        }
    }
}

/// A play that is about to start.
///
/// ```
/// use menusmith::answer::{Match, OpponentPlan};
/// use menusmith::learn::{Algorithm, Hedge};
/// use menusmith::{Family, Game, Monitor};
///
/// let game = Game::generate(Family::Pricing, 4, 4, 2, 0)?;
/// let monitor = &Monitor::default();
/// let learner = Algorithm::Hedge(Hedge::new(&game));
/// let ready = Match::new(&game, learner, OpponentPlan::Type(0), 1000, monitor)?;
/// let outcome = ready.play(|_, _| Ok(()), monitor)?;
/// assert!(Some(outcome.last.averages.regret) <= outcome.last.guarantee.regret);
/// # Ok::<(), menusmith::Error>(())
/// ```
pub struct Match {
    game: Game,
    learner: Algorithm,
    opponent: Box<dyn Opponent>,
    plan: Option<OpponentPlan>,
    rounds: u64,
    pub(crate) commitment: Option<Commitment>,
    /// The opponent's plan, if it starts as a best response.
    pub(crate) responder: Option<BestResponder>,
    keeps_history: bool,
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

impl Match {
    /// Sets a learner for this game against one of our opponents.
    ///
    /// # Errors
    /// As for [`Self::against`], [`Algorithm::responder`] and [`BestResponder::to_mean_based`].
    pub fn new(
        game: &Game,
        learner: Algorithm,
        plan: OpponentPlan,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut responder = None;
        let mut respond = |index| -> Result<BestResponder> {
            let found = learner.responder(game, index, rounds, monitor)?;
            Ok(responder.insert(found).clone())
        };
        let opponent: Box<dyn Opponent> = match plan {
            OpponentPlan::Type(index) => Box::new(respond(index)?),
            OpponentPlan::Defect { index, after } => {
                Box::new(Defector::new(respond(index)?, game, index, after)?)
            }
            OpponentPlan::Exploit { index, phases } => Box::new(BestResponder::to_mean_based(
                game, index, phases, rounds, monitor,
            )?),
            OpponentPlan::Hedge(index) => Box::new(HedgingOpponent::new(game, index)?),
            OpponentPlan::Random { seed } => Box::new(RandomOpponent::new(game, seed)),
        };
        Ok(Self {
            plan: Some(plan),
            responder,
            ..Self::against(game, learner, opponent, rounds)?
        })
    }

    /// Sets a learner for this game against any opponent. The promises count from the learner's
    /// first round, so it must not have played before.
    ///
    /// # Errors
    /// If there are no rounds, or the learner has caps for another game.
    pub fn against(
        game: &Game,
        learner: Algorithm,
        opponent: Box<dyn Opponent>,
        rounds: u64,
    ) -> Result<Self> {
        if rounds == 0 {
            return Err(Error::input("there must be at least one round"));
        }
        if learner.game().is_some_and(|own| !own.has_payoffs_of(game)) {
            return Err(Error::input("the learner was built for another game"));
        }
        Ok(Self {
            game: game.clone(),
            learner,
            opponent,
            plan: None,
            rounds,
            commitment: None,
            responder: None,
            keeps_history: false,
        })
    }

    /// Names the commitment that the learner plays, so that its horizon and its caveats are told.
    #[must_use]
    pub fn with_commitment(self, commitment: Commitment) -> Self {
        Self {
            commitment: Some(commitment),
            ..self
        }
    }

    /// Keeps samples along the way, from which the report draws its curves.
    #[must_use]
    pub fn with_history(self) -> Self {
        Self {
            keeps_history: true,
            ..self
        }
    }

    /// Does what `menusmith play` does. `on_round` gets the learner's move and the opponent's. After
    /// a stop, the rounds that are played by then are kept.
    ///
    /// The exact totals are set against the learner's bounds whenever the rounds have doubled, and at
    /// the end. If one has passed its bound, the play ends there.
    ///
    /// # Errors
    /// If either side or `on_round` fails, or the monitor stops the play before a round has ended.
    pub fn play(
        mut self,
        mut on_round: impl FnMut(&Strategy, &Strategy) -> Result<()>,
        monitor: &Monitor,
    ) -> Result<PlayOutcome> {
        let mut tally = Tally::new(&self.game);
        let mut history = Vec::new();
        let mut next_sample = 1;
        let mut status = Status::Complete;
        while status == Status::Complete && tally.rounds() < self.rounds {
            if tally.rounds().is_power_of_two() && self.breach(&tally).is_some() {
                break;
            }
            let moves =
                tally.play_round_with(self.learner.as_learner(), &mut *self.opponent, monitor);
            if let Err(error) = moves.and_then(|(x, y)| on_round(&x, &y)) {
                status = tally.status_after(error, monitor)?;
            }
            if self.keeps_history && tally.rounds() == next_sample {
                history.push(self.sample(&tally)?.1);
                next_sample += 1 + next_sample / SAMPLE_SPACING;
            }
        }

        let (profile, last) = self.sample(&tally)?;
        history.pop_if(|sample| sample.rounds == last.rounds);

        // The rounds are played, so a stop now costs only the promise.
        let promise = Promise::of(
            &self.game,
            &self.learner,
            self.opponent_type(),
            last.rounds,
            monitor,
        )?;
        if promise.basis == PromiseBasis::Stopped {
            status = monitor.stopped().unwrap_or(status);
        }
        let breach = self.breach(&tally);
        if breach.is_some() {
            status = Status::Failed;
        }
        Ok(PlayOutcome {
            breach,
            horizon: self
                .commitment
                .and_then(|commitment| commitment.horizon().cloned()),
            game: self.game,
            learner: self.learner,
            plan: self.plan,
            rounds_wanted: self.rounds,
            profile,
            last,
            history,
            promise,
            status,
        })
    }

    fn opponent_type(&self) -> Option<usize> {
        self.plan?.opponent_type()
    }

    fn breach(&self, tally: &Tally) -> Option<Breach> {
        Breach::find(&self.game, &self.learner, &tally.profile()?, tally.rounds())
    }

    /// The profile of the play so far, and what it comes to.
    fn sample(&self, tally: &Tally) -> Result<(Profile, Sample)> {
        let profile = tally.profile().expect("a round was played");
        let averages = Averages::of(&self.game, &profile)?;
        let learner_value = match self.opponent_type() {
            Some(index) => averages.learner_values[index].clone(),
            None => profile.value(self.game.learner()),
        };
        let sample = Sample {
            rounds: tally.rounds(),
            learner_value,
            averages,
            guarantee: self.learner.guarantee(tally.rounds()),
        };
        Ok((profile, sample))
    }
}

impl PlayOutcome {
    /// The opponent's type, if it has one.
    pub fn opponent_type(&self) -> Option<usize> {
        self.plan?.opponent_type()
    }

    /// The most by which the play exceeds a bound of the learner's menu.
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
            Algorithm::Maximin(learner) => {
                let capped = averages.opponent_values.iter().zip(learner.caps());
                capped.map(|(value, cap)| value - cap).collect()
            }
        };
        excesses.into_iter().fold(Rational::ZERO, Ord::max)
    }
}
