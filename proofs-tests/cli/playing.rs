//! `play`.

use menusmith::{Rational, Strategy};
use serde_json::{Value, json};

use super::Desk;
use crate::naive;
use crate::solver::example;

fn rounds(transcript: &str) -> Vec<[Vec<Rational>; 2]> {
    let round = |line: &str| {
        serde_json::from_str::<Value>(line).map(|round| {
            ["x", "y"].map(|side| serde_json::from_value(round[side].clone()).unwrap())
        })
    };
    transcript
        .lines()
        .map(|line| round(line).unwrap())
        .collect()
}

#[test]
fn the_summary_is_the_exact_average_of_a_reproducible_transcript() {
    let (desk, game) = (Desk::new(), example("pricing"));
    desk.write(
        "moves.txt",
        "$3\n\n1/3, 0.5, 1/6, 0\n[\"0\", \"0\", \"0\", \"1\"]\r\n0,25; 0,25; 50%; 0\n",
    );
    for learner in [
        "optimal",
        "optimal --class general",
        "optimal --class fixed",
        "hedge",
        "regret-matching",
        "no-swap-regret",
        "maximin --step 1/2",
    ] {
        for opponent in [
            "type:2",
            "defect:1@9",
            "hedge:1",
            "random:7",
            "moves:moves.txt",
        ] {
            let line = format!(
                "play pricing.json --learner {learner} --opponent {opponent} --rounds 40 --transcript t.jsonl --json"
            );
            let (first, transcript) = (desk.run(&line), desk.read("t.jsonl"));
            assert_eq!(
                (desk.run(&line).stdout, desk.read("t.jsonl")),
                (first.stdout.clone(), transcript.clone())
            );
            let mut sums = vec![Rational::ZERO; 16];
            for [x, y] in rounds(&transcript) {
                assert!(Strategy::new(&x).is_ok() && Strategy::new(&y).is_ok());
                for (cell, sum) in sums.iter_mut().enumerate() {
                    *sum += &x[cell / 4] * &y[cell % 4] / Rational::from(40);
                }
            }
            let (profile, summary) = (naive::profile(&sums, 4), first.json());
            let values: Vec<Rational> = game
                .payoffs()
                .iter()
                .map(|payoff| naive::value(&profile, payoff))
                .collect();
            let (regret, swap_regret) = (
                naive::regret(&profile, game.learner()),
                naive::swap_regret(&profile, game.learner()),
            );
            let wanted = json!([
                40,
                naive::value(&profile, game.learner()),
                values,
                regret,
                swap_regret
            ]);
            assert_eq!(
                json!(
                    [
                        "rounds",
                        "learner_value",
                        "opponent_values",
                        "regret",
                        "swap_regret"
                    ]
                    .map(|key| &summary[key])
                ),
                wanted,
                "{line}"
            );
        }
    }
}

#[test]
fn the_frozen_certificate_still_plays_the_frozen_transcript() {
    let (desk, transcript) = (
        Desk::new(),
        include_str!("../frozen/v1-pricing.transcript.jsonl"),
    );
    desk.write("c.json", include_str!("../frozen/v1-pricing.cert.json"));
    desk.write("game.json", include_str!("../frozen/v1-pricing.game.json"));
    desk.run("play game.json --learner optimal --from-certificate c.json --opponent defect:2@12 --rounds 20 --transcript t.jsonl");
    assert_eq!(desk.read("t.jsonl"), transcript);
    desk.fails(
        "play tie.json --learner optimal --from-certificate c.json --opponent type:1 --rounds 1",
        1,
        "rule `game`",
    );
}

#[test]
fn a_bad_move_names_its_line_and_keeps_the_transcript() {
    let desk = Desk::new();
    for (bad, cause) in [
        ("1/2 1/4 1/4", "3 probabilities"),
        ("2 -1", "negative"),
        ("1/2 1/3", "sum to 5/6"),
        ("Q", "action's name"),
        ("1 x", "`x`"),
    ] {
        let moves = format!("R\n\n0.5,0.5\n{bad}\nS\n");
        desk.write("moves.txt", &moves);
        for (opponent, place) in [
            ("moves:moves.txt", "moves.txt, line 4"),
            ("stdin", "standard input, line 4"),
        ] {
            desk.write("t.jsonl", "");
            let ran = desk.feed(
                &format!("play table-1.json --learner hedge --opponent {opponent} --rounds 9 --transcript t.jsonl"),
                &moves,
                2,
            );
            assert!(
                ran.stderr.contains(place) && ran.stderr.contains(cause),
                "{}",
                ran.stderr
            );
            assert_eq!(rounds(&desk.read("t.jsonl")).len(), 2);
        }
    }
    desk.fails(
        "play table-1.json --learner hedge --opponent type:2 --rounds 9",
        2,
        "no type 2",
    );
    desk.fails(
        "play table-1.json --learner hedge --opponent stdin --rounds 9",
        2,
        "no move for round 1",
    );
    desk.fails(
        "play table-1.json --learner maximin --step 0 --opponent type:1 --rounds 9",
        2,
        "positive",
    );
    desk.fails(
        "play - --learner hedge --opponent stdin --rounds 9",
        2,
        "only one",
    );
}

#[test]
fn a_dialogue_prints_each_move_and_then_the_summary() {
    let ran = Desk::new().feed(
        "play table-1.json --learner optimal --opponent stdin --rounds 2 --json",
        "R\nR\n",
        0,
    );
    assert_eq!(
        ran.stdout.lines().next(),
        Some(r#"{"round": 1, "x": ["0", "1", "0"]}"#)
    );
    assert_eq!(
        (ran.stdout.lines().count(), &ran.json()["rounds"]),
        (3, &json!(2))
    );
}

#[test]
fn the_report_names_the_opponent_and_the_round_of_its_deviation() {
    let desk = Desk::new();
    desk.write("moves.txt", "Cooperate\n".repeat(6) + "Defect\n");
    let line =
        "play dilemma.json --learner optimal --class general --rounds 50 --json --report r.html";

    let answer = desk
        .run(&format!("{line} --opponent moves:moves.txt"))
        .json();
    assert_eq!(answer["deviation_round"], 7);
    assert!(
        desk.read("r.html")
            .contains("The opponent deviated in round 7,")
    );

    let answer = desk.run(&format!("{line} --opponent type:1")).json();
    let page = desk.read("r.html");
    assert!(answer["deviation_round"].is_null() && !page.contains("in round"));
    assert!(page.contains("The opponent, the prisoner, names its own profile"));
}

#[test]
fn rounded_moves_keep_the_totals_short() {
    let desk = Desk::new();
    // Each line misses 1 by an amount of its own, so each scaled move would have a new denominator.
    let line = |round: u32| format!("0.25 0.25 0.25 0.25000000{round:04}\n");
    desk.write("moves.txt", String::from_iter((1..=500).map(line)));
    let ran = desk
        .run("play pricing.json --learner hedge --opponent moves:moves.txt --rounds 500 --json");
    let regret = ran.json()["regret"].to_string();
    assert!(regret.len() < 60, "{regret}");

    desk.write("thirds.txt", "0.333333 0.333333 0.333333 0\n");
    desk.run("play pricing.json --learner hedge --opponent moves:thirds.txt --rounds 1 --transcript t.jsonl");
    let [_, reply] = &rounds(&desk.read("t.jsonl"))[0];
    assert_eq!(reply[..3], [(); 3].map(|()| Rational::new(1, 3)));
}
