//! What can go wrong outside the checker.

use crate::{Rejection, Strategy};

/// The result of a solver, reader or learner.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is at fault. The text names the place and the cause.
    #[error("{0}")]
    Input(String),
    /// The time limit or a cancellation came before anything was certified.
    #[error("stopped before any bound was certified")]
    Interrupted,
    /// [`BlackwellAbort`](crate::learn::BlackwellAbort) found its menu invalid.
    /// No answer to this mix of the opponent stays in the menu.
    #[error("the menu is invalid: it has no answer to the opponent's mix {0}")]
    Aborted(Strategy),
    /// The checker turned a certificate down.
    #[error("the certificate is rejected: {0}")]
    Rejected(#[from] Rejection),
}

impl Error {
    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::Input(cause.into())
    }

    /// Puts `place` in front of an input error.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(cause) => Self::Input(format!("{place}: {cause}")),
            other => other,
        }
    }
}

impl From<crate::monitor::Stop> for Error {
    fn from(_: crate::monitor::Stop) -> Self {
        Self::Interrupted
    }
}

/// Quotes a user's text for a message: short, and free of control characters.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown: String = text.chars().take(40).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    format!("`{}`", shown.replace(char::is_control, "\u{fffd}"))
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// For the calls that panic where their `try_` twin returns an error.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
