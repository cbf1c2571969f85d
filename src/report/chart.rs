//! Lines, regions and points on two axes, as an SVG figure with a key.

use std::cmp::Reverse;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::html::{escape, missing_figure};
use super::subscript;
use crate::base::{Error, Result};

pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const ORANGE: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const GREY: RGBColor = RGBColor(130, 138, 150);
pub const INK: RGBColor = RGBColor(28, 36, 48);

/// Products of two coordinates must not overflow.
const LARGEST_COORDINATE: f64 = 1e150;
/// A relative difference below this is taken for rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// The room on each side of the data, as a share of its extent.
const MARGIN: f64 = 0.06;

const MAX_TICKS: usize = 7;
/// In pixels: about how wide a character of the font is, and how much room each tick's label needs.
pub const CHARACTER_WIDTH: u32 = 7;
const TICK_ROOM: u32 = 44;

/// A chart's width and height, in pixels. Two charts of this size fit side by side on a page.
pub const SIZE: (u32, u32) = (440, 320);
pub const FONT: (&str, u32) = ("sans-serif", 16);

/// What drawing on a backend returns.
pub type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Across, and up.
pub type Coordinates = (f64, f64);
/// Across, and down.
type Pixel = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    /// A promise. It does not stretch the axes, since early bounds are huge.
    Dashes,
    /// A convex polygon, filled with the series' colour.
    Region(Edge),
    Dot,
    /// It leaves room for a dot inside.
    Ring,
    /// An upright line through its point. It does not stretch the axes.
    Rule,
}

/// The line around a region. It is drawn over all the fills, so it shows where another region hides its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Solid,
    /// In pixels, the length of each dash and of each gap.
    Dashed {
        dash: u32,
        gap: u32,
    },
}

impl Edge {
    fn draw<B: DrawingBackend>(self, area: &DrawingArea<B, Shift>, corners: &[Pixel]) -> Drawn<B> {
        // A segment is not drawn back, which would fill its gaps.
        let closing = corners.first().filter(|_| corners.len() > 2);
        let path: Vec<Pixel> = corners.iter().chain(closing).copied().collect();
        match self {
            Self::Solid => area.draw(&PathElement::new(path, INK)),
            Self::Dashed { dash, gap } => area.draw(&DashedPathElement::new(path, dash, gap, INK)),
        }
    }
}

pub struct Series {
    /// Its subscripts are marked.
    pub name: String,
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
            Mark::Line | Mark::Region(_) | Mark::Dot | Mark::Ring => &self.points,
        }
    }

    /// Draws its sample in a legend, around this pixel.
    pub fn draw_sample<B: DrawingBackend>(
        &self,
        area: &DrawingArea<B, Shift>,
        (x, y): Pixel,
    ) -> Drawn<B> {
        let pixels = match self.mark {
            Mark::Region(_) => vec![
                (x - 12, y - 5),
                (x + 12, y - 5),
                (x + 12, y + 5),
                (x - 12, y + 5),
            ],
            _ => vec![(x, y)],
        };
        self.fill(area, &pixels)?;
        self.draw_over_fills(area, &pixels)
    }

    /// A region that is too thin to see is widened by a line of its colour.
    fn fill<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>, corners: &[Pixel]) -> Drawn<B> {
        let Mark::Region(_) = self.mark else {
            return Ok(());
        };
        area.draw(&Polygon::new(corners, self.colour))?;
        if area_of(corners) <= extent_of(corners) {
            let closed: Vec<Pixel> = corners.iter().chain(corners.first()).copied().collect();
            area.draw(&PathElement::new(closed, self.colour.stroke_width(7)))?;
        }
        Ok(())
    }

    fn draw_over_fills<B: DrawingBackend>(
        &self,
        area: &DrawingArea<B, Shift>,
        pixels: &[Pixel],
    ) -> Drawn<B> {
        let stroke = self.colour.stroke_width(2);
        match self.mark {
            Mark::Line | Mark::Rule => area.draw(&PathElement::new(pixels, stroke)),
            Mark::Dashes => area.draw(&DashedPathElement::new(pixels.to_vec(), 6, 4, stroke)),
            Mark::Region(edge) => edge.draw(area, pixels),
            Mark::Dot => (pixels.iter())
                .try_for_each(|&at| area.draw(&Circle::new(at, 4, self.colour.filled()))),
            Mark::Ring => pixels.iter().try_for_each(|&at| {
                area.draw(&Circle::new(at, 7, WHITE.filled()))?;
                area.draw(&Circle::new(at, 7, stroke))
            }),
        }
    }

    fn key(&self) -> String {
        let RGBColor(red, green, blue) = self.colour;
        let look = match self.mark {
            Mark::Dashes => "width:1.4em;border-top:2px dashed;height:.3em".into(),
            Mark::Dot => "background:currentColor;border-radius:50%".into(),
            Mark::Ring => "border:2px solid;border-radius:50%;box-sizing:border-box".into(),
            Mark::Rule => "border-left:2px solid;width:0".into(),
            Mark::Line => "background:currentColor".into(),
            Mark::Region(edge) => {
                let line = if edge == Edge::Solid {
                    "solid"
                } else {
                    "dashed"
                };
                format!("background:currentColor;width:1.4em;border:1px {line} black")
            }
        };
        let swatch = format!("<i style=\"color:rgb({red},{green},{blue});{look}\"></i>");
        format!(
            "<span class=\"key\">{swatch}{}</span>",
            subscript::in_html(&self.name)
        )
    }
}

