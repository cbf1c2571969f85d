//! Bounds a node exactly, for when floating point cannot tell its bound from the incumbent.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use super::active::Active;
use super::branching::RelaxedOptimum;
use super::dominance::Dominance;
use super::exact_relaxation::{self, ExactMultipliers, ExactRelaxation};
use super::node::{Node, Problem};
use super::proof::BoundProof;
use super::warm_start::WarmStart;
use crate::base::number::{Integer, ONE, Rational};
use crate::base::{Stop, Strategy};
use crate::check::certificate::{Leaf, Number};

/// The most entries on parts, for a node that could be branched on instead.
const MAX_ENTRIES: usize = 1_000_000;

pub(super) struct ExactBound {
    pub proof: BoundProof,
    /// The optimum, and its mix, if it is above the level.
    pub optimum: Option<(RelaxedOptimum, Strategy)>,
}

/// `None` if the program is too large, which it never is once every type is decided. No type may
/// lack a response.
pub(super) fn bound_exactly(
    problem: &Problem,
    node: &Node,
    level: &Rational,
    start: &WarmStart,
) -> Result<Option<ExactBound>, Stop> {
    let (reduced, dominances) = problem.reduced(node);
    Ok(solve(problem, &reduced, level, start)?.map(|mut solved| {
        add_absent(problem, &mut solved.multipliers, &dominances);
        exact_bound(problem, solved)
    }))
}

/// A bound from only the preferences that are tight in `start`. It is the node's own if every type is decided.
pub(super) fn bound_by_tight_rows(
    problem: &Problem,
    node: &Node,
    level: &Rational,
    start: &WarmStart,
) -> Result<ExactBound, Stop> {
    if !node.has_parts() {
        return Ok(bound_exactly(problem, node, level, start)?.expect("a decided node is small"));
    }
    let (reduced, dominances) = problem.reduced(node);
    let mut active = Active::new(node.vertices.len(), start.vertices());
    let mut solved = solve_growing(problem, &reduced, level, Some(start), &mut active)?
        .expect("tight rows are few");
    add_absent(problem, &mut solved.multipliers, &dominances);
    Ok(exact_bound(problem, solved))
}

/// As [`BoundProof::cheap`], in exact arithmetic.
pub(super) fn cheap_exactly(problem: &Problem, node: &Node) -> Result<BoundProof, Stop> {
    Ok(exact_bound(problem, optimistic(problem, node)?).proof)
}

/// Each type responds as the learner would like.
fn optimistic(problem: &Problem, node: &Node) -> Result<ExactRelaxation, Stop> {
    let multipliers = ExactMultipliers::even(problem);
    let sums = by_vertex(problem, node, &multipliers)?;
    Ok(ExactRelaxation {
        multipliers,
        bound: sums.into_iter().max().expect("there is a vertex"),
        optimum: None,
    })
}

fn solve(
    problem: &Problem,
    node: &Node,
    level: &Rational,
    start: &WarmStart,
) -> Result<Option<ExactRelaxation>, Stop> {
    let size = node.vertices.len();
    if !node.has_parts() {
        let all: Vec<usize> = (0..size).collect();
        let solved = exact_relaxation::solve(problem, node, &all, level, None)?;
        return Ok(Some(solved));
    }

    // With ties, the learner's best cells often give the bound.
    let mut solved = optimistic(problem, node)?;
    if solved.bound <= *level {
        solved.bound = level.clone();
        return Ok(Some(solved));
    }

    // If the node only ties with the incumbent, the rows that floating point found tight will show it.
    let mut active = Active::new(size, start.vertices());
    if start.vertices().next().is_some() {
        let tied = solve_growing(problem, node, level, Some(start), &mut active)?;
        if let Some(tied) = tied.filter(|solved| solved.optimum.is_none()) {
            return Ok(Some(tied));
        }
    }
    solve_growing(problem, node, level, None, &mut active)
}

