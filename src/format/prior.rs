//! A prior as the user wrote it.

use super::Reader;
use super::moves::ROUNDING;
use crate::base::number::Rational;
use crate::base::{Diagnostic, Result, Setting, bounded_sum, clear_negative_noise};
use crate::game::Game;

impl Reader {
    /// Reads weights as a prior for the game. They are scaled to sum to 1 if this reader
    /// [normalizes](Self::normalize_prior) priors.
    ///
    /// # Errors
    /// If they are not a distribution over the game's types, and may not be scaled to one.
    pub fn prior(&self, game: &Game, weights: Vec<Rational>) -> Result<Vec<Rational>, Diagnostic> {
        game.expect_per_type(weights.len(), "weight")?;

        // A weight that is negative only by rounding is treated as a sum that nearly makes 1 is.
        let mut cleared = weights.clone();
        clear_negative_noise(&mut cleared, &Rational::new(1, ROUNDING));
        let negative = |weights: &[Rational]| {
            let index = weights.iter().position(Rational::is_negative)?;
            let weight = weights[index].to_readable();
            Some(Diagnostic::input(format!(
                "the prior of type {} is negative: {weight}",
                index + 1
            )))
        };
        if let Some(error) = negative(&cleared) {
            return Err(error);
        }
        if let Some(error) = negative(&weights).filter(|_| !self.normalize_prior) {
            return Err(error + "; " + Setting::NormalizePrior + " would take it for 0");
        }

        let weights = cleared;
        let sum = bounded_sum(&weights)?;
        if sum == Rational::ONE {
            return Ok(weights);
        }
        if sum.is_zero() {
            return Err(
                Diagnostic::input("the priors sum to 0, not 1, so not even ")
                    + Setting::NormalizePrior
                    + " can scale them",
            );
        }
        if !self.normalize_prior {
            let sum = sum.to_readable();
            return Err(
                Diagnostic::input(format!("the priors sum to {sum}, not 1; "))
                    + Setting::NormalizePrior
                    + " would scale them",
            );
        }
        Ok(weights.iter().map(|weight| weight / &sum).collect())
    }
}
