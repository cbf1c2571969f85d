//! The test of one cell: find an answer for each vertex so that all conditions are met.
//!
//! The conditions are homogeneous, so rounded answers need no correction to sum to 1. There are
//! four methods, and each is used only if the one before leaves a doubt:
//!
//! 1. [`CellProgram`], from the basis of the cell's parent.
//! 2. If the cell has many weights, the same exactly, with only those that it used.
//! 3. A dense matrix game in floating point. The minimiser has a group of options for each answer,
//!    and the maximiser picks a condition.
//! 4. The same game, exactly.
//!
//! The benchmarks `general`, `cliffs` and `ordinary` would show a change in the tuned numbers here.

use std::sync::OnceLock;

use super::cell_program::{CellProgram, FloatSolution};
use super::conditions::{CellSizes, Conditions, at_vertices};
use super::piece::Simplex;
use super::tight_cell;
use super::tree::{CellShape, CellTree};
use super::violation::{NOISE, Violation};
use crate::base::number::{Integer, ONE, ZERO, round_weights};
use crate::base::{Monitor, Stop};
use crate::lp::{Basis, Field, Floats, Guess, MatrixGame};

/// Answers that pass by this much are good enough. With a cutoff there are multipliers even for a
/// cell that misses the region altogether.
const CUTOFF: f64 = -1.0;
/// More bits than a double holds.
const FULL_PRECISION: i64 = 60;
/// With fewer weights, the whole game is solved exactly in less time than a failed attempt on some of them wastes.
const FEWEST_WEIGHTS_TO_RESTRICT: usize = 50;

pub(super) enum Test {
    /// The answers' weights, vertex by vertex.
    Passed(Vec<Integer>),
    /// How much each pair of vertices is to blame, in the order of `Pair::all`. Empty if unknown.
    Failed(Vec<f64>),
}

pub(super) struct TestResult {
    pub test: Test,
    /// A start for the next test of this cell, or of its halves.
    pub basis: Option<Basis>,
}

/// What becomes of a cell that floating point cannot call.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WhenTooClose {
    /// The caps leave room, so its halves will pass clearly, and that is cheaper.
    Split,
    SettleExactly,
}

pub(super) struct Tester<'a> {
    violation: &'a Violation<'a>,
    simplex: Simplex,
    shape: CellSizes,
    doubt: WhenTooClose,
    float_layers: Vec<f64>,
    exact_layers: OnceLock<Result<Vec<Integer>, Stop>>,
}

impl<'a> Tester<'a> {
    pub fn new(
        violation: &'a Violation<'a>,
        simplex: Simplex,
        doubt: WhenTooClose,
    ) -> Result<Self, Stop> {
        let piece = violation.piece;
        Ok(Self {
            violation,
            simplex,
            shape: CellSizes {
                split: piece.vertices(simplex),
                other: piece.vertices(simplex.other()),
                actions: piece.actions.len(),
                answer_length: piece.answer_length(),
            },
            doubt,
            float_layers: violation.float.layers(simplex, &violation.effort.monitor)?,
            exact_layers: OnceLock::new(),
        })
    }

    fn monitor(&self) -> &Monitor {
        &self.violation.effort.monitor
    }

    fn exact_layers(&self) -> Result<&[Integer], Stop> {
        let build = || self.violation.exact()?.layers(self.simplex, self.monitor());
        self.exact_layers
            .get_or_init(build)
            .as_deref()
            .map_err(|stop| *stop)
    }

    /// Seeks one answer for the whole simplex.
    pub fn constant(&self) -> Result<Test, Stop> {
        let float = Conditions::constant(&self.float_layers, self.shape);
        let exact = || Ok(Conditions::constant(self.exact_layers()?, self.shape));
        self.test(float, exact, |_, _| Vec::new())
    }

