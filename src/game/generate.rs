//! Seeded families of games, the same on every platform.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Game, Matrix};
use crate::base::limits::expect_dimensions;
use crate::base::number::{Integer, ONE, SplitMix};
use crate::base::{Error, Monitor, Result, quoted};

/// A family of generated games.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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

impl Family {
    const ALL: [Self; 4] = [Self::Uniform, Self::Rivals, Self::Ties, Self::Pricing];

    fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Rivals => "rivals",
            Self::Ties => "ties",
            Self::Pricing => "pricing",
        }
    }
}

impl std::fmt::Display for Family {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

impl std::str::FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = Self::ALL.into_iter().find(|family| family.name() == text);
        known.ok_or_else(|| {
            let text = quoted(text);
            Error::input(format!(
                "{text} is not one of uniform, rivals, ties and pricing"
            ))
        })
    }
}

/// Action `a` is the price `a + 1`. The cheaper seller takes both customers, and equal prices share
/// them.
fn profit(own: usize, other: usize, cost: usize) -> i64 {
    let customers = match own.cmp(&other) {
        Ordering::Less => 2,
        Ordering::Equal => 1,
        Ordering::Greater => 0,
    };
    customers * (own as i64 + 1 - cost as i64)
}

impl Game {
    /// The game of a family with these numbers of learner actions, opponent actions and types.
    ///
    /// # Errors
    /// If a number is 0, or the game would be past the limits in `docs/formats.md`.
    pub fn generate(
        family: Family,
        rows: usize,
        columns: usize,
        types: usize,
        seed: u64,
    ) -> Result<Self> {
        Self::generate_with(family, rows, columns, types, seed, &Monitor::default())
    }

    /// As [`Self::generate`], until the monitor stops it.
    #[doc(hidden)]
    pub fn generate_with(
        family: Family,
        rows: usize,
        columns: usize,
        types: usize,
        seed: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        expect_dimensions(rows, columns, types)?;
        let cells = rows * columns;
        let matrix = |entries: &[i64]| {
            let numerators = entries.iter().copied().map(Integer::from).collect();
            Matrix::of_integers(columns, numerators, ONE)
        };

        // The draws go row by row: the learner's matrix, and then each type's.
        let mut random = SplitMix(seed);
        let learner_entry = |cell: usize| match family {
            Family::Uniform => random.between(-1000, 1000),
            Family::Rivals => random.between(-600, 600),
            Family::Ties => random.between(-1, 1),
            Family::Pricing => profit(cell / columns, cell % columns, 0),
        };
        let learner: Vec<i64> = (0..cells).map(learner_entry).collect();

        let mut payoffs = Vec::with_capacity(types);
        for index in 0..types {
            monitor.poll()?;
            let entry = |cell: usize| match family {
                Family::Uniform => random.between(-1000, 1000),
                Family::Rivals => random.between(-400, 400) - learner[cell],
                Family::Ties => random.between(-1, 1),
                Family::Pricing => profit(cell % columns, cell / columns, index * columns / types),
            };
            payoffs.push(matrix(&(0..cells).map(entry).collect::<Vec<_>>()));
        }

        let title = format!("{family} {rows}x{columns}, {types} types, seed {seed}");
        Ok(Self::new(matrix(&learner), payoffs)?.with_title(title))
    }
}
