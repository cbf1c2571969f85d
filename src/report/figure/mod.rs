//! The picture of the menus as a file of its own, with its legend.

mod tikz;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{self, Drawn, Series, undrawable};
use super::html::in_ascii;
use super::plane::Planes;
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result};
use crate::check::inert;
use crate::solve::Solution;

/// An SVG file of ours starts so.
pub const SVG_SIGNATURE: &str = "<!-- A figure from menusmith -->";
pub use tikz::SIGNATURE as TIKZ_SIGNATURE;

/// Four rows of two panels fill a page.
const MAX_PANELS: usize = 8;
/// A longer name would run into the next panel.
const LONGEST_TITLE: usize = 40;
/// In pixels, for a line of the legend, and for a panel's title.
const LINE_HEIGHT: u32 = 26;

/// A format in which [`Solution::figure`] can draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FigureFormat {
    /// Scalable vector graphics.
    Svg,
    /// LaTeX that compiles alone, and can be `\input` where the package `tikz` is loaded.
    Tikz,
}

/// One type's picture.
struct Panel {
    title: String,
    series: Vec<Series>,
}

/// The panels in rows, and the legend under them.
struct FigureLayout {
    panels: Vec<Panel>,
    /// Says so if there are more types than panels.
    note: Option<String>,
}

impl Solution {
    /// The picture that `--figure` saves: the menus in the plane of each type's payoff and the
    /// learner's, with a legend. Of more than eight types it shows the first eight, and says so.
    ///
    /// # Errors
    /// If the numbers or the menus are too large to draw, or the monitor stops the call.
    pub fn figure(&self, format: FigureFormat, monitor: &Monitor) -> Result<String> {
        let layout = FigureLayout::new(self, monitor)?;
        let mut text = String::new();
        match format {
            FigureFormat::Svg => {
                let backend = SVGBackend::with_string(&mut text, layout.size());
                layout
                    .draw(&backend.into_drawing_area())
                    .map_err(undrawable)?;
                // A page rounds the corners of thick lines in its style layout.
                let rounded = "<svg stroke-linejoin=\"round\" stroke-linecap=\"round\" ";
                Ok(format!(
                    "{SVG_SIGNATURE}\n{}",
                    in_ascii(&text.replacen("<svg ", rounded, 1))
                ))
            }
            FigureFormat::Tikz => {
                let backend = tikz::TikzBackend::new(&mut text, layout.size());
                layout
                    .draw(&backend.into_drawing_area())
                    .map_err(undrawable)?;
                Ok(tikz::document(&text))
            }
        }
    }
}

impl FigureLayout {
    fn new(solution: &Solution, monitor: &Monitor) -> Result<Self> {
        let game = solution.game();
        let planes = Planes::new(solution, monitor)?;
        let shown = game.types().min(MAX_PANELS);
        let panels = parallel::try_map(shown, Load::Heavy, |index| {
            let series = planes.series(index)?;
            if !chart::can_draw(&series) {
                return Err(undrawable(
                    "the numbers are too large, past the limit of 1e150; scale the payoffs down",
                ));
            }
            let title = title(&game.type_name(index));
            Ok(Panel { title, series })
        })?;

        let note = (shown < game.types())
            .then(|| format!("These are the first {shown} of {} types.", game.types()));
        Ok(Self { panels, note })
    }

    fn columns(&self) -> usize {
        self.panels.len().min(2)
    }

    fn rows(&self) -> usize {
        self.panels.len().div_ceil(self.columns())
    }

    /// Every panel has the same series.
    fn keys(&self) -> &[Series] {
        &self.panels[0].series
    }

    fn panels_height(&self) -> u32 {
        self.rows() as u32 * (chart::SIZE.1 + LINE_HEIGHT)
    }

    fn legend_lines(&self) -> usize {
        self.keys().len().div_ceil(self.columns())
    }

    fn size(&self) -> (u32, u32) {
        let lines = self.legend_lines() + usize::from(self.note.is_some());
        let height = self.panels_height() + lines as u32 * LINE_HEIGHT;
        (self.columns() as u32 * chart::SIZE.0, height)
    }

    fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> Drawn<B> {
        let centred = TextStyle::from(chart::FONT).pos(Pos::new(HPos::Center, VPos::Center));
        let line = |number: usize| (number as u32 * LINE_HEIGHT + LINE_HEIGHT / 2) as i32;
        let width = chart::SIZE.0 as i32;
        area.fill(&WHITE)?;

        let (grid, legend) = area.split_vertically(self.panels_height());
        for (panel, cell) in self
            .panels
            .iter()
            .zip(grid.split_evenly((self.rows(), self.columns())))
        {
            let (top, rest) = cell.split_vertically(LINE_HEIGHT);
            top.draw_text(&panel.title, &centred, (width / 2, line(0)))?;
            let [across, up] = Planes::axes();
            chart::draw(&rest, across, up, &panel.series)?;
        }

        // The keys go down the first column and then down the second, clear of the upright axis.
        let lines = self.legend_lines();
        for (place, key) in self.keys().iter().enumerate() {
            key.draw_key(
                &legend,
                ((place / lines) as i32 * width + 40, line(place % lines)),
            )?;
        }
        if let Some(note) = &self.note {
            legend.draw_text(note, &centred, (width, line(lines)))?;
        }
        area.present()
    }
}

fn title(name: &str) -> String {
    let mut shown: String = name.chars().take(LONGEST_TITLE).collect();
    if shown.len() < name.len() {
        shown.push('…');
    }
    // XML has no way to write the two characters at the end of the basic plane.
    let shown = inert::line(&shown).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    format!("Against {shown}")
}