    pub fn cell(&self, tree: &CellTree, leaf: usize) -> Result<TestResult, Stop> {
        let monitor = self.monitor();
        monitor.poll()?;
        let program =
            CellProgram::new(&self.float_layers, tree.vertices(leaf), self.shape, monitor)?;

        let mut attempt = None;
        if self.violation.effort.guided {
            // Caps move little, so what passed for the last ones usually passes again.
            if let Some(earlier) = tree.answers(leaf)
                && program.clearly_met_by(earlier)
            {
                return Ok(TestResult {
                    test: Test::Passed(earlier.to_vec()),
                    basis: None,
                });
            }
            attempt = program.attempt(tree.start(leaf), monitor)?;
        }

        let mut clear = None;
        if let Some(attempt) = &attempt {
            clear = self.clear_outcome(&program, attempt, tree.kind);
            let weights = self.shape.split * self.shape.answer_length;
            if clear.is_none() && weights >= FEWEST_WEIGHTS_TO_RESTRICT {
                clear = self
                    .tight_answers(tree, leaf, &attempt.basis)?
                    .map(Test::Passed);
            }
        }
        let test = match clear {
            Some(test) => test,
            None => self.dense_test(tree, leaf, &program)?,
        };
        Ok(TestResult {
            test,
            basis: attempt.map(|attempt| attempt.basis),
        })
    }

    /// `None` if the attempt leaves a doubt.
    fn clear_outcome(
        &self,
        program: &CellProgram,
        attempt: &FloatSolution,
        kind: CellShape,
    ) -> Option<Test> {
        let passes = |answers: &[Integer]| program.clearly_met_by(answers);
        if let Some(answers) = self.rounded_answers(&attempt.weights, attempt.value, passes) {
            return Some(Test::Passed(answers));
        }
        let fails = self.is_secured(attempt.value, &program.against(&attempt.reply));
        fails.then(|| Test::Failed(program.edge_error(kind, &attempt.weights, &attempt.reply)))
    }

    fn tight_answers(
        &self,
        tree: &CellTree,
        leaf: usize,
        guess: &Basis,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let vertices = tree.exact_vertices(leaf);
        let tables = at_vertices(self.exact_layers()?, &vertices, self.shape, self.monitor())?;
        tight_cell::answers(&tables, guess, self.shape, self.violation.effort)
    }

    /// Tests a cell with every condition written out. It is slower, and finer.
    fn dense_test(
        &self,
        tree: &CellTree,
        leaf: usize,
        program: &CellProgram,
    ) -> Result<Test, Stop> {
        let monitor = self.monitor();
        let float =
            Conditions::of_cell(&self.float_layers, tree.vertices(leaf), self.shape, monitor)?;
        let exact = || {
            let vertices = tree.exact_vertices(leaf);
            Conditions::of_cell(self.exact_layers()?, &vertices, self.shape, monitor)
        };
        self.test(float, exact, |weights, reply| {
            program.edge_error(tree.kind, weights, reply)
        })
    }

    /// Tries floating point, and builds the exact conditions only if that leaves a doubt.
    fn test(
        &self,
        float: Conditions<f64>,
        exact: impl FnOnce() -> Result<Conditions<Integer>, Stop>,
        edge_error_of: impl FnOnce(&[f64], &[f64]) -> Vec<f64>,
    ) -> Result<Test, Stop> {
        let order = RowOrder::new(self.shape, float.answers);
        let guess = if self.violation.effort.guided {
            self.guess(&float, &order)?
        } else {
            None
        };

        let mut edge_error = Vec::new();
        if let Some(guess) = &guess {
            let weights = order.by_answer(&guess.weights);
            let passes = |answers: &[Integer]| float.clearly_met_by(answers);
            if let Some(answers) = self.rounded_answers(&weights, guess.value, passes) {
                return Ok(Test::Passed(answers));
            }
            edge_error = edge_error_of(&weights, &guess.reply);
            let against_reply = |row| Floats.dot(float.row(row), &guess.reply);
            let earned: Vec<f64> = (0..weights.len()).map(against_reply).collect();
            if self.is_secured(guess.value, &earned) {
                return Ok(Test::Failed(edge_error));
            }
        }

        Ok(
            match self.exact_answers(exact()?, &order, guess.as_ref())? {
                Some(answers) => Test::Passed(answers),
                None => Test::Failed(edge_error),
            },
        )
    }

    fn guess(&self, float: &Conditions<f64>, order: &RowOrder) -> Result<Option<Guess>, Stop> {
        let rows = order.rows.iter().map(|&row| float.row(row)).collect();
        MatrixGame::in_groups(rows, order.groups.clone()).guess_above(CUTOFF, self.monitor())
    }

