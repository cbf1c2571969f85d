//! One of our learners against an opponent.

use super::{Commitment, PlayOutcome, Scorecard};
use crate::base::{Monitor, Result, Strategy};
use crate::game::Game;
use crate::learn::{Algorithm, BestResponder, Defector, HedgingOpponent, Opponent, RandomOpponent};

/// One of our opponents. Types are counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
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
    learner: Algorithm,
    opponent: Box<dyn Opponent>,
    scorecard: Scorecard,
    pub(crate) commitment: Option<Commitment>,
    /// The opponent's plan, if it starts as a best response.
    pub(crate) responder: Option<BestResponder>,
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
        let mut ready = Self::against(game, learner, opponent, rounds)?;
        ready.scorecard.plan = Some(plan);
        Ok(Self { responder, ..ready })
    }

    /// Sets a learner for this game against any opponent. The promises count from the learner's
    /// first round, so it must not have played before.
    ///
    /// # Errors
    /// If there are no rounds, or the learner was built for another game.
    pub fn against(
        game: &Game,
        learner: Algorithm,
        opponent: Box<dyn Opponent>,
        rounds: u64,
    ) -> Result<Self> {
        Ok(Self {
            scorecard: Scorecard::new(game, &learner, None, rounds)?,
            learner,
            opponent,
            commitment: None,
            responder: None,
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
            scorecard: self.scorecard.with_history(),
            ..self
        }
    }

    /// Does what `menusmith play` does, by [`Scorecard::play`].
    ///
    /// # Errors
    /// If either side or `on_round` fails, or the monitor stops the play before a round has ended.
    pub fn play(
        mut self,
        on_round: impl FnMut(&Strategy, &Strategy) -> Result<()>,
        monitor: &Monitor,
    ) -> Result<PlayOutcome> {
        let scorecard = &mut self.scorecard;
        scorecard.play(&mut self.learner, &mut *self.opponent, on_round, monitor)?;
        let outcome = scorecard.outcome(&self.learner, monitor)?;
        Ok(PlayOutcome {
            history: scorecard.history(&outcome)?,
            horizon: self.commitment.and_then(|found| found.horizon().cloned()),
            ..outcome
        })
    }
}
