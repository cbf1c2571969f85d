//! A commitment whose spite is chosen for a number of rounds.

use crate::base::number::Rational;
use crate::base::{Result, Status};
use crate::game::Game;
use crate::solve::{Options, Solution, solve};

/// A commitment under the best spite that was found for a number of rounds.
#[derive(Debug, Clone)]
pub struct Horizon {
    solution: Solution,
    rounds: u64,
    guaranteed: Rational,
}

impl Horizon {
    /// `None` unless the solution's certificate has a horizon.
    pub(crate) fn of(solution: &Solution) -> Option<Self> {
        let guarantee = solution.guarantee()?;
        Some(Self {
            rounds: guarantee.horizon?,
            guaranteed: guarantee.guaranteed.clone(),
            solution: solution.clone(),
        })
    }

    /// The commitment. [`Solution::spite`] is the spite that was chosen.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The number of rounds.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// What the learner averages over these rounds, at least, on the terms of [`Solution::guarantee`].
    /// It is part of the certificate.
    pub fn guaranteed(&self) -> &Rational {
        &self.guaranteed
    }

    /// Why the search ended. The guarantee holds whatever this is.
    pub fn status(&self) -> Status {
        self.solution.status()
    }
}

/// Solves under some ten spites, and keeps the one that guarantees most over `rounds` rounds.
/// `commit` supersedes this.
#[doc(hidden)]
pub fn solve_for_horizon(game: &Game, options: &Options, rounds: u64) -> Result<Horizon> {
    let solution = solve(game, &options.clone().over_horizon(Some(rounds)))?;
    Ok(Horizon::of(&solution).expect("the options have a horizon"))
}
