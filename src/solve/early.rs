//! Wide bounds that need no master program, for a search that may not reach its first stage.
//!
//! `upper` is what the learner would earn if each type gave it its best cell. In the class `general`, `lower` is that
//! of the best single action. Elsewhere each type is offered a profile of the class that usually pays it so far above its
//! floor that a few pivots prove the menu valid. No search starts from these bounds, so they change no finished answer.
//!
//! The benchmark `ordinary` would show a change in the tuned numbers here.

use std::time::Duration;

use super::crowd::{SMALLEST_CROWD, favourites};
use super::problem::{Incumbent, Problem};
use super::{Solution, Stage, single_action};
use crate::base::number::{Integer, Rational, round_to_total};
use crate::base::parallel::{self, Load};
use crate::base::{Ending, Error, Halt, Result, Stop, Strategy};
use crate::check::Class;
use crate::check::certificate::{Bound, Number};
use crate::game::{Game, Matrix, Profile};
use crate::lp::MatrixGame;

/// A search takes about a second for this many of `k m n (m + k)`, where a crowd's `k` counts as that of its first groups.
const WORK_PER_SECOND: f64 = 4.5e7;
/// The early bounds cost up to a fifth of a search. Before a shorter one, that is not worth it.
const LONG_SEARCH: Duration = Duration::from_secs(12);

/// The weights of an offer sum to 2 to this power, so that the checker needs no long numbers.
const MIX_BITS: u32 = 16;
/// The checker shows each profile to each type, which is many times quicker if the weights fit in a word.
const WORD_BITS: i64 = 62;
/// Between rivals, a thousandth more of the share can cost an offer a tenth of the payoffs' range.
const BISECTIONS: usize = 18;

/// Runs a search. If that ends with no bounds, these take their place. They are found before a search that looks long, and
/// else in the grace after a stop.
pub(super) fn around<'a>(
    problem: &mut Problem<'a>,
    search: impl FnOnce(&mut Problem<'a>) -> Result<Solution>,
) -> Result<Solution> {
    let monitor = problem.effort.monitor.clone();
    let patience = monitor
        .time_left()
        .map_or(LONG_SEARCH, |left| LONG_SEARCH.min(left / 2));
    let looks_long = rough_time(problem.game) > patience;
    let early = if looks_long {
        try_for_bounds(problem)?
    } else {
        None
    };

    let outcome = search(problem);
    let (Err(Error::Interrupted), Some(status)) = (&outcome, monitor.stopped()) else {
        return outcome;
    };
    problem.effort.monitor = monitor.with_grace();
    let early = if looks_long {
        early
    } else {
        try_for_bounds(problem)?
    };
    let early = early.ok_or(Error::Interrupted)?;
    Ok(early.ended(Ending::with_status(status, None), &monitor))
}

/// `None` after a stop or at a limit, which the search may still get past. Any other error is a fault.
fn try_for_bounds(problem: &mut Problem) -> Result<Option<Solution>> {
    match bounds(problem) {
        Err(Error::Interrupted | Error::Input(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn rough_time(game: &Game) -> Duration {
    let per_cell = game.types() * (game.rows() + game.types().min(SMALLEST_CROWD));
    Duration::from_secs_f64(game.learner().cells() as f64 * per_cell as f64 / WORK_PER_SECOND)
}

fn bounds(problem: &mut Problem) -> Result<Solution> {
    let incumbent = match problem.pieces.class {
        Class::General => single_action::best(problem)?,
        Class::NoSwapRegret => generous(problem, false)?,
        _ => {
            problem.add_regret_rows()?;
            generous(problem, problem.effort.guided)?
        }
    };

    let best_cells: Vec<Rational> = problem.game.rewards().map(Matrix::max).collect();
    let means = problem
        .weightings
        .iter()
        .map(|weighting| weighting.mean(&best_cells));
    let (upper, weighting) = means.zip(0..).min().expect("there is a weighting");
    let bound = Bound {
        weightings: vec![(weighting, Number::Small(1))],
        incentives: Vec::new(),
        regrets: Vec::new(),
        swap_regrets: None,
        cuts: Vec::new(),
    };
    let stage = Stage::first(incumbent.master_solution.value.clone(), upper);
    Ok(problem.certify(incumbent, bound, vec![stage])?)
}

/// Without swap regret, no profile pays a type more than it can force. So that class `has_room` for no offer.
fn generous(problem: &Problem, has_room: bool) -> Result<Incumbent, Halt> {
    let offers = match has_room {
        true => offers(problem)?,
        false => vec![None; problem.game.types()],
    };
    let (pieces, plays) = problem.pieces.held_to(&offers, &problem.effort)?;
    let offered: Vec<_> = offers.into_iter().flatten().collect();
    Ok(favourites::beside_plays(
        problem, &pieces, &offered, &plays, WORD_BITS,
    )?)
}

/// For each type, a profile without regret that pays it well, if one is found. In each the opponent plays the mix
/// that holds the learner down most, so that little reward is enough to leave no regret.
fn offers(problem: &Problem) -> Result<Vec<Option<Profile>>, Stop> {
    let learner = problem.game.learner();
    let losses = learner.negated();
    let rows = (0..learner.rows()).map(|action| losses.tempered().float_row(action));
    let minimax = MatrixGame::in_groups(rows.collect(), vec![learner.rows()])
        .guess(&problem.effort.monitor)?;
    let Some(minimax) = minimax else {
        return Ok(vec![None; problem.game.types()]);
    };

    let mix = Strategy::of_weights(round_to_total(&minimax.reply, MIX_BITS));
    let earnings = (0..learner.rows()).map(|action| learner.against(action, &mix));
    let hindsight = earnings.max().expect("there is an action");
    parallel::try_map(
        problem.game.types(),
        Load::NumbersEach(learner.cells()),
        |type_index| {
            problem.effort.poll()?;
            Ok(offer(
                learner,
                &problem.game.payoffs()[type_index],
                &mix,
                &hindsight,
            ))
        },
    )
}

/// Each column of the mix is answered by the row with the most `(1 − share) U + share L`. Bisection finds about the
/// least share that leaves no regret, where the best fixed action earns `hindsight`.
fn offer(
    learner: &Matrix,
    payoff: &Matrix,
    mix: &Strategy,
    hindsight: &Rational,
) -> Option<Profile> {
    let profile = |share: f64| {
        let blend = |cell: usize| {
            (1.0 - share) * payoff.line().float[cell] + share * learner.line().float[cell]
        };
        let played = mix
            .weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        let cells = played.map(|(column, weight)| {
            let cells = (column..learner.cells()).step_by(learner.columns());
            let best = cells.max_by(|a, b| blend(*a).total_cmp(&blend(*b)));
            (best.expect("there is a row"), weight.clone())
        });
        let mut cells: Vec<(usize, Integer)> = cells.collect();
        cells.sort_unstable();
        Profile::of_weights(learner.size(), cells)
    };

    let mut found = None;
    let mut shares = 0.0..1.0;
    for _ in 0..BISECTIONS {
        let share = f64::midpoint(shares.start, shares.end);
        let tried = profile(share);
        if tried.value(learner) >= *hindsight {
            found = Some(tried);
            shares.end = share;
        } else {
            shares.start = share;
        }
    }
    found
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/the_answer_comes_first.rs"]
mod the_answer_comes_first;
