//! Any concave objective, by Kelley's cutting planes.
//!
//! The master program maximises the least of the objective's tangents so far. Wherever that model is
//! above the objective, the tangent there is added, and the program is solved again.
//!
//! No benchmark would show a change in the tuned numbers here.

mod model;
mod record;

use super::expect_finite;
use super::problem::Problem;
use super::solution::Solution;
use crate::base::number::Rational;
use crate::base::{Error, Halt, Result, Status};
use crate::check::{Certificate, Class};
use crate::game::{Game, Objective, Profile};
use crate::solve::Options;
pub(super) use model::Model;

/// Each stage divides the width by this. Checking one costs little beside its tangents.
const STAGE_RATIO: u32 = 32;

/// A concave function at one point: its value there, and a supergradient.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Tangent {
    value: Rational,
    slopes: Vec<Rational>,
}

impl Tangent {
    /// There is one slope for each type. At every other point the function must be at most the
    /// value plus the slopes times the differences.
    pub fn new(value: Rational, slopes: Vec<Rational>) -> Self {
        Self { value, slopes }
    }
}

/// The best commitment found for a concave objective. Cloning is cheap.
///
/// The certificate proves that the menu is valid and earns [`Self::learner_values`], and bounds one
/// weighted mean of the earnings over the whole class. Both bounds here also rest on the function.
#[derive(Debug, Clone)]
pub struct ConcaveSolution {
    /// Its bounds are those of the concave objective, and not its certificate's.
    solution: Solution,
    status: Status,
}

impl ConcaveSolution {
    /// The value that the function gave at [`Self::learner_values`].
    pub fn lower(&self) -> &Rational {
        self.solution.lower()
    }

    /// No algorithm of the class does better, if the function is nowhere above the tangents that it
    /// gave. A mean of those is linear in the earnings, and the certificate bounds that.
    pub fn upper(&self) -> &Rational {
        self.solution.upper().max(self.lower())
    }

    /// [`Status::Complete`] if the bounds are within the gap, and else why the search ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What the learner earns against each type, if each picks its own profile where another would
    /// pay it as much.
    pub fn learner_values(&self) -> &[Rational] {
        self.solution.learner_values()
    }

    /// The profile to which each type is steered.
    pub fn profiles(&self) -> &[Profile] {
        self.solution.profiles()
    }

    /// Whether some algorithm is shown to earn those values. It can be false only if the opponent
    /// has one action, and so cannot pick from a menu.
    pub fn is_playable(&self) -> bool {
        self.solution.game().columns() > 1
            || self
                .profiles()
                .iter()
                .all(|profile| *profile == self.profiles()[0])
    }

    /// It plays, through [`Committed`](crate::learn::Committed). Its objective is one prior, in
    /// proportion to the slopes of that mean of tangents. Where a slope is negative, its game has the
    /// learner's payoffs against that type negated.
    pub fn certificate(&self) -> &Certificate {
        self.solution.certificate()
    }
}

/// As [`commit`](crate::commit), for a concave function of what the learner earns against each type.
///
/// The function is asked only about points at which each earning is between the least and the
/// largest of that type's payoffs for the learner. The gap is in the function's units. If it rounds,
/// as a logarithm must, the bounds are off by as much as its tangents are.
///
/// ```
/// use menusmith::{Family, Game, Options, Rational, Tangent, solve_concave};
///
/// // The mean, less a penalty on the difference between two types.
/// let objective = |earned: &[Rational]| {
///     let difference = &earned[0] - &earned[1];
///     let value = &earned[0] + &earned[1] - &difference * &difference;
///     let pull = difference * Rational::from(2);
///     Tangent::new(value, vec![Rational::ONE - &pull, Rational::ONE + &pull])
/// };
/// let game = Game::generate(Family::Pricing, 4, 4, 2, 0)?;
/// let gap = Rational::new(1, 1000);
/// let best = solve_concave(&game, &Options::default().gap(gap.clone()), objective)?;
/// assert!(best.upper() - best.lower() <= gap);
/// # Ok::<(), menusmith::Error>(())
/// ```
///
/// # Errors
/// As for [`commit`](crate::commit). Also if the options have an objective, a spite, a slack, a gap of 0 or the
/// class [`Class::Fixed`], if a tangent has not one slope for each type, or if the function is seen
/// above one of its own tangents by more than a sixteenth of the gap.
pub fn solve_concave(
    game: &Game,
    options: &Options,
    objective: impl Fn(&[Rational]) -> Tangent + Sync,
) -> Result<ConcaveSolution> {
    game.expect_certifiable()?;
    expect_fitting(options)?;
    let monitor = options.effort().monitor;
    let options = options.started().monitor(&monitor.unpublished());

    let model = Model::new(game, &objective, &options.gap_for(&game.reward_range())?)?;
    let solved = Problem::new(game, game, &options)
        .and_then(|problem| search(&problem.with_model(&model), &model));
    model.expect_sound()?;

    let solution = solved?;
    let status = match solution.status() {
        Status::Running => monitor.stopped().unwrap_or(Status::Failed),
        status => status,
    };
    Ok(ConcaveSolution { solution, status })
}

/// Where floors are enough there are no covers to find, but the tangents still come in stages, so
/// that a stop finds a certified pair.
fn search(problem: &Problem, model: &Model) -> Result<Solution> {
    if !problem.pieces.open().is_empty() {
        return expect_finite(problem.search()?.solution);
    }

    let mut master = problem.master()?;
    let mut stage = |aim: Option<&Rational>| {
        model.aim_at(aim);
        let master_solution = problem.optimise(&mut master)?;
        problem.certify_floors(master_solution, problem.bound_by_floors(&master))
    };

    let mut best = stage(None)?;
    while best.width() > problem.final_width {
        let aim = best.width() / Rational::from(STAGE_RATIO);
        match stage(Some((&aim).max(&problem.final_width))) {
            Ok(solution) if solution.width() < best.width() => best = solution,
            // A stage falls short of its aim only if it was stopped.
            Ok(_) | Err(Halt::Stopped(_)) => break,
            Err(halt) => return Err(halt.into()),
        }
    }
    Ok(best)
}

fn expect_fitting(options: &Options) -> Result<()> {
    let cause = if options.objective != Objective::Expected {
        "another objective"
    } else if options.spite.is_some() {
        "a spite"
    } else if options.opponent_slack.is_some() {
        "a slack"
    } else if options.class == Class::Fixed {
        "the class `fixed`"
    } else if options.given_gap()?.is_some_and(|gap| gap.is_zero()) {
        "a gap of 0"
    } else {
        return Ok(());
    };
    Err(Error::input(format!(
        "a concave objective cannot go with {cause}"
    )))
}
