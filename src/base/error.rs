//! What can go wrong outside the checker.

use std::fmt::Display;

use super::Strategy;
use crate::base::Stop;
use crate::check::{Rejection, inert};

/// A message quotes at most this many characters of a user's text.
const LONGEST_QUOTE: usize = 40;

/// The result of a solver, reader or learner.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is at fault. The text names the place and the cause.
    #[error("{0}")]
    Input(String),
    /// The time limit or a cancellation came before there was any answer.
    /// [`Monitor::stopped`](crate::Monitor::stopped) says which.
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
        Self::Input(inert::line(&cause.into()))
    }

    /// Puts `place` in front of an input error.
    pub(crate) fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(cause) => Self::input(format!("{place}: {cause}")),
            other => other,
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        debug_assert_ne!(stop, Stop::PivotLimit, "whoever sets that limit handles it");
        Self::Interrupted
    }
}

/// Why a search ended early. With an answer in hand this becomes its status, and else an error.
#[derive(Debug, Clone)]
pub(crate) enum Halt {
    Stopped(Stop),
    /// The proof that is needed is past a limit on its size. The text names the size and the limit.
    TooLarge(String),
    Rejected(Rejection),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(stop) => stop.into(),
            Halt::TooLarge(cause) => Self::input(format!("{cause}; try a smaller game")),
            Halt::Rejected(rejection) => rejection.into(),
        }
    }
}

/// For the calls that panic where their `try_` twin returns an error.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Quotes a user's text for a message: short, and free of control characters.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown: String = text.chars().take(LONGEST_QUOTE).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    format!("`{}`", inert::line(&shown))
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
