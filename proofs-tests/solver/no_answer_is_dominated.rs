//! No assignment earns the learner as much as the answer from every type, and more from one.

use menusmith::{Class, Game, Objective, Options, Rational, Solution, solve};

use crate::lemmas::{Outcome, coarse};
use crate::naive::{self, cases::Draw};
use crate::properties::on_random_games;

/// One that overlooks some type.
fn objective(game: &Game, draw: &mut Draw) -> Objective {
    match draw.below(3) {
        0 => Objective::Priors(vec![draw.distribution(game.types())]),
        1 => Objective::Priors((0..2).map(|_| draw.distribution(game.types())).collect()),
        _ => Objective::Maximin,
    }
}

/// An assignment that dominated the answer would beat it under this prior.
fn even(game: &Game) -> Objective {
    Objective::Priors(vec![vec![
        Rational::new(1, game.types() as i64);
        game.types()
    ]])
}

/// What the certificate's proof of validity needs each type to be paid.
fn proved_floors(solution: &Solution) -> Vec<Rational> {
    let file: serde_json::Value = serde_json::from_str(&solution.certificate().to_json()).unwrap();
    let caps: Vec<Rational> = serde_json::from_value(file["menu"]["caps"].clone()).unwrap();
    let paid = solution.opponent_values().iter();
    caps.iter()
        .zip(paid)
        .map(|(cap, paid)| cap.min(paid).clone())
        .collect()
}

fn of_class(class: Class, game: &Game, draw: &mut Draw) -> Outcome {
    // A fixed mix is exact only if no gap is given.
    let options = match class {
        Class::Fixed => Options::default(),
        _ => coarse(),
    };
    let solution = solve(game, &options.class(class).objective(objective(game, draw)))?;
    let earned = solution.learner_values();
    let gains = match class {
        Class::NoSwapRegret => naive::gains_from_swaps(game),
        Class::General => Vec::new(),
        _ => naive::gains_from_fixed(game),
    };
    let best = match class {
        Class::Fixed => naive::fixed_mix_within(game, &even(game), earned),
        _ => naive::master_within(game, &even(game), &proved_floors(&solution), &gains, earned).0,
    };
    assert_eq!(best, even(game).value(game, earned)?, "{class}");
    Ok(game.types() > 1)
}

#[test]
fn without_regret() {
    on_random_games(50, |game, draw| of_class(Class::NoRegret, game, draw));
    on_random_games(50, |game, draw| of_class(Class::Algorithm1, game, draw));
    on_random_games(50, |game, draw| of_class(Class::NoSwapRegret, game, draw));
}

#[test]
fn among_all_algorithms_under_the_caps_that_were_proved() {
    on_random_games(50, |game, draw| of_class(Class::General, game, draw));
}

#[test]
fn among_fixed_mixes() {
    on_random_games(50, |game, draw| of_class(Class::Fixed, game, draw));
}
