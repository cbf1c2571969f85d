//! Whole solves of games that are hard in some way. The peer is the time limit.

use crate::process::{Bench, MENUSMITH, Run, header};

const GENERAL: &str = "--class general --time-limit 20";
const NO_REGRET: &str = "--time-limit 20";

fn describe(run: &Run) -> String {
    if run.stdout.is_empty() {
        return "None".into();
    }
    let width = (run.field("upper") - run.field("lower")).to_f64();
    match (width == 0.0, run.succeeded) {
        (true, _) => "Exact".into(),
        (false, true) => "Within the gap".into(),
        (false, false) => format!("Width {width:.3}"),
    }
}

/// Games with structure, penalties, long decimals, many rows or many types.
pub fn structured(bench: &Bench) {
    header(&["Game", "Class", "Answer", "Time", "Peak memory"]);

    for (game, flags) in [
        ("blotto 3 7 1", GENERAL),
        ("blotto 5 10 1", GENERAL),
        ("ties 4 4 3 1", GENERAL),
        ("security 10 3 5 1", GENERAL),
        ("patrol 10 10 1", GENERAL),
        ("twins 20 1", NO_REGRET),
        ("penalties 20 6 1", NO_REGRET),
        ("penalties 20 12 1", NO_REGRET),
        ("penalties 20 30 1", NO_REGRET),
        ("doubles 50 1", NO_REGRET),
        ("buyer 5", NO_REGRET),
    ] {
        bench.family(game);
        let run = bench.median(MENUSMITH, &format!("solve game.json --json {flags}"));

        let class = if flags == NO_REGRET {
            "no-regret"
        } else {
            "general"
        };
        println!(
            "| `{game}` | {class} | {} | {:.2} s | {:.0} MiB |",
            describe(&run),
            run.seconds,
            run.mebibytes
        );
    }
}
