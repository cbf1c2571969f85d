//! The class `no-swap-regret`, where every type can force its Stackelberg value. That is always so
//! if the learner has no ties.
//!
//! No profile without swap regret pays a type more, so each type gets its equilibrium and none envies
//! another. The master program, with its m² rows for each type, is then not needed.
//!
//! The proof of `upper` is made type by type. With a price κ on the type's floor that is high
//! enough, its equilibrium maximises `R + κ U` over M_NSR. That is a Stackelberg problem again, and
//! its multipliers are those on swap regret.
//!
//! The benchmark `swaps` would show a change in the tuned numbers here.

use super::Solution;
use super::master::Assignment;
use super::problem::{MasterSolution, Problem};
use crate::base::number::{Integer, Rational, ZERO, add_multiple, clear_denominators};
use crate::base::parallel::{self, Load};
use crate::base::{Result, Stop, Strategy};
use crate::check::Class;
use crate::check::certificate::{Bound, Number, SwapRegrets};
use crate::game::leader::{Forced, Leader};
use crate::game::regions::{Dominance, Dominated};
use crate::game::{Equilibrium, Matrix};

/// A price is rounded up to this many bits, which keeps all the multipliers short.
const PRICE_BITS: i64 = 8;

/// The proof that no profile of M_NSR that meets a type's floor earns more than its equilibrium.
#[derive(Default)]
struct TypeBound {
    price: Rational,
    /// By the action that is played, and the one that could replace it.
    swaps: Vec<(usize, usize, Rational)>,
}

/// `None` if the problem is of another kind.
pub(super) fn solve(problem: &Problem) -> Result<Option<Solution>> {
    let Problem {
        game,
        pieces,
        effort,
        ..
    } = problem;
    if pieces.class != Class::NoSwapRegret || !pieces.open().is_empty() {
        return Ok(None);
    }
    let equilibria = pieces.equilibria(effort)?;
    if equilibria
        .iter()
        .map(|found| &found.value)
        .ne(&pieces.floors())
    {
        return Ok(None);
    }

    let assignment = assignment(problem, &equilibria);
    let means = problem
        .weightings
        .iter()
        .map(|weighting| weighting.mean(&assignment.earnings));
    let (worst, value) = means
        .enumerate()
        .min_by(|(_, a), (_, b)| a.cmp(b))
        .expect("there is a weighting");

    let weighting = &problem.weightings[worst];
    let load = Load::NumbersEach(game.rows() * game.learner().cells());
    let bounds = parallel::try_map(game.types(), load, |type_index| {
        if weighting.weight(type_index).is_zero() {
            return Ok(TypeBound::default());
        }
        TypeBound::of(problem, type_index, &equilibria[type_index])
    })?;

    let master_solution = MasterSolution {
        assignment,
        bound: value.clone(),
        value,
    };
    Ok(Some(problem.certify_floors(
        master_solution,
        record(problem, worst, &bounds),
    )?))
}

fn assignment(problem: &Problem, equilibria: &[Equilibrium]) -> Assignment {
    let profile = |found: &Equilibrium| found.profile(problem.game);
    Assignment {
        profiles: equilibria.iter().map(profile).collect(),
        caps: equilibria.iter().map(|found| found.value.clone()).collect(),
        earnings: equilibria
            .iter()
            .map(|found| found.follower_value.clone())
            .collect(),
    }
}

