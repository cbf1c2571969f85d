//! The paper's sandwich problem: the best menu between two given ones.

use super::master::{Goal, Master};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result};
use crate::game::menu::{Menu, caps_of};
use crate::game::{Game, Matrix, Objective, Profile};
use crate::lp::Effort;

/// As [`sandwich_with`], with no monitor.
#[doc(hidden)]
pub fn sandwich(
    game: &Game,
    inner: &Menu,
    outer: &Menu,
    objective: &Objective,
) -> Result<(Rational, Vec<Profile>)> {
    sandwich_with(game, inner, outer, objective, &Monitor::default())
}

/// The best menu that contains `inner` and lies in `outer`: its exact objective, and each type's
/// profile.
///
/// The menu is the convex hull of `inner` and those profiles. It is valid if `inner` is, which
/// [`Menu::validity`] can test. The answer comes without a certificate.
///
/// # Errors
/// If `inner` is empty or not inside `outer`, `outer` is a hull, a menu or the priors do not fit
/// the game, or the game is too large to solve. Also if the monitor stops the call.
pub fn sandwich_with(
    game: &Game,
    inner: &Menu,
    outer: &Menu,
    objective: &Objective,
    monitor: &Monitor,
) -> Result<(Rational, Vec<Profile>)> {
    game.learner()
        .expect_size(outer.shape().size(), "the outer menu")?;
    let weightings = objective.weightings(game)?;
    let best_inside = |matrix: &Matrix| {
        let best = inner.maximise_with(matrix, monitor);
        best.map_err(|error| error.at("the inner menu"))
    };

    let half_spaces = outer
        .try_half_spaces()
        .map_err(|error| error.at("the outer menu"))?;
    for (number, (matrix, bound)) in (1..).zip(half_spaces) {
        if best_inside(matrix)?.value(matrix) > *bound {
            return Err(Error::input(format!(
                "the inner menu is not inside half-space {number} of the outer menu"
            )));
        }
    }

    // Each type's floor is what its favourite profile of the inner menu pays it.
    let favourites = game.payoffs().iter().map(best_inside);
    let favourites: Vec<Profile> = favourites.collect::<Result<_>>()?;
    let hints = |type_index: usize| {
        favourites[type_index]
            .cells
            .iter()
            .map(|(cell, _)| *cell)
            .collect()
    };
    let mut master = Master::new(
        game,
        &outer.limits()?,
        Goal::Earnings(&weightings),
        hints,
        monitor,
    )?;
    master.set_floors(&caps_of(game, &favourites)?);

    let Some(assignment) = master.solve(&Effort::guided(monitor))? else {
        unreachable!("each type can have its favourite profile of the inner menu");
    };
    Ok((
        objective.value(game, &assignment.earnings)?,
        assignment.profiles,
    ))
}
