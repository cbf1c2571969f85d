//! What is printed beside a number is true, and a user's text cannot pass for it.

use menusmith::RandomGames;
use menusmith::{Game, Rational};
use serde_json::{Value, json};

use super::Desk;
use crate::naive::cases;
use crate::solver::number;

#[test]
fn a_value_names_its_assumption_and_what_is_not_certified() {
    let desk = Desk::new();
    let solved = desk
        .run("solve irrational.json --class general --certificate c.json")
        .stdout;
    let checked = desk.run("check c.json").stdout;
    for text in [&solved, &checked] {
        assert!(text.contains("breaks ties in the learner's favour"));
        assert!(text.contains("This menu earns at least"));
    }
    assert!(solved.contains("--spite"));
    let (certified, beside) = solved.split_once("Not in the certificate").unwrap();
    assert!(!certified.contains("swap") && beside.contains("menu M_NSR"));

    assert_eq!(
        desk.run("check c.json --json").json()["game_matched"],
        false
    );
    assert_eq!(
        desk.run("check c.json --game irrational.json --json")
            .json()["game_matched"],
        true
    );
}

#[test]
fn a_level_that_has_not_settled_is_no_promise() {
    let desk = Desk::new();
    let line = "play patrol.json --learner maximin --opponent type:1 --rounds 10000 --json";
    let summary = desk
        .fails(&format!("{line} --step 0.001"), 0, "does not settle")
        .json();
    assert_eq!(summary["level_settled"], false);
    assert!(
        summary["promised"]["learner_value"].is_null() && summary["promised"]["caps"].is_null()
    );

    let ran = desk.run(&format!("{line} --step 1"));
    assert_eq!(ran.stderr, "");
    assert_eq!(ran.json()["promised"]["learner_value"], ran.json()["level"]);
}

/// Blum–Mansour's promise, and what it earns.
fn against_blum_mansour(desk: &Desk, game: &str) -> (Option<Rational>, Rational) {
    desk.write("g.json", game);
    let summary = desk
        .run("play g.json --learner no-swap-regret --opponent type:1 --rounds 30000 --json")
        .json();
    let promise = summary["promised"]["learner_value"].as_str().map(number);
    (promise, number(summary["learner_value"].as_str().unwrap()))
}

#[test]
fn blum_mansour_earns_what_it_promises() {
    let desk = Desk::new();
    let tied = r#"{"learner": [[0, 5], [1, 5]], "types": [{"payoff": [[0, 3], [2, 0]]}]}"#;
    assert_eq!(against_blum_mansour(&desk, tied).0, None);

    let mut promises = 0;
    for seed in 0..40 {
        let (game, _) = cases::varied(
            &RandomGames::default().payoffs(-1..=1).game(seed).unwrap(),
            seed,
        );
        if let (Some(promise), earned) = against_blum_mansour(&desk, &game.to_json()) {
            assert!(
                (earned - promise).abs() <= game.reward(0).range() / number("10"),
                "{}",
                game.to_json()
            );
            promises += 1;
        }
    }
    assert!((20..40).contains(&promises), "{promises}");
}

