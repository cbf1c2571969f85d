//! From multipliers in floating point to a leaf, and a bound that allows for every rounding.

use super::dominance::Dominance;
use super::node::{NOISE, Node, Problem};
use crate::base::number::{Rational, round_weight};
use crate::check::certificate::{Leaf, Number};

/// Multipliers and bounds are multiples of 2 to minus this.
const PRECISION: i32 = 32;

/// Multipliers, and the bound that they prove. They prove it for any part of their node too.
pub(super) struct BoundProof {
    pub leaf: Leaf,
    pub bound: Rational,
    /// The bound on the scale of the floats.
    pub float: f64,
}

/// That a type likes its response as well as a rival column.
#[derive(Clone, Copy)]
pub(super) struct Preference {
    pub type_index: usize,
    pub response: usize,
    pub rival: usize,
    pub multiplier: f64,
}

/// The multipliers that prove a node's bound. Each is on the grid, and positive.
pub(super) struct Multipliers {
    /// The share of each weighting. There is at least one.
    shares: Vec<(usize, f64)>,
    preferences: Vec<Preference>,
}

fn on_grid(value: f64, round: fn(f64) -> f64) -> f64 {
    libm::scalbn(round(libm::scalbn(value, PRECISION)), -PRECISION)
}

impl BoundProof {
    /// The bound that needs no program: each type responds as the learner would like.
    pub fn cheap(problem: &Problem, node: &Node) -> Self {
        let multipliers = Multipliers::even(problem);
        multipliers.prove(problem, &multipliers.by_vertex(problem, node))
    }

    /// Any leaf passes where a type has no response.
    pub fn of_nothing(problem: &Problem) -> Self {
        let mut proof = Multipliers::rounded(Vec::new(), Vec::new()).prove(problem, &[-1.0]);
        // The floats' least reward is not the game's.
        if problem.tempered.is_some() {
            proof.bound = problem.game.least_reward();
        }
        proof
    }
}

impl Multipliers {
    pub fn rounded(mut shares: Vec<(usize, f64)>, mut preferences: Vec<Preference>) -> Self {
        let round = |multiplier: &mut f64| {
            *multiplier = on_grid(*multiplier, libm::round);
            multiplier.is_normal()
        };
        shares.retain_mut(|(_, share)| round(share));
        preferences.retain_mut(|preference| round(&mut preference.multiplier));
        if shares.is_empty() {
            shares.push((0, 1.0));
        }
        Self {
            shares,
            preferences,
        }
    }

    /// The same share for each weighting, and no others.
    pub fn even(problem: &Problem) -> Self {
        let shares = (0..problem.weightings.len()).map(|number| (number, 1.0));
        Self::rounded(shares.collect(), Vec::new())
    }

    fn total(&self) -> f64 {
        self.shares.iter().map(|(_, share)| share).sum()
    }

    /// The ω of the leaf's rule.
    fn omega(&self, problem: &Problem) -> Vec<f64> {
        let mut omega = vec![0.0; problem.game.types()];
        for &(number, share) in &self.shares {
            for &(type_index, weight) in &problem.float_weightings[number] {
                omega[type_index] += share * weight;
            }
        }
        omega
    }

    /// Adds those of the responses that were left out.
    pub fn with_absent(self, problem: &Problem, dominances: &[&Dominance]) -> Self {
        let omega = self.omega(problem);
        let mut preferences = self.preferences.clone();
        for &&Dominance {
            type_index,
            absent,
            present,
            ref rate,
        } in dominances
        {
            let of_present = self
                .preferences
                .iter()
                .filter(|known| (known.type_index, known.response) == (type_index, present));
            preferences.extend(of_present.map(|known| Preference {
                response: absent,
                ..*known
            }));

            let shift = problem.game.payoffs()[type_index].exponent() - problem.exponent;
            let rate = (rate * Rational::power_of_two(shift)).to_f64();
            preferences.push(Preference {
                type_index,
                response: absent,
                rival: present,
                multiplier: rate * omega[type_index],
            });
        }
        Self::rounded(self.shares, preferences)
    }

    /// The sum in the leaf's rule, over `S`. No type may lack a response.
    pub fn by_vertex(&self, problem: &Problem, node: &Node) -> Vec<f64> {
        let omega = self.omega(problem);
        let total = self.total();
        let mut sums = Vec::with_capacity(node.vertices.len());
        let mut leads = vec![0.0; problem.place(node.allowed.len(), 0)];
        for vertex in &node.vertices {
            leads.fill(0.0);
            for preference in &self.preferences {
                let response = problem.place(preference.type_index, preference.response);
                let rival = problem.place(preference.type_index, preference.rival);
                leads[response] +=
                    preference.multiplier * (vertex.payoffs[response] - vertex.payoffs[rival]);
            }

            let best_term = |(type_index, allowed): (usize, &Vec<usize>)| {
                let places = allowed
                    .iter()
                    .map(|&column| problem.place(type_index, column));
                let terms =
                    places.map(|place| omega[type_index] * vertex.rewards[place] + leads[place]);
                terms.fold(f64::NEG_INFINITY, f64::max)
            };
            sums.push(node.allowed.iter().enumerate().map(best_term).sum::<f64>() / total);
        }
        sums
    }

    /// `sums` are from [`Self::by_vertex`].
    pub fn prove(&self, problem: &Problem, sums: &[f64]) -> BoundProof {
        let highest = sums.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let size: f64 = self
            .preferences
            .iter()
            .map(|preference| preference.multiplier)
            .sum();
        let bound = on_grid(highest + NOISE * (1.0 + size / self.total()), libm::ceil);
        BoundProof {
            leaf: self.record(problem),
            bound: problem.reward(bound),
            float: bound,
        }
    }

    /// In the game's units a multiplier is `2^(E − e_i)` times as large, where `E` is the rewards'
    /// exponent and `e_i` is its type's. All are scaled alike to make them whole.
    fn record(&self, problem: &Problem) -> Leaf {
        let shift =
            |type_index: usize| problem.exponent - problem.game.payoffs()[type_index].exponent();
        let shifts = self
            .preferences
            .iter()
            .map(|preference| shift(preference.type_index));
        let least = shifts.fold(0, i64::min);
        let whole = |multiplier: f64, shift: i64| {
            Number::from(&(round_weight(multiplier, PRECISION.into()) << (shift - least)))
        };

        let record = |&Preference {
                          type_index,
                          response,
                          rival,
                          multiplier,
                      }: &Preference| {
            (
                type_index,
                response,
                rival,
                whole(multiplier, shift(type_index)),
            )
        };
        Leaf {
            weightings: self
                .shares
                .iter()
                .map(|&(number, share)| (number, whole(share, 0)))
                .collect(),
            multipliers: self.preferences.iter().map(record).collect(),
        }
    }
}
