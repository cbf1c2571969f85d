//! Floating point changes how long a solve takes, and never its value.

use menusmith::{Class, Family, Game, Matrix, Options, Rational, Verdict, solve, validity};

use super::{mapped, number, rebuilt};
use crate::lemmas::Outcome;
use crate::naive::cases::Draw;
use crate::properties::{on_fewer_games, on_random_games};

fn agree(game: &Game, options: &Options) -> Outcome {
    let (guided, plain) = (
        solve(game, options)?,
        solve(game, &options.clone().exact_only(true))?,
    );
    assert!(guided.lower() <= plain.upper() && plain.lower() <= guided.upper());
    assert_eq!(guided.no_swap_regret(), plain.no_swap_regret());
    Ok(guided.is_exact() && plain.is_exact())
}

fn any_options(game: &Game, draw: &mut Draw) -> Options {
    Options::default()
        .class([Class::NoRegret, Class::Algorithm1, Class::General][draw.below(3)])
        .objective(draw.objective(game))
}

#[test]
fn on_random_games_with_ties() {
    on_random_games(60, |game, draw| agree(game, &any_options(game, draw)));
}

#[test]
fn on_the_families() {
    for family in [
        Family::Uniform,
        Family::Rivals,
        Family::Ties,
        Family::Pricing,
    ] {
        assert!(
            agree(
                &Game::generate(family, 7, 7, 5, 2).unwrap(),
                &Options::default()
            )
            .unwrap()
        );
    }
}

/// Scales whole matrices out of a double's range, nudges entries below its precision, or mixes scales.
fn distorted(matrix: &Matrix, draw: &mut Draw) -> Matrix {
    let (kind, scales) = (draw.below(4), ["1e400", "1e-400", "1", "1e20"].map(number));
    let whole = scales[draw.below(2)].clone();
    mapped(matrix, |row, column| {
        match (kind, matrix.get(row, column)) {
            (0, entry) => entry * &whole,
            (1, entry) => entry + number("1e-30") * Rational::from(draw.signed(1)),
            (2, entry) => entry * &scales[draw.below(4)],
            (_, entry) => entry,
        }
    })
}

#[test]
fn on_payoffs_that_defeat_doubles() {
    on_fewer_games(6, 30, |game, draw| {
        let mut other = draw.clone();
        let game = rebuilt(
            game,
            |matrix| distorted(matrix, &mut other),
            |matrix| distorted(matrix, draw),
        );
        agree(
            &game,
            &Options::default()
                .class(Class::Algorithm1)
                .objective(draw.objective(&game)),
        )?;
        // Distinct rows keep the answer exact. Covers at such scales are tested on chosen games.
        let rows = game.learner().to_rows();
        Ok((0..rows.len()).all(|row| !rows[..row].contains(&rows[row]))
            && agree(&game, &Options::default())?)
    });
}

#[test]
fn on_covers_of_payoffs_that_defeat_doubles() {
    let game = super::example("irrational");
    for (slope, nudge) in [("1e400", "1"), ("1e-400", "0"), ("1", "1e-30")] {
        let change = |matrix: &Matrix| {
            mapped(matrix, |row, column| {
                matrix.get(row, column) * number(slope)
                    + number(nudge) * Rational::from(row * column)
            })
        };
        let (game, options) = (
            rebuilt(&game, change, change),
            Options::default().class(Class::General),
        );
        agree(&game, &options).unwrap();
        let value = solve(&game, &options).unwrap().lower() / number(slope);
        assert!(number("1.798") < value && value < number("1.7991"));
    }
}

#[test]
fn on_caps_closer_to_the_boundary_than_a_double_can_tell() {
    // Matching pennies holds the type to 0, and no lower.
    let game = Game::from_json(
        r#"{"learner": [[0, 0], [0, 0]], "types": [{"payoff": [[1, -1], [-1, 1]]}, {"payoff": [[2, -2], [-2, 2]]}]}"#,
    )
    .unwrap();
    for options in [Options::default(), Options::default().exact_only(true)] {
        let verdict = |cap: &str| {
            validity(&game, &[number(cap), number("0")], &options)
                .unwrap()
                .verdict()
                .clone()
        };
        assert_eq!(
            [verdict("0"), verdict("1e-40")],
            [Verdict::Valid, Verdict::Valid]
        );
        assert!(matches!(verdict("-1e-40"), Verdict::Invalid(_)));
    }
}

#[test]
fn when_a_determinant_is_a_multiple_of_the_first_prime() {
    let prime = Rational::from((1u64 << 58) - 27);
    let game = Game::generate(Family::Rivals, 5, 5, 4, 3).unwrap();
    // One odd entry keeps the factor from being shared by a whole matrix.
    let change = |matrix: &Matrix| {
        mapped(matrix, |row, column| {
            matrix.get(row, column) * &prime + Rational::from(u32::from(row + column == 0))
        })
    };
    assert!(agree(&rebuilt(&game, change, change), &Options::default()).unwrap());
}
