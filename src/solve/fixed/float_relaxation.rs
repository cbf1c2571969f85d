//! The relaxation as a program in floating point.
//!
//! Weights are on the node's vertices. Each type's first allowed response, its *base*, takes what
//! the others leave of `x`. With a level `b` just under the best value so far:
//!
//! ```text
//! maximise t   subject to   Σ_p x_p ≤ 1
//!                           t ≤ Σ_i w_i Σ_j R_i(z_ij, j) − b Σ_p x_p    for each weighting
//!                           Σ over j but the base of z_ijp ≤ x_p
//!                           U_i(z_ij, l) ≤ U_i(z_ij, j).
//! ```
//!
//! So `x = 0` is feasible, and is optimal for any node that is empty or below the level.
//!
//! A response that has just been ruled out stays while the warm start's basis has it, with its part held at
//! zero. That basis then still has the right reduced costs, and the dual simplex needs few pivots.

use super::branching::RelaxedOptimum;
use super::node::{Node, Problem};
use super::proof::{Multipliers, Preference};
use super::warm_start::{Name, WarmStart};
use crate::base::Stop;
use crate::lp::{Basis, Field, Floats, SparseProgramBuilder};

/// A smaller weight is taken for rounding.
const LEAST_WEIGHT: f64 = 1e-9;

pub(super) struct FloatRelaxation {
    pub multipliers: Multipliers,
    /// The relaxation's optimum, unless that is `x = 0`.
    pub relaxed: Option<RelaxedOptimum>,
    pub start: WarmStart,
}

/// The responses that a type has in the program.
struct TypeParts {
    base: usize,
    /// The type's other responses, in order. Each has a part.
    others: Vec<usize>,
    /// The column of the first part.
    first_column: usize,
}

struct RelaxationLayout<'a> {
    problem: &'a Problem<'a>,
    node: &'a Node,
    /// The vertices that may have weight, in order.
    active: &'a [usize],
    columns: Vec<Name>,
    rows: Vec<Name>,
    /// The responses of each type.
    responses: Vec<TypeParts>,
    listing: SparseProgramBuilder,
}

/// Solves the relaxation on the `active` vertices alone. `None` if the method loses its way. If the optimum
/// is `x = 0`, the multipliers may prove only about `level + slack`.
pub(super) fn solve(
    problem: &Problem,
    node: &Node,
    active: &[usize],
    level: f64,
    slack: f64,
    start: &WarmStart,
) -> Result<Option<FloatRelaxation>, Stop> {
    let mut layout = RelaxationLayout::new(problem, node, active, start);
    layout.write_weightings(level);
    layout.write_totals_of_parts();
    layout.write_preferences(start)?;

    let program = std::mem::replace(&mut layout.listing, SparseProgramBuilder::new(0)).finish();
    let allowance = slack / (1 + node.allowed.len()) as f64;
    let found = program.solve(&layout.basis(start), allowance, &problem.effort.monitor)?;

    let named =
        |places: &[usize], names: &[Name]| places.iter().map(|&place| names[place]).collect();
    Ok(found.map(|found| FloatRelaxation {
        multipliers: layout.multipliers(&found.multipliers),
        relaxed: layout.relaxed(&found.values),
        start: WarmStart {
            rows: named(&found.basis.rows, &layout.rows),
            columns: named(&found.basis.columns, &layout.columns),
            bases: layout
                .responses
                .iter()
                .map(|responses| responses.base)
                .collect(),
        },
    }))
}

