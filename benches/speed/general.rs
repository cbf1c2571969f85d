//! General commitment against the floating-point prototype, and against the δ-grid.

use std::time::Instant;

use menusmith::{Class, Family, Game, Options, Rational, solve};

use crate::naive::grid::{self, Axis};
use crate::process::{Bench, header, met};

pub fn against_the_prototype(bench: &Bench) {
    let beside = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../shared/tools/general_prototype.py"
    );
    let prototype = std::env::var("PROTOTYPE").unwrap_or_else(|_| beside.into());
    header(&[
        "Game",
        "Ours",
        "Prototype",
        "Ratio",
        "Peak memory",
        "Certificate",
        "`check`",
    ]);
    let mut all_met = true;
    for (game, has_peer) in [
        ("5 5 5", true),
        ("6 6 6", true),
        ("20 20 3", true),
        ("10 10 4", true),
        ("10 3 20", false),
    ] {
        bench.generate(&format!("rivals {game}"));
        let (ours, cells) = bench.solve("--class general --gap 1/1000 --json");
        let mut peer = String::from("|");
        if has_peer {
            let theirs = bench.timed("python3", &format!("-B {prototype} rivals {game} 1 0.001"));
            let bounds: Vec<f64> = theirs
                .stdout
                .split(' ')
                .take(2)
                .map(|bound| bound.parse().unwrap())
                .collect();
            assert!(
                bounds[0] <= ours.field("upper").to_f64() + 1e-5
                    && ours.field("lower").to_f64() <= bounds[1] + 1e-5,
                "the enclosures of {game} are apart"
            );
            peer = format!(
                "{:.1} s | {:.0}×",
                theirs.seconds,
                theirs.seconds / ours.seconds
            );
            all_met &= theirs.seconds >= 20.0 * ours.seconds;
        }
        println!(
            "| `rivals {game}` | {:.3} s | {peer} | {cells} |",
            ours.seconds
        );
        all_met &= ours.seconds < 60.0 && ours.mebibytes < 1024.0;
    }
    println!(
        "\n- 20× each, the last game in a minute, and all under 1 GiB: {}",
        met(all_met)
    );
}

/// The grid's columns are for one oracle call. No such grid can be run, so its time is the count of
/// points times the time per point on a grid of 16 steps.
pub fn as_the_gap_falls(_: &Bench) {
    let game = Game::generate(Family::Rivals, 4, 4, 4, 1).unwrap();
    header(&[
        "Gap",
        "Oracle calls",
        "Cuts",
        "Cells",
        "Time",
        "δ-grid points",
        "δ-grid time, extrapolated",
    ]);
    for digits in 0..=9 {
        let (gap, started): (Rational, _) =
            (format!("1e-{digits}").parse().unwrap(), Instant::now());
        let solution = solve(
            &game,
            &Options::default().class(Class::General).gap(gap.clone()),
        )
        .unwrap();
        let (seconds, last) = (
            started.elapsed().as_secs_f64(),
            solution.history().last().unwrap(),
        );
        let started = Instant::now();
        let (_, error) = grid::violation(&game, solution.opponent_values(), Axis::Weightings, 16);
        let per_point = started.elapsed().as_secs_f64() / grid::points(4, 16).len() as f64;
        let steps = (16.0 * (error / gap).to_f64()).ceil();
        let points = (steps + 1.0) * (steps + 2.0) * (steps + 3.0) / 6.0;
        println!(
            "| 1e-{digits} | {} | {} | {} | {seconds:.3} s | {points:.0e} | {:.0e} s |",
            last.oracle_calls,
            last.cuts,
            last.cells,
            points * per_point
        );
    }
}
