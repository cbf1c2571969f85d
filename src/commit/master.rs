//! The master linear program: the best incentive-compatible assignment under floors and cuts.
//!
//! Each type has a block with a column per cell. The links are the types' caps and, where the goal
//! needs them, the learner's earnings against each type and the objective. All are scaled to about 1.

use std::sync::Arc;

use crate::certificate::{self, Number, PairWeights};
use crate::game::{Game, Matrix, Profile};
use crate::lp::{Basis, Effort, Fractions, Line, Program, Row};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, Rational, ZERO, clear_denominators};
use crate::parallel::{self, Load};
use crate::{Error, Result};

/// The most rows, and the most coefficients that all blocks share.
const MAX_ROWS: usize = 5_000_000;
const MAX_COEFFICIENTS: usize = 300_000_000;

/// Refuses a game whose master program would not fit in memory.
pub(crate) fn expect_solvable(game: &Game) -> Result<()> {
    let per_block = game.types() + game.rows();
    let (rows, coefficients) = (
        per_block * game.types(),
        per_block.saturating_mul(game.rows() * game.columns()),
    );
    if rows > MAX_ROWS || coefficients > MAX_COEFFICIENTS {
        return Err(Error::input(format!(
            "the game is too large to solve: k (k + m) is {rows} and (k + m) m n is {coefficients}; the limits are {MAX_ROWS} and {MAX_COEFFICIENTS}"
        )));
    }
    Ok(())
}

/// Rows that every profile must satisfy.
pub(crate) type Limits = Vec<(Arc<Line>, Rational)>;

/// For each action, that always playing it gains nothing. The learner's denominator is left in.
pub(crate) fn regret_limits(learner: &Matrix) -> Limits {
    let limit = |action: usize| {
        learner
            .line()
            .excess_of_part(action * learner.columns()..(action + 1) * learner.columns())
    };
    (0..learner.rows())
        .map(|action| (limit(action), Rational::ZERO))
        .collect()
}

#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The worst of these weightings of the learner's earnings.
    Earnings(&'a [Vec<Rational>]),
    /// The largest caps for which the learner earns a level against every type.
    Caps,
}

/// An optimal assignment.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub profiles: Vec<Profile>,
    pub caps: Vec<Rational>,
    pub earnings: Vec<Rational>,
}

/// A row of the program, and what its dual is multiplied by to be in the game's own units.
#[derive(Clone)]
struct Scaled(usize, Integer);

#[derive(Clone)]
pub(crate) struct Master<'a> {
    game: &'a Game,
    program: Program,
    basis: Basis,
    duals: Option<Fractions>,
    /// The number of each block's first incentive row. Its limits follow those.
    incentives: Vec<usize>,
    limits: usize,
    /// A single weighting is the objective itself, times this factor. Several have a row each.
    factor: Option<Integer>,
    weightings: Vec<Scaled>,
    /// The floors, one per type, then the cuts.
    cuts: Vec<Scaled>,
    levels: Vec<usize>,
}

/// A matrix's value is `slope * link + intercept`.
fn slope_and_intercept(matrix: &Matrix) -> (Rational, Rational) {
    (
        Rational::ratio(&(ONE << matrix.line().bits), matrix.denominator()),
        matrix.uncentre(&ZERO, &ONE),
    )
}

