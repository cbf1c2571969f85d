//! What a user may choose about a figure.

use crate::base::{Error, Result, quoted};
use crate::learn::MenuKind;
use crate::report::plane::DRAWABLE;

/// TeX's points in a centimetre.
pub(super) const POINTS_PER_CENTIMETRE: f64 = 72.27 / 2.54;
/// Each unit in centimetres.
const UNITS: [(&str, f64); 4] = [
    ("cm", 1.0),
    ("mm", 0.1),
    ("in", 2.54),
    ("pt", 1.0 / POINTS_PER_CENTIMETRE),
];
/// In centimetres. The columns of most two-column styles are a little wider.
const DEFAULT_WIDTH: f64 = 8.0;
/// A narrower figure has no room for its legend, and a wider one fits no page.
const WIDTHS: std::ops::RangeInclusive<f64> = 5.0..=50.0;

/// A format in which [`Solution::figure`](crate::Solution::figure) can draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FigureFormat {
    /// Scalable vector graphics.
    Svg,
    /// LaTeX that compiles alone, and can be `\input` where the package `tikz` is loaded.
    Tikz,
}

/// A figure's format, width and menus. A [`FigureFormat`] converts into one that is 8 cm wide, with all menus.
///
/// ```
/// use menusmith::{FigureFormat, FigureStyle, MenuKind};
/// let style = FigureStyle::from(FigureFormat::Tikz).width("3.25in")?.menus(&[MenuKind::Played])?;
/// # Ok::<(), menusmith::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct FigureStyle {
    pub(super) format: FigureFormat,
    /// In centimetres.
    pub(super) width: f64,
    pub(super) menus: Option<Vec<MenuKind>>,
}

impl From<FigureFormat> for FigureStyle {
    fn from(format: FigureFormat) -> Self {
        Self {
            format,
            width: DEFAULT_WIDTH,
            menus: None,
        }
    }
}

impl FigureStyle {
    /// The whole figure's width, as a number with `cm`, `mm`, `in` or `pt`. The text stays at 8 points.
    ///
    /// # Errors
    /// If that is not such a length, from 5 cm to 50 cm.
    pub fn width(self, length: &str) -> Result<Self> {
        let in_unit = |&(unit, centimetres): &(&str, f64)| {
            let number = length.trim().strip_suffix(unit)?.trim_end();
            Some(number.parse::<f64>().ok()? * centimetres)
        };
        let cause = match UNITS.iter().find_map(in_unit) {
            Some(width) if WIDTHS.contains(&width) => return Ok(Self { width, ..self }),
            Some(_) => "is not from 5cm to 50cm",
            None => "is not a length such as 8cm, 80mm, 3.25in or 240pt",
        };
        Err(Error::input(format!("{} {cause}", quoted(length))))
    }

    /// The menus to draw. Where the played one is only known to lie between two others, it draws those.
    ///
    /// # Errors
    /// If there is none, or one is not M_NR, the largest menu, the played one or M_NSR.
    pub fn menus(self, menus: &[MenuKind]) -> Result<Self> {
        if menus.is_empty() || !menus.iter().all(|menu| DRAWABLE.contains(menu)) {
            return Err(Error::input(
                "a figure draws one or more of no-regret, largest, played and no-swap-regret",
            ));
        }
        Ok(Self {
            menus: Some(menus.to_vec()),
            ..self
        })
    }
}
