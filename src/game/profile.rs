//! A distribution over the cells of a game: the paper's correlated strategy profile.

use std::hash::{Hash, Hasher};

use super::{Matrix, Size};
use crate::base::limits::MAX_DIMENSION;
use crate::base::number::{Integer, Rational, ZERO, add_product, dot};
use crate::base::{Error, Result, Strategy, expect_distribution, or_panic};

/// The most cells of a product: all that two players with the most actions can have.
const MAX_PRODUCT_CELLS: usize = MAX_DIMENSION * MAX_DIMENSION;

/// An exact distribution over pairs of actions: the paper's correlated strategy profile.
///
/// With serde, it is a matrix of probabilities.
#[derive(Clone)]
pub struct Profile {
    size: Size,
    /// The cells with positive weight, in row order, each with its weight.
    pub(crate) cells: Vec<(usize, Integer)>,
    pub(crate) total: Integer,
}

impl Profile {
    /// A profile from a matrix of probabilities.
    ///
    /// # Errors
    /// If one is negative, or they do not sum to 1.
    pub fn new(probabilities: &Matrix) -> Result<Self> {
        expect_distribution(&probabilities.to_rows().concat())?;
        Ok(Self::of_weights(
            probabilities.size(),
            probabilities.numerators().enumerate(),
        ))
    }

    /// The profile of one round in which the learner mixes by `x` and the opponent by `y`.
    ///
    /// # Panics
    /// If it would have over 10⁸ cells, which is more than any game has.
    pub fn product(x: &Strategy, y: &Strategy) -> Self {
        or_panic(Self::try_product(x, y))
    }

