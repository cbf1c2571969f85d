//! The best fixed mix, by branch and bound.
//!
//! A *case* is a simplex of the learner's mixes, with a set of allowed responses for each type. Its
//! *relaxation* lets each type cut the mix `x` into parts `z_j`, and respond to each part alone:
//!
//! ```text
//! maximise    the least over weightings w of  Σ_i w_i Σ_j R_i(z_ij, j)
//! subject to  Σ_j z_ij = x,    U_i(z_ij, j) ≥ U_i(z_ij, l)  for every l.
//! ```
//!
//! The multipliers of the last rows prove a bound on the case. The case with the highest bound is
//! divided in two, until none is above the best mix found.
//!
//! | Module | Job |
//! |---|---|
//! | `case` | A case, and the game in floating point |
//! | `rough` | Bounds a case in floating point, by the program of `layout` and the sums of `proof` |
//! | `settle` | Bounds a case exactly, by the program of `exact` |
//! | `start` | The basis that either program starts from |
//! | `active` | The vertices that either program has |
//! | `stand_in` | The responses that both can do without |
//! | `choice` | How to divide a case |
//! | `probe` | Rules out many responses at once |
//! | `best` | The best mix so far |
//! | `tree` | The cases, and their record in a certificate |
//! | `search` | The loop |

mod active;
mod best;
mod case;
mod choice;
mod exact;
mod layout;
mod probe;
mod proof;
mod rough;
mod search;
mod settle;
mod stand_in;
mod start;
mod tree;

use super::pieces::Baseline;
use super::question::Question;
use super::solution::Solution;
use crate::base::{Ending, Result};
use crate::game::Game;
use crate::solve::Options;
use case::MixProblem;
use search::MixSearch;

/// `game` is the given one, or that with spiteful types.
pub(super) fn solve(given: &Game, game: &Game, options: &Options) -> Result<Solution> {
    let gap = options.given_gap()?.unwrap_or_default();
    let weightings = options.objective.weightings(game)?;
    let effort = options.effort();
    let question = Question {
        given,
        options,
        baseline: Baseline::of(given, &weightings, &effort)?,
        gap,
    };

    let setting = MixProblem::new(game, weightings, effort)?;
    let mut search = MixSearch::new(&setting, Some(&question))?;
    let ending = Ending::of(|| search.run());
    match search.into_solution() {
        Some(solution) => Ok(solution.ended(ending, &setting.effort.monitor)),
        None => Err(ending.into_error()),
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/rough_relaxation_matches_the_exact_one.rs"]
mod rough_relaxation_matches_the_exact_one;