    /// Weights that hold the conditions to `value`, in as few bits as still pass, if any number does.
    fn rounded_answers(
        &self,
        weights: &[f64],
        value: f64,
        passes: impl Fn(&[Integer]) -> bool,
    ) -> Option<Vec<Integer>> {
        for precision in precisions(value, weights.len() / self.shape.answer_length)? {
            let mut rounded = round_weights(weights, precision);
            // A mix must not be all zero.
            for answer in rounded.chunks_mut(self.shape.answer_length) {
                if answer[..self.shape.actions]
                    .iter()
                    .all(|weight| *weight == 0)
                {
                    answer[0] = ONE;
                }
            }
            if passes(&rounded) {
                return Some(rounded);
            }
        }
        None
    }

    /// Whether the cell fails. A guess's value is only an upper bound, so its reply must bear it out
    /// from below. `earned` is what each weight adds against that reply.
    fn is_secured(&self, value: f64, earned: &[f64]) -> bool {
        // Failing a cell is always sound, so these decide only how much work is done. The first is
        // past what a cell needs to pass, so that no doubtful cell is solved exactly.
        let threshold = match self.doubt {
            WhenTooClose::Split => -2.0 * NOISE,
            WhenTooClose::SettleExactly => NOISE / 4.0,
        };

        let mut secured = 0.0;
        let mut in_region = true;
        for answer in earned.chunks(self.shape.answer_length) {
            let (options, leads) = answer.split_at(self.shape.actions);
            secured += options.iter().copied().fold(f64::INFINITY, f64::min);
            in_region &= leads.iter().all(|lead| *lead > -NOISE);
        }
        value > threshold && secured > threshold && in_region
    }

    /// Answers that pass, if there are any.
    fn exact_answers(
        &self,
        exact: Conditions<Integer>,
        order: &RowOrder,
        guess: Option<&Guess>,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        // One more column, worth −1 to the maximiser and always in the region, is the cutoff.
        let mut rows = Vec::with_capacity(order.rows.len());
        for (place, &row) in order.rows.iter().enumerate() {
            self.monitor().poll_after(exact.row(row).len())?;
            let cutoff = if place < order.options() { -ONE } else { ZERO };
            rows.push([exact.row(row), &[cutoff]].concat());
        }
        drop(exact);

        let saddle = MatrixGame::in_groups(
            rows.iter().map(Vec::as_slice).collect(),
            order.groups.clone(),
        )
        .solve_from(guess, self.violation.effort)?
        .expect("the last column is in the region");
        Ok((!saddle.value.is_positive()).then(|| order.by_answer(&saddle.weights)))
    }
}

/// The precisions at which to round answers that hold the conditions to `value`, if it is negative.
///
/// Rounding to `2^-b` moves a condition by a few times that. So a little more than
/// `log₂(answers / |value|)` bits is usually enough, and a few more nearly always.
fn precisions(value: f64, answers: usize) -> Option<[i64; 3]> {
    (value < 0.0).then(|| {
        let needed = libm::log2(answers as f64 / -value) as i64;
        let needed = needed.min(FULL_PRECISION);
        [needed + 3, needed + 8, FULL_PRECISION]
    })
}

/// Conditions list each answer's weights together. A matrix game wants every answer's actions
/// first, and then all the multipliers.
struct RowOrder {
    /// For each row of the game, its row in the conditions.
    rows: Vec<usize>,
    groups: Vec<usize>,
}

impl RowOrder {
    fn new(shape: CellSizes, answers: usize) -> Self {
        let all = 0..answers * shape.answer_length;
        let is_action = |row: &usize| row % shape.answer_length < shape.actions;
        let actions = all.clone().filter(is_action);
        let multipliers = all.filter(|row| !is_action(row));
        Self {
            rows: actions.chain(multipliers).collect(),
            groups: vec![shape.actions; answers],
        }
    }

    fn options(&self) -> usize {
        self.groups.len() * self.groups[0]
    }

    /// Puts the game's weights back in the order of the conditions.
    fn by_answer<T: Clone + Default>(&self, weights: &[T]) -> Vec<T> {
        let mut by_answer = vec![T::default(); self.rows.len()];
        for (&row, weight) in self.rows.iter().zip(weights) {
            by_answer[row] = weight.clone();
        }
        by_answer
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/precisions_stay_in_range.rs"]
mod precisions_stay_in_range;
