//! The master linear program: the best incentive-compatible assignment under floors and cuts.
//!
//! Each type `t` has a block, with a column per cell for its profile `φ_t`. The links are:
//!
//! | Links | Stand for | Present |
//! |---|---|---|
//! | `0..k` | Each type's cap `c_i` | Always |
//! | `k..2k` | What the learner earns from each type, `e_i` | Unless there is one weighting |
//! | `2k` | The objective `z` | With several weightings |
//!
//! A link is on the scale of its matrix's line, so it lies in [−1, 1]. The rows are, in order:
//!
//! ```text
//! for each type t:    Σ φ_t = 1
//!                     U_i(φ_t) ≤ c_i for each type i, with equality for i = t
//!                     the limits, such as no regret
//!                     R_t(φ_t) = e_t
//! on the links:       c_i ≥ its floor
//!                     z ≤ w·e for each weighting w,  or  e_i ≥ the level
//!                     h·c ≥ its floor for each cut
//! ```
//!
//! For many types, the rows with `i ≠ t` come last, as `envy` finds them wanting.

mod bound;
mod build;
mod envy;
mod joint;
mod regret;
pub(super) mod similarity;
mod start;

use std::ops::Range;

use build::cap_link;
use envy::Envy;
pub(super) use regret::{RegretMultipliers, RegretRow};
pub(super) use start::BlockStart;

use crate::base::number::{Integer, ONE, Rational, Sparse, ZERO, bits, clear_denominators};
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::game::objective::Weighting;
use crate::game::{Game, Matrix, Profile};
use crate::lp::{Basis, Effort, Fractions, Program, Row};
use crate::solve::approach::Tangent;

#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The worst of these weightings of the learner's earnings.
    Earnings(&'a [Weighting]),
    /// The least of some linear functions of those earnings, which are added one by one.
    Tangents,
    /// The largest caps for which the learner earns this level against every type.
    Caps { level: &'a Rational },
}

/// A profile for each type, with what it pays that type and the learner.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub profiles: Vec<Profile>,
    pub caps: Vec<Rational>,
    pub earnings: Vec<Rational>,
}

/// A row of the program that is `factor` times a constraint in the game's own units.
#[derive(Clone)]
struct ScaledRow {
    row: usize,
    factor: Integer,
}

/// The rows on one type's profile.
#[derive(Clone)]
struct BlockRows {
    incentives: Vec<Incentive>,
    limits: Range<usize>,
}

/// The row that keeps a type from preferring a profile to its own.
#[derive(Clone, Copy)]
struct Incentive {
    envious: usize,
    row: usize,
}

/// How the weightings enter the program.
#[derive(Clone)]
enum ObjectiveRows {
    /// The one weighting, times this factor, is the program's objective.
    Direct(Integer),
    /// Each has a row.
    Rows(Vec<ScaledRow>),
}

#[derive(Clone)]
pub(crate) struct Master<'a> {
    game: &'a Game,
    program: Program,
    blocks: Vec<BlockRows>,
    weightings: ObjectiveRows,
    /// The floors, one per type, then the cuts.
    cuts: Vec<ScaledRow>,
    /// The basis of the last solve, which is the next one's warm start.
    basis: Basis,
    duals: Option<Fractions>,
}

/// A link of 1 stands for this centred value.
fn link_unit(matrix: &Matrix) -> Integer {
    ONE << matrix.line().bits
}

/// A sum of multiples of links is at least `floor`.
struct LinkRow {
    links: Vec<usize>,
    coefficients: Vec<Rational>,
    floor: Rational,
}

impl LinkRow {
    fn at_least(floor: &Rational) -> Self {
        Self {
            links: Vec::new(),
            coefficients: Vec::new(),
            floor: floor.clone(),
        }
    }

    fn add_link(&mut self, link: usize, coefficient: Rational) {
        self.links.push(link);
        self.coefficients.push(coefficient);
    }

    /// Adds `weight` times the value of a matrix, which is `slope * link + intercept`.
    fn add_value(&mut self, weight: &Rational, matrix: &Matrix, link: usize) {
        let slope = Rational::ratio(&link_unit(matrix), matrix.denominator());
        let intercept = matrix.uncentre(&ZERO, &ONE);
        self.add_link(link, weight * slope);
        self.floor -= weight * intercept;
    }

