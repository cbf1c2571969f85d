//! The profiles: distributions, incentive-compatible, free of regret, and worth `lower`.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::game::{Game, Weightings};
use super::numbers::{Sparse, at_most, dot, index, positive, show, total, weight};
use super::{Checked, require};
use crate::certificate::{Assignment, Class, PairWeights};

/// Returns what each type gets from its own profile.
pub(super) fn check(
    game: &Game,
    class: Class,
    assignment: &Assignment,
    weightings: &Weightings,
    lower: &BigRational,
) -> Checked<Vec<BigRational>> {
    let count = assignment.profiles.len();
    require(count == game.types, "size", || {
        format!(
            "assignment.profiles: has {count} entries, not {}",
            game.types
        )
    })?;
    let denominator = positive(&assignment.denominator)
        .map_err(|rejection| rejection.at("assignment.denominator"))?;
    let place = |owner: usize| {
        move |rejection: super::Rejection| {
            rejection.at(format_args!("assignment.profiles[{owner}]"))
        }
    };
    let read = |(owner, cells)| distribution(game, cells, &denominator).map_err(place(owner));
    let profiles = assignment
        .profiles
        .iter()
        .enumerate()
        .map(read)
        .collect::<Checked<Vec<_>>>()?;
    let values: Vec<BigInt> = profiles
        .iter()
        .zip(&game.payoffs)
        .map(|(profile, payoff)| dot(profile, payoff))
        .collect();
    for (owner, profile) in profiles.iter().enumerate() {
        incentive(game, profile, &values, &denominator).map_err(place(owner))?;
        if class != Class::General {
            regret(game, profile, &denominator).map_err(place(owner))?;
        }
    }
    let rewards: Vec<BigInt> = profiles
        .iter()
        .enumerate()
        .map(|(owner, profile)| dot(profile, game.reward(owner)))
        .collect();
    for (number, weighting) in weightings.rows.iter().enumerate() {
        let value = game.payoff(
            dot(weighting, &rewards),
            &(&denominator * &weightings.denominator),
        );
        require(at_most(lower, &value), "lower", || {
            format!(
                "weighting {number} of the profiles earns {}, not {}",
                show(&value),
                show(lower)
            )
        })?;
    }
    Ok(values
        .into_iter()
        .map(|value| game.payoff(value, &denominator))
        .collect())
}

/// The weights by cell.
fn distribution(game: &Game, cells: &PairWeights, denominator: &BigInt) -> Checked<Sparse> {
    let read = |(row, column, number): &_| {
        Ok((
            index(*row, game.rows)? * game.columns + index(*column, game.columns)?,
            weight(number)?,
        ))
    };
    let profile = cells.iter().map(read).collect::<Checked<Sparse>>()?;
    let sum = total(&profile);
    require(sum == *denominator, "distribution", || {
        format!(
            "it sums to {}, not 1",
            show(&BigRational::new_raw(sum, denominator.clone()))
        )
    })?;
    Ok(profile)
}

/// No type likes this profile better than its own.
fn incentive(game: &Game, profile: &Sparse, values: &[BigInt], denominator: &BigInt) -> Checked {
    let shown = |sum: &BigInt| show(&game.payoff(sum.clone(), denominator));
    for (other, (payoff, own)) in game.payoffs.iter().zip(values).enumerate() {
        let value = dot(profile, payoff);
        require(value <= *own, "incentive", || {
            format!(
                "it pays type {other} {}, more than the {} of that type's own",
                shown(&value),
                shown(own)
            )
        })?;
    }
    Ok(())
}

/// No fixed action earns the learner more than this profile does.
fn regret(game: &Game, profile: &Sparse, denominator: &BigInt) -> Checked {
    let shown = |sum: &BigInt| show(&game.payoff(sum.clone(), denominator));
    let earned = dot(profile, &game.learner);
    let marginal = profile
        .iter()
        .map(|(cell, weight)| (cell % game.columns, weight.clone()))
        .collect();
    for (action, fixed) in game.earnings(&marginal).iter().enumerate() {
        require(*fixed <= earned, "regret", || {
            format!(
                "action {action} earns {}, more than the profile's {}",
                shown(fixed),
                shown(&earned)
            )
        })?;
    }
    Ok(())
}
