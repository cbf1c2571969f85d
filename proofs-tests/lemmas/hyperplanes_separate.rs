//! Lemma 4.10: a hyperplane cuts its assignment off, and keeps every member of S.

use menusmith::{Game, Rational, Separation, separate};

use super::{Outcome, coarse};
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;
use crate::naive::{self, dot, grid};

/// The hypothesis is that a hyperplane met a certified member.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (mut planes, mut members) = (Vec::new(), Vec::new());
    for _ in 0..6 {
        let assignment = draw.assignment(game);
        let caps = naive::caps(game, &assignment);
        match separate(game, &assignment, &coarse())? {
            Separation::Hyperplane { weights, floor, .. } => {
                ensure!(
                    weights.iter().all(|weight| *weight >= Rational::ZERO)
                        && dot(&weights, &caps) < floor
                );
                // The floor is what the opponent can force for these weights, so no fair plane is deeper.
                ensure!(
                    grid::violation_at_weighting(
                        game,
                        &vec![Rational::ZERO; game.types()],
                        &weights
                    ) == floor
                );
                planes.push((weights, floor));
            }
            Separation::Inside(slack) => {
                members.push(caps.iter().map(|cap| cap + &slack).collect::<Vec<_>>())
            }
            _ => return Err("the oracle gave an unknown answer".into()),
        }
    }
    ensure!(members.iter().take(1).all(|caps| has_answers(game, caps)));
    ensure!(
        planes
            .iter()
            .all(|(weights, floor)| members.iter().all(|caps| dot(weights, caps) >= *floor))
    );
    Ok(!planes.is_empty() && !members.is_empty())
}
