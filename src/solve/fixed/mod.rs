//! The best fixed mix, by branch and bound.
//!
//! A *node* is a simplex of the learner's mixes, with a set of allowed responses for each type. Its
//! *relaxation* lets each type cut the mix `x` into parts `z_j`, and respond to each part alone:
//!
//! ```text
//! maximise    the least over weightings w of  Σ_i w_i Σ_j R_i(z_ij, j)
//! subject to  Σ_j z_ij = x,    U_i(z_ij, j) ≥ U_i(z_ij, l)  for every l.
//! ```
//!
//! The multipliers of the last rows prove a bound on the node. The node with the highest bound is
//! branched on, until none is above the incumbent.
//!
//! | Module | Job |
//! |---|---|
//! | `node` | A node, and the game in floating point |
//! | `float_bound` | Bounds a node in floating point, by the program of `float_relaxation` and the sums of `proof` |
//! | `exact_bound` | Bounds a node exactly, by the program of `exact_relaxation` |
//! | `warm_start` | The basis that either program starts from |
//! | `active` | The vertices that either program has |
//! | `dominance` | The responses that both can do without |
//! | `branching` | How to branch on a node |
//! | `probe` | Rules out many responses at once |
//! | `incumbent` | the incumbent |
//! | `tree` | The nodes, and their record in a certificate |
//! | `step` | The work on one leaf |
//! | `search` | The loop |
//! | `certify` | The certificates along the way, and an undominated answer |

mod active;
mod branching;
mod certify;
mod dominance;
mod exact_bound;
mod exact_relaxation;
mod float_bound;
mod float_relaxation;
mod incumbent;
mod node;
mod probe;
mod proof;
mod search;
mod step;
mod tree;
mod warm_start;

use super::question::Question;
use super::solution::Solution;
use crate::base::{Ending, Result};
use crate::game::Game;
use crate::solve::Options;
use certify::Certifier;
use node::Problem;
use search::BranchAndBound;

/// `game` is the given one, or that with spiteful types.
pub(super) fn solve(given: &Game, game: &Game, options: &Options) -> Result<Solution> {
    let gap = options.given_gap()?.unwrap_or_default();
    let weightings = options.objective.weightings(game)?;
    let effort = options.effort();
    let question = Question {
        given,
        options,
        gap,
    };

    let problem = Problem::new(game, weightings, effort)?;
    let mut search = BranchAndBound::new(&problem, question.gap.clone())?;
    let mut certifier = Certifier {
        question: &question,
        certified: None,
    };
    let ending = Ending::of(|| certifier.run(&mut search));
    match certifier.certified {
        Some(solution) => Ok(solution.ended(ending, &problem.effort.monitor)),
        None => Err(ending.into_error()),
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/float_relaxation_matches_the_exact_one.rs"]
mod float_relaxation_matches_the_exact_one;
