//! Theorem 2.7: a linear program per response finds the Stackelberg equilibrium, for either leader.

use menusmith::{Game, Matrix, Menu, Options, Player, Rational, solve, stackelberg};

use super::Outcome;
use crate::naive;
use crate::naive::cases::Draw;

fn transposed(matrix: &Matrix) -> menusmith::Result<Matrix> {
    Matrix::new(
        (0..matrix.columns())
            .map(|column| (0..matrix.rows()).map(move |row| matrix.get(row, column))),
    )
}

/// The hypothesis is that some leader mixes.
pub fn holds(game: &Game, _: &mut Draw) -> Outcome {
    let (opponent, learner) = (
        stackelberg(game, Player::Opponent)?,
        stackelberg(game, Player::Learner)?,
    );
    let mut earned = Vec::new();
    for (index, payoff) in game.payoffs().iter().enumerate() {
        let sides = [
            (&opponent[index], game.learner().clone(), payoff.clone()),
            (
                &learner[index],
                transposed(payoff)?,
                transposed(game.reward(index))?,
            ),
        ];
        for (found, follower, own) in sides {
            let mix = found.strategy.probabilities();
            ensure!(found.value == naive::stackelberg(&follower, &own));
            ensure!(found.value == naive::dot(&own.to_rows()[found.response], &mix));
            ensure!(
                naive::leads(&follower, found.response)
                    .iter()
                    .all(|lead| naive::dot(lead, &mix) >= Rational::ZERO)
            );
        }
        // Ties go to the learner, as they do when the type picks from M_NSR.
        earned.push(
            Menu::no_swap_regret(game)
                .pick(game, index, &Rational::ZERO)?
                .value(game.reward(index)),
        );
        ensure!(opponent[index].follower_value == earned[index]);
    }
    ensure!(
        *solve(game, &Options::default())?.no_swap_regret() == naive::dot(game.prior(), &earned)
    );
    Ok(opponent
        .iter()
        .chain(&learner)
        .any(|found| found.strategy.as_pure().is_none()))
}