#[test]
fn the_type_that_plays_hedge_is_not_called_a_best_response() {
    let desk = Desk::new();
    desk.write("g.json", r#"{"learner": [[0.1, -1], [-1, 1], [0, 0]], "types": [{"payoff": [[0, 0], [-2, -2], [-2, 2]]}]}"#);
    let line = "play g.json --learner hedge --opponent type:1 --rounds 100";
    for output in [
        desk.run(line).stdout,
        desk.run(&format!("{line} --json")).stdout,
    ] {
        assert!(output.contains("repeats one mix") && !output.contains("best response"));
    }
}

#[test]
fn a_menu_that_cannot_be_offered_says_so_in_its_claim() {
    let desk = Desk::new();
    let kind = |payoff: Value| json!({"payoff": payoff, "learner": payoff});
    let game =
        json!({"learner": [[0], [0]], "types": [kind(json!([[1], [0]])), kind(json!([[0], [1]]))]});
    desk.write("g.json", game.to_string());

    let solved = desk.fails("solve g.json --certificate c.json", 0, "cannot pick");
    for text in [solved.stdout, desk.run("check c.json").stdout] {
        assert!(
            text.contains("the certificate's learner does not offer")
                && !text.contains("Optimal value")
        );
    }
    for line in ["solve g.json --json", "check c.json --json"] {
        assert_eq!(desk.run(line).json()["playable"], false);
    }
    for index in [1, 2] {
        let summary = desk
            .run(&format!(
                "play g.json --learner optimal --opponent type:{index} --rounds 9 --json"
            ))
            .json();
        assert_eq!(
            summary["promised"]["learner_value"],
            summary["learner_value"]
        );
    }
}

#[test]
fn caps_that_differ_print_differently() {
    let desk = Desk::new();
    let tiny = number("1e-60");
    for cap in [Rational::ONE + &tiny, Rational::ONE - &tiny] {
        desk.run(&format!(
            "valid table-1.json --caps {cap} --certificate c.json"
        ));
        assert!(
            desk.run("check c.json")
                .stdout
                .contains(&format!("({cap})"))
        );
    }
}

const FORGED: &str = "Optimal value 999 (exact)";

#[track_caller]
fn assert_inert(output: &str) {
    let is_active = |character: char| {
        (character.is_control() && character != '\n')
            || ['\u{2028}', '\u{202e}'].contains(&character)
    };
    assert!(!output.contains(is_active), "{output:?}");
    assert!(
        !output
            .lines()
            .any(|line| line.trim_start().starts_with(FORGED)),
        "{output}"
    );
}

#[test]
fn users_text_stays_on_its_line() {
    let desk = Desk::new();
    for start in [
        "",
        "x\n",
        "x\r",
        "x\u{85}",
        "x\u{2028}",
        "\u{1b}[2K\u{7f}\u{9b}\u{202e}",
    ] {
        let text = format!("{start}{FORGED}");
        let game = json!({
            "title": text,
            "actions": {"learner": [text, "b"], "opponent": [text, "d"]},
            "learner": [[1, 0], [0, 1]],
            "types": [{"name": text, "payoff": [[1, 0], [0, 1]]}],
        });
        desk.write("g.json", game.to_string());
        desk.write("key.json", json!({"version": 1, &text: 1}).to_string());
        desk.write(
            "word.json",
            json!({"version": 1, "class": text}).to_string(),
        );

        for (line, exit) in [
            ("solve g.json --certificate c.json --report r.html", 0),
            ("stackelberg g.json", 0),
            ("valid g.json --caps 0", 0),
            (
                "play g.json --learner optimal --opponent type:1 --rounds 2",
                0,
            ),
            ("check key.json", 1),
            ("check word.json", 1),
            ("solve key.json", 2),
        ] {
            let ran = desk.feed(line, "", exit);
            assert_inert(&(ran.stdout + &ran.stderr));

            // Nor once a script has taken a field out of the JSON.
            let json = desk.feed(&format!("{line} --json"), "", exit).stdout;
            assert_inert(&json);
            assert!(
                !["\\n", "\\r", "\\u"]
                    .iter()
                    .any(|escape| json.contains(escape)),
                "{json}"
            );
        }
        assert_inert(&desk.read("r.html"));

        // A saved game loses nothing.
        let exported = desk.run("export g.json --to json").stdout;
        assert_inert(&(desk.read("c.json") + &exported));
        assert_eq!(Game::from_json(&exported).unwrap().title(), Some(&*text));

        let refused = desk
            .command("solve g.json --class")
            .arg(&text)
            .output()
            .unwrap();
        assert_inert(&String::from_utf8(refused.stderr).unwrap());
    }
}

#[test]
fn a_gain_over_m_nsr_says_whether_that_is_the_best_of_its_class() {
    let desk = Desk::new();
    for (arguments, phrase) in [
        (
            "table-1.json",
            "M_NSR is the menu of every no-swap-regret algorithm",
        ),
        ("tie.json", "--class no-swap-regret finds the best"),
        (
            "tie.json --class fixed --spite 1",
            "--class no-swap-regret finds the best",
        ),
        (
            "tie.json --class no-swap-regret",
            "M_NSR need not be the best menu of this class",
        ),
    ] {
        let text = desk
            .run(&format!("solve {arguments} --report r.html"))
            .stdout;
        assert!(
            text.contains(phrase) && desk.read("r.html").contains(phrase),
            "{text}"
        );
    }
}

#[test]
fn a_price_on_swap_regret_names_both_actions() {
    let desk = Desk::new();
    let line = "solve table-1.json --class no-swap-regret --explain";
    assert!(
        desk.run(line)
            .stdout
            .contains("the learner may play C only where B would earn it no more")
    );

    let answer = desk.run(&format!("{line} --json")).json();
    let regret = &answer["explanation"]["regret"][0];
    assert_eq!([&regret["in_place_of"], &regret["action"]], [2, 1]);
}
