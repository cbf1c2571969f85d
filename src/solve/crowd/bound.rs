//! One proof of `upper` from those of the groups.
//!
//! A group with the weight W proves a bound u with multipliers whose weightings total s. In a
//! proof whose total is S, they count `W S / s` times, and the bound is `Σ W u`.
//!
//! The benchmark `crowds` would show a change in the tuned numbers here.

use super::group::GroupAnswer;
use crate::base::number::{Integer, ONE, Rational, Sparse, clear_denominators};
use crate::check::certificate::{Bound, Cut, Number, PairWeights, SwapRegrets};
use crate::game::objective::Weighting;
use crate::solve::problem::Problem;

/// Rounding the multipliers costs about 2 to minus this of the learner's range.
const ROUNDING_BITS: i64 = 40;

/// A mean of the objective's weightings.
pub(super) struct Blend {
    /// The shares, up to a common factor.
    shares: Sparse,
    pub weighting: Weighting,
}

impl Blend {
    pub fn of_first(crowd: &Problem) -> Self {
        Self {
            shares: vec![(0, ONE)],
            weighting: crowd.weightings[0].clone(),
        }
    }

    /// The one that proves the sample's own bound.
    pub fn of_sample(crowd: &Problem, sample: &GroupAnswer) -> Self {
        let own_shares = &proof_of(sample).weightings;
        let numbers = own_shares.iter().map(|(place, _)| sample.totals[*place].0);
        let shares: Vec<Rational> = own_shares.iter().map(|(_, share)| value(share)).collect();
        let total: Rational = shares.iter().sum();

        let mut weights = vec![Rational::ZERO; crowd.game.types()];
        for (number, share) in numbers.clone().zip(&shares) {
            let share = share / &total;
            for (type_index, weight) in crowd.weightings[number].weights() {
                weights[*type_index] += &share * weight;
            }
        }
        let proportions: Vec<Rational> = shares.iter().map(|share| share / &total).collect();
        Self {
            shares: numbers.zip(clear_denominators(&proportions).0).collect(),
            weighting: Weighting::of(&weights),
        }
    }
}

pub(super) struct Upper {
    pub value: Rational,
    pub proof: Bound,
}

impl Upper {
    /// The groups were solved under the blend. Exact multipliers are as long as those of all the
    /// groups together, so they are rounded unless the bound meets `lower`.
    pub fn of_groups(
        crowd: &Problem,
        blend: &Blend,
        groups: &[GroupAnswer],
        lower: &Rational,
    ) -> Self {
        let weight = |group: &GroupAnswer| group.totals[0].1.clone();
        let sum: Rational = groups
            .iter()
            .map(|group| weight(group) * group.solution.upper())
            .sum();

        // These are `W S / s`, if S is the total of the blend's shares.
        let total = Rational::whole(&blend.shares.iter().map(|(_, share)| share).sum());
        let factor =
            |group: &GroupAnswer| weight(group) * &total / value(&proof_of(group).weightings[0].1);
        let factors: Vec<Rational> = groups.iter().map(factor).collect();

        let (scale, value) = if sum == *lower {
            (clear_denominators(&factors).1, sum)
        } else {
            let exponent = crowd.range.log2() - ROUNDING_BITS;
            let step = Rational::power_of_two(exponent);
            let scale = (rounding_loss(crowd, groups) / &step / &total).floor() + ONE;
            (scale, sum.floor_to(exponent) + &step + &step)
        };

        let shares = blend
            .shares
            .iter()
            .map(|(number, share)| (*number, Number::from(&(share * &scale))));
        let mut proof = Bound {
            weightings: shares.collect(),
            incentives: Vec::new(),
            regrets: Vec::new(),
            swap_regrets: None,
            cuts: Vec::new(),
        };
        for (group, factor) in groups.iter().zip(factors) {
            add_group(
                &mut proof,
                crowd,
                group,
                &(factor * Rational::whole(&scale)),
            );
        }
        Self { value, proof }
    }
}

fn proof_of(group: &GroupAnswer) -> &Bound {
    let bound = group.solution.certificate().file().bound.as_ref();
    bound.expect("a menu's certificate has a bound")
}

fn value(number: &Number) -> Rational {
    Rational::whole(&number.weight())
}

/// The most that `S · upper` can rise if every multiplier moves by 1: for each, the range of its
/// constraint.
fn rounding_loss(crowd: &Problem, groups: &[GroupAnswer]) -> Rational {
    let mut on_payoffs = Rational::ZERO;
    let mut on_regret = 0;
    for proof in groups.iter().map(proof_of) {
        let cut_weights = proof.cuts.iter().flat_map(|cut| &cut.h);
        on_payoffs += cut_weights
            .map(|(_, weight)| value(weight))
            .sum::<Rational>();
        on_payoffs += Rational::from(proof.incentives.len());
        on_regret += proof.regrets.len();
    }
    on_payoffs * crowd.game.payoff_range()
        + Rational::from(on_regret) * crowd.game.learner().range()
}

/// Adds the group's multipliers times `factor`, rounded down, with its types as the crowd counts them.
fn add_group(proof: &mut Bound, crowd: &Problem, group: &GroupAnswer, factor: &Rational) {
    let own = proof_of(group);
    let members = &group.members;
    let above = factor.raw_numerator();
    let below = factor.raw_denominator();
    let times = |number: &Number, by: &Integer| Number::from(&(number.weight() * by));
    let scaled = |number: &Number| Number::from(&(number.weight() * &above / &below));

    for (envious, type_index, multiplier) in &own.incentives {
        proof
            .incentives
            .push((members[*envious], members[*type_index], scaled(multiplier)));
    }
    for (type_index, action, multiplier) in &own.regrets {
        proof
            .regrets
            .push((members[*type_index], *action, scaled(multiplier)));
    }
    for cut in &own.cuts {
        proof.cuts.push(Cut {
            multiplier: scaled(&cut.multiplier),
            h: cut
                .h
                .iter()
                .map(|(type_index, weight)| (members[*type_index], weight.clone()))
                .collect(),
            ..cut.clone()
        });
    }

    // Multipliers on swaps have a denominator of their own, so they need no rounding.
    for (&type_index, swaps) in members.iter().zip(own.swap_regrets.iter().flatten()) {
        let none = SwapRegrets {
            denominator: Number::Small(1),
            multipliers: PairWeights::new(),
        };
        let by_type = proof
            .swap_regrets
            .get_or_insert_with(|| vec![none; crowd.game.types()]);
        let multipliers = swaps.multipliers.iter();
        by_type[type_index] = SwapRegrets {
            denominator: times(&swaps.denominator, &below),
            multipliers: multipliers
                .map(|(from, to, multiplier)| (*from, *to, times(multiplier, &above)))
                .collect(),
        };
    }
}
