//! The relaxation as a program in floating point.
//!
//! Weights are on the case's vertices. Each type's first allowed response, its *base*, takes what
//! the others leave of `x`. With a level `b` just under the best value so far:
//!
//! ```text
//! maximise t   subject to   Σ_p x_p ≤ 1
//!                           t ≤ Σ_i w_i Σ_j R_i(z_ij, j) − b Σ_p x_p    for each weighting
//!                           Σ over j but the base of z_ijp ≤ x_p
//!                           U_i(z_ij, l) ≤ U_i(z_ij, j).
//! ```
//!
//! So `x = 0` is feasible, and is optimal for any case that is empty or below the level.
//!
//! A response that has just been ruled out stays while the start's basis has it, with its part held at
//! zero. That basis then still has the right reduced costs, and the dual simplex needs few pivots.

use super::case::{Case, MixProblem};
use super::choice::Relaxed;
use super::proof::{Multipliers, Preference};
use super::start::{Name, Start};
use crate::base::Stop;
use crate::lp::{Basis, Field, Floats, Listing};

/// A smaller weight is taken for rounding.
const LEAST_WEIGHT: f64 = 1e-9;

pub(super) struct RoughRelaxation {
    pub multipliers: Multipliers,
    /// Unless the optimum is `x = 0`.
    pub relaxed: Option<Relaxed>,
    pub start: Start,
}

/// The responses that a type has in the program.
struct TypeParts {
    base: usize,
    /// In order. Each has a part.
    others: Vec<usize>,
    /// The column of the first part.
    first_column: usize,
}

struct RelaxationLayout<'a> {
    setting: &'a MixProblem<'a>,
    case: &'a Case,
    /// The vertices that may have weight, in order.
    active: &'a [usize],
    columns: Vec<Name>,
    rows: Vec<Name>,
    /// By type.
    responses: Vec<TypeParts>,
    listing: Listing,
}

