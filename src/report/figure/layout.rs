//! Where a figure's panels and its legend go. All lengths are in pixels.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result};
use crate::check::inert;
use crate::learn::MenuKind;
use crate::report::chart::{self, CHARACTER_WIDTH, ChartAxis, Drawn, Series, undrawable};
use crate::report::plane::Planes;
use crate::solve::Solution;

/// Four rows of two panels fill a column.
const MAX_PANELS: usize = 8;
/// A longer name would take more room than its panel.
const LONGEST_NAME: usize = 40;
/// A narrower panel has no room for its ticks, and a wider one is only taller.
const NARROWEST_PANEL: u32 = 160;
const TALLEST_CHART: u32 = 300;
const LINE_HEIGHT: u32 = 18;
/// In the legend: the room for a sample, and between two columns.
const SAMPLE_WIDTH: u32 = 34;
const GUTTER: u32 = 10;
/// It sets a panel's heading apart from the ticks of the panel above.
const ROW_GAP: u32 = 6;

/// One type's picture.
struct Panel {
    /// The lines above it.
    heading: Vec<String>,
    series: Vec<Series>,
}

/// The panels in rows, with one title for each axis, and the legend under them.
pub struct FigureLayout {
    width: u32,
    columns: usize,
    panels: Vec<Panel>,
    /// The lines under the legend.
    notes: Vec<String>,
}

/// One line of the legend.
struct LegendLine<'a> {
    left: u32,
    line: usize,
    /// `None` if it goes on from the line above.
    sample: Option<&'a Series>,
    text: String,
}

impl FigureLayout {
    pub fn new(
        solution: &Solution,
        menus: Option<&[MenuKind]>,
        width: u32,
        monitor: &Monitor,
    ) -> Result<Self> {
        let game = solution.game();
        let planes = Planes::new(solution, menus, monitor)?;
        let shown = game.types().min(MAX_PANELS);
        let by_type = parallel::try_map(shown, Load::Heavy, |index| planes.plane(index))?;
        let groups = planes.coinciding(&by_type);

        // The fewest rows, filled as evenly as may be.
        let most_columns = ((width - LINE_HEIGHT) / NARROWEST_PANEL).max(1) as usize;
        let mut layout = Self {
            width,
            columns: shown.div_ceil(shown.div_ceil(most_columns)),
            panels: Vec::new(),
            notes: Vec::new(),
        };

        let mut has_equals = groups.iter().any(|group| group.len() > 1);
        for (index, plane) in by_type.iter().enumerate() {
            let series = planes.series(plane, &groups);
            if !chart::can_draw(&series) {
                return Err(undrawable(
                    "the numbers are too large, past the limit of 1e150; scale the payoffs down",
                ));
            }

            // Menus that coincide in some panels only are named there.
            let mut heading = wrapped(&title(&game.type_name(index)), layout.panel_width());
            let own_groups = planes.coinciding(std::slice::from_ref(plane));
            for group in own_groups.iter().filter(|group| !groups.contains(group)) {
                heading.extend(wrapped(&planes.name_of(group), layout.panel_width()));
                has_equals = true;
            }
            layout.panels.push(Panel { heading, series });
        }

        if has_equals {
            layout.notes = wrapped("An equals sign joins menus that look alike here.", width);
        }
        if shown < game.types() {
            let note = format!("These are the first {shown} of {} types.", game.types());
            layout.notes.extend(wrapped(&note, width));
        }
        Ok(layout)
    }

    /// One line on the left holds the upright title.
    fn panel_width(&self) -> u32 {
        (self.width - LINE_HEIGHT) / self.columns as u32
    }

    fn chart_height(&self) -> u32 {
        (self.panel_width() * 3 / 4).min(TALLEST_CHART)
    }

    fn row_height(&self, row: &[Panel]) -> u32 {
        let lines = row.iter().map(|panel| panel.heading.len()).max();
        lines.unwrap_or(0) as u32 * LINE_HEIGHT + self.chart_height()
    }

    fn panels_height(&self) -> u32 {
        let rows = self.panels.chunks(self.columns);
        rows.map(|row| self.row_height(row) + ROW_GAP).sum::<u32>() - ROW_GAP
    }

    /// Every panel has the same series. Their keys stand in as many columns as the longest name allows.
    fn legend(&self) -> Vec<LegendLine<'_>> {
        let keys = &self.panels[0].series;
        let longest = keys
            .iter()
            .map(|key| width_of(&key.name))
            .max()
            .unwrap_or(0);
        let column_width = SAMPLE_WIDTH + longest + GUTTER;
        let columns = (self.width / column_width).max(1) as usize;

