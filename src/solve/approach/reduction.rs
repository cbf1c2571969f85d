//! Approachability of an orthant in a vector-valued game, and its reduction to the validity of a
//! menu.

use serde::{Deserialize, Serialize};

use super::{Validity, validity};
use crate::base::number::{Rational, clear_denominators};
use crate::base::{Error, Result};
use crate::game::{Game, Matrix, Profile};
use crate::solve::Options;

/// A game whose types' payoffs are the coordinates negated. The learner's matrix plays no part.
fn negated_game(coordinates: &[Matrix]) -> Result<Game> {
    let Some(first) = coordinates.first() else {
        return Err(Error::input("the vector-valued game has no coordinate"));
    };
    Game::new(
        first.clone(),
        coordinates.iter().map(Matrix::negated).collect(),
    )
}

/// Can the row player make the average of a vector payoff approach the non-negative orthant?
/// There is one matrix per coordinate. A valid verdict means yes.
///
/// # Errors
/// As for [`validity`], and if the matrices are none or differ in size.
pub fn approachable(coordinates: &[Matrix], options: &Options) -> Result<Validity> {
    let caps = vec![Rational::ZERO; coordinates.len()];
    validity(&negated_game(coordinates)?, &caps, options)
}

/// What [`reduce_approachability`] makes of a vector-valued game.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reduction {
    /// The signs of the payoffs alone say whether the orthant is approachable.
    Decided(bool),
    /// It is approachable exactly when this assignment's candidate menu is valid in this game.
    Instance(Box<Game>, Vec<Profile>),
}

/// The polynomial reduction behind the paper's Theorem 4.15.
///
/// # Errors
/// If the matrices are none, differ in size, or are past the limits on a game.
pub fn reduce_approachability(coordinates: &[Matrix]) -> Result<Reduction> {
    negated_game(coordinates)?;
    if coordinates.iter().any(|matrix| matrix.max().is_negative()) {
        return Ok(Reduction::Decided(false));
    }

    let mut binding = coordinates.to_vec();
    binding.retain(|matrix| matrix.min().is_negative());
    if binding.is_empty() {
        return Ok(Reduction::Decided(true));
    }

    let assignment = binding.iter().map(profile_worth_zero).collect();
    Ok(Reduction::Instance(
        Box::new(negated_game(&binding)?),
        assignment,
    ))
}

/// Mixes the best cell and the worst in the ratio `−min : max`.
fn profile_worth_zero(matrix: &Matrix) -> Profile {
    let cells = [matrix.favourite(), matrix.negated().favourite()];
    let (weights, _) = clear_denominators(&[-matrix.min(), matrix.max()]);
    Profile::of_weights(matrix.size(), cells.into_iter().zip(weights))
}
