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

/// Why a search fell short of its gap, if it did. `cause` is the limit or the fault that ended it,
/// and `kept` describes what it has.
pub fn short_of_gap(status: Status, cause: Option<&str>, kept: &str) -> Vec<Diagnostic> {
    if status == Status::SizeLimit {
        let limit = cause.unwrap_or("the proof is past the limits on its size");
        let words = format!(
            "the gap was not reached: {limit}; {kept}, and a wider gap needs a smaller proof"
        );
        return vec![fell_short(status, words)];
    }

    let fault = cause.map(|failure| {
        let words = format!("a fault in menusmith ended the search; please report it: {failure}");
        fell_short(Status::Failed, words)
    });
    let shortfall = match status {
        Status::TimeLimit | Status::Cancelled => Some("stopped before the gap was reached"),
        Status::Failed => Some("the gap was not reached"),
        _ => None,
    };
    let shortfall = shortfall.map(|words| fell_short(status, format!("{words}; {kept}")));
    fault.into_iter().chain(shortfall).collect()
}
