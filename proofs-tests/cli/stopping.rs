//! Time limits. Each command here would run for ever if it did not obey them.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use super::Desk;

pub fn start(mut command: Command) -> Child {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    command.spawn().unwrap()
}

/// Waits for the end with standard input still open. Returns the exit code and the last line.
pub fn finish(mut child: Child) -> (Option<i32>, String) {
    let _input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    (
        output.status.code(),
        text.lines().last().unwrap_or_default().into(),
    )
}

#[test]
fn a_wait_for_input_ends_at_the_time_limit() {
    let desk = Desk::new();
    for line in [
        "solve -",
        "valid - --caps 1",
        "stackelberg -",
        "check -",
        "export - --to lp",
        "play table-1.json --learner optimal --from-certificate - --opponent type:1 --rounds 5",
        "play table-1.json --learner hedge --opponent moves:- --rounds 5",
    ] {
        let child = start(desk.command(&format!("{line} --time-limit 0.1")));
        assert_eq!(finish(child), (Some(3), String::new()), "{line}");
    }
}

#[test]
fn the_moves_that_came_before_the_limit_are_played() {
    let desk = Desk::new();
    for opponent in ["moves:-", "stdin"] {
        let mut child = start(desk.command(&format!(
            "play table-1.json --learner hedge --opponent {opponent} --rounds 9 --time-limit 1.5 --transcript t.jsonl --json"
        )));
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(b"R\r\n\nS\n0.5")
            .unwrap();

        let (exit, last) = finish(child);
        let summary: Value = serde_json::from_str(&last).unwrap();
        assert_eq!(exit, Some(3));
        assert!(summary["rounds"] == 2 && summary["status"] == "time-limit");
        assert_eq!(desk.read("t.jsonl").lines().count(), 2);
    }
}

#[test]
fn moves_from_a_pipe_are_read_as_from_a_file() {
    let desk = Desk::new();
    let text = "R\r\n\r\n1/4 3/4\r\nS";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = [b"\xef\xbb\xbf", text.as_bytes()].concat();
    for bytes in [
        text.into(),
        text.replace('\n', "").into_bytes(),
        marked,
        utf16,
    ] {
        desk.write("moves.txt", &bytes);
        let line = "play table-1.json --learner hedge --rounds 8 --json --opponent moves:";
        let wanted = desk.run(&format!("{line}moves.txt")).stdout;

        let mut child = start(desk.command(&format!("{line}-")));
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert_eq!(finish(child), (Some(0), wanted.trim_end().into()));
    }
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_waited_for_until_the_time_limit_and_read_to_its_end() {
    let desk = Desk::new();
    let made = Command::new("mkfifo").arg(desk.path("pipe")).status();
    assert!(made.unwrap().success());
    for line in [
        "solve pipe",
        "play table-1.json --learner hedge --opponent moves:pipe --rounds 5",
    ] {
        let child = start(desk.command(&format!("{line} --time-limit 0.1")));
        assert_eq!(finish(child), (Some(3), String::new()), "{line}");
    }

    let child = start(desk.command("solve pipe"));
    desk.write("pipe", desk.read("tie.json"));
    assert_eq!(finish(child).0, Some(0));
}
