//! One type for any of the learners that come with a guarantee.

use super::gains::Gains;
use super::{
    BestResponder, BlumMansour, Committed, Guarantee, Hedge, Learner, Maximin, RegretMatching,
};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result, Strategy};
use crate::game::Game;

/// Any of our learners that has a [`Guarantee`], for a program that chooses one as it runs.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Algorithm {
    /// The learner that a certificate describes.
    Committed(Box<Committed>),
    /// Anytime Hedge.
    Hedge(Hedge),
    /// Hart and Mas-Colell's rule.
    RegretMatching(RegretMatching),
    /// Blum and Mansour's learner.
    BlumMansour(BlumMansour),
    /// The paper's Algorithm 2.
    Maximin(Box<Maximin>),
    /// It stands for a learner that is none of ours, in the outcome of a play.
    Other(OtherLearner),
}

/// A learner of which nothing is known. It promises nothing, and has no move.
#[derive(Debug, Clone, Default)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct OtherLearner;

impl Learner for OtherLearner {
    fn next_move(&mut self) -> Result<Strategy> {
        Err(Error::input(
            "this only stands for a learner, and cannot play",
        ))
    }

    fn observe(&mut self, _: &Strategy) -> Result<()> {
        self.next_move().map(drop)
    }
}

impl Learner for Algorithm {
    fn next_move(&mut self) -> Result<Strategy> {
        self.as_learner().next_move()
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.as_learner().observe(reply)
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        self.as_learner().next_move_with(monitor)
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        self.as_learner().observe_with(reply, monitor)
    }

    fn as_algorithm(&self) -> Option<&Algorithm> {
        Some(self)
    }
}

impl Algorithm {
    /// What holds after this many rounds, whatever the opponent does.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        match self {
            Self::Committed(learner) => learner.guarantee(rounds),
            Self::Hedge(learner) => learner.guarantee(rounds),
            Self::RegretMatching(learner) => learner.guarantee(rounds),
            Self::BlumMansour(learner) => learner.guarantee(rounds),
            Self::Maximin(learner) => learner.guarantee(rounds),
            Self::Other(_) => Guarantee::default(),
        }
    }

    /// The caps that it now holds the types to, if it has any.
    pub fn caps(&self) -> Option<&[Rational]> {
        match self {
            Self::Committed(learner) => Some(learner.caps()),
            Self::Maximin(learner) => Some(learner.caps()),
            _ => None,
        }
    }

    /// What the paper expects type `index` of its game to play against it, over this many rounds.
    ///
    /// # Errors
    /// As for the constructors of [`BestResponder`].
    pub fn responder(
        &self,
        game: &Game,
        index: usize,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<BestResponder> {
        match self {
            Self::Committed(learner) => BestResponder::to_committed(learner, index),
            Self::Maximin(learner) => {
                BestResponder::to_maximin_with(learner, index, rounds, monitor)
            }
            _ => BestResponder::to_regret_minimiser_with(game, index, rounds, monitor),
        }
    }

    /// The learner itself, for playing rounds.
    pub fn as_learner(&mut self) -> &mut (dyn Learner + Send) {
        match self {
            Self::Committed(learner) => &mut **learner,
            Self::Hedge(learner) => learner,
            Self::RegretMatching(learner) => learner,
            Self::BlumMansour(learner) => learner,
            Self::Maximin(learner) => &mut **learner,
            Self::Other(learner) => learner,
        }
    }

    /// Whether its promises are about this game. A classical learner knows only its own matrix.
    pub(crate) fn is_for(&self, game: &Game) -> bool {
        let gains = match self {
            Self::Committed(learner) => return learner.game().has_payoffs_of(game),
            Self::Maximin(learner) => return learner.game.has_payoffs_of(game),
            Self::Other(_) => return true,
            Self::Hedge(learner) => &learner.gains,
            Self::RegretMatching(learner) => &learner.gains,
            Self::BlumMansour(learner) => &learner.gains,
        };
        *gains == Gains::new(game.learner(), 0..game.rows())
    }
}
