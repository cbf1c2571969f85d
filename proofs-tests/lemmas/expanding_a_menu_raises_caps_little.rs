//! Lemmas 4.9 and 4.13: a point within ε of C(Φ) is in C(Φ, ε √(mn)), and one within ε of it in
//! payoff space is in C(Φ, ε). Validity then follows by upward closure. Norms are squared.

use menusmith::{Game, Menu, Profile, Rational};

use super::Outcome;
use crate::naive::cases::Draw;
use crate::naive::{self, dot, minus};

/// A profile of C(Φ), one outside it, and the squared excess of that one.
fn straddle(
    game: &Game,
    draw: &mut Draw,
) -> menusmith::Result<Option<(Profile, Profile, Rational)>> {
    let menu = Menu::candidate(game, &draw.assignment(game), &Rational::ZERO)?;
    let Ok(inside) = menu.maximise(&game.payoffs()[0]) else {
        return Ok(None);
    };
    let outside = naive::blend(&inside, &draw.assignment(game)[0], &draw.share());
    let excess = menu.excess(&outside);
    Ok((excess > Rational::ZERO).then(|| (inside, outside, &excess * &excess)))
}

pub fn in_profile_space(game: &Game, draw: &mut Draw) -> Outcome {
    let Some((inside, outside, excess)) = straddle(game, draw)? else {
        return Ok(false);
    };
    let step = minus(&inside.to_rows().concat(), &outside.to_rows().concat());
    // The paper's payoffs are at most 1 in size.
    let size = game
        .payoffs()
        .iter()
        .flat_map(naive::flat)
        .map(|entry| &entry * &entry)
        .max()
        .unwrap_or_default();
    ensure!(excess <= dot(&step, &step) * Rational::from(step.len()) * size);
    Ok(true)
}

pub fn in_payoff_space(game: &Game, draw: &mut Draw) -> Outcome {
    let Some((inside, outside, excess)) = straddle(game, draw)? else {
        return Ok(false);
    };
    let step: Vec<Rational> = game
        .payoffs()
        .iter()
        .map(|payoff| naive::value(&outside, payoff) - naive::value(&inside, payoff))
        .collect();
    ensure!(excess <= dot(&step, &step));
    Ok(true)
}
