//! The cover that is one cell: the whole of either simplex, with an answer for each corner.
//!
//! If all answers have one total, each condition of that cell is
//!
//! ```text
//! s_i U_i(x_p, j) + s_l U_l(x_q, j')  ≤  s_i c_i + s_l c_l,
//! ```
//!
//! which is linear in the answers and in the caps. So any answers prove some caps valid, with no
//! room to spare and no step. This is for pieces that have no region.
//!
//! The benchmark `cliffs` would show a change in the tuned numbers here.

use std::collections::BTreeMap;

use super::cell::{Test, Tester, WhenTooClose};
use super::conditions::{Pair, Side};
use super::piece::{Piece, Simplex};
use super::tree::{CellShape, CellTree};
use super::violation::Violation;
use crate::base::number::{Integer, Rational, Sparse, ZERO, add_multiple};
use crate::base::{Monitor, Stop};
use crate::check::certificate::{self, Answer, MAX_COVER_VERTICES, Node, Proof};
use crate::lp::Effort;

/// The exact test of a cell with this many entries takes about a second.
const MAX_TESTED_ENTRIES: usize = 2_500_000;

/// One side of a condition: what an answer pays a type in a column.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub answer: usize,
    pub type_index: usize,
    pub column: usize,
}

/// One inequality of the kind at the top of this file.
#[derive(Clone, Copy)]
pub(crate) struct RootCondition {
    pub terms: [Term; 2],
}

impl RootCondition {
    /// Its right side: each type whose cap it has, with the multiple of `scales` on that cap.
    pub fn on_caps(self, scales: &[Integer]) -> Sparse {
        match self.type_indices() {
            [first, second] if first == second => vec![(first, &scales[first] << 1u32)],
            type_indices => type_indices
                .map(|type_index| (type_index, scales[type_index].clone()))
                .into(),
        }
    }

    fn type_indices(self) -> [usize; 2] {
        self.terms.map(|term| term.type_index)
    }
}

/// `h·caps ≥ floor`, in the game's own units.
pub(crate) struct Requirement {
    pub h: Sparse,
    pub floor: Rational,
}

pub(crate) struct Root<'a> {
    pub piece: Piece<'a>,
    simplex: Simplex,
}

impl<'a> Root<'a> {
    /// That of the smaller simplex comes first. A piece with a region has none.
    pub fn both(piece: &Piece<'a>) -> Vec<Self> {
        let smaller = piece.smaller_simplex();
        let fits = |simplex: &Simplex| {
            piece.rivals.is_empty() && piece.vertices(*simplex) <= MAX_COVER_VERTICES
        };
        let simplices = [smaller, smaller.other()].into_iter().filter(fits);
        simplices
            .map(|simplex| Self {
                piece: piece.clone(),
                simplex,
            })
            .collect()
    }

    /// How many answers it has.
    pub fn corners(&self) -> usize {
        self.piece.vertices(self.simplex)
    }

    /// The number of weights in the answers of all the corners.
    pub fn weights(&self) -> usize {
        self.corners() * self.piece.actions.len()
    }

    pub fn condition_count(&self) -> usize {
        Pair::count(self.corners()) * self.piece.vertices(self.simplex.other())
    }

    pub fn conditions(&self) -> impl Iterator<Item = RootCondition> {
        // A corner of the root is one type, or one column.
        let term = |Side { answer, vertex }, other| {
            let (type_index, column) = self.simplex.type_and_column(vertex, other);
            Term {
                answer,
                type_index,
                column,
            }
        };
        let others = self.piece.vertices(self.simplex.other());
        Pair::all(self.corners()).flat_map(move |pair| {
            (0..others).map(move |other| RootCondition {
                terms: pair.sides().map(|side| term(side, other)),
            })
        })
    }

    /// The `s_i` above.
    pub fn scales(&self) -> Vec<Integer> {
        self.piece.scales()
    }

    /// Whether [`Self::answers_for`] is worth trying.
    pub fn is_testable(&self) -> bool {
        self.weights() * self.condition_count() <= MAX_TESTED_ENTRIES
    }

    /// Answers that prove these very caps, if there are any and the effort is enough to find them.
    /// Their totals may differ.
    pub fn answers_for(
        &self,
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let violation = Violation::new(&self.piece, caps, effort);
        let tree = CellTree::new(&self.piece, self.simplex, CellShape::Round);
        let tester = Tester::new(&violation, self.simplex, WhenTooClose::SettleExactly)?;

        // One answer for all corners gives the learner far better bounds.
        let test = || match tester.constant()? {
            Test::Passed(answer) => Ok(Test::Passed(vec![answer; self.corners()].concat())),
            Test::Failed(_) => Ok(tester.cell(&tree, 0)?.test),
        };
        match test() {
            Ok(Test::Passed(answers)) => Ok(Some(answers)),
            Ok(Test::Failed(_)) | Err(Stop::PivotLimit) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// The caps that these answers prove are just those that meet all of these. The answers must
    /// have one total.
    pub fn requirements(
        &self,
        answers: &[Integer],
        monitor: &Monitor,
    ) -> Result<Vec<Requirement>, Stop> {
        let Piece { game, actions, .. } = &self.piece;
        let scales = self.scales();

        // s_i U_i(x_p, j), by answer, type and column.
        let mut paid = Vec::with_capacity(self.corners() * game.types());
        for answer in answers.chunks(actions.len()) {
            let total: Integer = answer.iter().sum();
            debug_assert_eq!(total, answers[..actions.len()].iter().sum::<Integer>());
            for (payoff, scale) in game.payoffs().iter().zip(&scales) {
                monitor.poll()?;
                let mut sums = vec![ZERO; game.columns()];
                for (&action, weight) in actions
                    .iter()
                    .zip(answer)
                    .filter(|(_, weight)| **weight != 0)
                {
                    add_multiple(&mut sums, weight, payoff.row(action));
                }
                let scaled = |sum: &Integer| payoff.uncentre(sum, &total) * Rational::whole(scale);
                paid.push(sums.iter().map(scaled).collect::<Vec<_>>());
            }
        }

        // Of the conditions on the same caps, only the one that asks most matters.
        let mut strictest: BTreeMap<[usize; 2], (RootCondition, Rational)> = BTreeMap::new();
        for condition in self.conditions() {
            let [first, second] = (condition.terms)
                .map(|term| &paid[term.answer * game.types() + term.type_index][term.column]);
            let needed = first + second;
            let known = strictest.get(&condition.type_indices());
            if known.is_none_or(|(_, floor)| needed > *floor) {
                strictest.insert(condition.type_indices(), (condition, needed));
            }
        }

        let requirement = |(condition, floor): (RootCondition, Rational)| Requirement {
            h: condition.on_caps(&scales),
            floor,
        };
        Ok(strictest.into_values().map(requirement).collect())
    }

    pub fn record(&self, answers: &[Integer]) -> certificate::Piece {
        let answers = answers.chunks(self.piece.actions.len());
        let mut answers: Vec<Answer> = answers
            .map(|answer| self.piece.record_answer(answer))
            .collect();
        // Its conditions for each corner alone are those of a constant answer.
        if answers.iter().all(|answer| *answer == answers[0]) {
            return self.piece.record(Proof::Constant(answers.swap_remove(0)));
        }
        self.piece
            .record(self.simplex.cover(vec![Node::Cell(answers)]))
    }
}