        let mut lines = Vec::new();
        for (column, keys) in (0..).zip(keys.chunks(keys.len().div_ceil(columns))) {
            let texts = keys.iter().flat_map(|key| {
                let parts = wrapped(&key.name, self.width - SAMPLE_WIDTH)
                    .into_iter()
                    .enumerate();
                parts.map(move |(part, text)| ((part == 0).then_some(key), text))
            });
            lines.extend(texts.enumerate().map(|(line, (sample, text))| LegendLine {
                left: column * column_width,
                line,
                sample,
                text,
            }));
        }
        lines
    }

    fn legend_lines(&self) -> usize {
        self.legend()
            .iter()
            .map(|key| key.line + 1)
            .max()
            .unwrap_or(0)
    }

    /// Between the panels and the legend stand the title across, and some room.
    fn legend_top(&self) -> u32 {
        self.panels_height() + LINE_HEIGHT * 3 / 2
    }

    pub fn size(&self) -> (u32, u32) {
        let lines = self.legend_lines() + self.notes.len();
        (self.width, self.legend_top() + lines as u32 * LINE_HEIGHT)
    }

    pub fn draw<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>) -> Drawn<B> {
        let aligned = |across| TextStyle::from(chart::FONT).pos(Pos::new(across, VPos::Center));
        let centred = aligned(HPos::Center);
        let at = |x: u32, top: u32, line: usize| {
            (
                x as i32,
                (top + line as u32 * LINE_HEIGHT + LINE_HEIGHT / 2) as i32,
            )
        };
        area.fill(&WHITE)?;

        let mut top = 0;
        for row in self.panels.chunks(self.columns) {
            let chart_top = top + self.row_height(row) - self.chart_height();
            for (column, panel) in (0..).zip(row) {
                let left = LINE_HEIGHT + column * self.panel_width();
                for (line, text) in panel.heading.iter().enumerate() {
                    area.draw_text(text, &centred, at(left + self.panel_width() / 2, top, line))?;
                }
                let cell = area
                    .clone()
                    .shrink((left, chart_top), (self.panel_width(), self.chart_height()));
                chart::draw(
                    &cell,
                    ChartAxis::linear(""),
                    ChartAxis::linear(""),
                    &panel.series,
                )?;
            }
            top += self.row_height(row) + ROW_GAP;
        }

        let top = self.panels_height();
        let [across, up] = Planes::AXES;
        area.draw_text(across, &centred, at((self.width + LINE_HEIGHT) / 2, top, 0))?;
        let upright = centred.transform(FontTransform::Rotate270);
        area.draw_text(up, &upright, (LINE_HEIGHT as i32 / 2, top as i32 / 2))?;

        let top = self.legend_top();
        for key in self.legend() {
            if let Some(series) = key.sample {
                series.draw_sample(area, at(key.left + SAMPLE_WIDTH / 2, top, key.line))?;
            }
            area.draw_text(
                &key.text,
                &aligned(HPos::Left),
                at(key.left + SAMPLE_WIDTH, top, key.line),
            )?;
        }
        for (line, note) in (self.legend_lines()..).zip(&self.notes) {
            area.draw_text(note, &aligned(HPos::Left), at(4, top, line))?;
        }
        area.present()
    }
}

fn title(name: &str) -> String {
    let mut shown: String = name.chars().take(LONGEST_NAME).collect();
    if shown.len() < name.len() {
        shown.push('…');
    }
    // XML has no way to write the two characters at the end of the basic plane.
    let shown = inert::line(&shown).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    format!("Against {shown}")
}

fn width_of(text: &str) -> u32 {
    text.chars().count() as u32 * CHARACTER_WIDTH
}

/// Breaks a text into lines that fit: before an equals sign if it can, then at a space, and then anywhere.
fn wrapped(text: &str, width: u32) -> Vec<String> {
    let room = (width / CHARACTER_WIDTH) as usize;
    let mut lines = Vec::new();
    let mut rest = text;
    while let Some((end, next)) = rest.char_indices().nth(room) {
        let start = &rest[..end + next.len_utf8()];
        let end = start
            .rfind(" =")
            .or(start.rfind(' ').filter(|&space| space > 1))
            .unwrap_or(end);
        lines.push(rest[..end].into());
        rest = rest[end..].trim_start();
    }
    lines.push(rest.into());
    lines
}
