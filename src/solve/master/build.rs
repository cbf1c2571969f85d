//! Lays the master program out, as the top of the module describes.

use super::envy::{Envy, adds_rows_lazily};
use super::{BlockRows, Goal, Incentive, LinkRow, Master, ObjectiveRows, ScaledRow, link_unit};
use crate::base::number::{Integer, ONE, Rational, ZERO, clear_denominators};
use crate::base::{Monitor, Stop};
use crate::game::menu::Limit;
use crate::game::objective::Weighting;
use crate::game::{Game, Matrix};
use crate::lp::{Basis, Program, Row};

pub(super) fn cap_link(type_index: usize) -> usize {
    type_index
}

fn earnings_link(game: &Game, type_index: usize) -> usize {
    game.types() + type_index
}

fn objective_link(game: &Game) -> usize {
    2 * game.types()
}

/// The value of `matrix` on a type's profile is at most `link`. That type's block has its number.
fn at_most_link(type_index: usize, matrix: &Matrix, link: usize) -> Row {
    Row::at_most(type_index, matrix.line(), Rational::ZERO).plus(link, -link_unit(matrix))
}

/// The program's objective.
struct ObjectiveCosts {
    links: Vec<Integer>,
    /// What each type's block multiplies the learner's centred payoffs by.
    blocks: Vec<Integer>,
    weightings: ObjectiveRows,
}

impl ObjectiveCosts {
    fn of(game: &Game, goal: Goal) -> Self {
        let zeros = vec![ZERO; game.types()];
        let links = match goal {
            Goal::Earnings([only]) => return Self::of_one_weighting(game, only),
            Goal::Earnings(_) | Goal::Tangents => {
                [zeros.clone(), zeros.clone(), vec![ONE]].concat()
            }
            Goal::Caps { .. } => [vec![ONE; game.types()], zeros.clone()].concat(),
        };
        Self {
            links,
            blocks: zeros,
            weightings: ObjectiveRows::Rows(Vec::new()),
        }
    }

    fn of_one_weighting(game: &Game, weighting: &Weighting) -> Self {
        let per_centred_unit: Vec<Rational> =
            (weighting.by_type(game.types()).iter().zip(game.rewards()))
                .map(|(weight, reward)| weight / Rational::whole(reward.denominator()))
                .collect();
        let (blocks, factor) = clear_denominators(&per_centred_unit);
        Self {
            links: vec![ZERO; game.types()],
            blocks,
            weightings: ObjectiveRows::Direct(factor),
        }
    }
}

impl<'a> Master<'a> {
    /// The floors start at each type's least payoff. `hints` are cells that each type is likely to
    /// use.
    pub fn new(
        game: &'a Game,
        limits: &[Limit],
        goal: Goal,
        hints: impl Fn(usize) -> Vec<usize>,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let costs = ObjectiveCosts::of(game, goal);
        let mut master = Self {
            game,
            program: Program::new(costs.links),
            blocks: Vec::with_capacity(game.types()),
            weightings: costs.weightings,
            cuts: Vec::with_capacity(game.types()),
            basis: Basis::default(),
            duals: None,
        };

        for (type_index, weight) in costs.blocks.into_iter().enumerate() {
            monitor.poll()?;
            master.add_block(type_index, weight, limits, hints(type_index));
        }
        for (type_index, payoff) in game.payoffs().iter().enumerate() {
            let floor = master.add_floor(cap_link(type_index), payoff, &payoff.min());
            master.cuts.push(floor);
        }

        match goal {
            Goal::Earnings([_]) | Goal::Tangents => {}
            Goal::Earnings(several) => master.add_weightings(several, monitor)?,
            Goal::Caps { level } => {
                for (type_index, reward) in game.rewards().enumerate() {
                    master.add_floor(earnings_link(game, type_index), reward, level);
                }
            }
        }
        Ok(master)
    }

    fn add_block(
        &mut self,
        type_index: usize,
        weight: Integer,
        limits: &[Limit],
        mut hints: Vec<usize>,
    ) {
        let game = self.game;
        let reward = game.reward(type_index);

        // With its favourite in view, a type can always meet its floor.
        hints.push(game.payoffs()[type_index].favourite());
        let block = self.program.add_block(reward.line(), weight, hints);
        debug_assert_eq!(block, type_index);
        let total = self
            .program
            .add_row(Row::distribution(block, reward.cells()));

        let envious_types = if adds_rows_lazily(game) {
            type_index..type_index + 1
        } else {
            0..game.types()
        };
        let first_limit = total + 1 + envious_types.len();
        self.blocks.push(BlockRows {
            incentives: Vec::with_capacity(envious_types.len()),
            limits: first_limit..first_limit + limits.len(),
        });
        for envious in envious_types {
            self.add_incentive(Envy {
                envious,
                type_index,
            });
        }

        for Limit { line, bound } in limits {
            self.program
                .add_row(Row::at_most(block, line, bound.clone()));
        }
        if matches!(self.weightings, ObjectiveRows::Rows(_)) {
            let earnings = at_most_link(type_index, reward, earnings_link(game, type_index));
            self.program.add_row(earnings.exactly());
        }
    }

    pub(super) fn add_incentive(
        &mut self,
        Envy {
            envious,
            type_index,
        }: Envy,
    ) -> usize {
        let row = at_most_link(type_index, &self.game.payoffs()[envious], cap_link(envious));
        let row = self.program.add_row(if envious == type_index {
            row.exactly()
        } else {
            row
        });
        self.blocks[type_index]
            .incentives
            .push(Incentive { envious, row });
        row
    }

    /// The value of `matrix`, which `link` stands for, is at least `floor`.
    fn add_floor(&mut self, link: usize, matrix: &Matrix, floor: &Rational) -> ScaledRow {
        let terms = [(link, -link_unit(matrix))];
        ScaledRow {
            row: self.program.add_link_row(terms, -matrix.centre(floor)),
            factor: matrix.denominator().clone(),
        }
    }

    /// The objective is at most each weighting's mean. It is `least + unit * link`, which keeps its
    /// link about as large as the others.
    fn add_weightings(&mut self, weightings: &[Weighting], monitor: &Monitor) -> Result<(), Stop> {
        let game = self.game;
        let least = game.least_reward();
        let range = game.reward_range();
        let unit = Rational::power_of_two(if range.is_zero() { 0 } else { range.log2() });

        for weighting in weightings {
            monitor.poll()?;
            self.add_tangent(weighting.weights().iter().cloned(), &least, &unit);
        }
        Ok(())
    }

    /// `slopes · earnings ≥ base + unit · (the objective's link)`. Each slope comes with its type.
    pub fn add_tangent(
        &mut self,
        slopes: impl Iterator<Item = (usize, Rational)>,
        base: &Rational,
        unit: &Rational,
    ) {
        let game = self.game;
        let mut row = LinkRow::at_least(base);
        for (type_index, slope) in slopes {
            row.add_value(
                &slope,
                game.reward(type_index),
                earnings_link(game, type_index),
            );
        }
        row.add_link(objective_link(game), -unit);

        let ObjectiveRows::Rows(rows) = &mut self.weightings else {
            unreachable!("one weighting has no link");
        };
        rows.push(row.add_to(&mut self.program));
    }

    /// How many have been added.
    pub fn tangents(&self) -> usize {
        match &self.weightings {
            ObjectiveRows::Direct(_) => 0,
            ObjectiveRows::Rows(rows) => rows.len(),
        }
    }
}
