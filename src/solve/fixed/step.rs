//! The work on one open leaf: probe it, bound it exactly, or branch on it. It changes nothing in the
//! search, so a batch of leaves can be worked on at once.

use super::branching::{Branching, RelaxedOptimum};
use super::exact_bound::{ExactBound, bound_by_tight_rows, bound_exactly};
use super::float_bound::{self, LEVEL_MARGIN};
use super::incumbent::FloatEarnings;
use super::node::{Decision, Node};
use super::probe::{self, Probe};
use super::proof::BoundProof;
use super::search::{BranchAndBound, CLOSE};
use super::warm_start::WarmStart;
use crate::base::{Stop, Strategy};

/// How far the work on a leaf has come.
#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    /// A response has just been required, so probes may rule out other types' responses.
    ToBeProbed,
    #[default]
    BoundedInFloats,
    /// The node has its exact bound, which only branching can lower.
    BoundedExactly,
}

/// A leaf whose bound is still above the incumbent.
#[derive(Default)]
pub(super) struct OpenNode {
    progress: Progress,
    /// The branching that its relaxation suggests, if it suggests one.
    branching: Option<Branching>,
    start: WarmStart,
}

/// What was learnt of one node.
#[derive(Default)]
pub(super) struct NodeResult {
    /// The new proof, if its bound is no higher than the one that the node inherited.
    pub proof: Option<BoundProof>,
    pub open: OpenNode,
    /// What the optimum of its relaxation seems to earn.
    pub guess: Option<FloatEarnings>,
    /// That optimum, if it was found exactly.
    pub mix: Option<Strategy>,
}

pub(super) enum Step {
    Bounded(Box<NodeResult>),
    Branched(Branching, Box<[NodeResult; 2]>),
    /// These responses are branched off in turn, and what is left is bounded again.
    Probed(Vec<Probe>, Box<NodeResult>),
}

