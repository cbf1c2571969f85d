//! The cases of a search, each divided or with the proof of a bound.

use std::sync::Arc;

use super::case::Step;
use super::choice::Choice;
use super::proof::Proof;
use crate::base::number::Rational;
use crate::base::{Monitor, Stop};
use crate::check::certificate::Branch;

enum State {
    Leaf(Arc<Proof>),
    Divided { choice: Choice, halves: [usize; 2] },
}

struct Node {
    /// The parent, and the step from it.
    origin: Option<(usize, Step)>,
    state: State,
}

/// Nodes go by their number. The root is 0.
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// Roughly, in all its leaves.
    multipliers: usize,
}

/// A tree as a certificate has it, and the highest bound of its leaves.
pub(super) struct Record {
    pub nodes: Vec<Branch>,
    pub upper: Rational,
}

impl Tree {
    pub fn new(proof: Arc<Proof>) -> Self {
        Self {
            multipliers: proof.leaf.multipliers.len(),
            nodes: vec![Node {
                origin: None,
                state: State::Leaf(proof),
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

    pub fn proof(&self, leaf: usize) -> &Arc<Proof> {
        match &self.nodes[leaf].state {
            State::Leaf(proof) => proof,
            State::Divided { .. } => unreachable!("only a leaf has a proof"),
        }
    }

    pub fn path(&self, node: usize) -> Vec<Step> {
        let earlier = |(parent, _): &(usize, Step)| self.nodes[*parent].origin;
        let origins = std::iter::successors(self.nodes[node].origin, earlier);
        let mut path: Vec<Step> = origins.map(|(_, step)| step).collect();
        path.reverse();
        path
    }

    pub fn set_proof(&mut self, leaf: usize, proof: Arc<Proof>) {
        self.multipliers += proof.leaf.multipliers.len();
        self.multipliers -= self.proof(leaf).leaf.multipliers.len();
        self.nodes[leaf].state = State::Leaf(proof);
    }

    /// Returns the two halves, which start with the leaf's proof.
    pub fn divide(&mut self, leaf: usize, choice: Choice) -> [usize; 2] {
        let proof = self.proof(leaf).clone();
        self.multipliers += proof.leaf.multipliers.len();

        let halves = [self.nodes.len(), self.nodes.len() + 1];
        self.nodes.extend(choice.steps().map(|step| Node {
            origin: Some((leaf, step)),
            state: State::Leaf(proof.clone()),
        }));
        self.nodes[leaf].state = State::Divided { choice, halves };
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
                State::Leaf(proof) => {
                    upper = upper.max(&proof.bound);
                    Branch::Leaf(proof.leaf.clone())
                }
                State::Divided { choice, halves } => {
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
