//! Lemma 3.1: an assignment comes from a menu between M_NSR and M_NR just when it has no regret, is
//! incentive-compatible and pays each type its Stackelberg value. Without ties, those are all the no-regret menus.

use menusmith::{Game, Menu, Options, Rational, Verdict, solve};

use super::{Outcome, coarse};
use crate::naive;
use crate::naive::cases::Draw;

fn meets_the_conditions(game: &Game, assignment: &[menusmith::Profile]) -> bool {
    let floors = game
        .payoffs()
        .iter()
        .map(|payoff| naive::stackelberg(game.learner(), payoff));
    assignment
        .iter()
        .all(|profile| naive::regret(profile, game.learner()) <= Rational::ZERO)
        && naive::is_incentive_compatible(game, assignment)
        && naive::caps(game, assignment)
            .into_iter()
            .zip(floors)
            .all(|(cap, floor)| cap >= floor)
}

/// The hypothesis is that the game is free of ties, so that the optimal no-regret menu is tested too.
pub fn necessary(game: &Game, draw: &mut Draw) -> Outcome {
    let cut = draw.matrix(game);
    let bound = naive::stackelberg(game.learner(), &cut) + draw.share();
    let menu = Menu::no_regret(game).with_half_space(cut, bound)?;
    let picks = (0..game.types())
        .map(|index| menu.pick(game, index, &Rational::ZERO))
        .collect::<Result<Vec<_>, _>>()?;
    ensure!(meets_the_conditions(game, &picks));
    let plain = naive::is_free_of_ties(game.learner());
    ensure!(!plain || meets_the_conditions(game, solve(game, &Options::default())?.profiles()));
    Ok(plain)
}

pub fn sufficient(game: &Game, draw: &mut Draw) -> Outcome {
    // Random rewards lead to a random corner of the polytope.
    let tilted = game
        .clone()
        .with_rewards((0..game.types()).map(|_| Some(draw.matrix(game))).collect())?;
    let (_, assignment) = naive::algorithm_1(&tilted, &draw.objective(game));
    ensure!(meets_the_conditions(game, &assignment));
    let menu =
        Menu::no_regret(game).intersection(Menu::candidate(game, &assignment, &Rational::ZERO)?)?;
    ensure!(!matches!(
        menu.validity(&coarse())?.verdict(),
        Verdict::Invalid(_)
    ));
    for (profile, payoff) in assignment.iter().zip(game.payoffs()) {
        ensure!(
            menu.contains(profile)
                && menu.maximise(payoff)?.value(payoff) == naive::value(profile, payoff)
        );
    }
    Ok(game.types() > 1)
}
