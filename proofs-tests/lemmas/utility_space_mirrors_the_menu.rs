//! Lemma 4.12: a profile is in C(Φ, ε) just when its payoffs are in U(Φ, ε), and the one set is valid
//! just when the other is approachable.

use menusmith::{Game, Matrix, Menu, Rational, Verdict, approachable};

use super::{Outcome, coarse};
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
    match (
        menu.validity(&coarse())?.verdict(),
        approachable(&coordinates, &coarse())?.verdict(),
    ) {
        (Verdict::Valid, Verdict::Invalid(_)) | (Verdict::Invalid(_), Verdict::Valid) => {
            Err("the two verdicts contradict each other".into())
        }
        (_, Verdict::Invalid(witness)) => {
            ensure!(grid::violation_at_mix(game, &caps, &witness.probabilities()) > Rational::ZERO);
            Ok(true)
        }
        (_, verdict) => {
            ensure!(*verdict != Verdict::Valid || grid::has_answers(game, &caps));
            Ok(false)
        }
    }
}