impl<'a> RelaxationLayout<'a> {
    fn new(problem: &'a Problem, node: &'a Node, active: &'a [usize], start: &WarmStart) -> Self {
        let vertices = active.iter().map(|&vertex| vertex as u32);
        let mut columns = vec![Name::Whole];
        columns.extend(vertices.clone().map(Name::Shared));

        let mut responses = Vec::with_capacity(node.allowed.len());
        let mut ruled_out = Vec::new();
        for (type_index, (allowed, in_start)) in node
            .allowed
            .iter()
            .zip(start.responses(node.allowed.len()))
            .enumerate()
        {
            let (base, mut others) = match start.bases.get(type_index) {
                Some(&base) => (base, [&allowed[..], &in_start].concat()),
                None => (allowed[0], allowed.clone()),
            };
            others.retain(|&response| response != base);
            others.sort_unstable();
            others.dedup();

            let first_column = columns.len();
            for &response in &others {
                if !node.allows(type_index, response) {
                    ruled_out.extend(columns.len()..columns.len() + active.len());
                }
                columns.extend(vertices.clone().map(|vertex| Name::Part {
                    type_index: type_index as u32,
                    response: response as u32,
                    vertex,
                }));
            }
            responses.push(TypeParts {
                base,
                others,
                first_column,
            });
        }

        let mut layout = Self {
            problem,
            node,
            active,
            listing: SparseProgramBuilder::new(columns.len()),
            columns,
            rows: Vec::new(),
            responses,
        };
        for column in ruled_out {
            layout.listing.hold_at_zero(column);
        }
        layout.write_on_mix(|_| 1.0);
        layout.end_row(Name::Whole, 1.0);
        layout
    }

    fn end_row(&mut self, name: Name, bound: f64) {
        self.rows.push(name);
        self.listing.at_most(bound);
    }

    /// The column of a type's part at the active vertex in this place. `rank` counts its responses
    /// other than the base.
    fn part(&self, type_index: usize, rank: usize, place: usize) -> usize {
        self.responses[type_index].first_column + rank * self.active.len() + place
    }

    fn write_on_mix(&mut self, entry: impl Fn(usize) -> f64) {
        for (place, &vertex) in self.active.iter().enumerate() {
            self.listing.push(1 + place, entry(vertex));
        }
    }

    fn write_on_part(&mut self, type_index: usize, rank: usize, entry: impl Fn(usize) -> f64) {
        for (place, &vertex) in self.active.iter().enumerate() {
            self.listing
                .push(self.part(type_index, rank, place), entry(vertex));
        }
    }

    fn write_weightings(&mut self, level: f64) {
        let Self { problem, node, .. } = *self;
        let bases: Vec<usize> = self
            .responses
            .iter()
            .map(|responses| responses.base)
            .collect();
        let reward = |type_index: usize, response: usize, vertex: usize| {
            node.vertices[vertex].rewards[problem.place(type_index, response)]
        };

        for (number, weights) in (0..).zip(&problem.float_weightings) {
            self.listing.push(0, 1.0);
            self.write_on_mix(|vertex| {
                let of_bases = weights.iter().map(|&(type_index, weight)| {
                    weight * reward(type_index, bases[type_index], vertex)
                });
                level - of_bases.sum::<f64>()
            });
            for &(type_index, weight) in weights {
                for rank in 0..self.responses[type_index].others.len() {
                    let response = self.responses[type_index].others[rank];
                    self.write_on_part(type_index, rank, |vertex| {
                        weight
                            * (reward(type_index, bases[type_index], vertex)
                                - reward(type_index, response, vertex))
                    });
                }
            }
            self.end_row(Name::Shared(number), 0.0);
        }
    }

    fn write_totals_of_parts(&mut self) {
        for type_index in 0..self.responses.len() {
            let TypeParts {
                base, ref others, ..
            } = self.responses[type_index];
            let parts = others.len();
            for (place, &vertex) in self.active.iter().enumerate().filter(|_| parts > 0) {
                self.listing.push(1 + place, -1.0);
                for rank in 0..parts {
                    self.listing.push(self.part(type_index, rank, place), 1.0);
                }
                self.rows.push(Name::Parts {
                    type_index: type_index as u32,
                    vertex: vertex as u32,
                });
                if self.node.allows(type_index, base) {
                    self.listing.at_most(0.0);
                } else {
                    self.listing.exactly(0.0);
                }
            }
        }
    }

