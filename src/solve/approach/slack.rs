//! What caps are worth to a test of validity: minus the slack that the given caps need to reach them,
//! as a share of the range.

use super::Tangent;
use crate::base::number::Rational;
use crate::game::{Game, Matrix};

pub(super) struct Slack {
    /// These are on the scale of the floats, where no cap above 1 says more than 1 does.
    given: Vec<f64>,
    /// By type, what one unit of that scale is as a share of the range.
    units: Vec<f64>,
}

impl Slack {
    pub fn new(game: &Game, caps: &[Rational], range: &Rational) -> Self {
        let given = game.payoffs().iter().zip(caps);
        let unit = |payoff: &Matrix| (Rational::power_of_two(payoff.exponent()) / range).to_f64();
        Self {
            given: given
                .map(|(payoff, cap)| payoff.float_of(cap).min(1.0))
                .collect(),
            units: game.payoffs().iter().map(unit).collect(),
        }
    }

    /// The worth is the least of one plane for each type.
    fn planes_at(&self, caps: &[f64]) -> impl Iterator<Item = Tangent> {
        self.units
            .iter()
            .enumerate()
            .map(move |(type_index, &unit)| {
                let mut prices = vec![0.0; caps.len()];
                prices[type_index] = unit;
                Tangent {
                    caps: caps.to_vec(),
                    worth: unit * (self.given[type_index] - caps[type_index]),
                    prices,
                }
            })
    }

    /// All of them, at the given caps.
    pub fn planes(&self) -> Vec<Tangent> {
        self.planes_at(&self.given).collect()
    }

    pub fn tangent(&self, caps: &[f64]) -> Option<Tangent> {
        self.planes_at(caps)
            .min_by(|first, second| first.worth.total_cmp(&second.worth))
    }
}
