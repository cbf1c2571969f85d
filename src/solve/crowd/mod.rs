//! Early bounds for a crowd of types, from groups of them.
//!
//! The master program's time grows as about k³. So the types are put in groups, which double in
//! size until one has them all. Each size gives a certified stage, and a start for the next.
//!
//! | Module | Job |
//! |---|---|
//! | `group` | Solves for some types alone |
//! | `bound` | `upper`: the groups' bounds add up, since they only drop the incentive rows between groups |
//! | `favourites` | `lower`: every type takes its favourite from the menu of one group, the *sample* |
//! | `shorten` | Keeps the numbers of those favourites short |
//!
//! The benchmark `crowds` would show a change in the tuned numbers here.

mod bound;
pub(super) mod favourites;
mod group;
mod shorten;

use std::collections::HashSet;

use super::master::{BlockStart, similarity};
use super::problem::{Problem, WarmStart};
use super::{Solution, Stage, single_action};
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Ending, Halt, Result};
use crate::check::Class;
use crate::game::{Matrix, Objective};
use bound::{Blend, Upper};
use group::{GroupAnswer, TypeGroup};

/// With fewer types, the whole is solved about as soon as its groups would be.
pub(super) const SMALLEST_CROWD: usize = 250;
/// The first groups have at least this many types, and fewer than twice as many.
const SMALLEST_GROUP: usize = 48;
/// In a large game they have fewer, with about this many cells in all, so that the first stage is early.
const MOST_FIRST_CELLS: usize = 5000;
/// Cuts and covers solve the program many times over, so then both sizes are this many times less.
const COVER_FACTOR: usize = 2;
/// Payoffs with more bits, as a script's doubles have, can differ by less than the guide sees.
const LONG_BITS: i64 = 45;
/// A group then needs many exact pivots, so the first groups are this many times smaller.
const LONG_FACTOR: usize = 4;
/// The groups' gap is this many times less than the width that the last stage left.
const GAP_RATIO: u32 = 16;
/// It need not be more than this many times less than the final width.
const FINAL_GAP_RATIO: u32 = 4;

pub(super) fn is_crowd(problem: &Problem) -> bool {
    problem.game.types() >= SMALLEST_CROWD / size_factor(problem)
}

fn size_factor(problem: &Problem) -> usize {
    if problem.pieces.open().is_empty() {
        1
    } else {
        COVER_FACTOR
    }
}

pub(super) fn solve(problem: &mut Problem) -> Result<Solution> {
    let mut search = CrowdSearch {
        order: similarity::in_order(problem.game),
        sample: Vec::new(),
        gap_is_given: problem
            .question
            .options
            .given_gap()?
            .is_some_and(|gap| gap.is_positive()),
        problem,
        upper: None,
        best: None,
    };
    let mut whole = None;
    let ending = Ending::of(|| {
        search.solve_groups()?;
        if !search.is_narrow() {
            whole = Some(search.problem.search()?.solution);
        } else if !search.gap_is_given && search.problem.needs_undominating() {
            search.drop_dominated()?;
        }
        Ok(())
    });

    let monitor = &search.problem.effort.monitor;
    match (whole, search.best) {
        (Some(solution), _) => Ok(solution),
        (None, Some(solution)) => Ok(solution.ended(ending, monitor)),
        (None, None) => Err(ending.into_error()),
    }
}

struct CrowdSearch<'a, 'b> {
    /// It gathers the start, the stages and the lower bound for the search of the whole.
    problem: &'b mut Problem<'a>,
    gap_is_given: bool,
    /// Types that are alike lie together here, so taking every few gives a fair sample.
    order: Vec<usize>,
    /// The last stage's.
    sample: Vec<usize>,
    upper: Option<Upper>,
    best: Option<Solution>,
}

impl CrowdSearch<'_, '_> {
    /// With no gap given, an answer that needs only floors is exact.
    fn is_narrow(&self) -> bool {
        let must_be_exact = !self.gap_is_given && self.problem.pieces.open().is_empty();
        let is_narrow = |best: &Solution| {
            if must_be_exact {
                best.is_exact()
            } else {
                best.is_complete()
            }
        };
        self.best.as_ref().is_some_and(is_narrow)
    }

    /// It takes one program with every type, which is why a given gap goes without.
    fn drop_dominated(&mut self) -> Result<(), Halt> {
        let incumbent = self
            .problem
            .incumbent
            .as_ref()
            .expect("it has a lower bound");
        self.problem.incumbent = Some(self.problem.undominated(incumbent, &[])?);
        self.certify()
    }