    fn write_preferences(&mut self, start: &WarmStart) -> Result<(), Stop> {
        let node = self.node;
        for (type_index, rivals) in node.unbeaten.iter().enumerate() {
            let TypeParts {
                base, ref others, ..
            } = self.responses[type_index];
            let mut responses = [&others[..], &[base]].concat();
            responses.sort_unstable();
            self.problem
                .effort
                .monitor
                .poll_after(responses.len() * rivals.len())?;

            for response in responses {
                let is_allowed = node.allows(type_index, response);
                for &rival in rivals.iter().filter(|&&rival| rival != response) {
                    if is_allowed || start.has_preference([type_index, response, rival]) {
                        self.write_preference(type_index, response, rival);
                    }
                }
            }
        }
        Ok(())
    }

    fn write_preference(&mut self, type_index: usize, response: usize, rival: usize) {
        let Self { problem, node, .. } = *self;
        let gain = |vertex: usize| {
            let payoffs = &node.vertices[vertex].payoffs[problem.place(type_index, 0)..];
            payoffs[rival] - payoffs[response]
        };

        if let Ok(rank) = self.responses[type_index].others.binary_search(&response) {
            self.write_on_part(type_index, rank, gain);
        } else {
            self.write_on_mix(gain);
            for other in 0..self.responses[type_index].others.len() {
                self.write_on_part(type_index, other, |vertex| -gain(vertex));
            }
        }
        self.end_row(Name::preference(type_index, response, rival), 0.0);
    }

    fn basis(&self, start: &WarmStart) -> Basis {
        let places = |names: &[Name], all: &[Name]| {
            let found = names.iter().filter_map(|name| all.binary_search(name).ok());
            found.collect()
        };
        Basis {
            rows: places(&start.rows, &self.rows),
            columns: places(&start.columns, &self.columns),
        }
    }

    fn multipliers(&self, by_row: &[f64]) -> Multipliers {
        let mut shares = Vec::new();
        let mut preferences = Vec::new();
        let rows = self.rows.iter().zip(by_row);
        for (name, &multiplier) in rows.filter(|(_, multiplier)| **multiplier > 0.0) {
            match *name {
                Name::Shared(number) => shares.push((number as usize, multiplier)),
                Name::Preference {
                    type_index,
                    response,
                    rival,
                } => preferences.push(Preference {
                    type_index: type_index as usize,
                    response: response as usize,
                    rival: rival as usize,
                    multiplier,
                }),
                Name::Whole | Name::Part { .. } | Name::Parts { .. } => {}
            }
        }
        preferences
            .retain(|preference| self.node.allows(preference.type_index, preference.response));
        Multipliers::rounded(shares, preferences)
    }

    /// `None` if `x` is 0.
    fn relaxed(&self, values: &[f64]) -> Option<RelaxedOptimum> {
        let Self { problem, node, .. } = *self;
        let on_all_vertices = |first_column: usize| {
            let mut weights = vec![0.0; node.vertices.len()];
            for (&vertex, &value) in self.active.iter().zip(&values[first_column..]) {
                weights[vertex] = value;
            }
            weights
        };
        let weights = on_all_vertices(1);
        if weights.iter().sum::<f64>() < 0.5 {
            return None;
        }

        let mut relaxed = RelaxedOptimum::at(node, weights.clone());
        let mut add_part = |type_index: usize, response: usize, part: &[f64]| {
            if part.iter().sum::<f64>() > LEAST_WEIGHT && node.allows(type_index, response) {
                relaxed.add_part(problem, node, type_index, response, part);
            }
        };
        for (type_index, responses) in self.responses.iter().enumerate() {
            let mut left = weights.clone();
            for (rank, &response) in responses.others.iter().enumerate() {
                let part = on_all_vertices(self.part(type_index, rank, 0));
                Floats.add_multiple(&mut left, -1.0, &part);
                add_part(type_index, response, &part);
            }
            add_part(type_index, responses.base, &left);
        }
        Some(relaxed)
    }
}
