//! The best fixed mix against a mixed-integer program in HiGHS, and the most types that it reaches.

use crate::process::{Bench, MENUSMITH, header, met};

/// For both sides.
const SECONDS: u32 = 30;

pub fn against_highs(bench: &Bench) {
    header(&["Game", "Ours", "HiGHS", "Ratio", "No later, or no wider"]);
    let games = [
        "posted 20 20",
        "security 10 1 10 1",
        "rivals 5 5 14 1",
        "security 10 3 5 1",
        "contract 21 10",
        "contract 11 20",
        "auction 10 10",
        "patrol 10 5 1",
        "blotto 5 4 1",
        "pricing 50 50 10 1",
        "auction 20 10",
    ];
    for game in bench.rows(&games, 3) {
        bench.family(game);
        let ours = bench.median(MENUSMITH, &format!("solve game.json --class fixed --certificate game.cert --json --time-limit {SECONDS}"));
        let [lower, upper] = ["lower", "upper"].map(|name| ours.field(name).to_f64());

        // It prints its two bounds, whether they met, and its solving time.
        let theirs = bench.script("fixed_by_highs", &format!("game.json {SECONDS}"));
        let [their_lower, their_upper, seconds] = [0, 1, 3].map(|place| theirs.figure(place));
        assert!(
            lower < their_upper + 1e-4 && their_lower < upper + 1e-4,
            "the bounds on {game} are apart"
        );

        let own_cell = if ours.succeeded {
            format!("{:.3} s", ours.seconds)
        } else {
            format!("[{lower:.4}, {upper:.4}]")
        };
        if theirs.stdout.contains("True") {
            let verdict = met(ours.succeeded && ours.seconds <= seconds);
            println!(
                "| `{game}` | {own_cell} | {seconds:.2} s | {:.1}× | {verdict} |",
                seconds / ours.seconds
            );
        } else {
            let verdict = met(upper - lower <= their_upper - their_lower);
            println!(
                "| `{game}` | {own_cell} | [{their_lower:.4}, {their_upper:.4}] | | {verdict} |"
            );
        }
    }

    if !bench.is_quick {
        most_types(bench);
    }
}

fn most_types(bench: &Bench) {
    println!();
    header(&["Types in `rivals 5 5`", "Time", "Peak memory"]);
    for types in (0..).map(|doublings| 25 << doublings) {
        bench.generate(&format!("rivals 5 5 {types}"));
        let run = bench.once(MENUSMITH, "solve game.json --class fixed --time-limit 60");
        let stopped = if run.succeeded { "" } else { "stopped at " };
        println!(
            "| {types} | {stopped}{:.1} s | {:.0} MiB |",
            run.seconds, run.mebibytes
        );
        if !run.succeeded {
            break;
        }
    }
}
