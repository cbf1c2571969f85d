//! The search for a cover of one cell, whose answer is a polynomial.
//!
//! A cell of degree D has an answer for each multiset of D vertices, and conditions for each multiset
//! of D + 1. Any answers prove some caps valid, so nothing rests on this search converging. It moves
//! the answers and the caps together, toward the caps that are worth most, by the method of
//! multipliers. Each degree starts from the last one's answers.
//!
//! | Module | Job |
//! |---|---|
//! | This one | Chooses the simplex whose degree rises next, and when to give up |
//! | `fitting` | The rounds of one degree, and the proof that they end with |
//! | `round` | Lowers the augmented Lagrangian, by `lbfgs` |
//! | `conditions`, `planes` | The conditions' part of that, by `panel`, and the objective's part |
//! | `cell` | One piece's answers, and what they prove |
//! | `multisets`, `scale`, `vectors` | Indices, units and arithmetic |
//!
//! The benchmark `degrees` would show a change in the tuned numbers of all these files.

mod cell;
mod conditions;
mod fitting;
mod lbfgs;
mod multisets;
mod panel;
mod planes;
mod round;
mod scale;
mod vectors;

use fitting::Fitting;
pub(crate) use planes::{Appraiser, Tangent};
use vectors::LANES;

use super::cover::BATCH;
use super::piece::{Piece, Simplex};
use crate::base::number::Rational;
use crate::base::{Monitor, Stop};
use crate::check::certificate::{self, MAX_CELL_DEGREE, MAX_COVER_VERTICES};
use crate::game::Game;
use crate::lp::Effort;

/// If either simplex has fewer vertices, a tree on it soon does better than any degree.
const LARGE_SIMPLEX: usize = 9;
/// The most conditions of all the cells. The check of their answers then takes some 100 MB.
const MAX_CONDITIONS: usize = 10_000_000;
/// The most weights of all their answers, and the most entries of their layers.
const MAX_WEIGHTS: usize = 10_000_000;
/// A simplex is given up once a degree gains less than this share of what is left.
const LEAST_GAIN: f64 = 0.1;
/// The simplex that is behind gets a turn only when that costs this many times less than the other's.
const HANDICAP: usize = 16;

/// The test of a tree's cell takes time with the entries of its basis. This many take about as long
/// as one weight does to fit.
const BASIS_ENTRIES_PER_WEIGHT: usize = 40;

/// Caps, and the proof for each piece that they are valid.
pub(crate) struct Fit {
    pub caps: Vec<Rational>,
    /// About what the appraiser makes of them.
    worth: f64,
    pub proofs: Vec<certificate::Piece>,
    /// For each piece, some points of this simplex where the violation is likely to be high.
    pub simplex: Simplex,
    pub tight_points: Vec<Vec<Vec<f64>>>,
}

/// Two worths, in the appraiser's units.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// A fit ends once it reaches this.
    pub enough: f64,
    /// No valid caps that matter are worth more.
    pub bound: f64,
}

/// The search on one of the two simplices.
struct Side<'a> {
    simplex: Simplex,
    /// It is made when it is first needed.
    fitting: Option<Fitting<'a>>,
    /// What each degree has reached.
    worths: Vec<f64>,
    is_given_up: bool,
}

pub(crate) struct PolynomialSearch<'a> {
    pieces: Vec<Piece<'a>>,
    tangents: Vec<Tangent>,
    /// The one that did better, at the highest degree that both have had, comes first.
    sides: [Side<'a>; 2],
}

impl<'a> PolynomialSearch<'a> {
    pub fn is_worth_trying(game: &Game, effort: &Effort) -> bool {
        effort.guided && game.types().min(game.columns()) >= LARGE_SIMPLEX
    }

