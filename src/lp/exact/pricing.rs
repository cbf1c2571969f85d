//! Exact reduced costs of a block's columns, without multiplying out every long number.

use crate::lp::Line;
use crate::monitor::{Monitor, Stop};
use crate::number::{Integer, WORD_BITS, ZERO, add_product, leading_word, most_bits};

/// How the entering variable is chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    /// One whose reduced cost is about the largest.
    LargestGain,
    /// The first whose reduced cost is positive.
    Bland,
}

pub(super) struct Gain {
    pub place: usize,
    pub gain: Integer,
}

/// A factor, and the line that it multiplies.
type Term<'a> = (Integer, &'a Line);

/// A column whose sum `Σ factor * line[column]` is positive.
pub(super) fn positive_column(
    terms: &[Term],
    width: usize,
    rule: Rule,
    monitor: &Monitor,
) -> Result<Option<Gain>, Stop> {
    monitor.poll_after(terms.len() * width)?;
    let estimate = Estimate::new(terms, width);
    let places = match &estimate {
        Some(estimate) => estimate.candidates(rule),
        None => (0..width).collect(),
    };
    // With estimates the largest come first. Without, only a full pass finds the largest.
    let takes_first = estimate.is_some() || rule == Rule::Bland;

    let mut best: Option<Gain> = None;
    for place in places {
        monitor.poll()?;
        let mut gain = ZERO;
        for (factor, line) in terms {
            add_product(&mut gain, factor, &line.get(place));
        }
        if gain > 0 && best.as_ref().is_none_or(|best| gain >= best.gain) {
            best = Some(Gain { place, gain });
            if takes_first {
                break;
            }
        }
    }
    Ok(best)
}

/// The sums from the leading bits of the factors, all shifted alike.
struct Estimate {
    sums: Vec<i128>,
    /// The dropped bits of a factor are worth less than 1, so they add less than its largest entry.
    error: i128,
}

impl Estimate {
    /// `None` if a line is too long for machine integers.
    fn new(terms: &[Term], width: usize) -> Option<Self> {
        let longest = most_bits(terms.iter().map(|(factor, _)| factor));
        let dropped = (longest - WORD_BITS).max(0);

        let mut sums = vec![0i128; width];
        let mut error = 0;
        for (factor, line) in terms {
            let leading = i128::from(leading_word(factor, dropped));
            for (sum, &entry) in sums.iter_mut().zip(line.small()?) {
                *sum += leading * i128::from(entry);
            }
            if dropped > 0 {
                error += 1 << line.bits;
            }
        }
        Some(Self { sums, error })
    }

    /// The columns whose sums may be positive, in the order in which `rule` tries them.
    fn candidates(&self, rule: Rule) -> Vec<usize> {
        let places = 0..self.sums.len();
        let mut places: Vec<usize> = places
            .filter(|&place| self.sums[place] > -self.error)
            .collect();
        if rule == Rule::LargestGain {
            places.sort_by_key(|&place| -self.sums[place]);
        }
        places
    }
}
