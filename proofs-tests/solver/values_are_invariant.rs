//! The optimum does not depend on the order of actions or types, or on the units of a type's payoffs.

use menusmith::{Certificate, Class, Game, Matrix, Objective, Options, Rational, check_for, solve};

use super::{mapped, rebuilt};
use crate::lemmas::Outcome;
use crate::naive::cases::Draw;
use crate::properties::on_random_games;

fn shuffled(count: usize, draw: &mut Draw) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    for place in 1..count {
        order.swap(place, draw.below(place + 1));
    }
    order
}

/// The hypothesis is that both answers are exact, so that they must be equal.
fn same_value(game: &Game, other: &Game, draw: &mut Draw) -> Outcome {
    let class = [Class::NoRegret, Class::Algorithm1, Class::General][draw.below(3)];
    let options = Options::default()
        .class(class)
        .objective(if draw.below(2) == 0 {
            Objective::Expected
        } else {
            Objective::Maximin
        });
    let (first, second) = (solve(game, &options)?, solve(other, &options)?);
    assert!(first.lower() <= second.upper() && second.lower() <= first.upper());
    assert_eq!(first.no_swap_regret(), second.no_swap_regret());
    check_for(
        &Certificate::from_json(&second.certificate().to_json())?,
        &other.to_json(),
    )?;
    Ok(first.is_exact() && second.is_exact())
}

#[test]
fn under_permutations() {
    on_random_games(60, |game, draw| {
        let [rows, columns, types] =
            [game.rows(), game.columns(), game.types()].map(|count| shuffled(count, draw));
        let moved =
            |matrix: &Matrix| mapped(matrix, |row, column| matrix.get(rows[row], columns[column]));
        let other = Game::new(
            moved(game.learner()),
            types
                .iter()
                .map(|&index| moved(&game.payoffs()[index]))
                .collect(),
        )?
        .with_rewards(
            types
                .iter()
                .map(|&index| Some(moved(game.reward(index))))
                .collect(),
        )?
        .with_prior(
            types
                .iter()
                .map(|&index| game.prior()[index].clone())
                .collect(),
        )?;
        same_value(game, &other, draw)
    });
}

#[test]
fn under_positive_affine_maps_of_each_type() {
    on_random_games(60, |game, draw| {
        let other = rebuilt(game, Matrix::clone, |payoff| {
            let slope = super::number(["1", "7/3", "1e-9", "1e30"][draw.below(4)]);
            let shift = super::number(["0", "-5/7", "1e12"][draw.below(3)]);
            mapped(payoff, |row, column| -> Rational {
                payoff.get(row, column) * &slope + &shift
            })
        });
        same_value(game, &other, draw)
    });
}
