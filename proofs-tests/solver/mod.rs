//! The solver through the public API.

mod api_is_sound;
mod arithmetic_agrees;
mod concave_objectives;
mod covers_answer_every_mix;
mod crowds_are_enclosed;
mod degrees_are_sound;
mod edge_cases_end;
mod exploits_are_best;
mod fixed_mix_is_best;
mod formulas_are_read;
mod guided_and_exact_agree;
mod hedge_is_bounded;
mod known_answers;
mod learners_play;
mod long_calls_stop;
mod menus_are_evaluated;
mod menus_are_outlined;
mod moves_stay_within_tolerance;
mod no_answer_is_dominated;
mod no_swap_regret_is_best;
mod promises_hold;
mod random_games_shrink;
mod reference_values;
mod spite_holds;
mod structured_games;
mod the_played_menu_is_played;
mod the_twin_of_the_oracle_is_sharp;
mod values_are_invariant;

use menusmith::{Game, Matrix, Rational};

pub fn example(name: &str) -> Game {
    Game::from_json(
        &std::fs::read_to_string(format!(
            "{}/examples/games/{name}.json",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap(),
    )
    .unwrap()
}

/// The entries of a file of reference values.
pub fn reference_cases(name: &str) -> Vec<serde_json::Value> {
    let path = format!(
        "{}/proofs-tests/cases/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    );
    let cases: Vec<_> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert!(!cases.is_empty());
    cases
}

pub fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

pub fn mapped(matrix: &Matrix, mut change: impl FnMut(usize, usize) -> Rational) -> Matrix {
    Matrix::new((0..matrix.rows()).map(|row| {
        (0..matrix.columns())
            .map(|column| change(row, column))
            .collect::<Vec<_>>()
    }))
    .unwrap()
}

/// Changes the learner's matrices in one way, and each type's in another.
pub fn rebuilt(
    game: &Game,
    mut learner: impl FnMut(&Matrix) -> Matrix,
    payoff: impl FnMut(&Matrix) -> Matrix,
) -> Game {
    let rewards = (0..game.types())
        .map(|index| (game.reward(index) != game.learner()).then(|| learner(game.reward(index))))
        .collect();
    let changed = Game::new(
        learner(game.learner()),
        game.payoffs().iter().map(payoff).collect(),
    )
    .unwrap();
    changed
        .with_rewards(rewards)
        .unwrap()
        .with_prior(game.prior().to_vec())
        .unwrap()
}
