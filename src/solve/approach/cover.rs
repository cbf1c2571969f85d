//! Splits the cells of one tree until each passes, or one leads to a cut.
//!
//! There are two sets of caps. Cells are tested against the *target*, and cuts must remove the
//! *probe*, which lies below it. Where the probe is violated, a small cell's centre shows it.
//! Elsewhere the target has room to spare, so a small cell passes. So with any room, it ends.
//!
//! The benchmarks `general` and `cliffs` would show a change in the tuned numbers here.

use std::collections::VecDeque;

use super::ascent::LocalMaximum;
use super::cell::{Test, TestResult, Tester, WhenTooClose};
use super::conditions::Pair;
use super::cut::Cut;
use super::piece::Simplex;
use super::separator::{CutRounding, Separator, cut_near};
use super::tree::{CellShape, CellTree};
use super::violation::{NOISE, Violation};
use crate::base::Stop;
use crate::base::number::{Integer, proportions};
use crate::base::parallel::{self, Load};
use crate::check::certificate::{self, MAX_COVER_DEPTH, MAX_COVER_VERTICES, Proof};

/// Cells are tested this many at a time, whatever the number of threads, so that the result does
/// not depend on it.
pub(super) const BATCH: usize = 32;
/// About how often a test reads its cell's conditions.
const READS_PER_CELL: usize = 4;
/// With one ascent for this many cells, ascents take about a tenth of the time.
const CELLS_PER_ASCENT: usize = 8;
/// The test of a cell with more vertices than this costs more than an exact ascent.
const SMALL_CELL: usize = 8;
/// No chain of cells goes longer without an ascent, so a cut that is there is found.
const LEVELS_PER_ASCENT: usize = 24;
/// The most entries in one cell's conditions: 320 MB as doubles.
const MAX_CELL_ENTRIES: usize = 40_000_000;
/// The most numbers that a tree may hold, which keeps it under a gigabyte.
const MAX_TREE_NUMBERS: usize = 25_000_000;
/// With less room than this, a cell might neither pass clearly nor lead to a clear cut.
const LEAST_ROOM: f64 = 8.0 * NOISE;

pub(crate) enum Finding {
    /// The target is valid on the piece.
    Covered(certificate::Piece),
    /// These remove the probe. There is at least one.
    Cuts(Vec<Cut>),
    /// The budget of work ran out.
    Undecided,
    /// The cover is past a limit on its size, which the text names.
    TooLarge(String),
}

/// What the test of a leaf led to.
enum LeafAction {
    Keep(Vec<Integer>),
    Split(Pair),
    Refuted(ViolatedCut),
}

struct ViolatedCut {
    cut: Cut,
    /// The weighting, on the scale of the tables, for later ascents to start from.
    start: Vec<f64>,
}

pub(super) struct CoverSearch<'a> {
    probe: &'a Violation<'a>,
    target: &'a Violation<'a>,
    doubt: WhenTooClose,
}

impl<'a> CoverSearch<'a> {
    pub fn new(probe: &'a Violation<'a>, target: &'a Violation<'a>) -> Self {
        let excesses = probe.float.excess.iter().zip(&target.float.excess);
        let room = excesses
            .map(|(probe, target)| probe - target)
            .fold(f64::INFINITY, f64::min);
        let doubt = if room < LEAST_ROOM {
            WhenTooClose::SettleExactly
        } else {
            WhenTooClose::Split
        };
        Self {
            probe,
            target,
            doubt,
        }
    }

