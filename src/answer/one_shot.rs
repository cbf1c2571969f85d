//! The best commitments in the game played once.

use crate::base::{Monitor, Result};
use crate::game::{Equilibria, Game, Player, stackelberg_with};

/// Each type's Stackelberg equilibrium, with the question that it answers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OneShot {
    /// The game.
    pub game: Game,
    /// The player who commits to a mix.
    pub leader: Player,
    /// The equilibria, and why the work on them ended.
    pub equilibria: Equilibria,
}

impl OneShot {
    /// Does what `menusmith stackelberg` does. After a stop, the types that are done are kept.
    ///
    /// The equilibrium for each type. The follower breaks ties for the leader, who then breaks its own
    /// for the follower.
    ///
    /// A following learner best-responds by [`Game::learner`]; its earnings are by [`Game::reward`].
    ///
    /// # Errors
    /// [`Error::Interrupted`](crate::Error::Interrupted) if no type is done.
    pub fn solve(game: &Game, leader: Player, monitor: &Monitor) -> Result<Self> {
        Ok(Self {
            game: game.clone(),
            leader,
            equilibria: stackelberg_with(game, leader, monitor)?,
        })
    }

    pub(crate) fn follower(&self) -> Player {
        match self.leader {
            Player::Learner => Player::Opponent,
            Player::Opponent => Player::Learner,
        }
    }
}
