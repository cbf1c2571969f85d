//! Small random games for property tests, and the simpler games to which a failure shrinks.

#[cfg(feature = "proptest")]
mod for_proptest;
#[cfg(feature = "quickcheck")]
mod for_quickcheck;
#[cfg_attr(
    not(any(feature = "proptest", feature = "quickcheck")),
    allow(dead_code)
)]
mod shrink;

use std::ops::RangeInclusive;

#[cfg(feature = "quickcheck")]
pub use for_quickcheck::RandomGame;

use super::{Game, Matrix};
use crate::base::limits::expect_dimensions;
use crate::base::number::{Rational, SplitMix};
use crate::base::{Error, Monitor, Result};

/// Sums of three payoffs must fit a machine integer.
const LARGEST_PAYOFF: i64 = 1 << 60;
/// Ties are common only among few values. So three games in four keep within one of these of the centre.
const NARROW_SPREADS: [i64; 3] = [1, 2, 4];
/// If one game in a hundred is free of ties, this many draws all fail once in 20,000 times.
const MOST_DRAWS: usize = 1000;

/// A distribution of small games with whole payoffs. It is rich in what breaks conjectures: ties, equal rows,
/// dominated actions, rival types, equal types and priors of 0.
///
/// With the feature `proptest` it is a `Strategy`. With the feature `quickcheck`, `RandomGame` is `Arbitrary`.
/// Both shrink a failure to fewer actions and types, an even prior, and payoffs nearer to 0.
///
/// ```
/// use menusmith::{Monitor, RandomGames};
///
/// let games = RandomGames::default().rows(2..=5).payoffs(0..=9).ties(false);
/// assert!(!games.game(7)?.has_ties(&Monitor::default())?);
/// # Ok::<(), menusmith::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[must_use]
pub struct RandomGames {
    rows: RangeInclusive<usize>,
    columns: RangeInclusive<usize>,
    types: RangeInclusive<usize>,
    payoffs: RangeInclusive<i64>,
    allows_ties: bool,
}

impl Default for RandomGames {
    fn default() -> Self {
        Self {
            rows: 1..=4,
            columns: 1..=3,
            types: 1..=3,
            payoffs: -30..=30,
            allows_ties: true,
        }
    }
}

type Table = Vec<Vec<i64>>;

/// A game in machine integers.
#[derive(Debug, Clone, PartialEq)]
struct SmallGame {
    /// The learner's, and then each type's.
    tables: Vec<Table>,
    /// The prior is in proportion to these.
    weights: Vec<i64>,
}

impl SmallGame {
    fn to_game(&self) -> Result<Game> {
        let matrices = self.tables.iter().cloned().map(Matrix::new);
        let mut matrices: Vec<Matrix> = matrices.collect::<Result<_>>()?;
        let total = self.weights.iter().sum();
        let prior = self
            .weights
            .iter()
            .map(|&weight| Rational::new(weight, total));
        Game::new(matrices.remove(0), matrices)?.with_prior(prior.collect())
    }
}

/// What is special about a game. Each but `rivals` is in one game of four.
struct Quirks {
    /// The types' payoffs fall as the learner's rise, which makes their incentives bind.
    rivals: bool,
    equal_rows: bool,
    weakly_dominated_row: bool,
    equal_types: bool,
    uneven_prior: bool,
}

impl RandomGames {
    /// The learner's actions. The default is 1 to 4.
    pub fn rows(self, rows: RangeInclusive<usize>) -> Self {
        Self { rows, ..self }
    }

    /// The opponent's actions. The default is 1 to 3.
    pub fn columns(self, columns: RangeInclusive<usize>) -> Self {
        Self { columns, ..self }
    }

    /// The types. The default is 1 to 3.
    pub fn types(self, types: RangeInclusive<usize>) -> Self {
        Self { types, ..self }
    }

    /// The payoffs of both sides. The default is −30 to 30.
    pub fn payoffs(self, payoffs: RangeInclusive<i64>) -> Self {
        Self { payoffs, ..self }
    }

    /// Whether the learner may [have ties](Game::has_ties), as it may by default.
    pub fn ties(self, allows_ties: bool) -> Self {
        Self {
            allows_ties,
            ..self
        }
    }

    /// The game of a seed.
    ///
    /// # Errors
    /// If a range is empty or past the limits, or no game without ties is found where none may have any.
    pub fn game(&self, seed: u64) -> Result<Game> {
        self.seeded(seed)?.to_game()
    }

    fn seeded(&self, seed: u64) -> Result<SmallGame> {
        self.expect_sound()?;
        let mut random = SplitMix(seed);
        for _ in 0..MOST_DRAWS {
            let game = self.draw(&mut |least, most| Ok::<_, Error>(random.between(least, most)))?;
            if self.admits(&game) {
                return Ok(game);
            }
        }
        Err(Error::input(format!(
            "none of {MOST_DRAWS} games was free of ties; widen the range of the payoffs"
        )))
    }

    fn admits(&self, game: &SmallGame) -> bool {
        let has_ties = || game.to_game()?.has_ties(&Monitor::default());
        self.allows_ties || has_ties().is_ok_and(|has_ties| !has_ties)
    }

