//! The certificate's game and objective, as integers over one denominator each.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::numbers::{Sparse, common_denominator, dot, fraction, fractions, over, show};
use super::{Checked, require};
use crate::certificate::{self, Number, Objective};

const MAX_TYPES: usize = 10_000;
/// How many bits the game may take, as written and over its common denominator.
const MAX_BITS: u64 = 700_000_000;

/// Matrices are row by row, and multiplied by `denominator`.
pub(super) struct Game {
    pub rows: usize,
    pub columns: usize,
    pub types: usize,
    pub denominator: BigInt,
    pub learner: Vec<BigInt>,
    pub payoffs: Vec<Vec<BigInt>>,
    rewards: Vec<Option<Vec<BigInt>>>,
    prior: Vec<BigRational>,
}

/// The weightings of the types, over one denominator.
pub(super) struct Weightings {
    pub rows: Vec<Sparse>,
    pub denominator: BigInt,
    /// The same as fractions, unless the objective is `maximin`.
    pub priors: Option<Vec<Vec<BigRational>>>,
}

impl Weightings {
    fn new(priors: Vec<Vec<BigRational>>) -> Checked<Self> {
        let denominator = common_denominator(priors.iter().flatten())?;
        let rows = priors
            .iter()
            .map(|prior| over(prior, &denominator).into_iter().enumerate().collect())
            .collect();
        Ok(Self {
            rows,
            denominator,
            priors: Some(priors),
        })
    }
}

fn distribution(numbers: &[Number], count: usize, place: &str) -> Checked<Vec<BigRational>> {
    let values = fractions(numbers, count, place)?;
    require(!values.iter().any(Signed::is_negative), "prior", || {
        format!("{place}: has a negative entry")
    })?;
    let common = common_denominator(&values)?;
    let sum: BigInt = over(&values, &common).iter().sum();
    require(sum == common, "prior", || {
        format!(
            "{place}: sums to {}, not 1",
            show(&BigRational::new_raw(sum, common))
        )
    })?;
    Ok(values)
}

impl Game {
    pub fn read(file: &certificate::Game) -> Checked<Self> {
        let (rows, columns, types) = (
            file.learner.len(),
            file.learner.first().map_or(0, Vec::len),
            file.types.len(),
        );
        require(columns > 0 && types > 0, "size", || {
            "game: it needs a row, a column and a type".into()
        })?;
        require(types <= MAX_TYPES, "limit", || {
            format!("game: it has {types} types; the limit is {MAX_TYPES}")
        })?;
        let mut bits = 0;
        let mut matrix = |matrix: &certificate::Matrix, place: String| {
            let fits = matrix.len() == rows && matrix.iter().all(|row| row.len() == columns);
            require(fits, "size", || {
                format!("{place}: is not {rows} × {columns}")
            })?;
            let entry = |number| {
                let value = fraction(number).map_err(|rejection| rejection.at(&place))?;
                bits += value.numer().bits() + value.denom().bits();
                require(bits <= MAX_BITS, "limit", || {
                    format!("game: its numbers take more than {MAX_BITS} bits")
                })?;
                Ok(value)
            };
            matrix
                .iter()
                .flatten()
                .map(entry)
                .collect::<Checked<Vec<_>>>()
        };
        let learner = matrix(&file.learner, "game.learner".into())?;
        let (mut payoffs, mut rewards) = (Vec::new(), Vec::new());
        for (index, kind) in file.types.iter().enumerate() {
            payoffs.push(matrix(&kind.payoff, format!("game.types[{index}].payoff"))?);
            rewards.push(
                kind.learner
                    .as_ref()
                    .map(|own| matrix(own, format!("game.types[{index}].learner")))
                    .transpose()?,
            );
        }
        let all = || {
            payoffs
                .iter()
                .chain(rewards.iter().flatten())
                .chain([&learner])
                .flatten()
        };
        let denominator = common_denominator(all())?;
        let cleared = denominator.bits() * all().count() as u64;
        require(cleared <= MAX_BITS, "limit", || {
            format!("game: over one denominator it takes more than {MAX_BITS} bits")
        })?;
        let given: Vec<Number> = file
            .types
            .iter()
            .filter_map(|kind| kind.prior.clone())
            .collect();
        let prior = match given.len() {
            0 => vec![BigRational::new_raw(BigInt::one(), types.into()); types],
            _ => distribution(&given, types, "game: the prior")?,
        };
        let learner = over(&learner, &denominator);
        let payoffs = payoffs
            .into_iter()
            .map(|payoff| over(&payoff, &denominator))
            .collect();
        let rewards = rewards
            .into_iter()
            .map(|reward| reward.map(|own| over(&own, &denominator)))
            .collect();
        Ok(Self {
            rows,
            columns,
            types,
            denominator,
            learner,
            payoffs,
            rewards,
            prior,
        })
    }

