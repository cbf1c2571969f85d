//! One piece as the oracle sees it, and how its proofs are written down.
//!
//! The oracle divides each matrix by a power of two near its range, so that all types weigh alike.
//! The certificate's `scales` undo this.

use crate::base::number::{Integer, ONE};
use crate::check::certificate::{self, Answer, Node, Number, Proof};
use crate::game::{Game, Matrix};

/// The benchmark `degrees` would show a change in this number of vertices.
const HUGE_SIMPLEX: usize = 16;

/// The violation is symmetric in `h` and `y`, so a cover may split either of their simplices.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Simplex {
    /// The simplex of the weightings `h` of the types.
    Types,
    /// The simplex of the opponent's mixes `y`.
    Columns,
}

impl Simplex {
    pub fn cover(self, nodes: Vec<Node>) -> Proof {
        match self {
            Self::Types => Proof::TypeCover(nodes),
            Self::Columns => Proof::OpponentCover(nodes),
        }
    }

    /// What a vertex of this simplex, and one of the other, stand for.
    pub fn type_and_column(self, vertex: usize, other: usize) -> (usize, usize) {
        match self {
            Self::Types => (vertex, other),
            Self::Columns => (other, vertex),
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Types => Self::Columns,
            Self::Columns => Self::Types,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Piece<'a> {
    pub game: &'a Game,
    pub actions: Vec<usize>,
    /// The actions that the piece must match to be a best response.
    pub rivals: Vec<usize>,
}

impl<'a> Piece<'a> {
    /// All actions, for every mix: the one piece of the class `general`.
    pub fn whole(game: &'a Game) -> Self {
        Self {
            game,
            actions: (0..game.rows()).collect(),
            rivals: Vec::new(),
        }
    }

    pub(super) fn vertices(&self, simplex: Simplex) -> usize {
        match simplex {
            Simplex::Types => self.game.types(),
            Simplex::Columns => self.game.columns(),
        }
    }

    pub(super) fn smaller_simplex(&self) -> Simplex {
        if self.game.types() <= self.game.columns() {
            Simplex::Types
        } else {
            Simplex::Columns
        }
    }

    /// Whether no tree on it could halve the width that one cell leaves. A region makes cells easier.
    pub fn is_huge(&self) -> bool {
        self.rivals.is_empty() && self.vertices(self.smaller_simplex()) >= HUGE_SIMPLEX
    }

    /// An answer has a weight for each action, then a multiplier for each type and rival.
    pub(super) fn answer_length(&self) -> usize {
        self.actions.len() + self.game.types() * self.rivals.len()
    }

    /// The largest exponent of the matrices that are in play.
    fn largest_exponent(&self) -> i64 {
        let learner = (!self.rivals.is_empty()).then(|| self.game.learner());
        let matrices = self.game.payoffs().iter().chain(learner);
        matrices
            .map(Matrix::exponent)
            .max()
            .expect("there is a type")
    }

    /// For each type, its floats over its payoffs, times a common factor that makes all whole.
    pub(super) fn scales(&self) -> Vec<Integer> {
        let largest = self.largest_exponent();
        let scale = |payoff: &Matrix| ONE << (largest - payoff.exponent());
        self.game.payoffs().iter().map(scale).collect()
    }

    /// One answer's weights, as the certificate records them.
    pub(super) fn record_answer(&self, weights: &[Integer]) -> Answer {
        debug_assert_eq!(weights.len(), self.answer_length());
        let (mix, multipliers) = weights.split_at(self.actions.len());
        let mut answer = Answer {
            mix: Number::sparse(self.actions.iter().copied().zip(mix)),
            multipliers: Vec::new(),
        };
        if self.rivals.is_empty() {
            return answer;
        }

        // The leads were scaled as the types were.
        let shift = self.largest_exponent() - self.game.learner().exponent();
        for (type_index, multipliers) in multipliers.chunks(self.rivals.len()).enumerate() {
            for (&rival, weight) in self.rivals.iter().zip(multipliers) {
                if *weight != 0 {
                    answer
                        .multipliers
                        .push((type_index, rival, Number::from(&(weight << shift))));
                }
            }
        }
        answer
    }

    pub(super) fn record(&self, proof: Proof) -> certificate::Piece {
        certificate::Piece {
            actions: self.actions.clone(),
            scales: self.scales().iter().map(Number::from).collect(),
            proof,
        }
    }
}
