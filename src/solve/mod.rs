//! The best commitment of a class: the master program, closed by cuts where floors are not enough.

pub(crate) mod approach;
mod ceiling;
mod concave;
mod crowd;
mod enclose;
mod fixed;
mod guarantee;
mod leading;
pub(crate) mod master;
pub(crate) mod options;
pub(crate) mod pieces;
mod problem;
mod question;
mod sandwich;
mod saved;
pub(crate) mod solution;
mod spite;
mod verify;

pub use approach::{
    Reduction, Separation, Validity, Verdict, approachable, reduce_approachability, separate,
    validity,
};
pub use concave::{ConcaveSolution, Tangent, solve_concave};
pub use guarantee::CertifiedGuarantee;
pub use options::Options;
pub use sandwich::{sandwich, sandwich_with};
pub(crate) use saved::SavedSolution;
pub use solution::{Solution, Stage};
pub(crate) use verify::learner_bounds;
pub use verify::{check_for_with, check_with};

use crate::base::{Result, Status};
use crate::check::Class;
use crate::game::Game;
use options::endless;
use problem::Problem;

/// Finds the best learning algorithm of a class to commit to, and has the checker verify it.
///
/// The answer is exact for [`Class::Algorithm1`], for [`Class::Fixed`] unless a gap is given, and
/// for [`Class::NoRegret`] and [`Class::NoSwapRegret`] unless there are several types and one tells equal
/// rows of the learner's matrix apart. Otherwise its bounds are within the gap. If the search ends
/// early, it returns the best certified bounds, and [`Solution::status`] says why.
///
/// A crowd of types gets an enclosure early, which then narrows. If a gap is given, its search ends
/// there in every class, with an assignment that may be dominated.
///
/// Of the optimal assignments it returns one that is not dominated: no other earns the learner as
/// much from every type, and more from one. Where the proof needs a cover, that is among the
/// assignments under the caps that were proved. After a stop it may be dominated.
///
/// # Errors
/// [`Error::Input`](crate::Error::Input) if the game is too large to solve, the priors do not fit
/// it, the gap is negative, a gap of 0 has no time limit and is not met at once, or the spite is not
/// positive. Also if a slack is not positive, or comes with a spite.
/// [`Error::Interrupted`](crate::Error::Interrupted) if it is stopped before any bound is
/// certified.
pub fn solve(game: &Game, options: &Options) -> Result<Solution> {
    let options = &options.started();
    if options.asks_for_a_guarantee() {
        spite::solve(game, options)
    } else {
        solve_beside(game, options, None)
    }
}

/// `earlier` is for the same game and objective, and saves solving M_NSR again.
fn solve_beside(game: &Game, options: &Options, earlier: Option<&Solution>) -> Result<Solution> {
    game.expect_certifiable()?;
    let changed = game.with_spite(options.spite.as_ref(), &options.effort().monitor)?;
    if options.class == Class::Fixed {
        return fixed::solve(game, &changed, options);
    }

    let problem = Problem::new(game, &changed, options, earlier)?;
    if let Some(solution) = leading::solve(&problem)? {
        return Ok(solution);
    }

    let problem = problem.with_regret_rows()?;
    if crowd::is_crowd(&problem) {
        expect_finite(crowd::solve(problem)?)
    } else {
        expect_finite(problem.search()?.solution)
    }
}

fn expect_finite(solution: Solution) -> Result<Solution> {
    // Only a gap of 0 with no deadline lets a search finish short of its gap.
    if solution.status() == Status::Complete && !solution.is_complete() {
        return Err(endless());
    }
    Ok(solution)
}
