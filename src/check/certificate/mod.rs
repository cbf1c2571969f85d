//! The certificate file, as `docs/certificates.md` describes it. It holds no arithmetic.

mod file;
mod number;
mod rejection;
mod strict;

use std::sync::Arc;

use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::check::inert;
pub(crate) use file::*;
pub(crate) use number::Number;
pub use rejection::Rejection;

/// A certificate is written in the first version that can hold it, so that older checkers read it.
pub(crate) const FIRST_VERSION: u64 = 1;
/// It adds `spite`, and the class `fixed`.
pub(crate) const SECOND_VERSION: u64 = 2;
/// It adds the class `no-swap-regret`.
pub(crate) const THIRD_VERSION: u64 = 3;
/// It adds `horizon`, `opponent_slack`, `guaranteed` and `polynomial-cell`.
pub(crate) const FOURTH_VERSION: u64 = 4;
/// The most splits between a cover's root and one of its cells.
pub(crate) const MAX_COVER_DEPTH: usize = 4096;
/// The most vertices of the simplex that a cover splits.
pub(crate) const MAX_COVER_VERTICES: usize = 64;
/// The highest degree of a cell.
pub(crate) const MAX_CELL_DEGREE: usize = 64;
/// The most splits between a search's root and one of its leaves. Each holds a row of the game.
pub(crate) const MAX_SEARCH_SPLITS: usize = 128;

/// The learning algorithms among which the best is sought.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Class {
    /// Every algorithm without external regret.
    #[default]
    #[serde(rename = "no-regret")]
    NoRegret,
    /// The no-regret algorithms whose menu holds the no-swap-regret menu: what the paper's
    /// Algorithm 1 searches. It can earn less than [`Class::NoRegret`] if the learner has ties.
    #[serde(rename = "algorithm-1")]
    Algorithm1,
    /// Every algorithm.
    #[serde(rename = "general")]
    General,
    /// The algorithms that do not learn, but play one mix for ever. The best is the one-shot
    /// Bayesian Stackelberg equilibrium.
    #[serde(rename = "fixed")]
    Fixed,
    /// Every algorithm without swap regret. The best earns what the menu M_NSR does, unless the
    /// learner has ties, which it may break as it likes.
    #[serde(rename = "no-swap-regret")]
    NoSwapRegret,
}

impl Class {
    /// The first version of the certificate that has this class.
    pub(crate) fn first_version(self) -> u64 {
        match self {
            Self::NoRegret | Self::Algorithm1 | Self::General => FIRST_VERSION,
            Self::Fixed => SECOND_VERSION,
            Self::NoSwapRegret => THIRD_VERSION,
        }
    }

    /// Whether the learner may break its ties as it likes. A piece is then a group of equal rows,
    /// and the opponent can force it only where it is the sole best response.
    pub(crate) fn breaks_its_ties(self) -> bool {
        matches!(self, Self::NoRegret | Self::NoSwapRegret)
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::NoRegret => "no-regret",
            Self::Algorithm1 => "algorithm-1",
            Self::General => "general",
            Self::Fixed => "fixed",
            Self::NoSwapRegret => "no-swap-regret",
        })
    }
}

/// A claim about a game, with its proof. Nothing in it is trusted until [`check`](crate::check())
/// accepts it. Cloning is cheap.
///
/// With serde, it is the certificate file, and so can be read back only from JSON.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Certificate(Arc<File>);

impl Certificate {
    pub(crate) fn new(file: File) -> Self {
        Self(Arc::new(file))
    }

    pub(crate) fn file(&self) -> &File {
        &self.0
    }

    /// Reads a certificate, without checking its proof.
    ///
    /// # Errors
    /// If the text is not JSON, or has an unknown version or another shape.
    pub fn from_json(text: &str) -> Result<Self, Rejection> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
        }

        let text = text.trim_start_matches('\u{feff}');
        let error = match serde_json::from_str::<File>(text) {
            Ok(file) => return expect_version(file.version).map(|()| Self::new(file)),
            Err(error) => error,
        };

        // Another version may have another shape, so it is named before any fault of shape.
        if let Ok(header) = serde_json::from_str::<Header>(text) {
            expect_version(header.version)?;
        }
        let is_json = serde_json::from_str::<IgnoredAny>(text).is_ok();
        let rule = if is_json { "shape" } else { "json" };
        Err(Rejection::new(rule, error.to_string()))
    }

    /// The text of the certificate file.
    #[expect(clippy::missing_panics_doc, reason = "it cannot")]
    pub fn to_json(&self) -> String {
        inert::json(serde_json::to_string(self).expect("every key is a string")) + "\n"
    }
}

fn expect_version(version: u64) -> Result<(), Rejection> {
    if (FIRST_VERSION..=FOURTH_VERSION).contains(&version) {
        return Ok(());
    }
    let detail = format!(
        "version {version} is unknown; this release reads {FIRST_VERSION} to {FOURTH_VERSION}"
    );
    Err(Rejection::new("version", detail))
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.file().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        Self::from_json(raw.get()).map_err(D::Error::custom)
    }
}
