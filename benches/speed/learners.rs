//! Rounds a second and peak memory, as a play grows longer. The peer is the shortest play.

use crate::process::{Bench, MENUSMITH, header};

pub fn rounds(bench: &Bench) {
    bench.generate("rivals 5 5 5");
    bench.once(MENUSMITH, "solve game.json --certificate no-regret.cert");
    bench.once(
        MENUSMITH,
        "solve game.json --class general --certificate general.cert",
    );
    header(&["Learner", "10⁴ rounds", "10⁵ rounds", "10⁶ rounds"]);
    let plays = [
        (
            "On schedule",
            "optimal --from-certificate no-regret.cert --opponent type:1",
        ),
        ("Hedge", "hedge --opponent random:1"),
        ("Regret matching", "regret-matching --opponent random:1"),
        ("Blum–Mansour", "no-swap-regret --opponent random:1"),
        (
            "Blackwell",
            "optimal --from-certificate general.cert --opponent random:1",
        ),
        ("Algorithm 2", "maximin --opponent hedge:1"),
    ];
    for (name, flags) in plays {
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
        println!("| {name} | {} |", cells.join(" | "));
    }
}
