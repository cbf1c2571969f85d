//! How long after its time limit a command ends. The peer is the limit.

use crate::process::{Bench, MENUSMITH, header, met};

/// Each limit lands in another phase of the work.
const LIMITS: [f64; 5] = [0.2, 0.5, 1.0, 2.0, 5.0];

pub fn overruns(bench: &Bench) {
    let caps = ["0"; 26].join(",");
    let valid = format!("valid --caps {caps} --gap 1");
    let commands = [
        ("rivals 40 26 26", valid.as_str()),
        (
            "rivals 200 200 30",
            "play --learner no-swap-regret --opponent hedge:1 --rounds 999999",
        ),
        (
            "rivals 200 200 30",
            "play --learner maximin --opponent type:1 --rounds 999999",
        ),
        ("rivals 200 200 30", "stackelberg"),
        ("rivals 100 100 100", "solve --certificate game.cert"),
        ("rivals 100 100 100", "export --to lp"),
        ("rivals 50 50 50", "solve --exact-only"),
        ("rivals 50 50 50", "solve --report game.html"),
        (
            "rivals 10 10 10",
            "solve --class general --certificate game.cert",
        ),
        (
            "rivals 30 30 30",
            "solve --class general --certificate game.cert",
        ),
        (
            "rivals 5 5 500",
            "solve --class fixed --certificate game.cert",
        ),
        ("rivals 50 50 20", "solve --class fixed --explain"),
        ("rivals 50 50 20", "compare"),
        ("rivals 3 3 2000", "solve"),
        ("rivals 300 300 100", "solve"),
    ];

    header(&["Game", "Command", "Longest overrun"]);
    let mut longest: f64 = 0.0;
    for (game, command) in commands {
        bench.generate(game);
        let overrun = |limit: f64| {
            let arguments = format!("{command} game.json --time-limit {limit}");
            bench.once(MENUSMITH, &arguments).seconds - limit
        };
        let worst = LIMITS.into_iter().map(overrun).fold(0.0, f64::max);
        let command = command.replace(&caps, "0,...");
        println!("| `{game}` | `{command}` | {worst:.2} s |");
        longest = longest.max(worst);
    }
    println!("\n- All within a second: {}", met(longest < 1.0));
}
