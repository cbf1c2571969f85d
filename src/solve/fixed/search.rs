//! Works on the nodes with the highest bounds, until none is above the incumbent.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::branching::{Branching, RelaxedOptimum};
use super::exact_bound::{ExactBound, bound_exactly};
use super::float_bound;
use super::incumbent::{FloatEarnings, Incumbent};
use super::node::{Decision, Node, Problem};
use super::probe::{self, Probe};
use super::proof::BoundProof;
use super::tree::SearchTree;
use super::warm_start::WarmStart;
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Halt, Stop, Strategy};
use crate::check::certificate::{File, MAX_COVER_DEPTH};
use crate::game::objective::{Weighting, overlooks_a_type};
use crate::solve::question::Question;
use crate::solve::{Solution, Stage};

/// Nodes are worked on this many at a time, whatever the number of threads, so that the result does
/// not depend on it.
const BATCH: usize = 16;
/// Floating point cannot tell a bound from a value that is this near, after rounding the multipliers.
const CLOSE: f64 = 1e-7;
/// The bounds are certified each time the tree has grown by this factor. A stop may leave no time
/// to check a larger tree, and all the earlier checks cost as much as the last.
const GROWTH_PER_STAGE: usize = 2;
/// The most numbers in a tree, which keeps it and its certificates under about two gigabytes.
const MAX_TREE_SIZE: usize = 12_000_000;

/// The even share starts at 2 to minus this. That is small enough for most games, and far above
/// what floating point can tell from nothing.
const FIRST_SHARE_BITS: i64 = 10;

/// Highest first. Among bounds that are close, the deepest node is the nearest to a mix.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    bound: i64,
    depth: usize,
    leaf: usize,
}

/// What is next for a leaf that is still above the incumbent.
#[derive(Default)]
struct OpenNode {
    /// `None` if no relaxation has suggested one.
    branching: Option<Branching>,
    start: WarmStart,
    is_exact: bool,
    /// Whether a response has been required since the others were last probed.
    is_unprobed: bool,
}

/// What was learnt of one node.
struct NodeResult {
    /// If it is lower than the node's proof so far.
    proof: Option<BoundProof>,
    open: OpenNode,
    guess: Option<FloatEarnings>,
    mix: Option<Strategy>,
}

/// The work on one leaf.
enum Work {
    Bounded(Box<NodeResult>),
    Branched(Branching, Box<[NodeResult; 2]>),
    /// These responses are branched off in turn, and what is left is bounded again.
    Probed(Vec<Probe>, Box<NodeResult>),
}

pub(super) struct BranchAndBound<'a> {
    problem: &'a Problem<'a>,
    /// `None` for a search that only looks for the best mix, with no gap and no certificate.
    question: Option<&'a Question<'a>>,
    tree: SearchTree,
    open: BTreeMap<Priority, OpenNode>,
    incumbent: Incumbent,
    /// The highest value of a guess that has been tried.
    best_guess: f64,
    certified: Option<Solution>,
}

impl<'a> BranchAndBound<'a> {
    /// Starts from the pure action that seems best.
    pub fn new(problem: &'a Problem, question: Option<&'a Question>) -> Result<Self, Stop> {
        let actions = problem.game.rows();
        let mut values = Vec::with_capacity(actions);
        let mut mix = vec![0.0; actions];
        for action in 0..actions {
            problem.effort.poll()?;
            mix[action] = 1.0;
            values.push(FloatEarnings::of(problem, &mix).value);
            mix[action] = 0.0;
        }
        let action = (0..actions)
            .rev()
            .max_by(|a, b| values[*a].total_cmp(&values[*b]));
        let incumbent = Incumbent::of(
            problem,
            Strategy::pure(action.expect("there is one"), actions),
        )?;

        Ok(Self {
            problem,
            question,
            tree: SearchTree::new(Arc::new(BoundProof::cheap(problem, &problem.root))),
            open: BTreeMap::new(),
            best_guess: incumbent.float,
            incumbent,
            certified: None,
        })
    }