    /// Gives up once it has tested `budget` cells. The tree keeps what was done.
    pub fn search(
        &self,
        tree: &mut CellTree,
        separator: &mut Separator,
        budget: usize,
    ) -> Result<Finding, Stop> {
        let piece = self.target.piece;
        let size = tree.size;
        let too_large = |count: usize, what: &str, limit: usize| {
            Ok(Finding::TooLarge(format!(
                "the proof that the menu is valid needs {count} {what}, and the limit is {limit}"
            )))
        };

        // One answer for the whole simplex is the shortest proof.
        let layer_entries = piece.answer_length() * piece.game.types() * piece.game.columns();
        if layer_entries > MAX_CELL_ENTRIES {
            return too_large(layer_entries, "entries in one table", MAX_CELL_ENTRIES);
        }
        let tester = Tester::new(self.target, tree.simplex, self.doubt)?;
        if tree.leaf_count() == 1
            && let Test::Passed(weights) = tester.constant()?
        {
            let proof = Proof::Constant(piece.record_answer(&weights));
            return Ok(Finding::Covered(piece.record(proof)));
        }

        let cell_entries = layer_entries * Pair::count(size);
        if size > MAX_COVER_VERTICES {
            return too_large(
                size,
                "vertices, one for each type or column",
                MAX_COVER_VERTICES,
            );
        }
        if cell_entries > MAX_CELL_ENTRIES {
            return too_large(cell_entries, "entries in one table", MAX_CELL_ENTRIES);
        }
        let load = Load::NumbersEach(READS_PER_CELL * cell_entries);

        let mut waiting: VecDeque<usize> = tree.leaves().collect();
        let mut tested = 0;
        while !waiting.is_empty() {
            if tested >= budget {
                return Ok(Finding::Undecided);
            }
            let numbers = tree.leaf_count() * tree.numbers_per_leaf(piece);
            if numbers > MAX_TREE_NUMBERS {
                return too_large(numbers, "numbers or more", MAX_TREE_NUMBERS);
            }

            let batch: Vec<usize> = waiting.drain(..waiting.len().min(BATCH)).collect();
            let steps = parallel::try_map(batch.len(), load, |place| {
                let TestResult { test, basis } = tester.cell(tree, batch[place])?;
                Ok((self.step_after(test, tree, batch[place])?, basis))
            })?;
            tested += batch.len();
            tree.tests += batch.len();

            let mut cuts = Vec::new();
            for (leaf, (step, basis)) in batch.into_iter().zip(steps) {
                if let Some(basis) = basis {
                    tree.set_start(leaf, basis);
                }
                match step {
                    LeafAction::Keep(answers) => tree.keep(leaf, answers),
                    LeafAction::Split(_) if tree.depth(leaf) >= MAX_COVER_DEPTH || size == 1 => {
                        return too_large(
                            MAX_COVER_DEPTH + 1,
                            "halvings in a row",
                            MAX_COVER_DEPTH,
                        );
                    }
                    LeafAction::Split(edge) => waiting.extend(tree.split(leaf, edge)),
                    LeafAction::Refuted(found) if cuts.contains(&found.cut) => {}
                    LeafAction::Refuted(found) => {
                        cuts.push(found.cut);
                        separator.remember(found.start);
                    }
                }
            }
            if !cuts.is_empty() {
                return Ok(Finding::Cuts(cuts));
            }
        }

        let nodes = tree.record(piece, &self.target.effort.monitor.with_grace())?;
        Ok(Finding::Covered(piece.record(tree.simplex.cover(nodes))))
    }

    fn step_after(&self, test: Test, tree: &CellTree, leaf: usize) -> Result<LeafAction, Stop> {
        let edge_error = match test {
            Test::Passed(answers) => return Ok(LeafAction::Keep(answers)),
            Test::Failed(edge_error) => edge_error,
        };
        let refutation = if self.is_worth_an_ascent(tree, leaf) {
            self.refute_from(tree, leaf)?
        } else {
            None
        };
        Ok(match refutation {
            Some(found) => LeafAction::Refuted(found),
            None => LeafAction::Split(tree.edge(leaf, &edge_error)),
        })
    }

    /// An ascent costs about as much as a test, and neighbours lead to the same local maximum. So in a large
    /// round tree only a sample of the cells start one.
    fn is_worth_an_ascent(&self, tree: &CellTree, leaf: usize) -> bool {
        self.doubt == WhenTooClose::SettleExactly
            || tree.kind == CellShape::Thin
            || leaf < BATCH
            || leaf.is_multiple_of(CELLS_PER_ASCENT)
            || tree.depth(leaf).is_multiple_of(LEVELS_PER_ASCENT)
    }

    /// Climbs from a leaf's centre: in floating point, and exactly where that cannot tell.
    fn refute_from(&self, tree: &CellTree, leaf: usize) -> Result<Option<ViolatedCut>, Stop> {
        match self.float_maximum(tree, leaf)? {
            Some(maximum) if maximum.violation > NOISE => {
                let cut = cut_near(self.probe, &maximum, CutRounding::Short)?;
                return Ok(cut.map(|cut| ViolatedCut {
                    cut,
                    start: maximum.h,
                }));
            }
            Some(maximum) if self.doubt == WhenTooClose::Split || maximum.violation < -NOISE => {
                return Ok(None);
            }
            // Where the caps are tight, every cell near there finds this local maximum. An exact ascent from each
            // would cost far more than a small cell's test. Beside a large cell's it is cheap, and by
            // running out of pivots it ends a hopeless attempt early.
            Some(maximum) if self.probe.effort.is_an_attempt() && tree.size <= SMALL_CELL => {
                let cut = cut_near(self.probe, &maximum, CutRounding::AtVertex)?;
                return Ok(cut.map(|cut| ViolatedCut {
                    cut,
                    start: maximum.h,
                }));
            }
            Some(_) | None => {}
        }

        let centre = tree.exact_centre(leaf);
        let h = match tree.simplex {
            Simplex::Types => centre,
            Simplex::Columns => self.probe.exact_weighting(&centre)?,
        };
        let point = self.probe.exact_ascent(h)?;
        let start = proportions(&point.h);
        Ok(Cut::at(self.probe.piece, point).map(|cut| ViolatedCut { cut, start }))
    }

    fn float_maximum(&self, tree: &CellTree, leaf: usize) -> Result<Option<LocalMaximum>, Stop> {
        if !self.probe.effort.guided {
            return Ok(None);
        }
        let h = self.probe.start_at(tree.simplex, tree.centre(leaf))?;
        h.map_or(Ok(None), |h| self.probe.ascend(h))
    }
}
