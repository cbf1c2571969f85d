//! The SVG figures.

use std::ops::Range;

use menusmith::learn::{BlumMansour, Hedge, Learner, Tally};
use menusmith::{Family, Game, Matrix, Menu, Options, Rational, Stage, solve};
use plotters::prelude::*;

use crate::evidence::{Fallible, example};
use crate::lemmas::regret_bounds_hold::Spoiler;

type Points = Vec<(f64, f64)>;

const COLOURS: [RGBColor; 4] = [
    RGBColor(130, 138, 150),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
];

/// A line that ends where it starts is filled, and a single point is a dot.
fn draw(title: &str, axes: [(&str, Range<f64>); 2], lines: &[(&str, Points)]) -> Fallible<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (640, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let [(across, xs), (up, ys)] = axes;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 22))
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(xs, ys)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .x_desc(across)
        .y_desc(up)
        .label_style(("sans-serif", 16))
        .draw()?;
    for ((name, points), colour) in lines.iter().zip(COLOURS) {
        if let [point] = points[..] {
            chart.draw_series([Circle::new(point, 6, colour.filled())])?;
        } else if points.first() == points.last() {
            chart.draw_series([Polygon::new(points.clone(), colour.mix(0.2).filled())])?;
        }
        let drawn = chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?;
        drawn
            .label(*name)
            .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 14, y + 5)], colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 16))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    area.present()?;
    drop(chart);
    drop(area);
    Ok(svg)
}

/// Table 1's menus, in the plane of the two payoffs.
pub fn table_1() -> Fallible<String> {
    let game = example("table-1")?;
    let (solution, payoff) = (solve(&game, &Options::default())?, &game.payoffs()[0]);
    let place = |profile: &menusmith::Profile| {
        (
            profile.value(payoff).to_f64(),
            profile.value(game.learner()).to_f64(),
        )
    };
    let outline = |menu: Menu| -> Fallible<Points> {
        let corner = |step: u32| {
            let (sine, cosine) = (f64::from(step % 180) * std::f64::consts::TAU / 180.0).sin_cos();
            let [across, up] = [cosine, sine].map(|part| Rational::from((1000.0 * part) as i64));
            let entry = |row, column| {
                payoff.get(row, column) * &across + game.learner().get(row, column) * &up
            };
            Ok(place(&menu.maximise(&Matrix::new(
                (0..3).map(|row| [entry(row, 0), entry(row, 1)]),
            )?)?))
        };
        let mut corners = (0..=180).map(corner).collect::<Fallible<Points>>()?;
        corners.dedup();
        Ok(corners)
    };
    let lines = [
        ("M_NR", outline(Menu::no_regret(&game))?),
        ("the optimal menu", outline(solution.menu())?),
        ("M_NSR", outline(Menu::no_swap_regret(&game))?),
        ("the opponent's pick", vec![place(&solution.profiles()[0])]),
    ];
    draw(
        "The menus of Table 1",
        [
            ("the opponent earns", -0.1..4.4),
            ("the learner earns", 2.5..7.5),
        ],
        &lines,
    )
}

pub fn enclosure(history: &[Stage]) -> Fallible<String> {
    let widths: Points = history
        .iter()
        .map(|stage| {
            (
                stage.oracle_calls as f64,
                (&stage.upper - &stage.lower).to_f64().log10(),
            )
        })
        .collect();
    let (first, last) = (widths[0], widths[widths.len() - 1]);
    let axes = [
        ("oracle calls", 0.0..last.0 + 1.0),
        ("log10 of upper − lower", last.1 - 1.0..first.1 + 1.0),
    ];
    draw(
        "The enclosure on rivals 4 4 4 1",
        axes,
        &[("certified width", widths)],
    )
}

/// Against an opponent who always plays the column in which the learner's move does worst.
pub fn regret() -> Fallible<String> {
    let game = Game::generate(Family::Rivals, 5, 5, 1, 1)?;
    let times: Vec<u64> = (10..=50)
        .map(|step| 10f64.powf(f64::from(step) / 12.0) as u64)
        .collect();
    let point =
        |rounds: u64, regret: Rational| ((rounds as f64).log10(), regret.to_f64().max(1.0).log10());
    let run = |learner: &mut dyn Learner,
               regret: fn(&menusmith::Profile, &Matrix) -> Rational|
     -> Fallible<Points> {
        let (mut tally, mut opponent) = (Tally::new(&game), Spoiler(game.learner().to_rows()));
        let sample = |&rounds: &u64| {
            while tally.rounds() < rounds {
                tally.play_round(learner, &mut opponent)?;
            }
            Ok(point(
                rounds,
                regret(
                    &tally.profile().ok_or("no round was played")?,
                    game.learner(),
                ),
            ))
        };
        times.iter().map(sample).collect()
    };
    let (mut hedge, mut swapper) = (Hedge::new(&game), BlumMansour::new(&game));
    let lines = [
        (
            "Hedge's bound",
            times
                .iter()
                .map(|&rounds| point(rounds, hedge.guarantee(rounds).regret.unwrap_or_default()))
                .collect(),
        ),
        (
            "Hedge's regret",
            run(&mut hedge, menusmith::Profile::regret)?,
        ),
        (
            "Blum–Mansour's bound",
            times
                .iter()
                .map(|&rounds| point(rounds, swapper.guarantee(rounds).regret.unwrap_or_default()))
                .collect(),
        ),
        (
            "Blum–Mansour's swap regret",
            run(&mut swapper, menusmith::Profile::swap_regret)?,
        ),
    ];
    draw(
        "Average regret on rivals 5 5 1 1",
        [("log10 of rounds", 0.7..4.3), ("log10 of regret", 0.0..4.0)],
        &lines,
    )
}
