//! The class `fixed`: one mix, and a best response to it from each type, are worth `lower`.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::game::Game;
use super::numbers::{Mix, at_most, dot, index, mix, require_count, show};
use super::{Checked, Context, Locate, Weightings, require};
use crate::check::certificate::Commitment;

pub(super) fn check(
    context: Context,
    commitment: &Commitment,
    weightings: &Weightings,
    lower: &BigRational,
) -> Checked {
    let game = context.game;
    let x = mix(&commitment.mix, game.rows).at("commitment.mix")?;
    require_count(
        commitment.responses.len(),
        game.types,
        "commitment.responses",
    )?;

    let mut rewards = Vec::with_capacity(game.types);
    for (owner, &response) in commitment.responses.iter().enumerate() {
        is_best_response(context, &x, owner, response)
            .at(format_args!("commitment.responses[{owner}]"))?;
        rewards.push(in_column(game, game.reward(owner), &x, response));
    }

    let total = &x.total * &weightings.denominator;
    for (weighting, weights) in weightings.rows.iter().enumerate() {
        context.watch.poll()?;
        let mean = game.payoff(dot(weights, &rewards), &total);
        require(at_most(lower, &mean), "lower", || {
            let mean = show(&mean);
            let lower = show(lower);
            format!("weighting {weighting} of the responses earns {mean}, not {lower}")
        })?;
    }
    Ok(())
}

/// Times the mix's total.
fn in_column(game: &Game, matrix: &[BigInt], x: &Mix, column: usize) -> BigInt {
    let terms = x.weights.iter();
    terms
        .map(|(action, weight)| weight * &game.row(matrix, *action)[column])
        .sum()
}

fn is_best_response(context: Context, x: &Mix, owner: usize, response: usize) -> Checked {
    let game = context.game;
    let payoff = &game.payoffs[owner];
    let own = in_column(game, payoff, x, index(response, game.columns)?);

    for column in 0..game.columns {
        context.watch.poll()?;
        let other = in_column(game, payoff, x, column);
        require(other <= own, "response", || {
            let other = game.show(&other, &x.total);
            let own = game.show(&own, &x.total);
            format!("column {column} pays the type {other}, more than its response's {own}")
        })?;
    }
    Ok(())
}
