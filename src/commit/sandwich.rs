//! The paper's sandwich problem: the best menu between two given ones.

use super::master::{Goal, Master, expect_solvable};
use crate::game::{Game, Objective, Profile};
use crate::lp::Effort;
use crate::menu::Menu;
use crate::number::Rational;
use crate::{Error, Result};

/// The best menu that contains `inner` and lies in `outer`: its exact objective, and each type's profile.
///
/// The menu is the convex hull of `inner` and those profiles. It is valid if `inner` is, which
/// [`Menu::validity`] can test. The answer comes without a certificate.
pub fn sandwich(
    game: &Game,
    inner: &Menu,
    outer: &Menu,
    objective: &Objective,
) -> Result<(Rational, Vec<Profile>)> {
    expect_solvable(game)?;
    game.learner()
        .expect_size(outer.shape().size(), "the outer menu")?;
    let (weightings, at_inner) = (objective.weightings(game)?, |error: Error| {
        error.at("the inner menu")
    });
    for (index, (matrix, bound)) in outer.half_spaces().iter().enumerate() {
        if inner.maximise(matrix).map_err(at_inner)?.value(matrix) > *bound {
            return Err(Error::input(format!(
                "the inner menu is not inside half-space {} of the outer menu",
                index + 1
            )));
        }
    }
    let favourites = game
        .payoffs()
        .iter()
        .map(|payoff| inner.maximise(payoff).map_err(at_inner))
        .collect::<Result<Vec<_>>>()?;
    let floors = crate::menu::caps_of(game, &favourites)?;
    let hints = |owner: usize| {
        favourites[owner]
            .cells
            .iter()
            .map(|(cell, _)| *cell)
            .collect()
    };
    let mut master = Master::new(
        game,
        &outer
            .limits()
            .into_iter()
            .map(|limit| (limit.line, limit.bound))
            .collect(),
        Goal::Earnings(&weightings),
        &floors,
        hints,
    );
    let assignment = master
        .solve(&Effort::guided(&crate::Monitor::default()))?
        .expect("each type can have its favourite profile of the inner menu");
    Ok((
        objective.value(game, &assignment.earnings)?,
        assignment.profiles,
    ))
}
