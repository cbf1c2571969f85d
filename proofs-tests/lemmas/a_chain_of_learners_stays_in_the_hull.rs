//! Lemma B.2: a learner that moves to the next one at each abort stays near the hull of their menus.
//!
//! The distance to the hull is found by a linear program, which sees only the whole play and the
//! menus, and nothing of what each link did or promised.

use menusmith::learn::{BlackwellAbort, Maximin, Tally};
use menusmith::{Error, Game, Matrix, Menu, Profile, Rational};

use super::{Outcome, Wanderer};
use crate::naive::cases::Draw;
use crate::naive::{self, Table, lp};

const ROUNDS: u64 = 1500;

/// The least total excess with which a profile can be cut into one part for each list of caps.
fn distance_from_the_hull(game: &Game, links: &Table, played: &Profile) -> Option<Rational> {
    // The variables are each link's part, and then each link's excess.
    let shares = played.to_rows().concat();
    let cells = shares.len();
    let width = links.len() * (cells + 1);
    let mut rows = Vec::new();
    for (cell, share) in shares.into_iter().enumerate() {
        let is_in_cell = |place: usize| place < links.len() * cells && place % cells == cell;
        rows.extend(lp::equal(
            (0..width)
                .map(|place| u32::from(is_in_cell(place)).into())
                .collect(),
            share,
        ));
    }

    let mut cost = vec![Rational::ZERO; width];
    for (link, caps) in links.iter().enumerate() {
        let excess = links.len() * cells + link;
        cost[excess] = -Rational::ONE;
        for (payoff, cap) in game.payoffs().iter().zip(caps) {
            let mut row = vec![Rational::ZERO; width];
            row.splice(
                link * cells..(link + 1) * cells,
                naive::flat(payoff).iter().map(|entry| entry - cap),
            );
            row[excess] = -Rational::ONE;
            rows.push((row, Rational::ZERO));
        }
    }
    lp::maximise(&cost, &rows).map(|(value, _)| -value)
}

/// What the paper's rate allows: `2 √(links · ln k / T)` ranges, and some rounds outside each menu.
fn allowance(game: &Game, links: usize, rounds_outside: usize) -> f64 {
    let range = game
        .payoffs()
        .iter()
        .map(|payoff| payoff.range().to_f64())
        .fold(0.0, f64::max);
    let share = links as f64 / ROUNDS as f64;
    range
        * (2.0 * (share * (game.types() as f64).ln()).sqrt() + share * rounds_outside as f64 + 1e-6)
}

/// Two menus that push one direction down and up, and share another cap that may make them abort.
/// Each is also given up after a set time. The hypothesis is that the play is nearer to their hull
/// than to either.
pub fn of_opposed_menus(game: &Game, draw: &mut Draw) -> Outcome {
    let direction = draw.matrix(game);
    let opposite = Matrix::new(
        direction
            .to_rows()
            .iter()
            .map(|row| row.iter().map(|entry| -entry)),
    )?;
    let game = &Game::new(
        game.learner().clone(),
        vec![direction, opposite, draw.matrix(game)],
    )?;
    let mut opponent = Wanderer::new(game, draw);
    let mut tally = Tally::new(game);
    let mut links = Vec::new();

    for pushed in 0..2 {
        let cap = |index: usize, share: Rational| {
            let payoff = &game.payoffs()[index];
            let (floor, _) = lp::maximin(&payoff.to_rows(), &[]).unwrap_or_default();
            (payoff.max() - &floor) * share + floor
        };
        let mut caps = vec![
            cap(0, Rational::ONE),
            cap(1, Rational::ONE),
            cap(2, draw.share()),
        ];
        caps[pushed] = cap(pushed, Rational::ZERO);

        let mut learner = BlackwellAbort::new(&Menu::capped(game, &caps)?);
        let start = tally.rounds();
        while tally.rounds() < start + ROUNDS / 2 {
            match tally.play_round(&mut learner, &mut opponent) {
                Err(Error::Aborted(_)) => break,
                round => drop(round?),
            }
        }
        links.push(caps);
    }
    let Some(played) = tally.profile() else {
        return Ok(false);
    };

    // A chain that aborted early has played fewer rounds.
    let distance = distance_from_the_hull(game, &links, &played).ok_or("no parts were found")?;
    let shortness = (ROUNDS as f64 / tally.rounds() as f64).sqrt();
    ensure!(distance.to_f64() <= allowance(game, links.len(), 0) * shortness);
    let mut alone = links
        .chunks(1)
        .map(|link| distance_from_the_hull(game, &link.to_vec(), &played));
    Ok(alone.all(|alone| alone.as_ref() > Some(&distance)))
}

/// Algorithm 2's own chain. The hypothesis is that it aborted.
pub fn of_algorithm_2(game: &Game, draw: &mut Draw) -> Outcome {
    let step = game.learner().range() / Rational::from(3) + Rational::new(1, 4);
    let mut learner = Maximin::new(game, &step)?;
    let mut opponent = Wanderer::new(game, draw);
    let mut tally = Tally::new(game);
    let mut links = vec![learner.caps().to_vec()];

    for _ in 0..ROUNDS {
        tally.play_round(&mut learner, &mut opponent)?;
        if links.last().is_some_and(|caps| caps != learner.caps()) {
            links.push(learner.caps().to_vec());
        }
    }

    // Each link's signal and schedule can stray by a round for each cell and each type.
    let played = tally.profile().ok_or("no round")?;
    let distance = distance_from_the_hull(game, &links, &played).ok_or("no parts were found")?;
    let outside = game.rows() * game.columns() + game.types();
    ensure!(distance.to_f64() <= allowance(game, learner.aborts() as usize + 1, outside));
    Ok(learner.aborts() > 0)
}
