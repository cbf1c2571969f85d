//! Lines, outlines and points on two axes, as an SVG figure with a key.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::html::{escape, missing_figure};
use crate::base::{Error, Result};

pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const ORANGE: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const GREY: RGBColor = RGBColor(130, 138, 150);
pub const PALE: RGBColor = RGBColor(214, 218, 225);
pub const SKY: RGBColor = RGBColor(86, 180, 233);
pub const INK: RGBColor = RGBColor(28, 36, 48);

/// Products of two coordinates must not overflow.
const LARGEST_COORDINATE: f64 = 1e150;
/// A relative difference below this is taken for rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// The room on each side of the data, as a share of its extent.
const MARGIN: f64 = 0.06;

const MAX_TICKS: usize = 7;

/// A chart's width and height, in pixels. Two charts of this size fit side by side on a page.
pub const SIZE: (u32, u32) = (440, 320);
pub const FONT: (&str, u32) = ("sans-serif", 16);

/// What drawing on a backend returns.
pub type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Across, and up.
pub type Coordinates = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    /// A promise. It does not stretch the axes, since early bounds are huge.
    Dashes,
    /// A closed line of this width.
    Outline {
        width: u32,
    },
    /// A thin one, through whose gaps the others show.
    DashedOutline,
    Dot,
    /// It leaves room for a dot inside.
    Ring,
    /// An upright line through its point. It does not stretch the axes.
    Rule,
}

pub struct Series {
    name: String,
    colour: RGBColor,
    mark: Mark,
    points: Vec<Coordinates>,
}

impl Series {
    pub fn new(
        name: impl Into<String>,
        colour: RGBColor,
        mark: Mark,
        points: Vec<Coordinates>,
    ) -> Self {
        Self {
            name: name.into(),
            colour,
            mark,
            points,
        }
    }

    /// The points that must be in view. Of a promise, that is only its end.
    fn framed(&self) -> &[Coordinates] {
        match self.mark {
            Mark::Dashes => &self.points[self.points.len().saturating_sub(1)..],
            Mark::Rule => &[],
            Mark::Line | Mark::Outline { .. } | Mark::DashedOutline | Mark::Dot | Mark::Ring => {
                &self.points
            }
        }
    }

    /// Draws its sample and its name, in a line that starts at this pixel.
    pub fn draw_key<B: DrawingBackend>(
        &self,
        area: &DrawingArea<B, Shift>,
        (x, y): (i32, i32),
    ) -> Drawn<B> {
        let ends = [(x, y), (x + 30, y)];
        let middle = (x + 15, y);
        let stroke = |width| self.colour.stroke_width(width);
        match self.mark {
            Mark::Outline { width } => area.draw(&PathElement::new(ends, stroke(width)))?,
            Mark::Line | Mark::Rule => area.draw(&PathElement::new(ends, stroke(2)))?,
            Mark::Dashes | Mark::DashedOutline => {
                area.draw(&DashedPathElement::new(ends, 5, 7, stroke(3)))?
            }
            Mark::Dot => area.draw(&Circle::new(middle, 5, self.colour.filled()))?,
            Mark::Ring => area.draw(&Circle::new(middle, 9, stroke(2)))?,
        }
        let style = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(&self.name, &style, (x + 46, y))
    }

    fn key(&self) -> String {
        let RGBColor(red, green, blue) = self.colour;
        let look = match self.mark {
            Mark::Dashes | Mark::DashedOutline => {
                "width:1.4em;border-top:2px dashed;height:.3em".into()
            }
            Mark::Dot => "background:currentColor;border-radius:50%".into(),
            Mark::Ring => "border:2px solid;border-radius:50%;box-sizing:border-box".into(),
            Mark::Rule => "border-left:2px solid;width:0".into(),
            Mark::Line => "background:currentColor".into(),
            Mark::Outline { width } => {
                format!("background:currentColor;width:1.4em;height:{width}px")
            }
        };
        let swatch = format!("<i style=\"color:rgb({red},{green},{blue});{look}\"></i>");
        format!("<span class=\"key\">{swatch}{}</span>", escape(&self.name))
    }
}

#[derive(Clone, Copy)]
pub struct ChartAxis {
    title: &'static str,
    scale: Scale,
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Whole,
    Logarithmic,
}

impl ChartAxis {
    pub fn linear(title: &'static str) -> Self {
        Self {
            title,
            scale: Scale::Linear,
        }
    }

    /// An axis for a count, which is marked at whole numbers.
    pub fn whole(title: &'static str) -> Self {
        Self {
            title,
            scale: Scale::Whole,
        }
    }

    /// The coordinates on it are base-10 logarithms.
    pub fn logarithmic(title: &'static str) -> Self {
        Self {
            title,
            scale: Scale::Logarithmic,
        }
    }

