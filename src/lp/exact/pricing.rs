//! Exact reduced costs of a block's columns, without multiplying out every long number.

use crate::base::number::{Integer, WORD_BITS, ZERO, add_product, bits, leading_word};
use crate::base::{Monitor, Stop};
use crate::lp::Line;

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
type WeightedLine<'a> = (Integer, &'a Line);

/// A column whose sum `Σ factor * line[column]` is positive.
pub(super) fn positive_column(
    terms: &[WeightedLine],
    width: usize,
    rule: Rule,
    monitor: &Monitor,
) -> Result<Option<Gain>, Stop> {
    monitor.poll_after(terms.len() * width)?;
    let estimate = LeadingSums::new(terms, width);
    // Long entries make a coarse estimate, so all that may be the largest are worked out.
    let is_coarse = terms.iter().any(|(_, line)| line.dropped_bits() > 0);
    let takes_first = !is_coarse || rule == Rule::Bland;
    let places = if takes_first {
        estimate.candidates(rule)
    } else {
        estimate.contenders()
    };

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

/// The sums from the leading bits of the factors and of the entries, all shifted alike.
struct LeadingSums {
    sums: Vec<i128>,
    /// If `f` and `e` are within 1 of a factor and an entry, `f e` is within `|f| + |e| + 1` of
    /// their product.
    error: i128,
}

impl LeadingSums {
    fn new(terms: &[WeightedLine], width: usize) -> Self {
        let lengths = terms
            .iter()
            .map(|(factor, line)| bits(factor) + line.dropped_bits());
        let dropped = (lengths.max().unwrap_or(0) - WORD_BITS).max(0);

        let mut sums = vec![0i128; width];
        let mut error = 0;
        for (factor, line) in terms {
            let leading = match dropped - line.dropped_bits() {
                shift @ 0.. => leading_word(factor, shift),
                lacking => leading_word(&(factor << -lacking), 0),
            };
            let leading = i128::from(leading);
            for (sum, &entry) in sums.iter_mut().zip(line.leading()) {
                *sum += leading * i128::from(entry);
            }

            if dropped > line.dropped_bits() {
                error += 1 << (line.bits - line.dropped_bits());
            }
            if line.dropped_bits() > 0 {
                error += leading.abs() + 1;
            }
        }
        Self { sums, error }
    }

    /// The columns whose sums may be both positive and the largest.
    fn contenders(&self) -> Vec<usize> {
        let largest = self.sums.iter().copied().max().unwrap_or(0);
        let mut places = self.candidates(Rule::Bland);
        places.retain(|&place| self.sums[place] + 2 * self.error >= largest);
        places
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
