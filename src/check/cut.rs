//! What a mix of the opponent can force: the cuts behind `upper`, and the witness of invalid caps.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::numbers::{Mix, Sparse, at_most, dot, index, mix, plus, show, times};
use super::{Checked, Context, Locate, require};
use crate::check::Class;
use crate::check::certificate::{Cut, Piece, Witness};

/// Every assignment of the class has `Σ_i h_i U_i(φ_i) ≥ floor`.
pub(super) struct Inequality {
    pub h: Sparse,
    /// Times the game's denominator.
    pub floor: BigRational,
}

/// Every learner of the class must answer `y` from the piece. The pieces must have passed
/// `menu::check`.
pub(super) fn check(context: Context, cut: &Cut, pieces: &[Piece]) -> Checked<Inequality> {
    let Context { game, class, .. } = context;
    let actions = &pieces[index(cut.piece, pieces.len())?].actions;
    let h = mix(&cut.h, game.types)?.weights;
    let y = mix(&cut.y, game.columns)?;

    require(
        cut.interior.is_some() == class.breaks_its_ties(),
        "class",
        || {
            "`interior` is for cuts of the classes `no-regret` and `no-swap-regret`, which need it"
                .into()
        },
    )?;
    if class != Class::General {
        in_region(context, actions, &y)?;
    }
    if let Some(interior) = &cut.interior {
        inside_region(context, actions, &mix(interior, game.columns)?)?;
    }

    let least = least_paid(context, actions, &h, &y)?;
    Ok(Inequality {
        h,
        floor: BigRational::new_raw(least, y.total),
    })
}

/// What the piece earns against `y`, and what each action outside it does. Its own rows are equal.
fn earnings(context: Context, actions: &[usize], y: &Mix) -> Checked<(BigInt, Sparse)> {
    let game = context.game;
    let earned = |action| dot(&y.weights, game.row(&game.learner, action));
    let mut in_piece = vec![false; game.rows];
    for &action in actions {
        in_piece[action] = true;
    }

    let mut rivals = Vec::new();
    for rival in (0..game.rows).filter(|&action| !in_piece[action]) {
        context.watch.poll()?;
        rivals.push((rival, earned(rival)));
    }
    Ok((earned(actions[0]), rivals))
}

/// The piece is a best response to `y`.
fn in_region(context: Context, actions: &[usize], y: &Mix) -> Checked {
    let game = context.game;
    let (own, rivals) = earnings(context, actions, y)?;
    for (rival, earned) in rivals {
        require(earned <= own, "cut", || {
            let earned = game.show(&earned, &y.total);
            let own = game.show(&own, &y.total);
            format!("against y, action {rival} earns {earned} and the piece {own}")
        })?;
    }
    Ok(())
}

/// The piece is the only best response to `interior`.
fn inside_region(context: Context, actions: &[usize], interior: &Mix) -> Checked {
    let (own, rivals) = earnings(context, actions, interior)?;
    for (rival, earned) in rivals {
        require(earned < own, "interior", || {
            format!("against the interior point, action {rival} earns as much as the piece")
        })?;
    }
    Ok(())
}

/// `min over actions a of Σ_i h_i U_i(a, y)`, times the game's denominator and the total of `y`.
fn least_paid(context: Context, actions: &[usize], h: &Sparse, y: &Mix) -> Checked<BigInt> {
    let game = context.game;
    let mut payments = vec![BigInt::zero(); actions.len()];
    for (owner, weight) in h {
        for (column, share) in &y.weights {
            context.watch.poll()?;
            let factor = weight * share;
            for (paid, &action) in payments.iter_mut().zip(actions) {
                *paid += &factor * &game.row(&game.payoffs[*owner], action)[*column];
            }
        }
    }
    Ok(payments.into_iter().min().expect("a piece has an action"))
}

/// Every answer to the witness's `y` breaks a cap. Returns `y`.
pub(super) fn witness(
    context: Context,
    witness: &Witness,
    caps: &[BigRational],
) -> Checked<Vec<BigRational>> {
    let game = context.game;
    let h = mix(&witness.h, game.types).at("witness")?.weights;
    let y = mix(&witness.y, game.columns).at("witness")?;

    let actions: Vec<usize> = (0..game.rows).collect();
    let forced = game.payoff(least_paid(context, &actions, &h, &y)?, &y.total);
    let mut allowed = BigRational::zero();
    for (owner, weight) in &h {
        context.watch.poll()?;
        allowed = plus(&allowed, &times(weight, &caps[*owner]));
    }
    require(!at_most(&forced, &allowed), "witness", || {
        let forced = show(&forced);
        let allowed = show(&allowed);
        format!("an answer holds h of the payoffs to {forced}, within h of the caps, {allowed}")
    })?;

    let mut dense = vec![BigInt::zero(); game.columns];
    for (column, weight) in y.weights {
        dense[column] += weight;
    }
    let probability = |weight| BigRational::new_raw(weight, y.total.clone());
    Ok(dense.into_iter().map(probability).collect())
}
