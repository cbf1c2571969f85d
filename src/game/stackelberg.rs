//! Stackelberg equilibria of the one-shot game, for either leader.

use super::leader::Leader;
use super::regions::Regions;
use super::{Game, Matrix, Strategy};
use crate::Result;
use crate::lp::Effort;
use crate::number::Rational;
use crate::parallel::{self, Load};

/// One of the two sides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Player {
    /// Picks rows, and commits to an algorithm.
    Learner,
    /// Picks columns, and has a type. The paper calls it the optimizer.
    Opponent,
}

/// A leader's best commitment to a mix.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// What the leader earns.
    pub value: Rational,
    /// The leader's mix.
    pub strategy: Strategy,
    /// The follower's action.
    pub response: usize,
    /// What the follower earns.
    pub follower_value: Rational,
}

/// The equilibrium for each type. The follower breaks ties for the leader, who then breaks its own
/// for the follower.
///
/// A following learner best-responds by [`Game::learner`]; its earnings are by [`Game::reward`].
pub fn stackelberg(game: &Game, leader: Player) -> Result<Vec<Equilibrium>> {
    let effort = &Effort::guided(&crate::Monitor::default());
    let solve = |payoff: &Matrix, follower: &Matrix, regions: &Regions, reward: &Matrix| {
        let leader = Leader {
            payoff,
            follower,
            regions,
            effort,
        };
        let lead = leader.lead(&regions.best_responses())?;
        let (response, strategy, follower_value) = leader.break_ties(&lead, reward)?;
        Ok(Equilibrium {
            value: lead.value,
            strategy,
            response,
            follower_value,
        })
    };
    let work = game.rows() * game.rows() * game.columns();
    if leader == Player::Opponent {
        let regions = Regions::new(game.learner(), effort)?;
        return parallel::try_map(game.types(), Load::NumbersEach(work), |index| {
            solve(
                &game.payoffs()[index],
                game.learner(),
                &regions,
                game.reward(index),
            )
        });
    }
    parallel::try_map(game.types(), Load::NumbersEach(work), |index| {
        let follower = game.payoffs()[index].transposed();
        solve(
            &game.reward(index).transposed(),
            &follower,
            &Regions::new(&follower, effort)?,
            &follower,
        )
    })
}
