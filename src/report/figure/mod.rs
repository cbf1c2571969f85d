//! The picture of the menus as a file of its own, with its legend.

mod layout;
mod style;
mod tikz;

use plotters::prelude::*;

use super::chart::undrawable;
use super::html::in_ascii;
use super::subscript;
use crate::base::{Monitor, Result};
use crate::solve::Solution;
use layout::FigureLayout;
use style::POINTS_PER_CENTIMETRE;
pub use style::{FigureFormat, FigureStyle};

/// An SVG file of ours starts so.
pub const SVG_SIGNATURE: &str = "<!-- A figure from menusmith -->";
pub use tikz::SIGNATURE as TIKZ_SIGNATURE;

/// The points in a pixel. The charts' text is then 8 points high.
const SCALE: f64 = 0.62;

impl Solution {
    /// The picture that `--figure` saves: the menus in the plane of each type's payoff and the
    /// learner's, with a legend. Of more than eight types it shows the first eight, and says so.
    ///
    /// # Errors
    /// If the numbers or the menus are too large to draw, or the monitor stops the call.
    pub fn figure(&self, style: impl Into<FigureStyle>, monitor: &Monitor) -> Result<String> {
        let style = style.into();
        let pixels = (style.width * POINTS_PER_CENTIMETRE / SCALE) as u32;
        let layout = FigureLayout::new(self, style.menus.as_deref(), pixels, monitor)?;

        let mut text = String::new();
        match style.format {
            FigureFormat::Svg => {
                let backend = SVGBackend::with_string(&mut text, layout.size());
                layout
                    .draw(&backend.into_drawing_area())
                    .map_err(undrawable)?;
                Ok(svg_file(&text, layout.size(), style.width))
            }
            FigureFormat::Tikz => {
                let backend = tikz::TikzBackend::new(&mut text, layout.size());
                layout
                    .draw(&backend.into_drawing_area())
                    .map_err(undrawable)?;
                Ok(tikz::document(&text, layout.size()))
            }
        }
    }
}

/// Gives the picture its size on paper, and the round corners that a page's style sheet would.
fn svg_file(picture: &str, (width, height): (u32, u32), centimetres: f64) -> String {
    let high = centimetres * f64::from(height) / f64::from(width);
    let picture = picture.replacen(
        &format!(r#"<svg width="{width}" height="{height}""#),
        &format!(r#"<svg stroke-linejoin="round" stroke-linecap="round" width="{centimetres:.3}cm" height="{high:.3}cm""#),
        1,
    );
    format!(
        "{SVG_SIGNATURE}\n{}",
        in_ascii(&subscript::in_svg(&picture))
    )
}
