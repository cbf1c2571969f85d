//! No file of the user's is lost, and no answer.

use std::io::Read;
use std::process::{Command, Stdio};

use super::Desk;
use crate::files::{JSON, LEARNER, LRSNASH, NFG};
use crate::solver::number;

#[test]
fn a_file_that_holds_a_game_is_not_replaced() {
    let desk = Desk::new();
    let workbook = include_bytes!("../inputs/formulas-last-column.xlsx");
    let faulty = [LEARNER.replace("7.1", "NA"), JSON.replace("1000", "x")];
    let texts = [
        LEARNER,
        JSON,
        NFG,
        LRSNASH,
        "1 2\n",
        "[[1, 2], [3, 4]]",
        &faulty[0],
        &faulty[1],
    ];

    for bytes in texts.map(str::as_bytes).into_iter().chain([&workbook[..]]) {
        desk.write("mine", bytes);
        for line in [
            "solve tie.json --certificate mine",
            "solve tie.json --report mine",
            "valid tie.json --caps 1 --certificate mine",
            "play tie.json --learner hedge --opponent type:1 --rounds 1 --transcript mine",
        ] {
            desk.fails(line, 2, "holds a game");
        }
        assert_eq!(std::fs::read(desk.path("mine")).unwrap(), bytes);
    }
}

#[test]
fn any_other_file_is_replaced() {
    let desk = Desk::new();
    desk.run("solve tie.json --certificate c --report r");
    desk.run("play tie.json --learner hedge --opponent type:1 --rounds 2 --transcript t");
    let pretty = format!(
        "{:#}",
        serde_json::from_str::<serde_json::Value>(&desk.read("c")).unwrap()
    );

    for text in [
        desk.read("c"),
        desk.read("r"),
        desk.read("t"),
        pretty,
        String::new(),
        "run 1 failed".into(),
    ] {
        desk.write("old", text);
        desk.run("solve table-1.json --certificate old");
        desk.run("check old --game table-1.json");
    }
}

#[test]
fn a_path_that_cannot_work_is_refused_before_the_solve() {
    let desk = Desk::new();
    desk.write("locked", "");
    let mut permissions = desk.path("locked").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("locked"), permissions).unwrap();

    // The game is missing too, but that is found later.
    for path in ["new/", "new/.", "tie.json/c", "locked", &"x".repeat(300)] {
        desk.fails(
            &format!("solve missing.json --certificate {path}"),
            2,
            "cannot be written",
        );
    }
}

#[test]
fn two_names_that_the_disk_takes_for_one_are_refused() {
    let desk = Desk::new();
    for [first, second] in [["Out.txt", "out.txt"], ["\u{e9}.txt", "e\u{301}.txt"]] {
        desk.write(first, "");
        let are_one = desk.path(second).exists();
        std::fs::remove_file(desk.path(first)).unwrap();

        let line = format!("solve tie.json --certificate {first} --report {second}");
        if are_one {
            desk.fails(&line, 2, "already reads or writes");
        } else {
            desk.run(&line);
            desk.run(&format!("check {first}"));
        }
    }
}

#[test]
fn files_may_go_to_the_null_device() {
    let null = if cfg!(windows) { "NUL" } else { "/dev/null" };
    let desk = Desk::new();
    desk.run(&format!(
        "solve tie.json --certificate {null} --report {null}"
    ));

    let ran = desk.fails("solve tie.json --certificate -", 2, "standard input");
    assert_eq!(ran.stderr.contains("/dev/stdout"), cfg!(unix));
}

#[test]
fn the_report_quotes_its_path() {
    let desk = Desk::new();
    for (path, word) in [
        ("a b; rm $x.json", "&apos;a b; rm $x.json&apos;"),
        ("-c.json", "./-c.json"),
    ] {
        let mut command = desk.command("solve tie.json --report r.html");
        assert!(
            command
                .arg(format!("--certificate={path}"))
                .output()
                .unwrap()
                .status
                .success()
        );
        assert!(
            desk.read("r.html")
                .contains(&format!("menusmith check {word} --game"))
        );
    }
}

#[cfg(target_os = "linux")]
mod streams {
    use std::fs::File;

    use super::*;
    use crate::files::TYPE;

    fn shell(desk: &Desk, script: &str) -> Option<i32> {
        let script = script.replace("menusmith", env!("CARGO_BIN_EXE_menusmith"));
        let mut command = Command::new("sh");
        command.args(["-c", &script]).current_dir(desk.path(""));
        command.output().unwrap().status.code()
    }

    #[test]
    fn standard_input_is_not_replaced() {
        let desk = Desk::new();
        desk.write("g", TYPE);
        desk.write("moves", "Left\n");
        assert_eq!(
            shell(&desk, "menusmith solve - --zero-sum --certificate g < g"),
            Some(2)
        );
        let play = "menusmith play tie.json --learner hedge --opponent moves:- --rounds 1";
        assert_eq!(
            shell(&desk, &format!("{play} --transcript moves < moves")),
            Some(2)
        );
        assert_eq!([desk.read("g"), desk.read("moves")], [TYPE, "Left\n"]);
    }

    #[test]
    fn a_stream_is_added_to() {
        let desk = Desk::new();
        let answer = desk.run("solve tie.json --certificate c --json").stdout;
        let certificate = desk.read("c");

        for (ending, wanted) in [
            ("/dev/stdout >> log", format!("old\n{certificate}{answer}")),
            ("/dev/stdout > log", format!("{certificate}{answer}")),
            ("log >> log", format!("old\n{certificate}{answer}")),
            ("/dev/stderr 2>> log", format!("old\n{certificate}")),
            ("/dev/fd/3 3>> log", format!("old\n{certificate}")),
        ] {
            desk.write("log", "old\n");
            assert_eq!(
                shell(
                    &desk,
                    &format!("menusmith solve tie.json --json --certificate {ending}")
                ),
                Some(0)
            );
            assert_eq!(desk.read("log"), wanted, "{ending}");
        }
    }

