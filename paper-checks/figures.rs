//! The SVG figures.

use std::ops::Range;

use menusmith::learn::{BlumMansour, Hedge, Learner, Tally};
use menusmith::{Family, FigureFormat, Game, Matrix, Monitor, Options, Rational, Stage, solve};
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

/// Table 1's menus, as `--figure` draws them.
pub fn table_1() -> Fallible<String> {
    let solution = solve(&example("table-1")?, &Options::default())?;
    Ok(solution.figure(FigureFormat::Svg, &Monitor::default())?)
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
