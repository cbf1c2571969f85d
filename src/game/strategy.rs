//! A mix of one player's actions.

use std::fmt;

use super::Matrix;
use crate::number::{Integer, ONE, Rational, ZERO, clear_denominators, dot, float_ratio};
use crate::{Error, Result};

/// An exact probability distribution over actions.
#[derive(Clone)]
pub struct Strategy {
    pub(crate) weights: Vec<Integer>,
    pub(crate) total: Integer,
}

/// Refuses anything but a probability distribution.
pub(crate) fn expect_distribution(probabilities: &[Rational]) -> Result<()> {
    if let Some(index) = probabilities.iter().position(Rational::is_negative) {
        return Err(Error::input(format!(
            "probability {} is negative: {}",
            index + 1,
            probabilities[index].to_readable()
        )));
    }
    super::matrix::common_denominator(probabilities.iter().map(Rational::raw_denominator), 1)?;
    let sum: Rational = probabilities.iter().sum();
    if sum != Rational::ONE {
        return Err(Error::input(format!(
            "the probabilities sum to {}, not 1",
            sum.to_readable()
        )));
    }
    Ok(())
}

impl Strategy {
    /// A mix from probabilities, which must be non-negative and sum to 1.
    pub fn new(probabilities: &[Rational]) -> Result<Self> {
        expect_distribution(probabilities)?;
        let (weights, total) = clear_denominators(probabilities);
        Ok(Self { weights, total })
    }

    /// Always playing `action`, counted from 0, out of `actions`.
    ///
    /// # Panics
    /// If there is no such action.
    pub fn pure(action: usize, actions: usize) -> Self {
        let mut weights = vec![ZERO; actions];
        weights[action] = ONE;
        Self {
            weights,
            total: ONE,
        }
    }

    /// From non-negative weights that are not all zero.
    pub(crate) fn of_weights(weights: Vec<Integer>) -> Self {
        Self {
            total: weights.iter().sum(),
            weights,
        }
    }

    /// The number of actions, played or not.
    pub fn actions(&self) -> usize {
        self.weights.len()
    }

    /// The probability of each action.
    pub fn probabilities(&self) -> Vec<Rational> {
        self.weights
            .iter()
            .map(|weight| Rational::ratio(weight, &self.total))
            .collect()
    }

    /// The action, if only one is played.
    pub fn as_pure(&self) -> Option<usize> {
        self.weights.iter().position(|weight| *weight == self.total)
    }

    pub(crate) fn floats(&self) -> impl Iterator<Item = f64> {
        self.weights.iter().map(|weight| {
            if *weight == 0 {
                0.0
            } else {
                float_ratio(weight, &self.total)
            }
        })
    }

    pub(crate) fn expect_actions(&self, actions: usize) -> Result<()> {
        if self.actions() == actions {
            return Ok(());
        }
        Err(Error::input(format!(
            "the move has {} probabilities, but the player has {actions} actions",
            self.actions()
        )))
    }
}

impl Matrix {
    /// The rows that earn the most against the opponent's mix.
    pub fn best_responses(&self, mix: &Strategy) -> Result<Vec<usize>> {
        mix.expect_actions(self.columns())?;
        let earnings: Vec<Integer> = (0..self.rows())
            .map(|row| dot(self.row(row), &mix.weights))
            .collect();
        let best = earnings.iter().max();
        Ok((0..self.rows())
            .filter(|&row| Some(&earnings[row]) == best)
            .collect())
    }
}

impl PartialEq for Strategy {
    fn eq(&self, other: &Self) -> bool {
        let same = |(own, theirs): (&Integer, &Integer)| own * &other.total == theirs * &self.total;
        self.actions() == other.actions() && self.weights.iter().zip(&other.weights).all(same)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.probabilities())
    }
}

impl fmt::Debug for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl serde::Serialize for Strategy {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        self.probabilities().serialize(serializer)
    }
}