impl<'a> Master<'a> {
    /// `hints` are cells that each type is likely to use.
    pub fn new(
        game: &'a Game,
        limits: &Limits,
        goal: Goal,
        floors: &[Rational],
        hints: impl Fn(usize) -> Vec<usize>,
    ) -> Self {
        let (types, payoffs) = (game.types(), game.payoffs());
        let (mut link_costs, mut weights, mut factor) =
            (vec![ZERO; types], vec![ZERO; types], None);
        match goal {
            Goal::Earnings([only]) => {
                let per_entry =
                    |index: usize| &only[index] / Rational::whole(game.reward(index).denominator());
                let (cleared, common) =
                    clear_denominators(&(0..types).map(per_entry).collect::<Vec<_>>());
                (weights, factor) = (cleared, Some(common));
            }
            Goal::Earnings(_) => link_costs.extend(vec![ZERO; types].into_iter().chain([ONE])),
            Goal::Caps => link_costs = [vec![ONE; types], link_costs].concat(),
        }
        let (mut program, mut incentives) = (Program::new(link_costs), Vec::new());
        let ones = Line::constant(1, game.rows() * game.columns());
        let linked = |block, matrix: &Matrix, link| {
            Row::at_most(block, &matrix.line(), Rational::ZERO)
                .plus(link, -(ONE << matrix.line().bits))
        };
        for (owner, weight) in weights.into_iter().enumerate() {
            let cells = hints(owner)
                .into_iter()
                .chain([payoffs[owner].favourite()])
                .collect();
            let block = program.add_block(&game.reward(owner).line(), weight, cells);
            incentives
                .push(program.add_row(Row::at_most(block, &ones, Rational::ONE).exactly()) + 1);
            for (envious, payoff) in payoffs.iter().enumerate() {
                let row = linked(block, payoff, envious);
                program.add_row(if envious == owner { row.exactly() } else { row });
            }
            for (line, bound) in limits {
                program.add_row(Row::at_most(block, line, bound.clone()));
            }
            if factor.is_none() {
                program.add_row(linked(block, game.reward(owner), types + owner).exactly());
            }
        }
        let (weightings, cuts, levels) = Default::default();
        let mut master = Self {
            game,
            program,
            basis: Basis::default(),
            duals: None,
            incentives,
            limits: limits.len(),
            factor,
            weightings,
            cuts,
            levels,
        };
        for (owner, payoff) in payoffs.iter().enumerate() {
            let row = master
                .program
                .add_link_row([(owner, -(ONE << payoff.line().bits))], Rational::ZERO);
            master.cuts.push(Scaled(row, payoff.denominator().clone()));
        }
        master.set_floors(floors);
        match goal {
            Goal::Earnings([_]) => {}
            Goal::Earnings(all) => master.weightings = master.add_weightings(all),
            Goal::Caps => {
                let level = |owner: usize| {
                    master.program.add_link_row(
                        [(types + owner, -(ONE << game.reward(owner).line().bits))],
                        Rational::ZERO,
                    )
                };
                master.levels = (0..types).map(level).collect();
            }
        }
        master
    }

    /// The objective is at most each weighting's mean. Its link is centred and scaled like the others.
    fn add_weightings(&mut self, weightings: &[Vec<Rational>]) -> Vec<Scaled> {
        let (game, types) = (self.game, self.game.types());
        let least = game.least_reward();
        let most = game.largest_reward();
        let unit = Rational::power_of_two(if most > least {
            (&most - &least).log2()
        } else {
            0
        });
        let lines: Vec<_> = (0..types)
            .map(|owner| slope_and_intercept(game.reward(owner)))
            .collect();
        let mut add = |weighting: &Vec<Rational>| {
            let slopes = weighting
                .iter()
                .zip(&lines)
                .map(|(weight, (slope, _))| -(weight * slope));
            let intercept: Rational = weighting
                .iter()
                .zip(&lines)
                .map(|(weight, (_, intercept))| weight * intercept)
                .sum();
            self.add_link_row(
                types,
                slopes.chain([unit.clone()]).collect(),
                intercept - &least,
            )
        };
        weightings.iter().map(&mut add).collect()
    }

    fn add_link_row(
        &mut self,
        first: usize,
        coefficients: Vec<Rational>,
        bound: Rational,
    ) -> Scaled {
        let (coefficients, common) = clear_denominators(&coefficients);
        Scaled(
            self.program.add_link_row(
                (first..).zip(coefficients),
                bound * Rational::whole(&common),
            ),
            common,
        )
    }