impl TypeBound {
    /// Newton's method: while some profile beats the equilibrium, the price rises until they tie.
    fn of(problem: &Problem, type_index: usize, equilibrium: &Equilibrium) -> Result<Self, Stop> {
        let game = problem.game;
        let regions = &problem.pieces.regions;
        let responses = regions.best_responses();
        let payoff = &game.payoffs()[type_index];
        let reward = game.reward(type_index);

        let mut price = Rational::ZERO;
        loop {
            let priced = &Matrix::combination([(&Rational::ONE, reward), (&price, payoff)]);
            let leader = Leader {
                payoff: priced,
                ..Leader::of_type(game, type_index, regions, &problem.effort)
            };
            let forced = leader.force(&responses)?;
            if forced.value == &equilibrium.follower_value + &price * &equilibrium.value {
                let mut swaps = swaps_of_responses(&forced, &responses);
                let beaten = regions
                    .dominated
                    .iter()
                    .filter(|proof| proof.dominance == Dominance::Strict);
                swaps.extend(beaten.flat_map(|proof| {
                    swaps_of_beaten(game.learner(), proof, priced, &forced.value)
                }));
                return Ok(Self { price, swaps });
            }

            let action = responses[forced.piece][0];
            let mix = &Strategy::of_weights(forced.mix);
            let gain = reward.against(action, mix) - &equilibrium.follower_value;
            let tying = gain / (&equilibrium.value - payoff.against(action, mix));
            price = -(-&tying).floor_to(tying.log2() - PRICE_BITS);
        }
    }
}

fn swaps_of_responses(forced: &Forced, responses: &[Vec<usize>]) -> Vec<(usize, usize, Rational)> {
    let mut swaps = Vec::new();
    for (response, bound) in responses.iter().zip(&forced.bounds) {
        for (rival, multiplier) in &bound.multipliers {
            swaps.push((
                response[0],
                *rival,
                Rational::ratio(multiplier, &bound.scale),
            ));
        }
    }
    swaps
}

/// The least whole multiple of the action's better mix that takes its whole row down to `peak`.
fn swaps_of_beaten(
    learner: &Matrix,
    proof: &Dominated,
    priced: &Matrix,
    peak: &Rational,
) -> Vec<(usize, usize, Rational)> {
    let mut gains = vec![ZERO; learner.columns()];
    for (rival, weight) in &proof.mix {
        add_multiple(
            &mut gains,
            weight,
            &learner.lead(*rival, proof.action).collect::<Vec<_>>(),
        );
    }
    let needed = |(column, gain): (usize, &Integer)| {
        let excess = priced.get(proof.action, column) - peak;
        -(-excess / Rational::ratio(gain, learner.denominator())).floor()
    };
    let multiple = gains.iter().enumerate().map(needed).fold(ZERO, Ord::max);

    let swap = |(rival, weight): &(usize, Integer)| {
        (proof.action, *rival, Rational::whole(&(weight * &multiple)))
    };
    proof
        .mix
        .iter()
        .filter(|_| multiple != 0)
        .map(swap)
        .collect()
}

/// Each type's proof counts with its weight in the weighting `worst`.
fn record(problem: &Problem, worst: usize, bounds: &[TypeBound]) -> Bound {
    let pieces = &problem.pieces;
    let weighting = problem.weightings[worst].by_type(bounds.len());
    let prices: Vec<Rational> = weighting
        .iter()
        .zip(bounds)
        .map(|(weight, bound)| weight * &bound.price)
        .collect();
    let (multipliers, total) = clear_denominators(&prices);

    let priced = multipliers
        .iter()
        .enumerate()
        .filter(|(_, multiplier)| **multiplier != 0);
    let cuts = priced.map(|(type_index, multiplier)| {
        pieces.record_cut(&pieces.floor_cut(type_index), multiplier.into())
    });

    let swap_regrets = parallel::map(
        bounds.len(),
        Load::NumbersEach(problem.game.learner().cells()),
        |type_index| {
            let share = &weighting[type_index] * Rational::whole(&total);
            let swaps = &bounds[type_index].swaps;
            let fractions: Vec<Rational> = swaps
                .iter()
                .map(|(_, _, multiplier)| multiplier * &share)
                .collect();
            let (weights, denominator) = clear_denominators(&fractions);
            let entries = swaps.iter().zip(&weights);
            SwapRegrets {
                denominator: Number::from(&denominator),
                multipliers: entries
                    .map(|((from, to, _), weight)| (*from, *to, weight.into()))
                    .collect(),
            }
        },
    );
    Bound {
        weightings: vec![(worst, Number::from(&total))],
        incentives: Vec::new(),
        regrets: Vec::new(),
        swap_regrets: Some(swap_regrets),
        cuts: cuts.collect(),
    }
}
