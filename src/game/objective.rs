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

/// A probability for each type.
pub(crate) type Weighting = Vec<Rational>;

impl Objective {
    /// The objective when the learner earns `earnings[i]` against type `i`.
    ///
    /// # Errors
    /// If there is not one number per type, or the priors are none or not distributions over the
    /// types.
    pub fn value(&self, game: &Game, earnings: &[Rational]) -> Result<Rational> {
        game.expect_per_type(earnings.len(), "payoff")?;
        Ok(match self {
            // Its weightings would take k² numbers.
            Self::Maximin => earnings.iter().min().expect("there is a type").clone(),
            _ => worst_mean(&self.weightings(game)?, earnings),
        })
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
            Self::Expected => Ok(vec![game.prior().to_vec()]),
            Self::Maximin => {
                let unit = |owner: usize| {
                    let mut weighting = vec![Rational::ZERO; game.types()];
                    weighting[owner] = Rational::ONE;
                    weighting
                };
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
                Ok(priors.clone())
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

pub(crate) fn mean(weighting: &[Rational], earnings: &[Rational]) -> Rational {
    let terms = weighting
        .iter()
        .zip(earnings)
        .filter(|(weight, _)| !weight.is_zero());
    terms.map(|(weight, earned)| weight * earned).sum()
}

pub(crate) fn worst_mean(weightings: &[Weighting], earnings: &[Rational]) -> Rational {
    let means = weightings.iter().map(|weighting| mean(weighting, earnings));
    means.min().expect("there is a weighting")
}

/// Whether an optimal assignment can be dominated. It cannot if every type counts in every weighting.
pub(crate) fn overlooks_a_type(weightings: &[Weighting]) -> bool {
    weightings.iter().flatten().any(Rational::is_zero)
}
