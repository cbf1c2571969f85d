//! Incentive rows for many types, each added only once some assignment violates it.
//!
//! The benchmarks `crowds` and `exact` would show a change in the tuned numbers here.

use std::collections::HashMap;

use super::{Master, similarity};
use crate::base::number::float_ratio;
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::game::Game;
use crate::lp::{Effort, Field, FloatOptimum, FloatPoint, Floats, Optimum, Point};

/// With fewer types, building all the rows is quicker than the extra rounds.
const FEWEST_LAZY_TYPES: usize = 24;
/// It is also quicker with more cells than this for each type, since most of the rows are then tight.
const CELLS_PER_LAZY_TYPE: usize = 4;
/// With more types, all the rows would take gigabytes.
const MOST_EAGER_TYPES: usize = 2000;
/// In a round, a type gets rows for this many profiles that it envies. Those of the types most like
/// it are taken, since they tend to imply the others.
const ROWS_PER_ROUND: usize = 4;
/// Far above the rounding error of a value between −1 and 1, and above the guide's tolerance.
const CLEAR_GAIN: f64 = 1e-9;

pub(super) fn adds_rows_lazily(game: &Game) -> bool {
    game.types()
        >= (game.learner().cells() / CELLS_PER_LAZY_TYPE).clamp(FEWEST_LAZY_TYPES, MOST_EAGER_TYPES)
}

/// One type's liking for another's profile.
#[derive(Clone, Copy)]
pub(super) struct Envy {
    pub envious: usize,
    pub type_index: usize,
}

impl Master<'_> {
    /// Runs the guide, and adds rows, until it sees no envy.
    pub(super) fn guess_without_envy(
        &mut self,
        monitor: &Monitor,
    ) -> Result<Option<FloatOptimum>, Stop> {
        loop {
            let guess = self
                .program
                .guess(std::mem::take(&mut self.basis), monitor)?;
            self.basis = guess.basis;
            let envies = match &guess.optimum {
                Some(optimum) if adds_rows_lazily(self.game) => {
                    self.find_envy(&optimum.point, |_, gain| gain > CLEAR_GAIN, monitor)?
                }
                _ => Vec::new(),
            };
            if envies.is_empty() {
                return Ok(guess.optimum);
            }
            self.forbid(envies);
        }
    }

    /// Solves from the last basis, and adds rows, until there is no envy.
    pub(super) fn solve_without_envy(&mut self, effort: &Effort) -> Result<Option<Optimum>, Stop> {
        loop {
            if effort.guided {
                self.guess_without_envy(&effort.monitor)?;
            }

            let outcome = self.program.solve_exactly(self.basis.clone(), effort)?;
            let Some(optimum) = outcome.optimum() else {
                return Ok(None);
            };
            self.basis.clone_from(&optimum.basis);

            let envies = self.exact_envy(&optimum.point, &effort.monitor)?;
            if envies.is_empty() {
                return Ok(Some(optimum));
            }
            self.forbid(envies);
        }
    }

    fn forbid(&mut self, envies: Vec<Envy>) {
        for envy in envies {
            self.add_incentive(envy);
        }
    }

    fn exact_envy(&self, point: &Point, monitor: &Monitor) -> Result<Vec<Envy>, Stop> {
        if !adds_rows_lazily(self.game) {
            return Ok(Vec::new());
        }
        let profiles = &point.blocks[..self.game.types()];
        let in_floats =
            |(cell, weight): &(usize, _)| (*cell, float_ratio(weight, &point.denominator));
        let rough: FloatPoint = profiles
            .iter()
            .map(|cells| cells.iter().map(in_floats).collect())
            .collect();

        // Most ties are between types that share a profile.
        let mut firsts = HashMap::new();
        let first_types: Vec<usize> = (profiles.iter().enumerate())
            .map(|(type_index, cells)| *firsts.entry(cells).or_insert(type_index))
            .collect();

        let envies = |Envy {
                          envious,
                          type_index,
                      },
                      gain: f64| {
            if gain.abs() > CLEAR_GAIN {
                return gain > 0.0;
            }
            let line = self.game.payoffs()[envious].line();
            type_index == first_types[type_index]
                && type_index != first_types[envious]
                && line.dot(&profiles[type_index]) > line.dot(&profiles[envious])
        };
        self.find_envy(&rough, envies, monitor)
    }

    /// Rows that are not yet there. `envies` judges a pair, given roughly what the swap would gain.
    fn find_envy(
        &self,
        profiles: &FloatPoint,
        envies: impl Fn(Envy, f64) -> bool + Sync,
        monitor: &Monitor,
    ) -> Result<Vec<Envy>, Stop> {
        let payoffs = self.game.payoffs();
        let types = payoffs.len();
        let directions = similarity::of_types(self.game);

        let by_type = parallel::try_map(types, Load::NumbersEach(types), |envious| {
            monitor.poll()?;
            let value = |type_index: usize| {
                Floats.gather(0.0, &profiles[type_index], &payoffs[envious].line().float)
            };
            let own = value(envious);

            let mut envied = Vec::new();
            for type_index in 0..types {
                let envy = Envy {
                    envious,
                    type_index,
                };
                if envies(envy, value(type_index) - own) && self.incentive_row(envy).is_none() {
                    envied.push((
                        Floats.dot(&directions[envious], &directions[type_index]),
                        envy,
                    ));
                }
            }
            envied.sort_by(|(likeness, _), (other, _)| other.total_cmp(likeness));
            let nearest = envied.iter().take(ROWS_PER_ROUND).map(|&(_, envy)| envy);
            Ok(nearest.collect::<Vec<_>>())
        })?;
        Ok(by_type.concat())
    }

    pub(super) fn incentive_row(&self, envy: Envy) -> Option<usize> {
        let mut rows = self.blocks[envy.type_index].incentives.iter();
        let found = rows.find(|incentive| incentive.envious == envy.envious);
        found.map(|incentive| incentive.row)
    }
}
