//! One type for any of the learners that come with a guarantee.

use super::{
    BestResponder, BlumMansour, Committed, Guarantee, Hedge, Learner, Maximin, RegretMatching,
};
use crate::base::number::Rational;
use crate::base::{Monitor, Result};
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
        }
    }

    /// The caps that it now holds the types to, if it has any.
    pub fn caps(&self) -> Option<&[Rational]> {
        match self {
            Self::Committed(learner) => Some(learner.caps()),
            Self::Maximin(learner) => Some(learner.caps()),
            Self::Hedge(_) | Self::RegretMatching(_) | Self::BlumMansour(_) => None,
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
            Self::Hedge(_) | Self::RegretMatching(_) | Self::BlumMansour(_) => {
                BestResponder::to_regret_minimiser_with(game, index, rounds, monitor)
            }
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
        }
    }

    /// The game that it was built for, if it keeps one.
    pub(crate) fn game(&self) -> Option<&Game> {
        match self {
            Self::Committed(learner) => Some(learner.game()),
            Self::Maximin(learner) => Some(&learner.game),
            Self::Hedge(_) | Self::RegretMatching(_) | Self::BlumMansour(_) => None,
        }
    }
}
