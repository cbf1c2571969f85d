//! The nodes of a search, each branched on or with the proof of a bound.

use std::sync::Arc;

use super::branching::Branching;
use super::node::Decision;
use super::proof::BoundProof;
use crate::base::number::Rational;
use crate::base::{Monitor, Stop};
use crate::check::certificate::Branch;

enum NodeState {
    Leaf(Arc<BoundProof>),
    Branched {
        branching: Branching,
        halves: [usize; 2],
    },
}

struct TreeEntry {
    /// The parent, and the step from it.
    origin: Option<(usize, Decision)>,
    state: NodeState,
}

/// Nodes go by their number. The root is 0.
pub(super) struct SearchTree {
    entries: Vec<TreeEntry>,
    /// Roughly, in all its leaves.
    multipliers: usize,
}

/// A tree as a certificate has it, and the highest bound of its leaves.
pub(super) struct Record {
    pub nodes: Vec<Branch>,
    pub upper: Rational,
}

impl SearchTree {
    pub fn new(proof: Arc<BoundProof>) -> Self {
        Self {
            multipliers: proof.leaf.multipliers.len(),
            entries: vec![TreeEntry {
                origin: None,
                state: NodeState::Leaf(proof),
            }],
        }
    }

    pub fn leaf_count(&self) -> usize {
        self.entries.len().div_ceil(2)
    }

    /// About how many numbers its record has.
    pub fn size(&self) -> usize {
        self.entries.len() + self.multipliers
    }

    pub fn proof(&self, leaf: usize) -> &Arc<BoundProof> {
        match &self.entries[leaf].state {
            NodeState::Leaf(proof) => proof,
            NodeState::Branched { .. } => unreachable!("only a leaf has a proof"),
        }
    }

    pub fn path(&self, number: usize) -> Vec<Decision> {
        let earlier = |(parent, _): &(usize, Decision)| self.entries[*parent].origin;
        let origins = std::iter::successors(self.entries[number].origin, earlier);
        let mut path: Vec<Decision> = origins.map(|(_, step)| step).collect();
        path.reverse();
        path
    }

    pub fn set_proof(&mut self, leaf: usize, proof: Arc<BoundProof>) {
        self.multipliers += proof.leaf.multipliers.len();
        self.multipliers -= self.proof(leaf).leaf.multipliers.len();
        self.entries[leaf].state = NodeState::Leaf(proof);
    }

    /// Returns the two halves, which start with the leaf's proof.
    pub fn branch(&mut self, leaf: usize, branching: Branching) -> [usize; 2] {
        let proof = self.proof(leaf).clone();
        self.multipliers += proof.leaf.multipliers.len();

        let halves = [self.entries.len(), self.entries.len() + 1];
        self.entries.extend(branching.steps().map(|step| TreeEntry {
            origin: Some((leaf, step)),
            state: NodeState::Leaf(proof.clone()),
        }));
        self.entries[leaf].state = NodeState::Branched { branching, halves };
        halves
    }

    /// Writes the tree down in preorder. `upper` is at least `lower`.
    pub fn record<'a>(&'a self, lower: &'a Rational, monitor: &Monitor) -> Result<Record, Stop> {
        let mut nodes = Vec::with_capacity(self.entries.len());
        let mut upper = lower;
        let mut waiting = vec![0];
        while let Some(number) = waiting.pop() {
            monitor.poll()?;
            nodes.push(match &self.entries[number].state {
                NodeState::Leaf(proof) => {
                    upper = upper.max(&proof.bound);
                    Branch::Leaf(proof.leaf.clone())
                }
                NodeState::Branched { branching, halves } => {
                    waiting.extend(halves.iter().rev());
                    match *branching {
                        Branching::Split(first, second) => Branch::Split(first, second),
                        Branching::Response { type_index, column } => {
                            Branch::Response(type_index, column)
                        }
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
