//! The remark on sandwich menus: the same program finds the best menu between any two.

use menusmith::{Game, Menu, Rational, sandwich};

use super::Outcome;
use crate::naive;
use crate::naive::cases::Draw;

/// The hypothesis is that some menu beats the inner one.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (objective, outer, cut) = (
        draw.objective(game),
        Menu::no_regret(game),
        draw.matrix(game),
    );
    ensure!(
        sandwich(game, &Menu::no_swap_regret(game), &outer, &objective)?.0
            == naive::algorithm_1(game, &objective).0
    );

    let inner = outer
        .clone()
        .with_half_space(cut.clone(), naive::stackelberg(game.learner(), &cut))?;
    let floors: Option<Vec<_>> = game
        .payoffs()
        .iter()
        .map(|payoff| naive::support(inner.half_spaces(), payoff))
        .collect();
    let (value, profiles) = sandwich(game, &inner, &outer, &objective)?;
    ensure!(value == naive::master(game, &objective, &floors.ok_or("the inner menu is empty")?).0);
    ensure!(
        naive::is_incentive_compatible(game, &profiles)
            && profiles.iter().all(|profile| outer.contains(profile))
    );
    let alone = (0..game.types()).map(|index| {
        Ok(inner
            .pick(game, index, &Rational::ZERO)?
            .value(game.reward(index)))
    });
    let alone = objective.value(game, &alone.collect::<menusmith::Result<Vec<_>>>()?)?;
    ensure!(alone <= value && sandwich(game, &inner, &inner, &objective)?.0 == alone);
    let widest = sandwich(game, &inner, &Menu::everything(game), &objective)?.0;
    ensure!(value <= widest);
    Ok(alone < widest)
}
