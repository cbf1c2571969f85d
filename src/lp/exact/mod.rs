//! The rational simplex method, from any basis.
//!
//! While the basis is infeasible the objective is the sum of the violations. A step ends at the
//! first variable that reaches its bound, so every step that moves makes strict progress. A long
//! run of steps that do not move switches to Bland's rule, which cannot cycle.
//!
//! The benchmarks `crowds` and `cliffs` would show a change in the tuned numbers here.

mod digits;
mod lifting;
mod magnify;
mod pricing;
mod sparse;
mod system;
mod tiny;
mod vertex;

use pricing::Rule;
use system::System;
use vertex::{BasicSolution, Variable};

use crate::base::Stop;
use crate::lp::{Basis, Effort, Optimum, Outcome, Program, guide};

/// How many steps in a row may stand still before Bland's rule, which is slow, takes over.
/// Degenerate vertices are common, and cycles are rare.
const MAX_STALLS: usize = 30;
/// With fewer tight rows, the few exact pivots that most guesses need are as quick as a refinement.
const FEWEST_ROWS_TO_REFINE: usize = 50;
/// Each gains some eight digits, on one side. If this many leave the basis wrong, more are unlikely to help.
const MAX_REFINEMENTS: usize = 16;

pub(super) fn solve(program: &Program, basis: Basis, effort: &Effort) -> Result<Outcome, Stop> {
    let is_large = basis.rows.len() >= FEWEST_ROWS_TO_REFINE;
    let refines = effort.guided && is_large && guide::can_refine(program);
    solve_refining(
        program,
        basis,
        effort,
        if refines { MAX_REFINEMENTS } else { 0 },
    )
}

/// The first few times that the basis is not optimal, the guide refines it in place of a pivot.
pub(super) fn solve_refining(
    program: &Program,
    mut basis: Basis,
    effort: &Effort,
    mut refinements: usize,
) -> Result<Outcome, Stop> {
    let monitor = &effort.monitor;
    let mut system = System::of_guess(program, &mut basis, monitor)?;
    let mut stalls = 0;

    for _ in 0..effort.max_exact_pivots {
        monitor.step()?;
        let vertex = BasicSolution::new(program, &basis, &system, monitor)?;
        let duals = vertex.duals()?;

        let rule = if stalls > MAX_STALLS {
            Rule::Bland
        } else {
            Rule::LargestGain
        };
        let Some(entering) = vertex.entering(&duals, rule)? else {
            if !vertex.feasible {
                return Ok(Outcome::Infeasible(duals.numerators));
            }
            let point = vertex.point;
            return Ok(Outcome::Optimal(Optimum {
                point,
                duals,
                basis,
            }));
        };

        if refinements > 0 {
            let values = vertex.magnified_values();
            let costs = vertex.magnified_costs()?;
            let refined = guide::refine(program, &basis, &values, &costs, monitor)?;

            // The guide stands still where the pivot itself is too small for it.
            if !refined.has_the_variables_of(&basis) {
                refinements -= 1;
                basis = refined;
                system = System::of_guess(program, &mut basis, monitor)?;
                continue;
            }
        }

        let edge = vertex.edge(entering)?;
        let Some(leaving) = vertex.leaving(&edge)? else {
            return Ok(Outcome::Unbounded {
                point: vertex.point,
                ray: edge.ray,
            });
        };
        stalls = if leaving.moves { 0 } else { stalls + 1 };

        exchange(&mut basis, entering.variable, leaving.variable);
        system = System::of_basis(program, &basis, monitor)?;
    }
    Err(Stop::PivotLimit)
}

/// A row is tight just when its slack is not basic.
fn exchange(basis: &mut Basis, entering: Variable, leaving: Variable) {
    match entering {
        Variable::Column(column) => basis.columns.push(column),
        Variable::Slack(row) => basis.rows.retain(|&tight| tight != row),
    }
    match leaving {
        Variable::Column(column) => basis.columns.retain(|&basic| basic != column),
        Variable::Slack(row) => basis.rows.push(row),
    }
    debug_assert_eq!(basis.rows.len(), basis.columns.len());
}
