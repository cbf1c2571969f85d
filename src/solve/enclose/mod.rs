//! The cutting-plane loop, for classes whose valid caps are not just those above the floors.
//!
//! The master program under the cuts gives `upper` and its caps. Raising those caps by a *step* and
//! solving again gives `lower`, once covers prove the raised caps valid. The width that it aims for
//! shrinks in stages, so that there is always a certified pair, and early cuts stay coarse.
//!
//! The benchmarks `cliffs` and `gaps` would show a change in the tuned numbers here.

mod degrees;
mod exact;
mod roots;
mod round;

use super::ceiling::Ceiling;
use super::crowd::is_crowd;
use super::master::Master;
use super::pieces::PieceCut;
use super::problem::{Incumbent, MasterSolution, Problem, SearchResult, WarmStart};
use super::{Solution, Stage, single_action};
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Ending, Halt, Stop};
use crate::check::{Class, certificate};
use crate::game::Matrix;
use crate::lp::Effort;
use crate::solve::approach::{CutRounding, Finding, Oracle};

/// A cover of a simplex with more vertices than this grows steeply as the width falls.
const SMALL_SIMPLEX: usize = 8;

/// Each stage leaves `kept / of` of the width. One that would leave less than `merged` times the final
/// width goes all the way, since another stage would cost more than it gives.
struct Stages {
    kept: i64,
    of: i64,
    merged: u32,
}

/// There is little to lose by a stop between two stages: covers are cheap, or the types are only a
/// group of a crowd.
const FEW_STAGES: Stages = Stages {
    kept: 1,
    of: 32,
    merged: 4,
};
/// Each stage costs far more than the last, so a stop should find a recent one.
const CLOSE_STAGES: Stages = Stages {
    kept: 1,
    of: 2,
    merged: 1,
};
/// Even a small gain takes many cells.
const SMALL_STAGES: Stages = Stages {
    kept: 7,
    of: 8,
    merged: 1,
};

pub(super) fn enclose(problem: &Problem) -> Result<SearchResult, Halt> {
    Ok(EnclosureSearch::new(problem)?.finish())
}

/// A piece whose floors do not settle it.
struct OpenPiece<'a> {
    index: usize,
    oracle: Oracle<'a>,
}

/// Caps to prove valid, and the best assignment that reaches them.
struct Target {
    caps: Vec<Rational>,
    master_solution: MasterSolution,
}

/// [`Oracle::cover`] or [`Oracle::try_cover`].
type CoverMethod<'a> =
    fn(&mut Oracle<'a>, &[Rational], &[Rational], &Effort) -> Result<Finding, Stop>;

/// What came of trying to prove a target.
#[derive(PartialEq)]
enum Progress {
    Proved,
    CutOff,
    Undecided,
}

struct EnclosureSearch<'a> {
    problem: &'a Problem<'a>,
    open: Vec<OpenPiece<'a>>,
    ceilings: Vec<Ceiling>,
    oracle_calls: usize,
    has_tried_for_exact: bool,

    /// The program under the cuts, with its value and its caps.
    relaxed: Master<'a>,
    upper: Rational,
    caps: Vec<Rational>,
    /// The floors and then the cuts, in the order of that program's rows.
    cuts: Vec<PieceCut>,

    /// The program under raised caps.
    raised: Master<'a>,
    /// About how much of the objective is lost per unit of step.
    steepness: Rational,
    /// The best lower bound. The checker may not have seen it yet.
    incumbent: Incumbent,
    /// The lower bound from which the next stage's aim is measured. It is the incumbent's, but for a single
    /// action: that may be near the optimum by luck, while the first cuts and cells should still be coarse.
    stage_lower: Rational,

    /// The last stage that the checker accepted.
    best: Solution,
}

impl<'a> EnclosureSearch<'a> {
    fn new(problem: &'a Problem<'a>) -> Result<Self, Halt> {
        let Problem { game, pieces, .. } = problem;
        let types = 0..game.types();
        let ceilings = types
            .clone()
            .map(|type_index| Ceiling::of(problem, type_index));
        let ceilings: Vec<Ceiling> = ceilings.collect::<Result<_, _>>()?;

        if let Some(model) = problem.model {
            model.aim_at(None);
        }

        // The first upper bound has only the floors for cuts, and any that it starts with.
        let floors = types.map(|type_index| pieces.floor_cut(type_index));
        let cuts: Vec<PieceCut> = floors.chain(problem.start.cuts.clone()).collect();
        let mut relaxed = problem.master()?;
        let MasterSolution {
            assignment,
            bound: upper,
            ..
        } = problem.optimise(&mut relaxed)?;

        let mut raised = relaxed.clone();
        let mut incumbent = match &problem.incumbent {
            Some(incumbent) => incumbent.clone(),
            None => at_ceilings(problem, &ceilings, &mut raised)?,
        };
        let stage_lower = incumbent.master_solution.value.clone();
        if problem.incumbent.is_none() && pieces.class == Class::General {
            incumbent = single_action::improve(incumbent, problem, &relaxed)?;
        }

        let stage = Stage::first(incumbent.master_solution.value.clone(), upper.clone());
        let best = problem.certify(
            incumbent.clone(),
            bound(problem, &relaxed, &cuts),
            [&problem.history[..], &[stage]].concat(),
        )?;
        let open = |index| OpenPiece {
            index,
            oracle: Oracle::new(pieces.piece(index)),
        };
        Ok(Self {
            problem,
            open: pieces.open().iter().copied().map(open).collect(),
            ceilings,
            oracle_calls: 0,
            has_tried_for_exact: false,
            relaxed,
            upper,
            caps: assignment.caps,
            cuts,
            raised,
            steepness: problem
                .start
                .steepness
                .as_ref()
                .unwrap_or(&problem.range)
                .clone(),
            stage_lower,
            incumbent,
            best,
        })
    }