/// On the `active` vertices alone. `None` if the method loses its way. If the optimum is `x = 0`, the
/// multipliers may prove only about `level + slack`.
pub(super) fn solve(
    setting: &MixProblem,
    case: &Case,
    active: &[usize],
    level: f64,
    slack: f64,
    start: &Start,
) -> Result<Option<RoughRelaxation>, Stop> {
    let mut layout = RelaxationLayout::new(setting, case, active, start);
    layout.write_weightings(level);
    layout.write_totals_of_parts();
    layout.write_preferences(start)?;

    let program = std::mem::replace(&mut layout.listing, Listing::new(0)).finish();
    let allowance = slack / (1 + case.allowed.len()) as f64;
    let found = program.solve(&layout.basis(start), allowance, &setting.effort.monitor)?;

    let named =
        |places: &[usize], names: &[Name]| places.iter().map(|&place| names[place]).collect();
    Ok(found.map(|found| RoughRelaxation {
        multipliers: layout.multipliers(&found.multipliers),
        relaxed: layout.relaxed(&found.values),
        start: Start {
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
    fn new(setting: &'a MixProblem, case: &'a Case, active: &'a [usize], start: &Start) -> Self {
        let vertices = active.iter().map(|&vertex| vertex as u32);
        let mut columns = vec![Name::Whole];
        columns.extend(vertices.clone().map(Name::Shared));

        let mut responses = Vec::with_capacity(case.allowed.len());
        let mut ruled_out = Vec::new();
        for (owner, (allowed, in_start)) in case
            .allowed
            .iter()
            .zip(start.responses(case.allowed.len()))
            .enumerate()
        {
            let (base, mut others) = match start.bases.get(owner) {
                Some(&base) => (base, [&allowed[..], &in_start].concat()),
                None => (allowed[0], allowed.clone()),
            };
            others.retain(|&response| response != base);
            others.sort_unstable();
            others.dedup();

            let first_column = columns.len();
            for &response in &others {
                if !case.allows(owner, response) {
                    ruled_out.extend(columns.len()..columns.len() + active.len());
                }
                columns.extend(vertices.clone().map(|vertex| Name::Part {
                    owner: owner as u32,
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
            setting,
            case,
            active,
            listing: Listing::new(columns.len()),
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
    fn part(&self, owner: usize, rank: usize, place: usize) -> usize {
        self.responses[owner].first_column + rank * self.active.len() + place
    }

    fn write_on_mix(&mut self, entry: impl Fn(usize) -> f64) {
        for (place, &vertex) in self.active.iter().enumerate() {
            self.listing.push(1 + place, entry(vertex));
        }
    }

    fn write_on_part(&mut self, owner: usize, rank: usize, entry: impl Fn(usize) -> f64) {
        for (place, &vertex) in self.active.iter().enumerate() {
            self.listing
                .push(self.part(owner, rank, place), entry(vertex));
        }
    }

    fn write_weightings(&mut self, level: f64) {
        let Self { setting, case, .. } = *self;
        let bases: Vec<usize> = self
            .responses
            .iter()
            .map(|responses| responses.base)
            .collect();
        let reward = |owner: usize, response: usize, vertex: usize| {
            case.vertices[vertex].rewards[setting.place(owner, response)]
        };

        for (number, weights) in (0..).zip(&setting.rough_weightings) {
            self.listing.push(0, 1.0);
            self.write_on_mix(|vertex| {
                let of_bases = weights
                    .iter()
                    .map(|&(owner, weight)| weight * reward(owner, bases[owner], vertex));
                level - of_bases.sum::<f64>()
            });
            for &(owner, weight) in weights {
                for rank in 0..self.responses[owner].others.len() {
                    let response = self.responses[owner].others[rank];
                    self.write_on_part(owner, rank, |vertex| {
                        weight
                            * (reward(owner, bases[owner], vertex)
                                - reward(owner, response, vertex))
                    });
                }
            }
            self.end_row(Name::Shared(number), 0.0);
        }
    }

    fn write_totals_of_parts(&mut self) {
        for owner in 0..self.responses.len() {
            let TypeParts {
                base, ref others, ..
            } = self.responses[owner];
            let parts = others.len();
            for (place, &vertex) in self.active.iter().enumerate().filter(|_| parts > 0) {
                self.listing.push(1 + place, -1.0);
                for rank in 0..parts {
                    self.listing.push(self.part(owner, rank, place), 1.0);
                }
                self.rows.push(Name::Parts {
                    owner: owner as u32,
                    vertex: vertex as u32,
                });
                if self.case.allows(owner, base) {
                    self.listing.at_most(0.0);
                } else {
                    self.listing.exactly(0.0);
                }
            }
        }
    }

    fn write_preferences(&mut self, start: &Start) -> Result<(), Stop> {
        let case = self.case;
        for (owner, rivals) in case.unbeaten.iter().enumerate() {
            let TypeParts {
                base, ref others, ..
            } = self.responses[owner];
            let mut responses = [&others[..], &[base]].concat();
            responses.sort_unstable();
            self.setting
                .effort
                .monitor
                .poll_after(responses.len() * rivals.len())?;

            for response in responses {
                let is_allowed = case.allows(owner, response);
                for &rival in rivals.iter().filter(|&&rival| rival != response) {
                    if is_allowed || start.has_preference([owner, response, rival]) {
                        self.write_preference(owner, response, rival);
                    }
                }
            }
        }
        Ok(())
    }

    fn write_preference(&mut self, owner: usize, response: usize, rival: usize) {
        let Self { setting, case, .. } = *self;
        let gain = |vertex: usize| {
            let payoffs = &case.vertices[vertex].payoffs[setting.place(owner, 0)..];
            payoffs[rival] - payoffs[response]
        };

        if let Ok(rank) = self.responses[owner].others.binary_search(&response) {
            self.write_on_part(owner, rank, gain);
        } else {
            self.write_on_mix(gain);
            for other in 0..self.responses[owner].others.len() {
                self.write_on_part(owner, other, |vertex| -gain(vertex));
            }
        }
        self.end_row(Name::preference(owner, response, rival), 0.0);
    }

    fn basis(&self, start: &Start) -> Basis {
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
                    owner,
                    response,
                    rival,
                } => preferences.push(Preference {
                    owner: owner as usize,
                    response: response as usize,
                    rival: rival as usize,
                    multiplier,
                }),
                Name::Whole | Name::Part { .. } | Name::Parts { .. } => {}
            }
        }
        preferences.retain(|preference| self.case.allows(preference.owner, preference.response));
        Multipliers::rounded(shares, preferences)
    }

    /// `None` if `x` is 0.
    fn relaxed(&self, values: &[f64]) -> Option<Relaxed> {
        let Self { setting, case, .. } = *self;
        let on_all_vertices = |first_column: usize| {
            let mut weights = vec![0.0; case.vertices.len()];
            for (&vertex, &value) in self.active.iter().zip(&values[first_column..]) {
                weights[vertex] = value;
            }
            weights
        };
        let weights = on_all_vertices(1);
        if weights.iter().sum::<f64>() < 0.5 {
            return None;
        }

        let mut relaxed = Relaxed::at(case, weights.clone());
        let mut add_part = |owner: usize, response: usize, part: &[f64]| {
            if part.iter().sum::<f64>() > LEAST_WEIGHT && case.allows(owner, response) {
                relaxed.add_part(setting, case, owner, response, part);
            }
        };
        for (owner, responses) in self.responses.iter().enumerate() {
            let mut left = weights.clone();
            for (rank, &response) in responses.others.iter().enumerate() {
                let part = on_all_vertices(self.part(owner, rank, 0));
                Floats.add_multiple(&mut left, -1.0, &part);
                add_part(owner, response, &part);
            }
            add_part(owner, responses.base, &left);
        }
        Some(relaxed)
    }
}
