//! Lower bounds on a large simplex, from one cell for each piece, whose degree rises while that pays.
//!
//! Trees still win where few parts of the simplex are tight. So while one core fits the next degree,
//! the other looks for cuts, and then grows trees for about as long. Neither sees the other's work
//! until both have ended, so the result does not depend on which ends first.
//!
//! The benchmark `degrees` would show a change in the tuned numbers here.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::{EnclosureSearch, OpenPiece, Target};
use crate::base::number::Rational;
use crate::base::{Halt, Stop, parallel};
use crate::solve::approach::{Aim, CutRounding, Fit, PolynomialSearch, RandomStarts, Tangent};
use crate::solve::master::Master;
use crate::solve::problem::Problem;

/// The most rounds of cuts beside one fit.
const MAX_CUTTING_ROUNDS: usize = 12;
/// They end once a round takes less than one part in this many off the width.
const LEAST_CUTTING_GAIN: u32 = 50;
/// A cut must remove caps that are higher by one part in this many of the width's step.
const SHALLOWEST_CUT: u32 = 4096;
/// A small tree often lands on the optimum itself, which a fit never does. So trees get the first turn
/// where a piece has at most this many actions. With more, that turn takes several times as long as the fits.
const FEW_ACTIONS: usize = 8;
/// On some 300 random games of 9 or 10 types, no cover that was exact needed a longer first turn.
const FIRST_TURN_CELLS: usize = 256;
/// A floor is kept this far below its ceiling, on the scale of the floats, so that it has a price.
const BELOW_CEILING: f64 = 1e-7;
/// A fit aims for this share of the final width, since rounding its answers costs a little.
const AIMED_SHARE: f64 = 0.9;

/// The master program in floating point, as the fits ask it.
struct Appraisal<'a> {
    master: Master<'a>,
    /// The other pieces hold the types only to their floors, and no type needs more than its ceiling.
    floors: Vec<Rational>,
    ceilings: Vec<Rational>,
}

impl Appraisal<'_> {
    fn reached(&self, caps: impl Iterator<Item = Rational>) -> Vec<Rational> {
        let limits = self.floors.iter().zip(&self.ceilings);
        let within = |(cap, (floor, ceiling)): (Rational, (&Rational, &Rational))| {
            cap.max(floor.clone()).min(ceiling.clone())
        };
        caps.zip(limits).map(within).collect()
    }

    /// The caps are on the scale of the floats.
    fn tangent(&mut self, caps: &[f64], problem: &Problem) -> Result<Option<Tangent>, Stop> {
        let by_type = problem.game.payoffs().iter().zip(caps).zip(&self.ceilings);
        let caps = by_type.map(|((payoff, cap), ceiling)| {
            let highest = payoff.float_of(ceiling) - BELOW_CEILING;
            payoff.of_float(cap.min(highest))
        });
        self.master
            .tangent(&self.reached(caps), &problem.effort.monitor)
    }
}

