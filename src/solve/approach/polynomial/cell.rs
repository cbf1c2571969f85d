//! One piece's cell: its tables and its answers, and what those prove.
//!
//! A *line* is a column if the vertices are the types, and else a type. There is a condition for each
//! multiset and line. Its *excess* is its sum over the total of its answers' mixes, which is how far
//! its caps would have to rise.

use fearless_simd::{Level, dispatch};

use super::super::piece::{Piece, Simplex};
use super::multisets::Multisets;
use super::scale::Scale;
use super::vectors::{Lanes, add_multiple, products, unpack};
use crate::base::number::{Integer, round_weight};
use crate::base::{Monitor, Stop};
use crate::check::certificate::{self, Node, Number, PolynomialCell};
use crate::lp::{Field, Floats};

/// The lightest answer's weights add up to 2 to this power. Rounding then costs far less than the
/// default gap.
const WEIGHT_BITS: i32 = 16;

pub(super) struct Cell<'a> {
    pub piece: Piece<'a>,
    pub simplex: Simplex,
    pub vertices: usize,
    pub lines: usize,
    /// For each weight of an answer, the *layer* that a unit of it adds, by vertex and line.
    layers: Vec<f64>,
    /// It is 1 for the weights of the mix, and 0 for the multipliers.
    pub is_action: Vec<Lanes>,

    pub multisets: Multisets,
    /// Each is laid out as [`Piece::answer_length`] says, in whole registers.
    pub answers: Vec<Lanes>,
}

/// An action adds its payoff. A multiplier adds the lead over its rival, for its own type alone.
fn entry(
    piece: &Piece,
    scales: &[Scale],
    layer: usize,
    (type_index, column): (usize, usize),
) -> f64 {
    let Some(multiplier) = layer.checked_sub(piece.actions.len()) else {
        let float = piece.game.payoffs()[type_index].float_row(piece.actions[layer])[column];
        return scales[type_index].entry(float);
    };
    if multiplier / piece.rivals.len() != type_index {
        return 0.0;
    }
    let earned = |action: usize| piece.game.learner().float_row(action)[column];
    earned(piece.actions[0]) - earned(piece.rivals[multiplier % piece.rivals.len()])
}

impl<'a> Cell<'a> {
    /// It has the degree 0, and mixes the piece's actions evenly.
    pub fn new(piece: &Piece<'a>, simplex: Simplex, scales: &[Scale]) -> Self {
        let vertices = piece.vertices(simplex);
        let lines = piece.vertices(simplex.other());
        let mut layers = Vec::with_capacity(piece.answer_length() * vertices * lines);
        for layer in 0..piece.answer_length() {
            for vertex in 0..vertices {
                layers.extend((0..lines).map(|line| {
                    entry(piece, scales, layer, simplex.type_and_column(vertex, line))
                }));
            }
        }

        let mut is_action = vec![0.0; piece.answer_length()];
        is_action[..piece.actions.len()].fill(1.0);
        let is_action: Vec<Lanes> = Lanes::pack(&is_action).collect();
        Self {
            piece: piece.clone(),
            simplex,
            vertices,
            lines,
            layers,
            multisets: Multisets::new(vertices, 0),
            answers: is_action.clone(),
            is_action,
        }
    }

    pub fn entry(&self, layer: usize, vertex: usize, line: usize) -> f64 {
        self.layers[(layer * self.vertices + vertex) * self.lines + line]
    }

    /// The type whose cap is on a line at a vertex.
    #[inline(always)]
    pub fn type_at(&self, vertex: usize, line: usize) -> usize {
        let (type_index, _) = self.simplex.type_and_column(vertex, line);
        type_index
    }

    /// Those of one answer.
    #[inline(always)]
    pub fn registers(&self) -> usize {
        self.is_action.len()
    }

    /// That of each answer's mix.
    pub fn totals(&self, answers: &[Lanes]) -> Vec<f32> {
        let mut totals = vec![0.0; answers.len() / self.registers()];
        dispatch!(Level::new(), simd => {
            for (total, answer) in totals.iter_mut().zip(answers.chunks_exact(self.registers())) {
                *total = Lanes::of(products(simd, answer, &self.is_action)).sum();
            }
        });
        totals
    }