    /// As [`Self::product`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_product(x: &Strategy, y: &Strategy) -> Result<Self> {
        let size = Size {
            rows: x.actions(),
            columns: y.actions(),
        };
        if size.rows.saturating_mul(size.columns) > MAX_PRODUCT_CELLS {
            return Err(Error::input(format!(
                "a profile of {size} cells is past the limit of {MAX_PRODUCT_CELLS}"
            )));
        }
        let rows = x.weights.iter();
        let weights = rows.flat_map(|row| y.weights.iter().map(move |column| row * column));
        Ok(Self::of_weights(size, weights.enumerate()))
    }

    /// From non-negative weights that are not all zero, at most one to a cell.
    pub(crate) fn of_weights(
        size: Size,
        weights: impl IntoIterator<Item = (usize, Integer)>,
    ) -> Self {
        let mut cells: Vec<_> = weights
            .into_iter()
            .filter(|(_, weight)| *weight != 0)
            .collect();
        cells.sort_unstable_by_key(|(cell, _)| *cell);
        debug_assert!(!cells.is_empty() && cells.iter().all(|(_, weight)| *weight > 0));
        debug_assert!(cells.is_sorted_by(|(first, _), (second, _)| first < second));
        Self {
            size,
            total: cells.iter().map(|(_, weight)| weight).sum(),
            cells,
        }
    }

    /// The learner's mix against one of the opponent's actions.
    pub(crate) fn in_column(x: &Strategy, column: usize, columns: usize) -> Self {
        let size = Size {
            rows: x.actions(),
            columns,
        };
        let cells = (column..).step_by(columns);
        Self::of_weights(size, cells.zip(x.weights.iter().cloned()))
    }

    /// `share` of this profile, and the rest of the other.
    pub(crate) fn blend(&self, share: &Rational, other: &Self) -> Self {
        let own_factor = share.raw_numerator() * &other.total;
        let other_factor = (share.raw_denominator() - share.raw_numerator()) * &self.total;

        let mut weights = vec![ZERO; self.size.rows * self.size.columns];
        for (factor, profile) in [(own_factor, self), (other_factor, other)] {
            for (cell, weight) in &profile.cells {
                add_product(&mut weights[*cell], &factor, weight);
            }
        }
        Self::of_weights(self.size, weights.into_iter().enumerate())
    }

    /// How often the learner plays each action.
    pub(crate) fn learner_mix(&self) -> Strategy {
        self.marginal(self.size.rows, |cell| cell / self.size.columns)
    }

    pub(crate) fn opponent_mix(&self) -> Strategy {
        self.marginal(self.size.columns, |cell| cell % self.size.columns)
    }

    fn marginal(&self, actions: usize, action_of: impl Fn(usize) -> usize) -> Strategy {
        let mut weights = vec![ZERO; actions];
        for (cell, weight) in &self.cells {
            weights[action_of(*cell)] += weight;
        }
        Strategy::of_weights(weights)
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// The row, column and probability of each cell that is played.
    pub fn support(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        let columns = self.size.columns;
        self.cells.iter().map(move |(cell, weight)| {
            let probability = Rational::ratio(weight, &self.total);
            (cell / columns, cell % columns, probability)
        })
    }

    /// All probabilities, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        let mut rows = vec![vec![Rational::ZERO; self.size.columns]; self.size.rows];
        for (row, column, probability) in self.support() {
            rows[row][column] = probability;
        }
        rows
    }

    /// The expected payoff.
    ///
    /// # Panics
    /// If the matrix has another size.
    pub fn value(&self, payoff: &Matrix) -> Rational {
        or_panic(self.try_value(payoff))
    }

    /// As [`Self::value`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_value(&self, payoff: &Matrix) -> Result<Rational> {
        payoff.expect_size(self.size, "the profile")?;
        Ok(payoff.uncentre(&payoff.line().dot(&self.cells), &self.total))
    }

    /// The best of some profiles by the first aim, with ties broken by each further one, and then for the last
    /// profile. It takes no gcd, which would cost far more than all the rest.
    pub(crate) fn best<'a, 'm>(
        candidates: impl IntoIterator<Item = &'a Self>,
        aims: impl IntoIterator<Item = &'m Matrix>,
    ) -> &'a Self {
        type Valued<'a> = (Integer, &'a Profile);
        let order = |(sum, own): &Valued, (other_sum, other): &Valued| {
            if own.total == other.total {
                return sum.cmp(other_sum);
            }
            (sum * &other.total).cmp(&(other_sum * &own.total))
        };

        let mut best: Vec<&Self> = candidates.into_iter().collect();
        for aim in aims {
            let valued = best.iter().map(|&one| (aim.line().dot(&one.cells), one));
            let valued: Vec<Valued> = valued.collect();
            let peak = valued.iter().max_by(|first, second| order(first, second));
            let peak = peak.expect("there is a candidate");
            let tied = valued.iter().filter(|one| order(one, peak).is_eq());
            best = tied.map(|(_, profile)| *profile).collect();
        }
        best.pop().expect("there is a candidate")
    }

    /// What the learner would gain by always playing its best single action. It can be negative.
    ///
    /// # Panics
    /// If the matrix has another size.
    pub fn regret(&self, learner: &Matrix) -> Rational {
        or_panic(self.try_regret(learner))
    }

    /// As [`Self::regret`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_regret(&self, learner: &Matrix) -> Result<Rational> {
        self.gain_in_parts(learner, [&self.cells[..]])
    }

    /// What the learner would gain by replacing each of its actions by the best one for those
    /// rounds.
    ///
    /// # Panics
    /// If the matrix has another size.
    pub fn swap_regret(&self, learner: &Matrix) -> Rational {
        or_panic(self.try_swap_regret(learner))
    }

    /// As [`Self::swap_regret`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_swap_regret(&self, learner: &Matrix) -> Result<Rational> {
        let row = |cell: &usize| cell / self.size.columns;
        let rows = self
            .cells
            .chunk_by(|(first, _), (second, _)| row(first) == row(second));
        self.gain_in_parts(learner, rows)
    }

    /// The gain from playing the best single action throughout each part:
    /// `Σ over parts of max over b of Σ φ(a, j) (L(b, j) − L(a, j))`.
    fn gain_in_parts<'a>(
        &self,
        learner: &Matrix,
        parts: impl IntoIterator<Item = &'a [(usize, Integer)]>,
    ) -> Result<Rational> {
        learner.expect_size(self.size, "the profile")?;
        let Size { rows, columns } = self.size;

        let mut gain = ZERO;
        for part in parts {
            let mut marginal = vec![ZERO; columns];
            for (cell, weight) in part {
                marginal[cell % columns] += weight;
                add_product(&mut gain, &-weight, &learner.centred()[*cell]);
            }
            let earnings = (0..rows).map(|row| dot(learner.row(row), &marginal));
            gain += earnings.max().expect("there is a row");
        }
        Ok(Rational::ratio(
            &gain,
            &(&self.total * learner.denominator()),
        ))
    }
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.support().eq(other.support())
    }
}

impl Eq for Profile {}

impl Hash for Profile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.size.hash(state);
        self.support().collect::<Vec<_>>().hash(state);
    }
}

impl std::fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_rows().fmt(formatter)
    }
}
