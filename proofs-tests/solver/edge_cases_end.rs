//! Degenerate games end with an answer, and bad requests with an error.

use std::time::Duration;

use menusmith::{
    Class, Error, Family, Game, Matrix, Menu, Monitor, Objective, Options, Rational, check,
    sandwich, solve, validity,
};

use super::{example, number};

#[test]
fn single_actions_single_types_equal_types_and_zero_priors() {
    for (rows, columns, types) in [
        (1, 1, 1),
        (1, 3, 3),
        (3, 1, 3),
        (3, 3, 1),
        (2, 2, 4),
        (5, 2, 3),
    ] {
        for family in [Family::Ties, Family::Rivals, Family::Pricing] {
            let game = Game::generate(family, rows, columns, types, 5).unwrap();
            let lopsided = game
                .clone()
                .with_prior(
                    (0..types)
                        .map(|index| u32::from(index == 0).into())
                        .collect(),
                )
                .unwrap();
            let twins =
                Game::new(game.learner().clone(), vec![game.payoffs()[0].clone(); 3]).unwrap();
            let flat = Game::new(
                Matrix::new(vec![vec![0; columns]; rows]).unwrap(),
                game.payoffs().to_vec(),
            )
            .unwrap();
            for (game, class) in [game, lopsided, twins, flat]
                .iter()
                .flat_map(|game| [(game, Class::General), (game, Class::NoRegret)])
            {
                let solution =
                    solve(game, &Options::default().class(class).gap(number("1e-6"))).unwrap();
                assert!(
                    solution.is_complete() && solution.upper() - solution.lower() <= number("1e-6")
                );
                assert!(solution.is_exact() || (rows > 1 && game.types() > 1));
            }
        }
    }
}

#[test]
fn a_gap_of_zero_needs_a_time_limit_only_where_it_may_not_end() {
    let zero = Options::default().gap(Rational::ZERO);
    assert!(solve(&example("pricing"), &zero).unwrap().is_exact());
    assert!(matches!(
        solve(&example("irrational"), &zero.clone().class(Class::General)),
        Err(Error::Input(_))
    ));
    assert!(matches!(
        validity(&example("tie"), &[Rational::ZERO], &zero),
        Err(Error::Input(_))
    ));
    // With equal rows throughout, every algorithm has no regret, and the optimum is irrational again.
    let irrational = example("irrational");
    let indifferent = Game::new(
        Matrix::new([[0, 0], [0, 0]]).unwrap(),
        irrational.payoffs().to_vec(),
    )
    .unwrap();
    let indifferent = indifferent
        .with_rewards(vec![Some(irrational.learner().clone()); 2])
        .unwrap();
    assert!(matches!(solve(&indifferent, &zero), Err(Error::Input(_))));
    assert!(
        solve(
            &example("table-1"),
            &zero
                .class(Class::General)
                .time_limit(Duration::from_secs(600))
        )
        .unwrap()
        .is_exact()
    );
}

#[test]
fn a_cancelled_solve_keeps_its_best_certified_bounds() {
    let monitor = Monitor::default();
    let options = Options::default()
        .class(Class::General)
        .gap(Rational::ZERO)
        .time_limit(Duration::from_secs(600))
        .monitor(&monitor);
    let solution = std::thread::scope(|scope| {
        let solving = scope.spawn(|| solve(&example("irrational"), &options));
        while !solving.is_finished() && monitor.best().is_none_or(|best| best.history().len() < 3) {
            std::thread::yield_now();
        }
        monitor.cancel();
        solving.join().unwrap().unwrap()
    });
    assert!(!solution.is_complete() && check(solution.certificate()).is_ok());
    assert!(
        solution
            .history()
            .windows(2)
            .all(|pair| pair[0].lower <= pair[1].lower && pair[1].upper <= pair[0].upper)
    );
    assert!(matches!(
        solve(&example("pricing"), &options),
        Err(Error::Interrupted)
    ));
}

#[test]
fn bad_requests_are_errors() {
    let (game, other) = (example("pricing"), example("tie"));
    let (everything, no_regret) = (Menu::everything(&game), Menu::no_regret(&game));
    let empty = Menu::capped(&game, &[number("-99"), number("0")]).unwrap();
    let priors = |priors: Vec<Vec<Rational>>| {
        solve(
            &game,
            &Options::default().objective(Objective::Priors(priors)),
        )
        .map(drop)
    };
    let failures = [
        (priors(Vec::new()), "empty"),
        (priors(vec![vec![Rational::ONE]]), "1 weight for 2 types"),
        (priors(vec![vec![number("2"), number("-1")]]), "negative"),
        (
            solve(&game, &Options::default().gap(number("-1"))).map(drop),
            "negative",
        ),
        (
            validity(&game, &[], &Options::default()).map(drop),
            "0 caps for 2 types",
        ),
        (
            sandwich(&game, &everything, &no_regret, &Objective::Expected).map(drop),
            "not inside",
        ),
        (
            sandwich(&game, &empty, &everything, &Objective::Expected).map(drop),
            "the menu is empty",
        ),
        (
            sandwich(&other, &everything, &everything, &Objective::Expected).map(drop),
            "4 × 4",
        ),
        (
            everything.pick(&game, 2, &Rational::ZERO).map(drop),
            "no type 3",
        ),
        (
            everything.pick(&other, 0, &Rational::ZERO).map(drop),
            "2 × 2",
        ),
        (
            Game::generate(Family::Ties, 0, 1, 1, 1).map(drop),
            "0 learner actions",
        ),
        (
            Game::generate(Family::Ties, 10_000, 10_000, 1, 1).map(drop),
            "limit",
        ),
    ];
    for (result, cause) in failures {
        assert!(
            matches!(&result, Err(Error::Input(message)) if message.contains(cause)),
            "{cause}: {result:?}"
        );
    }
}

#[test]
fn flat_ridges_and_huge_penalties_need_few_cells() {
    let games = [
        // The caps are tight on a whole face of the opponent's simplex.
        include_str!("../cases/flat-ridge.json"),
        // A forbidden cell is marked by a payoff a million times the others.
        r#"{"learner": [[-1e6, 1e-6, -1e6], [3, 1, 2]], "types": [{"payoff": [[1, -1e6, 1], [1e-6, 1e-6, 3]]},
            {"payoff": [[1, 0, 1], [1e-6, 0, -1e6]]}, {"payoff": [[0, -1e6, 1], [0, 2, 1e-6]]}]}"#,
    ];
    for game in games.map(|text| Game::from_json(text).unwrap()) {
        let solution = solve(
            &game,
            &Options::default()
                .class(Class::General)
                .gap(game.learner().range() * number("1e-6")),
        )
        .unwrap();
        assert!(
            solution.is_complete() && solution.history().iter().all(|stage| stage.cells < 20_000)
        );
    }
}
