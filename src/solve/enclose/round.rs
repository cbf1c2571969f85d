//! One round of the cutting-plane loop: it cuts the present caps off, or reaches the stage's aim.
//!
//! A step is a share of each type's own range, so that rescaling a type changes nothing. In steps
//! above the present caps, a round uses three levels:
//!
//! | Level | Use |
//! |---|---|
//! | 1/4 | The ascents look for cuts that remove it |
//! | 5/16 | So does the cover, from each cell that fails |
//! | 1 | The cover proves it valid |
//!
//! # Why a stage ends
//!
//! The *loss* of a step is what raising the caps takes off the objective. It is 0 for no step, and
//! piecewise linear, so `loss / step` is bounded. The steepness is then bounded too, and so within
//! a stage the step stays above some `δ > 0`. A round that does not reach the aim adds a cut that
//! removes the present caps even when they are raised by nearly `δ/4`. All later caps are therefore
//! that far from these, and a bounded set holds only finitely many such points.
//!
//! The benchmark `general` would show a change in the tuned numbers here.

use super::{EnclosureSearch, Progress, Target};
use crate::base::number::Rational;
use crate::base::{Halt, Stop};
use crate::game::Matrix;
use crate::solve::approach::{CutRounding, Oracle};

/// Caps and steepnesses are rounded down by at most one part in `2^6`, to keep the numbers short.
const ROUNDING_BITS: i64 = 6;

/// Shallower cuts than this would each gain too little.
fn ascent_level() -> Rational {
    Rational::new(1, 4)
}

/// How far below the target the cover's probe lies. More room means fewer cells. This is about the
/// most that keeps the probe above the ascents' level in spite of rounding, so that a cell's cut is
/// as deep as theirs.
fn cover_room() -> Rational {
    Rational::new(11, 16)
}

impl EnclosureSearch<'_> {
    pub(super) fn round(&mut self, aim: &Rational) -> Result<Progress, Halt> {
        self.oracle_calls += 1;

        // A whole step takes every type to about its ceiling.
        let mut step = (aim / &self.steepness).min(Rational::ONE);
        let probe = self.raise(&self.caps, &(&step * ascent_level()));
        if self.refute(&probe, CutRounding::Short)? > 0 {
            return Ok(Progress::CutOff);
        }

        // A step that loses more than the aim was steeper than thought. The estimate then grows by
        // at least a tenth, and is bounded, so this ends.
        let target = loop {
            let target = self.target(&step)?;
            let loss = &self.upper - &target.master_solution.value;
            self.update_steepness(&loss / &step);
            if loss <= *aim {
                break target;
            }
            step = aim / &self.steepness;
        };

        let probe = self.raise(&target.caps, &-(step * cover_room()));
        self.prove(target, &probe, Oracle::cover)
    }

    fn update_steepness(&mut self, observed: Rational) {
        // One flat step says little of the next, so the estimate falls by at most a factor of four.
        let damped = observed.max(&self.steepness / Rational::from(4));
        // An eighth more lets the next step fit at the first try, and outweighs the rounding.
        let padded = damped * Rational::new(9, 8);
        let rounded = padded.floor_to(padded.log2() - ROUNDING_BITS);
        // Where raising costs nothing, the steps would otherwise grow without bound.
        self.steepness = rounded.max(&self.problem.range / Rational::from(64));
    }

    /// Adds a share of each type's range to its cap, and rounds down to a short number.
    pub(super) fn raise(&self, caps: &[Rational], step: &Rational) -> Vec<Rational> {
        if step.is_zero() {
            return caps.to_vec();
        }
        let raise = |(cap, payoff): (&Rational, &Matrix)| {
            let rise = step * Rational::power_of_two(payoff.exponent());
            (cap + &rise).floor_to(rise.log2() - ROUNDING_BITS)
        };
        caps.iter()
            .zip(self.problem.game.payoffs())
            .map(raise)
            .collect()
    }

    /// Solves with the caps raised by `step`, but no further than the ceilings.
    pub(super) fn target(&mut self, step: &Rational) -> Result<Target, Stop> {
        let wanted = self.raise(&self.caps, step);
        let floors: Vec<Rational> = (wanted.iter().zip(&self.ceilings))
            .map(|(cap, ceiling)| cap.min(&ceiling.value).clone())
            .collect();
        self.raised.set_floors(&floors);
        let master_solution = self.problem.optimise(&mut self.raised)?;

        // A type that is paid more than was asked makes the cover easier, for free. What it is paid
        // can be a long number, so this takes a short one just below.
        let paid = &master_solution.assignment.caps;
        let nearly_paid = self.raise(paid, &-(step * Rational::power_of_two(-ROUNDING_BITS)));

        let mut caps = Vec::with_capacity(paid.len());
        for (type_index, payoff) in self.problem.game.payoffs().iter().enumerate() {
            caps.push(if paid[type_index] == self.ceilings[type_index].value {
                // It needs no cap at all, so it gets one that even a probe leaves above its payoffs.
                payoff.max() + Rational::power_of_two(payoff.exponent() + 1)
            } else {
                (&wanted[type_index]).max(&nearly_paid[type_index]).clone()
            });
        }
        Ok(Target {
            caps,
            master_solution,
        })
    }
}
