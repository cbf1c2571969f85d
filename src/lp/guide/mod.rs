//! Guesses the optimal basis in floating point, with most rows and columns out of view.
//!
//! Each round solves the program in view, then surveys the whole program and chooses the next
//! view: the columns with the best reduced costs and the rows with the least slack. Nothing here
//! is trusted. On any trouble the guide hands over the basis it has.
//!
//! The benchmarks `exact` and `sweep` would show a change in the tuned numbers here.

mod refine;
mod scaled;
mod survey;
mod view;
mod working;

pub(super) use refine::{Magnified, can_refine, refine};
use scaled::ScaledProgram;
use survey::Survey;
use view::View;
use working::Working;

use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::lp::pivoting::{Pivoting, PivotingEnd};
use crate::lp::{Basis, Guidance, Program};

/// Dropping rows and columns can cycle. After this many rounds none leaves the view, so that the
/// views only grow.
const SHRINKING_ROUNDS: usize = 150;
/// By now the guide is lost, and the exact simplex takes over.
const MAX_ROUNDS: usize = 10 * SHRINKING_ROUNDS;
/// A block with no more entries than this starts in full view: rounds would cost more than it does.
const SMALL_BLOCK: usize = 400;

/// The simplex method usually takes a few pivots per row, so this many mean that it is cycling.
fn pivot_budget(program: &Program) -> usize {
    1000 + 100 * (program.rows.len() + program.links())
}

pub(super) fn guess(
    program: &Program,
    mut basis: Basis,
    monitor: &Monitor,
) -> Result<Guidance, Stop> {
    basis.rows.retain(|&row| row < program.rows.len());
    basis.columns.retain(|&column| column < program.columns());
    let scaled = ScaledProgram::new(program, monitor)?;

    let mut views = View::essentials(program, &basis);
    for (view, block) in views.iter_mut().zip(&program.blocks) {
        if block.width() * block.rows.len() <= SMALL_BLOCK {
            *view = View::whole(block);
        }
    }

    let mut budget = pivot_budget(program);
    for round in 0..MAX_ROUNDS {
        let working = Working::new(&scaled, &views, &basis, monitor)?;
        let mut pivoting = Pivoting::new(working, round as u64);
        let ending = pivoting.optimise(&mut budget)?;
        basis = pivoting.working.basis();
        if ending == PivotingEnd::Lost {
            break;
        }

        let survey = Survey::new(&scaled, &pivoting, ending);
        let load = Load::ProgramColumns(program.columns());
        let selections = parallel::try_map(views.len(), load, |block| {
            monitor.poll_after(program.blocks[block].width())?;
            Ok(survey.select(block, &views[block]))
        })?;
        if selections.iter().all(|selection| !selection.matters) {
            let optimum = (ending == PivotingEnd::Optimal).then(|| survey.optimum());
            return Ok(Guidance { basis, optimum });
        }

        if ending == PivotingEnd::Optimal && round < SHRINKING_ROUNDS {
            views = View::essentials(program, &basis);
        }
        for (view, selection) in views.iter_mut().zip(selections) {
            view.add(selection.view);
        }
    }
    Ok(Guidance {
        basis,
        optimum: None,
    })
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/guide_matches_the_exact_simplex.rs"]
mod guide_matches_the_exact_simplex;
