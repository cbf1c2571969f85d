//! Crowds of types, timed in units of one smaller exact solve, and other cliffs.

use menusmith::{Game, Rational};

use crate::process::{Bench, MENUSMITH, Run, header, met};
use crate::scripts::FOLDER;

/// A width as a share of the range of the learner's payoffs, to be reached in so many units of time.
struct Target {
    game: &'static str,
    flags: &'static str,
    percent: f64,
    units: f64,
}

const fn target(game: &'static str, flags: &'static str, percent: f64, units: f64) -> Target {
    Target {
        game,
        flags,
        percent,
        units,
    }
}

const TARGETS: [Target; 9] = [
    target("dilemma 2000", "--class no-regret", 0.0, 4.0),
    target("rivals 2 2 2000 1", "--class no-regret", 0.0, 4.0),
    target("crowd 2000 1", "--class no-regret", 1.0, 4.0),
    target("auction 10 1000", "--class no-regret", 0.2, 4.0),
    target("crowd 10000 1", "--class no-regret", 2.0, 12.0),
    target("crowd 2000 1", "--objective maximin", 5.0, 4.0),
    target("rivals 2 2 500 1", "--class general", 1.0, 4.0),
    target("crowd 200 1", "--class general", 1.0, 4.0),
    target("posted 10 1000", "--class general", 2.0, 4.0),
];

pub fn widths(bench: &Bench) {
    bench.family("crowd 500 1");
    let unit = bench.timed(MENUSMITH, "solve game.json --json").seconds;
    println!("The unit t is {unit:.2} s.\n");

    header(&[
        "Game",
        "Flags",
        "Time limit",
        "Width",
        "Time",
        "Peak memory",
        "`check`",
        "Target",
    ]);
    for Target {
        game,
        flags,
        percent,
        units,
    } in bench.rows(&TARGETS, 3)
    {
        bench.family(game);
        let range = Game::from_json(&bench.read("game.json"))
            .unwrap()
            .learner()
            .range();
        let limit = units * unit;
        let run = bench.once(
            MENUSMITH,
            &format!("solve game.json --json --certificate game.cert --time-limit {limit} {flags}"),
        );
        let check = bench.timed(MENUSMITH, "check game.cert --game game.json");

        let width =
            ((run.field("upper") - run.field("lower")) / range * Rational::from(100)).to_f64();
        let shown = if width == 0.0 {
            "Exact".into()
        } else {
            format!("{width:.2}%")
        };
        println!(
            "| `{game}` | `{flags}` | {units} t | {shown} | {:.2} s | {:.0} MiB | {:.2} s | {percent}%: {} |",
            run.seconds,
            run.mebibytes,
            check.seconds,
            met(width <= *percent)
        );
    }

    if !bench.is_quick {
        until_exact(bench, unit);
    }
}

fn until_exact(bench: &Bench, unit: f64) {
    println!();
    header(&[
        "Game",
        "Exact after",
        "In units of t",
        "Peak memory",
        "`check`",
    ]);
    for game in ["crowd 1000 1", "crowd 2000 1"] {
        bench.family(game);
        let run = bench.timed(MENUSMITH, "solve game.json --json --certificate game.cert");
        assert_eq!(run.field("lower"), run.field("upper"));
        let check = bench.timed(MENUSMITH, "check game.cert --game game.json");
        println!(
            "| `{game}` | {:.1} s | {:.1} | {:.0} MiB | {:.2} s |",
            run.seconds,
            run.seconds / unit,
            run.mebibytes,
            check.seconds
        );
    }
}

pub fn cliffs(bench: &Bench) {
    header(&["Command", "Time", "Peak memory", "Target"]);
    let row = |command: &str, run: &Run, target: &str, holds: bool| {
        println!(
            "| {command} | {:.2} s | {:.0} MiB | {target}: {} |",
            run.seconds,
            run.mebibytes,
            met(holds)
        );
    };

    bench.generate("rivals 4500 3 2");
    let tall = bench.timed(MENUSMITH, "solve game.json --explain --report game.html");
    row(
        "`solve --explain --report` on `rivals 4500 3 2`",
        &tall,
        "1 GiB",
        tall.mebibytes <= 1024.0,
    );

    bench.write(
        "game.json",
        std::fs::read(format!("{FOLDER}/slow-horizon.json")).unwrap(),
    );
    let [single, horizon] = ["--spite 1/16", "--horizon 10000"].map(|flag| {
        bench.timed(
            MENUSMITH,
            &format!("solve game.json --class general {flag}"),
        )
    });
    row(
        "`solve --class general --horizon 10000` on `slow-horizon.json`",
        &horizon,
        &format!("20 solves with one spite, of {:.3} s", single.seconds),
        horizon.seconds <= 20.0 * single.seconds,
    );

    for kind in ["tied-columns", "equal-rows", "long-numbers"] {
        bench.write("slow.cert", bench.script("slow_certificates", kind).stdout);
        let run = bench.median(MENUSMITH, "check slow.cert --json --time-limit 60");
        let is_refused = run.stdout.contains("\"limit\"");
        let verdict = if run.succeeded { "accepts" } else { "refuses" };
        row(
            &format!("`check` {verdict} `{kind}`"),
            &run,
            "10 s",
            run.seconds <= 10.0 && (run.succeeded || is_refused),
        );
    }
}
