//! From multipliers in floating point to a leaf, and a bound that allows for every rounding.

use super::case::{Case, MixProblem, NOISE};
use super::stand_in::StandIn;
use crate::base::number::{Rational, round_weight};
use crate::check::certificate::{Leaf, Number};

/// Multipliers and bounds are multiples of 2 to minus this.
const PRECISION: i32 = 32;

/// Multipliers, and the bound that they prove. They prove it for any part of their case too.
pub(super) struct CaseProof {
    pub leaf: Leaf,
    pub bound: Rational,
    /// The bound on the scale of the floats.
    pub rough: f64,
}

/// That a type likes its response as well as a rival column.
#[derive(Clone, Copy)]
pub(super) struct Preference {
    pub owner: usize,
    pub response: usize,
    pub rival: usize,
    pub multiplier: f64,
}

/// Each is on the grid, and positive.
pub(super) struct Multipliers {
    /// Of the weightings. There is at least one.
    shares: Vec<(usize, f64)>,
    preferences: Vec<Preference>,
}

fn on_grid(value: f64, round: fn(f64) -> f64) -> f64 {
    libm::scalbn(round(libm::scalbn(value, PRECISION)), -PRECISION)
}

impl CaseProof {
    /// The bound that needs no program: each type responds as the learner would like.
    pub fn cheap(setting: &MixProblem, case: &Case) -> Self {
        let multipliers = Multipliers::even(setting);
        multipliers.prove(setting, &multipliers.by_vertex(setting, case))
    }

    /// Any leaf passes where a type has no response.
    pub fn of_nothing(setting: &MixProblem) -> Self {
        Multipliers::rounded(Vec::new(), Vec::new()).prove(setting, &[-1.0])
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
    pub fn even(setting: &MixProblem) -> Self {
        let shares = (0..setting.weightings.len()).map(|number| (number, 1.0));
        Self::rounded(shares.collect(), Vec::new())
    }

    fn total(&self) -> f64 {
        self.shares.iter().map(|(_, share)| share).sum()
    }

    /// The ω of the leaf's rule.
    fn omega(&self, setting: &MixProblem) -> Vec<f64> {
        let mut omega = vec![0.0; setting.game.types()];
        for &(number, share) in &self.shares {
            for &(owner, weight) in &setting.rough_weightings[number] {
                omega[owner] += share * weight;
            }
        }
        omega
    }

    /// Adds those of the responses that were left out.
    pub fn with_absent(self, setting: &MixProblem, stand_ins: &[&StandIn]) -> Self {
        let omega = self.omega(setting);
        let mut preferences = self.preferences.clone();
        for &&StandIn {
            owner,
            absent,
            present,
            ref rate,
        } in stand_ins
        {
            let of_present = self
                .preferences
                .iter()
                .filter(|known| (known.owner, known.response) == (owner, present));
            preferences.extend(of_present.map(|known| Preference {
                response: absent,
                ..*known
            }));

            let shift = setting.game.payoffs()[owner].exponent() - setting.exponent;
            let rate = (rate * Rational::power_of_two(shift)).to_f64();
            preferences.push(Preference {
                owner,
                response: absent,
                rival: present,
                multiplier: rate * omega[owner],
            });
        }
        Self::rounded(self.shares, preferences)
    }

    /// The sum in the leaf's rule, over `S`. No type may lack a response.
    pub fn by_vertex(&self, setting: &MixProblem, case: &Case) -> Vec<f64> {
        let omega = self.omega(setting);
        let total = self.total();
        let mut sums = Vec::with_capacity(case.vertices.len());
        let mut leads = vec![0.0; setting.place(case.allowed.len(), 0)];
        for vertex in &case.vertices {
            leads.fill(0.0);
            for preference in &self.preferences {
                let response = setting.place(preference.owner, preference.response);
                let rival = setting.place(preference.owner, preference.rival);
                leads[response] +=
                    preference.multiplier * (vertex.payoffs[response] - vertex.payoffs[rival]);
            }

            let best_term = |(owner, allowed): (usize, &Vec<usize>)| {
                let places = allowed.iter().map(|&column| setting.place(owner, column));
                let terms = places.map(|place| omega[owner] * vertex.rewards[place] + leads[place]);
                terms.fold(f64::NEG_INFINITY, f64::max)
            };
            sums.push(case.allowed.iter().enumerate().map(best_term).sum::<f64>() / total);
        }
        sums
    }

    /// `sums` are from [`Self::by_vertex`].
    pub fn prove(&self, setting: &MixProblem, sums: &[f64]) -> CaseProof {
        let highest = sums.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let size: f64 = self
            .preferences
            .iter()
            .map(|preference| preference.multiplier)
            .sum();
        let bound = on_grid(highest + NOISE * (1.0 + size / self.total()), libm::ceil);
        CaseProof {
            leaf: self.record(setting),
            bound: setting.reward(bound),
            rough: bound,
        }
    }

    /// In the game's units a multiplier is `2^(E − e_i)` times as large, where `E` is the rewards'
    /// exponent and `e_i` is its type's. All are scaled alike to make them whole.
    fn record(&self, setting: &MixProblem) -> Leaf {
        let shift = |owner: usize| setting.exponent - setting.game.payoffs()[owner].exponent();
        let shifts = self
            .preferences
            .iter()
            .map(|preference| shift(preference.owner));
        let least = shifts.fold(0, i64::min);
        let whole = |multiplier: f64, shift: i64| {
            Number::from(&(round_weight(multiplier, PRECISION.into()) << (shift - least)))
        };

        let record = |&Preference {
                          owner,
                          response,
                          rival,
                          multiplier,
                      }: &Preference| {
            (owner, response, rival, whole(multiplier, shift(owner)))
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