    /// Runs the search. However that ends, the best certified pair is kept.
    fn finish(mut self) -> SearchResult {
        let mut ending = Ending::of(|| self.run().and_then(|()| self.drop_dominated()));

        // The enclosure may have narrowed since the last stage.
        if matches!(ending, Ending::Halted(_)) {
            let last_stage = Ending::of(|| self.certify_any_gain());
            if last_stage.failure().is_some() {
                ending = last_stage;
            }
        }

        let cuts = self.cuts.drain(self.problem.game.types()..);
        let tight = cuts
            .zip(self.relaxed.tight_cuts())
            .filter(|(_, is_tight)| *is_tight);
        SearchResult {
            start: WarmStart {
                blocks: self.relaxed.block_starts(),
                cuts: tight.map(|(cut, _)| cut).collect(),
                steepness: Some(self.steepness),
            },
            solution: self.best.ended(ending, &self.problem.effort.monitor),
        }
    }

    fn width(&self) -> Rational {
        &self.upper - &self.incumbent.master_solution.value
    }

    fn is_huge(&self) -> bool {
        self.open.iter().all(|open| open.oracle.piece.is_huge())
    }

    fn is_too_wide(&self) -> bool {
        self.width() > self.problem.final_width
    }

    fn run(&mut self) -> Result<(), Halt> {
        self.try_the_floors()?;
        self.raise_degrees()?;
        self.grow_trees()?;

        // Bounds that no tree gave may have been narrow enough.
        if !self.has_tried_for_exact && !self.best.is_exact() {
            self.try_for_exact()?;
            if self.width().is_zero() {
                self.certify()?;
            }
        }
        Ok(())
    }

    /// Narrows the bounds stage by stage, unless an oracle runs out of the tests that it was allowed.
    fn grow_trees(&mut self) -> Result<(), Halt> {
        while self.is_too_wide() {
            let aim = self.next_aim();
            if let Some(model) = self.problem.model {
                model.aim_at(Some(&aim));
                self.add_cuts(Vec::new())?;
            }
            while self.width() > aim {
                if self.round(&aim)? == Progress::Undecided {
                    return Ok(());
                }
            }
            self.stage_lower = self.incumbent.master_solution.value.clone();

            // A width of 0 has no last stage, so each one tries.
            if self.problem.final_width.is_zero() || !self.is_too_wide() {
                self.try_for_exact()?;
            }
            self.certify()?;
        }
        Ok(())
    }

    /// Moves to an assignment that no other dominates under the caps that were proved.
    fn drop_dominated(&mut self) -> Result<(), Halt> {
        if !self.problem.needs_undominating() {
            return Ok(());
        }
        let better = self
            .problem
            .undominated(&self.incumbent, &self.raised.block_starts())?;
        let earnings =
            |incumbent: &Incumbent| incumbent.master_solution.assignment.earnings.clone();
        if earnings(&better) == earnings(&self.incumbent) {
            return Ok(());
        }
        self.incumbent = better;
        self.certify()
    }

    fn next_aim(&self) -> Rational {
        let Problem {
            game, final_width, ..
        } = self.problem;
        let vertices = game.types().min(game.columns());
        let is_cheap = vertices <= SMALL_SIMPLEX && !is_crowd(self.problem);
        let stages = if is_cheap || self.problem.is_a_group {
            FEW_STAGES
        } else if self.is_huge() {
            SMALL_STAGES
        } else {
            CLOSE_STAGES
        };

        let aim = (&self.upper - &self.stage_lower) * Rational::new(stages.kept, stages.of);
        if aim < final_width * Rational::from(stages.merged) {
            final_width.clone()
        } else {
            aim
        }
    }

    /// Climbs for cuts that remove `probe`, and adds them. Returns how many there were.
    fn refute(&mut self, probe: &[Rational], finish: CutRounding) -> Result<usize, Stop> {
        let mut cuts = Vec::new();
        for OpenPiece { index, oracle } in &mut self.open {
            let found = oracle.refute(probe, finish, &self.problem.effort)?;
            cuts.extend(PieceCut::all_of(*index, found));
        }

        let count = cuts.len();
        if count > 0 {
            self.add_cuts(cuts)?;
        }
        Ok(count)
    }

