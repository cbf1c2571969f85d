//! A cell's conditions as a linear program that is never written out.
//!
//! Write `x_p` for the weights of vertex `p`'s answer, and `A_q` for the table of what a unit of each
//! weight adds to `v_q G`. With `e` for the excess of the worst condition over −1, the program is
//!
//! ```text
//! minimise e   subject to   x_p A_q + x_q A_p − e ≤ −1    for p ≤ q, in every other coordinate
//!                           each answer's mix has a total of at least 1
//!                           the mean of those totals is at most MEAN_TOTAL.
//! ```
//!
//! Unequal totals pass more cells: a vertex with room to spare gets a light answer, and then takes
//! little from its neighbours' conditions.
//!
//! The benchmark `cliffs` would show a change in the tuned numbers here.

use super::conditions::{CellSizes, Pair, at_vertices};
use super::edge_error;
use super::tree::CellShape;
use super::violation::{NOISE, add_rows};
use crate::base::number::{Integer, most_bits, scaled_float};
use crate::base::{Monitor, Stop};
use crate::lp::{Basis, Field, Floats, Implicit};

/// More than this passed hardly any more cells, and it makes the light answers' margins thinner.
const MEAN_TOTAL: f64 = 2.0;

/// The columns are the weights, answer by answer, and then `e`. The rows are the conditions, in the
/// order of [`Pair::all`], then each answer's total, and last their mean.
pub(super) struct CellProgram {
    shape: CellSizes,
    pairs: Vec<Pair>,
    /// `A`, by weight, vertex and other coordinate.
    by_weight: Vec<f64>,
    /// The same by vertex, other coordinate and weight, so that sums either way are contiguous.
    by_vertex: Vec<f64>,
    costs: Vec<f64>,
    bounds: Vec<f64>,
}

/// An untrusted solution.
pub(super) struct FloatSolution {
    /// The worst condition, per unit of an answer's mean total.
    pub value: f64,
    /// Answer by answer, with a mean total of 1.
    pub weights: Vec<f64>,
    /// The multiplier of each condition.
    pub reply: Vec<f64>,
    pub basis: Basis,
}

enum Constraint {
    Condition { pair: Pair, coordinate: usize },
    Total { answer: usize },
    MeanTotal,
}

impl CellProgram {
    pub fn new(
        layers: &[f64],
        vertices: &[f64],
        shape: CellSizes,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let CellSizes { split, other, .. } = shape;
        let by_weight = at_vertices(layers, vertices, shape, monitor)?;

        let mut by_vertex = Vec::with_capacity(by_weight.len());
        for place in 0..split * other {
            by_vertex.extend(by_weight[place..].iter().step_by(split * other));
        }

        let mut costs = vec![0.0; split * shape.answer_length];
        costs.push(-1.0);
        let mut bounds = vec![-1.0; Pair::count(split) * other + split];
        bounds.push(MEAN_TOTAL);

        Ok(Self {
            shape,
            pairs: Pair::all(split).collect(),
            by_weight,
            by_vertex,
            costs,
            bounds,
        })
    }

    fn conditions(&self) -> usize {
        self.pairs.len() * self.shape.other
    }

    /// The column of `e`, and so the number of weights.
    fn excess(&self) -> usize {
        self.costs.len() - 1
    }

    fn constraint(&self, row: usize) -> Constraint {
        match row.checked_sub(self.conditions()) {
            None => Constraint::Condition {
                pair: self.pairs[row / self.shape.other],
                coordinate: row % self.shape.other,
            },
            Some(answer) if answer < self.shape.split => Constraint::Total { answer },
            Some(_) => Constraint::MeanTotal,
        }
    }

    /// What each weight of an answer adds to `v G` at this vertex and coordinate.
    fn at_vertex(&self, vertex: usize, coordinate: usize) -> &[f64] {
        let length = self.shape.answer_length;
        &self.by_vertex[(vertex * self.shape.other + coordinate) * length..][..length]
    }

    /// `None` if floating point loses its way.
    pub fn attempt(&self, start: &Basis, monitor: &Monitor) -> Result<Option<FloatSolution>, Stop> {
        let Some(estimate) = self.solve(start, monitor)? else {
            return Ok(None);
        };
        let mut weights = estimate.values;
        let worst = weights.pop().expect("the excess is last") - 1.0;
        let answers = weights.chunks(self.shape.answer_length);
        let total: f64 = answers
            .flat_map(|answer| &answer[..self.shape.actions])
            .sum();
        let unit = self.shape.split as f64 / total;
        Floats.scale(&mut weights, unit);

        let mut reply = estimate.multipliers;
        reply.truncate(self.conditions());
        Ok(Some(FloatSolution {
            value: worst * unit,
            weights,
            reply,
            basis: estimate.basis,
        }))
    }

