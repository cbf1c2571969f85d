//! The products `x_p ⊗ y`, for each piece `p` of the learner's play and each mix `y` to which that
//! piece is a best response. With an action to each piece, their hull is M_NSR.

use crate::base::number::{Integer, ONE, Sparse, ZERO, add_multiple, exact_quotient, lcm, sparse};
use crate::base::{Stop, Strategy};
use crate::game::leader::Leader;
use crate::game::regions::Regions;
use crate::game::{Matrix, Profile, Size};
use crate::lp::Effort;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Responses {
    size: Size,
    /// Each row is what one piece earns the learner.
    follower: Matrix,
    regions: Regions,
    /// By piece, the weights of the actions that it plays. Each list sums to `total`.
    answers: Vec<Sparse>,
    total: Integer,
    /// The pieces that take part, each in a list of its own, as [`Leader::force`] wants them.
    pieces: Vec<Vec<usize>>,
}

/// A piece of the learner's play.
pub(crate) struct Answered {
    /// The piece is played when this action is a best response.
    pub action: usize,
    /// What the learner then plays.
    pub mix: Strategy,
}

impl Responses {
    /// Every best response, as itself.
    pub fn of_actions(learner: &Matrix, effort: &Effort) -> Result<Self, Stop> {
        let answers = (0..learner.rows()).map(|action| vec![(action, ONE)]);
        Self::new(learner.size(), learner.clone(), answers.collect(), effort)
    }

    /// Every piece that is a best response to something.
    pub fn of_pieces(learner: &Matrix, pieces: &[Answered], effort: &Effort) -> Result<Self, Stop> {
        let totals = pieces.iter().map(|piece| &piece.mix.total);
        let common = totals.fold(ONE, lcm);
        let over_common = |Answered { mix, .. }: &Answered| {
            let factor = exact_quotient(&common, &mix.total);
            sparse(0.., mix.weights.iter().map(|weight| weight * &factor))
        };

        let actions: Vec<usize> = pieces.iter().map(|piece| piece.action).collect();
        let answers = pieces.iter().map(over_common).collect();
        Self::new(learner.size(), learner.with_rows(&actions), answers, effort)
    }

    fn new(
        size: Size,
        follower: Matrix,
        answers: Vec<Sparse>,
        effort: &Effort,
    ) -> Result<Self, Stop> {
        let regions = Regions::new(&follower, effort)?;
        Ok(Self {
            size,
            follower,
            pieces: regions.best_responses(),
            regions,
            total: answers[0].iter().map(|(_, weight)| weight).sum(),
            answers,
        })
    }

    /// Only the pieces that are the sole best response to some mix, if there are any. An opponent
    /// can bring each of those about, however the learner breaks its ties.
    pub fn without_ties(&self) -> Option<Self> {
        let mut pieces = self.regions.groups();
        pieces.retain(|group| group.len() == 1);
        (!pieces.is_empty()).then(|| Self {
            pieces,
            ..self.clone()
        })
    }

    /// A product with the largest value under `payoff`. If there is a `tie_break`, it chooses among
    /// those.
    pub(super) fn maximise(
        &self,
        payoff: &Matrix,
        tie_break: Option<&Matrix>,
        effort: &Effort,
    ) -> Result<Profile, Stop> {
        let leader = Leader {
            payoff: &self.by_piece(payoff),
            follower: &self.follower,
            regions: &self.regions,
            effort,
        };
        let forced = leader.force(&self.pieces)?;
        let Some(tie_break) = tie_break else {
            return Ok(self.product(self.pieces[forced.piece][0], &forced.mix));
        };

        let best = leader.break_ties(&forced, &self.by_piece(tie_break))?;
        Ok(self.product(best.response, &best.strategy.weights))
    }

    /// What each piece's answer pays in each column, up to a constant.
    fn by_piece(&self, matrix: &Matrix) -> Matrix {
        let columns = self.size.columns;
        let mut entries = vec![ZERO; self.answers.len() * columns];
        for (row, answer) in entries.chunks_mut(columns).zip(&self.answers) {
            for (action, weight) in answer {
                add_multiple(row, weight, matrix.row(*action));
            }
        }
        Matrix::of_integers(columns, entries, &self.total * matrix.denominator())
    }

    fn product(&self, piece: usize, y: &[Integer]) -> Profile {
        let mut weights = Vec::new();
        for (action, share) in &self.answers[piece] {
            let cells = action * self.size.columns..;
            weights.extend(cells.zip(y.iter().map(|weight| weight * share)));
        }
        Profile::of_weights(self.size, weights)
    }

    /// Each piece's products with the opponent's pure actions, and the conditions on their weights.
    pub(super) fn cones(&self) -> impl Iterator<Item = Cone> {
        self.pieces.concat().into_iter().map(|piece| {
            let columns = self.size.columns;
            let product = |column| self.product(piece, &Strategy::pure(column, columns).weights);
            let deficit = |rival| self.follower.lead(rival, piece).collect();
            Cone {
                generators: (0..columns).map(product).collect(),
                deficits: self
                    .regions
                    .rivals(piece)
                    .into_iter()
                    .map(deficit)
                    .collect(),
            }
        })
    }
}

/// The sums `Σ w_j generators[j]` with `w ≥ 0`, and `d · w ≤ 0` for each of the `deficits`.
pub(super) struct Cone {
    pub generators: Vec<Profile>,
    pub deficits: Vec<Vec<Integer>>,
}