/// A polygon's area, by the shoelace formula `|Σ x_i y_{i+1} − x_{i+1} y_i| / 2`.
fn area_of(corners: &[Pixel]) -> u32 {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let twice: i32 = edges.map(|(from, to)| from.0 * to.1 - to.0 * from.1).sum();
    twice.unsigned_abs() / 2
}

/// The width and the height of a polygon, added.
fn extent_of(corners: &[Pixel]) -> u32 {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    edges
        .map(|(from, to)| from.0.abs_diff(to.0) + from.1.abs_diff(to.1))
        .sum::<u32>()
        / 2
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

    /// As many ticks as fit in this many pixels, but at least two, or they would show no scale.
    fn ticks(self, span: &Range<f64>, pixels: u32) -> Ticks {
        let mut fitting = MAX_TICKS.min((pixels / TICK_ROOM) as usize);
        let whole_numbers = libm::floor(span.end) - libm::ceil(span.start) + 1.0;
        let is_whole = self.scale != Scale::Linear && whole_numbers >= 1.0;
        let places_of = |most| RangedCoordf64::from(span.clone()).key_points(most);

        // With no more ticks than the span has whole numbers, their step is whole.
        if is_whole {
            fitting = fitting.min(whole_numbers as usize);
        }
        let most = (fitting.max(1)..MAX_TICKS).find(|&most| is_whole || places_of(most).len() > 1);
        let most = most.unwrap_or(MAX_TICKS);
        Ticks {
            scale: self.scale,
            most,
            places: places_of(most),
        }
    }

    /// The room for its title, which may be empty.
    fn title_room(self) -> u32 {
        if self.title.is_empty() { 0 } else { 22 }
    }
}

/// The ticks of one axis.
struct Ticks {
    scale: Scale,
    /// What plotters is asked for. It chooses a round step that gives no more.
    most: usize,
    places: Vec<f64>,
}

impl Ticks {
    fn label(&self, value: f64) -> String {
        let nearest = value.round();
        match self.scale {
            Scale::Linear => {}
            _ if (value - nearest).abs() > NEGLIGIBLE => return String::new(),
            Scale::Whole => return tick_label(nearest, 0.0),
            Scale::Logarithmic => return tick_label(libm::exp10(nearest), -nearest),
        }

        // A step is 1, 2 or 5 times a power of ten, up to rounding.
        let step = match self.places[..] {
            [first, second, ..] => second - first,
            _ => 1.0,
        };
        let decimals = -libm::floor(libm::log10(1.5 * step));
        let is_zero = value.abs() < step * NEGLIGIBLE;
        tick_label(if is_zero { 0.0 } else { value }, decimals)
    }

    fn longest_label(&self) -> u32 {
        let lengths = self.places.iter().map(|&place| self.label(place).len());
        lengths.max().unwrap_or(0) as u32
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

    let (width, height) = area.dim_in_pixel();
    let ticks_up = up.ticks(&ys, height);
    let labels_room = 12 + CHARACTER_WIDTH * ticks_up.longest_label();
    let ticks_across = across.ticks(&xs, width.saturating_sub(labels_room));

    let mut chart = ChartBuilder::on(area)
        .margin(2)
        .margin_top(6)
        .margin_right(12)
        .x_label_area_size(22 + across.title_room())
        .y_label_area_size(labels_room + up.title_room())
        .build_cartesian_2d(xs.clone(), ys.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(GREY.mix(0.2))
        .x_labels(ticks_across.most)
        .y_labels(ticks_up.most)
        .x_desc(across.title)
        .y_desc(up.title)
        .x_label_formatter(&|value| ticks_across.label(*value))
        .y_label_formatter(&|value| ticks_up.label(*value))
        .label_style(FONT)
        .draw()?;

    let (left, top) = area.get_base_pixel();
    let in_pixels = |one: &Series| -> Vec<Pixel> {
        let points = match one.mark {
            Mark::Rule => (one.points.iter())
                .flat_map(|&(x, _)| [(x, ys.start), (x, ys.end)])
                .collect(),
            _ => one.points.clone(),
        };
        let visible = points
            .iter()
            .filter(|(_, y)| (ys.start..=ys.end).contains(y));
        let on_page = visible.map(|point| chart.backend_coord(point));
        on_page.map(|(x, y)| (x - left, y - top)).collect()
    };
    let placed: Vec<(&Series, Vec<Pixel>)> =
        series.iter().map(|one| (one, in_pixels(one))).collect();

    // The larger regions go underneath, so that none is hidden whole.
    let mut by_area: Vec<_> = placed.iter().collect();
    by_area.sort_by_key(|(_, pixels)| Reverse((area_of(pixels), extent_of(pixels))));
    for (one, pixels) in by_area {
        one.fill(area, pixels)?;
    }
    for (one, pixels) in &placed {
        one.draw_over_fills(area, pixels)?;
    }
    Ok(())
}
