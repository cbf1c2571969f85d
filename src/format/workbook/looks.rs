//! What `calamine` does not tell of an `.xlsx` sheet: what is hidden, merged or raised, and each cell's style.

use std::collections::{HashMap, HashSet};

use quick_xml::events::{BytesStart, Event};

use super::package::Package;
use super::sheet::Allowance;
use super::unseen::{ALL, HidingCause, Unseen};
use super::xlsx_styles::{self, Style};
use super::{attribute, damaged, number};
use crate::base::Diagnosed;

/// A row and a column, which count from 0.
type Position = (usize, usize);

#[derive(Default)]
pub(super) struct Looks<'a> {
    pub unseen: Unseen,
    /// Only the styles that may change a reading are here.
    pub styles: HashMap<Position, &'a Style>,
    /// The cells whose text has a superscript or a subscript.
    pub raised: HashSet<Position>,
}

/// What all the sheets of a workbook draw on.
pub(super) struct Shared {
    parts: HashMap<String, String>,
    styles: Vec<Style>,
    /// Whether each shared string has a superscript or a subscript.
    is_raised: Vec<bool>,
}

fn raises(tag: &BytesStart) -> Diagnosed<bool> {
    Ok(attribute(tag, "val")?.is_some_and(|place| place != "baseline"))
}

/// `size` names the attribute for its height or width, since a size of 0 hides it too.
fn is_hidden(tag: &BytesStart, size: &str) -> Diagnosed<bool> {
    let is_marked = matches!(attribute(tag, "hidden")?.as_deref(), Some("1" | "true"));
    Ok(is_marked || attribute(tag, size)?.is_some_and(|size| size.parse() == Ok(0.0)))
}

/// The row and the column of a name like `B12`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|next: char| !next.is_ascii_alphabetic())?);
    let column = letters.bytes().try_fold(0u32, |column, letter| {
        column
            .checked_mul(26)?
            .checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)
    })?;
    let row: u32 = digits.parse().ok()?;
    Some((
        row.checked_sub(1)? as usize,
        column.checked_sub(1)? as usize,
    ))
}

impl Shared {
    pub fn of(package: &mut Package, allowance: &mut Allowance) -> Diagnosed<Self> {
        let mut is_raised = Vec::new();
        package.scan("sharedStrings.xml", allowance, |name, tag| {
            match (name, is_raised.last_mut()) {
                ("si", _) => is_raised.push(false),
                ("vertAlign", Some(last)) => *last |= raises(tag)?,
                _ => {}
            }
            Ok(())
        })?;
        Ok(Self {
            parts: package.find_sheets(allowance)?,
            styles: xlsx_styles::read(package, allowance)?,
            is_raised,
        })
    }

    pub fn looks(
        &self,
        package: &mut Package,
        sheet: &str,
        allowance: &mut Allowance,
    ) -> Diagnosed<Looks<'_>> {
        let part = self.parts.get(sheet);
        let part = part.ok_or_else(|| damaged("the sheet's part is missing"))?;
        let mut walk = Walk {
            shared: self,
            looks: Looks::default(),
            has_raised_strings: self.is_raised.contains(&true),
            has_telling_styles: self.styles.iter().any(Style::is_telling),
            rows_passed: 0,
            next_column: 0,
            cell: (0, 0),
            has_shared_string: false,
        };
        package.scan_events(part, allowance, |event| walk.visit(event))?;
        Ok(walk.looks)
    }
}

/// A pass through a sheet. A row or a cell that gives no place follows the last.
struct Walk<'a> {
    shared: &'a Shared,
    looks: Looks<'a>,
    /// Most workbooks have neither of these, which spares reading their cells' attributes.
    has_raised_strings: bool,
    has_telling_styles: bool,
    rows_passed: usize,
    next_column: usize,
    /// The cell in hand.
    cell: Position,
    has_shared_string: bool,
}

impl Walk<'_> {
    fn visit(&mut self, event: &Event) -> Diagnosed<()> {
        match event {
            Event::Start(tag) | Event::Empty(tag) => return self.open(tag),
            Event::Text(text) if self.has_shared_string => {
                let index = text.xml10_content().trim().parse::<usize>();
                if index.is_ok_and(|index| self.shared.is_raised.get(index) == Some(&true)) {
                    self.looks.raised.insert(self.cell);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, tag: &BytesStart) -> Diagnosed<()> {
        let unseen = &mut self.looks.unseen;
        match tag.local_name().as_ref() {
            "col" if is_hidden(tag, "width")? => {
                if let (Some(first @ 1..), Some(last)) = (number(tag, "min")?, number(tag, "max")?)
                {
                    unseen.add(HidingCause::HiddenColumn, ALL, first - 1..last);
                }
            }
            "row" => {
                self.rows_passed = number(tag, "r")?.unwrap_or(self.rows_passed + 1).max(1);
                self.next_column = 0;
                if is_hidden(tag, "ht")? {
                    unseen.add(
                        HidingCause::HiddenRow,
                        self.rows_passed - 1..self.rows_passed,
                        ALL,
                    );
                }
            }
            "c" => self.open_cell(tag)?,
            "vertAlign" if raises(tag)? => {
                self.looks.raised.insert(self.cell);
            }
            "mergeCell" => self
                .looks
                .merge(&attribute(tag, "ref")?.unwrap_or_default()),
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Diagnosed<()> {
        let given = attribute(tag, "r")?.and_then(|name| position(&name));
        self.cell = given.unwrap_or((self.rows_passed.saturating_sub(1), self.next_column));
        self.next_column = self.cell.1 + 1;

        self.has_shared_string =
            self.has_raised_strings && attribute(tag, "t")?.as_deref() == Some("s");
        if self.has_telling_styles
            && let Some(style) = self.shared.styles.get(number(tag, "s")?.unwrap_or(0))
            && style.is_telling()
        {
            self.looks.styles.insert(self.cell, style);
        }
        Ok(())
    }
}

impl Looks<'_> {
    /// Of an area like `B2:C3`, only the first cell is shown.
    fn merge(&mut self, area: &str) {
        let corners = area
            .split_once(':')
            .and_then(|(first, last)| position(first).zip(position(last)));
        if let Some(((top, left), (bottom, right))) = corners {
            self.unseen
                .add(HidingCause::Merged, top..top + 1, left + 1..right + 1);
            self.unseen
                .add(HidingCause::Merged, top + 1..bottom + 1, left..right + 1);
        }
    }
}
