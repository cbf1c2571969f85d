//! What a mix earns, in floating point and exactly.

use super::node::Problem;
use crate::base::number::Rational;
use crate::base::{Stop, Strategy};
use crate::check::certificate::{Commitment, Number};
use crate::game::Profile;
use crate::game::objective::worst_mean;
use crate::lp::{Field, Floats};
use crate::solve::master::Assignment;

/// A column this close to the best is taken for a tie: the optimum of a relaxation lies on ties,
/// to within the simplex method's tolerance.
const TIE: f64 = 1e-9;

/// What a mix seems to earn.
pub(super) struct FloatEarnings {
    pub responses: Vec<usize>,
    /// What the learner earns against each type.
    pub earnings: Vec<f64>,
    pub worst_weighting: usize,
    pub value: f64,
}

impl FloatEarnings {
    pub fn of(problem: &Problem, mix: &[f64]) -> Self {
        let columns = problem.game.columns();
        let mut payoffs = vec![0.0; problem.game.types() * columns];
        let mut rewards = payoffs.clone();
        for (&weight, corner) in mix.iter().zip(&problem.root.vertices) {
            Floats.add_multiple(&mut payoffs, weight, &corner.payoffs);
            Floats.add_multiple(&mut rewards, weight, &corner.rewards);
        }

        let mut responses = Vec::new();
        let mut earnings = Vec::new();
        for (payoffs, rewards) in payoffs.chunks(columns).zip(rewards.chunks(columns)) {
            let most = payoffs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let tied = (0..columns).filter(|&column| payoffs[column] >= most - TIE);
            let response = tied.max_by(|a, b| rewards[*a].total_cmp(&rewards[*b]));
            let response = response.expect("some column is best");
            responses.push(response);
            earnings.push(rewards[response]);
        }

        let weightings = problem.float_weightings.iter();
        let means = weightings.map(|weights| Floats.gather(0.0, weights, &earnings));
        let worst = means.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
        let (worst_weighting, value) = worst.expect("there is a weighting");
        Self {
            responses,
            earnings,
            worst_weighting,
            value,
        }
    }
}

/// A mix, each type's response with ties in the learner's favour, and the objective there.
pub(super) struct Incumbent {
    pub mix: Strategy,
    responses: Vec<usize>,
    pub earnings: Vec<Rational>,
    pub value: Rational,
    /// The value on the scale of the floats.
    pub float: f64,
}

impl Incumbent {
    pub fn of(problem: &Problem, mix: Strategy) -> Result<Self, Stop> {
        let game = problem.game;
        let mut responses = Vec::with_capacity(game.types());
        let mut earnings = Vec::with_capacity(game.types());
        for (payoff, reward) in game.payoffs().iter().zip(game.rewards()) {
            problem.effort.monitor.poll_after(payoff.cells())?;
            let outcomes = payoff
                .by_column(&mix)
                .into_iter()
                .zip(reward.by_column(&mix));
            // Of equal outcomes, the first.
            let best = outcomes.enumerate().rev().max_by(|(_, a), (_, b)| a.cmp(b));
            let (response, (_, earned)) = best.expect("there is a column");
            responses.push(response);
            earnings.push(earned);
        }

        let value = worst_mean(&problem.weightings, &earnings);
        Ok(Self {
            mix,
            responses,
            earnings,
            float: problem.to_float(&value),
            value,
        })
    }

    pub fn record(&self) -> Commitment {
        Commitment {
            mix: Number::sparse(self.mix.weights.iter().enumerate()),
            responses: self.responses.clone(),
        }
    }

    pub fn assignment(&self, problem: &Problem) -> Assignment {
        let game = problem.game;
        let profile = |&response: &usize| Profile::in_column(&self.mix, response, game.columns());
        let profiles: Vec<Profile> = self.responses.iter().map(profile).collect();
        let caps = profiles.iter().zip(game.payoffs());
        Assignment {
            caps: caps
                .map(|(profile, payoff)| profile.value(payoff))
                .collect(),
            earnings: self.earnings.clone(),
            profiles,
        }
    }
}
