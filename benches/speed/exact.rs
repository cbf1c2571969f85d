//! The whole `solve` process against QSopt_ex and HiGHS on the exported master program.

use std::time::Instant;

use menusmith::{Family, Game, Options, Rational, solve};

use crate::process::{Bench, MENUSMITH, header, met};

const FAMILIES: [&str; 4] = ["uniform", "rivals", "ties", "pricing"];

/// Prints the seconds that the solve took, and the optimum.
const HIGHS: &str = "\
import highspy, time
solver = highspy.Highs()
solver.setOptionValue('output_flag', False)
solver.readModel('game.lp')
started = time.perf_counter()
solver.run()
print(time.perf_counter() - started, solver.getInfo().objective_function_value)
";

/// Prints a row, and returns their time and ours. It panics if the optima differ.
fn race(bench: &Bench, game: &str) -> (f64, f64) {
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
    (theirs.seconds, ours.seconds)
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
    let ratios = FAMILIES
        .map(|family| race(bench, &format!("{family} 20 20 20")))
        .map(|(theirs, ours)| theirs / ours);
    let thirties = ["uniform", "rivals"].map(|family| race(bench, &format!("{family} 30 30 30")));
    let mut within = true;
    for game in FAMILIES
        .map(|family| format!("{family} 50 50 50"))
        .into_iter()
        .chain(["rivals 200 200 2".into(), "rivals 5 5 200".into()])
    {
        bench.generate(&game);
        let (ours, cells) = bench.solve("--json");
        println!(
            "| `{game}` | {:.3} s | | {:.0}× † | {cells} |",
            ours.seconds,
            thirties[1].0 / ours.seconds
        );
        within &= ours.seconds < thirties[1].0 && ours.mebibytes < 2048.0;
    }
    let mean = ratios.iter().product::<f64>().powf(0.25);
    println!("\n† Against `esolver` on `rivals 30 30 30`.\n");
    println!(
        "- Size 20, 10× in the geometric mean ({mean:.0}×) and none under 3×: {}",
        met(mean >= 10.0 && ratios.iter().all(|ratio| *ratio >= 3.0))
    );
    println!(
        "- Size 30, 50×: {}",
        met(thirties.iter().all(|(theirs, ours)| theirs / ours >= 50.0))
    );
    println!(
        "- The larger games, quicker than that and under 2 GiB: {}",
        met(within)
    );
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap()
        .install(sweep);
}

/// HiGHS works in floating point, on the program whose floors we have solved. Only its solving counts.
pub fn against_highs(bench: &Bench) {
    bench.write("highs.py", HIGHS);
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

        let report = bench.timed("python3", "highs.py").stdout;
        let figures: Vec<f64> = report
            .split_whitespace()
            .map(|figure| figure.parse().unwrap())
            .collect();
        let [seconds, value] = figures[..] else {
            panic!("{report}")
        };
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
fn sweep() {
    for family in SWEPT {
        let rate = games_a_second(family);
        println!(
            "- `{family} 3 3 3` through the library, 2,000 games a second on one core ({rate:.0}): {}",
            met(rate >= 2000.0)
        );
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
