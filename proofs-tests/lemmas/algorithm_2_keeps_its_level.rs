//! Theorem 4.17: Algorithm 2's level stays within a step of the maximin optimum, and it earns that level.

use menusmith::learn::{BestResponder, Maximin, Opponent, Tally, play};
use menusmith::{Class, Game, Objective, Options, Rational, solve};

use super::{Outcome, Wanderer};
use crate::naive;
use crate::naive::cases::Draw;

const ROUNDS: u64 = 40_000;

/// The hypothesis is that the opponent forced an abort.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let optimum = solve(
        game,
        &Options::default()
            .class(Class::General)
            .objective(Objective::Maximin),
    )?;
    let (index, step) = (
        draw.below(game.types()),
        game.learner().range() / Rational::from(16) + Rational::new(1, 64),
    );
    let (mut learner, mut wandering) = (Maximin::new(game, &step)?, Maximin::new(game, &step)?);
    let (mut opponent, mut tally) = (
        BestResponder::to_maximin(&learner, index, ROUNDS)?,
        Tally::new(game),
    );
    // The aborts are over by then, and the rest is the schedule.
    let (forcing, scheduled) = (10 * ROUNDS.isqrt() + 2, 500);
    for _ in 0..forcing {
        tally.play_round(&mut learner, &mut opponent)?;
    }
    let aborts = learner.aborts();
    let earned = naive::value(
        &play(game, &mut learner, &mut opponent, scheduled)?,
        game.reward(index),
    );
    let stray = game.reward(index).range()
        * Rational::new(2 * (game.rows() * game.columns()) as i64, scheduled as i64);
    ensure!(
        learner.aborts() == aborts && (game.columns() == 1 || earned + stray >= *learner.level())
    );

    let played = play(
        game,
        &mut wandering,
        &mut Wanderer::new(game, draw) as &mut dyn Opponent,
        300,
    )?;
    for (learner, played, rounds) in [
        (&learner, tally.profile().ok_or("no round")?, forcing),
        (&wandering, played, 300),
    ] {
        ensure!(learner.level() + &step > *optimum.lower());
        let bounds = learner
            .guarantee(rounds)
            .opponent_values
            .ok_or("it states no bound")?;
        ensure!(
            game.payoffs()
                .iter()
                .zip(bounds)
                .all(|(payoff, bound)| naive::value(&played, payoff) <= bound)
        );
    }
    Ok(aborts > 0)
}
