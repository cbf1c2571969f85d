//! The best fixed mix against the DOBSS program in HiGHS, and the most types that it reaches.

use crate::families::generator;
use crate::process::{Bench, MENUSMITH, header};

pub fn against_dobss(bench: &Bench) {
    let beside = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../shared/tools/dobss_baseline.py"
    );
    let baseline = std::env::var("DOBSS").unwrap_or_else(|_| beside.into());
    header(&[
        "Game",
        "Ours",
        "DOBSS",
        "Ratio",
        "Peak memory",
        "Certificate",
        "`check`",
    ]);

    for game in ["security 10 1 10 1", "rivals 5 5 14 1"] {
        let made = bench.timed("python3", &format!("-B {} {game}", generator()));
        bench.write("game.json", made.stdout);
        let (ours, cells) = bench.solve("--class fixed --json");

        // It prints the value first, and its solving time last.
        let theirs = bench
            .timed("python3", &format!("-B {baseline} game.json"))
            .stdout;
        let words: Vec<&str> = theirs.split_whitespace().collect();
        let [value, seconds] =
            [words[0], words[words.len() - 1]].map(|word| word.parse::<f64>().unwrap());
        assert!(
            (ours.field("lower").to_f64() - value).abs() < 1e-4,
            "the values of {game} differ"
        );
        println!(
            "| `{game}` | {:.3} s | {seconds:.1} s | {:.0}× | {cells} |",
            ours.seconds,
            seconds / ours.seconds
        );
    }

    println!();
    header(&["Types in `rivals 5 5`", "Time", "Peak memory"]);
    for types in [25].into_iter().chain((50..).step_by(50)) {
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
