//! Lemma 4.12: a profile is in C(Φ, ε) just when its payoffs are in U(Φ, ε), and the one set is valid
//! just when the other is approachable.

use menusmith::{Game, Matrix, Menu, Rational, Verdict, approachable};

use super::{Outcome, coarse, is_confirmed};
use crate::naive::cases::Draw;
use crate::naive::{self, grid};

/// The hypothesis is that the menu is invalid; more of them are not.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (assignment, epsilon, profile) = (
        draw.assignment(game),
        draw.share() / Rational::from(8),
        draw.profile(game),
    );
    let menu = Menu::candidate(game, &assignment, &epsilon)?;
    let caps: Vec<Rational> = naive::caps(game, &assignment)
        .iter()
        .map(|cap| cap + &epsilon)
        .collect();
    ensure!(
        menu.contains(&profile)
            == game
                .payoffs()
                .iter()
                .zip(&caps)
                .all(|(payoff, cap)| naive::value(&profile, payoff) <= *cap)
    );

    // U(Φ, ε) is the orthant, in the coordinates cap − payoff.
    let room = |(payoff, cap): (&Matrix, &Rational)| {
        Matrix::new(
            payoff
                .to_rows()
                .into_iter()
                .map(|row| row.into_iter().map(|entry| cap - entry)),
        )
    };
    let coordinates = game
        .payoffs()
        .iter()
        .zip(&caps)
        .map(room)
        .collect::<Result<Vec<_>, _>>()?;

    // Each side is decided twice: by the library, and by a twin that shares nothing with it.
    let in_profile_space = menu.validity(&coarse())?.verdict().clone();
    let in_payoff_space = approachable(&coordinates, &coarse())?.verdict().clone();
    ensure!(
        is_confirmed(&in_profile_space, game, &caps) && is_confirmed(&in_payoff_space, game, &caps)
    );

    // Blackwell's own condition: every half-space that holds U(Φ, ε) can be forced.
    let (shortfall, _) = grid::violation(game, &caps, grid::Axis::Weightings, 6);
    ensure!(in_profile_space != Verdict::Valid || shortfall <= Rational::ZERO);
    Ok(matches!(in_profile_space, Verdict::Invalid(_)))
}
