//! The test of one cell: find an answer for each vertex so that every pair of vertices respects the caps.
//!
//! The condition is homogeneous, so rounded answers need no correction to sum to 1.

use std::sync::OnceLock;

use super::arena::{Scalar, Setting, add_multiple};
use super::climb::NOISE;
use crate::lp::{Effort, minimax};
use crate::lp::{Field, Floats};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, bits, round_weight, scaled_float};

pub(super) enum Test {
    /// The answers' weights, vertex by vertex.
    Passed(Vec<Integer>),
    /// How much each pair of vertices is to blame, in the order of [`pairs`]. Empty if unknown.
    Failed(Vec<f64>),
}

pub(super) fn pairs(vertices: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..vertices).flat_map(|second| (0..=second).map(move |first| (first, second)))
}

/// A row for each weight of each answer, and a column for each condition.
struct Conditions<T> {
    entries: Vec<T>,
    answers: usize,
    width: usize,
}

impl<T> Conditions<T> {
    fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.width..][..self.width]
    }
}

pub(super) struct Tester<'a> {
    setting: &'a Setting<'a>,
    /// Whether to settle doubtful cells exactly, rather than fail them.
    fine: bool,
    effort: &'a Effort,
    float: Vec<f64>,
    exact: OnceLock<Vec<Integer>>,
}

impl<'a> Tester<'a> {
    pub fn new(setting: &'a Setting<'a>, fine: bool, effort: &'a Effort) -> Self {
        Self {
            setting,
            fine,
            effort,
            float: setting.float.layers(setting.arena),
            exact: OnceLock::new(),
        }
    }

    fn exact_layers(&self) -> &[Integer] {
        self.exact
            .get_or_init(|| self.setting.exact().layers(self.setting.arena))
    }

    /// Seeks one answer for the whole simplex.
    pub fn constant(&self) -> Result<Test, Stop> {
        let (split, other) = self.setting.arena.axes();
        let float = Conditions {
            entries: self.float.clone(),
            answers: 1,
            width: split * other,
        };
        self.test(
            float,
            || Conditions {
                entries: self.exact_layers().to_vec(),
                answers: 1,
                width: split * other,
            },
            None,
        )
    }

    /// `earlier` are answers that passed for other caps. `exact` gives the vertices over one denominator.
    pub fn cell(
        &self,
        vertices: &[f64],
        exact: impl Fn() -> Vec<Integer>,
        earlier: Option<&[Integer]>,
    ) -> Result<Test, Stop> {
        self.test(
            self.conditions(&self.float, vertices, &1.0),
            || self.conditions(self.exact_layers(), &exact(), &ONE),
            earlier,
        )
    }

    fn conditions<T: Scalar>(&self, layers: &[T], vertices: &[T], one: &T) -> Conditions<T> {
        let ((split, other), length) = (
            self.setting.arena.axes(),
            self.setting.arena.answer_length(),
        );
        let width = pairs(split).count() * other;
        let (mut entries, mut at_vertex) = (
            vec![T::default(); split * length * width],
            vec![T::default(); other],
        );
        for (weight, layer) in layers.chunks(split * other).enumerate() {
            for (vertex, coordinates) in vertices.chunks(split).enumerate() {
                at_vertex.fill(T::default());
                coordinates
                    .iter()
                    .zip(layer.chunks(other))
                    .for_each(|(coordinate, line)| add_multiple(&mut at_vertex, coordinate, line));
                for answer in 0..split {
                    let (first, second) = (answer.min(vertex), answer.max(vertex));
                    let start = (answer * length + weight) * width
                        + (second * (second + 1) / 2 + first) * other;
                    entries[start..][..other].clone_from_slice(&at_vertex);
                    if answer == vertex {
                        add_multiple(&mut entries[start..][..other], one, &at_vertex);
                    }
                }
            }
        }
        Conditions {
            entries,
            answers: split,
            width,
        }
    }

