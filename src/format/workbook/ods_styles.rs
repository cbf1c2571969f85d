//! The styles of an `.ods` workbook, as far as they hide or raise something. They come before the sheets.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{attribute, damaged};
use crate::base::Diagnosed;

#[derive(Default)]
pub(super) struct Style {
    pub hides_sheet: bool,
    /// Whether it is that of a superscript or a subscript.
    pub is_raised: bool,
    colour: Option<String>,
    background: Option<String>,
}

impl Style {
    /// Whether its text has the colour of its background.
    pub fn blends_in(&self) -> bool {
        let colour = self.colour.as_deref().unwrap_or("#000000");
        let background = self
            .background
            .as_deref()
            .filter(|name| *name != "transparent");
        colour.eq_ignore_ascii_case(background.unwrap_or("#ffffff"))
    }

    fn add(&mut self, properties: &BytesStart) -> Diagnosed<()> {
        let get = |name| attribute(properties, name);
        match properties.name().as_ref() {
            "style:table-properties" => {
                self.hides_sheet = get("table:display")?.as_deref() == Some("false")
            }
            "style:table-cell-properties" => self.background = get("fo:background-color")?,
            "style:text-properties" => {
                self.colour = get("fo:color")?;
                // It is like `super 58%` or `-33% 58%`, and `0% 100%` is on the line.
                self.is_raised =
                    get("style:text-position")?.is_some_and(|place| !place.starts_with("0%"));
            }
            _ => {}
        }
        Ok(())
    }
}

/// By name.
#[derive(Default)]
pub(super) struct Styles(HashMap<String, Style>);

impl Styles {
    /// The style that this attribute of the tag names, if that is known.
    pub fn of(&self, tag: &BytesStart, name: &str) -> Diagnosed<Option<&Style>> {
        Ok(attribute(tag, name)?.and_then(|name| self.0.get(&name)))
    }

    /// Takes in the styles up to the next sheet, and returns its tag.
    pub fn next_sheet<'a>(
        &mut self,
        xml: &mut Reader<&'a [u8]>,
    ) -> Diagnosed<Option<BytesStart<'a>>> {
        let mut current: Option<String> = None;
        loop {
            let tag = match xml.read_event().map_err(damaged)? {
                Event::Start(tag) => tag,
                Event::End(tag) if tag.name().as_ref() == "style:style" => {
                    current = None;
                    continue;
                }
                Event::Eof => return Ok(None),
                _ => continue,
            };
            match (tag.name().as_ref(), &current) {
                ("table:table", _) => return Ok(Some(tag)),
                // This keeps a copy of another file's sheet.
                ("table:dde-links", _) => {
                    xml.read_to_end(tag.name()).map_err(damaged)?;
                }
                ("style:style", _) => current = attribute(&tag, "style:name")?,
                (_, Some(name)) => self.0.entry(name.clone()).or_default().add(&tag)?,
                _ => {}
            }
        }
    }
}
