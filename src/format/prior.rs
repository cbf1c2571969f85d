//! A prior as the user wrote it.

use super::Reader;
use crate::base::number::Rational;
use crate::base::{Diagnostic, Result, Setting, bounded_sum};
use crate::game::Game;

impl Reader {
    /// Reads weights as a prior for the game. They are scaled to sum to 1 if this reader
    /// [normalizes](Self::normalize_prior) priors.
    ///
    /// # Errors
    /// If they are not a distribution over the game's types, and may not be scaled to one.
    pub fn prior(&self, game: &Game, weights: Vec<Rational>) -> Result<Vec<Rational>, Diagnostic> {
        game.expect_per_type(weights.len(), "weight")?;
        if let Some(index) = weights.iter().position(Rational::is_negative) {
            let weight = weights[index].to_readable();
            return Err(Diagnostic::input(format!(
                "the prior of type {} is negative: {weight}",
                index + 1
            )));
        }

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
