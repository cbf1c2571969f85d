//! Theorems 2.1, 4.7 and 4.18: on a valid menu `BlackwellAbort` never aborts and stays within its
//! bound. On an invalid one, repeating the witness makes it abort. Valid or not, each profile can be had.

use menusmith::learn::{BestResponder, BlackwellAbort, Defector, Maximin, Opponent, play};
use menusmith::{Error, Game, Menu, Rational, Verdict};

use super::{Constant, Outcome, Wanderer, is_about, stated_cost, verdict};
use crate::naive::cases::Draw;
use crate::naive::{self, grid};

fn width(payoff: &menusmith::Matrix, cap: &Rational) -> Rational {
    (payoff.max() - cap).max(cap - payoff.min())
}

pub fn on_valid_menus(game: &Game, draw: &mut Draw) -> Outcome {
    let (caps, rounds) = (draw.caps(game), 1 + draw.below(400) as u64);
    if verdict(game, &caps)? != Verdict::Valid {
        return Ok(false);
    }
    let wanderer = Wanderer::new(game, draw);
    let mut opponent: Box<dyn Opponent> = if draw.below(2) == 0 {
        Box::new(wanderer)
    } else {
        Box::new(Defector::new(wanderer, game, 0, 0)?)
    };
    let mut learner = BlackwellAbort::new(&Menu::capped(game, &caps)?);
    let played = play(game, &mut learner, &mut *opponent, rounds)?;
    for ((payoff, cap), bound) in game
        .payoffs()
        .iter()
        .zip(&caps)
        .zip(learner.excess_bounds(rounds))
    {
        ensure!(naive::value(&played, payoff) - cap <= bound);
        ensure!(is_about(
            &bound,
            width(payoff, cap).to_f64()
                * stated_cost(4.0 * rounds as f64, game.types(), game.rows() + 1, rounds)
        ));
    }
    Ok(true)
}

/// The hypothesis is that the violation is large enough for the bound to force an abort in time.
pub fn on_invalid_menus(game: &Game, draw: &mut Draw) -> Outcome {
    const ROUNDS: u64 = 3000;
    let caps = draw.caps(game);
    let Verdict::Invalid(witness) = verdict(game, &caps)? else {
        return Ok(false);
    };
    let mut learner = BlackwellAbort::new(&Menu::capped(game, &caps)?);
    let forced = learner.excess_bounds(ROUNDS).into_iter().max()
        < Some(grid::violation_at_mix(
            game,
            &caps,
            &witness.probabilities(),
        ));
    match play(game, &mut learner, &mut Constant(witness), ROUNDS) {
        Err(Error::Aborted(own)) => {
            ensure!(grid::violation_at_mix(game, &caps, &own.probabilities()) > Rational::ZERO);
        }
        played => {
            ensure!(played.is_ok() && !forced);
        }
    }
    Ok(forced)
}

/// Algorithm 2's first level is `BlackwellAbort` with the signal and the schedules, on an assignment
/// that random rewards vary. The hypothesis is that its menu is invalid.
pub fn each_profile_can_be_had(game: &Game, draw: &mut Draw) -> Outcome {
    const ROUNDS: u64 = 400;
    if game.columns() == 1 {
        return Ok(false);
    }
    let game = &game
        .clone()
        .with_rewards((0..game.types()).map(|_| Some(draw.matrix(game))).collect())?;
    let fresh = Maximin::new(game, &Rational::new(1, 3))?;
    let stray =
        Rational::from(game.rows() * game.columns() + game.types()) / Rational::from(ROUNDS);

    for (index, payoff) in game.payoffs().iter().enumerate() {
        // With no rounds to spend on aborts, it only follows.
        let mut follower = BestResponder::to_maximin(&fresh, index, 0)?;
        let mut learner = fresh.clone();
        let played = play(game, &mut learner, &mut follower, ROUNDS)?;

        let reward = game.reward(index);
        ensure!(learner.aborts() == 0);
        ensure!(
            (naive::value(&played, payoff) - &fresh.caps()[index]).abs() <= payoff.range() * &stray
        );
        ensure!(naive::value(&played, reward) + reward.range() * &stray >= *fresh.level());
    }
    Ok(!naive::answers::has_answers(game, fresh.caps()))
}