    fn test(
        &self,
        float: Conditions<f64>,
        exact: impl Fn() -> Conditions<Integer>,
        earlier: Option<&[Integer]>,
    ) -> Result<Test, Stop> {
        self.effort.poll()?;
        let guided = self.effort.guided;
        if let Some(weights) = earlier.filter(|weights| guided && clearly_passes(&float, weights)) {
            return Ok(Test::Passed(weights.to_vec()));
        }
        // The games want every answer's actions first, and then all the multipliers.
        let (actions, length) = (
            self.setting.arena.actions.len(),
            self.setting.arena.answer_length(),
        );
        let (groups, mut order) = (
            vec![actions; float.answers],
            (0..float.answers * length).collect::<Vec<_>>(),
        );
        order.sort_by_key(|row| row % length >= actions);
        let rows: Vec<&[f64]> = order.iter().map(|&row| float.row(row)).collect();
        // The cutoff gives multipliers even for a cell that misses the region altogether.
        let guess = guided
            .then(|| minimax::guess_in_groups(&rows, &groups, -1.0))
            .flatten();
        let mut blame = Vec::new();
        if let Some(guess) = &guess {
            let (weights, enough) = (
                unsort(&order, &guess.weights),
                libm::log2(float.answers as f64 / -guess.value) as i64,
            );
            let precisions = [enough + 3, enough + 8, 60]
                .into_iter()
                .filter(|_| guess.value < 0.0);
            if let Some(weights) = precisions
                .map(|precision| self.round(&weights, precision))
                .find(|weights| clearly_passes(&float, weights))
            {
                return Ok(Test::Passed(weights));
            }
            blame = guess
                .reply
                .chunks(self.setting.arena.axes().1)
                .map(|conditions| conditions.iter().sum())
                .collect();
            // The reply bounds the value from below. With room to spare, a doubtful cell may as well split.
            let earned: Vec<f64> = rows
                .iter()
                .map(|row| Floats.dot(row, &guess.reply))
                .collect();
            let (options, region) = earned.split_at(float.answers * actions);
            let least: f64 = options
                .chunks(actions)
                .map(|group| group.iter().copied().fold(f64::INFINITY, f64::min))
                .sum();
            let threshold = if self.fine { NOISE / 4.0 } else { -2.0 * NOISE };
            if guess.value > threshold
                && least > threshold
                && region.iter().all(|lead| *lead > -NOISE)
            {
                return Ok(Test::Failed(blame));
            }
        }
        // One more column, worth −1 to the opponent and always in the region, stands in for the cutoff.
        let exact = exact();
        let extended = |&row: &usize| {
            [
                exact.row(row),
                &[-Integer::from(u8::from(row % length < actions))],
            ]
            .concat()
        };
        let rows: Vec<Vec<Integer>> = order.iter().map(extended).collect();
        let saddle = minimax::solve_in_groups(
            &rows.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            &groups,
            guess.as_ref(),
            self.effort,
        )?;
        let saddle = saddle.expect("the last column is in the region");
        Ok(if saddle.value.is_positive() {
            Test::Failed(blame)
        } else {
            Test::Passed(unsort(&order, &saddle.weights))
        })
    }

    fn round(&self, weights: &[f64], precision: i64) -> Vec<Integer> {
        let mut rounded: Vec<Integer> = weights
            .iter()
            .map(|&weight| round_weight(weight, precision))
            .collect();
        for answer in rounded.chunks_mut(self.setting.arena.answer_length()) {
            if answer[..self.setting.arena.actions.len()]
                .iter()
                .all(|weight| *weight == 0)
            {
                answer[0] = ONE;
            }
        }
        rounded
    }
}

/// Puts `values[place]` at `order[place]`.
fn unsort<T: Clone + Default>(order: &[usize], values: &[T]) -> Vec<T> {
    let mut unsorted = vec![T::default(); order.len()];
    order
        .iter()
        .zip(values)
        .for_each(|(&place, value)| unsorted[place] = value.clone());
    unsorted
}

/// Whether every condition is below zero by far more than rounding can explain. The checker has the last word.
fn clearly_passes(conditions: &Conditions<f64>, weights: &[Integer]) -> bool {
    let size = weights.iter().map(bits).max().unwrap_or(0);
    let (mut sums, mut total) = (vec![0.0; conditions.width], 0.0);
    for (weight, row) in weights
        .iter()
        .zip(conditions.entries.chunks(conditions.width))
        .filter(|(weight, _)| **weight != 0)
    {
        let weight = scaled_float(weight, size);
        add_multiple(&mut sums, &weight, row);
        total += weight;
    }
    sums.iter()
        .all(|sum| *sum < -NOISE * total / conditions.answers as f64)
}
