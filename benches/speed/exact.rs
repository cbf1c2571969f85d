//! The whole `solve` process against QSopt_ex and HiGHS on the exported master program.

use std::time::Instant;

use menusmith::{Family, Game, Options, Rational, solve};

use crate::process::{Bench, MENUSMITH, header, met};

const FAMILIES: [&str; 4] = ["uniform", "rivals", "ties", "pricing"];

/// Prints a row, and returns their time over ours. It panics if the optima differ.
fn race(bench: &Bench, game: &str) -> f64 {
    bench.generate(game);
    bench.write(
        "game.lp",
        bench.once(MENUSMITH, "export game.json --to lp").stdout,
    );
    let ((ours, cells), theirs) = (
        bench.solve("--json"),
        bench.timed("esolver", "-L -O game.sol game.lp"),
    );
    let value: Option<Rational> = bench
        .read("game.sol")
        .lines()
        .find_map(|line| line.trim().strip_prefix("Value = ")?.parse().ok());
    assert!(
        value == Some(ours.field("lower")) && value == Some(ours.field("upper")),
        "the optima of {game} differ"
    );
    println!(
        "| `{game}` | {:.3} s | {:.2} s | {:.0}× | {cells} |",
        ours.seconds,
        theirs.seconds,
        theirs.seconds / ours.seconds
    );
    theirs.seconds / ours.seconds
}

pub fn against_esolver(bench: &Bench) {
    header(&[
        "Game",
        "Ours",
        "`esolver`",
        "Ratio",
        "Peak memory",
        "Certificate",
        "`check`",
    ]);
    let headline = race(bench, "rivals 30 30 30");
    if !bench.is_quick {
        race(bench, "uniform 30 30 30");
        for family in FAMILIES {
            race(bench, &format!("{family} 20 20 20"));
        }

        // These are too large to wait for `esolver`.
        let fifties = FAMILIES.map(|family| format!("{family} 50 50 50"));
        for game in fifties
            .into_iter()
            .chain(["rivals 200 200 2".into(), "rivals 5 5 200".into()])
        {
            bench.generate(&game);
            let (ours, cells) = bench.solve("--json");
            println!("| `{game}` | {:.3} s | | | {cells} |", ours.seconds);
        }
    }
    println!(
        "\n- The first game 100 times as fast: {}",
        met(headline >= 100.0)
    );
}

/// HiGHS works in floating point, on the program whose floors we have solved. Only its solving counts.
pub fn against_highs(bench: &Bench) {
    header(&["Game", "Ours", "HiGHS", "Ratio"]);
    for game in [
        "uniform 20 20 20",
        "rivals 20 20 20",
        "pricing 20 20 20",
        "uniform 30 30 30",
        "rivals 30 30 30",
    ] {
        bench.generate(game);
        bench.write(
            "game.lp",
            bench
                .once(MENUSMITH, "export game.json --to lp-decimal")
                .stdout,
        );
        let (ours, _) = bench.solve("--json");

        let theirs = bench.script("program_by_highs", "game.lp");
        let [seconds, value] = [0, 1].map(|place| theirs.figure(place));
        assert!(
            (value - ours.field("lower").to_f64()).abs() < 1e-4,
            "the optima of {game} differ"
        );
        println!(
            "| `{game}` | {:.3} s | {seconds:.2} s | {:.0}× |",
            ours.seconds,
            seconds / ours.seconds
        );
    }
}

/// Generating, solving and checking tiny games on one core.
pub fn sweep(_: &Bench) {
    let one_core = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    header(&["Game", "Games a second", "At least 2,000"]);
    for family in SWEPT {
        let rate = one_core.install(|| games_a_second(family));
        println!("| `{family} 3 3 3` | {rate:.0} | {} |", met(rate >= 2000.0));
    }
}

pub const SWEPT: [Family; 3] = [Family::Uniform, Family::Rivals, Family::Ties];
pub const SWEPT_GAMES: u64 = 10_000;

/// Generates, solves and checks games of size 3 × 3 × 3.
pub fn games_a_second(family: Family) -> f64 {
    let started = Instant::now();
    for seed in 0..SWEPT_GAMES {
        let game = Game::generate(family, 3, 3, 3, seed).unwrap();
        solve(&game, &Options::default()).unwrap();
    }
    SWEPT_GAMES as f64 / started.elapsed().as_secs_f64()
}
