//! The cases of a search, each divided or with the proof of a bound.

use std::sync::Arc;

use super::case::Narrowing;
use super::choice::Choice;
use super::proof::CaseProof;
use crate::base::number::Rational;
use crate::base::{Monitor, Stop};
use crate::check::certificate::Branch;

enum CaseState {
    Leaf(Arc<CaseProof>),
    Divided { choice: Choice, halves: [usize; 2] },
}

struct CaseNode {
    /// The parent, and the step from it.
    origin: Option<(usize, Narrowing)>,
    state: CaseState,
}

/// Nodes go by their number. The root is 0.
pub(super) struct CaseTree {
    nodes: Vec<CaseNode>,
    /// Roughly, in all its leaves.
    multipliers: usize,
}

/// A tree as a certificate has it, and the highest bound of its leaves.
pub(super) struct Record {
    pub nodes: Vec<Branch>,
    pub upper: Rational,
}

impl CaseTree {
    pub fn new(proof: Arc<CaseProof>) -> Self {
        Self {
            multipliers: proof.leaf.multipliers.len(),
            nodes: vec![CaseNode {
                origin: None,
                state: CaseState::Leaf(proof),
            }],
        }
    }

    pub fn leaf_count(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }

    /// About how many numbers its record has.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.multipliers
    }

    pub fn proof(&self, leaf: usize) -> &Arc<CaseProof> {
        match &self.nodes[leaf].state {
            CaseState::Leaf(proof) => proof,
            CaseState::Divided { .. } => unreachable!("only a leaf has a proof"),
        }
    }

    pub fn path(&self, node: usize) -> Vec<Narrowing> {
        let earlier = |(parent, _): &(usize, Narrowing)| self.nodes[*parent].origin;
        let origins = std::iter::successors(self.nodes[node].origin, earlier);
        let mut path: Vec<Narrowing> = origins.map(|(_, step)| step).collect();
        path.reverse();
        path
    }

    pub fn set_proof(&mut self, leaf: usize, proof: Arc<CaseProof>) {
        self.multipliers += proof.leaf.multipliers.len();
        self.multipliers -= self.proof(leaf).leaf.multipliers.len();
        self.nodes[leaf].state = CaseState::Leaf(proof);
    }

    /// Returns the two halves, which start with the leaf's proof.
    pub fn divide(&mut self, leaf: usize, choice: Choice) -> [usize; 2] {
        let proof = self.proof(leaf).clone();
        self.multipliers += proof.leaf.multipliers.len();

        let halves = [self.nodes.len(), self.nodes.len() + 1];
        self.nodes.extend(choice.steps().map(|step| CaseNode {
            origin: Some((leaf, step)),
            state: CaseState::Leaf(proof.clone()),
        }));
        self.nodes[leaf].state = CaseState::Divided { choice, halves };
        halves
    }

    /// In preorder. `upper` is at least `lower`.
    pub fn record<'a>(&'a self, lower: &'a Rational, monitor: &Monitor) -> Result<Record, Stop> {
        let mut nodes = Vec::with_capacity(self.nodes.len());
        let mut upper = lower;
        let mut waiting = vec![0];
        while let Some(node) = waiting.pop() {
            monitor.poll()?;
            nodes.push(match &self.nodes[node].state {
                CaseState::Leaf(proof) => {
                    upper = upper.max(&proof.bound);
                    Branch::Leaf(proof.leaf.clone())
                }
                CaseState::Divided { choice, halves } => {
                    waiting.extend(halves.iter().rev());
                    match *choice {
                        Choice::Split(first, second) => Branch::Split(first, second),
                        Choice::Response { owner, column } => Branch::Response(owner, column),
                    }
                }
            });
        }
        Ok(Record {
            nodes,
            upper: upper.clone(),
        })
    }
}
