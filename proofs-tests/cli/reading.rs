//! The flags for reading games and moves, and what is said of a reading.

use menusmith::{Game, Matrix, Rational};
use serde::Deserialize;
use serde_json::Value;

use super::Desk;
use crate::naive::cases::Draw;

#[derive(Deserialize)]
struct Case {
    name: String,
    expect: String,
    files: Vec<String>,
    flags: Vec<String>,
    learner: Vec<Vec<i64>>,
    types: Vec<Vec<Vec<i64>>>,
}

struct Outcome {
    /// `None` if it was refused.
    is_right: Option<bool>,
    stderr: String,
}

impl Case {
    fn read(&self, desk: &Desk, flags: &[String]) -> Outcome {
        let mut command = desk.command("export --to json");
        for (number, text) in self.files.iter().enumerate() {
            desk.write(&number.to_string(), text);
            command.arg(number.to_string());
        }
        let output = command.args(flags).output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 2)), "{}", self.name);

        let matrix = |rows: &Vec<Vec<i64>>| Matrix::new(rows.clone()).unwrap();
        let is_right = |game: Game| {
            *game.learner() == matrix(&self.learner)
                && game
                    .payoffs()
                    .iter()
                    .cloned()
                    .eq(self.types.iter().map(matrix))
        };
        Outcome {
            is_right: Game::from_json(str::from_utf8(&output.stdout).unwrap())
                .ok()
                .map(is_right),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

#[test]
fn each_reference_table_behaves_as_it_says() {
    let desk = Desk::new();
    let lists = [
        include_str!("../inputs/tables.json"),
        include_str!("../inputs/more-tables.json"),
    ];
    let parse = |list| serde_json::from_str::<Vec<Case>>(list).unwrap();
    let cases: Vec<Case> = lists.into_iter().flat_map(parse).collect();
    assert!(!cases.is_empty());

    for case in cases {
        let Outcome { is_right, stderr } = case.read(&desk, &[]);
        let holds = match case.expect.as_str() {
            // None of those that must be read needs a warning either.
            "clean" | "read" => is_right == Some(true) && stderr.is_empty(),
            "doubt" => {
                is_right == Some(true)
                    || (!stderr.is_empty() && stderr.contains(&case.flags.join(" ")))
            }
            _ => is_right.is_none() && stderr.contains("line 2, column 2"),
        };
        assert!(holds, "{}: {stderr}", case.name);

        if !case.flags.is_empty() {
            let Outcome { is_right, stderr } = case.read(&desk, &case.flags);
            assert_eq!((is_right, &*stderr), (Some(true), ""), "{}", case.name);
        }
    }
}

#[test]
fn solve_says_how_tables_were_read() {
    let desk = Desk::new();
    desk.write("me.csv", format!("Payoffs\n{}", crate::files::LEARNER));
    desk.write("them.csv", "0,1\n0.125,1\n3,0\n");
    let text = desk.run("solve me.csv them.csv").stdout;
    assert!(text.contains("Read me.csv as 3 × 2 numbers, with column labels from line 2 and row labels from column 1\n"));
    assert!(text.contains("Read them.csv as 3 × 2 numbers, with no labels\n"));
    assert!(!desk.run("solve tie.json").stdout.contains("Read "));
}

#[test]
fn a_pattern_stands_for_its_files_in_order() {
    let desk = Desk::new();
    for (name, payoff) in [("me", 5), ("type[2]", 7), ("type[1]", 3)] {
        desk.write(&format!("{name}.csv"), format!(",L,R\nU,{payoff},0\n"));
    }
    desk.run("solve me.csv type[1].csv type[2].csv --certificate c");
    for pattern in ["type*.csv", "type[?].csv", "./ty*"] {
        desk.run(&format!("check c --game me.csv {pattern}"));
    }
    desk.fails(
        "solve me.csv ty*.csv --report type[1].csv",
        2,
        "already reads",
    );
    desk.fails(
        "solve me.csv rival*.csv",
        2,
        "rival*.csv: cannot be read: no file matches",
    );
}

#[test]
fn a_game_is_not_taken_for_a_certificate() {
    let desk = Desk::new();
    desk.write("me.csv", crate::files::LEARNER);
    desk.write("game.nfg", crate::files::NFG);
    desk.write(
        "game.xlsx",
        include_bytes!("../inputs/date-on-notes-sheet.xlsx"),
    );
    for (file, exit) in [
        ("tie.json", 1),
        ("me.csv", 2),
        ("game.nfg", 2),
        ("game.xlsx", 2),
    ] {
        desk.fails(
            &format!("check {file}"),
            exit,
            "this is a game, not a certificate",
        );
    }
}

#[test]
fn a_move_within_rounding_of_1_is_scaled_and_recorded_exactly() {
    let desk = Desk::new();
    let mut draw = Draw(1);
    let mut lines = vec!["0.3333333333333333 0.3333333333333333 0.3333333333333333 0".to_owned()];
    for round in 0..300 {
        let weights = [(); 4].map(|()| 1.0 + draw.below(1 << 20) as f64);
        let shares = weights.map(|weight| weight / weights.iter().sum::<f64>());
        lines.push(match round % 3 {
            0 => format!("{shares:?}"),
            1 => format!("{:?}", shares.map(|share| f64::from(share as f32))),
            _ => format!("{shares:.6?}"),
        });
    }
    desk.write("moves.txt", lines.join("\n"));
    let line = "play pricing.json --learner hedge --opponent moves:moves.txt --rounds 301";
    let summary = desk
        .run(&format!("{line} --transcript t.jsonl --json"))
        .json();

    let game = crate::solver::example("pricing");
    let mut earned = Rational::ZERO;
    for (number, round) in desk.read("t.jsonl").lines().enumerate() {
        let round: Value = serde_json::from_str(round).unwrap();
        let [x, y] = ["x", "y"].map(|side| {
            serde_json::from_value::<menusmith::Strategy>(round[side].clone()).unwrap()
        });
        assert!(number > 0 || y.probabilities()[0] == Rational::new(1, 3));
        earned += menusmith::Profile::product(&x, &y).value(game.learner());
    }
    assert_eq!(
        summary["learner_value"],
        (earned / Rational::from(301)).to_string()
    );

    for bad in [
        "0.33 0.33 0.33 0",
        "0.5 0.49999 0 0",
        "1/2 4999999/10000000 0 0",
    ] {
        desk.write("moves.txt", bad);
        desk.fails(line, 2, "not 1");
    }
}

#[test]
fn a_weight_just_below_zero_is_treated_as_a_sum_near_1_is() {
    let desk = Desk::new();
    desk.write("moves.txt", "1.0 -3e-17 0 0");
    desk.run("play pricing.json --learner hedge --opponent moves:moves.txt --rounds 1");
    desk.write("moves.txt", "1.001 -0.001 0 0");
    desk.fails(
        "play pricing.json --learner hedge --opponent moves:moves.txt --rounds 1",
        2,
        "negative",
    );

    let line = "solve pricing.json --json --prior";
    desk.fails(&format!("{line} 1,-5.5e-17"), 2, "--normalize-prior");
    desk.fails(&format!("{line} 1.5,-0.5 --normalize-prior"), 2, "negative");
    assert_eq!(
        desk.run(&format!("{line} 1,-5.5e-17 --normalize-prior"))
            .stdout,
        desk.run(&format!("{line} 1,0")).stdout
    );
}

#[test]
fn floats_are_rounded_only_when_asked() {
    let desk = Desk::new();
    let root = 2f64.sqrt();
    let noisy = [
        0.3,
        0.1 + 0.2,
        1.0 - 0.8 - 0.2,
        1.0 / 3.0,
        root,
        2.0 / root,
        1e30,
        0.1234567,
    ];
    let row = noisy.map(|payoff| payoff.to_string()).join(",");
    desk.write("a.csv", format!("{row}\n"));
    let read = |flags: &str| {
        let ran = desk.run(&format!("export a.csv --zero-sum --to json {flags}"));
        (
            Game::from_json(&ran.stdout)
                .unwrap()
                .learner()
                .to_rows()
                .remove(0),
            ran.stderr,
        )
    };

    let exact: Vec<Rational> = row.split(',').map(|text| text.parse().unwrap()).collect();
    let (unasked, warning) = read("");
    assert!(
        unasked == exact && warning.contains("--round-floats yes"),
        "{warning}"
    );
    assert_eq!(read("--round-floats no"), (exact.clone(), String::new()));

    let tenths = Rational::new(3, 10);
    let mut rounded = vec![
        tenths.clone(),
        tenths,
        Rational::ZERO,
        Rational::new(1, 3),
        exact[5].clone(),
    ];
    rounded.extend_from_slice(&exact[5..]);
    assert_eq!(read("--round-floats yes"), (rounded, String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_json_game_past_the_limit_is_refused_in_little_memory() {
    let desk = Desk::new();
    let square = |size: usize| {
        let row = format!("[{}7]", "7,".repeat(size - 1));
        format!("[{}]", vec![row; size].join(","))
    };
    for ([learner, payoff], cause) in [
        ([2237, 2237], "limit is 10000000"),
        ([2, 3200], "3200 × 3200"),
    ] {
        let [learner, payoff] = [learner, payoff].map(square);
        desk.write(
            "large.json",
            format!(r#"{{"learner": {learner}, "types": [{{"payoff": {payoff}}}]}}"#),
        );

        let mut command = assert_cmd::Command::new("sh");
        command.args([
            "-c",
            "ulimit -v 512000; exec \"$0\" solve large.json",
            env!("CARGO_BIN_EXE_menusmith"),
        ]);
        let refusal = command.current_dir(desk.path("")).assert().code(2);
        assert!(String::from_utf8_lossy(&refusal.get_output().stderr).contains(cause));
    }
}