    /// What the learner earns against a type.
    pub fn reward(&self, owner: usize) -> &[BigInt] {
        self.rewards[owner].as_ref().unwrap_or(&self.learner)
    }

    pub fn row<'a>(&self, matrix: &'a [BigInt], action: usize) -> &'a [BigInt] {
        &matrix[action * self.columns..][..self.columns]
    }

    /// What each action earns the learner against `y`.
    pub fn earnings(&self, y: &Sparse) -> Vec<BigInt> {
        self.learner
            .chunks(self.columns)
            .map(|row| dot(y, row))
            .collect()
    }

    /// Turns a sum of weighted entries back into a payoff.
    pub fn payoff(&self, sum: BigInt, total: &BigInt) -> BigRational {
        BigRational::new_raw(sum, total * &self.denominator)
    }

    pub fn weightings(&self, objective: &Objective) -> Checked<Weightings> {
        let types = self.types;
        match objective {
            Objective::Expected => Weightings::new(vec![self.prior.clone()]),
            Objective::Maximin => {
                let rows = (0..types)
                    .map(|owner| vec![(owner, BigInt::one())])
                    .collect();
                Ok(Weightings {
                    rows,
                    denominator: BigInt::one(),
                    priors: None,
                })
            }
            Objective::Priors(priors) => {
                require(!priors.is_empty(), "size", || {
                    "objective.priors: is empty".into()
                })?;
                let read = |(index, prior): (usize, &Vec<Number>)| {
                    distribution(prior, types, &format!("objective.priors[{index}]"))
                };
                Weightings::new(
                    priors
                        .iter()
                        .enumerate()
                        .map(read)
                        .collect::<Checked<_>>()?,
                )
            }
        }
    }

    pub fn same_as(&self, given: &Self) -> Checked {
        let size =
            |game: &Self| format!("{} × {} with {} types", game.rows, game.columns, game.types);
        require(size(self) == size(given), "game", || {
            format!(
                "the certificate's game is {}; the given one is {}",
                size(self),
                size(given)
            )
        })?;
        let compare = |own: &[BigInt], other: &[BigInt], name: &str| {
            for (cell, (own, other)) in own.iter().zip(other).enumerate() {
                let values = || {
                    [(self, own), (given, other)]
                        .map(|(game, sum)| show(&game.payoff(sum.clone(), &BigInt::one())))
                };
                let (row, column) = cell.div_rem(&self.columns);
                let same = own * &given.denominator == other * &self.denominator;
                require(same, "game", || {
                    format!(
                        "game.{name}[{row}][{column}]: is {} in the given game",
                        values().join(" in the certificate, but ")
                    )
                })?;
            }
            Ok(())
        };
        compare(&self.learner, &given.learner, "learner")?;
        for (index, (own, other)) in self.prior.iter().zip(&given.prior).enumerate() {
            compare(
                &self.payoffs[index],
                &given.payoffs[index],
                &format!("types[{index}].payoff"),
            )?;
            compare(
                self.reward(index),
                given.reward(index),
                &format!("types[{index}].learner"),
            )?;
            let same = own.numer() * other.denom() == other.numer() * own.denom();
            require(same, "game", || {
                format!(
                    "game.types[{index}].prior: is {} in the certificate, but {} in the given game",
                    show(own),
                    show(other)
                )
            })?;
        }
        Ok(())
    }
}
