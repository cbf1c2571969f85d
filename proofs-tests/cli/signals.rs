//! Signals. Each command here would run for ever if it did not obey them.

#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use super::Desk;
use super::stopping::{finish, start};

fn signal(child: &Child, name: &str) {
    let line = format!("kill -{name} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &line])
            .status()
            .unwrap()
            .success()
    );
}

fn has_draft(desk: &Desk) -> bool {
    let mut entries = std::fs::read_dir(desk.path("")).unwrap();
    entries.any(|entry| {
        entry
            .unwrap()
            .file_name()
            .to_string_lossy()
            .starts_with(".menusmith")
    })
}

#[test]
fn ctrl_c_exits_3_and_keeps_the_rounds_so_far() {
    let desk = Desk::new();
    let mut child = start(desk.command(
        "play table-1.json --learner hedge --opponent stdin --rounds 9 --transcript t.jsonl",
    ));
    let mut input = child.stdin.take().unwrap();
    let mut moves = BufReader::new(child.stdout.take().unwrap()).lines();
    input.write_all(b"R\n").unwrap();
    assert!(moves.nth(1).unwrap().unwrap().contains("\"round\": 2"));

    signal(&child, "INT");
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_eq!(desk.read("t.jsonl").lines().count(), 1);
}

#[test]
fn sigterm_is_as_ctrl_c_and_leaves_no_draft() {
    for name in ["TERM", "INT"] {
        let desk = Desk::new();
        let child = start(desk.command(
            "play table-1.json --learner hedge --opponent random:1 --rounds 999999999999 --transcript t.jsonl --json",
        ));
        // The draft that only tries the path is empty.
        let has_rounds = |entry: std::io::Result<std::fs::DirEntry>| {
            let entry = entry.unwrap();
            let is_draft = entry
                .file_name()
                .to_string_lossy()
                .starts_with(".menusmith");
            is_draft && entry.metadata().is_ok_and(|found| found.len() > 0)
        };
        while !std::fs::read_dir(desk.path("")).unwrap().any(has_rounds) {
            std::thread::yield_now();
        }
        // `timeout` sends it twice.
        signal(&child, name);
        signal(&child, name);

        let (exit, last) = finish(child);
        let summary: Value = serde_json::from_str(&last).unwrap();
        assert_eq!((exit, has_draft(&desk)), (Some(3), false));
        assert_eq!(summary["status"], "cancelled");
        assert_eq!(summary["rounds"], desk.read("t.jsonl").lines().count());
    }
}

#[test]
fn a_signal_ends_a_wait_for_a_reader() {
    let desk = Desk::new();
    desk.write("game.json", desk.run("generate uniform 200 200 5 1").stdout);
    let mut child = start(desk.command("export game.json --to json"));

    // The rest is far more than the pipe holds.
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    signal(&child, "TERM");
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn under_nohup_a_hangup_changes_nothing() {
    let desk = Desk::new();
    let play = desk.command("play table-1.json --learner hedge --opponent stdin --rounds 2 --json");
    let mut command = Command::new("nohup");
    command
        .arg(play.get_program())
        .args(play.get_args())
        .current_dir(desk.path(""));
    let mut child = start(command);
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();

    for round in ["\"round\": 1", "\"round\": 2"] {
        assert!(lines.next().unwrap().unwrap().contains(round));
        signal(&child, "HUP");
        input.write_all(b"R\n").unwrap();
    }
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

/// A play that has begun.
fn play_that_ignores_interrupts(desk: &Desk) -> Child {
    let script =
        "trap '' INT; exec \"$0\" play table-1.json --learner hedge --opponent stdin --rounds 2";
    let mut command = Command::new("sh");
    command
        .args(["-c", script, env!("CARGO_BIN_EXE_menusmith")])
        .current_dir(desk.path(""));

    let mut child = start(command);
    let mut first_move = [0];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut first_move)
        .unwrap();
    child
}

#[test]
fn an_ignored_interrupt_stays_ignored() {
    let desk = Desk::new();
    let mut child = play_that_ignores_interrupts(&desk);
    signal(&child, "INT");
    std::thread::sleep(std::time::Duration::from_millis(200));
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(b"1 0\n0 1\n")
        .unwrap();
    assert_eq!(finish(child).0, Some(0));
}

#[test]
fn in_every_class_a_stop_while_drawing_keeps_the_answer_and_is_told() {
    for class in [
        "no-regret",
        "algorithm-1",
        "no-swap-regret",
        "general",
        "fixed",
    ] {
        let desk = Desk::new();
        desk.write("game.json", desk.run("generate rivals 40 40 1 1").stdout);
        let solve = format!("solve game.json --class {class} --json");
        let full = desk.run(&solve).json();

        // The certificate is saved before anything is drawn.
        let mut command = desk.command(&format!(
            "{solve} --certificate game.cert --figure menus.svg --report game.html"
        ));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        while !desk.path("game.cert").exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        if child.try_wait().unwrap().is_none() {
            signal(&child, "TERM");
        }
        let output = child.wait_with_output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(answer["types"], full["types"], "{class}");
        desk.run("check game.cert");

        // The signal may come too late to cost a picture.
        let warnings = String::from_utf8(output.stderr).unwrap();
        let lacks_figure = !desk.path("menus.svg").exists();
        let lacks_pictures = desk.read("game.html").contains("was stopped before");
        assert_eq!(
            warnings.contains("before the figure"),
            lacks_figure,
            "{class}"
        );
        assert!(
            !lacks_pictures || warnings.contains("before the report"),
            "{class}"
        );

        let fell_short = warnings.contains("stopped before");
        assert_eq!(answer["status"] == "cancelled", fell_short, "{class}");
        assert_eq!(output.status.code() == Some(3), fell_short, "{class}");
    }
}
