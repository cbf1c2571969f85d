//! Approachability of an orthant in a vector-valued game, and its reduction to the validity of a menu.

use super::{Validity, validity};
use crate::game::{Game, Matrix, Profile};
use crate::number::Rational;
use crate::{Error, Options, Result};

/// A game whose types' payoffs are the coordinates negated. The learner's matrix plays no part.
fn negated_game(coordinates: &[Matrix]) -> Result<Game> {
    let first = coordinates
        .first()
        .ok_or_else(|| Error::input("the vector-valued game has no coordinate"))?;
    Game::new(
        first.clone(),
        coordinates.iter().map(Matrix::negated).collect(),
    )
}

/// Can the row player make the average of a vector payoff approach the non-negative orthant?
/// There is one matrix per coordinate. A valid verdict means yes.
pub fn approachable(coordinates: &[Matrix], options: &Options) -> Result<Validity> {
    validity(
        &negated_game(coordinates)?,
        &vec![Rational::ZERO; coordinates.len()],
        options,
    )
}

/// What [`reduce_approachability`] makes of a vector-valued game.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Reduction {
    /// The signs of the payoffs alone say whether the orthant is approachable.
    Decided(bool),
    /// It is approachable exactly when this assignment's candidate menu is valid in this game.
    Instance(Box<Game>, Vec<Profile>),
}

/// The polynomial reduction behind the paper's Theorem 4.15.
pub fn reduce_approachability(coordinates: &[Matrix]) -> Result<Reduction> {
    negated_game(coordinates)?;
    if coordinates
        .iter()
        .any(|coordinate| coordinate.max().is_negative())
    {
        return Ok(Reduction::Decided(false));
    }
    let binding: Vec<Matrix> = coordinates
        .iter()
        .filter(|coordinate| coordinate.min().is_negative())
        .cloned()
        .collect();
    if binding.is_empty() {
        return Ok(Reduction::Decided(true));
    }
    // Mix the best and the worst cell so that the coordinate comes to zero.
    let balanced = |coordinate: &Matrix| {
        let (weights, _) =
            crate::number::clear_denominators(&[-coordinate.min(), coordinate.max()]);
        Profile::of_weights(
            coordinate.size(),
            [coordinate.favourite(), coordinate.negated().favourite()]
                .into_iter()
                .zip(weights),
        )
    };
    Ok(Reduction::Instance(
        Box::new(negated_game(&binding)?),
        binding.iter().map(balanced).collect(),
    ))
}