    pub fn set_floors(&mut self, floors: &[Rational]) {
        for ((Scaled(row, _), payoff), floor) in
            self.cuts.iter().zip(self.game.payoffs()).zip(floors)
        {
            self.program.set_bound(*row, -payoff.centre(floor));
        }
    }

    /// For [`Goal::Caps`]: what the learner must earn against every type.
    pub fn set_level(&mut self, level: &Rational) {
        for (owner, row) in self.levels.iter().enumerate() {
            self.program
                .set_bound(*row, -self.game.reward(owner).centre(level));
        }
    }

    /// Requires `h·caps ≥ floor`.
    pub fn add_cut(&mut self, h: &[Integer], floor: &Rational) {
        let (mut slopes, mut bound) = (Vec::new(), -floor);
        for (weight, payoff) in h.iter().map(Rational::whole).zip(self.game.payoffs()) {
            let (slope, intercept) = slope_and_intercept(payoff);
            bound += &weight * intercept;
            slopes.push(-(weight * slope));
        }
        let row = self.add_link_row(0, slopes, bound);
        self.cuts.push(row);
    }

    /// Solves from the last basis. `None` if no assignment meets the rows.
    pub fn solve(&mut self, effort: &Effort) -> Result<Option<Assignment>, Stop> {
        let Some(optimum) = self.program.solve(self.basis.clone(), effort)?.optimum() else {
            return Ok(None);
        };
        (self.basis, self.duals) = (optimum.basis, Some(optimum.duals));
        let (game, blocks) = (self.game, optimum.point.blocks.into_iter());
        let profiles: Vec<Profile> = blocks
            .take(game.types())
            .map(|cells| Profile::of_weights(game.learner().size(), cells))
            .collect();
        let work = crate::number::bits(&profiles[0].total) as usize;
        let values = |owner: usize| {
            effort.poll().map(|()| {
                (
                    profiles[owner].value(&game.payoffs()[owner]),
                    profiles[owner].value(game.reward(owner)),
                )
            })
        };
        let (caps, earnings) = parallel::try_map(game.types(), Load::NumbersEach(work), values)?
            .into_iter()
            .unzip();
        Ok(Some(Assignment {
            profiles,
            caps,
            earnings,
        }))
    }

    /// The last solve's multipliers. The limits must be [`regret_limits`], or none.
    /// `cut` describes a floor or cut by its number, given its multiplier.
    pub fn bound(&self, cut: impl Fn(usize, Number) -> certificate::Cut) -> certificate::Bound {
        let (game, duals) = (self.game, self.duals.as_ref().expect("it has been solved"));
        let multiplier = |row: usize, factor: &Integer| {
            duals
                .numerators
                .get(row)
                .filter(|dual| **dual != 0)
                .map(|dual| Number::from(&(dual * factor)))
        };
        let listed = |rows: &[Scaled]| -> Vec<(usize, Number)> {
            rows.iter()
                .enumerate()
                .filter_map(|(index, Scaled(row, factor))| Some((index, multiplier(*row, factor)?)))
                .collect()
        };
        let (mut incentives, mut regrets): (PairWeights, PairWeights) = Default::default();
        for (owner, first) in self.incentives.iter().enumerate() {
            for (envious, payoff) in game
                .payoffs()
                .iter()
                .enumerate()
                .filter(|(envious, _)| *envious != owner)
            {
                incentives.extend(
                    multiplier(first + envious, payoff.denominator())
                        .map(|number| (envious, owner, number)),
                );
            }
            for action in 0..self.limits {
                regrets.extend(
                    multiplier(first + game.types() + action, game.learner().denominator())
                        .map(|number| (owner, action, number)),
                );
            }
        }
        let weightings = match &self.factor {
            None => listed(&self.weightings),
            Some(factor) => vec![(0, Number::from(&(factor * &duals.denominator)))],
        };
        let cuts = listed(&self.cuts)
            .into_iter()
            .map(|(index, multiplier)| cut(index, multiplier))
            .collect();
        certificate::Bound {
            weightings,
            incentives,
            regrets,
            cuts,
        }
    }
}
