//! How large a game may be. Any game within these limits fits in a certificate that the checker
//! will read.

use crate::base::number::{Integer, ONE, bits, lcm};
use crate::base::{Error, Result};

/// The most actions of either player, and the most types.
pub(crate) const MAX_DIMENSION: usize = 10_000;
/// The most payoffs in all of a game's matrices.
pub(crate) const MAX_PAYOFFS: usize = 10_000_000;
/// The longest common denominator of a game, in bits: nearly 20,000 digits.
const MAX_COMMON_BITS: i64 = 66_000;
/// How many bits a game's payoffs may take over that denominator.
pub(crate) const MAX_BITS: i64 = 300_000_000;

/// Refuses sizes past the limits, before anything is built.
pub(crate) fn expect_dimensions(rows: usize, columns: usize, types: usize) -> Result<()> {
    expect_dimension(rows, "learner actions")?;
    expect_dimension(columns, "opponent actions")?;
    expect_dimension(types, "types")?;

    let payoffs = (rows * columns).saturating_mul(types + 1);
    if payoffs > MAX_PAYOFFS {
        return Err(Error::input(format!(
            "the game has {payoffs} payoffs; the limit is {MAX_PAYOFFS}, so use fewer actions or types"
        )));
    }
    Ok(())
}

fn expect_dimension(count: usize, what: &str) -> Result<()> {
    if (1..=MAX_DIMENSION).contains(&count) {
        return Ok(());
    }
    Err(Error::input(format!(
        "the game has {count} {what}; it needs at least 1, and the limit is {MAX_DIMENSION}, so keep between those"
    )))
}

pub(crate) fn expect_bits(total: i64) -> Result<()> {
    if total <= MAX_BITS {
        return Ok(());
    }
    Err(Error::input(format!(
        "the payoffs take {total} bits, past the limit of {MAX_BITS} bits over all cells; round them, or use fewer"
    )))
}

/// The common denominator of `cells` payoffs, unless it is past the limits.
pub(crate) fn common_denominator(
    denominators: impl Iterator<Item = Integer>,
    cells: usize,
) -> Result<Integer> {
    let limit = MAX_COMMON_BITS.min(MAX_BITS / cells as i64);
    let mut common = ONE;
    for denominator in denominators {
        common = lcm(common, &denominator);
        if bits(&common) > limit {
            let length = bits(&common);
            return Err(Error::input(format!(
                "the numbers' common denominator is past the limit of {MAX_COMMON_BITS} bits, \
                 or {MAX_BITS} bits over all cells: it has at least {length} bits; round them to decimals"
            )));
        }
    }
    Ok(common)
}
