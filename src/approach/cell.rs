//! The test of one cell: find an answer for each vertex so that all conditions are met.
//!
//! That is a matrix game. The minimiser has a group of options for each answer, and the maximiser
//! picks a condition. The conditions are homogeneous, so rounded answers need no correction to sum
//! to 1.

use std::sync::OnceLock;

use super::conditions::{Conditions, Shape};
use super::piece::Simplex;
use super::tree::Tree;
use super::violation::{NOISE, Violation};
use crate::lp::{Field, Floats, Guess, MatrixGame};
use crate::monitor::{Monitor, Stop};
use crate::number::{Integer, ONE, ZERO, round_weights};

/// Answers that pass by this much are good enough. With a cutoff there are multipliers even for a
/// cell that misses the region altogether.
const CUTOFF: f64 = -1.0;
/// More bits than a double holds.
const FULL_PRECISION: i64 = 60;

pub(super) enum Test {
    /// The answers' weights, vertex by vertex.
    Passed(Vec<Integer>),
    /// How much each pair of vertices is to blame, in the order of `Pair::all`. Empty if unknown.
    Failed(Vec<f64>),
}

/// What becomes of a cell that floating point cannot call.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// The caps leave room, so its halves will pass clearly, and that is cheaper.
    Split,
    SettleExactly,
}

pub(super) struct Tester<'a> {
    violation: &'a Violation<'a>,
    simplex: Simplex,
    shape: Shape,
    doubt: Doubt,
    float_layers: Vec<f64>,
    exact_layers: OnceLock<Result<Vec<Integer>, Stop>>,
}

impl<'a> Tester<'a> {
    pub fn new(violation: &'a Violation<'a>, simplex: Simplex, doubt: Doubt) -> Result<Self, Stop> {
        let piece = violation.piece;
        Ok(Self {
            violation,
            simplex,
            shape: Shape {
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
        self.test(float, || {
            Ok(Conditions::constant(self.exact_layers()?, self.shape))
        })
    }

    pub fn cell(&self, tree: &Tree, leaf: usize) -> Result<Test, Stop> {
        let monitor = self.monitor();
        monitor.poll()?;
        let float =
            Conditions::of_cell(&self.float_layers, tree.vertices(leaf), self.shape, monitor)?;

        // Caps move little, so what passed for the last ones usually passes again.
        if self.violation.effort.guided
            && let Some(earlier) = tree.answers(leaf)
            && float.clearly_met_by(earlier)
        {
            return Ok(Test::Passed(earlier.to_vec()));
        }

        self.test(float, || {
            let vertices = tree.exact_vertices(leaf);
            Conditions::of_cell(self.exact_layers()?, &vertices, self.shape, monitor)
        })
    }

    /// Tries floating point, and builds the exact conditions only if that leaves a doubt.
    fn test(
        &self,
        float: Conditions<f64>,
        exact: impl FnOnce() -> Result<Conditions<Integer>, Stop>,
    ) -> Result<Test, Stop> {
        let order = RowOrder::new(self.shape, float.answers);
        let guess = if self.violation.effort.guided {
            self.guess(&float, &order)?
        } else {
            None
        };

        let mut blame = Vec::new();
        if let Some(guess) = &guess {
            if let Some(answers) = self.rounded_answers(&float, &order, guess) {
                return Ok(Test::Passed(answers));
            }
            let by_pair = guess.reply.chunks(self.shape.other);
            blame = by_pair.map(|shares| shares.iter().sum()).collect();
            if self.fails_in_floats(&float, &order, guess) {
                return Ok(Test::Failed(blame));
            }
        }

        Ok(
            match self.exact_answers(exact()?, &order, guess.as_ref())? {
                Some(answers) => Test::Passed(answers),
                None => Test::Failed(blame),
            },
        )
    }

    fn guess(&self, float: &Conditions<f64>, order: &RowOrder) -> Result<Option<Guess>, Stop> {
        let rows = order.rows.iter().map(|&row| float.row(row)).collect();
        MatrixGame::in_groups(rows, order.groups.clone()).guess_above(CUTOFF, self.monitor())
    }

    /// The guess's answers in as few bits as still pass, if any number of bits does.
    fn rounded_answers(
        &self,
        float: &Conditions<f64>,
        order: &RowOrder,
        guess: &Guess,
    ) -> Option<Vec<Integer>> {
        let precisions = precisions(guess.value, float.answers)?;
        let weights = order.by_answer(&guess.weights);
        for precision in precisions {
            let mut rounded = round_weights(&weights, precision);
            // A mix must not be all zero.
            for answer in rounded.chunks_mut(self.shape.answer_length) {
                if answer[..self.shape.actions]
                    .iter()
                    .all(|weight| *weight == 0)
                {
                    answer[0] = ONE;
                }
            }
            if float.clearly_met_by(&rounded) {
                return Some(rounded);
            }
        }
        None
    }

    /// The guess's value is only an upper bound, so its reply must bear it out from below.
    fn fails_in_floats(&self, float: &Conditions<f64>, order: &RowOrder, guess: &Guess) -> bool {
        // Failing a cell is always sound, so these decide only how much work is done. The first is
        // past what a cell needs to pass, so that no doubtful cell is solved exactly.
        let threshold = match self.doubt {
            Doubt::Split => -2.0 * NOISE,
            Doubt::SettleExactly => NOISE / 4.0,
        };

        let against_reply = |&row: &usize| Floats.dot(float.row(row), &guess.reply);
        let earned: Vec<f64> = order.rows.iter().map(against_reply).collect();
        let (options, region) = earned.split_at(order.options());
        let least = |group: &[f64]| group.iter().copied().fold(f64::INFINITY, f64::min);
        let secured: f64 = options.chunks(self.shape.actions).map(least).sum();

        let in_region = region.iter().all(|lead| *lead > -NOISE);
        guess.value > threshold && secured > threshold && in_region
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
    fn new(shape: Shape, answers: usize) -> Self {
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
#[path = "../../proofs-tests/internal/precisions_stay_in_range.rs"]
mod precisions_stay_in_range;
