//! The keys of the file, as `docs/certificates.md` describes them. `strict` completes the
//! serde traits of these types.

use serde::{Deserialize, Serialize};

use super::strict::{optional_word, word};
use super::{Class, FIRST_VERSION, FOURTH_VERSION, Number, SECOND_VERSION};

/// Non-negative integers by index. An index that is left out has weight zero.
pub(crate) type Weights = Vec<(usize, Number)>;
/// The same, by pairs of indices.
pub(crate) type PairWeights = Vec<(usize, usize, Number)>;
pub(crate) type Matrix = Vec<Vec<Number>>;

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct File {
    pub version: u64,
    #[serde(deserialize_with = "word")]
    pub class: Class,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spite: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizon: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opponent_slack: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guaranteed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(default, deserialize_with = "optional_word")]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub commitment: Option<Commitment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<Vec<Branch>>,
}

#[cfg_attr(not(feature = "solver"), expect(dead_code))]
impl File {
    /// A file that claims nothing yet.
    pub fn new(class: Class, game: Game) -> Self {
        Self {
            version: class.first_version(),
            class,
            objective: None,
            spite: None,
            lower: None,
            upper: None,
            horizon: None,
            opponent_slack: None,
            guaranteed: None,
            verdict: None,
            caps: None,
            slack: None,
            game,
            assignment: None,
            menu: None,
            bound: None,
            witness: None,
            commitment: None,
            search: None,
        }
    }

    pub fn with_menu(self, menu: Menu) -> Self {
        Self {
            version: self.version.max(menu.first_version()),
            menu: Some(menu),
            ..self
        }
    }

    pub fn with_spite(self, spite: Option<Number>) -> Self {
        let version = if spite.is_some() {
            self.version.max(SECOND_VERSION)
        } else {
            self.version
        };
        Self {
            version,
            spite,
            ..self
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Game {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actions: Option<Actions>,
    pub learner: Matrix,
    pub types: Vec<Type>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Actions {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learner: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opponent: Option<Vec<String>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Type {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prior: Option<Number>,
    pub payoff: Matrix,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learner: Option<Matrix>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Objective {
    Expected,
    Maximin,
    Priors(Vec<Vec<Number>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Valid,
    ValidWithin,
    Invalid,
}

/// Each type's profile, as row, column and numerator.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Assignment {
    pub denominator: Number,
    pub profiles: Vec<PairWeights>,
}

/// The proof that a learner of the class can hold every type to its cap.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Menu {
    pub caps: Vec<Number>,
    pub ceilings: Vec<Ceiling>,
    pub dropped: Vec<Dropped>,
    pub pieces: Vec<Piece>,
}

impl Menu {
    /// Each piece's answer, if none has a cover.
    pub fn constant_answers(&self) -> Option<Vec<&Answer>> {
        let proofs = self.pieces.iter().map(|piece| match &piece.proof {
            Proof::Constant(answer) => Some(answer),
            Proof::OpponentCover(_) | Proof::TypeCover(_) => None,
        });
        proofs.collect()
    }

    /// The first version of the certificate that has every kind of node that it uses.
    pub fn first_version(&self) -> u64 {
        let mut nodes = self.pieces.iter().flat_map(|piece| match &piece.proof {
            Proof::Constant(_) => &[][..],
            Proof::OpponentCover(nodes) | Proof::TypeCover(nodes) => nodes,
        });
        if nodes.any(|node| matches!(node, Node::PolynomialCell(_))) {
            FOURTH_VERSION
        } else {
            FIRST_VERSION
        }
    }
}

/// The proof that a type already gets the most that any profile of the class pays it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Ceiling {
    #[serde(rename = "type")]
    pub owner: usize,
    pub scale: Number,
    pub multipliers: Weights,
    /// By the action that is played, then the one that could replace it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swap_multipliers: Option<PairWeights>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Dropped {
    pub action: usize,
    pub mix: Weights,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Piece {
    pub actions: Vec<usize>,
    pub scales: Vec<Number>,
    pub proof: Proof,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Proof {
    Constant(Answer),
    OpponentCover(Vec<Node>),
    TypeCover(Vec<Node>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Node {
    Split(usize, usize),
    Cell(Vec<Answer>),
    PolynomialCell(PolynomialCell),
}

impl Node {
    /// A cell's degree and answers. A plain one has the degree 1.
    pub fn as_cell(&self) -> Option<(usize, &[Answer])> {
        match self {
            Self::Split(..) => None,
            Self::Cell(answers) => Some((1, answers)),
            Self::PolynomialCell(cell) => Some((cell.degree, &cell.answers)),
        }
    }
}

/// It has an answer for each multiset of `degree` vertices.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct PolynomialCell {
    pub degree: usize,
    pub answers: Vec<Answer>,
}

/// A mix of the piece's actions, and multipliers by type and rival action.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Answer {
    pub mix: Weights,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub multipliers: PairWeights,
}

/// The multipliers that prove `upper`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Bound {
    pub weightings: Weights,
    /// By the envious type, then the envied one.
    pub incentives: PairWeights,
    /// By type, then action.
    pub regrets: PairWeights,
    /// One for each type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swap_regrets: Option<Vec<SwapRegrets>>,
    pub cuts: Vec<Cut>,
}

/// The multipliers for one profile having no swap regret. They are many, and a denominator of their
/// own keeps them short.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct SwapRegrets {
    pub denominator: Number,
    /// By the action that is played, then the one that could replace it.
    pub multipliers: PairWeights,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Cut {
    pub multiplier: Number,
    pub piece: usize,
    pub h: Weights,
    pub y: Weights,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interior: Option<Weights>,
}

/// A mix `y` that has no answer, and the weighting `h` of the types that shows it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Witness {
    pub h: Weights,
    pub y: Weights,
}

/// A fixed mix, and each type's response to it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Commitment {
    pub mix: Weights,
    pub responses: Vec<usize>,
}

/// A node of the search that proves `upper` for the class `fixed`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Branch {
    /// Two vertices.
    Split(usize, usize),
    /// A type and a column.
    Response(usize, usize),
    Leaf(Leaf),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Leaf {
    pub weightings: Weights,
    /// By type, response and rival column.
    pub multipliers: Vec<(usize, usize, usize, Number)>,
}
