//! `solve`, `stackelberg`, `valid`, `generate` and `export`.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::Desk;
use crate::solver::number;

#[test]
fn solve_prints_the_fixed_fields() {
    let answer = Desk::new().run("solve table-1.json --json").json();
    let kind = json!({"name": "type 1", "profile": [["0", "1/28"], ["9/14", "0"], ["9/28", "0"]], "opponent_value": "1", "learner_value": "969/140"});
    let wanted = json!({"class": "no-regret", "objective": "expected", "lower": "969/140", "upper": "969/140", "exact": true, "no_swap_regret": "3", "types": [kind]});
    assert_eq!(answer, wanted);
}

#[test]
fn priors_replace_the_files_and_several_give_the_worst() {
    let desk = Desk::new();
    let lower = |flags: &str| {
        desk.run(&format!("solve pricing.json --json {flags}"))
            .json()["lower"]
            .clone()
    };
    assert_eq!(
        lower("--prior 1,0 --prior 0,1"),
        lower("--objective maximin")
    );
    assert_eq!(
        lower("--prior 25%,0.75"),
        lower("--prior 1,3 --normalize-prior")
    );
    assert_ne!(lower("--prior 25%,0.75"), lower(""));
}

#[test]
fn bad_input_and_usage_exit_2() {
    let desk = Desk::new();
    desk.write("ragged.json", r#"{"learner": [[1, 2], [3]], "types": []}"#);
    let faults = [
        ("solve missing.json", "missing.json: cannot be read"),
        ("solve ragged.json", "ragged.json: line 1, learner: row 2"),
        ("solve .", "cannot be read"),
        ("solve - -", "only once"),
        ("solve pricing.json --prior 1/2,1/3", "sum to 5/6"),
        ("solve pricing.json --prior 1", "1 weight for 2 types"),
        (
            "solve pricing.json --prior 1,0 --objective maximin",
            "cannot go with --prior",
        ),
        ("solve pricing.json --class general --gap 0", "time limit"),
        ("solve pricing.json --gap -1", "negative"),
        ("solve pricing.json --time-limit -1", "negative"),
        ("solve pricing.json --learner-player 2", "JSON game"),
        (
            "solve pricing.json --certificate nowhere/c.json",
            "nowhere/c.json: cannot be written",
        ),
        (
            "solve pricing.json --certificate ./pricing.json",
            "already reads or writes",
        ),
        (
            "solve pricing.json --certificate out --report out",
            "already reads or writes",
        ),
        ("solve pricing.json --report .", "is a directory"),
        ("valid pricing.json --caps 1", "1 cap for 2 types"),
        ("generate rivals 0 1 1 1", "0 learner actions"),
        ("generate friends 1 1 1 1", "uniform, rivals"),
    ];
    let before = std::fs::read_dir(desk.path("")).unwrap().count();
    for (line, cause) in faults {
        assert!(desk.fails(line, 2, cause).stdout.is_empty());
    }
    assert_eq!(
        std::fs::read_dir(desk.path("")).unwrap().count(),
        before,
        "a failed command left a file behind"
    );
}

#[test]
fn one_opponent_action_with_payoffs_by_type_warns() {
    let game = r#"{"learner": [[1], [1]], "types": [{"payoff": [[0], [0]], "learner": [[1], [0]]}, {"payoff": [[0], [0]], "learner": [[0], [1]]}]}"#;
    assert!(
        Desk::new()
            .feed("solve -", game, 0)
            .stderr
            .contains("one action")
    );
}

#[test]
fn output_is_the_same_with_one_thread_and_with_two() {
    let desk = Desk::new();
    for (size, flags) in [
        ("16 16 16", "--explain"),
        ("2 2 260", ""),
        ("5 5 5", "--class general --gap 0.01"),
        ("9 9 9", "--class general --gap 2"),
        ("20 20 20", "--class general --gap 5"),
        ("5 5 50", "--class fixed"),
    ] {
        desk.write(
            "game.json",
            desk.run(&format!("generate rivals {size} 1")).stdout,
        );
        let outputs = ["1", "2"].map(|threads| {
            let output = desk
                .command(&format!(
                    "solve game.json --json --certificate c.json {flags}"
                ))
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap();
            assert!(output.status.success());
            (output.stdout, desk.read("c.json"))
        });
        assert!(outputs[0] == outputs[1]);
    }
}

#[test]
fn a_time_limit_exits_3_with_whatever_is_certified() {
    let desk = Desk::new();
    // The optimum is irrational, so only the limit can end this.
    let answer = desk
        .fails(
            "solve irrational.json --class general --gap 0 --time-limit 1.5 --json --certificate c.json",
            3,
            "stopped",
        )
        .json();
    let checked = desk
        .run("check c.json --game irrational.json --json")
        .json();
    assert_eq!(
        (&answer["exact"], &answer["lower"], &answer["upper"]),
        (&json!(false), &checked["lower"], &checked["upper"])
    );
    desk.fails(
        "solve pricing.json --time-limit 0 --certificate none.json",
        3,
        "before any bound",
    );
    assert!(!desk.path("none.json").exists());
}

#[test]
fn a_cover_past_the_limits_exits_3_with_the_bounds_so_far() {
    let desk = Desk::new();
    desk.write("game.json", desk.run("generate rivals 2 65 65 1").stdout);
    assert_eq!(
        desk.fails(
            "solve game.json --class general --json",
            3,
            "needs 65 vertices, one for each type or column, and the limit is 64"
        )
        .json()["exact"],
        false
    );
}

#[test]
fn stackelberg_for_either_leader() {
    let desk = Desk::new();
    let first = |flags: &str| {
        desk.run(&format!("stackelberg table-1.json --json {flags}"))
            .json()["types"][0]
            .clone()
    };
    let fields =
        |found: Value| ["name", "value", "strategy", "response"].map(|key| found[key].clone());
    assert_eq!(
        fields(first("")),
        [json!("type 1"), json!("1"), json!(["0", "1"]), json!("A")]
    );
    assert_eq!(
        fields(first("--leader learner"))[1..],
        [json!("283/40"), json!(["0", "3/4", "1/4"]), json!("R")]
    );
}

#[test]
fn each_verdict_has_a_certificate() {
    let desk = Desk::new();
    // These digits of 7 − 3√3 lie just above the boundary, too near it for a short cover.
    let near = "1.80384757729336811941766097548238289917158423856885811583257906164420104,1";
    for (caps, verdict) in [
        ("2,1", "valid"),
        ("-1,5", "invalid"),
        (near, "valid-within"),
    ] {
        let answer = desk
            .run(&format!(
                "valid irrational.json --caps {caps} --gap 1/500 --certificate c.json --json"
            ))
            .json();
        let checked = desk
            .run("check c.json --game irrational.json --json")
            .json();
        assert_eq!([&answer["verdict"], &checked["verdict"]], [verdict; 2]);
        assert_eq!(
            [&answer["witness"], &answer["slack"]],
            [&checked["witness"], &checked["slack"]]
        );
        assert_eq!(
            [answer["witness"].is_array(), answer["slack"] == "1/500"],
            [verdict == "invalid", verdict == "valid-within"]
        );
    }
}

#[test]
fn generate_gives_the_games_of_the_reference_cases() {
    let (desk, cases): (_, Vec<Value>) = (
        Desk::new(),
        serde_json::from_str(include_str!("../cases/no-regret.json")).unwrap(),
    );
    let generated: Vec<&Value> = cases
        .iter()
        .filter(|case| case["game"]["title"].is_string())
        .collect();
    assert_eq!(generated.len(), 10);
    for case in generated {
        assert_eq!(
            desk.run(&format!("generate {}", case["name"].as_str().unwrap()))
                .json(),
            case["game"]
        );
    }
}

#[test]
#[ignore = "runs Python"]
fn generate_prints_what_the_reference_script_does() {
    let (desk, script) = (
        Desk::new(),
        concat!(env!("CARGO_MANIFEST_DIR"), "/benches/scripts/families.py"),
    );
    for family in ["uniform", "rivals", "ties", "pricing"] {
        for size in ["1 1 1 0", "7 4 5 18446744073709551615", "3 9 2 42"] {
            let wanted = Command::new("python3")
                .args(["-B", script, family])
                .args(size.split(' '))
                .output()
                .unwrap()
                .stdout;
            assert_eq!(
                desk.run(&format!("generate {family} {size}"))
                    .stdout
                    .as_bytes(),
                wanted
            );
        }
    }
}

#[test]
fn exported_json_reads_back_and_the_program_holds_no_label() {
    let desk = Desk::new();
    let exported = desk.run("export patrol.json --to json").stdout;
    assert_eq!(
        desk.feed("solve -", &exported, 0).stdout,
        desk.run("solve patrol.json").stdout
    );
    let program = desk.run("export table-1.json --to lp").stdout;
    assert!(
        program.contains("+ 71/10 p_1_2_1")
            && program.contains("floor_1: 1 c_1 >= 1\n")
            && !program.contains("Table")
    );
}

#[test]
#[ignore = "runs QSopt_ex's esolver"]
fn another_solver_finds_the_same_optimum_in_the_exported_program() {
    let desk = Desk::new();
    desk.write(
        "zero.json",
        r#"{"learner": [[0, 0]], "types": [{"payoff": [[0, 0]]}]}"#,
    );
    desk.write("rivals.json", desk.run("generate rivals 6 5 4 1").stdout);
    for game in ["table-1", "tie", "patrol", "pricing", "zero", "rivals"] {
        desk.write(
            "game.lp",
            desk.run(&format!("export {game}.json --to lp")).stdout,
        );
        assert!(
            Command::new("esolver")
                .args(["-L", "-O", "game.sol", "game.lp"])
                .current_dir(desk.path(""))
                .output()
                .unwrap()
                .status
                .success()
        );
        let theirs = desk
            .read("game.sol")
            .lines()
            .find_map(|line| line.trim().strip_prefix("Value = ").map(number));
        assert_eq!(
            theirs,
            desk.run(&format!("solve {game}.json --json")).json()["lower"]
                .as_str()
                .map(number),
            "{game}"
        );
    }
}

#[test]
fn labels_stay_text_on_pages_and_terminals() {
    let desk = Desk::new();
    let hostile = desk
        .read("pricing.json")
        .replace("$", "<script>\\\"&\\u001b[2J")
        .replace("rival", "</td><img src=x>");
    desk.write("hostile.json", hostile);
    for command in [
        "solve",
        "solve --class general",
        "solve --class fixed --explain",
        "play --learner optimal --opponent random:1 --rounds 50",
    ] {
        let (printed, page) = (
            desk.run(&format!("{command} hostile.json --report page.html"))
                .stdout,
            desk.read("page.html"),
        );
        assert!(
            !printed.contains('\u{1b}')
                && page.contains("&lt;/td&gt;&lt;img")
                && page.contains("<svg")
        );
        assert!(
            ["<script", "<img", "http", "\u{1b}"]
                .iter()
                .all(|markup| !page.contains(markup))
        );
    }
}

#[test]
fn reports_cope_with_degenerate_and_huge_games() {
    let desk = Desk::new();
    for (learner, payoff) in [
        ("[[0]]", "[[0]]"),
        ("[[1e400, 0], [0, 1]]", "[[0, 1], [1, 1e-400]]"),
        ("[[1e15, 1000000000000001]]", "[[1e-320, 0]]"),
    ] {
        let game = format!(r#"{{"learner": {learner}, "types": [{{"payoff": {payoff}}}]}}"#);
        for command in [
            "solve -",
            "solve - --class fixed",
            "compare -",
            "play - --learner maximin --opponent hedge:1 --rounds 1",
            "play - --learner no-swap-regret --opponent type:1 --rounds 30",
        ] {
            desk.feed(&format!("{command} --report page.html"), &game, 0);
            assert!(
                desk.read("page.html").ends_with("</html>\n")
                    && !desk.read("page.html").contains("NaN")
            );
        }
    }
}

#[test]
fn help_has_an_example_for_each_command() {
    let desk = Desk::new();
    for command in [
        "solve",
        "compare",
        "check",
        "stackelberg",
        "valid",
        "play",
        "generate",
        "export",
    ] {
        for help in ["--help".to_owned(), format!("{command} --help")] {
            assert!(
                desk.run(&help)
                    .stdout
                    .contains(&format!("\n  menusmith {command} ")),
                "{help}"
            );
        }
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let desk = Desk::new();
    let mut child = desk
        .command("generate uniform 100 100 10 1")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