    fn add_cuts(&mut self, cuts: Vec<PieceCut>) -> Result<(), Stop> {
        for PieceCut { cut, .. } in &cuts {
            self.relaxed.add_cut(&cut.h, &cut.floor);
        }
        self.cuts.extend(cuts);

        let MasterSolution {
            assignment, bound, ..
        } = self.problem.optimise(&mut self.relaxed)?;
        debug_assert!(bound <= self.upper);
        self.upper = bound;
        self.caps = assignment.caps;
        Ok(())
    }

    /// Covers every open piece for the target's caps, or cuts `probe` off.
    fn prove(
        &mut self,
        target: Target,
        probe: &[Rational],
        cover: CoverMethod<'a>,
    ) -> Result<Progress, Halt> {
        let effort = &self.problem.effort;
        let load =
            Load::NumbersEach(self.problem.game.types() * self.problem.game.learner().cells());
        let findings = parallel::map_mut(&mut self.open, load, |_, open| {
            Ok::<_, Stop>((
                open.index,
                cover(&mut open.oracle, probe, &target.caps, effort)?,
            ))
        });

        let mut covers = Vec::new();
        let mut cuts = Vec::new();
        for finding in findings {
            match finding? {
                (_, Finding::Covered(proof)) => covers.push(proof),
                (index, Finding::Cuts(found)) => cuts.extend(PieceCut::all_of(index, found)),
                (_, Finding::Undecided) => {}
                (_, Finding::TooLarge(cause)) => return Err(Halt::TooLarge(cause)),
            }
        }
        if !cuts.is_empty() {
            self.add_cuts(cuts)?;
            return Ok(Progress::CutOff);
        }
        if covers.len() < self.open.len() {
            return Ok(Progress::Undecided);
        }

        self.make_incumbent(target, covers);
        Ok(Progress::Proved)
    }

    /// Makes a target the lower bound, given the proof of each open piece.
    fn make_incumbent(&mut self, target: Target, covers: Vec<certificate::Piece>) {
        let mut proofs = self.problem.pieces.constant_proofs();
        for (open, cover) in self.open.iter().zip(covers) {
            proofs[open.index] = cover;
        }

        // A type that is paid less than its cap is at its ceiling.
        let paid = &target.master_solution.assignment.caps;
        let underpaid =
            (0..paid.len()).filter(|&type_index| paid[type_index] < target.caps[type_index]);
        let ceilings = underpaid.map(|type_index| self.ceilings[type_index].proof.clone());
        self.stage_lower = target.master_solution.value.clone();
        self.incumbent = Incumbent {
            menu: self
                .problem
                .pieces
                .menu(&target.caps, ceilings.collect(), proofs),
            master_solution: target.master_solution,
        };
    }

    fn cells(&self) -> usize {
        self.open.iter().map(|piece| piece.oracle.cells()).sum()
    }

    fn certify_any_gain(&mut self) -> Result<(), Halt> {
        if self.width() < self.best.width() {
            self.certify()?;
        }
        Ok(())
    }

    /// Makes the present bounds a stage.
    fn certify(&mut self) -> Result<(), Halt> {
        let mut history = self.best.history().to_vec();
        history.push(Stage {
            lower: self.incumbent.master_solution.value.clone(),
            upper: self.upper.clone(),
            oracle_calls: self.oracle_calls,
            cuts: self.cuts.len() - self.problem.game.types(),
            cells: self.cells(),
        });
        let bound = bound(self.problem, &self.relaxed, &self.cuts);
        self.best = self
            .problem
            .certify(self.incumbent.clone(), bound, history)?;
        Ok(())
    }
}

/// The lower bound that lets every type have its favourite, which needs no cover.
fn at_ceilings(
    problem: &Problem,
    ceilings: &[Ceiling],
    master: &mut Master,
) -> Result<Incumbent, Stop> {
    let Problem { game, pieces, .. } = problem;
    let favourites: Vec<Rational> = ceilings
        .iter()
        .map(|ceiling| ceiling.value.clone())
        .collect();
    master.set_floors(&favourites);

    let largest: Vec<Rational> = game.payoffs().iter().map(Matrix::max).collect();
    let proofs = ceilings.iter().map(|ceiling| ceiling.proof.clone());
    Ok(Incumbent {
        master_solution: problem.optimise(master)?,
        menu: pieces.menu(&largest, proofs.collect(), pieces.constant_proofs()),
    })
}

fn bound(problem: &Problem, relaxed: &Master, cuts: &[PieceCut]) -> certificate::Bound {
    relaxed.bound(&problem.regret_rows, |index, multiplier| {
        problem.pieces.record_cut(&cuts[index], multiplier)
    })
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/a_late_failure_keeps_the_bounds.rs"]
mod a_late_failure_keeps_the_bounds;
