//! The certificate's game, as integers over one denominator.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::numbers::{Sparse, dot, fraction, include_denominator, over, prior, show};
use super::{Checked, Locate, Watch, require};
use crate::check::certificate::{self, Number};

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
    pub prior: Vec<BigRational>,
}

/// Reads a game's matrices, and keeps count of the room that they take.
struct MatrixReader<'a> {
    rows: usize,
    columns: usize,
    watch: Watch<'a>,
    bits: u64,
    cells: u64,
    /// Common to all entries so far.
    denominator: BigInt,
}

impl MatrixReader<'_> {
    fn read(&mut self, matrix: &certificate::Matrix, place: &str) -> Checked<Vec<BigRational>> {
        let Self { rows, columns, .. } = *self;
        let fits = matrix.len() == rows && matrix.iter().all(|row| row.len() == columns);
        require(fits, "size", || {
            format!("{place}: is not {rows} × {columns}")
        })?;

        let mut entries = Vec::with_capacity(rows * columns);
        for row in matrix {
            self.watch.poll()?;
            for number in row {
                let entry = fraction(number).at(place)?;
                self.bits += entry.numer().bits() + entry.denom().bits();
                require(self.bits <= MAX_BITS, "limit", || {
                    format!("game: its numbers take more than {MAX_BITS} bits")
                })?;
                entries.push(entry);
            }
        }
        Ok(entries)
    }

    fn include_denominators(&mut self, matrix: &[BigRational]) -> Checked {
        for row in matrix.chunks(self.columns) {
            self.watch.poll()?;
            for entry in row {
                include_denominator(&mut self.denominator, entry)?;
                self.cells += 1;
            }
        }
        Ok(())
    }

    /// Every matrix must have had its denominators included.
    fn clear(&self, matrix: Vec<BigRational>) -> Checked<Vec<BigInt>> {
        let mut numerators = Vec::with_capacity(matrix.len());
        for row in matrix.chunks(self.columns) {
            self.watch.poll()?;
            numerators.extend(over(row, &self.denominator));
        }
        Ok(numerators)
    }
}

fn read_prior(types: &[certificate::Type]) -> Checked<Vec<BigRational>> {
    let given: Vec<Number> = types.iter().filter_map(|kind| kind.prior.clone()).collect();
    if given.is_empty() {
        let share = BigRational::new_raw(BigInt::one(), types.len().into());
        return Ok(vec![share; types.len()]);
    }
    prior(&given, types.len(), "game: the prior")
}

impl Game {
    pub fn read(file: &certificate::Game, watch: Watch) -> Checked<Self> {
        let rows = file.learner.len();
        let columns = file.learner.first().map_or(0, Vec::len);
        let types = file.types.len();
        require(columns > 0 && types > 0, "size", || {
            "game: it needs a row, a column and a type".into()
        })?;
        require(types <= MAX_TYPES, "limit", || {
            format!("game: it has {types} types; the limit is {MAX_TYPES}")
        })?;

        let mut reader = MatrixReader {
            rows,
            columns,
            watch,
            bits: 0,
            cells: 0,
            denominator: BigInt::one(),
        };
        let learner = reader.read(&file.learner, "game.learner")?;
        let mut payoffs = Vec::new();
        let mut rewards = Vec::new();
        for (owner, kind) in file.types.iter().enumerate() {
            payoffs.push(reader.read(&kind.payoff, &format!("game.types[{owner}].payoff"))?);
            rewards.push(match &kind.learner {
                Some(own) => Some(reader.read(own, &format!("game.types[{owner}].learner"))?),
                None => None,
            });
        }

        for matrix in payoffs.iter().chain(rewards.iter().flatten()) {
            reader.include_denominators(matrix)?;
        }
        reader.include_denominators(&learner)?;
        require(
            reader.denominator.bits() * reader.cells <= MAX_BITS,
            "limit",
            || format!("game: over one denominator it takes more than {MAX_BITS} bits"),
        )?;

        let clear = |matrix| reader.clear(matrix);
        let rewards = rewards.into_iter().map(|own| own.map(clear).transpose());
        Ok(Self {
            rows,
            columns,
            types,
            prior: read_prior(&file.types)?,
            learner: clear(learner)?,
            payoffs: payoffs.into_iter().map(clear).collect::<Checked<_>>()?,
            rewards: rewards.collect::<Checked<_>>()?,
            denominator: reader.denominator,
        })
    }

    fn matrices(&self) -> impl Iterator<Item = &Vec<BigInt>> {
        let own_rewards = self.rewards.iter().flatten();
        self.payoffs
            .iter()
            .chain(own_rewards)
            .chain([&self.learner])
    }

    pub fn entries(&self) -> usize {
        self.matrices().map(Vec::len).sum()
    }

    /// Of all the entries.
    pub fn bits(&self) -> u64 {
        self.matrices().flatten().map(BigInt::bits).sum()
    }

