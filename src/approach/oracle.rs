//! The search itself. It keeps its cells and its peaks while the caps change.

use std::collections::VecDeque;

use super::arena::{Arena, Setting};
use super::cell::{Test, Tester, pairs};
use super::climb::{NOISE, Peak};
use super::refute::{Cut, proportions};
use super::tree::{Tree, corners};
use crate::certificate::{self, MAX_COVER_DEPTH, MAX_COVER_VERTICES, Number, Proof};
use crate::lp::Effort;
use crate::monitor::Stop;
use crate::number::{Integer, Rational, round_weight};
use crate::parallel::{self, Load};
use crate::{Error, Result};

/// Cells are tested this many at a time, whatever the number of threads.
const BATCH: usize = 32;
/// The largest simplex on which a second tree is worth trying.
const RESERVE_VERTICES: usize = 7;
const CLIMB_STEPS: usize = 30;
const EXACT_STEPS: usize = 12;
/// The most entries in one cell's table.
const MAX_CELL_ENTRIES: usize = 40_000_000;
/// The most numbers that a tree may hold, which keeps it under a gigabyte.
const MAX_TREE_NUMBERS: usize = 25_000_000;

pub(crate) enum Finding {
    Covered(certificate::Piece),
    Cuts(Vec<Cut>),
    /// The budget of cells ran out.
    Undecided,
}

enum Step {
    Keep(Vec<Integer>),
    Split((usize, usize)),
    Refuted(Cut, Vec<f64>),
}

