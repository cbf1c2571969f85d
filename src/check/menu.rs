//! The menu is valid: every action is in a piece or dominated, and every piece respects the caps.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::game::Game;
use super::numbers::{add_multiple, at_most, fractions, index, mix, positive, show, weights};
use super::peak::{peak, regret_terms};
use super::{Checked, cover, require};
use crate::certificate::{Ceiling, Class, Dropped, Menu, Piece};

/// Returns the caps that the menu proves valid.
pub(super) fn check(game: &Game, class: Class, menu: &Menu) -> Checked<Vec<BigRational>> {
    let caps = fractions(&menu.caps, game.types, "menu.caps")?;
    let kept = partition(game, menu).map_err(|rejection| rejection.at("menu"))?;
    for (number, dropped) in menu.dropped.iter().enumerate() {
        dominance(game, class, dropped, &kept)
            .map_err(|rejection| rejection.at(format_args!("menu.dropped[{number}]")))?;
    }
    for (number, piece) in menu.pieces.iter().enumerate() {
        let checked =
            members(game, class, piece).and_then(|()| cover::check(game, class, piece, &caps));
        checked.map_err(|rejection| rejection.at(format_args!("menu.pieces[{number}]")))?;
    }
    Ok(caps)
}

/// Each action is named once. Returns which are in a piece.
fn partition(game: &Game, menu: &Menu) -> Checked<Vec<bool>> {
    let mut kept = vec![None; game.rows];
    let in_pieces = menu
        .pieces
        .iter()
        .flat_map(|piece| &piece.actions)
        .map(|action| (*action, true));
    for (action, in_piece) in
        in_pieces.chain(menu.dropped.iter().map(|dropped| (dropped.action, false)))
    {
        let earlier = kept[index(action, game.rows)?].replace(in_piece);
        require(earlier.is_none(), "partition", || {
            format!("action {action} is named twice")
        })?;
    }
    for (action, named) in kept.iter().enumerate() {
        require(named.is_some(), "partition", || {
            format!("action {action} is neither in a piece nor dropped")
        })?;
    }
    Ok(kept.into_iter().flatten().collect())
}

/// The piece has the actions that its class asks for.
fn members(game: &Game, class: Class, piece: &Piece) -> Checked {
    let (count, row) = (piece.actions.len(), |action: &usize| {
        game.row(&game.learner, *action)
    });
    let (fits, wanted) = match class {
        Class::General => (count == game.rows, "every action"),
        Class::Algorithm1 => (count == 1, "one action"),
        Class::NoRegret => {
            let equal = |first| piece.actions.iter().all(|action| row(action) == row(first));
            (
                piece.actions.first().is_some_and(equal),
                "one or more actions with equal rows",
            )
        }
    };
    require(fits, "class", || {
        format!(
            "a piece of the class `{class}` has {wanted}, not {:?}",
            piece.actions
        )
    })?;
    Ok(())
}

/// A mix of kept actions is at least as good as the dropped one; for `algorithm-1`, better.
fn dominance(game: &Game, class: Class, dropped: &Dropped, kept: &[bool]) -> Checked {
    let (mix, total) = mix(&dropped.mix, game.rows)?;
    let mut earned = vec![BigInt::zero(); game.columns];
    for (action, weight) in &mix {
        require(kept[*action], "dominance", || {
            format!("the mix uses action {action}, which is in no piece")
        })?;
        add_multiple(&mut earned, weight, game.row(&game.learner, *action));
    }
    for (column, (earned, own)) in earned
        .iter()
        .zip(game.row(&game.learner, dropped.action))
        .enumerate()
    {
        let own = own * &total;
        let dominates = if class == Class::Algorithm1 {
            *earned > own
        } else {
            *earned >= own
        };
        let [earned, own] = [earned.clone(), own].map(|sum| game.payoff(sum, &total));
        require(dominates, "dominance", || {
            format!(
                "in column {column} the mix earns {} and the action {}",
                show(&earned),
                show(&own)
            )
        })?;
    }
    Ok(())
}

/// Each type's profile pays it its cap, or else the most that any profile of the class can.
pub(super) fn caps_are_reached(
    game: &Game,
    class: Class,
    menu: &Menu,
    caps: &[BigRational],
    values: &[BigRational],
) -> Checked {
    let mut exempt = vec![false; game.types];
    for (number, proof) in menu.ceilings.iter().enumerate() {
        ceiling(game, class, proof, values)
            .map_err(|rejection| rejection.at(format_args!("menu.ceilings[{number}]")))?;
        exempt[proof.owner] = true;
    }
    for (owner, (cap, value)) in caps.iter().zip(values).enumerate() {
        let reached = exempt[owner] || at_most(cap, value);
        require(reached, "cap", || {
            format!(
                "menu.caps[{owner}]: is {}, but the type's profile pays {}",
                show(cap),
                show(value)
            )
        })?;
    }
    Ok(())
}

fn ceiling(game: &Game, class: Class, proof: &Ceiling, values: &[BigRational]) -> Checked {
    let (owner, scale) = (index(proof.owner, game.types)?, positive(&proof.scale)?);
    let mut terms = regret_terms(game, class, &weights(&proof.multipliers, game.rows)?)?;
    terms.push((scale.clone(), &game.payoffs[owner]));
    let (proved, value) = (game.payoff(peak(game, &terms), &scale), &values[owner]);
    require(at_most(&proved, value), "ceiling", || {
        format!(
            "it proves {}, but the type's profile pays {}",
            show(&proved),
            show(value)
        )
    })?;
    Ok(())
}
