//! Theorem 4.8: the oracle's verdict is that of the sharp twin, and never contradicts the paper's
//! δ-grid over either simplex.

use menusmith::{Game, Rational, Verdict};

use super::{Outcome, is_confirmed, verdict};
use crate::naive::cases::Draw;
use crate::naive::grid::{self, Axis};

/// The hypothesis is that the verdict is invalid; about as many are not.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let caps = draw.caps(game);
    let verdict = verdict(game, &caps)?;
    ensure!(is_confirmed(&verdict, game, &caps));

    for axis in [Axis::Mixes, Axis::Weightings] {
        let (found, error) = grid::violation(game, &caps, axis, 5);
        match &verdict {
            Verdict::Invalid(witness) => {
                let violation = grid::violation_at_mix(game, &caps, &witness.probabilities());
                ensure!(Rational::ZERO < violation && violation <= found + error);
            }
            Verdict::ValidWithin(slack) => {
                ensure!(found <= *slack && *slack <= Rational::new(1, 100));
            }
            _ => {
                ensure!(found <= Rational::ZERO);
            }
        }
    }
    Ok(matches!(verdict, Verdict::Invalid(_)))
}
