//! What `calamine` does not tell of an `.xlsx` sheet: what is hidden or merged, and some dates.

use std::collections::{HashMap, HashSet};
use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::Allowance;
use super::unseen::{ALL, HidingCause, Unseen};
use super::{attribute, damaged};
use crate::base::Diagnosed;

/// These built-in number formats are Thai dates and times.
const THAI_DATES: RangeInclusive<usize> = 71..=81;

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Looks {
    pub unseen: Unseen,
    /// The cells that have such a format.
    pub dates: HashSet<(usize, usize)>,
}

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The part that holds each sheet, by the sheet's name.
    parts: HashMap<String, String>,
    /// Whether each style has the format of a date.
    is_date: Vec<bool>,
}

fn number(tag: &BytesStart, name: &str) -> Diagnosed<Option<usize>> {
    Ok(attribute(tag, name)?
        .and_then(|text| text.parse::<u32>().ok())
        .map(|number| number as usize))
}

/// `size` names the attribute for its height or width, since a size of 0 hides it too.
fn is_hidden(tag: &BytesStart, size: &str) -> Diagnosed<bool> {
    let is_marked = matches!(attribute(tag, "hidden")?.as_deref(), Some("1" | "true"));
    Ok(is_marked || attribute(tag, size)?.is_some_and(|size| size.parse() == Ok(0.0)))
}

/// The row and the column of a name like `B12`.
fn position(name: &str) -> Option<(usize, usize)> {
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

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], allowance: &mut Allowance) -> Diagnosed<Self> {
        let mut package = Self {
            archive: ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?,
            parts: HashMap::new(),
            is_date: Vec::new(),
        };
        package.parts = package.find_sheets(allowance)?;
        package.is_date = package.find_dates(allowance)?;
        Ok(package)
    }

    /// Shows `visit` each opening tag of the part whose path ends so, with its name. There may be no such part.
    fn scan(
        &mut self,
        ending: &str,
        allowance: &mut Allowance,
        mut visit: impl FnMut(&str, &BytesStart) -> Diagnosed<()>,
    ) -> Diagnosed<()> {
        let Some(index) = self.index_of(ending) else {
            return Ok(());
        };
        let part = self.archive.by_index(index).map_err(damaged)?;
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(part));
        xml.config_mut().check_end_names = false;

        let mut buffer = Vec::new();
        loop {
            match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) | Event::Empty(tag) => {
                    // Many sheets can share one part, so every look at it is paid for.
                    allowance.pass_cells(1)?;
                    visit(tag.local_name().as_ref(), &tag)?;
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
            buffer.clear();
        }
    }

    /// Programs differ in the case of a path, and in its slashes.
    fn index_of(&self, ending: &str) -> Option<usize> {
        let plain = |path: &str| path.replace('\\', "/").to_ascii_lowercase();
        let ending = plain(ending);
        let usual = self.archive.index_for_name(&format!("xl/{ending}"));
        usual.or_else(|| {
            self.archive
                .file_names()
                .position(|name| name.is_ok_and(|name| plain(&name).ends_with(&ending)))
        })
    }

    fn find_sheets(&mut self, allowance: &mut Allowance) -> Diagnosed<HashMap<String, String>> {
        let mut targets = HashMap::new();
        self.scan("_rels/workbook.xml.rels", allowance, |name, tag| {
            if name == "Relationship" {
                targets.extend(attribute(tag, "Id")?.zip(attribute(tag, "Target")?));
            }
            Ok(())
        })?;

        let mut parts = HashMap::new();
        self.scan("workbook.xml", allowance, |name, tag| {
            // The prefix of this attribute is the file's own choice.
            let mut ids = tag
                .attributes()
                .flatten()
                .filter(|found| found.key.local_name().as_ref() == "id");
            if name == "sheet"
                && let Some(target) = ids.find_map(|id| targets.get(&*id.value))
            {
                let part = target.trim_start_matches('/').trim_start_matches("xl/");
                parts.extend(attribute(tag, "name")?.map(|sheet| (sheet, part.to_owned())));
            }
            Ok(())
        })?;
        Ok(parts)
    }

    fn find_dates(&mut self, allowance: &mut Allowance) -> Diagnosed<Vec<bool>> {
        let mut redefined = HashSet::new();
        let mut is_date = Vec::new();
        let mut is_of_cells = false;
        self.scan("styles.xml", allowance, |name, tag| {
            let format = || number(tag, "numFmtId");
            match name {
                "numFmt" => redefined.extend(format()?),
                "cellXfs" => is_of_cells = true,
                "cellStyleXfs" => is_of_cells = false,
                "xf" if is_of_cells => is_date.push(format()?.is_some_and(|format| {
                    THAI_DATES.contains(&format) && !redefined.contains(&format)
                })),
                _ => {}
            }
            Ok(())
        })?;
        Ok(is_date)
    }

    pub fn looks(&mut self, sheet: &str, allowance: &mut Allowance) -> Diagnosed<Looks> {
        let part = self.parts.get(sheet).cloned();
        let part = part.ok_or_else(|| damaged("the sheet's part is missing"))?;
        let is_date = self.is_date.clone();
        let has_dates = is_date.contains(&true);

        let mut looks = Looks::default();
        // A row or a cell that gives no place follows the last.
        let mut rows_passed = 0;
        let mut next_column = 0;
        self.scan(&part, allowance, |name, tag| {
            match name {
                "col" if is_hidden(tag, "width")? => {
                    if let (Some(first @ 1..), Some(last)) =
                        (number(tag, "min")?, number(tag, "max")?)
                    {
                        looks
                            .unseen
                            .add(HidingCause::HiddenColumn, ALL, first - 1..last);
                    }
                }
                "row" => {
                    rows_passed = number(tag, "r")?.unwrap_or(rows_passed + 1).max(1);
                    next_column = 0;
                    if is_hidden(tag, "ht")? {
                        looks
                            .unseen
                            .add(HidingCause::HiddenRow, rows_passed - 1..rows_passed, ALL);
                    }
                }
                "c" if has_dates => {
                    let given = attribute(tag, "r")?.and_then(|name| position(&name));
                    let (row, column) =
                        given.unwrap_or((rows_passed.saturating_sub(1), next_column));
                    next_column = column + 1;
                    if is_date.get(number(tag, "s")?.unwrap_or(0)) == Some(&true) {
                        looks.dates.insert((row, column));
                    }
                }
                "mergeCell" => looks.merge(&attribute(tag, "ref")?.unwrap_or_default()),
                _ => {}
            }
            Ok(())
        })?;
        Ok(looks)
    }
}

impl Looks {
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
