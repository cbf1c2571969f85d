//! What a user is told beside an answer.

use crate::base::{Diagnostic, DiagnosticKind, Setting, Status};
use crate::learn::BestResponder;

impl BestResponder {
    /// Says so if it [ran out of rounds](Self::ran_out_of_rounds).
    pub fn warning(&self) -> Option<Diagnostic> {
        self.ran_out_of_rounds().then(|| {
            let fact =
                "the type has too few rounds to force every abort, so the level does not settle";
            caveat(fact) + "; give more " + Setting::Rounds + " or a larger " + Setting::Step
        })
    }
}

pub fn caveat(words: impl Into<String>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Caveat, words)
}

pub fn fell_short(status: Status, words: impl Into<String>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::FellShort(status), words)
}

/// Why a search fell short of its gap, if it did. `kept` describes what it has.
pub fn short_of_gap(status: Status, failure: Option<&str>, kept: &str) -> Vec<Diagnostic> {
    let fault = failure.map(|failure| {
        let words = format!("a fault in menusmith ended the search; please report it: {failure}");
        fell_short(Status::Failed, words)
    });
    let cause = match status {
        Status::Complete | Status::Running => None,
        Status::TimeLimit | Status::Cancelled => Some("stopped before the gap was reached"),
        Status::SizeLimit => Some("the gap needs a proof past the limits on its size"),
        Status::Failed => Some("the gap was not reached"),
    };
    let shortfall = cause.map(|cause| fell_short(status, format!("{cause}; {kept}")));
    fault.into_iter().chain(shortfall).collect()
}