    #[test]
    fn a_closed_pipe_is_no_failure() {
        let desk = Desk::new();
        for line in [
            "solve tie.json --certificate /dev/stdout",
            "play tie.json --learner hedge --opponent type:1 --rounds 5000 --transcript /dev/stdout",
        ] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            assert!(
                desk.command(line)
                    .stdout(writer)
                    .status()
                    .unwrap()
                    .success(),
                "{line}"
            );
        }
    }

    #[test]
    fn one_file_that_fails_costs_nothing_else() {
        let desk = Desk::new();
        let play = "play tie.json --learner optimal --opponent type:1 --rounds 5000";
        for (line, answer) in [
            (
                "solve tie.json --certificate /dev/full --report other".into(),
                "could not be saved",
            ),
            (
                "solve tie.json --report /dev/full --certificate other".into(),
                "Optimal value",
            ),
            (
                format!("{play} --transcript /dev/full --report other"),
                "5000 rounds",
            ),
            (
                format!("{play} --certificate /dev/full --transcript other"),
                "5000 rounds",
            ),
        ] {
            File::create(desk.path("other")).unwrap();
            let ran = desk.fails(&line, 2, "/dev/full: cannot be written");
            assert!(
                ran.stdout.contains(answer) && !desk.read("other").is_empty(),
                "{line}"
            );
        }
        assert!(
            desk.fails(
                "valid tie.json --caps 1 --certificate /dev/full",
                2,
                "/dev/full"
            )
            .stdout
            .contains("Valid")
        );
    }

    #[test]
    fn a_link_is_written_through() {
        let desk = Desk::new();
        std::os::unix::fs::symlink("later", desk.path("link")).unwrap();
        desk.run("solve tie.json --certificate link");
        desk.run("check later");
    }
}

#[test]
fn a_program_of_gigabytes_starts_at_once_and_ends_with_its_reader() {
    let desk = Desk::new();
    desk.write("g.json", desk.run("generate ties 60 60 200 1").stdout);
    let mut child = desk
        .command("export g.json --to lp")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 1000])
        .unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn decimals_have_17_digits_and_fit_a_double() {
    let desk = Desk::new();
    desk.write(
        "g.json",
        r#"{"learner": [["1/3", 0]], "types": [{"payoff": [["1e-30", 1]]}]}"#,
    );
    let program = desk.run("export g.json --to lp-decimal").stdout;
    assert!(program.contains("+ 0.33333333333333333 p_1_1_1") && !program.contains('/'));

    desk.write("g.json", desk.read("g.json").replace("1e-30", "1e400"));
    desk.fails("export g.json --to lp-decimal", 2, "too large");
}

#[test]
#[ignore = "runs GLPK's glpsol"]
fn a_floating_point_solver_finds_the_same_optimum() {
    let desk = Desk::new();
    desk.write("rivals.json", desk.run("generate rivals 6 5 3 1").stdout);
    for game in ["table-1", "tie", "patrol", "pricing", "rivals"] {
        desk.write(
            "g.lp",
            desk.run(&format!("export {game}.json --to lp-decimal"))
                .stdout,
        );
        let mut glpk = Command::new("glpsol");
        glpk.args(["--lp", "g.lp", "-o", "g.sol"])
            .current_dir(desk.path(""));
        assert!(glpk.output().unwrap().status.success());

        let report = desk.read("g.sol");
        let (_, rest) = report.split_once("value = ").unwrap();
        let theirs = number(rest.split(' ').next().unwrap());
        let ours = number(
            desk.run(&format!("solve {game}.json --json")).json()["lower"]
                .as_str()
                .unwrap(),
        );
        assert!(
            report.contains("OPTIMAL") && (theirs - ours).abs() < number("1e-6"),
            "{game}"
        );
    }
}

#[test]
fn a_users_document_is_never_replaced() {
    let desk = Desk::new();
    let utf16: Vec<u8> = "\u{feff}\\section{Ours}"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for document in [
        &b"\\documentclass{article}\n\\begin{document}\nOurs.\n\\end{document}\n"[..],
        b"% A chapter\nAs \\cite{acs} show, menus suffice.\n",
        b"<!DOCTYPE html>\n<html lang=\"en\">\n<body>Ours</body></html>\n",
        b"<p>Ours</p>",
        b"<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"/>",
        &utf16,
    ] {
        for flag in ["--latex", "--report", "--figure", "--certificate"] {
            desk.write("paper.tex", document);
            desk.fails(
                &format!("solve tie.json {flag} paper.tex"),
                2,
                "did not write",
            );
            assert_eq!(std::fs::read(desk.path("paper.tex")).unwrap(), document);
        }
    }
}

#[test]
fn what_any_release_wrote_may_be_replaced() {
    let desk = Desk::new();
    desk.write(
        "a.html",
        include_bytes!("../inputs/released-report-start.html"),
    );
    let line = "solve tie.json --report a.html --latex a.tex --figure a.svg";
    desk.run(line);
    desk.write("a.html", desk.read("a.html").replace('\n', "\r\n"));
    desk.run(line);
    desk.run("solve tie.json --figure a.tex --certificate a.html");
}