    pub fn into_solution(self) -> Option<Solution> {
        self.certified
    }

    pub fn run(&mut self) -> Result<(), Halt> {
        self.certify()?;
        let searched = self.search().and_then(|()| self.drop_dominated());

        // What a stop interrupts is certified too, if the grace is long enough.
        match (searched, self.certify()) {
            (_, Err(Halt::Rejected(rejection))) | (Err(Halt::Rejected(rejection)), _) => {
                Err(Halt::Rejected(rejection))
            }
            (searched, certified) => searched.and(certified),
        }
    }

    fn search(&mut self) -> Result<(), Halt> {
        let root = self.bound(&[], &WarmStart::default(), self.tree.proof(0))?;
        self.learn(0, 0, root)?;

        let mut next_stage = BATCH;
        loop {
            let batch = self.next_batch();
            if batch.is_empty() {
                return Ok(());
            }
            if batch
                .iter()
                .any(|(priority, _)| priority.depth >= MAX_COVER_DEPTH)
            {
                let cause = format!(
                    "the search needs more than the limit of {MAX_COVER_DEPTH} divisions in a row"
                );
                return Err(Halt::TooLarge(cause));
            }
            let size = self.tree.size();
            if size > MAX_TREE_SIZE {
                let cause = format!(
                    "the search has grown to {size} numbers, and the limit is {MAX_TREE_SIZE}"
                );
                return Err(Halt::TooLarge(cause));
            }

            let load = Load::NumbersEach(
                BATCH * self.problem.game.types() * self.problem.game.learner().cells(),
            );
            let results = parallel::try_map(batch.len(), load, |place| {
                let (priority, open) = &batch[place];
                self.work_on(priority.leaf, open)
            })?;
            for ((Priority { leaf, depth, .. }, _), work) in batch.into_iter().zip(results) {
                match work {
                    Work::Bounded(result) => self.learn(leaf, depth, *result)?,
                    Work::Probed(probes, result) => {
                        let depth = depth + probes.len();
                        let mut rest = leaf;
                        for Probe { branching, proof } in probes {
                            let [closed, other] = self.tree.branch(rest, branching);
                            self.tree.set_proof(closed, Arc::new(proof));
                            rest = other;
                        }
                        self.learn(rest, depth, *result)?;
                    }
                    Work::Branched(branching, results) => {
                        for (half, result) in
                            self.tree.branch(leaf, branching).into_iter().zip(*results)
                        {
                            self.learn(half, depth + 1, result)?;
                        }
                    }
                }
            }

            if self.tree.leaf_count() >= next_stage {
                next_stage = GROWTH_PER_STAGE * self.tree.leaf_count();
                self.certify()?;
            }
        }
    }

    /// Moves to an optimal mix that no other dominates. Under weightings in which every type has a
    /// share, no best mix is dominated. With a small enough share, that mix is optimal here too.
    fn drop_dominated(&mut self) -> Result<(), Halt> {
        let problem = self.problem;
        if !overlooks_a_type(&problem.weightings, problem.game) {
            return Ok(());
        }
        // The optimum is kept, whatever becomes of the further searches.
        self.certify()?;
        if !self.certified.as_ref().is_some_and(Solution::is_exact) {
            return Ok(());
        }

        let mut share = Rational::power_of_two(-FIRST_SHARE_BITS);
        loop {
            let weightings = problem
                .weightings
                .iter()
                .map(|weighting| with_even_share(weighting, &share, problem.game.types()));
            let blended = Problem::new(problem.game, weightings.collect(), problem.effort.clone())?;
            let mut search = BranchAndBound::new(&blended, None)?;
            search.consider(self.incumbent.mix.clone())?;
            search.search()?;

            let found = Incumbent::of(problem, search.incumbent.mix)?;
            if found.value == self.incumbent.value {
                self.incumbent = found;
                return Ok(());
            }
            share = &share * &share;
        }
    }

