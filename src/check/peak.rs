//! The largest cell of a weighted sum of matrices.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::numbers::{Sparse, add_multiple, total};
use super::{Checked, Context, require};
use crate::check::Class;

/// The leading bits of the factors that the screen uses. Times a usual payoff, they fit one word.
const SCREEN_BITS: u64 = 40;

pub(super) struct Term<'a> {
    pub factor: BigInt,
    /// A single row stands for the matrix that repeats it.
    pub matrix: &'a [BigInt],
}

/// The terms of `Σ_b multipliers[b] * (L(a, j) − L(b, j))`, which no profile without regret makes
/// negative.
pub(super) fn regret_terms<'a>(
    context: Context<'a>,
    multipliers: &Sparse,
) -> Checked<Vec<Term<'a>>> {
    let Context { game, class, .. } = context;
    require(
        class != Class::General || multipliers.is_empty(),
        "class",
        || "the class `general` allows no regret multipliers".into(),
    )?;

    let mut terms = vec![Term {
        factor: total(multipliers),
        matrix: &game.learner,
    }];
    for (action, weight) in multipliers {
        terms.push(Term {
            factor: -weight,
            matrix: game.row(&game.learner, *action),
        });
    }
    Ok(terms)
}

/// Factors can have thousands of digits, so their leading bits first rule out most cells.
pub(super) fn peak(context: Context, terms: &[Term]) -> Checked<BigInt> {
    let longest = terms.iter().map(|term| term.factor.bits()).max();
    let dropped = longest.unwrap_or(0).saturating_sub(SCREEN_BITS);

    // Each cell is within `error` of `rough`, in units of 2^dropped.
    let mut rough = vec![BigInt::zero(); context.game.learner.len()];
    let mut error = BigInt::zero();
    for Term { factor, matrix } in terms {
        context.watch.poll()?;
        let leading = factor >> dropped;
        for sums in rough.chunks_mut(matrix.len()) {
            add_multiple(sums, &leading, matrix);
        }
        // The dropped bits are worth less than 1, so they move a cell by less than its entry.
        error += matrix.iter().map(Signed::abs).max().unwrap_or_default();
    }

    // So the largest cell is roughly within two errors of the roughly largest.
    let threshold = rough.iter().max().expect("a game has a cell") - &error - &error;
    let mut largest = None;
    for cell in (0..rough.len()).filter(|&cell| rough[cell] >= threshold) {
        context.watch.poll()?;
        let product = |term: &Term| &term.factor * &term.matrix[cell % term.matrix.len()];
        largest = largest.max(Some(terms.iter().map(product).sum()));
    }
    Ok(largest.expect("the roughly largest cell passes the screen"))
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/peak_matches_every_cell.rs"]
mod peak_matches_every_cell;
