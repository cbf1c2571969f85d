//! Learning algorithms that play, opponents to play them against, and the loop between the two.
//!
//! Moves are exact distributions. The same input gives the same moves on every platform.
//! `docs/learners.md` derives every bound that a [`Guarantee`] states.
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

mod blackwell;
mod committed;
mod experts;
mod maximin;
mod opponents;
mod protocol;
mod regret;
mod responder;
mod tally;

pub use blackwell::BlackwellAbort;
pub use committed::Committed;
pub use maximin::Maximin;
pub use opponents::{Defector, HedgingOpponent, RandomOpponent};
pub use regret::{BlumMansour, Hedge};
pub use responder::BestResponder;
pub use tally::Tally;

use crate::game::{Game, Profile, Strategy};
use crate::number::Rational;
use crate::{Error, Result};

/// The row player of a repeated game. Each round calls [`Self::next_move`], then [`Self::observe`].
pub trait Learner {
    /// This round's mix. It does not change until a reply is observed.
    fn next_move(&mut self) -> Result<Strategy>;

    /// Ends the round with the opponent's mix.
    fn observe(&mut self, reply: &Strategy) -> Result<()>;
}

/// The column player of a repeated game.
pub trait Opponent {
    /// This round's mix. The opponent knows the learner's algorithm, so it also knows its move.
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy>;
}

/// Upper bounds that hold against every opponent after a number of rounds, as averages per round.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Guarantee {
    /// On the learner's regret, if the algorithm bounds it.
    pub regret: Option<Rational>,
    /// On its swap regret.
    pub swap_regret: Option<Rational>,
    /// On what each type earns.
    pub opponent_values: Option<Vec<Rational>>,
}

/// Plays some rounds, and returns the profile of that play. For single rounds, see [`Tally`].
pub fn play(
    game: &Game,
    learner: &mut dyn Learner,
    opponent: &mut dyn Opponent,
    rounds: u64,
) -> Result<Profile> {
    let mut tally = Tally::new(game);
    for _ in 0..rounds {
        tally.play_round(learner, opponent)?;
    }
    tally
        .profile()
        .ok_or_else(|| Error::input("there must be at least one round"))
}