    /// The mean of the answers to a multiset less one member proves all that the old answers did.
    /// Their totals get a mean of about 1.
    pub fn raise_degree(&mut self) {
        let registers = self.registers();
        let degree = self.multisets.degree + 1;
        let totals = self.totals(&self.answers);
        let share = totals.len() as f32 / totals.iter().sum::<f32>() / degree as f32;

        let mut answers = vec![Lanes::default(); self.multisets.len() * registers];
        for (multiset, answer) in answers.chunks_mut(registers).enumerate() {
            for member in self.multisets.members(multiset) {
                add_multiple(
                    answer,
                    share,
                    &self.answers[member.answer as usize * registers..],
                );
            }
        }
        self.answers = answers;
        self.multisets = Multisets::new(self.vertices, degree);
    }

    /// Raises each of `proved` that is in a condition to its cap plus that condition's excess.
    pub fn meet(
        &self,
        multiset: usize,
        line: usize,
        excess: f64,
        caps: &[f64],
        proved: &mut [f64],
    ) {
        for member in self.multisets.members(multiset) {
            let type_index = self.type_at(member.vertex as usize, line);
            proved[type_index] = proved[type_index].max(caps[type_index] + excess);
        }
    }

    /// By multiset and line. This is the naive twin of a panel's sums, in doubles.
    pub fn excesses(
        &self,
        answers: &[Lanes],
        caps: &[f64],
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Stop> {
        let lines = self.lines;
        let cap_at = |place: usize| caps[self.type_at(place / lines, place % lines)];
        let cap_layer: Vec<f64> = (0..self.vertices * lines).map(cap_at).collect();

        let mut sums = vec![0.0; self.multisets.len() * lines];
        let mut masses = vec![0.0; self.multisets.len()];
        for (number, answer) in answers.chunks(self.registers()).enumerate() {
            monitor.poll_after(self.layers.len())?;
            let weights = || unpack(answer).map(f64::from);
            let total: f64 = weights().take(self.piece.actions.len()).sum();

            let mut table: Vec<f64> = cap_layer.iter().map(|cap| -total * cap).collect();
            for (weight, layer) in weights()
                .zip(self.layers.chunks(table.len()))
                .filter(|(weight, _)| *weight > 0.0)
            {
                Floats.add_multiple(&mut table, weight, layer);
            }
            for (superset, row) in self
                .multisets
                .supersets(number)
                .iter()
                .zip(table.chunks(lines))
            {
                let multiset = superset.multiset as usize;
                masses[multiset] += f64::from(superset.repeats) * total;
                Floats.add_multiple(
                    &mut sums[multiset * lines..][..lines],
                    superset.repeats.into(),
                    row,
                );
            }
        }

        for (sums, mass) in sums.chunks_mut(lines).zip(masses) {
            for sum in sums {
                *sum /= mass;
            }
        }
        Ok(sums)
    }

    /// The same answers in whole numbers.
    pub fn rounded(&self, answers: &[Lanes]) -> Vec<Lanes> {
        let lightest = self.totals(answers).into_iter().fold(f32::MAX, f32::min);
        let factor = libm::scalbnf(1.0, WEIGHT_BITS) / lightest;
        answers
            .iter()
            .map(|lanes| Lanes(lanes.0.map(|weight| libm::roundf(weight * factor))))
            .collect()
    }

    /// The answers must be whole numbers.
    pub fn record(&self, answers: &[Lanes], scales: &[Scale]) -> certificate::Piece {
        let record = |answer: &[Lanes]| {
            let weights = unpack(answer).take(self.piece.answer_length());
            let weights: Vec<Integer> = weights
                .map(|weight| round_weight(weight.into(), 0))
                .collect();
            self.piece.record_answer(&weights)
        };
        let answers = answers.chunks(self.registers()).map(record).collect();
        let node = match self.multisets.degree {
            1 => Node::Cell(answers),
            degree => Node::PolynomialCell(PolynomialCell { degree, answers }),
        };

        let scales = scales.iter().zip(self.piece.scales());
        certificate::Piece {
            scales: scales
                .map(|(scale, of_floats)| Number::from(&scale.record(of_floats)))
                .collect(),
            ..self.piece.record(self.simplex.cover(vec![node]))
        }
    }
}
