//! Works on the nodes with the highest bounds, until none is above the incumbent.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::exact_bound::{bound_exactly, cheap_exactly};
use super::incumbent::{FloatEarnings, Incumbent};
use super::node::{Decision, Problem};
use super::probe::Probe;
use super::proof::BoundProof;
use super::step::{NodeResult, OpenNode, Step};
use super::tree::SearchTree;
use super::warm_start::WarmStart;
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Halt, Stop, Strategy};
use crate::check::certificate::MAX_COVER_DEPTH;

/// Nodes are worked on this many at a time, whatever the number of threads, so that the result does
/// not depend on it.
const BATCH: usize = 16;
/// Floating point cannot tell a bound from a value that is this near, after rounding the multipliers.
pub(super) const CLOSE: f64 = 1e-7;
/// The bounds are certified each time the tree has grown by this factor. A stop may leave no time
/// to check a larger tree, and all the earlier checks cost as much as the last.
const GROWTH_PER_STAGE: usize = 2;
/// The most numbers in a tree, which keeps it and its certificates under about two gigabytes.
const MAX_TREE_SIZE: usize = 12_000_000;

/// Highest first. Among bounds that are close, the deepest node is the nearest to a mix.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    bound: i64,
    depth: usize,
    leaf: usize,
}

pub(super) struct BranchAndBound<'a> {
    pub problem: &'a Problem<'a>,
    pub tree: SearchTree,
    pub incumbent: Incumbent,
    /// A leaf is closed once its bound is within this of the incumbent.
    gap: Rational,
    open: BTreeMap<Priority, OpenNode>,
    /// The highest value of a guess that has been tried.
    best_guess: f64,
}

impl<'a> BranchAndBound<'a> {
    /// Starts from the pure action that seems best.
    pub fn new(problem: &'a Problem, gap: Rational) -> Result<Self, Stop> {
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

        let first_proof = match problem.tempered {
            None => BoundProof::cheap(problem, &problem.root),
            Some(_) => cheap_exactly(problem, &problem.root)?,
        };
        Ok(Self {
            problem,
            gap,
            tree: SearchTree::new(Arc::new(first_proof)),
            open: BTreeMap::new(),
            best_guess: incumbent.float,
            incumbent,
        })
    }

    /// `on_stage` is called each time that the tree has grown by [`GROWTH_PER_STAGE`].
    pub fn run(&mut self, on_stage: &mut dyn FnMut(&Self) -> Result<(), Halt>) -> Result<(), Halt> {
        let root = self.bound(&[], &WarmStart::default(), self.tree.proof(0))?;
        self.learn(0, 0, root)?;

        let mut next_stage = BATCH;
        loop {
            let batch = self.next_batch();
            if batch.is_empty() {
                return Ok(());
            }
            self.expect_room(&batch)?;

            let load = Load::NumbersEach(
                BATCH * self.problem.game.types() * self.problem.game.learner().cells(),
            );
            let steps = parallel::try_map(batch.len(), load, |place| {
                let (priority, open) = &batch[place];
                self.step(priority.leaf, open)
            })?;
            for ((Priority { leaf, depth, .. }, _), step) in batch.into_iter().zip(steps) {
                self.record(leaf, depth, step)?;
            }

            if self.tree.leaf_count() >= next_stage {
                next_stage = GROWTH_PER_STAGE * self.tree.leaf_count();
                on_stage(self)?;
            }
        }
    }

    fn expect_room(&self, batch: &[(Priority, OpenNode)]) -> Result<(), Halt> {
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
            let cause =
                format!("the search has grown to {size} numbers, and the limit is {MAX_TREE_SIZE}");
            return Err(Halt::TooLarge(cause));
        }
        Ok(())
    }

    fn record(&mut self, leaf: usize, depth: usize, step: Step) -> Result<(), Stop> {
        match step {
            Step::Bounded(result) => self.learn(leaf, depth, *result)?,
            Step::Probed(probes, result) => {
                let depth = depth + probes.len();
                let mut rest = leaf;
                for Probe { branching, proof } in probes {
                    let [closed, other] = self.tree.branch(rest, branching);
                    self.tree.set_proof(closed, Arc::new(proof));
                    rest = other;
                }
                self.learn(rest, depth, *result)?;
            }
            Step::Branched(branching, results) => {
                for (half, result) in self.tree.branch(leaf, branching).into_iter().zip(*results) {
                    self.learn(half, depth + 1, result)?;
                }
            }
        }
        Ok(())
    }

    fn is_closed(&self, leaf: usize) -> bool {
        self.tree.proof(leaf).bound <= &self.incumbent.value + &self.gap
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
            let bound = (self.tree.proof(leaf).float / CLOSE) as i64;
            self.open
                .insert(Priority { bound, depth, leaf }, result.open);
        }
        Ok(())
    }

    pub fn consider(&mut self, mix: Strategy) -> Result<(), Stop> {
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
}
