//! Bounds a node in floating point, with no larger a program than pays.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use super::active::Active;
use super::branching::RelaxedOptimum;
use super::dominance::Dominance;
use super::float_relaxation;
use super::node::{Node, Problem};
use super::proof::{BoundProof, Multipliers};
use super::warm_start::WarmStart;
use crate::base::Stop;

/// How far the level is below the best value: well above the rounding of the multipliers.
pub(super) const LEVEL_MARGIN: f64 = 1e-4;
/// The most entries of a program with parts: 256 MB.
const MAX_ENTRIES: usize = 8_000_000;
/// A vertex whose sum is higher than the active ones' by less may owe that to rounding.
const LEAST_GAIN: f64 = 1e-9;
/// A pivot costs the square of the tight rows, so past about this many, trying the responses in
/// turn is quicker if they have at most [`FEW_TUPLES`] combinations.
const MANY_TIGHT_ROWS: usize = 200;
const FEW_TUPLES: usize = 3000;

pub(super) struct FloatBound {
    pub proof: BoundProof,
    /// The relaxation's optimum, unless the node is below the level.
    pub relaxed: Option<RelaxedOptimum>,
    /// Whether the types were given parts. If not, the bound is weaker, and nothing is fractional.
    pub has_parts: bool,
    pub start: WarmStart,
}

fn repays_parts(node: &Node) -> bool {
    let size = node.vertices.len();
    let mut entries = 0;
    let mut tight_rows = 0;
    let mut tuples: usize = 1;
    for (allowed, rivals) in node.allowed.iter().zip(&node.unbeaten) {
        entries += 2 * allowed.len() * rivals.len() * size;
        tight_rows += (allowed.len() - 1) * rivals.len().min(size) / 2;
        tuples = tuples.saturating_mul(allowed.len());
    }
    tuples == 1
        || (entries <= MAX_ENTRIES && (tight_rows <= MANY_TIGHT_ROWS || tuples > FEW_TUPLES))
}

/// `None` if the method loses its way. No type may lack a response.
pub(super) fn relax(
    problem: &Problem,
    node: &Node,
    best: f64,
    start: &WarmStart,
) -> Result<Option<FloatBound>, Stop> {
    let (reduced, dominances) = problem.reduced(node);
    if repays_parts(&reduced) {
        let program = FloatProgram {
            node: reduced,
            dominances,
            has_parts: true,
        };
        program.bound(problem, node, best, start.clone())
    } else {
        relax_kindly(problem, node, best, start)
    }
}

/// As [`relax`], with no parts: each undecided type responds as the learner would like.
pub(super) fn relax_kindly(
    problem: &Problem,
    node: &Node,
    best: f64,
    start: &WarmStart,
) -> Result<Option<FloatBound>, Stop> {
    let program = FloatProgram {
        node: node.with_optimistic_types(problem),
        dominances: Vec::new(),
        has_parts: false,
    };
    program.bound(problem, node, best, start.with_new_bases())
}

/// What is solved in place of a node.
struct FloatProgram<'a> {
    node: Node,
    dominances: Vec<&'a Dominance>,
    has_parts: bool,
}

impl FloatProgram<'_> {
    fn bound(
        &self,
        problem: &Problem,
        node: &Node,
        best: f64,
        mut start: WarmStart,
    ) -> Result<Option<FloatBound>, Stop> {
        let mut active = Active::new(node.vertices.len(), start.vertices());
        if active.list().is_empty() {
            active.grow(&Multipliers::even(problem).by_vertex(problem, node), |_| {
                true
            });
        }

        loop {
            let listed = active.list();
            let Some(solved) = float_relaxation::solve(
                problem,
                &self.node,
                &listed,
                best - LEVEL_MARGIN,
                LEVEL_MARGIN / 4.0,
                &start,
            )?
            else {
                return Ok(None);
            };
            start = solved.start;

            let multipliers = solved.multipliers.with_absent(problem, &self.dominances);
            let sums = multipliers.by_vertex(problem, node);

            let incumbent = listed.iter().map(|&vertex| sums[vertex]);
            let incumbent = incumbent.fold(best - LEVEL_MARGIN / 2.0, f64::max);
            if !active.grow(&sums, |sum| *sum > incumbent + LEAST_GAIN) {
                return Ok(Some(FloatBound {
                    proof: multipliers.prove(problem, &sums),
                    relaxed: solved.relaxed,
                    has_parts: self.has_parts,
                    start,
                }));
            }
        }
    }
}
