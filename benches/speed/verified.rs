//! The checker that is extracted from Coq, beside ours.

use std::process::Command;

use crate::process::{Bench, MENUSMITH, header};

pub fn against_ours(bench: &Bench) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs-tests/coq");
    let made = Command::new("make").args(["-C", folder]).output().unwrap();
    assert!(made.status.success(), "verified-check was not built");
    let verified = format!("{folder}/verified-check");

    header(&[
        "Game",
        "Class",
        "`menusmith check`",
        "`verified-check`",
        "Ratio",
    ]);
    for (game, class) in [
        ("rivals 30 30 30", "no-regret"),
        ("rivals 50 50 50", "no-regret"),
        ("rivals 200 200 2", "no-regret"),
        ("rivals 5 5 200", "no-regret"),
        ("rivals 6 6 6", "general"),
        ("rivals 10 3 20", "general"),
        ("rivals 5 5 50", "fixed"),
    ] {
        bench.generate(game);
        bench.once(
            MENUSMITH,
            &format!("solve game.json --certificate game.cert --class {class}"),
        );
        let ours = bench
            .timed(MENUSMITH, "check game.cert --game game.json")
            .seconds;
        let theirs = bench.timed(&verified, "game.cert game.json").seconds;
        println!(
            "| `{game}` | {class} | {ours:.3} s | {theirs:.3} s | {:.1}× |",
            theirs / ours
        );
    }
}
