//! Large general games, which cells of higher degree close, and the games of formulas.

use menusmith::{Rational, reduce_satisfiability};

use crate::process::{Bench, MENUSMITH, Run, header, met};

/// A game, the degree at which the sketch meets its target, and that target: a gap and the seconds
/// for it. With no gap it is the default.
type Row = (&'static str, usize, Option<f64>, f64);

const ROWS: [Row; 6] = [
    ("security 50 1 20 1", 2, None, 3.0),
    ("security 30 1 30 1", 2, None, 3.0),
    ("uniform 20 20 20 1", 2, None, 3.0),
    ("rivals 11 11 11 1", 5, Some(1.0), 10.0),
    ("rivals 20 20 20 1", 4, Some(2.5), 20.0),
    ("rivals 30 30 30 1", 3, Some(6.0), 20.0),
];

fn solve(bench: &Bench, flags: &str) -> Run {
    bench.median(
        MENUSMITH,
        &format!("solve game.json --class general --json --time-limit 20{flags}"),
    )
}

fn width(run: &Run) -> f64 {
    (run.field("upper") - run.field("lower")).to_f64()
}

/// The sketch's last width and its seconds so far, from lines such as
/// `degree 2: lower 0.04, width 0.0007, 0.4 CPU-s so far, 66 kB`.
fn sketched(bench: &Bench, sketch: &str, degree: usize, upper: f64) -> [f64; 2] {
    let flags = format!("game.json --degree {degree} --upper {upper}");
    let run = bench.run("python3", [sketch].into_iter().chain(flags.split(' ')));
    assert!(run.succeeded, "the sketch failed: {}", run.stderr);
    let words: Vec<&str> = run
        .stdout
        .lines()
        .last()
        .unwrap()
        .split([' ', ','])
        .collect();
    let figure = |place: usize| words[place].parse::<f64>().unwrap();
    [upper - figure(3), figure(8)]
}

/// `DEGREE_SKETCH` may have the path of the Python sketch of the same search.
pub fn against_the_sketch(bench: &Bench) {
    let sketch = std::env::var("DEGREE_SKETCH").ok();
    header(&[
        "Game",
        "Gap",
        "Time",
        "Width at 20 s",
        "Peak memory",
        "Sketch: width",
        "Its time",
        "Ours to that width",
        "Ratio",
    ]);
    let mut all_in_time = true;
    let mut all_faster = true;
    for &(game, degree, gap, seconds) in bench.rows(&ROWS, 3) {
        bench.family(game);
        let run = solve(
            bench,
            &gap.map_or(String::new(), |gap| format!(" --gap {gap}")),
        );
        all_in_time &= run.succeeded && run.seconds <= seconds;
        let longest = gap.map(|_| solve(bench, ""));
        let longest = longest.as_ref().unwrap_or(&run);

        let mut peer = String::from("| | |");
        if let Some(sketch) = &sketch {
            let [its_width, its_seconds] =
                sketched(bench, sketch, degree, longest.field("upper").to_f64());
            let ours = solve(bench, &format!(" --gap {its_width}"));
            let ratio = its_seconds / ours.seconds;
            all_faster &= ours.succeeded && ratio >= 3.0;
            peer = format!(
                "{its_width:.4} | {its_seconds:.1} s | {:.2} s | {ratio:.1}×",
                ours.seconds
            );
        }
        println!(
            "| `{game}` | {} | {:.2} s | {:.4} | {:.0} MiB | {peer} |",
            gap.map_or("Default".into(), |gap| gap.to_string()),
            run.seconds,
            width(longest),
            longest.mebibytes
        );
    }
    println!("\n- Each gap in its time: {}", met(all_in_time));
    if sketch.is_some() {
        println!("- Three times as fast as the sketch: {}", met(all_faster));
    }
}

/// Their optima are known, so each row says how far either bound is from it, in units of η.
pub fn formulas(bench: &Bench) {
    let signs = |bits: i64| (0..3).map(move |place| (place + 1) * (1 - 2 * (bits >> place & 1)));
    let mut all_of_three: Vec<Vec<i64>> = (0..8).map(|bits| signs(bits).collect()).collect();
    all_of_three.push(vec![1, 4]);
    let listed = |text: &str| serde_json::from_str::<Vec<Vec<i64>>>(text).unwrap();

    header(&[
        "Formula",
        "Satisfiable",
        "Objective",
        "`lower` is off by",
        "`upper` is off by",
        "Time",
    ]);
    let mut all_closed = true;
    for (clauses, is_satisfiable) in [
        (listed("[[1, 2, 3], [-1], [-2]]"), true),
        (listed("[[1, 2, 3], [-1], [-2, 4]]"), true),
        (listed("[[1, 2, 3], [-1], [-2], [-3, 4], [-4]]"), false),
        (all_of_three, false),
    ] {
        let game = reduce_satisfiability(&clauses).unwrap();
        bench.write("game.json", game.to_json());
        let per_eta = Rational::from(8 * (game.types() / 2).pow(2));
        let optima = if is_satisfiable {
            [(-4, 7), (-1, 1)]
        } else {
            [(-3, 7), (-1, 2)]
        };
        for (objective, (above, below)) in ["expected", "maximin"].into_iter().zip(optima) {
            let run = solve(bench, &format!(" --objective {objective}"));
            let off =
                |bound: &str| (run.field(bound) * &per_eta - Rational::new(above, below)).to_f64();
            assert!(off("lower") <= 0.0 && off("upper") >= 0.0);
            all_closed &= run.succeeded;
            println!(
                "| `{clauses:?}` | {is_satisfiable} | {objective} | {:.3} | {:.3} | {:.2} s |",
                off("lower").abs(),
                off("upper"),
                run.seconds
            );
        }
    }
    println!("\n- The default gap in 20 s: {}", met(all_closed));
}
