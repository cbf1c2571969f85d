//! A prior as the user wrote it.

use super::Reader;
use crate::base::limits::common_denominator;
use crate::base::number::Rational;
use crate::base::{Error, Result};

impl Reader {
    /// Scales non-negative weights to sum to 1, if they do not already and that is allowed.
    pub(crate) fn prior(&self, weights: Vec<Rational>) -> Result<Vec<Rational>> {
        if let Some(index) = weights.iter().position(Rational::is_negative) {
            let weight = weights[index].to_readable();
            return Err(Error::input(format!(
                "the prior of type {} is negative: {weight}",
                index + 1
            )));
        }

        // Without a limit on this, the sum could take very long.
        common_denominator(weights.iter().map(Rational::raw_denominator), 1)?;
        let sum: Rational = weights.iter().sum();
        if sum == Rational::ONE {
            return Ok(weights);
        }
        if sum.is_zero() {
            return Err(Error::input(
                "the priors sum to 0, not 1, so not even --normalize-prior can scale them",
            ));
        }
        if !self.normalize_prior {
            let sum = sum.to_readable();
            return Err(Error::input(format!(
                "the priors sum to {sum}, not 1; --normalize-prior would scale them"
            )));
        }
        Ok(weights.iter().map(|weight| weight / &sum).collect())
    }
}
