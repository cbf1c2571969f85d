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
    /// Does what `menusmith stackelberg` does.
    ///
    /// # Errors
    /// As for [`stackelberg_with`].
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
