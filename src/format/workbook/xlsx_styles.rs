//! The styles of an `.xlsx` workbook, as far as they hide a value or make it a date.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use quick_xml::events::BytesStart;

use super::package::Package;
use super::sheet::{Allowance, CellContent};
use super::{attribute, number};
use crate::base::Diagnosed;

/// These built-in number formats are Thai dates and times, which `calamine` takes for numbers.
const THAI_DATES: RangeInclusive<usize> = 71..=81;
const BLACK: &str = "000000";
const WHITE: &str = "FFFFFF";

pub(super) struct Style {
    pub is_date: bool,
    hidden: Hidden,
}

/// Which values cannot be seen.
#[derive(Clone, Copy, Default, PartialEq)]
struct Hidden {
    positive: bool,
    negative: bool,
    text: bool,
}

impl Style {
    pub fn is_telling(&self) -> bool {
        self.is_date || self.hidden != Hidden::default()
    }

    /// Many formats show 0 alone as a dash or a gap, which misleads nobody. So 0 goes with the positive numbers.
    pub fn hides(&self, content: &CellContent) -> bool {
        match content {
            CellContent::Number(number) if *number < 0.0 => self.hidden.negative,
            CellContent::Number(_) => self.hidden.positive,
            _ => self.hidden.text && content.is_payoff(),
        }
    }
}

impl Hidden {
    const ALL: Self = Self {
        positive: true,
        negative: true,
        text: true,
    };

    /// A number format has up to four sections: for positive numbers, negative ones, 0 and text.
    fn by_format(code: &str) -> Self {
        let mut hides = vec![true];
        let mut has_condition = false;
        let mut characters = code.chars();
        while let Some(character) = characters.next() {
            match character {
                ';' => hides.push(true),
                '"' => drop(characters.find(|next| *next == '"')),
                '[' => {
                    has_condition |= characters.as_str().starts_with(['<', '=', '>']);
                    characters.find(|next| *next == ']');
                }
                // The next character is shown as it is, or as a gap.
                '\\' | '_' | '*' => drop(characters.next()),
                // `G` starts `General`.
                '0' | '#' | '?' | '@' | 'G' | 'g' => {
                    *hides.last_mut().expect("there is a section") = false
                }
                _ => {}
            }
        }

        // Under conditions, any section for numbers may apply.
        let may_hide = has_condition && hides.iter().take(3).any(|hides| *hides);
        Self {
            positive: may_hide || hides[0],
            negative: may_hide || *hides.get(1).unwrap_or(&hides[0]),
            text: hides.get(3) == Some(&true),
        }
    }
}

/// The same text for the same colour, however black or white is written.
fn colour(tag: &BytesStart) -> Diagnosed<String> {
    let base = match (
        attribute(tag, "rgb")?,
        number(tag, "theme")?,
        number(tag, "indexed")?,
    ) {
        (Some(rgb), ..) => rgb
            .get(rgb.len().saturating_sub(6)..)
            .unwrap_or_default()
            .to_uppercase(),
        (_, Some(0), _) | (_, _, Some(1 | 9)) => WHITE.into(),
        (_, Some(1), _) | (_, _, Some(0 | 8)) | (_, None, None) => BLACK.into(),
        (_, theme, index) => format!("{theme:?} {index:?}"),
    };
    let tint = attribute(tag, "tint")?.filter(|tint| tint.parse() != Ok(0.0));
    Ok(base + &tint.unwrap_or_default())
}

/// The lists that a style points into.
#[derive(Default)]
struct Lists {
    formats: HashMap<usize, Hidden>,
    /// The colour of each.
    fonts: Vec<String>,
    fills: Vec<String>,
}

impl Lists {
    fn style(&self, tag: &BytesStart) -> Diagnosed<Style> {
        let format = number(tag, "numFmtId")?.unwrap_or(0);
        let own_format = self.formats.get(&format).copied();
        let font = self.fonts.get(number(tag, "fontId")?.unwrap_or(0));
        let fill = self.fills.get(number(tag, "fillId")?.unwrap_or(0));
        let blends_in = font.is_some() && font == fill;
        Ok(Style {
            is_date: THAI_DATES.contains(&format) && own_format.is_none(),
            hidden: if blends_in {
                Hidden::ALL
            } else {
                own_format.unwrap_or_default()
            },
        })
    }
}

/// The styles of cells, in the order in which cells count them.
pub(super) fn read(package: &mut Package, allowance: &mut Allowance) -> Diagnosed<Vec<Style>> {
    const LISTS: [&str; 7] = [
        "numFmts",
        "fonts",
        "fills",
        "borders",
        "cellStyleXfs",
        "cellXfs",
        "dxfs",
    ];
    let mut list = "";
    let mut is_solid = false;
    let mut lists = Lists::default();
    let mut styles = Vec::new();

    package.scan("styles.xml", allowance, |name, tag| {
        list = LISTS.into_iter().find(|list| *list == name).unwrap_or(list);
        let recolour = |colours: &mut Vec<String>, colour| {
            colours.pop();
            colours.push(colour);
        };
        match (list, name) {
            ("numFmts", "numFmt") => {
                let code = attribute(tag, "formatCode")?.filter(|code| !code.is_empty());
                let hidden = code.as_deref().map(Hidden::by_format).unwrap_or_default();
                lists
                    .formats
                    .extend(number(tag, "numFmtId")?.map(|id| (id, hidden)));
            }
            ("fonts", "font") => lists.fonts.push(BLACK.into()),
            ("fonts", "color") => recolour(&mut lists.fonts, colour(tag)?),
            ("fills", "fill") => lists.fills.push(WHITE.into()),
            ("fills", "patternFill") => {
                is_solid = attribute(tag, "patternType")?.as_deref() == Some("solid")
            }
            ("fills", "fgColor") if is_solid => recolour(&mut lists.fills, colour(tag)?),
            ("fills", "gradientFill") => recolour(&mut lists.fills, "several".into()),
            ("cellXfs", "xf") => styles.push(lists.style(tag)?),
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}
