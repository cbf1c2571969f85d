//! A certificate on types that it was not made for, against HiGHS with one program for each type.

use menusmith::{Family, Game, Matrix};

use crate::process::{Bench, MENUSMITH, header, met};

const SAMPLED: usize = 20;
const OTHERS: usize = 10_000;

pub fn against_highs(bench: &Bench) {
    bench.generate(&format!("rivals 3 3 {SAMPLED}"));
    bench.solve("--json");
    let sample = Game::from_json(&bench.read("game.json")).unwrap();
    let others = Game::new(sample.learner().clone(), other_types(&sample)).unwrap();
    bench.write("others.json", others.to_json());

    let ours = bench.timed(MENUSMITH, "evaluate others.json --menu game.cert --json");
    let with_slack = bench.timed(
        MENUSMITH,
        "evaluate others.json --menu game.cert --slack 10",
    );
    bench.write("ours.json", &ours.stdout);
    let theirs = bench
        .script("evaluate_by_highs", "others.json game.cert ours.json")
        .figure(0);

    header(&[
        "Types",
        "Ours",
        "With a slack",
        "HiGHS",
        "Ratio",
        "Peak memory",
    ]);
    println!(
        "| {OTHERS} | {:.2} s | {:.2} s | {theirs:.2} s | {:.1}× | {:.0} MiB |",
        ours.seconds,
        with_slack.seconds,
        theirs / ours.seconds,
        ours.mebibytes
    );
    println!("\n- In 5 s: {}", met(ours.seconds <= 5.0));
}

/// Rivals of the sample's learner, with the noise of another seed.
fn other_types(sample: &Game) -> Vec<Matrix> {
    let donor = Game::generate(Family::Rivals, 3, 3, OTHERS, 2).unwrap();
    let rival = |payoff: &Matrix| {
        let entry = |row, column| {
            payoff.get(row, column) + donor.learner().get(row, column)
                - sample.learner().get(row, column)
        };
        Matrix::new((0..3).map(|row| (0..3).map(move |column| entry(row, column)))).unwrap()
    };
    donor.payoffs().iter().map(rival).collect()
}
