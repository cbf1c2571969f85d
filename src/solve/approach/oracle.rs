//! The oracle of one piece. It keeps its cells and its local maxima while the caps change.
//!
//! The benchmark `cliffs`, in its games with ties, would show a change in the tuned numbers here.

use std::collections::VecDeque;

use super::cover::{CoverSearch, Finding};
use super::cut::Cut;
use super::piece::{Piece, Simplex};
use super::separator::{CutRounding, RandomStarts, Separator};
use super::tree::{CellShape, CellTree};
use super::violation::Violation;
use crate::base::Stop;
use crate::base::number::Rational;
use crate::lp::Effort;

/// On a larger simplex, a second tree would cost more than the ties that it is for.
const MAX_RESERVE_VERTICES: usize = 7;
/// Any search may test this many cells: two batches.
const LEAST_BUDGET: usize = 64;

/// Where thin cells help at all, they help by far more than this, so they get shorter turns.
const THIN_HANDICAP: usize = 32;

pub(crate) struct Oracle<'a> {
    pub piece: Piece<'a>,
    separator: Separator,
    tree: CellTree,
    /// Other ways to split, in the order in which they get a turn.
    reserves: VecDeque<CellTree>,
    /// A tree that has no reserves gives up once it has had this many tests in all.
    most_tests: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(piece: Piece<'a>) -> Self {
        let smaller = piece.smaller_simplex();
        let larger = smaller.other();

        // Ties can make the caps tight on a whole face of one simplex, yet at one point of the
        // other. One huge payoff calls for thin cells.
        let reserves = [
            (larger, CellShape::Round),
            (smaller, CellShape::Thin),
            (larger, CellShape::Thin),
        ]
        .into_iter()
        .filter(|(simplex, _)| piece.vertices(*simplex) <= MAX_RESERVE_VERTICES)
        .map(|(simplex, cells)| CellTree::new(&piece, simplex, cells))
        .collect();
        Self {
            separator: Separator::default(),
            tree: CellTree::new(&piece, smaller, CellShape::Round),
            reserves,
            most_tests: usize::MAX,
            piece,
        }
    }

    pub fn cells(&self) -> usize {
        self.tree.leaf_count()
    }

    /// Cuts that remove `probe`, found by climbing. If there are none, it may still be invalid.
    pub fn refute(
        &mut self,
        probe: &[Rational],
        finish: CutRounding,
        effort: &Effort,
    ) -> Result<Vec<Cut>, Stop> {
        self.separator
            .cuts(&Violation::new(&self.piece, probe, effort), finish)
    }

    /// From now on, covers of a large simplex may test only about this many more cells.
    pub fn allow(&mut self, cells: usize) {
        self.most_tests = self.tree.tests.saturating_add(cells);
    }

    /// The next ascents also start from some random weightings.
    pub fn scatter(&mut self, starts: RandomStarts) {
        self.separator.scatter(self.piece.game, starts);
    }

    /// The next ascents also start from these points of a simplex.
    pub fn suggest(
        &mut self,
        points: Vec<Vec<f64>>,
        simplex: Simplex,
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<(), Stop> {
        let violation = Violation::new(&self.piece, caps, effort);
        for point in points {
            if let Some(start) = violation.start_at(simplex, point)? {
                self.separator.remember(start);
            }
        }
        Ok(())
    }

    /// Proves `caps` valid, or cuts off `probe`, whose every cap must be lower. It is
    /// undecided only under [`Self::allow`].
    pub fn cover(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<Finding, Stop> {
        if self.reserves.is_empty() {
            return self.search(
                probe,
                caps,
                self.most_tests.saturating_sub(self.tree.tests),
                effort,
            );
        }

        // A usual cover doubles with each vertex, and testing a tree again with each leaf split
        // once takes three tests a leaf. A tree that needs more gives way to the next. The budget
        // grows, so the best tree finishes within a constant factor of its own time.
        let usual = LEAST_BUDGET << self.tree.size.min(MAX_RESERVE_VERTICES);
        let mut budget = usual + 3 * self.cells();
        loop {
            let turn = match self.tree.kind {
                CellShape::Round => budget,
                CellShape::Thin => budget / THIN_HANDICAP + self.cells(),
            };
            match self.search(probe, caps, turn, effort)? {
                Finding::Undecided => {}
                finding => return Ok(finding),
            }
            std::mem::swap(&mut self.tree, &mut self.reserves[0]);
            self.reserves.rotate_left(1);
            budget += budget / 4;
        }
    }

    /// As [`Self::cover`], for caps that may leave no room above the probe. That search need not
    /// end, so this one gives up after about as much work again as the cover has cost. It is never
    /// too large.
    pub fn try_cover(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<Finding, Stop> {
        let budget = LEAST_BUDGET + 3 * self.cells() / 2;
        match self.search(probe, caps, budget, &effort.for_attempt()) {
            Ok(Finding::TooLarge(_)) | Err(Stop::PivotLimit) => Ok(Finding::Undecided),
            outcome => outcome,
        }
    }

    fn search(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        budget: usize,
        effort: &Effort,
    ) -> Result<Finding, Stop> {
        effort.poll()?;
        let probe = Violation::new(&self.piece, probe, effort);
        let target = Violation::new(&self.piece, caps, effort);
        CoverSearch::new(&probe, &target).search(&mut self.tree, &mut self.separator, budget)
    }
}
