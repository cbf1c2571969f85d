//! An inequality that all valid caps satisfy.

use super::exact_ascent::ExactPoint;
use super::piece::Piece;
use crate::base::Strategy;
use crate::base::number::{Integer, Rational, Sparse, reduce, sparse};
use crate::check::certificate::{Number, Witness};

/// Valid caps `c` satisfy `h·c ≥ floor`, because the piece must answer `y`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cut {
    /// The weighting of the types, on the scale of the game's own payoffs.
    pub h: Sparse,
    /// The opponent's mix, up to a common factor.
    pub y: Vec<Integer>,
    pub floor: Rational,
}

impl Cut {
    /// The cut at a point, if it removes the caps whose violation the point measures.
    pub(super) fn at(piece: &Piece, point: ExactPoint) -> Option<Self> {
        if !point.violation.is_positive() {
            return None;
        }

        let mut h = point.h;
        for (weight, scale) in h.iter_mut().zip(piece.scales()) {
            *weight *= scale;
        }
        reduce(&mut h);
        let h = sparse(0.., h);

        // floor = min over the piece's actions a of Σ_i h_i U_i(a, y)
        let y = Strategy::of_weights(point.y);
        let paid = |&action: &usize| {
            let payoffs = piece.game.payoffs();
            h.iter()
                .map(|(type_index, weight)| {
                    Rational::whole(weight) * payoffs[*type_index].against(action, &y)
                })
                .sum()
        };
        let floor = piece
            .actions
            .iter()
            .map(paid)
            .min()
            .expect("a piece has an action");
        Some(Self {
            h,
            y: y.weights,
            floor,
        })
    }

    pub fn witness(&self) -> Witness {
        Witness {
            h: Number::indexed(&self.h),
            y: Number::sparse(self.y.iter().enumerate()),
        }
    }
}
