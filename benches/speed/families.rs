//! Whole solves beside the first release, which is built from this repository's history.

use crate::peers::{FIRST_RELEASE, release};
use crate::process::{Bench, MENUSMITH, Run, header};

const GENERAL: &str = "--class general --time-limit 20";
const NO_REGRET: &str = "--time-limit 20";
/// Each side's least time of this many, in turns. Another process can only make a run slower.
const TURNS: usize = 7;

fn describe(run: &Run) -> String {
    let cost = format!("{:.2} s, {:.0} MiB", run.seconds, run.mebibytes);
    if run.stdout.is_empty() {
        return format!("No answer; {cost}");
    }
    let width = (run.field("upper") - run.field("lower")).to_f64();
    match (width == 0.0, run.succeeded) {
        (true, _) => format!("Exact; {cost}"),
        (false, true) => format!("Within the gap; {cost}"),
        (false, false) => format!("Width {width:.3}; {cost}"),
    }
}

/// Games with structure, penalties, long decimals, many rows or many types.
pub fn structured(bench: &Bench) {
    let first = release(FIRST_RELEASE);
    header(&["Game", "Class", "First release", "Now"]);

    for (game, flags) in [
        ("blotto 3 7 1", GENERAL),
        ("blotto 5 10 1", GENERAL),
        ("ties 4 4 3 1", GENERAL),
        ("security 10 3 5 1", GENERAL),
        ("patrol 10 10 1", GENERAL),
        ("security 50 1 20 1", GENERAL),
        ("uniform 20 20 20 1", GENERAL),
        ("rivals 30 30 30 1", GENERAL),
        (
            "rivals 10 10 10 1",
            "--class general --gap 1 --time-limit 60",
        ),
        ("twins 20 1", NO_REGRET),
        ("penalties 20 6 1", NO_REGRET),
        ("penalties 20 12 1", NO_REGRET),
        ("penalties 20 30 1", NO_REGRET),
        ("rivals 50 50 50 1", NO_REGRET),
        ("doubles 50 1", NO_REGRET),
        ("crowd 1000 1", NO_REGRET),
        ("buyer 5", NO_REGRET),
    ] {
        bench.family(game);
        let arguments = format!("solve game.json --json {flags}");
        let [before, now] = [&first, MENUSMITH].map(|program| bench.median(program, &arguments));

        if !before.stdout.is_empty() && !now.stdout.is_empty() {
            let meet = before.field("lower") <= now.field("upper")
                && now.field("lower") <= before.field("upper");
            assert!(meet, "the enclosures of {game} are apart");
        }
        let class = if flags == NO_REGRET {
            "no-regret"
        } else {
            "general"
        };
        println!(
            "| `{game}` | {class} | {} | {} |",
            describe(&before),
            describe(&now)
        );
    }
}

/// The games of the other sections, which must not get slower.
pub fn ordinary(bench: &Bench) {
    let first = release(FIRST_RELEASE);
    let mut games: Vec<(String, &str)> = Vec::new();
    for size in ["20 20 20", "30 30 30", "50 50 50"] {
        let families = ["uniform", "rivals", "ties", "pricing"];
        games.extend(families.map(|family| (format!("{family} {size}"), "no-regret")));
    }
    games.extend(["200 200 2", "5 5 200"].map(|size| (format!("rivals {size}"), "no-regret")));
    let sizes = ["4 4 4", "5 5 5", "6 6 6", "20 20 3", "10 10 4", "10 3 20"];
    games.extend(sizes.map(|size| (format!("rivals {size}"), "general --gap 1/1000")));
    games.extend(["7 7 7", "8 8 8"].map(|size| (format!("rivals {size}"), "general --gap 1")));

    header(&["Game", "Class", "First release", "Now", "Ratio"]);
    for (game, class) in games {
        bench.generate(&game);
        let arguments = format!("solve game.json --class {class} --certificate game.cert");
        let mut least = [f64::INFINITY; 2];
        for _ in 0..TURNS {
            for (least, program) in least.iter_mut().zip([&first, MENUSMITH]) {
                let run = bench.once(program, &arguments);
                assert!(run.succeeded, "{program} failed on {game}");
                *least = least.min(run.seconds);
            }
        }
        let [before, now] = least;
        println!(
            "| `{game}` | {class} | {before:.3} s | {now:.3} s | {:.2} |",
            now / before
        );
    }
}
