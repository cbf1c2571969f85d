//! The paper's δ-grid: the validity oracle's naive twin, over either simplex.

use menusmith::{Game, Rational};

use super::{Table, dot, lp};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Axis {
    Mixes,
    Weightings,
}

/// Every distribution whose probabilities are multiples of `1 / steps`.
pub fn points(size: usize, steps: usize) -> Table {
    fn fill(size: usize, left: usize) -> Vec<Vec<usize>> {
        if size == 1 {
            return vec![vec![left]];
        }
        (0..=left)
            .flat_map(|first| {
                fill(size - 1, left - first)
                    .into_iter()
                    .map(move |rest| [vec![first], rest].concat())
            })
            .collect()
    }
    fill(size, steps)
        .into_iter()
        .map(|counts| {
            counts
                .into_iter()
                .map(|count| Rational::new(count as i64, steps as i64))
                .collect()
        })
        .collect()
}

/// The most by which the best answer to `y` exceeds a cap. It has an answer if this is at most 0.
pub fn violation_at_mix(game: &Game, caps: &[Rational], y: &[Rational]) -> Rational {
    let payoffs: Vec<Table> = game
        .payoffs()
        .iter()
        .map(|payoff| payoff.to_rows())
        .collect();
    let row = |action: usize| {
        payoffs
            .iter()
            .zip(caps)
            .map(|(payoff, cap)| dot(&payoff[action], y) - cap)
            .collect()
    };
    lp::maximin(&(0..game.rows()).map(row).collect::<Table>(), &[])
        .unwrap()
        .0
}

/// The most by which some mix makes every answer exceed the caps, weighted by `h`.
pub fn violation_at_weighting(game: &Game, caps: &[Rational], h: &[Rational]) -> Rational {
    let entry = |action, column| {
        game.payoffs()
            .iter()
            .zip(caps)
            .zip(h)
            .map(|((payoff, cap), weight)| (payoff.get(action, column) - cap) * weight)
            .sum()
    };
    let row = |action| {
        (0..game.columns())
            .map(|column| entry(action, column))
            .collect()
    };
    lp::maximin(&(0..game.rows()).map(row).collect::<Table>(), &[])
        .unwrap()
        .0
}

/// The largest violation on the grid, and how much larger it can be between the grid's points.
pub fn violation(game: &Game, caps: &[Rational], axis: Axis, steps: usize) -> (Rational, Rational) {
    let size = if axis == Axis::Mixes {
        game.columns()
    } else {
        game.types()
    };
    let at = if axis == Axis::Mixes {
        violation_at_mix
    } else {
        violation_at_weighting
    };
    let widest = game
        .payoffs()
        .iter()
        .zip(caps)
        .map(|(payoff, cap)| (payoff.max() - cap).max(cap - payoff.min()))
        .max()
        .unwrap();
    // Rounding to the grid moves a distribution by at most size / (2 steps) in total.
    (
        points(size, steps)
            .iter()
            .map(|point| at(game, caps, point))
            .max()
            .unwrap(),
        widest * Rational::new(size as i64, 2 * steps as i64),
    )
}
