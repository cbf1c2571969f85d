//! The class `no-swap-regret`, and the second program of maximin, beside the class `no-regret`.

use crate::process::{Bench, header, met};

pub fn against_no_regret(bench: &Bench) {
    header(&[
        "Game",
        "Maximin",
        "`no-swap-regret`",
        "Peak memory",
        "Certificate",
        "`check`",
    ]);
    let mut ratios = Vec::new();
    for game in [
        "rivals 20 20 20",
        "ties 20 20 20",
        "pricing 20 20 20",
        "rivals 50 50 50",
        "rivals 200 200 2",
    ] {
        bench.generate(game);
        let [plain, maximin] = ["", " --objective maximin"]
            .map(|flags| bench.solve(&format!("--class no-regret{flags}")).0.seconds);
        let (swaps, cells) = bench.solve("--class no-swap-regret");
        let ratio = swaps.seconds / plain;
        println!(
            "| `{game}` | {:.1} | {ratio:.1} | {cells} |",
            maximin / plain
        );
        ratios.push(ratio);
    }
    println!(
        "\n- The first game within 5 times `no-regret`: {}",
        met(ratios[0] <= 5.0)
    );
}
