//! The objective, as a list of weightings of the types.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::numbers::{Sparse, common_denominator, over, prior};
use super::{Checked, Context, require};
use crate::check::certificate::Objective;

pub(super) struct Weightings {
    /// Each weighting's numerators, by type.
    pub rows: Vec<Sparse>,
    pub denominator: BigInt,
    /// The same as fractions, unless the objective is `maximin`.
    pub priors: Option<Vec<Vec<BigRational>>>,
}

impl Weightings {
    pub fn read(context: Context, objective: &Objective) -> Checked<Self> {
        let game = context.game;
        match objective {
            Objective::Expected => Self::of_priors(vec![game.prior.clone()]),
            Objective::Maximin => {
                let unit = |owner| vec![(owner, BigInt::one())];
                Ok(Self {
                    rows: (0..game.types).map(unit).collect(),
                    denominator: BigInt::one(),
                    priors: None,
                })
            }
            Objective::Priors(lists) => {
                require(!lists.is_empty(), "size", || {
                    "objective.priors: is empty".into()
                })?;
                let mut priors = Vec::with_capacity(lists.len());
                for (number, list) in lists.iter().enumerate() {
                    context.watch.poll()?;
                    priors.push(prior(
                        list,
                        game.types,
                        &format!("objective.priors[{number}]"),
                    )?);
                }
                Self::of_priors(priors)
            }
        }
    }

    fn of_priors(priors: Vec<Vec<BigRational>>) -> Checked<Self> {
        let denominator = common_denominator(priors.iter().flatten())?;
        let numerators = priors.iter().map(|prior| over(prior, &denominator));
        let rows = numerators.map(|row| row.into_iter().enumerate().collect());
        Ok(Self {
            rows: rows.collect(),
            denominator,
            priors: Some(priors),
        })
    }
}
