//! What one call of `solve` asks, in any class, and how an answer to it is certified.

use std::sync::{Arc, OnceLock};

use super::guarantee::{self, CertifiedGuarantee};
use super::master::Assignment;
use super::solution::{Certified, Solution, Stage};
use crate::base::number::Rational;
use crate::base::{Ending, Halt, Monitor};
use crate::check::certificate::{File, Number};
use crate::check::{Certificate, Claim};
use crate::game::Game;
use crate::solve::Options;
use crate::solve::verify::certify;

pub(super) struct Question<'a> {
    /// The user's game, with its true types.
    pub given: &'a Game,
    pub options: &'a Options,
    /// The width that was asked for.
    pub gap: Rational,
}

impl Question<'_> {
    /// A certificate that claims the bounds of a stage, and lacks their proofs.
    pub fn claim(&self, stage: &Stage) -> File {
        let spite = self.options.spite.as_ref().map(Number::from);
        File {
            objective: Some(self.options.objective.record()),
            lower: Some((&stage.lower).into()),
            upper: Some((&stage.upper).into()),
            ..File::new(self.options.class, self.given.record()).with_spite(spite)
        }
    }

    /// Checks the certificate for the last stage of `history`, and publishes the solution.
    pub fn certify(
        &self,
        mut file: File,
        assignment: Assignment,
        history: Vec<Stage>,
        monitor: &Monitor,
    ) -> Result<Solution, Halt> {
        guarantee::add_to(&mut file, self.options, monitor)?;
        let certificate = Certificate::new(file);
        let claim = certify(&certificate, monitor)?;
        let solution = self.accepted(certificate, &claim, assignment, history);
        monitor.publish(solution.clone());
        Ok(solution)
    }

    /// The solution of a certificate in which the checker found this claim.
    pub fn accepted(
        &self,
        certificate: Certificate,
        claim: &Claim,
        assignment: Assignment,
        history: Vec<Stage>,
    ) -> Solution {
        let playable = matches!(
            claim,
            Claim::Enclosure { playable: true, .. } | Claim::UnderSpite { playable: true, .. }
        );

        // U_i = (U_i − E R_i) + E R_i
        let mut opponent_values = assignment.caps.clone();
        if let Some(spite) = &self.options.spite {
            for (value, earned) in opponent_values.iter_mut().zip(&assignment.earnings) {
                *value += spite * earned;
            }
        }

        let stage = history.last().expect("there is a stage");
        Solution {
            certified: Arc::new(Certified {
                game: self.given.clone(),
                spite: self.options.spite.clone(),
                playable,
                guarantee: CertifiedGuarantee::of(claim),
                opponent_values,
                objective: self.options.objective.clone(),
                lower: stage.lower.clone(),
                upper: stage.upper.clone(),
                baseline: OnceLock::new(),
                assignment,
                certificate,
            }),
            history,
            gap: self.gap.clone(),
            ending: Ending::Running,
            unfinished: None,
        }
    }
}
