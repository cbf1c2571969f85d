//! The profiles: distributions, incentive-compatible, free of regret, and worth `lower`.

use std::collections::HashSet;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::game::Game;
use super::integer::Integer;
use super::numbers::{
    Sparse, add_multiple, at_most, common_denominator, dot, index, merged, over, positive,
    require_count, show, total, weight,
};
use super::{Checked, Context, Locate, Weightings, reject, require};
use crate::check::Class;
use crate::check::certificate::{Assignment, PairWeights};

pub(super) struct Offer {
    /// What each type gets from its own profile.
    pub values: Vec<BigRational>,
    /// Whether the learner that the certificate describes is of its class, and earns `lower`.
    pub playable: bool,
}

fn place(owner: usize) -> String {
    format!("assignment.profiles[{owner}]")
}

/// Each type's profile, and the denominator of them all.
pub(super) fn read(context: Context, assignment: &Assignment) -> Checked<(Vec<Sparse>, BigInt)> {
    let game = context.game;
    require_count(assignment.profiles.len(), game.types, "assignment.profiles")?;
    let denominator = positive(&assignment.denominator).at("assignment.denominator")?;

    let mut profiles = Vec::with_capacity(game.types);
    for (owner, cells) in assignment.profiles.iter().enumerate() {
        context.watch.poll()?;
        profiles.push(distribution(game, cells, &denominator).at(place(owner))?);
    }
    Ok((profiles, denominator))
}

pub(super) fn check(
    context: Context,
    assignment: &Assignment,
    weightings: &Weightings,
    lower: &BigRational,
) -> Checked<Offer> {
    let game = context.game;
    let (profiles, denominator) = &read(context, assignment)?;

    // What each profile pays its own type, and the learner.
    let mut values = Vec::with_capacity(game.types);
    let mut rewards = Vec::with_capacity(game.types);
    for (owner, profile) in profiles.iter().enumerate() {
        context.watch.poll()?;
        values.push(dot(profile, &game.payoffs[owner]));
        rewards.push(dot(profile, game.reward(owner)));
    }

    // Many types may share a profile.
    let mut seen = HashSet::new();
    let mut distinct: Vec<(usize, &Sparse)> = profiles.iter().enumerate().collect();
    distinct.retain(|(_, profile)| seen.insert(*profile));

    // A profile's weights sum to the denominator, so no sum on the way to a value is longer than this.
    let bits = (denominator * (game.largest_entry() + 1u32)).bits();
    if bits < u64::from(i128::BITS) {
        incentives::<i128>(context, &values, &distinct, denominator)?;
    } else {
        incentives::<BigInt>(context, &values, &distinct, denominator)?;
    }
    for (owner, profile) in distinct {
        if context.class != Class::General {
            regret(context, profile, denominator).at(place(owner))?;
        }
        if context.class == Class::NoSwapRegret {
            swap_regret(context, profile, denominator).at(place(owner))?;
        }
    }

    let goal = Goal {
        context,
        weightings,
        lower,
        denominator,
    };
    if let Some(Miss { weighting, mean }) = goal.first_miss(&rewards)? {
        let mean = show(&mean);
        let lower = show(lower);
        let detail = format!("weighting {weighting} of the profiles earns {mean}, not {lower}");
        return Err(reject("lower", detail));
    }

    let payoff = |value| game.payoff(value, denominator);
    Ok(Offer {
        values: values.into_iter().map(payoff).collect(),
        // With two actions, the opponent can spell which profile it wants.
        playable: game.columns > 1 || goal.is_reached_in_one_column(profiles)?,
    })
}

/// That every weighting of the learner's earnings is at least `lower`.
struct Goal<'a> {
    context: Context<'a>,
    weightings: &'a Weightings,
    lower: &'a BigRational,
    /// Of the profiles.
    denominator: &'a BigInt,
}

struct Miss {
    weighting: usize,
    mean: BigRational,
}

impl Goal<'_> {
    /// `rewards` are by type.
    fn first_miss(&self, rewards: &[BigInt]) -> Checked<Option<Miss>> {
        let total = self.denominator * &self.weightings.denominator;
        for (weighting, weights) in self.weightings.rows.iter().enumerate() {
            self.context.watch.poll()?;
            let mean = self.context.game.payoff(dot(weights, rewards), &total);
            if !at_most(self.lower, &mean) {
                return Ok(Some(Miss { weighting, mean }));
            }
        }
        Ok(None)
    }

    /// Whether the one profile that is played against one column reaches it.
    fn is_reached_in_one_column(&self, profiles: &[Sparse]) -> Checked<bool> {
        let Context { game, class, .. } = self.context;
        // One profile is the whole of M_NSR only if the learner has a single best action.
        let best = game.learner.iter().max();
        let best_actions = game
            .learner
            .iter()
            .filter(|entry| Some(*entry) == best)
            .count();
        if class == Class::Algorithm1 && best_actions > 1 {
            return Ok(false);
        }

        let played = played_in_one_column(self.context, profiles)?;
        let rewards = (0..game.types).map(|owner| dot(played, game.reward(owner)));
        Ok(self.first_miss(&rewards.collect::<Vec<_>>())?.is_none())
    }
}

