//! Lemma 2.6: M_NSR is the hull of the products x ⊗ y in which x best-responds to y, and lies in M_NR.

use menusmith::{Game, Menu, Rational};

use super::Outcome;
use crate::naive;
use crate::naive::cases::Draw;

/// The hypothesis is that M_NR reaches further than M_NSR in some direction tried.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    (0..4).try_fold(false, |held, _| Ok(in_one_direction(game, draw)? || held))
}

fn in_one_direction(game: &Game, draw: &mut Draw) -> Outcome {
    let (menu, direction) = (Menu::no_swap_regret(game), draw.matrix(game));
    // Two convex sets are equal if they reach equally far in every direction.
    let furthest = menu.maximise(&direction)?;
    ensure!(naive::value(&furthest, &direction) == naive::stackelberg(game.learner(), &direction));
    ensure!(
        naive::regret(&furthest, game.learner()) <= Rational::ZERO
            && Menu::no_regret(game).contains(&furthest)
    );
    for profile in [&furthest, &draw.profile(game)] {
        let (regret, swap_regret) = (
            naive::regret(profile, game.learner()),
            naive::swap_regret(profile, game.learner()),
        );
        ensure!(
            profile.regret(game.learner()) == regret
                && profile.swap_regret(game.learner()) == swap_regret
        );
        ensure!(menu.contains(profile) == (swap_regret == Rational::ZERO));
        ensure!(Menu::no_regret(game).contains(profile) == (regret <= Rational::ZERO));
    }
    Ok(
        naive::support(Menu::no_regret(game).half_spaces(), &direction)
            > Some(furthest.value(&direction)),
    )
}
