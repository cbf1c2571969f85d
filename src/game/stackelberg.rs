//! Stackelberg equilibria of the one-shot game, for either leader.

use serde::{Deserialize, Serialize};

use super::leader::Leader;
use super::regions::Regions;
use super::{Game, Matrix, Player, Profile};
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result, Status, Stop, Strategy};
use crate::lp::Effort;

/// A leader's best commitment to a mix.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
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

/// The equilibrium of the one-shot game against each type.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Equilibria {
    /// Each type's equilibrium, or `None` where the work was stopped first.
    pub by_type: Vec<Option<Equilibrium>>,
    /// Why it ended.
    pub status: Status,
}

/// As [`stackelberg_with`], with no monitor.
#[doc(hidden)]
pub fn stackelberg(game: &Game, leader: Player) -> Result<Vec<Equilibrium>> {
    let found = stackelberg_with(game, leader, &Monitor::default())?;
    Ok(found.by_type.into_iter().flatten().collect())
}

/// The equilibria of a `OneShot`, which supersedes this.
#[doc(hidden)]
pub fn stackelberg_with(game: &Game, leader: Player, monitor: &Monitor) -> Result<Equilibria> {
    let effort = &Effort::guided(monitor);
    let load = Load::NumbersEach(game.rows() * game.learner().cells());
    let outcomes = match leader {
        Player::Opponent => {
            let regions = Regions::new(game.learner(), effort)?;
            parallel::map(game.types(), load, |index| {
                opponent_leads(game, index, &regions, effort)
            })
        }
        Player::Learner => parallel::map(game.types(), load, |index| {
            learner_leads(game, index, effort)
        }),
    };

    let stop = outcomes
        .iter()
        .find_map(|outcome| outcome.as_ref().err().copied());
    let by_type: Vec<_> = outcomes.into_iter().map(std::result::Result::ok).collect();
    match stop {
        Some(stop) if by_type.iter().all(Option::is_none) => Err(stop.into()),
        _ => Ok(Equilibria {
            by_type,
            status: stop.map_or(Status::Complete, Status::from),
        }),
    }
}

/// `regions` are the learner's.
pub(crate) fn opponent_leads(
    game: &Game,
    index: usize,
    regions: &Regions,
    effort: &Effort,
) -> Result<Equilibrium, Stop> {
    effort.poll()?;
    equilibrium(
        Leader::of_type(game, index, regions, effort),
        game.reward(index),
    )
}

fn learner_leads(game: &Game, index: usize, effort: &Effort) -> Result<Equilibrium, Stop> {
    effort.poll()?;
    // The follower's actions must be the rows.
    let follower = &game.payoffs()[index].transposed();
    let leader = Leader {
        payoff: &game.reward(index).transposed(),
        follower,
        regions: &Regions::new(follower, effort)?,
        effort,
    };
    equilibrium(leader, follower)
}

fn equilibrium(leader: Leader, follower_reward: &Matrix) -> Result<Equilibrium, Stop> {
    let forced = leader.force(&leader.regions.best_responses())?;
    leader.break_ties(&forced, follower_reward)
}

impl Equilibrium {
    /// How often each cell is played, if the opponent leads.
    pub(crate) fn profile(&self, game: &Game) -> Profile {
        Profile::product(&Strategy::pure(self.response, game.rows()), &self.strategy)
    }
}
