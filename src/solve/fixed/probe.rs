//! Rules out responses by small programs.
//!
//! A type's parts need not meet the other types' preferences. So a relaxation keeps using responses
//! that no mix of its node can get, and each would cost a branching and a large program. Where the types
//! move together, as with a price or a share, one required response rules out most of the others'.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use super::branching::Branching;
use super::float_bound::relax_kindly;
use super::incumbent::Incumbent;
use super::node::{Decision, Problem};
use super::proof::BoundProof;
use super::warm_start::WarmStart;
use crate::base::Stop;
use crate::check::certificate::MAX_COVER_DEPTH;

/// In most games few probes succeed. They end after this many misses, and one more for every two hits.
const PATIENCE: usize = 2;
/// A prime that spreads the order of the probes over types and columns, so that the first few are a
/// fair sample.
const STRIDE: usize = 1_000_003;

/// A branching whose first half is no better than the incumbent.
pub(super) struct Probe {
    pub branching: Branching,
    pub proof: BoundProof,
}

/// Each is for the node at the end of `path`, less the responses of those before. Every type keeps a response.
pub(super) fn closed_responses(
    problem: &Problem,
    path: &[Decision],
    best: &Incumbent,
) -> Result<Vec<Probe>, Stop> {
    let mut node = problem.node(path)?;
    let by_type = node.allowed.iter().enumerate();
    let undecided = by_type.filter(|(_, allowed)| allowed.len() > 1);
    let responses: Vec<(usize, usize)> = undecided
        .flat_map(|(type_index, allowed)| allowed.iter().map(move |&column| (type_index, column)))
        .collect();

    let mut probes = Vec::new();
    let mut misses = 0;
    for turn in 0..responses.len() {
        if misses >= PATIENCE + probes.len() / 2 || path.len() + probes.len() + 1 >= MAX_COVER_DEPTH
        {
            break;
        }
        let (type_index, column) = responses[turn * STRIDE % responses.len()];
        if node.allowed[type_index].len() == 1 {
            continue;
        }

        let mut allowed = std::mem::replace(&mut node.allowed[type_index], vec![column]);
        match relax_kindly(problem, &node, best.float, &WarmStart::default())? {
            Some(found) if found.proof.bound <= best.value => {
                allowed.retain(|&other| other != column);
                probes.push(Probe {
                    branching: Branching::Response { type_index, column },
                    proof: found.proof,
                });
            }
            _ => misses += 1,
        }
        node.allowed[type_index] = allowed;
    }
    Ok(probes)
}
