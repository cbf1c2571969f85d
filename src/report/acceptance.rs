//! What is said of an accepted certificate.

use super::Describe;
use super::text::{joined, table};
use super::words::{self, NamedValue, row};
use crate::answer::{Acceptance, CertifiedBounds, Statement};
use crate::base::FrontEnd;
use crate::base::number::Rational;
use crate::game::Objective;
use crate::solve::Verdict;

impl Describe for Acceptance {
    fn text(&self, front_end: FrontEnd) -> String {
        let record = &self.certificate.file().game;
        let size = words::size(
            record.learner.len(),
            record.learner[0].len(),
            record.types.len(),
        );
        let mut lines = vec![match (self.game_matched, front_end) {
            (true, FrontEnd::Shell) => format!("Accepted for the given game: {size}."),
            (false, FrontEnd::Shell) => format!(
                "Accepted for the game inside it (--game makes sure that it is yours): {size}."
            ),
            (true, _) => "Accepted for the given game.".into(),
            (false, _) => "Accepted for the game inside it.".into(),
        }];

        match &self.statement {
            Statement::Optimum { objective, bounds } => {
                lines.extend(table("  ", &optimum_rows(objective, bounds)));
                lines.extend(bounds.assumptions(record.learner[0].len(), ""));
                if let Some(guarantee) = &bounds.guarantee {
                    lines.extend(guarantee.sentences(bounds.class, words::across_types(objective)));
                }
            }
            Statement::Caps { caps, verdict } => {
                let rows = [
                    row("Caps", words::list(caps)),
                    row("Verdict", phrase(verdict)),
                ];
                lines.extend(table("  ", &rows));
            }
        }
        joined(&lines)
    }
}

fn optimum_rows(objective: &Objective, bounds: &CertifiedBounds) -> Vec<NamedValue> {
    let mut rows = vec![row("Class", bounds.class), row("Objective", objective)];
    if let Objective::Priors(priors) = objective {
        rows.extend(priors.iter().map(|prior| row("Prior", words::list(prior))));
    }
    rows.extend(bounds.rows(Rational::to_readable));
    rows
}

fn phrase(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Valid => "valid".into(),
        Verdict::ValidWithin(slack) => format!("valid once each cap is raised by {slack}"),
        Verdict::Invalid(witness) => {
            let mix = words::list(&witness.probabilities());
            format!("invalid: every answer to the mix {mix} breaks a cap")
        }
    }
}