/// An opponent with one action cannot pick, so the learner plays one profile for all types: the last
/// of those that are best under the game's prior.
pub(super) fn played_in_one_column<'a>(
    context: Context,
    profiles: &'a [Sparse],
) -> Checked<&'a Sparse> {
    let game = context.game;
    let prior = over(&game.prior, &common_denominator(&game.prior)?);
    let mut means = vec![BigInt::zero(); game.rows];
    for (owner, weight) in prior.iter().enumerate() {
        context.watch.poll()?;
        add_multiple(&mut means, weight, game.reward(owner));
    }
    let played = profiles.iter().max_by_key(|profile| dot(profile, &means));
    Ok(played.expect("there is a type"))
}

/// The weights by cell.
fn distribution(game: &Game, cells: &PairWeights, denominator: &BigInt) -> Checked<Sparse> {
    let mut profile = Vec::with_capacity(cells.len());
    for (row, column, number) in cells {
        let cell = index(*row, game.rows)? * game.columns + index(*column, game.columns)?;
        profile.push((cell, weight(number)?));
    }

    let sum = total(&profile);
    require(sum == *denominator, "distribution", || {
        let sum = BigRational::new_raw(sum, denominator.clone());
        format!("it sums to {}, not 1", show(&sum))
    })?;
    Ok(merged(profile))
}

/// No type likes a profile better than its own, which pays it its entry in `values`. Going type by type
/// keeps one matrix in the cache.
fn incentives<T: Integer>(
    context: Context,
    values: &[BigInt],
    profiles: &[(usize, &Sparse)],
    denominator: &BigInt,
) -> Checked {
    let game = context.game;
    let convert = |(cell, weight): &(usize, BigInt)| (*cell, T::of(weight));
    let profiles: Vec<(usize, Vec<(usize, T)>)> = profiles
        .iter()
        .map(|(owner, profile)| (*owner, profile.iter().map(convert).collect()))
        .collect();

    for (other, own) in values.iter().enumerate() {
        let payoff = T::all_of(&game.payoffs[other]);
        let most = T::of(own);
        for (owner, profile) in &profiles {
            context.watch.poll()?;
            let value = T::dot(profile, &payoff);
            if value > most {
                let value = game.show(&value.into(), denominator);
                let own = game.show(own, denominator);
                let detail =
                    format!("it pays type {other} {value}, more than the {own} of that type's own");
                return Err(reject("incentive", detail)).at(place(*owner));
            }
        }
    }
    Ok(())
}

/// No fixed action earns the learner more than this profile does.
fn regret(context: Context, profile: &Sparse, denominator: &BigInt) -> Checked {
    let game = context.game;
    let earned = dot(profile, &game.learner);
    let by_column = |(cell, weight): &(usize, BigInt)| (cell % game.columns, weight.clone());
    let marginal = merged(profile.iter().map(by_column).collect());

    for (action, fixed) in game.earnings(&marginal, context.watch)?.iter().enumerate() {
        require(*fixed <= earned, "regret", || {
            let fixed = game.show(fixed, denominator);
            let earned = game.show(&earned, denominator);
            format!("action {action} earns {fixed}, more than the profile's {earned}")
        })?;
    }
    Ok(())
}

/// In the rounds when the learner plays one action, no other would earn it more.
fn swap_regret(context: Context, profile: &Sparse, denominator: &BigInt) -> Checked {
    let game = context.game;
    let row_of = |(cell, _): &(usize, BigInt)| cell / game.columns;
    for cells in profile.chunk_by(|first, second| row_of(first) == row_of(second)) {
        let played = row_of(&cells[0]);
        let by_column = |(cell, weight): &(usize, BigInt)| (cell % game.columns, weight.clone());
        let earnings = game.earnings(&cells.iter().map(by_column).collect(), context.watch)?;

        for (action, instead) in earnings.iter().enumerate() {
            require(*instead <= earnings[played], "swap-regret", || {
                let gain = game.show(&(instead - &earnings[played]), denominator);
                format!("playing action {action} in place of action {played} gains {gain}")
            })?;
        }
    }
    Ok(())
}
