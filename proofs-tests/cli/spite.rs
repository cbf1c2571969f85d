//! `--spite`, `--horizon` and `--slack`.

use menusmith::Rational;
use serde_json::Value;

use super::Desk;
use crate::solver::number;

fn rational(value: &Value) -> Rational {
    number(value.as_str().unwrap())
}

#[test]
fn the_certificate_is_for_the_users_own_game_and_its_own_spite() {
    let desk = Desk::new();
    let answer = desk
        .run("solve table-1.json --spite 1/8 --certificate c.json --json")
        .json();
    assert_eq!([&answer["spite"], &answer["lower"]], ["1/8", "7827/1145"]);
    assert_eq!(
        [&answer["without_spite"]["upper"], &answer["no_swap_regret"]],
        ["969/140", "3"]
    );

    let claim = desk.run("check c.json --game table-1.json --json").json();
    assert_eq!([&claim["spite"], &claim["lower"]], ["1/8", "7827/1145"]);
    for other in ["1/7", "1/9"] {
        desk.write(
            "bad.json",
            desk.read("c.json")
                .replace("\"1/8\"", &format!("\"{other}\"")),
        );
        desk.fails("check bad.json --game table-1.json", 1, "rejected");
    }
}

#[test]
fn a_certificate_has_the_first_version_that_can_hold_it() {
    let desk = Desk::new();
    for (flags, version) in [
        ("", 1),
        ("--class general", 1),
        ("--spite 1", 2),
        ("--horizon 9", 4),
        ("--slack 1", 4),
    ] {
        desk.run(&format!("solve pricing.json {flags} --certificate c.json"));
        assert!(
            desk.read("c.json")
                .starts_with(&format!("{{\"version\":{version},"))
        );
    }
}

#[test]
fn solve_check_and_play_state_one_guarantee() {
    let desk = Desk::new();
    for flags in [
        "--horizon 500",
        "--slack 0.01",
        "--slack 0 --horizon 500",
        "--class fixed --slack 0.01",
    ] {
        let solved = desk
            .run(&format!(
                "solve pricing.json {flags} --certificate c.json --json"
            ))
            .json();
        assert_eq!(solved["horizon"] == 500, flags.contains("horizon"));
        assert_eq!(
            solved["opponent_slack"].is_string(),
            flags.contains("slack")
        );
        assert!(rational(&solved["guaranteed"]) <= rational(&solved["lower"]));

        let play = "play pricing.json --learner optimal --opponent type:1 --rounds 5 --json";
        for line in [
            "check c.json --json",
            &format!("{play} {flags}"),
            &format!("{play} --from-certificate c.json"),
        ] {
            let stated = desk.run(line).json();
            for key in ["horizon", "opponent_slack", "guaranteed"] {
                assert_eq!(stated[key], solved[key], "{line}");
            }
        }
    }
}

#[test]
fn a_chosen_spite_keeps_most_of_the_value_from_a_type_with_slack() {
    let desk = Desk::new();
    let least = |flags: &str| {
        let solved = desk
            .run(&format!(
                "solve table-1.json {flags} --certificate c.json --json"
            ))
            .json();
        let evaluated = desk
            .run("evaluate table-1.json --menu c.json --slack 0.01 --json")
            .json();
        (solved, rational(&evaluated["least"]))
    };
    assert!(least("").1 < number("3"));

    let (solved, evaluated) = least("--slack 0.01");
    assert!(
        number("6.755") < rational(&solved["guaranteed"])
            && rational(&solved["guaranteed"]) <= evaluated
    );
}

#[test]
fn a_slack_that_leaves_no_choice_is_refused() {
    let desk = Desk::new();
    desk.fails("solve table-1.json --slack -1", 2, "the slack is negative");
    desk.fails("solve table-1.json --slack 0", 2, "no spite is best");
    desk.fails("solve table-1.json --slack 1 --spite 1", 2, "--spite");
    for slack in ["1e-400", "1e400"] {
        desk.run(&format!("solve table-1.json --slack {slack}"));
    }
}

#[test]
fn a_deviation_that_pays_no_longer_ruins_the_learner() {
    let desk = Desk::new();
    let play = |flags: &str, opponent: &str| {
        let line = format!(
            "play table-1.json --learner optimal {flags} --opponent {opponent} --rounds 10000 --json"
        );
        desk.run(&line).json()
    };
    let earned = |summary: &Value| rational(&summary["opponent_values"][0]);

    let defecting = play("", "defect:1@1");
    assert!(earned(&defecting) > earned(&play("", "type:1")));
    assert!(rational(&defecting["learner_value"]) < number("3.01"));

    let following = play("--horizon 10000", "type:1");
    assert!(earned(&play("--horizon 10000", "defect:1@1")) < earned(&following));
    assert_eq!(following["horizon"], 10_000);
    assert_eq!(
        following["guaranteed"],
        following["promised"]["least_learner_value"]
    );
    assert!(rational(&following["learner_value"]) >= rational(&following["guaranteed"]));
    assert!(earned(&following) <= rational(&following["promised"]["opponent_values"][0]));
}

#[test]
fn the_text_and_the_page_say_what_is_guaranteed_and_on_what_it_rests() {
    let desk = Desk::new();
    let text = desk.run("solve pricing.json --class general --horizon 10000 --certificate c.json --report r.html").stdout;
    for output in [text, desk.read("r.html")] {
        for phrase in [
            "Guaranteed in the limit",
            "no upper bound for the true types",
            "within their tolerance",
            "Cost of the spite",
        ] {
            assert!(output.contains(phrase), "{phrase}: {output}");
        }
        assert!(!output.contains("Optimal value") && !output.contains("Nothing in the class"));
    }
    assert!(!desk.run("check c.json").stdout.contains("Optimal value"));
}

#[test]
fn flags_that_cannot_work_are_refused() {
    let desk = Desk::new();
    desk.fails("solve tie.json --spite 0", 2, "must be positive");
    desk.fails("solve tie.json --spite -1", 2, "must be positive");
    desk.fails("solve tie.json --horizon 0", 2, "--horizon");
    desk.fails(
        "solve tie.json --horizon 9 --spite 1",
        2,
        "cannot be used with",
    );
    let play = "play tie.json --opponent type:1 --rounds 1";
    desk.fails(
        &format!("{play} --learner optimal --spite 1 --from-certificate c.json"),
        2,
        "cannot be used with",
    );
    desk.fails(
        &format!("{play} --learner hedge --spite 1"),
        0,
        "only to --learner optimal",
    );
}

#[test]
fn the_frozen_certificates_still_play_their_frozen_transcripts() {
    let desk = Desk::new();
    let frozen = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs-tests/frozen");
    for (name, game, opponent) in [
        ("v2-spite", "table-1", "defect:1@12"),
        ("v2-spite-general", "irrational", "random:1"),
        ("v2-fixed-spite", "table-1", "random:1"),
        ("v3-swaps-table-1", "table-1", "random:1"),
        ("v3-swaps-cover", "own", "random:1"),
        ("v4-guarantee-cover", "irrational", "random:1"),
    ] {
        let read =
            |ending: &str| std::fs::read_to_string(format!("{frozen}/{name}.{ending}")).unwrap();
        desk.write("c.json", read("cert.json"));
        let file: serde_json::Value = serde_json::from_str(&read("cert.json")).unwrap();
        desk.write("own.json", file["game"].to_string());
        desk.run(&format!(
            "play {game}.json --learner optimal --from-certificate c.json --opponent {opponent} --rounds 20 --transcript t.jsonl"
        ));
        assert_eq!(desk.read("t.jsonl"), read("transcript.jsonl"));
    }
}
