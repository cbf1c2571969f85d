//! The largest cell of a weighted sum of matrices.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::game::Game;
use super::numbers::{Sparse, add_multiple, total};
use super::{Checked, require};
use crate::certificate::Class;

/// A factor, and a matrix. A single row stands for the matrix that repeats it.
pub(super) type Term<'a> = (BigInt, &'a [BigInt]);

/// The terms of `Σ_b multipliers[b] * (L(a, j) − L(b, j))`, which no profile without regret makes negative.
pub(super) fn regret_terms<'a>(
    game: &'a Game,
    class: Class,
    multipliers: &Sparse,
) -> Checked<Vec<Term<'a>>> {
    require(
        class != Class::General || multipliers.is_empty(),
        "class",
        || "the class `general` allows no regret multipliers".into(),
    )?;
    let rows = multipliers
        .iter()
        .map(|(action, weight)| (-weight, game.row(&game.learner, *action)));
    Ok(rows
        .chain([(total(multipliers), &game.learner[..])])
        .collect())
}

/// Factors can have thousands of digits, so their leading bits first rule out most cells.
pub(super) fn peak(game: &Game, terms: &[Term]) -> BigInt {
    let dropped = terms
        .iter()
        .map(|(factor, _)| factor.bits())
        .max()
        .unwrap_or(0)
        .saturating_sub(40);
    let (mut rough, mut error) = (vec![BigInt::zero(); game.learner.len()], BigInt::zero());
    for (factor, matrix) in terms {
        let leading = factor >> dropped;
        rough
            .chunks_mut(matrix.len())
            .for_each(|sums| add_multiple(sums, &leading, matrix));
        // The dropped bits are worth less than 1, so they move a cell by less than its entry.
        error += matrix.iter().map(Signed::abs).max().unwrap_or_default();
    }
    let contends = rough.iter().max().expect("a game has a cell") - &error - &error;
    let exact = |cell: usize| {
        terms
            .iter()
            .map(|(factor, matrix)| factor * &matrix[cell % matrix.len()])
            .sum()
    };
    (0..rough.len())
        .filter(|&cell| rough[cell] >= contends)
        .map(exact)
        .max()
        .expect("the roughly largest cell contends")
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/peak_matches_every_cell.rs"]
mod peak_matches_every_cell;
