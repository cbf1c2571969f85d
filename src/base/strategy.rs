//! A mix of one player's actions.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::limits::{MAX_PAYOFFS, common_denominator};
use crate::base::number::{Integer, ONE, Rational, ZERO, bits, clear_denominators, float_ratio};
use crate::base::{Error, Result, or_panic};

/// A denominator of this many bits is short. It holds the sum of probabilities with six places.
const SHORT_MOVE_BITS: i64 = 20;

/// An exact probability distribution over actions.
///
/// With serde, it is a list of probabilities.
#[derive(Clone)]
pub struct Strategy {
    pub(crate) weights: Vec<Integer>,
    pub(crate) total: Integer,
}

/// Refuses a common denominator past the limit, over which the sum could take very long.
pub(crate) fn bounded_sum(weights: &[Rational]) -> Result<Rational> {
    common_denominator(weights.iter().map(Rational::raw_denominator), 1)?;
    Ok(weights.iter().sum())
}

/// A subtraction or a solver can leave a weight just below 0.
pub(crate) fn clear_negative_noise(weights: &mut [Rational], tolerance: &Rational) {
    for weight in weights.iter_mut().filter(|weight| weight.is_negative()) {
        if weight.abs() <= *tolerance {
            *weight = Rational::ZERO;
        }
    }
}

/// Refuses anything but a probability distribution.
pub(crate) fn expect_distribution(probabilities: &[Rational]) -> Result<()> {
    if let Some(index) = probabilities.iter().position(Rational::is_negative) {
        let value = probabilities[index].to_readable();
        return Err(Error::input(format!(
            "probability {} is negative: {value}",
            index + 1
        )));
    }

    let sum = bounded_sum(probabilities)?;
    if sum != Rational::ONE {
        return Err(Error::input(format!(
            "the probabilities sum to {}, not 1",
            sum.to_readable()
        )));
    }
    Ok(())
}

impl Strategy {
    /// A mix from probabilities.
    ///
    /// # Errors
    /// If one is negative, they do not sum to 1, or their common denominator is past the limit in
    /// `docs/formats.md`.
    pub fn new(probabilities: &[Rational]) -> Result<Self> {
        expect_distribution(probabilities)?;
        let (weights, total) = clear_denominators(probabilities);
        Ok(Self { weights, total })
    }

    /// Scales rounded probabilities to sum to 1, if their sum misses that by at most `tolerance`.
    /// First, any that is below 0 by at most that much becomes 0.
    ///
    /// # Errors
    /// If their common denominator is past the limit in `docs/formats.md`.
    pub fn scale_to_one(probabilities: &mut [Rational], tolerance: &Rational) -> Result<()> {
        clear_negative_noise(probabilities, tolerance);
        let sum = bounded_sum(probabilities)?;
        if sum.is_positive() && (&sum - Rational::ONE).abs() <= *tolerance {
            for probability in probabilities {
                *probability /= &sum;
            }
        }
        Ok(())
    }

    /// Reads a move whose probabilities were rounded, so that they miss 1 by at most `tolerance`.
    ///
    /// They are scaled as by [`Self::scale_to_one`] if that leaves them short, as it does thirds that were
    /// typed as 0.333333. Otherwise the largest takes up the difference. Scaling would give each move a
    /// long denominator of its own, and the totals of a play would grow with every round.
    ///
    /// # Errors
    /// As for [`Self::new`].
    pub fn of_rounded(mut probabilities: Vec<Rational>, tolerance: &Rational) -> Result<Self> {
        let mut scaled = probabilities.clone();
        Self::scale_to_one(&mut scaled, tolerance)?;
        let scaled = Self::new(&scaled)?;
        if bits(&scaled.total) <= SHORT_MOVE_BITS {
            return Ok(scaled);
        }

        clear_negative_noise(&mut probabilities, tolerance);
        let missing = Rational::ONE - bounded_sum(&probabilities)?;
        if let Some(largest) = probabilities.iter_mut().max() {
            *largest += missing;
        }
        // A tolerance can be so wide that the largest is too small to give the difference up.
        Ok(Self::new(&probabilities).unwrap_or(scaled))
    }

    /// Always playing `action`, counted from 0, out of `actions`.
    ///
    /// # Panics
    /// If there is no such action, or `actions` is over 10⁷, which is more than any game has cells.
    pub fn pure(action: usize, actions: usize) -> Self {
        or_panic(Self::try_pure(action, actions))
    }

    /// As [`Self::pure`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_pure(action: usize, actions: usize) -> Result<Self> {
        if action >= actions {
            return Err(Error::input(format!(
                "there is no action {action}, counted from 0: the player has {actions}"
            )));
        }
        if actions > MAX_PAYOFFS {
            return Err(Error::input(format!(
                "{actions} actions are past the limit of {MAX_PAYOFFS}"
            )));
        }
        let mut weights = vec![ZERO; actions];
        weights[action] = ONE;
        Ok(Self {
            weights,
            total: ONE,
        })
    }

    /// The mix in proportion to non-negative weights that are not all zero.
    pub(crate) fn of_weights(weights: Vec<Integer>) -> Self {
        let total = weights.iter().sum();
        debug_assert!(total > 0 && weights.iter().all(|weight| *weight >= 0));
        Self { weights, total }
    }

    /// The number of actions, played or not.
    pub fn actions(&self) -> usize {
        self.weights.len()
    }

    /// The probability of each action.
    pub fn probabilities(&self) -> Vec<Rational> {
        let probability = |weight| Rational::ratio(weight, &self.total);
        self.weights.iter().map(probability).collect()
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
        let given = self.actions();
        Err(Error::input(format!(
            "the move has {given} probabilities, but the player has {actions} actions"
        )))
    }
}

impl PartialEq for Strategy {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.weights.iter().zip(&other.weights);
        self.actions() == other.actions()
            && pairs.all(|(own, theirs)| own * &other.total == theirs * &self.total)
    }
}

impl Eq for Strategy {}

impl Hash for Strategy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.probabilities().hash(state);
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let probabilities: Vec<String> = self
            .probabilities()
            .iter()
            .map(Rational::to_string)
            .collect();
        write!(formatter, "[{}]", probabilities.join(", "))
    }
}

impl fmt::Debug for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
