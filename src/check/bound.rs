//! Nothing beats `upper`: the cuts are fair, and the multipliers sum the constraints to that bound.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::game::{Game, Weightings};
use super::numbers::{Sparse, at_most, dot, index, mix, pair_weights, plus, show, weight};
use super::peak::{Term, peak, regret_terms};
use super::{Checked, Rejection, require};
use crate::certificate::{Bound, Class, Cut, Piece, Witness};

/// The pieces must have passed `menu::check`.
pub(super) fn check(
    game: &Game,
    class: Class,
    bound: &Bound,
    pieces: &[Piece],
    weightings: &Weightings,
    upper: &BigRational,
) -> Checked {
    let at = |field: &'static str| {
        move |rejection: Rejection| rejection.at(format_args!("bound.{field}"))
    };
    let (shares, mass) = mix(&bound.weightings, weightings.rows.len()).map_err(at("weightings"))?;
    let incentives =
        pair_weights(&bound.incentives, game.types, game.types).map_err(at("incentives"))?;
    let regrets = pair_weights(&bound.regrets, game.types, game.rows).map_err(at("regrets"))?;

    // Per type: the factors of the learner's reward and of its own payoff, and every other term.
    let (mut rewards, mut own) = (
        vec![BigInt::zero(); game.types],
        vec![BigInt::zero(); game.types],
    );
    let terms: Checked<Vec<Vec<Term>>> = regrets
        .iter()
        .map(|multipliers| regret_terms(game, class, multipliers))
        .collect();
    let mut terms = terms.map_err(at("regrets"))?;
    for (number, share) in &shares {
        weightings.rows[*number]
            .iter()
            .for_each(|(owner, weight)| rewards[*owner] += share * weight);
    }
    for (envious, row) in incentives.into_iter().enumerate() {
        for (envied, multiplier) in row {
            own[envious] += &multiplier;
            terms[envied].push((-multiplier, &game.payoffs[envious]));
        }
    }
    let mut floors = BigRational::zero();
    for (number, cut) in bound.cuts.iter().enumerate() {
        let place = |rejection: Rejection| rejection.at(format_args!("bound.cuts[{number}]"));
        let (multiplier, (h, floor)) = (
            weight(&cut.multiplier).map_err(place)?,
            fair_cut(game, class, cut, pieces).map_err(place)?,
        );
        h.iter()
            .for_each(|(owner, weight)| own[*owner] += &multiplier * weight);
        floors = plus(
            &floors,
            &BigRational::new_raw(-multiplier * floor.numer(), floor.denom().clone()),
        );
    }

    let mut peaks = BigInt::zero();
    for (owner, mut terms) in terms.into_iter().enumerate() {
        // The weightings' denominator scales the objective, so it scales the rest too.
        terms.push((own[owner].clone(), &game.payoffs[owner]));
        terms
            .iter_mut()
            .for_each(|(factor, _)| *factor *= &weightings.denominator);
        terms.push((rewards[owner].clone(), game.reward(owner)));
        peaks += peak(game, &terms);
    }
    let (sum, denominator) = plus(
        &BigRational::new_raw(peaks, weightings.denominator.clone()),
        &floors,
    )
    .into_raw();
    let proved = game.payoff(sum, &(denominator * mass));
    require(at_most(&proved, upper), "upper", || {
        format!(
            "the multipliers prove {}, not {}",
            show(&proved),
            show(upper)
        )
    })?;
    Ok(())
}

/// The least that `actions` can hold `h` of the types' payoffs to against `y`, times the game's denominator.
fn least(
    game: &Game,
    actions: impl Iterator<Item = usize>,
    h: &Sparse,
    (y, total): &(Sparse, BigInt),
) -> BigRational {
    let paid = |action| {
        h.iter()
            .map(|(owner, weight)| weight * dot(y, game.row(&game.payoffs[*owner], action)))
            .sum::<BigInt>()
    };
    BigRational::new_raw(
        actions.map(paid).min().expect("a piece has an action"),
        total.clone(),
    )
}

/// Every learner of the class must answer `y` from the piece. Returns `h` and the cut's right side.
fn fair_cut(
    game: &Game,
    class: Class,
    cut: &Cut,
    pieces: &[Piece],
) -> Checked<(Sparse, BigRational)> {
    let actions = &pieces[index(cut.piece, pieces.len())?].actions;
    let (h, y) = (mix(&cut.h, game.types)?.0, mix(&cut.y, game.columns)?);
    require(
        cut.interior.is_some() == (class == Class::NoRegret),
        "class",
        || "`interior` is for cuts of the class `no-regret`, which need it".into(),
    )?;
    if class != Class::General {
        let earnings = game.earnings(&y.0);
        let shown = |action: usize| show(&game.payoff(earnings[action].clone(), &y.1));
        for (rival, earned) in earnings.iter().enumerate() {
            require(*earned <= earnings[actions[0]], "cut", || {
                format!(
                    "against y, action {rival} earns {} and the piece {}",
                    shown(rival),
                    shown(actions[0])
                )
            })?;
        }
    }
    if let Some(interior) = &cut.interior {
        let earnings = game.earnings(&mix(interior, game.columns)?.0);
        for (rival, earned) in earnings.iter().enumerate() {
            let worse = *earned < earnings[actions[0]] || actions.contains(&rival);
            require(worse, "interior", || {
                format!("against the interior point, action {rival} earns as much as the piece")
            })?;
        }
    }
    let floor = least(game, actions.iter().copied(), &h, &y);
    Ok((h, floor))
}

/// Every answer to the witness's `y` breaks a cap. Returns `y`.
pub(super) fn witness(
    game: &Game,
    witness: &Witness,
    caps: &[BigRational],
) -> Checked<Vec<BigRational>> {
    let place = |rejection: Rejection| rejection.at("witness");
    let (h, y) = (
        mix(&witness.h, game.types).map_err(place)?.0,
        mix(&witness.y, game.columns).map_err(place)?,
    );
    let (sum, total) = least(game, 0..game.rows, &h, &y).into_raw();
    let forced = game.payoff(sum, &total);
    let weighted = h.iter().map(|(owner, weight)| {
        BigRational::new_raw(weight * caps[*owner].numer(), caps[*owner].denom().clone())
    });
    let allowed = weighted.fold(BigRational::zero(), |sum, cap| plus(&sum, &cap));
    require(!at_most(&forced, &allowed), "witness", || {
        format!(
            "an answer holds h of the payoffs to {}, within h of the caps, {}",
            show(&forced),
            show(&allowed)
        )
    })?;
    let mut dense = vec![BigInt::zero(); game.columns];
    y.0.into_iter()
        .for_each(|(column, weight)| dense[column] += weight);
    Ok(dense
        .into_iter()
        .map(|weight| BigRational::new_raw(weight, total.clone()))
        .collect())
}
