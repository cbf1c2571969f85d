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

use super::case::{Case, MixProblem};
use super::choice::Relaxed;
use super::proof::{Multipliers, Preference};
use crate::base::Stop;
use crate::lp::{Basis, Field, Floats, Implicit, Listing};

/// A smaller weight is taken for rounding.
const LEAST_WEIGHT: f64 = 1e-9;

/// Rows and columns keep their names from case to case, so that a basis carries over. They are
/// written in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    /// The column `t`, and the row on the total of `x`.
    Whole,
    /// A column `x_p`, or the row of a weighting.
    Shared(u32),
    /// A column `z_ijp`.
    Part {
        owner: u32,
        response: u32,
        vertex: u32,
    },
    /// The row on the parts' total at a vertex.
    Parts { owner: u32, vertex: u32 },
    Preference {
        owner: u32,
        response: u32,
        rival: u32,
    },
}

/// A basis, by names.
#[derive(Clone, Default)]
pub(super) struct Start {
    rows: Vec<Name>,
    columns: Vec<Name>,
}

impl Start {
    /// Those that it has a column for, with repeats.
    pub fn vertices(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().filter_map(|name| match name {
            Name::Shared(vertex) | Name::Part { vertex, .. } => Some(*vertex as usize),
            _ => None,
        })
    }
}

pub(super) struct RoughRelaxation {
    pub multipliers: Multipliers,
    /// Unless the optimum is `x = 0`.
    pub relaxed: Option<Relaxed>,
    pub start: Start,
}

struct RelaxationLayout<'a> {
    setting: &'a MixProblem<'a>,
    case: &'a Case,
    /// The vertices that may have weight, in order.
    active: &'a [usize],
    columns: Vec<Name>,
    rows: Vec<Name>,
    /// By type, the column of its first part.
    starts: Vec<usize>,
    listing: Listing,
}

/// On the `active` vertices alone. `None` if the method loses its way.
pub(super) fn solve(
    setting: &MixProblem,
    case: &Case,
    active: &[usize],
    level: f64,
    start: &Start,
) -> Result<Option<RoughRelaxation>, Stop> {
    let mut layout = RelaxationLayout::new(setting, case, active);
    layout.write_weightings(level);
    layout.write_totals_of_parts();
    layout.write_preferences()?;

    let mut costs = vec![0.0; layout.columns.len()];
    costs[0] = 1.0;
    let program = std::mem::replace(&mut layout.listing, Listing::new()).maximise(costs);
    let found = program.solve(&layout.basis(start), &setting.effort.monitor)?;

    Ok(found.map(|found| RoughRelaxation {
        multipliers: layout.multipliers(&found.multipliers),
        relaxed: layout.relaxed(&found.values),
        start: Start {
            rows: found
                .basis
                .rows
                .iter()
                .map(|&row| layout.rows[row])
                .collect(),
            columns: found
                .basis
                .columns
                .iter()
                .map(|&column| layout.columns[column])
                .collect(),
        },
    }))
}

impl<'a> RelaxationLayout<'a> {
    fn new(setting: &'a MixProblem, case: &'a Case, active: &'a [usize]) -> Self {
        let vertices = active.iter().map(|&vertex| vertex as u32);
        let mut columns = vec![Name::Whole];
        columns.extend(vertices.clone().map(Name::Shared));

        let mut starts = Vec::with_capacity(case.allowed.len());
        for (owner, allowed) in (0..).zip(&case.allowed) {
            starts.push(columns.len());
            for &response in &allowed[1..] {
                let response = response as u32;
                columns.extend(vertices.clone().map(|vertex| Name::Part {
                    owner,
                    response,
                    vertex,
                }));
            }
        }

        let mut layout = Self {
            setting,
            case,
            active,
            columns,
            rows: Vec::new(),
            starts,
            listing: Listing::new(),
        };
        layout.write_on_mix(|_| 1.0);
        layout.end_row(Name::Whole, 1.0);
        layout
    }

    fn end_row(&mut self, name: Name, bound: f64) {
        self.rows.push(name);
        self.listing.at_most(bound);
    }

    /// The column of a type's part at the active vertex in this place. `rank` counts its allowed
    /// responses, from 1.
    fn part(&self, owner: usize, rank: usize, place: usize) -> usize {
        self.starts[owner] + (rank - 1) * self.active.len() + place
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
        let reward = |owner: usize, rank: usize, vertex: usize| {
            case.vertices[vertex].rewards[setting.place(owner, case.allowed[owner][rank])]
        };

        for (number, weights) in (0..).zip(&setting.rough_weightings) {
            self.listing.push(0, 1.0);
            self.write_on_mix(|vertex| {
                let bases = weights
                    .iter()
                    .map(|&(owner, weight)| weight * reward(owner, 0, vertex));
                level - bases.sum::<f64>()
            });
            for &(owner, weight) in weights {
                for rank in 1..case.allowed[owner].len() {
                    self.write_on_part(owner, rank, |vertex| {
                        weight * (reward(owner, 0, vertex) - reward(owner, rank, vertex))
                    });
                }
            }
            self.end_row(Name::Shared(number), 0.0);
        }
    }

    fn write_totals_of_parts(&mut self) {
        let case = self.case;
        let contested = case.allowed.iter().enumerate();
        for (owner, allowed) in contested.filter(|(_, allowed)| allowed.len() > 1) {
            for (place, &vertex) in self.active.iter().enumerate() {
                self.listing.push(1 + place, -1.0);
                for rank in 1..allowed.len() {
                    self.listing.push(self.part(owner, rank, place), 1.0);
                }
                let name = Name::Parts {
                    owner: owner as u32,
                    vertex: vertex as u32,
                };
                self.end_row(name, 0.0);
            }
        }
    }

    fn write_preferences(&mut self) -> Result<(), Stop> {
        let case = self.case;
        for (owner, allowed) in case.allowed.iter().enumerate() {
            let rivals = &case.unbeaten[owner];
            self.setting
                .effort
                .monitor
                .poll_after(allowed.len() * rivals.len())?;
            for (rank, &response) in allowed.iter().enumerate() {
                for &rival in rivals.iter().filter(|&&rival| rival != response) {
                    self.write_preference(owner, rank, rival);
                }
            }
        }
        Ok(())
    }

    fn write_preference(&mut self, owner: usize, rank: usize, rival: usize) {
        let Self { setting, case, .. } = *self;
        let allowed = &case.allowed[owner];
        let gain = |vertex: usize| {
            let payoffs = &case.vertices[vertex].payoffs[setting.place(owner, 0)..];
            payoffs[rival] - payoffs[allowed[rank]]
        };

        if rank == 0 {
            self.write_on_mix(gain);
            for other in 1..allowed.len() {
                self.write_on_part(owner, other, |vertex| -gain(vertex));
            }
        } else {
            self.write_on_part(owner, rank, gain);
        }
        let name = Name::Preference {
            owner: owner as u32,
            response: allowed[rank] as u32,
            rival: rival as u32,
        };
        self.end_row(name, 0.0);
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
            if part.iter().sum::<f64>() > LEAST_WEIGHT {
                relaxed.add_part(setting, case, owner, response, part);
            }
        };
        for (owner, allowed) in case.allowed.iter().enumerate() {
            let mut left = weights.clone();
            for (rank, &response) in allowed.iter().enumerate().skip(1) {
                let part = on_all_vertices(self.part(owner, rank, 0));
                Floats.add_multiple(&mut left, -1.0, &part);
                add_part(owner, response, &part);
            }
            add_part(owner, allowed[0], &left);
        }
        Some(relaxed)
    }
}
