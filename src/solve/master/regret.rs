//! The rows that keep each profile free of regret, or of swap regret.

use crate::base::number::{Integer, ONE, Rational, ZERO, add_multiple};
use crate::base::{Error, Monitor, Result, Stop};
use crate::check::Class;
use crate::check::certificate::{Number, PairWeights, Weights};
use crate::game::Game;
use crate::game::menu::Limit;
use crate::game::regions::{Dominance, Regions};
use crate::lp::Line;

/// The most rows of all blocks, and the most coefficients that they share: a few gigabytes each.
const MAX_ROWS: usize = 10_000_000;
const MAX_COEFFICIENTS: usize = 300_000_000;

/// One row: that some change to the learner's play gains nothing. Only changes toward a leader are
/// needed, since the other actions are dominated by those.
#[derive(Debug, Clone)]
pub(crate) enum RegretRow {
    /// Always playing this action.
    Fixed(usize),
    /// A weighted sum of swaps.
    Swaps(Vec<Swap>),
}

/// Playing `to` in the rounds of `from`.
#[derive(Debug, Clone)]
pub(crate) struct Swap {
    from: usize,
    to: usize,
    weight: Integer,
}

/// The multipliers of some rows, as a certificate has them.
#[derive(Default)]
pub(crate) struct RegretMultipliers {
    pub fixed: Weights,
    pub swaps: PairWeights,
}

impl RegretRow {
    pub fn all_of(class: Class, regions: &Regions) -> Vec<Self> {
        match class {
            Class::General | Class::Fixed => Vec::new(),
            Class::NoRegret | Class::Algorithm1 => {
                regions.leaders().into_iter().map(Self::Fixed).collect()
            }
            Class::NoSwapRegret => Self::swaps(regions),
        }
    }

    fn swaps(regions: &Regions) -> Vec<Self> {
        let mut rows = Vec::new();
        for from in regions.best_responses().concat() {
            let swap = |to| Swap {
                from,
                to,
                weight: ONE,
            };
            rows.extend(
                regions
                    .rivals(from)
                    .into_iter()
                    .map(|to| Self::Swaps(vec![swap(to)])),
            );
        }

        // Swapping a beaten action for its better mix gains in every column. So one row rules out
        // all of those actions, of which a tall game has thousands.
        let mut swaps = Vec::new();
        for proof in regions
            .dominated
            .iter()
            .filter(|proof| proof.dominance == Dominance::Strict)
        {
            swaps.extend(proof.mix.iter().map(|(to, weight)| Swap {
                from: proof.action,
                to: *to,
                weight: weight.clone(),
            }));
        }
        rows.extend((!swaps.is_empty()).then_some(Self::Swaps(swaps)));
        rows
    }

    /// Refuses a game whose master program would not fit in memory with these rows.
    pub fn expect_room(rows: &[Self], game: &Game) -> Result<()> {
        let count = rows.len();
        let in_all_blocks = count * game.types();
        let coefficients = count.saturating_mul(game.learner().cells());
        if in_all_blocks > MAX_ROWS || coefficients > MAX_COEFFICIENTS {
            return Err(Error::input(format!(
                "the game is too large to solve: with r = {count} rows for regret, k r is {in_all_blocks} and \
                 r m n is {coefficients}; the limits are {MAX_ROWS} and {MAX_COEFFICIENTS}, so use fewer actions or types"
            )));
        }
        Ok(())
    }

    /// Cell by cell, what each change gains. The learner's denominator is left in.
    pub fn limits(rows: &[Self], game: &Game, monitor: &Monitor) -> Result<Vec<Limit>, Stop> {
        let learner = game.learner();
        let cells_of = |action: usize| action * game.columns()..(action + 1) * game.columns();

        let limit = |row: &Self| {
            monitor.poll_after(learner.cells())?;
            let line = match row {
                Self::Fixed(action) => learner.line().excess_of_part(cells_of(*action)),
                Self::Swaps(swaps) => {
                    let mut gains = vec![ZERO; learner.cells()];
                    for Swap { from, to, weight } in swaps {
                        let lead: Vec<Integer> = learner.lead(*to, *from).collect();
                        add_multiple(&mut gains[cells_of(*from)], weight, &lead);
                    }
                    Line::new(&gains)
                }
            };
            Ok(Limit {
                line,
                bound: Rational::ZERO,
            })
        };
        rows.iter().map(limit).collect()
    }
}

impl RegretMultipliers {
    /// The multipliers that come from the dual of each row's limit.
    pub fn of(rows: &[RegretRow], duals: &[Integer], game: &Game) -> Self {
        let mut multipliers = Self::default();
        for (row, dual) in rows.iter().zip(duals).filter(|(_, dual)| **dual != 0) {
            let multiplier = dual * game.learner().denominator();
            match row {
                RegretRow::Fixed(action) => {
                    multipliers.fixed.push((*action, Number::from(&multiplier)))
                }
                RegretRow::Swaps(swaps) => {
                    let record = |swap: &Swap| {
                        (
                            swap.from,
                            swap.to,
                            Number::from(&(&swap.weight * &multiplier)),
                        )
                    };
                    multipliers.swaps.extend(swaps.iter().map(record));
                }
            }
        }
        multipliers
    }
}
