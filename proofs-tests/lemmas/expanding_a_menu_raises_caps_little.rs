//! Lemmas 4.9 and 4.13: if the ε-expansion of C(Φ) is valid, so is C(Φ, ε √(mn)). If that of U(Φ) is
//! approachable, so is C(Φ, ε).
//!
//! An expansion is no polytope. So each property finds an ε for which it holds a polytope that is
//! valid, and then puts the conclusion to the oracle. The hypothesis is that C(Φ) itself is invalid.

use menusmith::{Game, Menu, Profile, Rational, Strategy, Verdict};

use super::{Outcome, coarse};
use crate::naive::answers::{has_answers, is_decided};
use crate::naive::cases::Draw;
use crate::naive::{self, Table, dot, lp, minus};

fn root_from_above(square: &Rational) -> menusmith::Result<Rational> {
    Rational::try_from(square.to_f64().sqrt() * (1.0 + 1e-12))
}

fn is_valid_with(game: &Game, assignment: &[Profile], epsilon: &Rational) -> Outcome {
    let menu = Menu::candidate(game, assignment, epsilon)?;
    let caps: Vec<Rational> = menu
        .half_spaces()
        .iter()
        .map(|(_, cap)| cap.clone())
        .collect();
    Ok(
        !matches!(menu.validity(&coarse())?.verdict(), Verdict::Invalid(_))
            && has_answers(game, &caps),
    )
}

/// The squared distance from a point to the profile under the caps that keeps most of its weight.
fn squared_distance(game: &Game, caps: &[Rational], point: &[Rational]) -> Option<Rational> {
    // The variables are the weight that is kept in each cell, and then that which is added.
    let twice = |entries: Vec<Rational>| [entries.clone(), entries].concat();
    let cells = point.len();
    let unit = |cell: usize| {
        (0..2 * cells)
            .map(|other| u32::from(other == cell).into())
            .collect()
    };

    let mut rows: Vec<lp::Row> = (0..cells)
        .map(|cell| (unit(cell), point[cell].clone()))
        .collect();
    rows.extend(lp::equal(vec![Rational::ONE; 2 * cells], Rational::ONE));
    rows.extend(
        game.payoffs()
            .iter()
            .zip(caps)
            .map(|(payoff, cap)| (twice(naive::flat(payoff)), cap.clone())),
    );
    let (_, weights) = lp::maximise(
        &[vec![Rational::ONE; cells], vec![Rational::ZERO; cells]].concat(),
        &rows,
    )?;

    let step = minus(&minus(point, &weights[..cells]), &weights[cells..]);
    Some(dot(&step, &step))
}

pub fn in_profile_space(game: &Game, draw: &mut Draw) -> Outcome {
    let assignment = draw.assignment(game);
    let caps = naive::caps(game, &assignment);

    // The products of one mix x are a valid menu, and are furthest from C(Φ) at a pure column.
    // This x has the least excess.
    let mut rooms: Table = Vec::new();
    for (payoff, cap) in game.payoffs().iter().zip(&caps) {
        rooms.extend((0..game.columns()).map(|column| {
            (0..game.rows())
                .map(|row| cap - payoff.get(row, column))
                .collect()
        }));
    }
    let x = Strategy::new(&lp::maximin(&rooms, &[]).ok_or("a game has a value")?.1)?;
    let distance = |column: usize| {
        let corner = Profile::product(&x, &Strategy::pure(column, game.columns()));
        squared_distance(game, &caps, &corner.to_rows().concat())
    };
    let Some(squares) = (0..game.columns())
        .map(distance)
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(false);
    };

    // The paper's payoffs are at most 1 in size.
    let size = game
        .payoffs()
        .iter()
        .flat_map(naive::flat)
        .map(|entry| entry.abs())
        .max()
        .unwrap_or_default();
    let cells = Rational::from(game.rows() * game.columns());
    let raise = root_from_above(&(squares.into_iter().max().unwrap_or_default() * cells))? * size;
    ensure!(is_valid_with(game, &assignment, &raise)?);
    Ok(!has_answers(game, &caps))
}

pub fn in_payoff_space(game: &Game, draw: &mut Draw) -> Outcome {
    let assignment = draw.assignment(game);
    let caps = naive::caps(game, &assignment);

    // U(Φ) moved by a vector lies in its expansion by that vector's length.
    let rooms = game.payoffs().iter().zip(&caps);
    let mut shift: Vec<Rational> = rooms.map(|(payoff, cap)| payoff.max() - cap).collect();
    for _ in 0..6 {
        let mut shorter = shift.clone();
        let index = draw.below(game.types());
        shorter[index] = &shift[index] * draw.share();
        let moved: Vec<Rational> = caps
            .iter()
            .zip(&shorter)
            .map(|(cap, rise)| cap + rise)
            .collect();
        if is_decided(game, &moved) && has_answers(game, &moved) {
            shift = shorter;
        }
    }

    ensure!(is_valid_with(
        game,
        &assignment,
        &root_from_above(&dot(&shift, &shift))?
    )?);
    Ok(!has_answers(game, &caps))
}