    fn is_closed(&self, leaf: usize) -> bool {
        let gap = self.question.map(|question| question.gap.clone());
        self.tree.proof(leaf).bound <= &self.incumbent.value + gap.unwrap_or_default()
    }

    fn next_batch(&mut self) -> Vec<(Priority, OpenNode)> {
        // In a small tree the highest bound is far likelier to matter than the next.
        let size = (self.tree.leaf_count() / 4).clamp(1, BATCH);
        let mut batch = Vec::with_capacity(size);
        while batch.len() < size
            && let Some((priority, open)) = self.open.pop_last()
        {
            if !self.is_closed(priority.leaf) {
                batch.push((priority, open));
            }
        }
        batch
    }

    fn work_on(&self, leaf: usize, open: &OpenNode) -> Result<Work, Stop> {
        let mut path = self.tree.path(leaf);
        let proof = self.tree.proof(leaf);
        let is_close = !open.is_exact && proof.float <= self.incumbent.float + CLOSE;

        if open.is_unprobed && self.problem.uses_floats && !is_close {
            let probes = probe::closed_responses(self.problem, &path, &self.incumbent)?;
            if !probes.is_empty() {
                path.extend(probes.iter().map(|probe| probe.branching.steps()[1]));
                let result = self.bound(&path, &open.start, proof)?;
                return Ok(Work::Probed(probes, Box::new(result)));
            }
        }

        let branching = match open.branching {
            Some(branching) if !is_close => branching,
            suggested => {
                let node = self.problem.node(&path)?;
                if let Some(exact) =
                    bound_exactly(self.problem, &node, &self.incumbent.value, &open.start)?
                {
                    let mut result = self.exact_result(&node, exact);
                    result.open.start = open.start.clone();
                    return Ok(Work::Bounded(Box::new(result)));
                }
                let branching = suggested.or_else(|| Branching::blind(&node, None));
                branching.expect("a case with one response for each type is settled")
            }
        };

        // A split changes every entry, and rules many responses out.
        let start = match branching {
            Branching::Split(..) => &open.start.with_new_bases(),
            Branching::Response { .. } => &open.start,
        };
        let [first, second] = branching.steps().map(|step| {
            path.push(step);
            let result = self.bound(&path, start, proof);
            path.pop();
            result
        });
        Ok(Work::Branched(branching, Box::new([first?, second?])))
    }

    /// A first bound on a node, which starts with the proof `inherited`.
    fn bound(
        &self,
        path: &[Decision],
        start: &WarmStart,
        inherited: &BoundProof,
    ) -> Result<NodeResult, Stop> {
        let problem = self.problem;
        let node = problem.node(path)?;
        if node.is_empty() {
            return Ok(NodeResult::of(Some(BoundProof::of_nothing(problem))));
        }

        let estimate = if problem.uses_floats {
            float_bound::relax(problem, &node, self.incumbent.float, start)?
        } else {
            None
        };
        let mut result = match estimate {
            Some(estimate) => {
                let mut result = self.result(&node, estimate.proof, estimate.relaxed.as_ref());
                result.open.start = estimate.start;
                if !estimate.has_parts {
                    result.open.branching = Branching::blind(&node, result.guess.as_ref());
                }
                result
            }
            None => NodeResult::of(Some(BoundProof::cheap(problem, &node))),
        };
        result.open.is_unprobed = matches!(path.last(), Some(Decision::Require { .. }));
        result.proof.take_if(|proof| proof.bound > inherited.bound);
        Ok(result)
    }

    fn exact_result(&self, node: &Node, exact: ExactBound) -> NodeResult {
        let (relaxed, mix) = exact.optimum.unzip();
        let mut result = self.result(node, exact.proof, relaxed.as_ref());
        result.open.is_exact = true;
        result.mix = mix;
        result
    }

