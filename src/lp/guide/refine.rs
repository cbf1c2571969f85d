//! Mends a basis whose violations are too small for the guide to see.
//!
//! The exact values of its variables, and its exact reduced costs, are magnified until the worst violation
//! is about 1. The simplex method only adds changes to the numbers that it starts from, so it then sees them all.
//! This is the iterative refinement of Gleixner, Steffy and Wolter.

use super::scaled::ScaledProgram;
use super::view::View;
use super::working::Working;
use crate::base::{Monitor, Stop};
use crate::lp::pivoting::Pivoting;
use crate::lp::{Basis, Program};

/// Refining has the whole program in view, so that must fit in some 300 MB.
const MOST_ENTRIES: usize = 20_000_000;

/// A number for each variable, in the guide's units, times one positive factor.
pub(in crate::lp) struct Magnified {
    /// That of each column. Links are free and stay in the basis, so theirs do not matter.
    pub columns: Vec<f64>,
    /// That of each row's slack.
    pub slacks: Vec<f64>,
}

pub(in crate::lp) fn can_refine(program: &Program) -> bool {
    let blocks = program.blocks.iter();
    let entries: usize = blocks.map(|block| block.width() * block.rows.len()).sum();
    entries <= MOST_ENTRIES
}

/// A basis that is likely to be feasible if this one is not, and else to be optimal.
pub(in crate::lp) fn refine(
    program: &Program,
    basis: &Basis,
    values: &Magnified,
    reduced_costs: &Magnified,
    monitor: &Monitor,
) -> Result<Basis, Stop> {
    let scaled = ScaledProgram::new(program, monitor)?;
    let views: Vec<View> = program.blocks.iter().map(View::whole).collect();
    let mut pivoting = Pivoting::new(Working::new(&scaled, &views, basis, monitor)?, 0);

    let working = &pivoting.working;
    for window in &working.windows {
        for column in window.columns.clone() {
            pivoting.values[column] = values.columns[working.number(column)];
            pivoting.reduced[column] = reduced_costs.columns[working.number(column)];
        }
        for row in window.rows.clone() {
            pivoting.values[row] = values.slacks[working.number(row)];
            pivoting.reduced[row] = reduced_costs.slacks[working.number(row)];
        }
    }

    // A refinement takes far fewer pivots than this, unless it cycles.
    let mut budget = program.rows.len();
    pivoting.mend_given_numbers(&mut budget)?;
    Ok(pivoting.working.basis())
}
