//! Rounds a second and peak memory, as a play grows longer. The peer is the shortest play.

use crate::process::{Bench, MENUSMITH, header, met};

pub fn rounds(bench: &Bench) {
    bench.generate("rivals 5 5 5");
    bench.once(MENUSMITH, "solve game.json --certificate no-regret.cert");
    bench.once(
        MENUSMITH,
        "solve game.json --class general --certificate general.cert",
    );
    header(&["Learner", "10⁴ rounds", "10⁵ rounds", "10⁶ rounds", "Aim"]);
    let plays = [
        (
            "On schedule",
            "optimal --from-certificate no-regret.cert --opponent type:1",
            1e6,
        ),
        ("Hedge", "hedge --opponent random:1", 1e5),
        ("Blum–Mansour", "no-swap-regret --opponent random:1", 1e4),
        (
            "Blackwell",
            "optimal --from-certificate general.cert --opponent random:1",
            1e4,
        ),
        ("Algorithm 2", "maximin --opponent hedge:1", 1e4),
    ];
    for (name, flags, aim) in plays {
        let play = |rounds: u32| {
            bench.timed(
                MENUSMITH,
                &format!("play game.json --learner {flags} --rounds {rounds}"),
            )
        };
        // A play of one round measures the start-up.
        let start = play(1).seconds;
        let runs = [10_000, 100_000, 1_000_000]
            .map(|rounds| (f64::from(rounds), play(rounds)))
            .map(|(rounds, run)| (rounds / (run.seconds - start).max(1e-6), run.mebibytes));
        let cells = runs.map(|(rate, mebibytes)| format!("{rate:.1e}/s, {mebibytes:.0} MiB"));
        println!(
            "| {name} | {} | {aim:.0e}/s: {} |",
            cells.join(" | "),
            met(runs[2].0 >= aim)
        );
    }
}