    fn result(
        &self,
        node: &Node,
        proof: BoundProof,
        relaxed: Option<&RelaxedOptimum>,
    ) -> NodeResult {
        let mut result = NodeResult::of(Some(proof));
        if let Some(relaxed) = relaxed {
            let guess = FloatEarnings::of(self.problem, &relaxed.mix);
            result.open.branching = relaxed.choose(self.problem, node, &guess);
            result.guess = Some(guess);
        }
        result
    }

    fn learn(&mut self, leaf: usize, depth: usize, result: NodeResult) -> Result<(), Stop> {
        if let Some(proof) = result.proof {
            self.tree.set_proof(leaf, Arc::new(proof));
        }
        if let Some(mix) = result.mix {
            self.consider(mix)?;
        }
        if let Some(guess) = result.guess {
            self.follow_up(&guess)?;
        }

        if !self.is_closed(leaf) {
            debug_assert!(!result.open.is_exact || result.open.branching.is_some());
            let bound = (self.tree.proof(leaf).float / CLOSE) as i64;
            self.open
                .insert(Priority { bound, depth, leaf }, result.open);
        }
        Ok(())
    }

    fn consider(&mut self, mix: Strategy) -> Result<(), Stop> {
        let found = Incumbent::of(self.problem, mix)?;
        if found.value > self.incumbent.value {
            self.incumbent = found;
        }
        Ok(())
    }

    /// If a guess promises more than any before, finds the best mix that gets its responses.
    fn follow_up(&mut self, guess: &FloatEarnings) -> Result<(), Stop> {
        if guess.value <= self.best_guess.max(self.incumbent.float) + CLOSE {
            return Ok(());
        }
        self.best_guess = guess.value;

        let responses = guess.responses.iter().enumerate();
        let path: Vec<Decision> = responses
            .map(|(type_index, &column)| Decision::Require { type_index, column })
            .collect();
        let node = self.problem.node(&path)?;
        if node.is_empty() {
            return Ok(());
        }
        let exact = bound_exactly(
            self.problem,
            &node,
            &self.incumbent.value,
            &WarmStart::default(),
        )?;
        match exact.and_then(|exact| exact.optimum) {
            Some((_, mix)) => self.consider(mix),
            None => Ok(()),
        }
    }

    /// Certifies the present bounds, unless they are certified already.
    fn certify(&mut self) -> Result<(), Halt> {
        let Some(question) = self.question else {
            return Ok(());
        };
        let monitor = &self.problem.effort.monitor;
        let record = self
            .tree
            .record(&self.incumbent.value, &monitor.with_grace())?;
        let stage = Stage {
            cells: self.tree.leaf_count(),
            ..Stage::first(self.incumbent.value.clone(), record.upper)
        };

        let mut history = Vec::new();
        if let Some(last) = &self.certified {
            if (last.lower(), last.upper()) == (&stage.lower, &stage.upper)
                && last.learner_values() == self.incumbent.earnings
            {
                return Ok(());
            }
            history.extend_from_slice(last.history());
        }

        let file = File {
            commitment: Some(self.incumbent.record()),
            search: Some(record.nodes),
            ..question.claim(&stage)
        };
        history.push(stage);
        let assignment = self.incumbent.assignment(self.problem);
        self.certified = Some(question.certify(file, assignment, history, monitor)?);
        Ok(())
    }
}

/// `1 − share` of the weighting, and `share` spread evenly over the types.
fn with_even_share(weighting: &Weighting, share: &Rational, types: usize) -> Weighting {
    let even = share / Rational::from(types);
    let blend = |weight: Rational| &weight - &weight * share + &even;
    let weights: Vec<Rational> = weighting.by_type(types).into_iter().map(blend).collect();
    Weighting::of(&weights)
}

impl NodeResult {
    fn of(proof: Option<BoundProof>) -> Self {
        Self {
            proof,
            open: OpenNode::default(),
            guess: None,
            mix: None,
        }
    }
}
