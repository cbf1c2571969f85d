//! Lower bounds from a cover of one cell. They cost little beside a tree on a large simplex, and
//! they can land on a rational optimum exactly.
//!
//! The benchmark `cliffs` would show a change in the tuned numbers here.

use super::{EnclosureSearch, Target, exact};
use crate::base::number::{Integer, Rational};
use crate::base::{Halt, Stop};
use crate::check::Class;
use crate::solve::approach::{CutRounding, Requirement, Root, Until};

/// The joint program's block is inverted whole at each pivot, so it must be small.
const MAX_JOINT_WEIGHTS: usize = 64;
const MAX_JOINT_CONDITIONS: usize = 600;
/// Trees on a simplex with no more corners are cheap, even where ties make the caps tight throughout.
const FEW_CORNERS: usize = 3;
/// The answers are fitted to the caps, and the caps to the answers, at most this many times.
const MAX_TURNS: usize = 8;
/// The most rounds of cuts before that.
const MAX_CUTTING_ROUNDS: usize = 12;
/// Either ends once a round takes less than one part in this many off the width.
const LEAST_GAIN: u32 = 50;

impl<'a> EnclosureSearch<'a> {
    fn roots(&self) -> Vec<Root<'a>> {
        // Only there is one piece the whole menu.
        match self.problem.pieces.class {
            Class::General => Root::both(&self.problem.pieces.piece(0)),
            _ => Vec::new(),
        }
    }

    /// Finds the bounds that can be had before any tree is grown.
    pub(super) fn find_cheap_bounds(&mut self) -> Result<(), Halt> {
        let roots = self.roots();
        let Some(smaller) = roots
            .first()
            .filter(|root| root.corners() > FEW_CORNERS && self.is_too_wide())
        else {
            return Ok(());
        };

        // If nothing cuts the floors off, they may well be valid as they stand.
        self.oracle_calls += 1;
        let cuts = self.refute(&self.caps.clone(), CutRounding::Short)?;
        if cuts == 0 {
            self.try_roots_exactly()?;
        }
        if !self.is_too_wide() {
            return self.certify();
        }

        if !smaller.is_large() || !self.problem.effort.guided {
            return Ok(());
        }

        self.descend(smaller, 1)?;
        self.certify()?;
        self.cut_while_it_pays()?;
        for root in &roots {
            self.descend(root, MAX_TURNS)?;
        }
        self.certify()
    }

    fn is_too_wide(&self) -> bool {
        self.width() > self.problem.final_width
    }

    fn has_gained_on(&self, earlier_width: &Rational) -> bool {
        self.is_too_wide()
            && (earlier_width - self.width()) * Rational::from(LEAST_GAIN) > *earlier_width
    }

    fn cut_while_it_pays(&mut self) -> Result<(), Stop> {
        for _ in 0..MAX_CUTTING_ROUNDS {
            let width = self.width();
            self.oracle_calls += 1;
            self.refute(&self.caps.clone(), CutRounding::Short)?;
            if !self.has_gained_on(&width) {
                break;
            }
        }
        Ok(())
    }

    fn descend(&mut self, root: &Root, turns: usize) -> Result<(), Halt> {
        let Some(mut descent) = root.descent() else {
            return Ok(());
        };
        let mut caps = self.caps.clone();
        let mut last_value: Option<Rational> = None;
        for _ in 0..turns {
            if !self.is_too_wide() {
                break;
            }
            let answers = descent.answers_near(&caps, Until::TheEnd, &self.problem.effort)?;
            let target = self.best_under(root, &answers)?;
            let value = target.master_solution.value.clone();
            caps.clone_from(&target.caps);
            self.adopt(root, &answers, target);

            // A root that is far behind the best will not catch up.
            let gain = last_value.replace(value.clone()).map(|last| &value - last);
            let is_behind = &self.incumbent.master_solution.value - &value > self.width();
            if is_behind
                || gain.is_some_and(|gain| gain * Rational::from(LEAST_GAIN) < self.width())
            {
                break;
            }
        }
        Ok(())
    }

    /// Tries to prove `upper` itself by one cell of either simplex.
    pub(super) fn try_roots_exactly(&mut self) -> Result<(), Halt> {
        let effort = &self.problem.effort.for_attempt();
        for root in self.roots() {
            if self.width().is_zero() {
                break;
            }
            if root.is_testable()
                && let Some(answers) = root.answers_for(&self.caps, effort)?
            {
                self.raised.set_floors(&self.caps);
                let master_solution = self.problem.optimise(&mut self.raised)?;
                let caps = self.caps.clone();
                self.adopt(
                    &root,
                    &answers,
                    Target {
                        caps,
                        master_solution,
                    },
                );
            } else if root.weights() <= MAX_JOINT_WEIGHTS
                && root.condition_count() <= MAX_JOINT_CONDITIONS
            {
                // Other caps may be worth as much.
                let answers = match self.relaxed.best_answers(&root, effort) {
                    Err(Stop::PivotLimit) => continue,
                    outcome => outcome?,
                };
                let target = self.best_under(&root, &answers)?;
                self.adopt(&root, &answers, target);
            }
        }
        Ok(())
    }

    /// The best assignment whose caps the answers prove.
    fn best_under(&self, root: &Root, answers: &[Integer]) -> Result<Target, Stop> {
        let mut master = self.relaxed.clone();
        for Requirement { h, floor } in root.requirements(answers, &self.problem.effort.monitor)? {
            master.add_cut(&h, &floor);
        }
        let master_solution = self.problem.optimise(&mut master)?;
        Ok(Target {
            caps: master_solution.assignment.caps.clone(),
            master_solution,
        })
    }

    /// Keeps a target that the answers prove, if it is the best so far.
    fn adopt(&mut self, root: &Root, answers: &[Integer], target: Target) {
        if target.master_solution.value > self.incumbent.master_solution.value
            && !exact::is_too_long(&target.caps)
        {
            self.make_incumbent(target, vec![root.record(answers)]);
        }
    }
}
