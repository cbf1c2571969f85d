//! A game whose penalties and bonuses are large, but not too large for floating point.
//!
//! As a penalty grows, the optimal basis of a linear program soon stops changing. So the guide can
//! work on a game in which each wide gap between magnitudes is narrowed, and its basis is right or
//! nearly right for the true game. Nothing else is taken from the tempered game.

use super::{Game, Matrix};
use crate::base::number::{Integer, ONE, bits};

/// The widths of all the gaps together, in bits, afterwards. With ten more for ordinary payoffs,
/// that is about the most that the guide resolves.
pub(crate) const GUIDE_GAP_BITS: i64 = 17;
/// A narrower gap between two magnitudes is ordinary.
const LEAST_GAP_BITS: i64 = 10;
/// Gaps that total no more than this are left as they are.
const HARMLESS_BITS: i64 = 19;

/// Above this many bits, a deviation from the median loses `shift` more of them.
struct Gap {
    above: i64,
    shift: i64,
}

/// `lengths` are those of the deviations that are not 0. Below the middle one, a gap only sets apart payoffs that
/// nearly tie, as a script's doubles do. Narrowing it would break the other ties.
fn gaps(mut lengths: Vec<i64>, gap_bits: i64) -> Vec<Gap> {
    lengths.sort_unstable();
    lengths.drain(..lengths.len().saturating_sub(1) / 2);
    lengths.dedup();

    let steps = lengths.iter().zip(lengths.iter().skip(1));
    let wide = steps
        .map(|(lower, upper)| (*lower, upper - lower))
        .filter(|(_, width)| *width >= LEAST_GAP_BITS);
    let wide: Vec<(i64, i64)> = wide.collect();
    if wide.iter().map(|(_, width)| width).sum::<i64>() <= HARMLESS_BITS {
        return Vec::new();
    }

    let kept = (gap_bits / wide.len() as i64).max(1);
    let narrowed = |&(above, width): &(i64, i64)| Gap {
        above,
        shift: (width - kept).max(0),
    };
    wide.iter().map(narrowed).collect()
}

impl Matrix {
    /// Its wide gaps then total `gap_bits`. `None` if it has none.
    pub(super) fn temper(&self, gap_bits: i64) -> Option<Self> {
        if self.line().bits < HARMLESS_BITS {
            return None;
        }
        let mut entries: Vec<&Integer> = self.centred().iter().collect();
        let (_, median, _) = entries.select_nth_unstable(self.cells() / 2);
        let deviations: Vec<Integer> = self.centred().iter().map(|entry| entry - *median).collect();
        let base = self.uncentre(median, &ONE).times(self.denominator());

        let lengths = deviations.iter().map(bits).filter(|length| *length > 0);
        let gaps = gaps(lengths.collect(), gap_bits);
        if gaps.is_empty() {
            return None;
        }

        let narrow = |deviation: Integer| {
            let below = gaps.iter().filter(|gap| gap.above < bits(&deviation));
            let shift: i64 = below.map(|gap| gap.shift).sum();
            &base + (deviation >> shift)
        };
        let numerators = deviations.into_iter().map(narrow).collect();
        Some(Self::of_integers(
            self.columns(),
            numerators,
            self.denominator().clone(),
        ))
    }
}

impl Game {
    /// `None` if no matrix has a wide gap.
    pub(crate) fn tempered(&self, gap_bits: i64) -> Option<Self> {
        self.matrices().find_map(|matrix| matrix.temper(gap_bits))?;
        let temper = |matrix: &Matrix| matrix.temper(gap_bits).unwrap_or_else(|| matrix.clone());
        Some(Self {
            learner: temper(&self.learner),
            payoffs: self.payoffs.iter().map(temper).collect(),
            rewards: self
                .rewards
                .iter()
                .map(|own| own.as_ref().map(temper))
                .collect(),
            ..self.clone()
        })
    }
}
