//! Seeded families of games, the same on every platform.

use super::{Game, Matrix, expect_dimensions};
use crate::error::quoted;
use crate::number::{Integer, ONE, SplitMix};
use crate::{Error, Result};

/// A family of generated games.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Independent payoffs from −1000 to 1000.
    Uniform,
    /// The types' payoffs are the learner's negated, plus noise, so that incentives bind.
    Rivals,
    /// Payoffs of −1, 0 and 1, which tie everywhere.
    Ties,
    /// A price war in which the rival's cost is its type. The seed plays no part.
    Pricing,
}

const NAMES: [(Family, &str); 4] = [
    (Family::Uniform, "uniform"),
    (Family::Rivals, "rivals"),
    (Family::Ties, "ties"),
    (Family::Pricing, "pricing"),
];

impl std::fmt::Display for Family {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(NAMES[*self as usize].1)
    }
}

impl std::str::FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = NAMES
            .iter()
            .find(|(_, name)| *name == text)
            .map(|(family, _)| *family);
        known.ok_or_else(|| {
            Error::input(format!(
                "{} is not one of uniform, rivals, ties and pricing",
                quoted(text)
            ))
        })
    }
}

/// The cheaper seller takes both customers, and equal prices share them.
fn profit(own: usize, other: usize, cost: usize) -> i64 {
    (own as i64 + 1 - cost as i64) * (1 + other.cmp(&own) as i64)
}

impl Game {
    /// The game of a family with these numbers of learner actions, opponent actions and types.
    pub fn generate(
        family: Family,
        rows: usize,
        columns: usize,
        types: usize,
        seed: u64,
    ) -> Result<Self> {
        expect_dimensions(rows, columns, types)?;
        let (mut random, cells) = (SplitMix(seed), 0..rows * columns);
        let mut draw = |owner: Option<(usize, i64)>, cell: usize| match (family, owner) {
            (Family::Uniform, _) => random.between(-1000, 1000),
            (Family::Ties, _) => random.between(-1, 1),
            (Family::Rivals, None) => random.between(-600, 600),
            (Family::Rivals, Some((_, learner))) => random.between(-400, 400) - learner,
            (Family::Pricing, None) => profit(cell / columns, cell % columns, 0),
            (Family::Pricing, Some((index, _))) => {
                profit(cell % columns, cell / columns, index * columns / types)
            }
        };
        let matrix = |entries: Vec<i64>| {
            Matrix::of_integers(
                columns,
                entries.into_iter().map(Integer::from).collect(),
                ONE,
            )
        };
        let learner: Vec<i64> = cells.clone().map(|cell| draw(None, cell)).collect();
        let payoff = |index| {
            matrix(
                cells
                    .clone()
                    .map(|cell| draw(Some((index, learner[cell])), cell))
                    .collect(),
            )
        };
        let payoffs = (0..types).map(payoff).collect();
        Ok(Self::new(matrix(learner), payoffs)?.with_title(format!(
            "{family} {rows}x{columns}, {types} types, seed {seed}"
        )))
    }
}
