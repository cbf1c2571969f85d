//! The bounds on plays against Hedge: how often they meet, and what their row adds to a comparison.

use menusmith::{Class, Family, Game, Monitor, Options, commit, exploit};

use crate::process::{Bench, MENUSMITH, header, met};

const SEEDS: u64 = 50;

pub fn bounds(bench: &Bench) {
    header(&["Actions", "Games", "The type's bounds meet", "`exact`"]);
    for size in 3..=6 {
        let families = [Family::Uniform, Family::Rivals];
        let games = (0..SEEDS)
            .flat_map(|seed| families.map(|family| Game::generate(family, size, size, 1, seed)));
        let mut counts = [0; 2];
        for game in games {
            let found = exploit(&game.unwrap(), 3, &Monitor::default()).unwrap();
            let found = found.by_type[0].as_ref().unwrap();
            counts[0] += u32::from(found.play.opponent_value == found.opponent_value_at_most);
            counts[1] += u32::from(found.exact);
        }
        println!(
            "| {size} × {size} | {} | {} | {} |",
            2 * SEEDS,
            counts[0],
            counts[1]
        );
    }

    println!();
    header(&[
        "Game",
        "`compare`",
        "The four classes, solved in turn",
        "Ratio",
    ]);
    let mut is_never_held_up = true;
    for (rows, columns, types) in [
        (3, 3, 3),
        (5, 5, 5),
        (8, 8, 1),
        (10, 10, 2),
        (3, 3, 30),
        (30, 30, 1),
        (100, 100, 1),
    ] {
        bench.generate(&format!("rivals {rows} {columns} {types}"));
        let whole = bench.timed(MENUSMITH, "compare game.json --json").seconds;

        let game = Game::generate(Family::Rivals, rows, columns, types, 1).unwrap();
        let started = std::time::Instant::now();
        for class in [
            Class::NoRegret,
            Class::NoSwapRegret,
            Class::Fixed,
            Class::General,
        ] {
            commit(&game, &Options::default().class(class), None).unwrap();
        }
        let others = started.elapsed().as_secs_f64();
        is_never_held_up &= whole <= others + 1.0;
        println!(
            "| `rivals {rows} {columns} {types}` | {whole:.3} s | {others:.3} s | {:.1} |",
            whole / others
        );
    }
    println!(
        "\n- Never a second more than the four classes: {}",
        met(is_never_held_up)
    );
}