    fn expect_sound(&self) -> Result<()> {
        for (name, sizes) in [
            ("rows", &self.rows),
            ("columns", &self.columns),
            ("types", &self.types),
        ] {
            let (least, most) = (sizes.start(), sizes.end());
            if *least == 0 || least > most {
                return Err(Error::input(format!(
                    "the {name} cannot run from {least} to {most}: the range must start at 1 or more, and not be empty"
                )));
            }
        }
        let (least, most) = (*self.payoffs.start(), *self.payoffs.end());
        if least > most || least < -LARGEST_PAYOFF || most > LARGEST_PAYOFF {
            return Err(Error::input(format!(
                "the payoffs cannot run from {least} to {most}: the range must lie within 2^60 of 0, and not be empty"
            )));
        }
        expect_dimensions(*self.rows.end(), *self.columns.end(), *self.types.end())
    }

    /// The simplest payoff.
    fn centre(&self) -> i64 {
        0.clamp(*self.payoffs.start(), *self.payoffs.end())
    }

    /// `choose` gives a number between two others. Choices nearer to 0 make a simpler game, and the number of
    /// choices is always the same, so a tool that shrinks them shrinks the game.
    fn draw<E>(&self, choose: &mut dyn FnMut(i64, i64) -> Result<i64, E>) -> Result<SmallGame, E> {
        // The larger of two draws makes games with one action or one type rare, but not absent.
        let mut size = |sizes: &RangeInclusive<usize>| {
            let (least, most) = (*sizes.start() as i64, *sizes.end() as i64);
            Ok(choose(least, most)?.max(choose(least, most)?) as usize)
        };
        let rows = size(&self.rows)?;
        let columns = size(&self.columns)?;
        let types = size(&self.types)?;
        let mut is_present = |one_in: i64| Ok(choose(1, one_in)? == one_in);
        let quirks = Quirks {
            rivals: is_present(2)?,
            equal_rows: is_present(4)? && self.allows_ties,
            weakly_dominated_row: is_present(4)? && self.allows_ties,
            equal_types: is_present(4)?,
            uneven_prior: is_present(4)?,
        };

        let spread = NARROW_SPREADS.get(choose(0, NARROW_SPREADS.len() as i64)? as usize);
        let spread = *spread
            .filter(|_| self.allows_ties)
            .unwrap_or(&(2 * LARGEST_PAYOFF));
        let least = (self.centre() - spread).max(*self.payoffs.start());
        let most = (self.centre() + spread).min(*self.payoffs.end());

        // The largest game is drawn, and then cut down.
        let mut numbers = |count: usize, least: i64, most: i64, kept: usize| {
            let mut numbers: Vec<i64> = (0..count)
                .map(|_| choose(least, most))
                .collect::<Result<_, E>>()?;
            numbers.truncate(kept);
            Ok(numbers)
        };
        let mut tables = vec![Table::new(); 1 + self.types.end()];
        for table in &mut tables {
            for _ in 0..*self.rows.end() {
                table.push(numbers(*self.columns.end(), least, most, columns)?);
            }
            table.truncate(rows);
        }
        tables.truncate(1 + types);
        let mut game = SmallGame {
            tables,
            weights: numbers(*self.types.end(), 0, 3, types)?,
        };

        let shortfalls = numbers(*self.columns.end(), 0, 1, columns)?;
        self.apply(&quirks, &shortfalls, &mut game);
        Ok(game)
    }

    /// A weakly dominated row is below the first by the `shortfalls`.
    fn apply(&self, quirks: &Quirks, shortfalls: &[i64], game: &mut SmallGame) {
        let in_range = |payoff: i64| payoff.clamp(*self.payoffs.start(), *self.payoffs.end());
        let (learner, payoffs) = game
            .tables
            .split_first_mut()
            .expect("the learner has a table");
        let rows = learner.len();

        if quirks.equal_rows {
            learner[rows - 1] = learner[0].clone();
        }
        if quirks.weakly_dominated_row {
            let entries = learner[0].iter().zip(shortfalls);
            learner[rows / 2] = entries
                .map(|(entry, shortfall)| in_range(entry - shortfall))
                .collect();
        }
        if quirks.rivals {
            let entries = learner.concat();
            let middle = entries.iter().min().zip(entries.iter().max());
            let middle = middle.map_or(0, |(least, most)| (least + most) / 2);
            for payoff in payoffs.iter_mut() {
                for (entry, own) in payoff.iter_mut().flatten().zip(&entries) {
                    *entry = in_range(*entry + middle - own);
                }
            }
        }
        if quirks.equal_types {
            payoffs[payoffs.len() - 1] = payoffs[0].clone();
        }
        if !quirks.uneven_prior || game.weights.iter().all(|weight| *weight == 0) {
            game.weights.fill(1);
        }
    }
}

/// The game that these choices make, or `None` if it has ties where none may. It is for Hypothesis, which makes
/// the choices and shrinks them itself.
///
/// # Errors
/// The outer error is that of `choose`. The inner one is as for [`RandomGames::game`].
pub fn chosen_game<E>(
    games: &RandomGames,
    mut choose: impl FnMut(i64, i64) -> Result<i64, E>,
) -> Result<Result<Option<Game>>, E> {
    if let Err(error) = games.expect_sound() {
        return Ok(Err(error));
    }
    let game = games.draw(&mut choose)?;
    let game = games.thinned(game, &mut choose)?;
    Ok(games.admits(&game).then(|| game.to_game()).transpose())
}
