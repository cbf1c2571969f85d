//! The best commitment of a class: the master program, closed by cuts where floors are not enough.

pub(crate) mod approach;
mod ceiling;
mod concave;
mod crowd;
mod early;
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

/// What is wanted beside the certified answer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Beside {
    Nothing,
    /// What M_NSR earns.
    Baseline,
}

/// The solution of `commit`, which supersedes this, and whose documentation holds here too.
#[doc(hidden)]
pub fn solve(game: &Game, options: &Options) -> Result<Solution> {
    solve_with(game, options, Beside::Baseline)
}

pub(crate) fn solve_with(game: &Game, options: &Options, beside: Beside) -> Result<Solution> {
    let options = &options.started();
    let solution = if options.asks_for_a_guarantee() {
        spite::solve(game, options)?
    } else {
        bounds(game, options, beside)?
    };
    Ok(match beside {
        Beside::Nothing => solution,
        Beside::Baseline => solution.with_baseline(&options.effort(), Solution::baseline_afresh),
    })
}

/// The solution under one spite, or none. It has the baseline only if the search has done most of that work.
fn bounds(game: &Game, options: &Options, beside: Beside) -> Result<Solution> {
    game.expect_certifiable()?;
    let changed = &game.with_spite(options.spite.as_ref(), &options.effort().monitor)?;
    if options.class == Class::Fixed {
        return fixed::solve(game, changed, options);
    }

    let problem = &mut Problem::unforced(game, changed, options)?;
    early::around(problem, |problem| {
        problem.pieces.force(&problem.effort)?;
        let solution = search(problem)?;
        if beside == Beside::Nothing || options.spite.is_some() || options.class == Class::General {
            return Ok(solution);
        }
        let find = |_: &Solution, effort: &_| problem.pieces.baseline(&problem.weightings, effort);
        Ok(solution.with_baseline(&problem.effort, find))
    })
}

fn search(problem: &mut Problem) -> Result<Solution> {
    if let Some(solution) = leading::solve(problem)? {
        return Ok(solution);
    }
    problem.add_regret_rows()?;
    if crowd::is_crowd(problem) {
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
