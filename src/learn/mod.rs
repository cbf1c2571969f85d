//! Learning algorithms that play, opponents to play them against, and the loop between the two.
//!
//! Moves are exact distributions. The same input gives the same moves on every platform.
//! `docs/learners.md` derives every bound that a [`Guarantee`] states, and the checker works them out.
//!
//! ```
//! use menusmith::learn::{BestResponder, Committed, play};
//! use menusmith::{Family, Game, Options, Rational, solve};
//!
//! let game = Game::generate(Family::Pricing, 4, 4, 2, 0)?;
//! let solution = solve(&game, &Options::default())?;
//! let mut learner = Committed::new(solution.certificate())?;
//! let mut opponent = BestResponder::to_committed(&learner, 1)?;
//! let profile = play(&game, &mut learner, &mut opponent, 10_000)?;
//! let miss = profile.value(game.learner()) - &solution.learner_values()[1];
//! assert!(miss.abs() < Rational::new(1, 100));
//! # Ok::<(), menusmith::Error>(())
//! ```

mod algorithm;
mod blackwell;
mod committed;
mod experts;
pub(crate) mod exploit;
mod fallback;
mod gains;
mod horizon;
mod limits;
mod matching;
mod maximin;
mod offered;
mod opponents;
mod play;
mod policy;
mod protocol;
mod regret;
mod responder;

use serde::{Deserialize, Serialize};

pub use algorithm::{Algorithm, OtherLearner};
pub use blackwell::BlackwellAbort;
pub use committed::Committed;
pub use exploit::{DEFAULT_PHASES, HedgeBound, PhasedPlay, PlayPhase};
pub use horizon::{Horizon, solve_for_horizon};
pub use matching::RegretMatching;
pub use maximin::Maximin;
pub use offered::{MenuKind, OfferedMenu};
pub use opponents::{Defector, HedgingOpponent, RandomOpponent};
pub use play::{Averages, Played, Tally, play, play_with};
pub use regret::{BlumMansour, Hedge};
pub use responder::BestResponder;

use crate::base::number::Rational;
use crate::base::{Monitor, Result, Strategy};

/// The row player of a repeated game. Each round calls [`Self::next_move`], then [`Self::observe`].
///
/// A learner whose rounds can be long also overrides the two methods that take a monitor.
pub trait Learner {
    /// This round's mix. It does not change until a reply is observed.
    ///
    /// # Errors
    /// Of our learners, only [`BlackwellAbort`] fails, when it aborts.
    fn next_move(&mut self) -> Result<Strategy>;

    /// Ends the round with the opponent's mix.
    ///
    /// # Errors
    /// Ours fail, and change nothing, if the mix has the wrong length or they have no move.
    fn observe(&mut self, reply: &Strategy) -> Result<()>;

    /// As [`Self::next_move`], until the monitor stops it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`](crate::Error::Interrupted). Ours can then be asked again.
    fn next_move_with(&mut self, _monitor: &Monitor) -> Result<Strategy> {
        self.next_move()
    }

    /// As [`Self::observe`], until the monitor stops it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`](crate::Error::Interrupted), though never from ours once they
    /// have given this round's move.
    fn observe_with(&mut self, reply: &Strategy, _monitor: &Monitor) -> Result<()> {
        self.observe(reply)
    }

    /// The [`Algorithm`] that it is, whose promises a play is then held to.
    fn as_algorithm(&self) -> Option<&Algorithm> {
        None
    }
}

/// The column player of a repeated game.
pub trait Opponent {
    /// This round's mix. The opponent knows the learner's algorithm, so it also knows its move.
    ///
    /// # Errors
    /// Those of ours that read the move fail if it has the wrong length.
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy>;

    /// As [`Self::reply`], until the monitor stops it. An opponent that may wait overrides it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`](crate::Error::Interrupted).
    fn reply_with(&mut self, learner_move: &Strategy, _monitor: &Monitor) -> Result<Strategy> {
        self.reply(learner_move)
    }
}

/// Upper bounds that hold against every opponent after a number of rounds, as averages per round.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guarantee {
    /// The bound on the learner's regret, if the algorithm has one.
    pub regret: Option<Rational>,
    /// The bound on its swap regret.
    pub swap_regret: Option<Rational>,
    /// The bound on what each type earns.
    pub opponent_values: Option<Vec<Rational>>,
}
