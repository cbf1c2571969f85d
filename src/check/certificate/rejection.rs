//! Why a certificate was turned down.

use crate::check::inert;

/// The rule that a certificate breaks, the place, and the values there.
#[derive(Debug, Clone, PartialEq, Eq, Hash, thiserror::Error)]
#[error("rule `{rule}` fails: {detail}")]
pub struct Rejection {
    rule: &'static str,
    detail: String,
}

impl Rejection {
    pub(crate) fn new(rule: &'static str, detail: String) -> Self {
        Self {
            rule,
            detail: inert::line(&detail),
        }
    }

    #[cfg(feature = "solver")]
    pub(crate) fn detail(&self) -> &str {
        &self.detail
    }

    #[cfg(feature = "solver")]
    pub(crate) fn with_detail(self, detail: &str) -> Self {
        Self::new(self.rule, detail.into())
    }

    /// Puts a path in the file in front of the detail.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        Self::new(self.rule, format!("{place}: {}", self.detail))
    }

    /// The rule's name, as in `docs/certificates.md`.
    pub fn rule(&self) -> &str {
        self.rule
    }

    /// Whether the file was not JSON or was past a size limit, so that its proof was not judged.
    pub fn is_unreadable(&self) -> bool {
        matches!(self.rule, "json" | "limit")
    }
}
