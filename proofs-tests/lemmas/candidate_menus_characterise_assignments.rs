//! Lemma 4.2: an assignment comes from a valid menu just when it is incentive-compatible and C(Φ) is valid.

use menusmith::{Class, Game, Menu, Options, Rational, Verdict, solve};

use super::{Outcome, coarse, is_refuted};
use crate::naive;
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;

/// What the types pick from any valid menu meets both conditions.
pub fn necessary(game: &Game, draw: &mut Draw) -> Outcome {
    let mut menu = Menu::everything(game);
    for _ in 0..2 {
        menu = menu.with_half_space(draw.matrix(game), draw.share() * Rational::from(3))?;
    }
    if *menu.validity(&coarse())?.verdict() != Verdict::Valid {
        return Ok(false);
    }
    let picks = (0..game.types())
        .map(|index| menu.pick(game, index, &Rational::ZERO))
        .collect::<Result<Vec<_>, _>>()?;
    let caps = naive::caps(game, &picks);
    ensure!(naive::is_incentive_compatible(game, &picks));
    ensure!(has_answers(game, &caps) && !is_refuted(game, &caps)?);
    Ok(true)
}

/// An assignment that meets both conditions is what the types pick from its candidate menu.
pub fn sufficient(game: &Game, draw: &mut Draw) -> Outcome {
    let solution = solve(
        game,
        &Options::default()
            .class(Class::General)
            .objective(draw.objective(game)),
    )?;
    let (assignment, caps) = (solution.profiles(), naive::caps(game, solution.profiles()));
    ensure!(naive::is_incentive_compatible(game, assignment) && has_answers(game, &caps));
    let menu = Menu::candidate(game, assignment, &Rational::ZERO)?;
    for ((profile, payoff), cap) in assignment.iter().zip(game.payoffs()).zip(caps) {
        ensure!(menu.contains(profile) && naive::support(menu.half_spaces(), payoff) == Some(cap));
    }
    Ok(game.types() > 1)
}