    /// The game whose types are `U_i − E R_i`. With `E = p / q`, that is `(q U_i − p R_i) / q`.
    pub fn with_spite(mut self, spite: &BigRational, watch: Watch) -> Checked<Self> {
        let added_bits = spite.numer().bits() + spite.denom().bits();
        require(
            added_bits * self.entries() as u64 <= MAX_BITS,
            "limit",
            || format!("spite: it adds more than {MAX_BITS} bits to the game"),
        )?;

        for (payoff, own) in self.payoffs.iter_mut().zip(&self.rewards) {
            watch.poll()?;
            let reward = own.as_ref().unwrap_or(&self.learner);
            for (entry, earned) in payoff.iter_mut().zip(reward) {
                *entry = &*entry * spite.denom() - earned * spite.numer();
            }
        }

        // The learner's payoffs keep their values over the new denominator.
        for matrix in self.rewards.iter_mut().flatten().chain([&mut self.learner]) {
            watch.poll()?;
            for entry in matrix {
                *entry *= spite.denom();
            }
        }
        self.denominator *= spite.denom();
        Ok(self)
    }

    /// A type's `U_i` before [`Self::with_spite`] changed it.
    pub fn true_payoff(&self, owner: usize, spite: Option<&BigRational>) -> Vec<BigInt> {
        let Some(spite) = spite else {
            return self.payoffs[owner].clone();
        };
        // Each reward was multiplied by the spite's denominator, so the division is exact.
        let entries = self.payoffs[owner].iter().zip(self.reward(owner));
        entries
            .map(|(entry, earned)| entry + earned / spite.denom() * spite.numer())
            .collect()
    }

    /// What the learner earns against a type.
    pub fn reward(&self, owner: usize) -> &[BigInt] {
        self.rewards[owner].as_ref().unwrap_or(&self.learner)
    }

    pub fn row<'a>(&self, matrix: &'a [BigInt], action: usize) -> &'a [BigInt] {
        &matrix[action * self.columns..][..self.columns]
    }

    /// What each action earns the learner against `y`.
    pub fn earnings(&self, y: &Sparse, watch: Watch) -> Checked<Vec<BigInt>> {
        let earned = |row| watch.poll().map(|()| dot(y, row));
        self.learner.chunks(self.columns).map(earned).collect()
    }

    /// No entry of a type's matrix, or of the one that defines regret, is larger in size.
    pub fn largest_entry(&self) -> BigInt {
        let entries = self.payoffs.iter().flatten().chain(&self.learner);
        let largest = entries.map(BigInt::magnitude).max();
        largest.cloned().unwrap_or_default().into()
    }

    /// Turns a sum of weighted entries back into a payoff.
    pub fn payoff(&self, sum: BigInt, total: &BigInt) -> BigRational {
        BigRational::new_raw(sum, total * &self.denominator)
    }

    /// The same, for a message.
    pub fn show(&self, sum: &BigInt, total: &BigInt) -> String {
        show(&self.payoff(sum.clone(), total))
    }

    pub fn same_as(&self, given: &Self, watch: Watch) -> Checked {
        let own_size = self.describe_size();
        let given_size = given.describe_size();
        require(own_size == given_size, "game", || {
            format!("the certificate's game is {own_size}; the given one is {given_size}")
        })?;

        self.same_matrix(given, |game| &game.learner, "learner")?;
        for (owner, (own, other)) in self.prior.iter().zip(&given.prior).enumerate() {
            watch.poll()?;
            let place = format!("types[{owner}]");
            self.same_matrix(
                given,
                |game| &game.payoffs[owner],
                &format!("{place}.payoff"),
            )?;
            self.same_matrix(
                given,
                |game| game.reward(owner),
                &format!("{place}.learner"),
            )?;

            let same = own.numer() * other.denom() == other.numer() * own.denom();
            require(same, "game", || {
                difference(&format!("{place}.prior"), &show(own), &show(other))
            })?;
        }
        Ok(())
    }

    fn describe_size(&self) -> String {
        format!("{} × {} with {} types", self.rows, self.columns, self.types)
    }

    fn same_matrix(
        &self,
        given: &Self,
        matrix: impl Fn(&Self) -> &[BigInt],
        name: &str,
    ) -> Checked {
        for (cell, (own, other)) in matrix(self).iter().zip(matrix(given)).enumerate() {
            require(
                own * &given.denominator == other * &self.denominator,
                "game",
                || {
                    let (row, column) = cell.div_rem(&self.columns);
                    let own = self.show(own, &BigInt::one());
                    let other = given.show(other, &BigInt::one());
                    difference(&format!("{name}[{row}][{column}]"), &own, &other)
                },
            )?;
        }
        Ok(())
    }
}

fn difference(place: &str, own: &str, given: &str) -> String {
    format!("game.{place}: is {own} in the certificate, but {given} in the given game")
}
