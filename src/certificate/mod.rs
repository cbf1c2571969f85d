//! The certificate file, as `docs/certificates.md` describes it. It holds no arithmetic.

mod number;
mod rejection;

use serde::{Deserialize, Serialize};

pub(crate) use number::Number;
pub use rejection::Rejection;

pub(crate) const VERSION: u64 = 1;
/// The most splits between a cover's root and one of its cells.
pub(crate) const MAX_COVER_DEPTH: usize = 4096;
/// The most vertices of the simplex that a cover splits.
pub(crate) const MAX_COVER_VERTICES: usize = 64;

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
}

impl std::fmt::Display for Class {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::NoRegret => "no-regret",
            Self::Algorithm1 => "algorithm-1",
            Self::General => "general",
        })
    }
}

/// A claim about a game, with its proof. Nothing in it is trusted until [`check`](crate::check) accepts it.
#[derive(Debug, Clone, PartialEq)]
pub struct Certificate(pub(crate) Box<File>);

impl Certificate {
    /// Reads a certificate, without checking its proof.
    pub fn from_json(text: &str) -> Result<Self, Rejection> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
        }
        let text = text.trim_start_matches('\u{feff}');
        let read = serde_json::from_str::<File>(text);
        // Another version may have another shape, so it is named before any fault of shape.
        let version = match &read {
            Ok(file) => file.version,
            Err(_) => serde_json::from_str::<Header>(text).map_or(VERSION, |header| header.version),
        };
        if version != VERSION {
            return Err(Rejection::new(
                "version",
                format!("version {version} is unknown; this release reads version {VERSION}"),
            ));
        }
        read.map(|file| Self(Box::new(file))).map_err(|error| {
            let rule = if serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok() {
                "shape"
            } else {
                "json"
            };
            Rejection::new(rule, error.to_string())
        })
    }

    /// The text of the certificate file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("every key is a string") + "\n"
    }
}

/// Non-negative integers by index. An index that is left out has weight zero.
pub(crate) type Weights = Vec<(usize, Number)>;
/// The same, by pairs of indices.
pub(crate) type PairWeights = Vec<(usize, usize, Number)>;
pub(crate) type Matrix = Vec<Vec<Number>>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    pub version: u64,
    pub class: Class,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caps: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slack: Option<Number>,
    pub game: Game,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assignment: Option<Assignment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub menu: Option<Menu>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Game {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actions: Option<Actions>,
    pub learner: Matrix,
    pub types: Vec<Type>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Actions {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learner: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opponent: Option<Vec<String>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Type {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prior: Option<Number>,
    pub payoff: Matrix,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learner: Option<Matrix>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Objective {
    Expected,
    Maximin,
    Priors(Vec<Vec<Number>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Valid,
    ValidWithin,
    Invalid,
}

/// Each type's profile, as row, column and numerator.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Assignment {
    pub denominator: Number,
    pub profiles: Vec<PairWeights>,
}

/// The proof that a learner of the class can hold every type to its cap.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Menu {
    pub caps: Vec<Number>,
    pub ceilings: Vec<Ceiling>,
    pub dropped: Vec<Dropped>,
    pub pieces: Vec<Piece>,
}

/// The proof that a type already gets the most that any profile of the class pays it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ceiling {
    #[serde(rename = "type")]
    pub owner: usize,
    pub scale: Number,
    pub multipliers: Weights,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dropped {
    pub action: usize,
    pub mix: Weights,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Piece {
    pub actions: Vec<usize>,
    pub scales: Vec<Number>,
    pub proof: Proof,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Proof {
    Constant(Answer),
    OpponentCover(Vec<Node>),
    TypeCover(Vec<Node>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Node {
    Split(usize, usize),
    Cell(Vec<Answer>),
}

/// A mix of the piece's actions, and multipliers by type and rival action.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Answer {
    pub mix: Weights,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub multipliers: PairWeights,
}

/// The multipliers that prove `upper`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Bound {
    pub weightings: Weights,
    /// By the envious type, then the envied one.
    pub incentives: PairWeights,
    /// By type, then action.
    pub regrets: PairWeights,
    pub cuts: Vec<Cut>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cut {
    pub multiplier: Number,
    pub piece: usize,
    pub h: Weights,
    pub y: Weights,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interior: Option<Weights>,
}

/// A mix `y` that has no answer, and the weighting `h` of the types that shows it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    pub h: Weights,
    pub y: Weights,
}
