//! The linear conditions that a cell's answers must meet.
//!
//! With an answer for each vertex `v_p`, whose table is `G_p`, a cell passes if
//! `v_q G_p + v_p G_q ≤ 0` for all `p ≤ q`, in every coordinate of the other simplex.

use super::violation::{NOISE, Scalar, add_rows};
use crate::base::number::{Integer, most_bits, scaled_float};
use crate::base::{Monitor, Stop};
use crate::lp::{Field, Floats};

/// Two vertices of a cell, with `first ≤ second`. If they differ, they are an edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pair {
    pub first: usize,
    pub second: usize,
}

/// One of the two terms of a pair's conditions: an answer's table, at a vertex.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub answer: usize,
    pub vertex: usize,
}

impl Pair {
    /// The two terms of its conditions, each of which is one end's answer at the other end.
    pub fn sides(self) -> [Side; 2] {
        [(self.first, self.second), (self.second, self.first)]
            .map(|(answer, vertex)| Side { answer, vertex })
    }

    pub fn all(vertices: usize) -> impl Iterator<Item = Self> {
        (0..vertices).flat_map(|second| (0..=second).map(move |first| Self { first, second }))
    }

    pub fn count(vertices: usize) -> usize {
        vertices * (vertices + 1) / 2
    }

    /// Where the pair of these two vertices comes in [`Self::all`].
    pub fn place(one: usize, other: usize) -> usize {
        Self::count(one.max(other)) + one.min(other)
    }
}

/// The sizes of a cell's problem.
#[derive(Clone, Copy)]
pub(super) struct CellSizes {
    /// The coordinates of the split simplex, and so the vertices of a cell.
    pub split: usize,
    /// The coordinates of the other simplex.
    pub other: usize,
    /// An answer starts with a weight for each of these.
    pub actions: usize,
    /// The weights of an answer, its multipliers included.
    pub answer_length: usize,
}

/// By weight, vertex and coordinate of the other simplex: what a unit of that weight adds to `v G`.
pub(super) fn at_vertices<T: Scalar>(
    layers: &[T],
    vertices: &[T],
    shape: CellSizes,
    monitor: &Monitor,
) -> Result<Vec<T>, Stop> {
    let CellSizes { split, other, .. } = shape;
    let mut tables = vec![T::default(); layers.len()];
    for (table, layer) in tables
        .chunks_mut(split * other)
        .zip(layers.chunks(split * other))
    {
        monitor.poll_after(split * layer.len())?;
        for (line, coordinates) in table.chunks_mut(other).zip(vertices.chunks(split)) {
            add_rows(line, coordinates, layer);
        }
    }
    Ok(tables)
}

/// A row for each weight of each answer, and a column for each condition.
pub(super) struct Conditions<T> {
    entries: Vec<T>,
    pub answers: usize,
    width: usize,
}

impl<T: Scalar> Conditions<T> {
    /// For one answer on the whole simplex: every entry of its table is a condition.
    pub fn constant(layers: &[T], shape: CellSizes) -> Self {
        Self {
            entries: layers.to_vec(),
            answers: 1,
            width: shape.split * shape.other,
        }
    }

    /// The columns go by pair of vertices, then by coordinate of the other simplex.
    pub fn of_cell(
        layers: &[T],
        vertices: &[T],
        shape: CellSizes,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let CellSizes {
            split,
            other,
            answer_length,
            ..
        } = shape;
        let width = Pair::count(split) * other;
        let mut entries = vec![T::default(); split * answer_length * width];

        let tables = at_vertices(layers, vertices, shape, monitor)?;
        for (weight, table) in tables.chunks(split * other).enumerate() {
            monitor.poll_after(split * table.len())?;
            for (vertex, at_vertex) in table.chunks(other).enumerate() {
                for answer in 0..split {
                    let row = &mut entries[(answer * answer_length + weight) * width..];
                    let pair = &mut row[Pair::place(answer, vertex) * other..][..other];
                    pair.clone_from_slice(at_vertex);
                    if answer == vertex {
                        // With p = q, both terms are this one.
                        for (entry, again) in pair.iter_mut().zip(at_vertex) {
                            entry.add(again);
                        }
                    }
                }
            }
        }
        Ok(Self {
            entries,
            answers: split,
            width,
        })
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.width..][..self.width]
    }
}

impl Conditions<f64> {
    /// Whether every condition is below zero by more than rounding can explain.
    pub fn clearly_met_by(&self, weights: &[Integer]) -> bool {
        let bits = most_bits(weights);
        let mut sums = vec![0.0; self.width];
        let mut total = 0.0;
        for (row, weight) in weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0)
        {
            let weight = scaled_float(weight, bits);
            Floats.add_multiple(&mut sums, weight, self.row(row));
            total += weight;
        }

        // The noise is per unit of one answer's weight.
        let margin = -NOISE * total / self.answers as f64;
        sums.iter().all(|sum| *sum < margin)
    }
}
