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
mod single_action;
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

/// The solution of `commit`, which supersedes this, and whose documentation holds here too.
#[doc(hidden)]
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
