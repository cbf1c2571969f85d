//! The largest cell of a weighted sum of matrices.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::numbers::{Sparse, add_multiple, pair_weights, total};
use super::{Checked, Context, require};
use crate::check::Class;
use crate::check::certificate::PairWeights;

/// The leading bits of the factors that the screen uses. Times a usual payoff, they fit one word.
const SCREEN_BITS: u64 = 40;

pub(super) struct Term<'a> {
    pub factor: BigInt,
    /// A single row stands for the matrix that repeats it.
    matrix: &'a [BigInt],
    /// If there is one, `matrix` is a single row that stands there alone, among zeros.
    only_row: Option<usize>,
}

impl<'a> Term<'a> {
    pub fn new(factor: BigInt, matrix: &'a [BigInt]) -> Self {
        Self {
            factor,
            matrix,
            only_row: None,
        }
    }

    /// The cells in which it is not left out.
    fn cells(&self, all: usize) -> Range<usize> {
        let length = self.matrix.len();
        self.only_row
            .map_or(0..all, |row| row * length..(row + 1) * length)
    }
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

    let mut terms = vec![Term::new(total(multipliers), &game.learner)];
    for (action, weight) in multipliers {
        terms.push(Term::new(-weight, game.row(&game.learner, *action)));
    }
    Ok(terms)
}

/// The terms of `Σ_b multipliers[a, b] * (L(a, j) − L(b, j))` in each row `a`, which no profile
/// without swap regret makes negative.
pub(super) fn swap_terms<'a>(
    context: Context<'a>,
    multipliers: &PairWeights,
) -> Checked<Vec<Term<'a>>> {
    let Context { game, class, .. } = context;
    require(
        class == Class::NoSwapRegret || multipliers.is_empty(),
        "class",
        || format!("the class `{class}` allows no multipliers on swap regret"),
    )?;

    let mut terms = Vec::new();
    for (played, rivals) in pair_weights(multipliers, game.rows, game.rows)?
        .iter()
        .enumerate()
    {
        let term = |factor, action| Term {
            factor,
            matrix: game.row(&game.learner, action),
            only_row: Some(played),
        };
        terms.extend((!rivals.is_empty()).then(|| term(total(rivals), played)));
        terms.extend(rivals.iter().map(|(rival, weight)| term(-weight, *rival)));
    }
    Ok(terms)
}

/// Factors can have thousands of digits, so their leading bits first rule out most cells.
pub(super) fn peak(context: Context, terms: &[Term]) -> Checked<BigInt> {
    let longest = terms.iter().map(|term| term.factor.bits()).max();
    let dropped = longest.unwrap_or(0).saturating_sub(SCREEN_BITS);

    // Each cell is within `error` of `rough`, in units of 2^dropped.
    let cells = context.game.learner.len();
    let mut rough = vec![BigInt::zero(); cells];
    let mut error = BigInt::zero();
    for term @ Term { factor, matrix, .. } in terms {
        context.watch.poll()?;
        let leading = factor >> dropped;
        for sums in rough[term.cells(cells)].chunks_mut(matrix.len()) {
            add_multiple(sums, &leading, matrix);
        }
        // The dropped bits are worth less than 1, so they move a cell by less than its entry.
        error += matrix.iter().map(Signed::abs).max().unwrap_or_default();
    }

    let roughly_largest = rough.iter().max().expect("a game has a cell");
    if dropped == 0 {
        return Ok(roughly_largest.clone());
    }

    // So the largest cell is roughly within two errors of the roughly largest.
    let threshold = roughly_largest - &error - &error;
    let mut largest = None;
    for cell in (0..cells).filter(|&cell| rough[cell] >= threshold) {
        context.watch.poll()?;
        let present = terms
            .iter()
            .filter(|term| term.cells(cells).contains(&cell));
        let product = |term: &Term| &term.factor * &term.matrix[cell % term.matrix.len()];
        largest = largest.max(Some(present.map(product).sum()));
    }
    Ok(largest.expect("the roughly largest cell passes the screen"))
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/peak_matches_every_cell.rs"]
mod peak_matches_every_cell;
