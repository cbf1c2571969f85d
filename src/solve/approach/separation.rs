//! The paper's separation oracle.

use serde::{Deserialize, Serialize};

use super::{Verdict, validity};
use crate::base::number::{Rational, ZERO};
use crate::base::{Error, Result, Strategy};
use crate::game::menu::caps_of;
use crate::game::{Game, Profile};
use crate::solve::Options;

/// What the separation oracle of the paper's Lemma 4.5 says of an assignment Φ.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Separation {
    /// The candidate menu C(Φ, ε) is valid for this ε, which is at most the gap.
    Inside(Rational),
    /// Every assignment with a valid candidate menu has `Σ weights[i] * U_i(φ_i) ≥ floor`, and Φ
    /// does not.
    #[non_exhaustive]
    Hyperplane {
        /// A weight for each type. They are non-negative, and sum to 1.
        weights: Vec<Rational>,
        /// The right side.
        floor: Rational,
    },
}

/// The approximate separation oracle for the set S of assignments whose candidate menu is valid.
/// The options' gap is the paper's δ.
///
/// # Errors
/// As for [`validity`], and if there is not one profile of the game's size per type.
/// [`Error::Interrupted`] if the search ends short of the gap;
/// [`Monitor::best_validity`](crate::Monitor::best_validity) then says why, and what it proved.
pub fn separate(game: &Game, assignment: &[Profile], options: &Options) -> Result<Separation> {
    let found = validity(game, &caps_of(game, assignment)?, options)?;
    if !found.is_complete() {
        return Err(Error::Interrupted);
    }

    if let Some(cut) = found.cut {
        let mut weights = vec![ZERO; game.types()];
        for (type_index, weight) in cut.h {
            weights[type_index] = weight;
        }
        let h = Strategy::of_weights(weights);
        return Ok(Separation::Hyperplane {
            weights: h.probabilities(),
            floor: cut.floor / Rational::whole(&h.total),
        });
    }
    Ok(Separation::Inside(match found.verdict() {
        Verdict::ValidWithin(slack) => slack.clone(),
        _ => Rational::ZERO,
    }))
}
