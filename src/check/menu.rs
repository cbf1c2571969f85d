//! The menu is valid: every action is in a piece or dominated, and every piece respects the caps.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::answer::RivalSums;
use super::game::Game;
use super::numbers::{add_multiple, at_most, fractions, index, mix, positive, show, weights};
use super::peak::{Term, peak, regret_terms, swap_terms};
use super::{Checked, Context, Locate, piece, require};
use crate::check::Class;
use crate::check::certificate::{Ceiling, Dropped, Menu};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    InPiece,
    Dropped,
}

/// Returns the caps that the menu proves valid.
pub(super) fn check(context: Context, menu: &Menu) -> Checked<Vec<BigRational>> {
    let caps = fractions(&menu.caps, context.game.types, "menu.caps")?;
    let roles = partition(context.game, menu).at("menu")?;
    for (number, dropped) in menu.dropped.iter().enumerate() {
        dominance(context, dropped, &roles).at(format_args!("menu.dropped[{number}]"))?;
    }
    let last = &mut RivalSums::default();
    for (number, piece) in menu.pieces.iter().enumerate() {
        piece::check(context, piece, &caps, last).at(format_args!("menu.pieces[{number}]"))?;
    }
    Ok(caps)
}

/// Each action is named once. Returns each one's role.
fn partition(game: &Game, menu: &Menu) -> Checked<Vec<Role>> {
    let in_pieces = menu.pieces.iter().flat_map(|piece| &piece.actions);
    let in_pieces = in_pieces.map(|&action| (action, Role::InPiece));
    let dropped = menu
        .dropped
        .iter()
        .map(|dropped| (dropped.action, Role::Dropped));

    let mut roles = vec![None; game.rows];
    for (action, role) in in_pieces.chain(dropped) {
        let earlier = roles[index(action, game.rows)?].replace(role);
        require(earlier.is_none(), "partition", || {
            format!("action {action} is named twice")
        })?;
    }
    for (action, role) in roles.iter().enumerate() {
        require(role.is_some(), "partition", || {
            format!("action {action} is neither in a piece nor dropped")
        })?;
    }
    Ok(roles.into_iter().flatten().collect())
}

/// A mix of kept actions is at least as good as the dropped one; for `algorithm-1`, better.
fn dominance(context: Context, dropped: &Dropped, roles: &[Role]) -> Checked {
    let game = context.game;
    let mix = mix(&dropped.mix, game.rows)?;

    let mut earnings = vec![BigInt::zero(); game.columns];
    for (action, weight) in &mix.weights {
        context.watch.poll()?;
        require(roles[*action] == Role::InPiece, "dominance", || {
            format!("the mix uses action {action}, which is in no piece")
        })?;
        add_multiple(&mut earnings, weight, game.row(&game.learner, *action));
    }

    let own_row = game.row(&game.learner, dropped.action);
    for (column, (earned, own)) in earnings.iter().zip(own_row).enumerate() {
        let own = own * &mix.total;
        let dominates = match context.class {
            Class::Algorithm1 => *earned > own,
            _ => *earned >= own,
        };
        require(dominates, "dominance", || {
            let earned = game.show(earned, &mix.total);
            let own = game.show(&own, &mix.total);
            format!("in column {column} the mix earns {earned} and the action {own}")
        })?;
    }
    Ok(())
}

/// Each type's profile, which pays it `values`, pays its cap or else the most that any profile of
/// the class can.
pub(super) fn caps_are_reached(
    context: Context,
    menu: &Menu,
    caps: &[BigRational],
    values: &[BigRational],
) -> Checked {
    let mut at_ceiling = vec![false; context.game.types];
    for (number, proof) in menu.ceilings.iter().enumerate() {
        ceiling(context, proof, values).at(format_args!("menu.ceilings[{number}]"))?;
        at_ceiling[proof.owner] = true;
    }

    for (owner, (cap, value)) in caps.iter().zip(values).enumerate() {
        context.watch.poll()?;
        require(at_ceiling[owner] || at_most(cap, value), "cap", || {
            let cap = show(cap);
            let value = show(value);
            format!("menu.caps[{owner}]: is {cap}, but the type's profile pays {value}")
        })?;
    }
    Ok(())
}

/// `s U_i(a, j) + Σ_b (λ_b + λ_ab) D_b(a, j) ≤ s U_i(φ_i)` in every cell.
fn ceiling(context: Context, proof: &Ceiling, values: &[BigRational]) -> Checked {
    let game = context.game;
    let owner = index(proof.owner, game.types)?;
    let scale = positive(&proof.scale)?;

    let mut terms = regret_terms(context, &weights(&proof.multipliers, game.rows)?)?;
    if let Some(multipliers) = &proof.swap_multipliers {
        terms.extend(swap_terms(context, multipliers)?);
    }
    terms.push(Term::new(scale.clone(), &game.payoffs[owner]));
    let proved = game.payoff(peak(context, &terms)?, &scale);

    require(at_most(&proved, &values[owner]), "ceiling", || {
        let value = show(&values[owner]);
        format!(
            "it proves {}, but the type's profile pays {value}",
            show(&proved)
        )
    })
}