impl BranchAndBound<'_> {
    pub(super) fn step(&self, leaf: usize, open: &OpenNode) -> Result<Step, Stop> {
        let is_too_close_for_floats = open.progress != Progress::BoundedExactly
            && self.tree.proof(leaf).float <= self.incumbent.float + CLOSE;
        if is_too_close_for_floats {
            return self.bound_exactly_or_branch(leaf, open);
        }
        if open.progress == Progress::ToBeProbed
            && let Some(probed) = self.probe(leaf, open)?
        {
            return Ok(probed);
        }
        match open.branching {
            Some(branching) => self.branch(leaf, open, branching),
            None => self.bound_exactly_or_branch(leaf, open),
        }
    }

    fn probe(&self, leaf: usize, open: &OpenNode) -> Result<Option<Step>, Stop> {
        let mut path = self.tree.path(leaf);
        let probes = probe::closed_responses(self.problem, &path, &self.incumbent)?;
        if probes.is_empty() {
            return Ok(None);
        }
        path.extend(probes.iter().map(|probe| probe.branching.steps()[1]));
        let result = self.bound(&path, &open.start, self.tree.proof(leaf))?;
        Ok(Some(Step::Probed(probes, Box::new(result))))
    }

    /// It branches only if the exact program would be too large.
    fn bound_exactly_or_branch(&self, leaf: usize, open: &OpenNode) -> Result<Step, Stop> {
        let node = self.problem.node(&self.tree.path(leaf))?;
        let exact = bound_exactly(self.problem, &node, &self.incumbent.value, &open.start)?;
        let Some(ExactBound { proof, optimum }) = exact else {
            let branching = open.branching.or_else(|| Branching::blind(&node, None));
            let branching = branching.expect("a node with one response for each type is small");
            return self.branch(leaf, open, branching);
        };

        let (relaxed, mix) = optimum.unzip();
        let mut result = self.result(&node, proof, relaxed.as_ref());
        result.open.progress = Progress::BoundedExactly;
        result.open.start = open.start.clone();
        result.mix = mix;
        Ok(Step::Bounded(Box::new(result)))
    }

    fn branch(&self, leaf: usize, open: &OpenNode, branching: Branching) -> Result<Step, Stop> {
        // A split changes every entry, and rules many responses out.
        let start = match branching {
            Branching::Split(..) => &open.start.with_new_bases(),
            Branching::Response { .. } => &open.start,
        };
        let path = self.tree.path(leaf);
        let [first, second] = branching
            .steps()
            .map(|step| self.bound(&[&path[..], &[step]].concat(), start, self.tree.proof(leaf)));
        Ok(Step::Branched(branching, Box::new([first?, second?])))
    }

    /// A first bound on a node, which starts with the proof `inherited`.
    pub(super) fn bound(
        &self,
        path: &[Decision],
        start: &WarmStart,
        inherited: &BoundProof,
    ) -> Result<NodeResult, Stop> {
        let problem = self.problem;
        let node = problem.node(path)?;
        if node.is_empty() {
            return Ok(NodeResult::of(BoundProof::of_nothing(problem)));
        }

        let mut result = self.estimate(&node, start)?;
        if problem.tempered.is_some() {
            self.prove_untempered(&node, &mut result)?;
        } else if problem.trusts_floats() && matches!(path.last(), Some(Decision::Require { .. })) {
            result.open.progress = Progress::ToBeProbed;
        }
        result.proof.take_if(|proof| proof.bound > inherited.bound);
        Ok(result)
    }

    /// What floating point makes of a node.
    fn estimate(&self, node: &Node, start: &WarmStart) -> Result<NodeResult, Stop> {
        let problem = self.problem;
        // A value that holds a penalty or a bonus lies outside a tempered game's rewards.
        let best = Some(self.incumbent.float).filter(|best| (0.0..=1.0).contains(best));
        let estimate = match problem.effort.guided {
            true => float_bound::relax(problem, node, best.unwrap_or(0.0), start)?,
            false => None,
        };
        let Some(estimate) = estimate else {
            return Ok(NodeResult::of(BoundProof::cheap(problem, node)));
        };

        let mut result = self.result(node, estimate.proof, estimate.relaxed.as_ref());
        result.open.start = estimate.start;
        if !estimate.has_parts {
            result.open.branching = Branching::blind(node, result.guess.as_ref());
        }
        Ok(result)
    }

    /// Multipliers for the tempered game prove nothing of the true one, but the rows that are tight
    /// there are nearly those that bound it.
    fn prove_untempered(&self, node: &Node, result: &mut NodeResult) -> Result<(), Stop> {
        let problem = self.problem;
        let open = &mut result.open;

        // This is the floats' level. At the incumbent's, their basis would be far from optimal in most closed nodes.
        let margin = problem.reward(LEVEL_MARGIN) - problem.reward(0.0);
        let level = &self.incumbent.value - margin;
        let (proof, optimum) = match bound_by_tight_rows(problem, node, &level, &open.start) {
            Ok(ExactBound { proof, optimum }) => (Some(proof), optimum),
            // The node keeps the bound that it inherited, and its children may do better.
            Err(Stop::PivotLimit) => (None, None),
            Err(stop) => return Err(stop),
        };
        let (relaxed, mix) = optimum.unzip();

        let choose = |relaxed: RelaxedOptimum| {
            relaxed.choose(problem, node, &FloatEarnings::of(problem, &relaxed.mix))
        };
        open.branching = (open.branching)
            .or_else(|| relaxed.and_then(choose))
            .or_else(|| Branching::blind(node, result.guess.as_ref()));
        open.progress = Progress::BoundedExactly;
        result.proof = proof;
        result.mix = mix;
        Ok(())
    }

    fn result(
        &self,
        node: &Node,
        proof: BoundProof,
        relaxed: Option<&RelaxedOptimum>,
    ) -> NodeResult {
        let mut result = NodeResult::of(proof);
        if let Some(relaxed) = relaxed {
            let guess = FloatEarnings::of(self.problem, &relaxed.mix);
            result.open.branching = relaxed.choose(self.problem, node, &guess);
            result.guess = Some(guess);
        }
        result
    }
}

impl NodeResult {
    fn of(proof: BoundProof) -> Self {
        Self {
            proof: Some(proof),
            ..Self::default()
        }
    }
}
