//! From a bound on the least of some tangents to the certificate of a linear objective.
//!
//! With multipliers `σ_w` on the tangents `c_w + g_w·e`, whose total is `S`, the program's duals prove
//! `ω·e ≤ S · upper − Σ σ_w c_w` for `ω = Σ σ_w g_w`. That is a claim about the prior `|ω| / W`, where
//! `W = Σ |ω_i|`, once the learner's payoffs are negated wherever `ω_i < 0`.

use super::Model;
use crate::base::Result;
use crate::base::number::Rational;
use crate::check::certificate::{Bound, File, Number};
use crate::game::{Game, Objective};

impl Model<'_> {
    /// `file` has the proofs, and claims bounds on the concave objective.
    pub fn linearise(
        &self,
        file: File,
        game: &Game,
        earnings: &[Rational],
        upper: &Rational,
    ) -> Result<File> {
        let mut bound = file.bound.expect("it has its proofs");
        let mut omega = vec![Rational::ZERO; game.types()];
        let mut limit = Rational::ZERO;
        for (number, share) in &bound.weightings {
            let share = share.value()?;
            let plane = &self.planes()[*number];
            limit += &share * (upper - &plane.intercept);
            for (weight, slope) in omega.iter_mut().zip(&plane.slopes) {
                *weight += &share * slope;
            }
        }

        let mut total: Rational = omega.iter().map(Rational::abs).sum();
        if total.is_zero() {
            // The tangents alone prove the bound, so any claim will do.
            omega = game.prior().to_vec();
            total = Rational::ONE;
            limit = game.largest_reward();
            bound = Bound {
                weightings: Vec::new(),
                incentives: Vec::new(),
                regrets: Vec::new(),
                swap_regrets: None,
                cuts: Vec::new(),
            };
        }

        // The prior's multiplier is `W`, and must be whole.
        scale(&mut bound, &Rational::whole(&total.raw_denominator()))?;
        bound.weightings = vec![(0, Number::from(&total.raw_numerator()))];

        let reward = |(type_index, weight): (usize, &Rational)| {
            let reward = game.reward(type_index);
            let signed = if weight.is_negative() {
                reward.negated()
            } else {
                reward.clone()
            };
            (signed != *game.learner()).then_some(signed)
        };
        let signed = game
            .clone()
            .with_rewards(omega.iter().enumerate().map(reward).collect())?;
        let prior = omega.iter().map(|weight| weight.abs() / &total).collect();
        let incumbent: Rational = omega
            .iter()
            .zip(earnings)
            .map(|(weight, earned)| weight * earned)
            .sum();

        Ok(File {
            game: signed.record(),
            objective: Some(Objective::Priors(vec![prior]).record()),
            lower: Some((&(incumbent / &total)).into()),
            upper: Some((&(limit / &total)).into()),
            bound: Some(bound),
            ..file
        })
    }
}

fn scale(bound: &mut Bound, factor: &Rational) -> Result<()> {
    let swaps = bound
        .swap_regrets
        .iter_mut()
        .flatten()
        .flat_map(|swaps| &mut swaps.multipliers);
    let pairs = bound
        .incentives
        .iter_mut()
        .chain(&mut bound.regrets)
        .chain(swaps);
    let cuts = bound.cuts.iter_mut().map(|cut| &mut cut.multiplier);
    for multiplier in pairs.map(|(_, _, multiplier)| multiplier).chain(cuts) {
        *multiplier = (&(multiplier.value()? * factor)).into();
    }
    Ok(())
}