/// Makes vertices active until the multipliers hold at all. `None` if a program with every row grows too large.
fn solve_growing(
    problem: &Problem,
    node: &Node,
    level: &Rational,
    only_tight: Option<&WarmStart>,
    active: &mut Active,
) -> Result<Option<ExactRelaxation>, Stop> {
    if active.list().is_empty() {
        active.grow(
            &by_vertex(problem, node, &ExactMultipliers::even(problem))?,
            |_| true,
        );
    }
    loop {
        let listed = active.list();
        if only_tight.is_none() && entries(node, listed.len()) > MAX_ENTRIES {
            return Ok(None);
        }
        let solved = exact_relaxation::solve(problem, node, &listed, level, only_tight)?;
        if listed.len() == node.vertices.len() {
            return Ok(Some(solved));
        }
        let sums = by_vertex(problem, node, &solved.multipliers)?;
        if !active.grow(&sums, |sum| *sum > solved.bound) {
            return Ok(Some(solved));
        }
    }
}

fn entries(node: &Node, vertices: usize) -> usize {
    let pairs = node.allowed.iter().zip(&node.unbeaten);
    pairs
        .filter(|(allowed, _)| allowed.len() > 1)
        .map(|(allowed, rivals)| {
            allowed.len() * vertices * (allowed.len() * rivals.len() + vertices)
        })
        .sum()
}

/// A type's ω in the leaf's rule.
fn omega(problem: &Problem, multipliers: &ExactMultipliers, type_index: usize) -> Rational {
    let shares = multipliers.shares.iter();
    shares
        .map(|(number, share)| {
            Rational::whole(share) * problem.weightings[*number].weight(type_index)
        })
        .sum()
}

/// Adds the multipliers of the responses that were left out.
fn add_absent(problem: &Problem, multipliers: &mut ExactMultipliers, dominances: &[&Dominance]) {
    let mut added = Vec::new();
    for &&Dominance {
        type_index,
        absent,
        present,
        ref rate,
    } in dominances
    {
        for ([.., rival], multiplier) in multipliers
            .preferences
            .iter()
            .filter(|(name, _)| name[..2] == [type_index, present])
        {
            added.push(([type_index, absent, *rival], multiplier.clone()));
        }
        let needed = rate * omega(problem, multipliers, type_index);
        if needed.is_positive() {
            added.push(([type_index, absent, present], needed.floor() + ONE));
        }
    }
    multipliers.preferences.extend(added);
}

fn exact_bound(problem: &Problem, solved: ExactRelaxation) -> ExactBound {
    let ExactMultipliers {
        shares,
        preferences,
    } = solved.multipliers;
    let record = |([type_index, response, rival], multiplier): ([usize; 3], Integer)| {
        (type_index, response, rival, Number::from(&multiplier))
    };
    let leaf = Leaf {
        weightings: Number::indexed(&shares),
        multipliers: preferences.into_iter().map(record).collect(),
    };
    ExactBound {
        proof: BoundProof {
            leaf,
            float: problem.to_float(&solved.bound),
            bound: solved.bound,
        },
        optimum: solved.optimum,
    }
}

/// The sum in the leaf's rule, over `S`.
fn by_vertex(
    problem: &Problem,
    node: &Node,
    multipliers: &ExactMultipliers,
) -> Result<Vec<Rational>, Stop> {
    let game = problem.game;
    let mut sums = vec![Rational::ZERO; node.vertices.len()];
    for (type_index, allowed) in node.allowed.iter().enumerate() {
        let omega = omega(problem, multipliers, type_index);
        let payoff = &game.payoffs()[type_index];

        let mut peaks: Vec<Option<Rational>> = vec![None; sums.len()];
        for &response in allowed {
            problem.effort.poll()?;
            let own = multipliers
                .preferences
                .iter()
                .filter(|(name, _)| name[..2] == [type_index, response]);
            let own: Vec<_> = own.collect();
            let term = |action: usize| {
                let row = payoff.row(action);
                let leads = own
                    .iter()
                    .map(|([.., rival], multiplier)| multiplier * (&row[response] - &row[*rival]));
                &omega * game.reward(type_index).get(action, response)
                    + Rational::ratio(&leads.sum(), payoff.denominator())
            };

            let terms = node.at_vertices(term, |own, other| (own + other) / Rational::from(2));
            for (peak, term) in peaks.iter_mut().zip(terms) {
                *peak = peak.take().max(Some(term));
            }
        }
        for (sum, peak) in sums.iter_mut().zip(peaks.into_iter().flatten()) {
            *sum += peak;
        }
    }

    let total = Rational::whole(&multipliers.shares.iter().map(|(_, share)| share).sum());
    Ok(sums.into_iter().map(|sum| sum / &total).collect())
}
