//! The bound on every play against Hedge, and what the learner earns against the best plays.

use menusmith::answer::Exploit;
use menusmith::learn::{BestResponder, Hedge, HedgeBound, play};
use menusmith::{Family, Game, Matrix, Menu, Monitor, Rational, exploit};

use super::{mapped, number, rebuilt, reference_cases};
use crate::naive::{self, cases};

fn of_first_type(game: &Game) -> Exploit {
    let mut found = exploit(game, 3, &Monitor::default()).unwrap();
    found.by_type.swap_remove(0).unwrap()
}

#[test]
fn the_reference_values_are_met() {
    for case in reference_cases("hedge") {
        let found = of_first_type(&Game::from_json(&case["game"].to_string()).unwrap());
        let figures = [
            ("opponent_value", &found.play.opponent_value),
            ("opponent_value_at_most", &found.opponent_value_at_most),
            ("least", &found.least),
            ("most", &found.most),
        ];
        for (key, figure) in figures {
            if let Some(wanted) = case[key].as_str() {
                assert_eq!(*figure, number(wanted), "{key} of {}", case["name"]);
            }
        }
        assert_eq!(found.exact, case["least"].is_string(), "{}", case["name"]);
    }
}

/// The most that the first type gets from any profile without regret.
fn without_regret(game: &Game) -> Rational {
    naive::support(Menu::no_regret(game).half_spaces(), &game.payoffs()[0]).unwrap()
}

#[test]
fn no_play_over_a_horizon_gets_much_more() {
    // Hedge gives up a share of the range that falls as 1/√T. At these horizons it stays under these.
    let sizes = [(3, 2, 500, 0.06), (5, 2, 500, 0.06), (3, 3, 100, 0.12)];
    let mut sharper = 0;
    for (rows, columns, rounds, allowance) in sizes {
        for seed in 0..12 {
            let family = [Family::Uniform, Family::Rivals][seed as usize % 2];
            let game = Game::generate(family, rows, columns, 1, seed).unwrap();
            let allowance = allowance * game.payoffs()[0].range().to_f64();
            let found = of_first_type(&game);
            let bound = found.opponent_value_at_most.to_f64();

            let rate = 16.0 / f64::from(rounds).sqrt();
            let best = naive::hedge::best_average(&game, rounds, rate);
            let context = format!("{rows} × {columns}, seed {seed}: {best} and {bound}");
            assert!(best <= bound + allowance, "{context}");
            assert!(
                best >= found.play.opponent_value.to_f64() - allowance,
                "{context}"
            );
            sharper += usize::from(without_regret(&game).to_f64() > best + allowance);
        }
    }
    // In these games a bound that knew only that Hedge has no regret would be far off.
    assert!(sharper >= 3, "{sharper}");
}

#[test]
fn the_bounds_are_in_order_and_mostly_meet() {
    let mut exact = 0;
    for seed in 0..200 {
        let (game, _) = cases::seeded(seed);
        let found = of_first_type(&game);
        assert!(
            found.play.opponent_value <= found.opponent_value_at_most,
            "seed {seed}"
        );
        assert!(
            found.opponent_value_at_most <= without_regret(&game),
            "seed {seed}"
        );
        assert!(found.least <= found.play.learner_value, "seed {seed}");
        assert!(found.play.learner_value <= found.most, "seed {seed}");
        exact += usize::from(found.exact);
    }
    assert!((150..200).contains(&exact), "{exact}");
}

#[test]
fn no_figure_depends_on_the_order_of_the_actions() {
    let reversed = |matrix: &Matrix| {
        let rows = matrix.to_rows();
        mapped(matrix, |row, column| {
            rows[matrix.rows() - 1 - row][matrix.columns() - 1 - column].clone()
        })
    };
    let figures = |game: &Game| {
        let found = of_first_type(game);
        let values = [
            found.play.opponent_value,
            found.play.learner_value,
            found.opponent_value_at_most,
            found.least,
            found.most,
        ];
        (values, found.exact, found.play.phases.len())
    };
    for seed in 0..300 {
        let (game, _) = cases::seeded(seed);
        let other = rebuilt(&game, reversed, reversed);
        assert_eq!(figures(&game), figures(&other), "seed {seed}");
    }
}

#[test]
fn the_play_gives_the_learner_what_is_printed() {
    const ROUNDS: u64 = 100_000;
    let has_a_choice = |(_, found): &(Game, Exploit)| found.exact && found.least < found.most;
    let games = (0..).map(|seed| Game::generate(Family::Ties, 3, 3, 1, seed).unwrap());
    let solved = games.map(|game| {
        let found = of_first_type(&game);
        (game, found)
    });
    for (game, found) in solved.filter(has_a_choice).take(8) {
        let mut opponent =
            BestResponder::to_mean_based(&game, 0, 3, ROUNDS, &Monitor::default()).unwrap();
        let profile = play(&game, &mut Hedge::new(&game), &mut opponent, ROUNDS).unwrap();
        let miss = (profile.value(game.learner()) - &found.play.learner_value).abs();
        assert!(
            miss <= number("8%") * game.learner().range(),
            "{miss}: {}",
            game.to_json()
        );
    }
}

#[test]
fn a_lasting_tie_stays_within_the_bound() {
    let game = r#"{"learner": [[0, 0], [0, 1]], "types": [{"payoff": [[1, 0], [0, 0]]}]}"#;
    let game = Game::from_json(game).unwrap();
    let found = of_first_type(&game);
    let tied = naive::hedge::best_average(&game, 50, 0.5);
    assert!((tied - 0.5).abs() < 1e-9 && found.play.opponent_value == Rational::ZERO);
    assert!(found.opponent_value_at_most >= number("1/2") && !found.exact);
}

#[test]
fn a_large_game_gets_the_simpler_bound() {
    let game = Game::generate(Family::Rivals, 14, 14, 1, 1).unwrap();
    let monitor = &Monitor::default();
    let found = exploit(&game, 1, monitor).unwrap();
    assert_eq!(found.bound, HedgeBound::NoRegret);

    let payoff = &game.payoffs()[0];
    let best = Menu::no_regret(&game)
        .maximise_with(payoff, monitor)
        .unwrap();
    let found = found.by_type[0].as_ref().unwrap();
    assert_eq!(found.opponent_value_at_most, best.value(payoff));
}