pub(crate) struct Oracle<'a> {
    arena: Arena<'a>,
    tree: Tree,
    /// Other ways to split, each with whether it splits the types.
    reserves: VecDeque<(Tree, bool)>,
    /// The highest local peaks of the violation so far. They move little when the caps do.
    starts: Vec<Vec<f64>>,
    /// How many cells have been tested in all.
    tested: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        let ((size, other), first) = (arena.axes(), arena.splits_types);
        let ways = [
            (other, false, !first),
            (size, true, first),
            (other, true, !first),
        ]
        .into_iter();
        let reserves = ways
            .filter(|way| way.0 <= RESERVE_VERTICES)
            .map(|(size, thin, types)| (Tree::new(size, thin), types));
        Self {
            tree: Tree::new(size, false),
            reserves: reserves.collect(),
            arena,
            starts: Vec::new(),
            tested: 0,
        }
    }

    pub fn cells(&self) -> usize {
        self.tree.leaf_count()
    }

    /// Cuts that remove `probe`, found by climbing from where earlier ones were.
    /// With `polish`, each ends with an exact step, which can land on a corner of the valid caps.
    pub fn refute(
        &mut self,
        probe: &[Rational],
        polish: bool,
        effort: &Effort,
    ) -> Result<Vec<Cut>, Stop> {
        let arena = self.arena.clone();
        let setting = arena.setting(probe);
        let types = probe.len();
        let mut starts: Vec<Vec<f64>> = corners(types, 0.0, 1.0)
            .chunks(types)
            .map(<[f64]>::to_vec)
            .collect();
        starts.push(vec![1.0 / types as f64; types]);
        starts.append(&mut self.starts);
        if !effort.guided {
            return self.refute_exactly(&setting, &starts, polish, effort);
        }
        let climb = |start: usize| {
            effort
                .poll()
                .map(|()| setting.climb(starts[start].clone(), CLIMB_STEPS))
        };
        let mut peaks: Vec<Peak> = parallel::try_map(
            starts.len(),
            Load::NumbersEach(20 * setting.float.excess.len()),
            climb,
        )?
        .into_iter()
        .flatten()
        .collect();
        peaks.sort_by(|a, b| b.violation.total_cmp(&a.violation));
        let mut chosen: Vec<Peak> = Vec::new();
        for peak in peaks {
            let near = |other: &Peak| {
                peak.h
                    .iter()
                    .zip(&other.h)
                    .map(|(a, b)| (a - b) * (a - b))
                    .sum::<f64>()
                    < 1e-4
            };
            if chosen.len() < 16 + 2 * types && !chosen.iter().any(near) {
                chosen.push(peak);
            }
        }
        self.starts = chosen.iter().map(|peak| peak.h.clone()).collect();
        chosen.retain(|peak| peak.violation > -NOISE);
        chosen.truncate(types);
        let cut = |peak: usize| {
            let h = match setting.shorten(&chosen[peak]) {
                h if polish => setting.polish(&h, effort)?,
                h if chosen[peak].violation <= NOISE => {
                    setting.exact_climb(h, EXACT_STEPS, effort)?.0
                }
                h => h,
            };
            setting.cut(h, effort)
        };
        let cuts = parallel::try_map(
            chosen.len(),
            Load::NumbersEach(100 * setting.float.excess.len()),
            cut,
        )?
        .into_iter()
        .flatten()
        .collect();
        Ok(cuts)
    }

    /// Without floating point each climb is dear, so this stops at the first cut, and tries it first next time.
    fn refute_exactly(
        &mut self,
        setting: &Setting,
        starts: &[Vec<f64>],
        polish: bool,
        effort: &Effort,
    ) -> Result<Vec<Cut>, Stop> {
        self.starts = starts[setting.caps.len() + 1..].to_vec();
        for (place, start) in starts
            .iter()
            .enumerate()
            .rev()
            .take(8 + 2 * setting.caps.len())
        {
            let (h, height) = setting.exact_climb(
                start
                    .iter()
                    .map(|&weight| round_weight(weight, 30))
                    .collect(),
                EXACT_STEPS,
                effort,
            )?;
            if height.is_positive() {
                if let Some(known) = place.checked_sub(setting.caps.len() + 1) {
                    self.starts.remove(known);
                }
                self.starts.push(proportions(&h));
                return Ok(setting
                    .cut(
                        if polish {
                            setting.polish(&h, effort)?
                        } else {
                            h
                        },
                        effort,
                    )?
                    .into_iter()
                    .collect());
            }
        }
        Ok(Vec::new())
    }

    /// Proves `caps` valid, or cuts off `probe`, whose every cap must be lower.
    pub fn cover(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<Finding> {
        // Ties can make the caps tight on a whole face of one simplex, yet at one point of the other,
        // and one huge payoff calls for thin cells. So when a tree is slow, the reserves take turns
        // with it under a growing budget, and the winner starts the next time.
        let mut budget = (64 << self.arena.axes().0.min(RESERVE_VERTICES)) + 3 * self.cells();
        loop {
            let finding = self.search(
                probe,
                caps,
                if self.reserves.is_empty() {
                    usize::MAX
                } else {
                    budget
                },
                effort,
            )?;
            if !matches!(finding, Finding::Undecided) {
                return Ok(finding);
            }
            let (tree, splits_types) = &mut self.reserves[0];
            std::mem::swap(&mut self.tree, tree);
            std::mem::swap(&mut self.arena.splits_types, splits_types);
            self.reserves.rotate_left(1);
            budget += budget / 4;
        }
    }

    /// As [`Self::cover`], for caps that may leave no room above the probe. That search need not
    /// end, so this one gives up after about as much work again as the cover has cost.
    pub fn try_cover(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        effort: &Effort,
    ) -> Result<Finding> {
        let impatient = Effort {
            max_exact_pivots: if effort.guided { 10 } else { 250 },
            ..effort.clone()
        };
        match self.search(probe, caps, 64 + 3 * self.cells() / 2, &impatient) {
            Err(Error::Interrupted | Error::Input(_)) => {
                Ok(effort.poll().map(|()| Finding::Undecided)?)
            }
            finding => finding,
        }
    }

    fn search(
        &mut self,
        probe: &[Rational],
        caps: &[Rational],
        budget: usize,
        effort: &Effort,
    ) -> Result<Finding> {
        let arena = self.arena.clone();
        let (probe, target, (size, other)) =
            (arena.setting(probe), arena.setting(caps), arena.axes());
        let slack = probe
            .float
            .excess
            .iter()
            .zip(&target.float.excess)
            .map(|(a, b)| a - b)
            .fold(f64::INFINITY, f64::min);
        let fine = slack < 8.0 * NOISE;
        let entries = arena.answer_length() * size * other;
        self.expect(entries <= MAX_CELL_ENTRIES)?;
        let tester = Tester::new(&target, fine, effort);
        if self.cells() == 1
            && let Test::Passed(weights) = tester.constant()?
        {
            return Ok(Finding::Covered(
                self.piece(Proof::Constant(arena.record(&weights))),
            ));
        }
        let entries = entries * pairs(size).count();
        self.expect(size <= MAX_COVER_VERTICES && entries <= MAX_CELL_ENTRIES)?;
        let mut waiting: VecDeque<usize> = self.tree.leaves().collect();
        let limit = self.tested.saturating_add(budget);
        while !waiting.is_empty() {
            if self.tested >= limit {
                return Ok(Finding::Undecided);
            }
            self.expect(self.cells() * size * (size + arena.answer_length()) <= MAX_TREE_NUMBERS)?;
            let batch: Vec<usize> = waiting.drain(..waiting.len().min(BATCH)).collect();
            let steps = parallel::try_map(batch.len(), Load::NumbersEach(4 * entries), |place| {
                self.examine(batch[place], &tester, &probe, fine, effort)
            })?;
            self.tested += batch.len();
            let mut cuts = Vec::new();
            for (cell, step) in batch.into_iter().zip(steps) {
                match step {
                    Step::Keep(answers) => self.tree.keep(cell, answers),
                    Step::Split(edge) => {
                        self.expect(self.tree.depth(cell) < MAX_COVER_DEPTH && size > 1)?;
                        waiting.extend(self.tree.split(cell, edge));
                    }
                    Step::Refuted(cut, _) if cuts.contains(&cut) => {}
                    Step::Refuted(cut, start) => {
                        cuts.push(cut);
                        self.starts.push(start);
                    }
                }
            }
            if !cuts.is_empty() {
                return Ok(Finding::Cuts(cuts));
            }
        }
        let nodes = self.tree.nodes(|weights| arena.record(weights));
        Ok(Finding::Covered(self.piece(if arena.splits_types {
            Proof::TypeCover(nodes)
        } else {
            Proof::OpponentCover(nodes)
        })))
    }

    fn expect(&self, within_limits: bool) -> Result<()> {
        if within_limits {
            return Ok(());
        }
        Err(Error::input(format!(
            "a cover of a simplex with {} vertices is past the limits on its size",
            self.arena.axes().0
        )))
    }

    fn examine(
        &self,
        cell: usize,
        tester: &Tester,
        probe: &Setting,
        fine: bool,
        effort: &Effort,
    ) -> Result<Step, Stop> {
        let (vertices, size) = (self.tree.vertices(cell), self.arena.axes().0);
        let blame = match tester.cell(
            vertices,
            || self.tree.exact_vertices(cell),
            self.tree.answers(cell),
        )? {
            Test::Passed(weights) => return Ok(Step::Keep(weights)),
            Test::Failed(blame) => blame,
        };
        let centre: Vec<f64> = (0..size)
            .map(|axis| vertices.iter().skip(axis).step_by(size).sum::<f64>() / size as f64)
            .collect();
        let peak = effort.guided.then(|| {
            let h = if self.arena.splits_types {
                centre
            } else {
                probe.best_weighting(&centre)?
            };
            probe.climb(h, CLIMB_STEPS)
        });
        let cut = match peak.flatten() {
            Some(peak) if peak.violation > NOISE => probe
                .cut(probe.shorten(&peak), effort)?
                .map(|cut| (cut, peak.h)),
            Some(peak) if !fine || peak.violation < -NOISE => None,
            _ => self.exact_cut(cell, probe, effort)?,
        };
        Ok(match cut {
            Some((cut, start)) => Step::Refuted(cut, start),
            None => Step::Split(self.tree.edge(cell, &blame)),
        })
    }

    /// Looks for a cut at a cell's centre without floating point.
    fn exact_cut(
        &self,
        cell: usize,
        probe: &Setting,
        effort: &Effort,
    ) -> Result<Option<(Cut, Vec<f64>)>, Stop> {
        let (vertices, size) = (self.tree.exact_vertices(cell), self.arena.axes().0);
        let centre: Vec<Integer> = (0..size)
            .map(|axis| vertices.iter().skip(axis).step_by(size).sum())
            .collect();
        let h = if self.arena.splits_types {
            centre
        } else {
            probe.exact_weighting(&centre, effort)?
        };
        let (h, height) = probe.exact_climb(h, EXACT_STEPS, effort)?;
        let start = proportions(&h);
        Ok(if height.is_positive() {
            probe.cut(h, effort)?.map(|cut| (cut, start))
        } else {
            None
        })
    }

    fn piece(&self, proof: Proof) -> certificate::Piece {
        let scales = self
            .arena
            .game
            .payoffs()
            .iter()
            .map(|payoff| Number::from(&self.arena.scale(payoff)))
            .collect();
        certificate::Piece {
            actions: self.arena.actions.clone(),
            scales,
            proof,
        }
    }
}
