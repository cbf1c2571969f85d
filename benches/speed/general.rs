//! General commitment against the floating-point prototype, and as the gap falls.

use std::time::Instant;

use menusmith::{Class, Family, Game, Options, Rational, Stage, solve};

use crate::process::{Bench, header, met};

pub fn against_the_prototype(bench: &Bench) {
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
    let games = [
        ("5 5 5", true),
        ("6 6 6", true),
        ("20 20 3", true),
        ("10 10 4", true),
        ("10 3 20", false),
    ];
    for &(game, has_peer) in bench.rows(&games, 1) {
        bench.generate(&format!("rivals {game}"));
        let (ours, cells) = bench.solve("--class general --gap 1/1000 --json");
        let mut peer = String::from("|");
        if has_peer {
            let theirs = bench.script("general_by_highs", &format!("rivals {game} 1 0.001"));
            let bounds = [0, 1].map(|place| theirs.figure(place));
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
        "\n- 20 times as fast, in a minute and in 1 GiB: {}",
        met(all_met)
    );
}

pub fn as_the_gap_falls(_: &Bench) {
    let game = Game::generate(Family::Rivals, 4, 4, 4, 1).unwrap();
    header(&["Gap", "Oracle calls", "Cuts", "Cells", "Time"]);
    for digits in 0..=9 {
        let gap: Rational = format!("1e-{digits}").parse().unwrap();
        let started = Instant::now();
        let solution = solve(&game, &Options::default().class(Class::General).gap(gap)).unwrap();
        let seconds = started.elapsed().as_secs_f64();

        let Stage {
            oracle_calls,
            cuts,
            cells,
            ..
        } = solution.history().last().unwrap();
        println!("| 1e-{digits} | {oracle_calls} | {cuts} | {cells} | {seconds:.3} s |");
    }
}