    /// Why the cell failed, given the best weights and the reply to them. See [`edge_error`].
    pub fn edge_error(&self, kind: CellShape, weights: &[f64], reply: &[f64]) -> Vec<f64> {
        if kind == CellShape::Thin {
            return edge_error::by_multipliers(reply, self.shape);
        }

        let size = self.shape.split * self.shape.other;
        let mut tables = vec![0.0; self.shape.split * size];
        let answers = weights.chunks(self.shape.answer_length);
        for (table, answer) in tables.chunks_mut(size).zip(answers) {
            add_rows(table, answer, &self.by_weight);
        }
        edge_error::by_covariance(&tables, reply, self.shape)
    }

    /// What each weight adds to the conditions, summed with the multipliers `reply`.
    pub fn against(&self, reply: &[f64]) -> Vec<f64> {
        let terms = reply.iter().copied().enumerate();
        let terms: Vec<(usize, f64)> = terms.filter(|(_, share)| *share != 0.0).collect();
        let mut sums = vec![0.0; self.costs.len()];
        self.sum_rows(&terms, &mut sums);
        sums.truncate(self.excess());
        sums
    }

    /// Whether every condition is below zero by more than rounding can explain.
    pub fn clearly_met_by(&self, weights: &[Integer]) -> bool {
        let bits = most_bits(weights);
        let nonzero = weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        let terms: Vec<(usize, f64)> = nonzero
            .map(|(column, weight)| (column, scaled_float(weight, bits)))
            .collect();
        let mut sums = vec![0.0; self.bounds.len()];
        self.sum_columns(&terms, &mut sums);

        let mut totals = vec![0.0; self.shape.split];
        for (column, weight) in terms {
            totals[column / self.shape.answer_length] += weight;
        }
        // The noise is per unit of the mean weight of a condition's two answers.
        let mut by_pair = self.pairs.iter().zip(sums.chunks(self.shape.other));
        by_pair.all(|(pair, sums)| {
            let margin = -NOISE * (totals[pair.first] + totals[pair.second]) / 2.0;
            sums.iter().all(|sum| *sum < margin)
        })
    }
}

impl Implicit for CellProgram {
    fn costs(&self) -> &[f64] {
        &self.costs
    }

    fn bounds(&self) -> &[f64] {
        &self.bounds
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        let own = column / self.shape.answer_length;
        let weight = column % self.shape.answer_length;
        let is_action = column < self.excess() && weight < self.shape.actions;
        match self.constraint(row) {
            Constraint::Condition { .. } if column == self.excess() => -1.0,
            Constraint::Condition { pair, coordinate } => {
                let sides = pair.sides().into_iter().filter(|side| side.answer == own);
                sides
                    .map(|side| self.at_vertex(side.vertex, coordinate)[weight])
                    .sum()
            }
            Constraint::Total { answer } if is_action && answer == own => -1.0,
            Constraint::MeanTotal if is_action => 1.0 / self.shape.split as f64,
            Constraint::Total { .. } | Constraint::MeanTotal => 0.0,
        }
    }

    fn sum_columns(&self, terms: &[(usize, f64)], sums: &mut [f64]) {
        let CellSizes {
            split,
            other,
            actions,
            answer_length,
        } = self.shape;
        let size = split * other;
        let (conditions, totals) = sums.split_at_mut(self.conditions());

        // `x_p A_q`, by answer, vertex and other coordinate.
        let mut tables = vec![0.0; split * size];
        let mut excess = 0.0;
        totals.fill(0.0);
        for &(column, amount) in terms {
            if column == self.excess() {
                excess = amount;
                continue;
            }
            let answer = column / answer_length;
            let weight = column % answer_length;
            let table = &mut tables[answer * size..][..size];
            Floats.add_multiple(table, amount, &self.by_weight[weight * size..][..size]);
            if weight < actions {
                totals[answer] -= amount;
                totals[split] += amount / split as f64;
            }
        }

        for (pair, sums) in self.pairs.iter().zip(conditions.chunks_mut(other)) {
            let [first, second] = pair
                .sides()
                .map(|side| &tables[side.answer * size + side.vertex * other..][..other]);
            for (sum, (first, second)) in sums.iter_mut().zip(first.iter().zip(second)) {
                *sum = first + second - excess;
            }
        }
    }

    fn sum_rows(&self, terms: &[(usize, f64)], sums: &mut [f64]) {
        let CellSizes {
            split,
            actions,
            answer_length,
            ..
        } = self.shape;
        let add_to_mix = |sums: &mut [f64], answer: usize, amount: f64| {
            for sum in &mut sums[answer * answer_length..][..actions] {
                *sum += amount;
            }
        };

        sums.fill(0.0);
        for &(row, amount) in terms {
            match self.constraint(row) {
                Constraint::Condition { pair, coordinate } => {
                    for side in pair.sides() {
                        let answer = &mut sums[side.answer * answer_length..][..answer_length];
                        Floats.add_multiple(
                            answer,
                            amount,
                            self.at_vertex(side.vertex, coordinate),
                        );
                    }
                    sums[self.excess()] -= amount;
                }
                Constraint::Total { answer } => add_to_mix(sums, answer, -amount),
                Constraint::MeanTotal => {
                    for answer in 0..split {
                        add_to_mix(sums, answer, amount / split as f64);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/cell_program_matches_its_table.rs"]
mod cell_program_matches_its_table;
