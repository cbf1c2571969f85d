//! Lemma B.2: a learner that moves to the next one at each abort stays near the hull of their menus.

use menusmith::learn::{BlackwellAbort, Tally};
use menusmith::{Error, Game, Matrix, Menu, Rational};

use super::{Outcome, Wanderer};
use crate::naive;
use crate::naive::cases::Draw;

/// The hypothesis is that at least two learners played.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (direction, mut opponent) = (draw.matrix(game), Wanderer::new(game, draw));
    // Each type's own floor is often just too little for all of them at once.
    let floor = |payoff: &Matrix| {
        naive::lp::maximin(&payoff.to_rows(), &[])
            .map(|(value, _)| value)
            .unwrap_or_default()
    };
    let (mut total, mut allowed, mut left, mut players) = (Rational::ZERO, Rational::ZERO, 600, 0);
    for share in (0..=16).map(|step| Rational::new(step, 16)) {
        let caps: Vec<Rational> = game
            .payoffs()
            .iter()
            .map(|payoff| (payoff.max() - floor(payoff)) * &share + floor(payoff))
            .collect();
        let (mut learner, mut tally) = (
            BlackwellAbort::new(&Menu::capped(game, &caps)?),
            Tally::new(game),
        );
        while tally.rounds() < left {
            match tally.play_round(&mut learner, &mut opponent) {
                Err(Error::Aborted(_)) => break,
                round => drop(round?),
            }
        }
        let Some(played) = tally.profile() else {
            continue;
        };
        let near: Vec<Rational> = caps
            .iter()
            .zip(learner.excess_bounds(tally.rounds()))
            .map(|(cap, bound)| cap + bound)
            .collect();
        let reach = naive::support(Menu::capped(game, &near)?.half_spaces(), &direction)
            .ok_or("the play is in no menu")?;
        total += naive::value(&played, &direction) * Rational::from(tally.rounds());
        allowed += reach * Rational::from(tally.rounds());
        (left, players) = (left - tally.rounds(), players + 1);
    }
    ensure!(left == 0 && total <= allowed);
    Ok(players > 1)
}
