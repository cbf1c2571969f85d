//! Exact reduced costs of a block's columns, without multiplying out every long number.

use crate::lp::Line;
use crate::number::{Integer, ZERO, add_product, bits};

/// A column whose sum `Σ factor * line[column]` is positive, and that sum.
///
/// With `first`, it is the first such column. Otherwise it is one of the largest.
pub(super) fn positive_column(
    terms: &[(Integer, &Line)],
    width: usize,
    first: bool,
) -> Option<(usize, Integer)> {
    let exact = |column: usize| {
        let mut sum = ZERO;
        terms
            .iter()
            .for_each(|(factor, line)| add_product(&mut sum, factor, &line.get(column)));
        (sum > 0).then_some((column, sum))
    };
    let Some((estimates, error)) = estimate(terms, width) else {
        let mut positive = (0..width).filter_map(exact);
        return if first {
            positive.next()
        } else {
            positive.max_by(|a, b| a.1.cmp(&b.1))
        };
    };
    let mut doubtful: Vec<usize> = (0..width)
        .filter(|&column| estimates[column] > -error)
        .collect();
    if !first {
        doubtful.sort_by_key(|&column| -estimates[column]);
    }
    doubtful.into_iter().find_map(exact)
}

/// The sums from the leading bits of the factors, and a bound on what the rest can add.
/// `None` if a line is too long for machine integers.
fn estimate(terms: &[(Integer, &Line)], width: usize) -> Option<(Vec<i128>, i128)> {
    let dropped = (terms
        .iter()
        .map(|(factor, _)| bits(factor))
        .max()
        .unwrap_or(0)
        - 62)
        .max(0);
    let (mut sums, mut error) = (vec![0i128; width], 0);
    for (factor, line) in terms {
        let leading = i128::from(i64::try_from(&(factor >> dropped)).ok()?);
        sums.iter_mut()
            .zip(line.small()?)
            .for_each(|(sum, &entry)| *sum += leading * i128::from(entry));
        error += i128::from(dropped > 0) << line.bits;
    }
    Some((sums, error))
}