impl<'a> EnclosureSearch<'a> {
    pub(super) fn raise_degrees(&mut self) -> Result<(), Halt> {
        let problem = self.problem;
        let monitor = &problem.effort.monitor;
        if !PolynomialSearch::is_worth_trying(problem.game, &problem.effort) {
            return Ok(());
        }
        let has_few_actions = |open: &OpenPiece| open.oracle.piece.actions.len() <= FEW_ACTIONS;
        if self.open.iter().all(has_few_actions) && !self.is_huge() {
            self.grow_trees_within(FIRST_TURN_CELLS)?;
        }
        if !self.is_too_wide() {
            return Ok(());
        }

        // The program's own units are known by what it makes of the two bounds.
        let mut master = self.raised.clone();
        let at_lower = master.tangent(&self.incumbent.floors(), monitor)?;
        let at_upper = master.tangent(&self.caps, monitor)?;
        let Some(tangents) = at_upper.zip(at_lower).map(<[Tangent; 2]>::from) else {
            return Ok(());
        };
        let [highest, lowest] = tangents.each_ref().map(|tangent| tangent.worth);
        let first_upper = self.upper.clone();
        let first_width = self.width();
        let worth_of = |loss: &Rational| (loss / &first_width).to_f64() * (highest - lowest);

        let mut appraisal = Appraisal {
            master,
            floors: problem.pieces.floors(),
            ceilings: self
                .ceilings
                .iter()
                .map(|ceiling| ceiling.value.clone())
                .collect(),
        };
        let pieces = self.open.iter().map(|open| open.oracle.piece.clone());
        let mut search = PolynomialSearch::new(pieces.collect(), tangents.into());
        while self.is_too_wide()
            && let Some(cells) = search.rival_cells()
        {
            let bound = highest - worth_of(&(&first_upper - &self.upper));
            let aim = Aim {
                enough: bound - AIMED_SHARE * worth_of(&problem.final_width),
                bound,
            };

            let is_needless = AtomicBool::new(false);
            let mut appraise = |caps: &[f64]| {
                if is_needless.load(Relaxed) {
                    return Err(Stop::Cancelled);
                }
                appraisal.tangent(caps, problem)
            };
            let (beside, fit) = parallel::join(
                || {
                    let outcome = self.cut_and_grow(cells);
                    is_needless.store(outcome.is_err() || !self.is_too_wide(), Relaxed);
                    outcome
                },
                || search.fit_next(&mut appraise, aim, monitor),
            );
            beside?;
            if self.is_too_wide()
                && let Some(fit) = fit?
            {
                self.raised = appraisal.master.clone();
                self.adopt_fit(fit, &appraisal)?;
            }
        }

        // If the degree has stopped paying, the fault may lie with `upper`.
        self.certify_any_gain()?;
        if self.is_too_wide() {
            self.cut_while_it_pays(RandomStarts::Many)?;
        }
        self.certify_any_gain()
    }

    /// The work beside one fit: cuts, and then about this many tests of cells.
    fn cut_and_grow(&mut self, cells: usize) -> Result<(), Halt> {
        self.certify_any_gain()?;
        self.cut_while_it_pays(RandomStarts::Few)?;
        self.certify_any_gain()?;
        if cells == 0 {
            return Ok(());
        }
        self.grow_trees_within(cells)
    }

    /// Each piece's tree may test about this many cells.
    fn grow_trees_within(&mut self, cells: usize) -> Result<(), Halt> {
        for open in &mut self.open {
            open.oracle.allow(cells);
        }
        let outcome = self.grow_trees();
        for open in &mut self.open {
            open.oracle.allow(usize::MAX);
        }
        outcome
    }

    fn cut_while_it_pays(&mut self, starts: RandomStarts) -> Result<(), Stop> {
        for open in &mut self.open {
            open.oracle.scatter(starts);
        }
        for _ in 0..MAX_CUTTING_ROUNDS {
            // Raising the caps a little also makes them short, and so the cuts cheap to confirm.
            let width = self.width();
            let step =
                (&width / &self.steepness / Rational::from(SHALLOWEST_CUT)).min(Rational::ONE);
            self.oracle_calls += 1;
            self.refute(&self.raise(&self.caps, &step), CutRounding::Rounded)?;

            let gain = &width - self.width();
            if !self.is_too_wide() || gain * Rational::from(LEAST_CUTTING_GAIN) <= width {
                break;
            }
        }
        Ok(())
    }

    /// Keeps its lower bound if that is the best so far.
    fn adopt_fit(&mut self, fit: Fit, appraisal: &Appraisal) -> Result<(), Stop> {
        let problem = self.problem;
        for (open, points) in self.open.iter_mut().zip(fit.tight_points) {
            open.oracle
                .suggest(points, fit.simplex, &self.caps, &problem.effort)?;
        }

        self.raised
            .set_floors(&appraisal.reached(fit.caps.iter().cloned()));
        let master_solution = problem.optimise(&mut self.raised)?;
        if master_solution.value <= self.incumbent.master_solution.value {
            return Ok(());
        }

        let caps = fit.caps.into_iter().zip(&appraisal.floors);
        let caps = caps.map(|(cap, floor)| cap.max(floor.clone())).collect();
        self.make_incumbent(
            Target {
                caps,
                master_solution,
            },
            fit.proofs,
        );
        Ok(())
    }
}
