//! A sweep from Python, beside the same one in Rust.

use crate::exact::{SWEPT, SWEPT_GAMES, games_a_second};
use crate::process::{Bench, header, met};

pub fn against_rust(bench: &Bench) {
    header(&[
        "Games a second",
        "Rust",
        "Python",
        "Share",
        "Python, from arrays",
        "Share",
    ]);

    let mut least = f64::INFINITY;
    for family in SWEPT {
        let rust = games_a_second(family);
        let printed = bench
            .script("python_rate", &format!("{family} {SWEPT_GAMES}"))
            .stdout;

        print!("| `{family} 3 3 3` | {rust:.0} |");
        for rate in printed.split_whitespace() {
            let rate: f64 = rate.parse().unwrap();
            print!(" {rate:.0} | {:.0}% |", 100.0 * rate / rust);
            least = least.min(rate / rust);
        }
        println!();
    }
    println!("\n- At least half the Rust rate: {}", met(least >= 0.5));
}
