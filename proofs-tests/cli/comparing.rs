//! `compare`.

use menusmith::{Class, Game, Monitor, Objective, Options, Rational, exploit, solve};
use serde_json::{Value, json};

use super::Desk;
use crate::solver::{example, number};

fn bounds(row: &Value) -> [Rational; 2] {
    ["lower", "upper"].map(|key| number(row[key].as_str().unwrap()))
}

#[test]
fn each_row_is_what_solve_finds() {
    let desk = Desk::new();
    let game = example("patrol");
    let prior = ["1/4", "1/4", "1/2"].map(number).to_vec();

    for (flags, objective) in [
        ("", Objective::Expected),
        ("--objective maximin", Objective::Maximin),
        ("--prior 1/4,1/4,1/2", Objective::Priors(vec![prior])),
    ] {
        let answer = desk
            .run(&format!("compare patrol.json --json {flags}"))
            .json();
        let rows = answer["rows"].as_array().unwrap();
        let labels: Vec<Value> = rows
            .iter()
            .map(|row| json!([row["name"], row["certified"]]))
            .collect();
        assert_eq!(
            json!(labels),
            json!([
                ["no-swap-regret", false],
                ["no-regret", true],
                ["fixed", true],
                ["general", true],
                ["known-type", true],
                ["best-no-swap-regret", true],
                ["hedge", false]
            ])
        );

        let options = Options::default().objective(objective.clone());
        let [no_regret, fixed, general] = [Class::NoRegret, Class::Fixed, Class::General]
            .map(|class| solve(&game, &options.clone().class(class)).unwrap());
        let alone = |index: usize| {
            let game = Game::new(
                game.reward(index).clone(),
                vec![game.payoffs()[index].clone()],
            )
            .unwrap();
            solve(&game, &Options::default().class(Class::General))
                .unwrap()
                .lower()
                .clone()
        };
        let known = objective.value(&game, &[0, 1, 2].map(alone)).unwrap();

        let exact = |value: &Rational| [value.clone(), value.clone()];
        let reached = general.lower().max(fixed.lower()).max(no_regret.lower());
        assert_eq!(
            rows[..6].iter().map(bounds).collect::<Vec<_>>(),
            [
                exact(no_regret.no_swap_regret()),
                exact(no_regret.lower()),
                exact(fixed.lower()),
                [reached.clone(), general.upper().clone()],
                exact(&known),
                exact(
                    solve(&game, &options.class(Class::NoSwapRegret))
                        .unwrap()
                        .lower()
                ),
            ]
        );
        assert!(*general.lower() <= known);

        let hedge = exploit(&game, 3, &Monitor::default()).unwrap().by_type;
        let most: Vec<Rational> = hedge.into_iter().map(|found| found.unwrap().most).collect();
        let [lower, upper] = bounds(&rows[6]);
        assert_eq!(upper, objective.value(&game, &most).unwrap());
        assert!(lower <= upper && lower <= *no_regret.lower());
    }
}

#[test]
fn each_certified_row_is_proved_by_its_saved_certificates() {
    let desk = Desk::new();
    for spite in ["", "--spite 1/100"] {
        let line = format!("compare pricing.json --certificates proofs/all --json {spite}");
        let answer = desk.run(&line).json();
        let claim = |name: &str, game: &str| {
            let claim = desk
                .run(&format!("check proofs/all/{name}.json {game} --json"))
                .json();
            assert_eq!(claim["spite"], answer["spite"]);
            bounds(&claim)
        };

        for row in answer["rows"].as_array().unwrap() {
            let name = row["name"].as_str().unwrap();
            if name == "known-type" {
                let [first, second] = ["known-type-1", "known-type-2"].map(|name| claim(name, ""));
                let mean = [0, 1].map(|end| (&first[end] + &second[end]) * number("1/2"));
                assert_eq!(bounds(row), mean);
            } else if row["certified"] == true {
                assert_eq!(bounds(row), claim(name, "--game pricing.json"), "{name}");
            } else {
                assert!(!desk.path(&format!("proofs/all/{name}.json")).exists());
            }
        }
        assert_eq!(answer["spite"].is_null(), spite.is_empty());
    }

    let stale = "known-type-2.json is not from this comparison";
    desk.fails("compare tie.json --certificates proofs/all", 0, stale);
    desk.fails("compare tie.json --certificates bait.json", 2, "bait.json");
}

#[test]
fn slow_rows_show_their_bounds_and_hold_no_other_up() {
    let desk = Desk::new();
    desk.write("g.json", desk.run("generate rivals 10 10 10 1").stdout);
    let ran = desk.fails(
        "compare g.json --time-limit 5 --gap 1e-6 --json --report r.html",
        3,
        "`Best algorithm` shows its bounds",
    );
    let answer = ran.json();
    assert_eq!(answer["status"], "time-limit");

    for (place, row) in answer["rows"].as_array().unwrap().iter().enumerate() {
        let [lower, upper] = bounds(row);
        match place {
            2 | 6 => assert!(lower <= upper),
            3 => {
                assert!(lower < upper && row["status"] == "time-limit" && row["certified"] == true)
            }
            _ => assert!(lower == upper && row["status"].is_null(), "{row}"),
        }
    }
    assert!(desk.read("r.html").contains("certified, out of time"));
}

#[test]
fn a_row_that_is_refused_or_unplayable_says_so() {
    let desk = Desk::new();
    // With 100 distinct rows, each 13 times over, swap regret needs too many rows of its own.
    let rows = || (0..1300i64).map(|row| (row % 100, row / 100));
    let learner: Vec<_> = rows()
        .map(|(step, _)| [-step * step, -(99 - step) * (99 - step)])
        .collect();
    let types = [1, -1].map(
        |sign| json!({"payoff": rows().map(|(_, copy)| [sign * copy; 2]).collect::<Vec<_>>()}),
    );
    desk.write(
        "tall.json",
        json!({"learner": learner, "types": types}).to_string(),
    );
    let answer = desk
        .fails(
            "compare tall.json --gap 100000 --json",
            3,
            "too large to solve",
        )
        .json();
    let row = |name: &str| {
        answer["rows"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["name"] == name)
            .unwrap()
    };
    assert_eq!(row("best-no-swap-regret")["status"], "size-limit");
    assert!(row("best-no-swap-regret")["lower"].is_null());
    assert_eq!(row("no-regret")["certified"], true);

    let mute = r#"{"learner": [[0], [0]], "types": [
        {"payoff": [[0], [0]], "learner": [[1], [0]]}, {"payoff": [[0], [0]], "learner": [[0], [1]]}]}"#;
    assert!(
        desk.feed("compare -", mute, 0)
            .stdout
            .contains("exact, certified, not playable")
    );
}

#[test]
fn bad_settings_fail_before_any_row() {
    let desk = Desk::new();
    desk.fails("compare patrol.json --gap 0", 2, "a gap of 0");
    desk.fails("compare patrol.json --gap -1", 2, "negative");
    desk.fails("compare patrol.json --prior 1,0", 2, "--prior");
    desk.fails("compare patrol.json --time-limit 0", 3, "stopped before");
}
