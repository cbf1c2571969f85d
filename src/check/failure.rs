//! The two ways in which a check ends without a claim.

use std::fmt::Display;

use crate::check::Rejection;

#[derive(Debug)]
pub(crate) enum Failure {
    Rejected(Rejection),
    /// The caller asked for a stop, so the certificate was not judged.
    Stopped,
}

pub(super) type Checked<T = ()> = Result<T, Failure>;

pub(super) fn reject(rule: &'static str, detail: String) -> Failure {
    Failure::Rejected(Rejection::new(rule, detail))
}

/// A function, not a macro, so that mutation testing reaches every condition.
pub(super) fn require(holds: bool, rule: &'static str, detail: impl FnOnce() -> String) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(reject(rule, detail()))
    }
}

pub(super) trait Locate {
    /// Puts a path in the file in front of a rejection.
    fn at(self, place: impl Display) -> Self;
}

impl<T> Locate for Checked<T> {
    fn at(self, place: impl Display) -> Self {
        self.map_err(|failure| match failure {
            Failure::Rejected(rejection) => Failure::Rejected(rejection.at(place)),
            Failure::Stopped => Failure::Stopped,
        })
    }
}

/// The caller's test of whether to stop. It is all that the checker knows of deadlines.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a>(pub &'a dyn Fn() -> bool);

impl Watch<'_> {
    pub(super) fn poll(self) -> Checked {
        if (self.0)() {
            Err(Failure::Stopped)
        } else {
            Ok(())
        }
    }
}
