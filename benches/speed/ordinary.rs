//! Ordinary games that can cost far more than their easy forms, each beside that form.

use menusmith::{Game, Rational};

use crate::process::{Bench, MENUSMITH, Run, header, met};

/// A game, and a command whose file is left out.
type Job = (&'static str, &'static str);

/// The job should take at most so many times as long as its easy form.
struct Pair {
    job: Job,
    easy: Job,
    times: f64,
}

const fn pair(job: Job, easy: Job, times: f64) -> Pair {
    Pair { job, easy, times }
}

const FIXED: &str = "solve --class fixed --time-limit 60";
const SWAPS_FIGURE: &str = "solve --class no-swap-regret --figure menus.svg";
const FIGURE: &str = "solve --figure menus.svg";

const PAIRS: [Pair; 10] = [
    pair(
        ("security 14 7 1 1", FIXED),
        ("security 14 7 1 1", "stackelberg --leader learner"),
        10.0,
    ),
    pair(("posted 5 800", FIXED), ("posted 5 100", FIXED), 25.0),
    pair(("penalties 8 9 1", FIXED), ("penalties 8 6 1", FIXED), 10.0),
    pair(
        ("noisy_auction 5 40", "solve"),
        ("noisy_auction 5 40", "solve --round-floats yes"),
        10.0,
    ),
    pair(
        ("rivals 30 30 1 1", SWAPS_FIGURE),
        ("rivals 30 30 1 1", FIGURE),
        5.0,
    ),
    pair(
        ("rivals 100 100 1 1", SWAPS_FIGURE),
        ("rivals 100 100 1 1", FIGURE),
        5.0,
    ),
    pair(
        (
            "rivals 30 30 1 1",
            "solve --class no-swap-regret --report game.html",
        ),
        ("rivals 30 30 1 1", "solve --report game.html"),
        5.0,
    ),
    pair(
        ("crowd 500 1", "solve --objective maximin"),
        ("crowd 500 1", "solve"),
        3.0,
    ),
    pair(
        ("zero_sum 300 1", "solve"),
        ("rivals 300 300 1 1", "solve"),
        1.0,
    ),
    pair(
        ("crowd 2000 1", "solve --gap 10 --report game.html"),
        ("crowd 2000 1", "solve --gap 10"),
        1.5,
    ),
];

pub fn beside_easy_forms(bench: &Bench) {
    header(&[
        "Game and command",
        "Time",
        "Easy form",
        "Its time",
        "Ratio",
        "Target",
    ]);
    for Pair { job, easy, times } in &PAIRS {
        let runs = [job, easy].map(|(game, command)| {
            bench.family(game);
            bench.median(MENUSMITH, &format!("{command} game.json"))
        });
        print_pair(
            [job, easy].map(|(game, command)| format!("`{game}`, `{command}`")),
            &runs,
            *times,
        );
    }

    bench.family("rivals 30 30 1 1");
    let classes = ["no-swap-regret", "no-regret"];
    let runs = classes.map(|class| {
        bench.once(
            MENUSMITH,
            &format!("solve game.json --class {class} --certificate game.cert"),
        );
        bench.median(MENUSMITH, "evaluate game.json --menu game.cert --largest")
    });
    print_pair(
        classes.map(|class| format!("`rivals 30 30 1 1`, `evaluate --largest` of `{class}`")),
        &runs,
        5.0,
    );

    println!();
    within_limits(bench);
}

fn print_pair([name, easy_name]: [String; 2], [run, easy]: &[Run; 2], times: f64) {
    let ratio = run.seconds / easy.seconds;
    println!(
        "| {name} | {}{:.2} s | {easy_name} | {:.2} s | {ratio:.1} | {times}: {} |",
        if run.succeeded { "" } else { "stopped at " },
        run.seconds,
        easy.seconds,
        met(run.succeeded && easy.succeeded && ratio <= times)
    );
}

/// Games that should have bounds within a limit on time or on memory.
fn within_limits(bench: &Bench) {
    header(&["Game", "Time", "Width", "Peak memory", "Target"]);
    let row = |game: &str, seconds: u32, target: &str, holds: fn(f64, &Run) -> bool| {
        bench.family(game);
        let range = Game::from_json(&bench.read("game.json"))
            .unwrap()
            .learner()
            .range();
        let run = bench.once(
            MENUSMITH,
            &format!("solve game.json --json --time-limit {seconds}"),
        );
        let percent = (!run.stdout.is_empty()).then(|| {
            ((run.field("upper") - run.field("lower")) / range * Rational::from(100)).to_f64()
        });
        println!(
            "| `{game}` | {:.1} s | {} | {:.0} MiB | {target}: {} |",
            run.seconds,
            percent.map_or("No bounds".into(), |percent| format!("{percent:.2}%")),
            run.mebibytes,
            met(percent.is_some_and(|percent| holds(percent, &run)))
        );
    };
    row("noisy_auction 5 300", 10, "1% in 10 s", |percent, _| {
        percent <= 1.0
    });
    row("rivals 200 200 200 1", 20, "Bounds in 20 s", |_, _| true);
    row("rivals 30 30 3000 1", 15, "Bounds in 15 s", |_, _| true);
    row("twins 16 1", 60, "100 MiB", |_, run| {
        run.succeeded && run.mebibytes <= 100.0
    });
}
