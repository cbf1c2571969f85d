//! The tangents of a concave objective, and the loop that adds them to a master program.
//!
//! No benchmark would show a change in the tuned numbers here.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::Tangent;
use crate::base::number::Rational;
use crate::base::{Error, Result, Stop};
use crate::game::{Game, Matrix};
use crate::lp::Effort;
use crate::solve::master::Master;
use crate::solve::problem::MasterSolution;

/// The model may be above the objective by one part in this many of the width that is aimed at. Two
/// programs then lose half of it between them, and leave the rest to the covers.
const TOLERANCE_PARTS: u32 = 4;
/// Tangents are taken at points with this many bits of each range, to keep the rows short.
const POINT_BITS: i64 = 32;

/// `intercept + slopes · earnings`.
pub(super) struct TangentPlane {
    pub slopes: Vec<Rational>,
    pub intercept: Rational,
}

impl TangentPlane {
    fn at(&self, earnings: &[Rational]) -> Rational {
        let terms = self.slopes.iter().zip(earnings);
        terms
            .map(|(slope, earned)| slope * earned)
            .sum::<Rational>()
            + &self.intercept
    }
}

pub(in crate::solve) struct Model<'a> {
    game: &'a Game,
    function: &'a (dyn Fn(&[Rational]) -> Tangent + Sync),
    /// How far a function that rounds may be above its own tangents.
    noise: Rational,
    /// The width that the search now aims at. With none, any optimum of the model will do.
    aim: Mutex<Option<Rational>>,
    /// Every master program has a row for each of the first few.
    planes: Mutex<Vec<TangentPlane>>,
    /// The objective is `base + unit · link`, which keeps its link about as large as the others.
    base: Rational,
    unit: Rational,
    /// What is wrong with the function, once that has stopped the search.
    fault: OnceLock<Error>,
}

impl<'a> Model<'a> {
    /// Starts with the tangent at the middle of each type's range.
    pub(super) fn new(
        game: &'a Game,
        function: &'a (dyn Fn(&[Rational]) -> Tangent + Sync),
        gap: &Rational,
    ) -> Result<Self> {
        let mut model = Self {
            game,
            function,
            noise: gap / Rational::from(TOLERANCE_PARTS * TOLERANCE_PARTS),
            aim: Mutex::new(Some(gap.clone())),
            planes: Mutex::default(),
            base: Rational::ZERO,
            unit: Rational::ONE,
            fault: OnceLock::new(),
        };
        let middle: Vec<Rational> = game
            .rewards()
            .map(|reward| (reward.min() + reward.max()) / Rational::from(2))
            .collect();
        let plane = model.plane(&middle)?;

        let rises = plane.slopes.iter().zip(game.rewards());
        let rise: Rational = rises
            .map(|(slope, reward)| slope.abs() * reward.range())
            .sum();
        if rise.is_positive() {
            model.unit = Rational::power_of_two(rise.log2());
        }
        model.base = plane.at(&middle);
        model.planes().push(plane);
        Ok(model)
    }

    pub(super) fn planes(&self) -> MutexGuard<'_, Vec<TangentPlane>> {
        self.planes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn aim(&self) -> MutexGuard<'_, Option<Rational>> {
        self.aim.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It starts with the gap. A wider aim saves tangents in the early stages.
    pub fn aim_at(&self, width: Option<&Rational>) {
        *self.aim() = width.cloned();
    }

    pub(super) fn expect_sound(&self) -> Result<()> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    /// The least of the tangents so far.
    fn at(&self, earnings: &[Rational]) -> Option<Rational> {
        self.planes().iter().map(|plane| plane.at(earnings)).min()
    }

    /// Asks the function.
    fn plane(&self, earnings: &[Rational]) -> Result<TangentPlane> {
        let Tangent { value, slopes } = (self.function)(earnings);
        (self.game.expect_per_type(slopes.len(), "slope"))
            .map_err(|error| error.at("the objective"))?;

        let excess = self.at(earnings).map(|model| &value - model);
        if let Some(excess) = excess.filter(|excess| *excess > self.noise) {
            return Err(Error::input(format!(
                "the objective is not concave, or its slopes are wrong: one of its values is {} above an earlier tangent",
                excess.to_readable()
            )));
        }

        let mut plane = TangentPlane {
            slopes,
            intercept: Rational::ZERO,
        };
        plane.intercept = value - plane.at(earnings);
        Ok(plane)
    }

    /// A fault ends the search as a cancellation would.
    pub fn fail(&self, error: Error) -> Stop {
        self.fault.get_or_init(|| error);
        Stop::Cancelled
    }

    fn plane_or_stop(&self, earnings: &[Rational]) -> Result<TangentPlane, Stop> {
        self.plane(earnings).map_err(|error| self.fail(error))
    }

    /// A short point just below, and still in each type's range.
    fn rounded(&self, earnings: &[Rational]) -> Vec<Rational> {
        let round = |(earned, reward): (&Rational, &Matrix)| {
            earned
                .floor_to(reward.exponent() - POINT_BITS)
                .max(reward.min())
        };
        earnings
            .iter()
            .zip(self.game.rewards())
            .map(round)
            .collect()
    }

    /// Solves, and adds tangents, until the model is within its tolerance at the optimum. After a
    /// stop it gives the last optimum, if there is one.
    pub fn optimise(&self, master: &mut Master, effort: &Effort) -> Result<MasterSolution, Stop> {
        let tolerance = self
            .aim()
            .as_ref()
            .map(|aim| aim / Rational::from(TOLERANCE_PARTS));
        let mut last = None;
        loop {
            for plane in &self.planes()[master.tangents()..] {
                master.add_tangent(
                    plane.slopes.iter().cloned().enumerate(),
                    &(&self.base - &plane.intercept),
                    &self.unit,
                );
            }
            let assignment = match master.solve(effort) {
                Ok(assignment) => assignment.expect("each type can have its favourite"),
                Err(stop) => return last.ok_or(stop),
            };

            let earnings = &assignment.earnings;
            let bound = self.at(earnings).expect("there is a tangent");
            let touching = self.plane_or_stop(earnings)?;
            let value = touching.at(earnings);
            let is_close = tolerance
                .as_ref()
                .is_none_or(|tolerance| &bound - &value <= *tolerance);

            if !is_close {
                // The shorter one will do if it cuts at least half as deep.
                let near = self.plane_or_stop(&self.rounded(earnings))?;
                let is_deep = near.at(earnings) * Rational::from(2) <= &bound + &value;
                self.planes().push(if is_deep { near } else { touching });
            }

            let master_solution = MasterSolution {
                assignment,
                value,
                bound,
            };
            if is_close {
                return Ok(master_solution);
            }
            last = Some(master_solution);
        }
    }
}
