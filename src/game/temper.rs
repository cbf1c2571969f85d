//! A game whose penalties and bonuses are large, but not too large for floating point.
//!
//! As a penalty grows, the optimal basis of a linear program soon stops changing. So the guide can
//! work on a game in which each wide gap between magnitudes is narrowed, and its basis is right or
//! nearly right for the true game. Nothing else is taken from the tempered game.
//!
//! That basis depends on the ratios between the penalties of different matrices, so all are narrowed alike.

use super::{Game, Matrix};
use crate::base::number::{Integer, ONE, bits};

/// The widths of all the gaps together, in bits, afterwards. With ten more for ordinary payoffs,
/// that is about the most that the guide resolves.
pub(crate) const GUIDE_GAP_BITS: i64 = 17;
/// A narrower gap between two magnitudes is ordinary.
const LEAST_GAP_BITS: i64 = 10;
/// If no matrix's gaps total more than this, all are left as they are.
const HARMLESS_BITS: i64 = 19;
/// One penalty leaves gaps that differ by up to this much, as the matrices' ordinary payoffs differ in range.
const SAME_GAP_BITS: i64 = 4;

/// No deviation from the median has more bits than `above`, and fewer than `above + width`.
struct Gap {
    above: i64,
    width: i64,
}

/// A matrix as the deviations from its median, all times its denominator.
struct Spread<'a> {
    matrix: &'a Matrix,
    median: Integer,
    deviations: Vec<Integer>,
    gaps: Vec<Gap>,
}

impl<'a> Spread<'a> {
    fn of(matrix: &'a Matrix) -> Self {
        let mut entries: Vec<&Integer> = matrix.centred().iter().collect();
        let (_, &mut median, _) = entries.select_nth_unstable(matrix.cells() / 2);
        let deviations = matrix.centred().iter().map(|entry| entry - median);
        let deviations: Vec<Integer> = deviations.collect();

        let lengths = deviations.iter().map(bits).filter(|length| *length > 0);
        Self {
            matrix,
            median: matrix.uncentre(median, &ONE).times(matrix.denominator()),
            gaps: wide_gaps(lengths.collect()),
            deviations,
        }
    }

    /// Each gap loses `shift(its width)` bits.
    fn narrowed(&self, shift: impl Fn(i64) -> i64) -> Matrix {
        if self.gaps.is_empty() {
            return self.matrix.clone();
        }
        let narrow = |deviation: &Integer| {
            let below = self.gaps.iter().filter(|gap| gap.above < bits(deviation));
            let lost: i64 = below.map(|gap| shift(gap.width)).sum();
            &self.median + (deviation >> lost)
        };
        Matrix::of_integers(
            self.matrix.columns(),
            self.deviations.iter().map(narrow).collect(),
            self.matrix.denominator().clone(),
        )
    }
}

/// `lengths` are those of the deviations that are not 0. Below the middle one, a gap only sets apart payoffs that
/// nearly tie, as a script's doubles do. Narrowing it would break the other ties.
fn wide_gaps(mut lengths: Vec<i64>) -> Vec<Gap> {
    lengths.sort_unstable();
    lengths.drain(..lengths.len().saturating_sub(1) / 2);
    lengths.dedup();

    let gaps = lengths.windows(2).map(|pair| Gap {
        above: pair[0],
        width: pair[1] - pair[0],
    });
    gaps.filter(|gap| gap.width >= LEAST_GAP_BITS).collect()
}

/// The wide gaps of each matrix then total about `gap_bits`, or less.
fn narrowed_alike(spreads: &[Spread], gap_bits: i64) -> Vec<Matrix> {
    let most_gaps = spreads.iter().map(|spread| spread.gaps.len()).max();
    let kept = (gap_bits / most_gaps.unwrap_or(1).max(1) as i64).max(1);

    // From the widest down, each of these stands for the widths just below it.
    let gaps = spreads.iter().flat_map(|spread| &spread.gaps);
    let mut widths: Vec<i64> = gaps.map(|gap| gap.width).collect();
    widths.sort_unstable_by(|first, second| second.cmp(first));
    widths.dedup_by(|width, wider| *wider - *width <= SAME_GAP_BITS);

    let shift = |width: i64| {
        let widest = widths.iter().rfind(|widest| **widest >= width);
        (widest.unwrap_or(&width) - kept).clamp(0, width - 1)
    };
    let narrowed = spreads.iter().map(|spread| spread.narrowed(shift));
    narrowed.collect()
}

impl Matrix {
    /// `None` if its gaps are harmless.
    pub(super) fn temper(&self) -> Option<Self> {
        if self.line().bits < HARMLESS_BITS {
            return None;
        }
        let spread = Spread::of(self);
        if spread.gaps.iter().map(|gap| gap.width).sum::<i64>() <= HARMLESS_BITS {
            return None;
        }
        narrowed_alike(&[spread], GUIDE_GAP_BITS).pop()
    }
}

impl Game {
    /// `None` if the gaps of every matrix are harmless.
    pub(crate) fn tempered(&self, gap_bits: i64) -> Option<Self> {
        if !self.matrices().any(Matrix::needs_tempering) {
            return None;
        }
        let spreads: Vec<Spread> = self.matrices().map(Spread::of).collect();
        let mut narrowed = narrowed_alike(&spreads, gap_bits).into_iter();

        let mut game = self.clone();
        let rewards = game.rewards.iter_mut().flatten();
        for matrix in [&mut game.learner]
            .into_iter()
            .chain(&mut game.payoffs)
            .chain(rewards)
        {
            *matrix = narrowed.next().expect("they come in this order");
        }
        Some(game)
    }
}
