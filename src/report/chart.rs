//! Lines, areas and points on two axes, as an SVG figure with a key.

use std::ops::Range;

use plotters::prelude::*;

use super::escape;
use crate::{Error, Result};

pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const ORANGE: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const GREY: RGBColor = RGBColor(130, 138, 150);
pub const INK: RGBColor = RGBColor(28, 36, 48);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    /// A promise. It does not stretch the axes, since early bounds are huge.
    Dashes,
    Area,
    Dot,
}

pub struct Series {
    pub name: String,
    pub colour: RGBColor,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(
        name: impl Into<String>,
        colour: RGBColor,
        mark: Mark,
        points: Vec<(f64, f64)>,
    ) -> Self {
        Self {
            name: name.into(),
            colour,
            mark,
            points,
        }
    }
}

/// A title, and whether the values on it are base-10 logarithms.
pub struct Axis(pub &'static str, pub bool);

impl Axis {
    fn label(&self, value: f64, span: &Range<f64>) -> String {
        let plain = |value: f64, places: f64| match value.abs() {
            1e-4..1e7 | 0.0 => format!("{:.*}", places.clamp(0.0, 9.0) as usize, value + 0.0),
            _ => format!("{value:.1e}").replace(".0e", "e"),
        };
        if self.1 {
            return if (value - value.round()).abs() < 1e-9 {
                plain(libm::exp10(value.round()), -value.round())
            } else {
                String::new()
            };
        }
        let width = span.end - span.start;
        plain(
            if value.abs() < width * 1e-9 {
                0.0
            } else {
                value
            },
            libm::ceil(0.8 - libm::log10(width)),
        )
    }
}

fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) = values.fold(
        (f64::INFINITY, f64::NEG_INFINITY),
        |(least, most), value| (least.min(value), most.max(value)),
    );
    let margin = if most > least {
        (0.06 * (most - least)).max(1e-9 * most.abs())
    } else {
        (0.5 * most.abs()).max(0.5)
    };
    least - margin..most + margin
}

pub fn figure(axes: [Axis; 2], series: &[Series], caption: &str) -> Result<String> {
    let all = || series.iter().flat_map(|series| &series.points);
    if !all().all(|(x, y)| x.abs().max(y.abs()) < 1e150) || all().next().is_none() {
        return Ok(
            "<figure><figcaption>These numbers are too large to draw.</figcaption></figure>".into(),
        );
    }
    let mut svg = String::new();
    draw(&mut svg, &axes, series)
        .map_err(|error| Error::input(format!("a figure cannot be drawn: {error}")))?;
    let key = |series: &Series| {
        let (RGBColor(red, green, blue), name) = (series.colour, escape(&series.name));
        let look = match series.mark {
            Mark::Dashes => "border-top:2px dashed;height:.3em",
            Mark::Dot => "background:currentColor;border-radius:50%",
            Mark::Line | Mark::Area => "background:currentColor",
        };
        format!(
            "<span class=\"key\"><i style=\"color:rgb({red},{green},{blue});{look}\"></i>{name}</span>"
        )
    };
    // Inline SVG needs no namespace, and without it the page names no address at all.
    let svg = svg.replacen(" xmlns=\"http://www.w3.org/2000/svg\"", " role=\"img\"", 1);
    Ok(format!(
        "<figure>{svg}<figcaption><div>{}</div>{}</figcaption></figure>\n",
        series.iter().map(key).collect::<String>(),
        escape(caption)
    ))
}

fn draw(
    svg: &mut String,
    [across, up]: &[Axis; 2],
    series: &[Series],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    // Of a promise, only its end must be in view.
    let framed = || {
        series.iter().flat_map(|series| {
            series.points.iter().skip(if series.mark == Mark::Dashes {
                series.points.len().saturating_sub(1)
            } else {
                0
            })
        })
    };
    let (xs, ys) = (
        span(framed().map(|point| point.0)),
        span(framed().map(|point| point.1)),
    );
    let area = SVGBackend::with_string(svg, (440, 320)).into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .margin(10)
        .x_label_area_size(44)
        .y_label_area_size(68)
        .build_cartesian_2d(xs.clone(), ys.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(GREY.mix(0.2))
        .x_labels(7)
        .y_labels(7)
        .x_desc(across.0)
        .y_desc(up.0)
        .x_label_formatter(&|value| across.label(*value, &xs))
        .y_label_formatter(&|value| up.label(*value, &ys))
        .label_style(("sans-serif", 16))
        .draw()?;
    for Series {
        colour,
        mark,
        points,
        ..
    } in series
    {
        let visible = points.iter().copied().filter(|point| ys.contains(&point.1));
        match mark {
            Mark::Line => chart.draw_series(LineSeries::new(visible, colour.stroke_width(2)))?,
            Mark::Dashes => {
                chart.draw_series(DashedLineSeries::new(visible, 6, 4, colour.stroke_width(2)))?
            }
            Mark::Dot => {
                chart.draw_series(visible.map(|point| Circle::new(point, 5, colour.filled())))?
            }
            Mark::Area => {
                chart.draw_series([Polygon::new(points.clone(), colour.mix(0.18).filled())])?;
                chart.draw_series(LineSeries::new(
                    visible.chain(points.first().copied()),
                    colour.stroke_width(2),
                ))?
            }
        };
    }
    Ok(area.present()?)
}