    /// It starts at the caps of the first tangent, which should be the best that could be valid.
    pub fn new(pieces: Vec<Piece<'a>>, tangents: Vec<Tangent>) -> Self {
        // Without regions, the types' simplex usually gives narrower bounds for its size, so it may be half
        // as large again.
        let game = pieces[0].game;
        let first = if 2 * game.types() <= 3 * game.columns() && pieces[0].rivals.is_empty() {
            Simplex::Types
        } else {
            Simplex::Columns
        };
        let side = |simplex| Side {
            simplex,
            fitting: None,
            worths: Vec::new(),
            is_given_up: false,
        };
        Self {
            pieces,
            tangents,
            sides: [first, first.other()].map(side),
        }
    }

    /// The answers of a side's next degree, in one cell. `None` if it is to have no more.
    fn next_answers(&self, side: &Side) -> Option<usize> {
        let degree = side.worths.len() + 1;
        let vertices = self.pieces[0].vertices(side.simplex);
        if side.is_given_up || vertices > MAX_COVER_VERTICES || degree > MAX_CELL_DEGREE {
            return None;
        }

        let lines = self.pieces[0].vertices(side.simplex.other());
        let conditions = multisets::count(vertices, degree + 1) * lines * self.pieces.len();
        let answers = multisets::count(vertices, degree);
        let layers: usize = self.pieces.iter().map(Piece::answer_length).sum();
        let fits =
            conditions <= MAX_CONDITIONS && layers * answers.max(vertices * lines) <= MAX_WEIGHTS;
        fits.then_some(answers)
    }

    /// The side whose turn it is, with its number of answers.
    fn next_turn(&self) -> Option<(usize, usize)> {
        let turns = (0..2).filter_map(|side| Some((side, self.next_answers(&self.sides[side])?)));
        turns.min_by_key(|&(side, answers)| answers * [1, HANDICAP][side])
    }

    /// How many cells a tree on each piece could test in the time of the next fit. `None` if there is
    /// to be no more fitting.
    pub fn rival_cells(&self) -> Option<usize> {
        let (_, answers) = self.next_turn()?;
        let piece = &self.pieces[0];

        // The first fit is quick, and saves the trees their early stages.
        let is_first = self.sides.iter().all(|side| side.fitting.is_none());
        if is_first || piece.is_huge() {
            return Some(0);
        }
        let vertices = piece.vertices(piece.smaller_simplex());
        let basis = vertices * piece.actions.len().min(vertices);
        let weights = answers * piece.answer_length().next_multiple_of(LANES);
        let cells = BASIS_ENTRIES_PER_WEIGHT * weights / (basis * basis);

        // Cells are tested in whole batches, which would hold up a quick fit.
        Some(if cells < BATCH { 0 } else { cells })
    }

    /// `None` if there is to be no more fitting, or floating point fails on this turn.
    pub fn fit_next(
        &mut self,
        appraise: &mut Appraiser,
        aim: Aim,
        monitor: &Monitor,
    ) -> Result<Option<Fit>, Stop> {
        let Some((turn, _)) = self.next_turn() else {
            return Ok(None);
        };
        let side = &mut self.sides[turn];
        let fitting = (side.fitting)
            .get_or_insert_with(|| Fitting::new(&self.pieces, side.simplex, &self.tangents));
        let Some(fit) = fitting.next_degree(appraise, aim.enough, monitor)? else {
            side.is_given_up = true;
            return Ok(None);
        };

        let has_stalled =
            |last: &f64| fit.worth - last <= LEAST_GAIN * (aim.bound - fit.worth).abs();
        side.is_given_up = side.worths.last().is_some_and(has_stalled);
        side.worths.push(fit.worth);

        let [first, second] = &self.sides;
        let last_of_both = first.worths.iter().zip(&second.worths).next_back();
        if last_of_both.is_some_and(|(first, second)| second > first) {
            self.sides.swap(0, 1);
        }
        Ok(Some(fit))
    }
}

#[cfg(test)]
#[path = "../../../../proofs-tests/internal/panels_match_the_naive_sums.rs"]
mod panels_match_the_naive_sums;