    /// The most ticks. With no more than the span has whole numbers, their step is whole.
    fn ticks(self, span: &Range<f64>) -> usize {
        let whole_numbers = libm::floor(span.end) - libm::ceil(span.start) + 1.0;
        match self.scale {
            Scale::Whole | Scale::Logarithmic if whole_numbers >= 1.0 => {
                MAX_TICKS.min(whole_numbers as usize)
            }
            _ => MAX_TICKS,
        }
    }

    fn label(self, value: f64, span: &Range<f64>) -> String {
        let nearest = value.round();
        match self.scale {
            Scale::Linear => {}
            _ if (value - nearest).abs() > NEGLIGIBLE => return String::new(),
            Scale::Whole => return tick_label(nearest, 0.0),
            Scale::Logarithmic => return tick_label(libm::exp10(nearest), -nearest),
        }

        // Ticks are about a sixth of the width apart, and log₁₀ 6 is 0.8.
        let width = span.end - span.start;
        let places = libm::ceil(0.8 - libm::log10(width));
        let is_zero = value.abs() < width * NEGLIGIBLE;
        tick_label(if is_zero { 0.0 } else { value }, places)
    }
}

fn tick_label(value: f64, places: f64) -> String {
    match value.abs() {
        // Adding zero drops the sign of −0.
        1e-4..1e7 | 0.0 => format!("{:.*}", places.clamp(0.0, 9.0) as usize, value + 0.0),
        _ => format!("{value:.1e}").replace(".0e", "e"),
    }
}

fn span(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    let least = values.clone().fold(f64::INFINITY, f64::min);
    let largest = values.fold(f64::NEG_INFINITY, f64::max);
    let margin = if largest > least {
        (MARGIN * (largest - least)).max(NEGLIGIBLE * largest.abs())
    } else {
        // A single value sits in the middle of an axis as long as itself, or as 1.
        largest.abs().max(1.0) / 2.0
    };
    least - margin..largest + margin
}

pub fn can_draw(series: &[Series]) -> bool {
    let points = || series.iter().flat_map(|series| &series.points);
    let fits = |(x, y): &Coordinates| x.abs().max(y.abs()) < LARGEST_COORDINATE;
    points().all(fits) && points().next().is_some()
}

pub fn undrawable(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("a figure cannot be drawn: {cause}"))
}

pub fn figure(
    across: ChartAxis,
    up: ChartAxis,
    series: &[Series],
    caption: &str,
) -> Result<String> {
    if !can_draw(series) {
        return Ok(missing_figure(
            "These numbers are too large to draw: the limit is 1e150.",
        ));
    }

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    let drawn = draw(&area, across, up, series).and_then(|()| area.present());
    drawn.map_err(undrawable)?;
    drop(area);

    // Inline SVG needs no namespace, and without it the page names no address at all.
    let svg = svg.replacen(" xmlns=\"http://www.w3.org/2000/svg\"", " role=\"img\"", 1);

    let keys: String = series.iter().map(Series::key).collect();
    let caption = escape(caption);
    Ok(format!(
        "<figure>{svg}<figcaption><div>{keys}</div>{caption}</figcaption></figure>\n"
    ))
}

pub fn draw<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    across: ChartAxis,
    up: ChartAxis,
    series: &[Series],
) -> Drawn<B> {
    let framed = series.iter().flat_map(Series::framed);
    let xs = span(framed.clone().map(|(x, _)| *x));
    let ys = span(framed.map(|(_, y)| *y));

    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .x_label_area_size(44)
        .y_label_area_size(68)
        .build_cartesian_2d(xs.clone(), ys.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(GREY.mix(0.2))
        .x_labels(across.ticks(&xs))
        .y_labels(up.ticks(&ys))
        .x_desc(across.title)
        .y_desc(up.title)
        .x_label_formatter(&|value| across.label(*value, &xs))
        .y_label_formatter(&|value| up.label(*value, &ys))
        .label_style(FONT)
        .draw()?;

    for Series {
        colour,
        mark,
        points,
        ..
    } in series
    {
        let visible = points.iter().copied().filter(|(_, y)| ys.contains(y));
        let closed = points.iter().chain(points.first()).copied();
        let stroke = colour.stroke_width(2);
        match mark {
            Mark::Line => chart.draw_series(LineSeries::new(visible, stroke))?,
            Mark::Dashes => chart.draw_series(DashedLineSeries::new(visible, 6, 4, stroke))?,
            Mark::Dot => {
                chart.draw_series(visible.map(|point| Circle::new(point, 5, colour.filled())))?
            }
            Mark::DashedOutline => {
                chart.draw_series(DashedLineSeries::new(closed, 5, 7, colour.stroke_width(3)))?
            }
            Mark::Ring => chart.draw_series(visible.map(|point| Circle::new(point, 9, stroke)))?,
            Mark::Rule => {
                let ends = points
                    .iter()
                    .flat_map(|(x, _)| [(*x, ys.start), (*x, ys.end)]);
                chart.draw_series(LineSeries::new(ends, stroke))?
            }
            Mark::Outline { width } => {
                chart.draw_series(LineSeries::new(closed, colour.stroke_width(*width)))?
            }
        };
    }
    Ok(())
}
