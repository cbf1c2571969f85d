//! What the learner maximises: the worst of a list of weightings of the types.

use serde::{Deserialize, Serialize};

use super::Game;
use crate::base::number::Rational;
use crate::base::{Diagnostic, Error, Result, Setting};

/// How the learner's payoffs against the types are combined.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// Their mean under the game's prior.
    #[default]
    Expected,
    /// The least of them.
    Maximin,
    /// The least of their means under these priors, which replace the game's.
    Priors(Vec<Vec<Rational>>),
}

/// A probability for each type. Zeros are left out, or those of maximin would take k² numbers.
#[derive(Debug, Clone)]
pub(crate) struct Weighting(Vec<(usize, Rational)>);

impl Objective {
    /// The objective when the learner earns `earnings[i]` against type `i`.
    ///
    /// # Errors
    /// If there is not one number per type, or the priors are none or not distributions over the
    /// types.
    pub fn value(&self, game: &Game, earnings: &[Rational]) -> Result<Rational> {
        game.expect_per_type(earnings.len(), "payoff")?;
        Ok(worst_mean(&self.weightings(game)?, earnings))
    }

    /// This objective under priors that replace the game's. With no priors it is unchanged.
    ///
    /// # Errors
    /// If there are priors, and the objective is maximin.
    pub fn with_priors(self, priors: Vec<Vec<Rational>>) -> Result<Self, Diagnostic> {
        match self {
            _ if priors.is_empty() => Ok(self),
            Self::Maximin => Err(Diagnostic::input("")
                + Setting::Maximin
                + " uses no prior, so it cannot go with "
                + Setting::Prior),
            Self::Expected | Self::Priors(_) => Ok(Self::Priors(priors)),
        }
    }

    pub(crate) fn weightings(&self, game: &Game) -> Result<Vec<Weighting>> {
        match self {
            Self::Expected => Ok(vec![Weighting::of(game.prior())]),
            Self::Maximin => {
                let unit = |type_index| Weighting(vec![(type_index, Rational::ONE)]);
                Ok((0..game.types()).map(unit).collect())
            }
            Self::Priors(priors) if priors.is_empty() => {
                Err(Error::input("the list of priors is empty"))
            }
            Self::Priors(priors) => {
                for (number, prior) in (1..).zip(priors) {
                    game.expect_prior(prior)
                        .map_err(|error| error.at(format_args!("prior {number}")))?;
                }
                Ok(priors.iter().map(|prior| Weighting::of(prior)).collect())
            }
        }
    }
}

impl std::fmt::Display for Objective {
    /// `expected` (also for one prior), `maximin` or `several-priors`.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Maximin => "maximin",
            Self::Priors(priors) if priors.len() > 1 => "several-priors",
            Self::Expected | Self::Priors(_) => "expected",
        })
    }
}

impl Weighting {
    /// The weighting with this weight for each type.
    pub fn of(weights: &[Rational]) -> Self {
        let weights = weights.iter().cloned().enumerate();
        Self(weights.filter(|(_, weight)| !weight.is_zero()).collect())
    }

    /// The types that have a weight, in order, each with that weight.
    pub fn weights(&self) -> &[(usize, Rational)] {
        &self.0
    }

    pub fn weight(&self, type_index: usize) -> Rational {
        let place = self
            .0
            .binary_search_by_key(&type_index, |(type_index, _)| *type_index);
        place.map_or(Rational::ZERO, |place| self.0[place].1.clone())
    }

    pub fn by_type(&self, types: usize) -> Vec<Rational> {
        (0..types)
            .map(|type_index| self.weight(type_index))
            .collect()
    }

    pub fn mean(&self, earnings: &[Rational]) -> Rational {
        let terms = self.0.iter();
        terms
            .map(|(type_index, weight)| weight * &earnings[*type_index])
            .sum()
    }
}

pub(crate) fn worst_mean(weightings: &[Weighting], earnings: &[Rational]) -> Rational {
    let means = weightings.iter().map(|weighting| weighting.mean(earnings));
    means.min().expect("there is a weighting")
}

/// Whether an optimal assignment can be dominated. It cannot if every type counts in every weighting.
pub(crate) fn overlooks_a_type(weightings: &[Weighting], game: &Game) -> bool {
    let is_partial = |weighting: &Weighting| weighting.0.len() < game.types();
    weightings.iter().any(is_partial)
}