    fn add_to(self, program: &mut Program) -> ScaledRow {
        let (coefficients, factor) = clear_denominators(&self.coefficients);
        let negated = coefficients.into_iter().map(|coefficient| -coefficient);
        let bound = -self.floor * Rational::whole(&factor);
        ScaledRow {
            row: program.add_link_row(self.links.into_iter().zip(negated), bound),
            factor,
        }
    }
}

impl Master<'_> {
    pub fn set_floors(&mut self, floors: &[Rational]) {
        debug_assert_eq!(floors.len(), self.game.types());
        for ((cut, payoff), floor) in self.cuts.iter().zip(self.game.payoffs()).zip(floors) {
            self.program.set_bound(cut.row, -payoff.centre(floor));
        }
    }

    /// Requires `h·caps ≥ floor`.
    pub fn add_cut(&mut self, h: &Sparse, floor: &Rational) {
        let mut row = LinkRow::at_least(floor);
        for (type_index, weight) in h {
            row.add_value(
                &Rational::whole(weight),
                &self.game.payoffs()[*type_index],
                cap_link(*type_index),
            );
        }
        self.cuts.push(row.add_to(&mut self.program));
    }

    /// Sets the floors, and guesses what the program is then worth, in units of its own.
    pub fn tangent(
        &mut self,
        floors: &[Rational],
        monitor: &Monitor,
    ) -> Result<Option<Tangent>, Stop> {
        self.set_floors(floors);
        let payoffs = self.game.payoffs();
        Ok(self.guess_without_envy(monitor)?.map(|optimum| {
            let price = |(floor, payoff): (&ScaledRow, &Matrix)| {
                let link_in_floats = payoff.float_unit() * Rational::whole(&link_unit(payoff));
                optimum.prices[floor.row].max(0.0) / link_in_floats.to_f64()
            };
            Tangent {
                caps: payoffs
                    .iter()
                    .zip(floors)
                    .map(|(payoff, floor)| payoff.float_of(floor))
                    .collect(),
                worth: optimum.objective,
                prices: self.cuts.iter().zip(payoffs).map(price).collect(),
            }
        }))
    }

    /// Starts the next solve from the guide's basis for a program with the same rows and columns.
    pub fn start_like(&mut self, mut other: Master, monitor: &Monitor) -> Result<(), Stop> {
        other.guess_without_envy(monitor)?;

        // The rows that it gained must get the same numbers here.
        let mut gained = Vec::new();
        for (type_index, (own, theirs)) in self.blocks.iter().zip(&other.blocks).enumerate() {
            for &Incentive { envious, row } in &theirs.incentives[own.incentives.len()..] {
                gained.push((
                    row,
                    Envy {
                        envious,
                        type_index,
                    },
                ));
            }
        }
        gained.sort_by_key(|&(row, _)| row);
        for (_, envy) in gained {
            self.add_incentive(envy);
        }

        self.basis = other.basis;
        Ok(())
    }

    /// Requires the learner to earn at least `least` from each type.
    pub fn keep_earnings(&mut self, least: &[Rational]) {
        for (type_index, (reward, least)) in self.game.rewards().zip(least).enumerate() {
            let loss = reward.negated();
            self.program
                .add_row(Row::at_most(type_index, loss.line(), loss.centre(&-least)));
        }
    }

    /// Solves from the last basis. `None` if no assignment meets the rows.
    pub fn solve(&mut self, effort: &Effort) -> Result<Option<Assignment>, Stop> {
        let game = self.game;
        let Some(optimum) = self.solve_without_envy(effort)? else {
            return Ok(None);
        };
        self.duals = Some(optimum.duals);

        let blocks = optimum.point.blocks.into_iter().take(game.types());
        let profile = |cells| Profile::of_weights(game.learner().size(), cells);
        let profiles = blocks.map(profile).collect();
        Assignment::of(game, profiles, &effort.monitor.with_grace()).map(Some)
    }
}

impl Assignment {
    pub fn of(game: &Game, profiles: Vec<Profile>, monitor: &Monitor) -> Result<Self, Stop> {
        // Each value takes a gcd of numbers as long as the total.
        let load = Load::NumbersEach(bits(&profiles[0].total) as usize);
        let values = parallel::try_map(game.types(), load, |type_index| {
            monitor.poll()?;
            let cap = profiles[type_index].value(&game.payoffs()[type_index]);
            Ok((cap, profiles[type_index].value(game.reward(type_index))))
        })?;
        let (caps, earnings) = values.into_iter().unzip();
        Ok(Self {
            profiles,
            caps,
            earnings,
        })
    }
}
