//! Lower bounds from a cover of one cell of degree 1, which can land on a rational optimum exactly.
//!
//! The benchmark `cliffs` would show a change in the tuned numbers here.

use super::{EnclosureSearch, Target, exact};
use crate::base::number::Integer;
use crate::base::{Halt, Stop};
use crate::check::Class;
use crate::solve::approach::{CutRounding, Requirement, Root};

/// The joint program's block is inverted whole at each pivot, so it must be small.
const MAX_JOINT_WEIGHTS: usize = 64;
const MAX_JOINT_CONDITIONS: usize = 600;
/// Trees on a simplex with no more corners are cheap, even where ties make the caps tight throughout.
const FEW_CORNERS: usize = 3;

impl<'a> EnclosureSearch<'a> {
    fn roots(&self) -> Vec<Root<'a>> {
        // Only there is one piece the whole menu.
        match self.problem.pieces.class {
            Class::General => Root::both(&self.problem.pieces.piece(0)),
            _ => Vec::new(),
        }
    }

    /// If nothing cuts the floors off, they may well be valid as they stand.
    pub(super) fn try_the_floors(&mut self) -> Result<(), Halt> {
        let roots = self.roots();
        let is_worth_trying = roots
            .first()
            .is_some_and(|root| root.corners() > FEW_CORNERS);
        if !is_worth_trying || !self.is_too_wide() {
            return Ok(());
        }

        self.oracle_calls += 1;
        if self.refute(&self.caps.clone(), CutRounding::Short)? == 0 {
            self.try_roots_exactly()?;
        }
        if self.is_too_wide() {
            return Ok(());
        }
        self.certify()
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