    fn solve_groups(&mut self) -> Result<(), Halt> {
        let game = self.problem.game;
        let is_long = |matrix: &Matrix| matrix.line().bits > LONG_BITS;
        let length_factor = if game.matrices().any(is_long) {
            LONG_FACTOR
        } else {
            1
        };
        let smallest = (SMALLEST_GROUP / size_factor(self.problem) / length_factor)
            .min(MOST_FIRST_CELLS / game.learner().cells())
            .max(2);
        let most_groups = game.types() / smallest;
        let mut groups = 1 << most_groups.ilog2();
        let mut gap = self.problem.range.clone();

        while groups > 1 && !self.is_narrow() {
            let own_width = self.stage(&self.groups(groups), &gap)?;
            let width = self.best.as_ref().expect("it has a stage").width();

            // Larger groups are of no use while the width is mostly that of the groups' own enclosures.
            let next_gap = (&width / Rational::from(GAP_RATIO))
                .max(&self.problem.final_width / Rational::from(FINAL_GAP_RATIO));
            if &own_width + &own_width <= width || next_gap >= gap {
                groups /= 2;
            }
            gap = gap.min(next_gap);
        }
        Ok(())
    }

    /// The first group is the sample.
    fn groups(&self, count: usize) -> Vec<Vec<usize>> {
        let every_few = |first: usize| self.order[first..].iter().step_by(count).copied().collect();
        let is_maximin = self.problem.question.options.objective == Objective::Maximin;
        let Some(incumbent) = self.problem.incumbent.as_ref().filter(|_| is_maximin) else {
            return (0..count).map(every_few).collect();
        };

        // Under maximin the sample alone gives `upper`, so it gains the types that hold `lower` down.
        let earnings = &incumbent.master_solution.assignment.earnings;
        let in_sample: HashSet<&usize> = self.sample.iter().collect();
        let mut sample = self.order.clone();
        sample.sort_by_key(|type_index| (!in_sample.contains(type_index), &earnings[*type_index]));
        sample.truncate(self.order.len().div_ceil(count));
        vec![sample]
    }

    /// Solves each group to within `gap`, and certifies what that shows. Returns the mean width of
    /// the groups' own enclosures.
    fn stage(&mut self, groups: &[Vec<usize>], gap: &Rational) -> Result<Rational, Halt> {
        self.sample.clone_from(&groups[0]);
        let problem = &*self.problem;

        // Several weightings link the groups. Any one blend of them gives a bound, and the sample
        // suggests which.
        let is_linked = problem.weightings.len() > 1;
        let sample = is_linked
            .then(|| TypeGroup::sample(problem, &self.sample, gap))
            .flatten();
        let sample = sample
            .map(|group| group.solve(problem, self.best.as_ref()))
            .transpose()?;
        let blend = match &sample {
            Some(sample) => Blend::of_sample(problem, sample),
            None => Blend::of_first(problem),
        };

        let weighting = std::slice::from_ref(&blend.weighting);
        let answers = parallel::try_map(groups.len(), Load::Heavy, |group| {
            let group = TypeGroup::under(problem, &groups[group], weighting, gap);
            group
                .map(|group| group.solve(problem, self.best.as_ref()))
                .transpose()
        })?;
        let answers: Vec<GroupAnswer> = answers.into_iter().flatten().collect();
        problem.effort.poll()?;

        let sample = sample.as_ref().unwrap_or(&answers[0]);
        let incumbent = favourites::from_sample(problem, &sample.solution)?;
        let known = match self.problem.incumbent.take() {
            None if self.problem.pieces.class == Class::General => {
                Some(single_action::best(self.problem)?)
            }
            known => known,
        };
        let incumbent = known
            .into_iter()
            .chain([incumbent])
            .max_by(|a, b| a.master_solution.value.cmp(&b.master_solution.value));
        let incumbent = incumbent.expect("there is one");
        let upper = Upper::of_groups(
            self.problem,
            &blend,
            &answers,
            &incumbent.master_solution.value,
        );
        self.problem.incumbent = Some(incumbent);
        self.keep_starts(&answers);
        if self
            .upper
            .as_ref()
            .is_none_or(|known| upper.value <= known.value)
        {
            self.upper = Some(upper);
        }
        self.certify()?;

        let widths = answers
            .iter()
            .map(|answer| &answer.totals[0].1 * answer.solution.width());
        Ok(widths.sum())
    }

    fn keep_starts(&mut self, answers: &[GroupAnswer]) {
        let mut start = WarmStart {
            blocks: vec![BlockStart::default(); self.order.len()],
            cuts: Vec::new(),
            steepness: answers
                .iter()
                .filter_map(|answer| answer.start.steepness.clone())
                .max(),
        };
        for answer in answers {
            for (&type_index, block) in answer.members.iter().zip(&answer.start.blocks) {
                start.blocks[type_index] = block.clone();
            }
            start.cuts.extend_from_slice(&answer.start.cuts);
        }
        self.problem.start = start;
    }

    fn certify(&mut self) -> Result<(), Halt> {
        let incumbent = self
            .problem
            .incumbent
            .clone()
            .expect("it has a lower bound");
        let upper = self.upper.as_ref().expect("it has an upper bound");
        let stage = Stage::first(incumbent.master_solution.value.clone(), upper.value.clone());

        let history = [&self.problem.history[..], &[stage]].concat();
        let solution = self
            .problem
            .certify(incumbent, upper.proof.clone(), history)?;
        self.problem.history = solution.history().to_vec();
        self.best = Some(solution);
        Ok(())
    }
}
