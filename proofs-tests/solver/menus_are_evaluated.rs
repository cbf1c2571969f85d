//! `evaluate` and hulls, against reference values and one linear program for each figure.

use menusmith::{
    Class, Error, Game, Matrix, Menu, Monitor, Objective, OfferedMenu, Options, Player, Profile,
    Rational, Reader, evaluate, solve,
};

use super::{example, number, reference_cases};
use crate::naive::cases::{self, Draw};
use crate::naive::menus::{Lifted, Triple};

fn triples(game: &Game, menu: &OfferedMenu, slack: &Rational) -> Result<Vec<Triple>, Error> {
    let found = evaluate(game, menu, &Objective::Expected, slack, &Monitor::default())?;
    assert_eq!(found.is_exact(), menu.exact().is_some());
    let by_type = found.by_type.into_iter().flatten();
    Ok(by_type
        .map(|found| [found.opponent_value, found.least, found.most])
        .collect())
}

fn naive_triples(game: &Game, menu: &Lifted, slack: &Rational) -> Option<Vec<Triple>> {
    (0..game.types())
        .map(|index| menu.takings(game, index, slack))
        .collect()
}

fn slack(draw: &mut Draw) -> Rational {
    [Rational::ZERO, draw.share(), Rational::from(3)][draw.below(3)].clone()
}

#[test]
fn the_reference_values_are_met() {
    let monitor = &Monitor::default();
    let file = tempfile::NamedTempFile::new().unwrap();
    for case in reference_cases("evaluate") {
        let game = &Game::from_json(&case["game"].to_string()).unwrap();
        let menu = match case["menu"].as_str() {
            Some("no-regret") => OfferedMenu::no_regret(game, monitor).unwrap(),
            Some(_) => OfferedMenu::no_swap_regret(game, monitor).unwrap(),
            None => {
                std::fs::write(&file, case["menu"].to_string()).unwrap();
                Reader::default()
                    .menu(file.path(), game, &mut Vec::new())
                    .unwrap()
            }
        };

        let figure = |value: &serde_json::Value| number(value.as_str().unwrap());
        let wanted = case["types"].as_array().unwrap().iter();
        let wanted =
            wanted.map(|kind| ["opponent_value", "least", "most"].map(|key| figure(&kind[key])));
        let found = triples(game, &menu, &figure(&case["slack"]));
        assert_eq!(found, Ok(wanted.collect()), "{}", case["name"]);
    }
}

#[test]
fn each_kind_of_menu_agrees_with_its_linear_program() {
    let monitor = &Monitor::default();
    let mut empty_menus = 0;
    for seed in 0..250 {
        let (game, mut draw) = cases::seeded(seed);
        let game = &game;
        let vertices: Vec<Profile> = (0..=draw.below(4)).map(|_| draw.profile(game)).collect();
        let cut = |menu: Menu, _| {
            menu.with_half_space(draw.matrix(game), draw.share())
                .unwrap()
        };
        let cut = (0..2).fold(Menu::everything(game), cut);

        let of_half_spaces = |menu: &Menu| Lifted::of_half_spaces(game, menu.half_spaces());
        let pairs = [
            (
                OfferedMenu::no_regret(game, monitor),
                of_half_spaces(&Menu::no_regret(game)),
            ),
            (
                OfferedMenu::no_swap_regret(game, monitor),
                of_half_spaces(&Menu::no_swap_regret(game)),
            ),
            (Ok(cut.clone().into()), of_half_spaces(&cut)),
            (
                Menu::hull(&vertices).map(Into::into),
                Lifted::of_vertices(&vertices),
            ),
            (
                OfferedMenu::around_no_swap_regret(game, &vertices, monitor),
                Lifted::of_vertices(&vertices).with_no_swap_regret(game),
            ),
        ];
        for (kind, (menu, twin)) in pairs.into_iter().enumerate() {
            let menu = menu.unwrap();
            let slack = slack(&mut draw);
            let wanted = naive_triples(game, &twin, &slack);
            empty_menus += usize::from(wanted.is_none());
            assert_eq!(
                triples(game, &menu, &slack).ok(),
                wanted,
                "seed {seed}, kind {kind}"
            );

            let inside =
                crate::naive::blend(&vertices[0], &vertices[vertices.len() - 1], &draw.share());
            for profile in [draw.profile(game), inside] {
                assert_eq!(
                    menu.inner().contains(&profile),
                    twin.contains(&profile),
                    "seed {seed}, kind {kind}"
                );
            }
        }
    }
    assert!(empty_menus > 0);
}

