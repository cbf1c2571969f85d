//! The attempt to close the enclosure altogether. An optimum can be irrational, so every part of it
//! is bounded, and giving up costs nothing but time.
//!
//! The benchmark `cliffs`, in its exact answers, would show a change in the tuned numbers here.

use super::{EnclosureSearch, Progress, Target};
use crate::base::number::{Rational, bits, has_short_multiple, most_bits};
use crate::base::{Halt, Stop};
use crate::solve::approach::{Cut, CutRounding, Oracle};
use crate::solve::crowd::is_crowd;

/// The caps are already near the optimum, so if that is a corner, a few rounds find its cuts.
const MAX_ROUNDS: usize = 6;
/// A cover with more cells than this is not worth testing exactly.
const MAX_CELLS: usize = 1000;
/// A cut whose weighting and mix are both longer than this touches a curved boundary, which no
/// cover meets exactly.
const CURVED_BITS: i64 = 32;
/// The caps' common denominator must stay within what the checker takes, which is 66,500 bits.
const MAX_CAP_BITS: i64 = 60_000;
/// A short value of a crowd has a denominator of at most this many bits, the prior's included.
const CROWD_BITS: i64 = 64;
/// A tiny step is this many times smaller than the last.
const TINY_STEP: u32 = 1024;

impl EnclosureSearch<'_> {
    pub(super) fn try_for_exact(&mut self) -> Result<(), Halt> {
        self.has_tried_for_exact = true;

        // Tangents only approach a curved objective, and a group's optimum is only a bound.
        if self.problem.model.is_some() || self.problem.is_a_group {
            return Ok(());
        }

        // For a crowd or a huge simplex the attempt costs as much as the search, and succeeds only on
        // short numbers.
        if (is_crowd(self.problem) || self.is_huge())
            && bits(&self.upper.raw_denominator()) > CROWD_BITS
        {
            return Ok(());
        }

        for _ in 0..MAX_ROUNDS {
            if self.width().is_zero() {
                break;
            }
            self.oracle_calls += 1;

            let caps = self.caps.clone();
            let found = self.refute(&caps, CutRounding::AtVertex)?;
            if self
                .cuts
                .iter()
                .rev()
                .take(found)
                .any(|new| is_curved(&new.cut))
            {
                break;
            }
            if found > 0 {
                continue;
            }

            let target = self.lossless_target()?;
            if self.cells() > MAX_CELLS || is_too_long(&target.caps) {
                break;
            }
            if self.prove(target, &caps, Oracle::try_cover)? == Progress::Undecided {
                break;
            }
        }

        // Cuts that only approach a curved boundary leave a long number, which no one cell will meet.
        if bits(&self.upper.raw_denominator()) <= CURVED_BITS {
            self.try_roots_exactly()?;
        }
        Ok(())
    }

    /// A tiny step may cost nothing, and leaves the cover some room. Otherwise there is no step.
    fn lossless_target(&mut self) -> Result<Target, Stop> {
        let tiny = self.width() / &self.steepness / Rational::from(TINY_STEP);
        let target = self.target(&tiny)?;
        if target.master_solution.value == self.upper {
            return Ok(target);
        }
        self.target(&Rational::ZERO)
    }
}

fn is_curved(cut: &Cut) -> bool {
    most_bits(cut.h.iter().map(|(_, weight)| weight)) > CURVED_BITS
        && most_bits(&cut.y) > CURVED_BITS
}

pub(super) fn is_too_long(caps: &[Rational]) -> bool {
    !has_short_multiple(caps.iter().map(Rational::raw_denominator), MAX_CAP_BITS)
}
