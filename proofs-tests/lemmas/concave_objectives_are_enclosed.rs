//! The remark on concave objectives: the same program maximises any of them.

use menusmith::learn::Committed;
use menusmith::{Class, Game, Objective, Options, Rational, Status, Tangent, solve, solve_concave};

use super::Outcome;
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;
use crate::naive::{self, dot, minus};

/// `slopes · e − |e − peak|²`. It need not be increasing.
pub struct Quadratic {
    pub slopes: Vec<Rational>,
    pub peak: Vec<Rational>,
}

impl Quadratic {
    fn value(&self, earned: &[Rational]) -> Rational {
        let offset = minus(earned, &self.peak);
        dot(&self.slopes, earned) - dot(&offset, &offset)
    }

    pub fn tangent(&self, earned: &[Rational]) -> Tangent {
        let offset = minus(earned, &self.peak);
        Tangent::new(
            self.value(earned),
            minus(&minus(&self.slopes, &offset), &offset),
        )
    }
}

/// The hypothesis is that the optimum is clearly above that of each of three linear objectives.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let class = [Class::Algorithm1, Class::NoRegret, Class::General][draw.below(3)];
    let gap = Rational::new(1, 100);
    let options = Options::default().class(class).gap(gap.clone());
    let objective = Quadratic {
        slopes: draw.distribution(game.types()),
        peak: (0..game.types())
            .map(|_| Rational::from(draw.signed(2)))
            .collect(),
    };
    let found = solve_concave(game, &options, |earned| objective.tangent(earned))?;
    ensure!(found.status() == Status::Complete && found.upper() - found.lower() <= gap);

    // The lower bound is that of a valid assignment, which the certificate plays.
    let profiles = found.profiles();
    let earned: Vec<Rational> = (0..game.types())
        .map(|index| naive::value(&profiles[index], game.reward(index)))
        .collect();
    ensure!(*found.lower() == objective.value(&earned));
    ensure!(
        naive::is_incentive_compatible(game, profiles)
            && has_answers(game, &naive::caps(game, profiles))
    );
    ensure!(Committed::new(found.certificate())?.profiles() == profiles);

    // No assignment on the way to the optimum of a linear objective beats the upper bound.
    let mut beats_all = true;
    for _ in 0..3 {
        let tilted = game
            .clone()
            .with_rewards((0..game.types()).map(|_| Some(draw.matrix(game))).collect())?;
        let other = solve(&tilted, &options)?;
        let at_share = |share: Rational| {
            let blend =
                |index: usize| naive::blend(&other.profiles()[index], &profiles[index], &share);
            objective.value(
                &(0..game.types())
                    .map(|index| naive::value(&blend(index), game.reward(index)))
                    .collect::<Vec<_>>(),
            )
        };
        ensure!((0..8).all(|halvings| at_share(Rational::new(1, 1 << halvings)) <= *found.upper()));
        beats_all &= at_share(Rational::ONE) + &gap < *found.lower();
    }

    // The worst type is one such function.
    let worst = solve_concave(game, &options, |earned| {
        let index = (0..earned.len())
            .min_by_key(|&index| &earned[index])
            .unwrap_or(0);
        let slopes = (0..earned.len()).map(|other| u32::from(other == index).into());
        Tangent::new(earned[index].clone(), slopes.collect())
    })?;
    let maximin = solve(game, &options.objective(Objective::Maximin))?;
    ensure!(worst.lower() <= maximin.upper() && maximin.lower() <= worst.upper());
    Ok(beats_all)
}