#[test]
fn a_certificates_menus_agree_with_their_programs_on_other_types() {
    let monitor = &Monitor::default();
    let mut counts = [0; 2];
    for seed in 0..240 {
        let (game, mut draw) = cases::seeded(seed);
        let class = [
            Class::NoRegret,
            Class::Algorithm1,
            Class::General,
            Class::Fixed,
            Class::NoSwapRegret,
        ][seed as usize % 5];
        let mut options = Options::default().class(class).gap(number("1/100"));
        if seed % 3 == 0 {
            options = options.spite(number("1/8"));
        }
        let solution = solve(&game, &options).unwrap();
        let certificate = solution.certificate();
        let played = OfferedMenu::played(certificate, monitor).unwrap();
        let largest = OfferedMenu::largest(certificate, monitor).unwrap();
        assert_eq!(played.kind(), solution.played_menu(monitor).unwrap().kind());

        let others = &Game::new(
            game.learner().clone(),
            vec![draw.matrix(&game), game.payoffs()[0].clone()],
        )
        .unwrap();
        let slack = &slack(&mut draw);
        let whole = Lifted::of_half_spaces(&game, solution.menu().half_spaces());
        assert_eq!(
            triples(others, &largest, slack).ok(),
            naive_triples(others, &whole, slack),
            "seed {seed}"
        );

        let found = triples(others, &played, slack).unwrap();
        assert_eq!(
            Ok(&found),
            triples(others, &solution.played_menu(monitor).unwrap(), slack).as_ref()
        );
        if game.columns() == 1 {
            assert!(found.iter().all(|[_, least, most]| least == most));
            continue;
        }

        let hull = Lifted::played(
            &game,
            solution.profiles(),
            &certificate.to_json(),
            &Rational::ZERO,
        );
        let wanted = naive_triples(others, &hull.unwrap_or(whole), slack).unwrap();
        counts[usize::from(played.exact().is_some())] += 1;
        if played.exact().is_some() {
            assert_eq!(found, wanted, "seed {seed}");
        }
        for ([best, least, most], [true_best, true_least, true_most]) in found.iter().zip(&wanted) {
            assert!(
                best <= true_best && least <= true_least && true_most <= most,
                "seed {seed}"
            );
        }

        // For the types that it was made for, the played menu is worth what the certificate says.
        let own = evaluate(
            &game,
            &played,
            &Objective::Expected,
            &Rational::ZERO,
            monitor,
        )
        .unwrap();
        match solution.spite() {
            Some(_) => assert!(own.least >= *solution.lower(), "seed {seed}"),
            None => assert!(own.least <= *solution.lower() && *solution.lower() <= own.most),
        }
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn hostile_ties_are_taken_on_the_menu_that_is_played() {
    for (name, on_played, on_largest) in [("table-1", "3", "213/80"), ("pricing", "17/4", "3.01")] {
        let game = &example(name);
        let solution = solve(game, &Options::default()).unwrap();
        let hostile = solution.explain().unwrap().hostile_ties.unwrap();
        assert_eq!((hostile.value, hostile.exact), (number(on_played), true));

        let monitor = &Monitor::default();
        let largest = solution.largest_menu(monitor).unwrap();
        let found = evaluate(
            game,
            &largest,
            &Objective::Expected,
            &Rational::ZERO,
            monitor,
        )
        .unwrap();
        assert!((found.least - number(on_largest)).abs() < number("1/200"));
    }
}

#[test]
fn each_objective_sums_up_the_types() {
    let game = &example("pricing");
    let monitor = &Monitor::default();
    let menu = solve(game, &Options::default())
        .unwrap()
        .played_menu(monitor)
        .unwrap();
    let priors = [["1/4", "3/4"], ["0", "1"]].map(|prior| prior.map(number).to_vec());
    for (objective, wanted) in [
        (Objective::Expected, ["17/4", "6"]),
        (Objective::Maximin, ["3", "11/2"]),
        (Objective::Priors(priors.to_vec()), ["39/8", "25/4"]),
    ] {
        let found = evaluate(game, &menu, &objective, &Rational::ZERO, monitor).unwrap();
        assert_eq!([found.least, found.most], wanted.map(number));
    }
}

#[test]
fn what_does_not_fit_is_refused() {
    let game = &example("dilemma");
    let monitor = &Monitor::default();
    let refusal = |menu: &OfferedMenu, slack: &str| {
        triples(game, menu, &number(slack)).unwrap_err().to_string()
    };
    let no_regret = |game: &Game| OfferedMenu::no_regret(game, monitor).unwrap();

    assert_eq!(
        refusal(&no_regret(game), "-1"),
        "the slack must be 0 or more, not -1"
    );
    assert_eq!(
        refusal(&no_regret(&example("table-1")), "0"),
        "the menu is 3 × 2, but the game is 2 × 2"
    );
    let ones = Matrix::new([[1, 1], [1, 1]]).unwrap();
    let empty = Menu::everything(game)
        .with_half_space(ones.clone(), Rational::ZERO)
        .unwrap();
    assert!(refusal(&empty.into(), "0").starts_with("the menu is empty"));
    let swapped = game
        .clone()
        .with_actions(Player::Opponent, vec!["Defect".into(), "Cooperate".into()]);
    assert!(
        refusal(&no_regret(&swapped.unwrap()), "0").contains("opponent's action 1 is `Cooperate`")
    );

    let hull = Menu::hull(&[Draw(1).profile(game)]).unwrap();
    let everything = Menu::everything(game);
    let outcomes = [
        hull.try_half_spaces().map(drop),
        hull.clone().with_half_space(ones, Rational::ONE).map(drop),
        hull.clone().intersection(everything.clone()).map(drop),
        everything.clone().intersection(hull.clone()).map(drop),
        hull.validity(&Options::default()).map(drop),
        menusmith::learn::BlackwellAbort::new_with(&hull, monitor).map(drop),
        menusmith::sandwich(game, &everything, &hull, &Objective::Expected).map(drop),
    ];
    for outcome in outcomes {
        assert!(
            outcome
                .unwrap_err()
                .to_string()
                .ends_with("this one is a hull")
        );
    }

    let text = serde_json::to_string(&hull).unwrap();
    assert_eq!(serde_json::from_str::<Menu>(&text).unwrap(), hull);
    assert!(
        serde_json::to_string(&Menu::hull_with_no_swap_regret(game, &[], monitor).unwrap())
            .is_err()
    );
}
