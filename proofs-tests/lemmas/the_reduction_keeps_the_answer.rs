//! Theorem 4.15: the reduction from approachability of the orthant keeps both answers.

use menusmith::{Game, Matrix, Rational, Reduction, Verdict, reduce_approachability};

use super::{Outcome, verdict};
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;
use crate::naive::{self, dot, lp};

/// Whether some answer to `y` keeps every coordinate non-negative, straight from the definition.
fn is_answered(coordinates: &[Matrix], y: &[Rational]) -> bool {
    let options: Vec<Vec<Rational>> = coordinates
        .iter()
        .map(|coordinate| coordinate.to_rows().iter().map(|row| dot(row, y)).collect())
        .collect();
    lp::maximin(&options, &[]).is_some_and(|(value, _)| value >= Rational::ZERO)
}

/// The answer after the reduction, if the reduction built an instance and the oracle settled it.
fn answer(game: &Game, draw: &mut Draw) -> Result<Option<bool>, Box<dyn std::error::Error>> {
    let coordinates: Vec<Matrix> = (0..game.types()).map(|_| draw.matrix(game)).collect();
    let negated = |matrix: &Matrix| {
        Matrix::new(
            matrix
                .to_rows()
                .iter()
                .map(|row| row.iter().map(|entry| -entry)),
        )
    };
    let original = Game::new(
        game.learner().clone(),
        coordinates.iter().map(negated).collect::<Result<_, _>>()?,
    )?;
    let is_approachable = has_answers(&original, &vec![Rational::ZERO; game.types()]);

    let (reduced, assignment) = match reduce_approachability(&coordinates)? {
        Reduction::Instance(reduced, assignment) => (reduced, assignment),
        decided => {
            ensure!(decided == Reduction::Decided(is_approachable));
            return Ok(None);
        }
    };
    match verdict(&reduced, &naive::caps(&reduced, &assignment))? {
        Verdict::Valid => {
            ensure!(is_approachable);
            Ok(Some(true))
        }
        Verdict::Invalid(witness) => {
            ensure!(!is_answered(&coordinates, &witness.probabilities()));
            Ok(Some(false))
        }
        _ => Ok(None),
    }
}

pub fn on_yes_instances(game: &Game, draw: &mut Draw) -> Outcome {
    Ok(answer(game, draw)? == Some(true))
}

pub fn on_no_instances(game: &Game, draw: &mut Draw) -> Outcome {
    Ok(answer(game, draw)? == Some(false))
}
