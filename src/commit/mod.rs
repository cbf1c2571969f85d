//! The best commitment of a class: the master program, closed by cuts where floors are not enough.

mod enclose;
pub(crate) mod master;

pub(crate) mod pieces;
mod sandwich;
pub(crate) mod solution;

use std::sync::Arc;

pub use sandwich::sandwich;
pub use solution::{Solution, Stage};

use crate::certificate::{self, Certificate, Class, File, Number, VERSION};
use crate::game::objective::worst_mean;
use crate::game::{Game, Profile};
use crate::lp::Effort;
use crate::number::Rational;
use crate::options::{default_gap, endless};
use crate::{Options, Result, check};
use master::{Assignment, Goal, Limits, Master, expect_solvable, regret_limits};
use pieces::Pieces;
use solution::Certified;

/// Finds the best learning algorithm of a class to commit to, and has the checker verify it.
///
/// The answer is exact for [`Class::Algorithm1`], and for [`Class::NoRegret`] unless there are
/// several types and one tells equal rows of the learner's matrix apart. Otherwise its bounds are
/// within the gap. If it is stopped early, it returns the best certified bounds, or
/// [`Error::Interrupted`](crate::Error::Interrupted) if it has none.
pub fn solve(game: &Game, options: &Options) -> Result<Solution> {
    expect_solvable(game)?;
    let least = game.least_reward();
    let most = game.largest_reward();
    let range = most - least;
    let (gap, weightings) = (
        options.gap_for(&range)?,
        options.objective.weightings(game)?,
    );
    if options.is_endless() && options.class == Class::General {
        return Err(endless());
    }
    // A gap of 0 is a fair demand of the other classes: it is an error only if it turns out not to be met.
    let gap = if options.is_endless() {
        default_gap(&range)
    } else {
        gap
    };
    let effort = options.effort();
    let pieces = Pieces::new(game, options.class, &effort)?;
    let no_swap_regret = worst_mean(&weightings, &pieces.no_swap_regret(&effort)?);
    let limits = if options.class == Class::General {
        Vec::new()
    } else {
        regret_limits(game.learner())
    };
    let problem = Problem {
        options,
        effort,
        pieces,
        weightings,
        limits,
        no_swap_regret,
        range,
        gap,
    };
    if problem.pieces.open().is_empty() {
        return problem.solve_by_floors();
    }
    Some(enclose::enclose(&problem)?)
        .filter(|solution| solution.is_exact() || !options.is_endless())
        .ok_or_else(endless)
}

struct Problem<'a> {
    options: &'a Options,
    effort: Effort,
    pieces: Pieces<'a>,
    weightings: Vec<Vec<Rational>>,
    limits: Limits,
    no_swap_regret: Rational,
    /// Of what the learner can earn.
    range: Rational,
    gap: Rational,
}

/// An assignment, its objective, and the proof that its menu is valid.
#[derive(Clone)]
struct Reached {
    assignment: Assignment,
    value: Rational,
    menu: certificate::Menu,
}

impl<'a> Problem<'a> {
    fn master(&self) -> Master<'a> {
        let goal = Goal::Earnings(&self.weightings);
        Master::new(
            self.pieces.game,
            &self.limits,
            goal,
            &self.pieces.floors(),
            |owner| self.pieces.hints(owner),
        )
    }

    /// The floors and cuts that reach a master program never exceed what the class can pay.
    fn optimise(&self, master: &mut Master) -> Result<(Assignment, Rational)> {
        let assignment = master
            .solve(&self.effort)?
            .expect("each type can have its favourite profile of the class");
        let value = worst_mean(&self.weightings, &assignment.earnings);
        Ok((assignment, value))
    }

    fn solve_by_floors(&self) -> Result<Solution> {
        let (pieces, mut master) = (&self.pieces, self.master());
        let (assignment, value) = self.optimise(&mut master)?;
        let bound = master.bound(|owner, multiplier| {
            let (piece, cut) = pieces.floor_cut(owner);
            pieces.record_cut(piece, &cut, multiplier)
        });
        let menu = pieces.menu(
            &pieces.floors(),
            Vec::new(),
            (0..pieces.count())
                .map(|piece| pieces.settled(piece))
                .collect(),
        );
        let stage = Stage {
            lower: value.clone(),
            upper: value.clone(),
            oracle_calls: 0,
            cuts: 0,
            cells: 0,
        };
        self.certify(
            Reached {
                assignment,
                value,
                menu,
            },
            bound,
            vec![stage],
        )
    }

    /// Writes the certificate for the last stage of `history`, and checks it.
    fn certify(
        &self,
        reached: Reached,
        bound: certificate::Bound,
        history: Vec<Stage>,
    ) -> Result<Solution> {
        let (
            game,
            Reached {
                assignment,
                value: lower,
                menu,
            },
        ) = (self.pieces.game, reached);
        let upper = history.last().expect("there is a stage").upper.clone();
        let cells = |profile: &Profile| {
            profile
                .cells
                .iter()
                .map(|(cell, weight)| (cell / game.columns(), cell % game.columns(), weight.into()))
                .collect()
        };
        let certificate = Certificate(Box::new(File {
            version: VERSION,
            class: self.pieces.class,
            objective: Some(self.options.objective.record()),
            lower: Some((&lower).into()),
            upper: Some((&upper).into()),
            verdict: None,
            caps: None,
            slack: None,
            game: game.record(),
            assignment: Some(certificate::Assignment {
                denominator: Number::from(&assignment.profiles[0].total),
                profiles: assignment.profiles.iter().map(cells).collect(),
            }),
            menu: Some(menu),
            bound: Some(bound),
            witness: None,
        }));
        check(&certificate)?;
        let (game, objective, no_swap_regret) = (
            game.clone(),
            self.options.objective.clone(),
            self.no_swap_regret.clone(),
        );
        let certified = Arc::new(Certified {
            game,
            objective,
            lower,
            upper,
            no_swap_regret,
            assignment,
            certificate,
        });
        let solution = Solution {
            certified,
            history,
            gap: self.gap.clone(),
        };
        self.effort.monitor.publish(solution.clone());
        Ok(solution)
    }
}
