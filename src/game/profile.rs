//! A distribution over the cells of a game: the paper's correlated strategy profile.

use super::strategy::expect_distribution;
use super::{Matrix, Strategy};
use crate::Result;
use crate::number::{Integer, Rational, ZERO, add_product, dot};

/// An exact distribution over pairs of actions: the paper's correlated strategy profile.
///
/// Its methods that take a matrix panic if that has another size.
#[derive(Clone)]
pub struct Profile {
    rows: usize,
    columns: usize,
    /// The cells with positive weight, in order.
    pub(crate) cells: Vec<(usize, Integer)>,
    pub(crate) total: Integer,
}

impl Profile {
    /// A profile from a matrix of probabilities, which must be non-negative and sum to 1.
    pub fn new(probabilities: &Matrix) -> Result<Self> {
        expect_distribution(&probabilities.to_rows().concat())?;
        Ok(Self::of_weights(
            probabilities.size(),
            probabilities.numerators().enumerate(),
        ))
    }

    /// The profile of one round in which the learner mixes by `x` and the opponent by `y`.
    pub fn product(x: &Strategy, y: &Strategy) -> Self {
        let weights = x
            .weights
            .iter()
            .flat_map(|row| y.weights.iter().map(move |column| row * column));
        Self::of_weights((x.actions(), y.actions()), weights.enumerate())
    }

    /// From non-negative weights by cell that are not all zero.
    pub(crate) fn of_weights(
        (rows, columns): (usize, usize),
        weights: impl IntoIterator<Item = (usize, Integer)>,
    ) -> Self {
        let mut cells: Vec<_> = weights
            .into_iter()
            .filter(|(_, weight)| *weight != 0)
            .collect();
        cells.sort_unstable_by_key(|(cell, _)| *cell);
        Self {
            rows,
            columns,
            total: cells.iter().map(|(_, weight)| weight).sum(),
            cells,
        }
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The row, column and probability of each cell that is played.
    pub fn support(&self) -> impl Iterator<Item = (usize, usize, Rational)> {
        self.cells.iter().map(|(cell, weight)| {
            (
                cell / self.columns,
                cell % self.columns,
                Rational::ratio(weight, &self.total),
            )
        })
    }

    /// All probabilities, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        let mut rows = vec![vec![Rational::ZERO; self.columns]; self.rows];
        self.support()
            .for_each(|(row, column, probability)| rows[row][column] = probability);
        rows
    }

    /// The expected payoff.
    pub fn value(&self, payoff: &Matrix) -> Rational {
        assert_eq!(
            self.size(),
            payoff.size(),
            "the profile and the matrix differ in size"
        );
        payoff.uncentre(&payoff.0.line.dot(&self.cells), &self.total)
    }

    /// What the learner would gain by always playing its best single action. It can be negative.
    pub fn regret(&self, learner: &Matrix) -> Rational {
        self.gain_in_parts(learner, [&self.cells[..]])
    }

    /// What the learner would gain by replacing each of its actions by the best one for those rounds.
    pub fn swap_regret(&self, learner: &Matrix) -> Rational {
        self.gain_in_parts(
            learner,
            self.cells
                .chunk_by(|a, b| a.0 / self.columns == b.0 / self.columns),
        )
    }

    /// The gain from playing the best single action throughout each part.
    fn gain_in_parts<'a>(
        &self,
        learner: &Matrix,
        parts: impl IntoIterator<Item = &'a [(usize, Integer)]>,
    ) -> Rational {
        assert_eq!(
            self.size(),
            learner.size(),
            "the profile and the matrix differ in size"
        );
        let mut gain = ZERO;
        for part in parts {
            let mut marginal = vec![ZERO; self.columns];
            for (cell, weight) in part {
                marginal[cell % self.columns] += weight;
                add_product(&mut gain, &-weight, &learner.0.centred[*cell]);
            }
            gain += (0..self.rows)
                .map(|row| dot(learner.row(row), &marginal))
                .max()
                .expect("there is a row");
        }
        Rational::ratio(&gain, &(&self.total * &learner.0.denominator))
    }
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.size() == other.size() && self.support().eq(other.support())
    }
}

impl std::fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_rows().fmt(formatter)
    }
}
