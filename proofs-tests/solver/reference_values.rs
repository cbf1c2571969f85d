//! Values that were computed by other means.

use std::collections::HashMap;
use std::path::Path;

use menusmith::{Class, Game, Objective, Options, Player, Rational, Reader, solve, stackelberg};
use serde_json::value::RawValue;

use super::number;

type Case = HashMap<String, Box<RawValue>>;

fn cases(path: &str) -> Vec<Case> {
    let cases: Vec<Case> = serde_json::from_str(
        &std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap(),
    )
    .unwrap();
    assert!(!cases.is_empty());
    cases
}

fn field(case: &Case, name: &str) -> Option<Rational> {
    case.get(name)
        .map(|raw| number(raw.get().trim_matches('"')))
}

const OBJECTIVES: [(&str, Objective); 2] = [
    ("expected", Objective::Expected),
    ("maximin", Objective::Maximin),
];

fn assert_exact_values(case: &Case, game: &Game, options: &Options) {
    let name = &case["name"];
    let values: Vec<Rational> = stackelberg(game, Player::Opponent)
        .unwrap()
        .into_iter()
        .map(|found| found.value)
        .collect();
    assert_eq!(
        values,
        serde_json::from_str::<Vec<Rational>>(case["stackelberg"].get()).unwrap(),
        "{name}"
    );
    let printed = solve(game, &options.clone().class(Class::Algorithm1)).unwrap();
    assert_eq!(
        Some(printed.lower().clone()),
        field(case, "algorithm_1"),
        "{name}"
    );
    assert_eq!(
        Some(printed.no_swap_regret().clone()),
        field(case, "no_swap_regret"),
        "{name}"
    );
    for (key, objective) in OBJECTIVES {
        let solution = solve(game, &options.clone().objective(objective)).unwrap();
        match field(case, key) {
            Some(value) => assert_eq!([solution.lower(), solution.upper()], [&value; 2], "{name}"),
            None => assert!(
                *solution.upper() <= field(case, &format!("{key}_at_most")).unwrap(),
                "{name}"
            ),
        }
    }
}

#[test]
fn no_regret_values_are_exact() {
    for case in cases("proofs-tests/cases/no-regret.json") {
        for exact_only in [false, true] {
            assert_exact_values(
                &case,
                &Game::from_json(case["game"].get()).unwrap(),
                &Options::default().exact_only(exact_only),
            );
        }
    }
}

#[test]
fn general_and_equal_row_values_are_enclosed() {
    for (file, class) in [("general", Class::General), ("equal-rows", Class::NoRegret)] {
        for case in cases(&format!("proofs-tests/cases/{file}.json")) {
            let (game, within, gap) = (
                Game::from_json(case["game"].get()).unwrap(),
                field(&case, "within").unwrap(),
                number("1e-6"),
            );
            for (value, objective) in OBJECTIVES
                .into_iter()
                .filter_map(|(key, objective)| Some((field(&case, key)?, objective)))
            {
                let solution = solve(
                    &game,
                    &Options::default()
                        .class(class)
                        .objective(objective)
                        .gap(gap.clone()),
                )
                .unwrap();
                assert!(
                    solution.lower() - &within <= value && value <= solution.upper() + &within,
                    "{}",
                    case["name"]
                );
                assert!(
                    solution.upper() - solution.lower() <= gap,
                    "{}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
fn the_irrational_optimum_is_enclosed() {
    let solution = solve(
        &super::example("irrational"),
        &Options::default()
            .class(Class::General)
            .gap(number("1e-12")),
    )
    .unwrap();
    // (2 + 3√3) / 4 is the root of (4v − 2)² = 27 above 1/2.
    let square = |value: &Rational| {
        (value * number("4") - number("2")) * (value * number("4") - number("2"))
    };
    assert!(square(solution.lower()) < number("27") && number("27") < square(solution.upper()));
}

#[test]
#[ignore = "reads Gambit's files from ../shared"]
fn gambit_files_give_their_values_or_are_refused() {
    let known: HashMap<String, Case> = cases("../shared/cases/gambit.json")
        .into_iter()
        .map(|case| (case["name"].get().replace('"', ""), case))
        .collect();
    let (mut solved, mut refused) = (0, 0);
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/gambit"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "nfg")) {
        let read = |second| {
            Reader::default()
                .second_player_learns(second)
                .read_files(&[&path])
                .map(|(game, _)| game)
        };
        if let Some(case) = known.get(path.file_name().unwrap().to_str().unwrap()) {
            let (game, swapped) = (read(false).unwrap(), read(true).unwrap());
            assert_exact_values(case, &game, &Options::default());
            assert!(solve(&swapped, &Options::default()).unwrap().is_exact());
            assert_eq!(
                stackelberg(&swapped, Player::Learner).unwrap()[0].value,
                stackelberg(&game, Player::Opponent).unwrap()[0].value
            );
            solved += 1;
        } else {
            let message = read(false).unwrap_err().to_string();
            assert!(
                (3..=5).any(|players| message.contains(&format!("has {players} players"))),
                "{message}"
            );
            refused += 1;
        }
    }
    assert_eq!((solved, refused), (44, 16));
}

#[test]
fn values_under_spite() {
    for case in cases("proofs-tests/cases/spite.json") {
        let game = Game::from_json(case["game"].get()).unwrap();
        for exact_only in [false, true] {
            let options = Options::default()
                .exact_only(exact_only)
                .spite(field(&case, "spite").unwrap());
            for (key, objective) in OBJECTIVES {
                let solution = solve(&game, &options.clone().objective(objective)).unwrap();
                let value = field(&case, key).unwrap();
                assert_eq!(
                    [solution.lower(), solution.upper()],
                    [&value; 2],
                    "{}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
#[ignore = "reads its cases from ../shared"]
fn fixed_mixes_have_their_values() {
    for case in cases("../shared/cases/fixed.json") {
        let game = Game::from_json(case["game"].get()).unwrap();
        for (key, objective) in OBJECTIVES {
            let options = Options::default().class(Class::Fixed).objective(objective);
            let solution = solve(&game, &options).unwrap();
            let value = field(&case, key).unwrap_or_else(|| solution.lower().clone());
            assert_eq!(
                [solution.lower(), solution.upper()],
                [&value; 2],
                "{}",
                case["name"]
            );
        }
    }
}
