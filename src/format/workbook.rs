//! `.xlsx` and `.ods` workbooks: a matrix per sheet.

use std::io::{Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::assemble::Source;
use super::budget::Budget;
use super::table::{self, Cell, Grid};
use super::text::trim;
use crate::error::quoted;
use crate::game::MAX_PAYOFFS;
use crate::{Error, Result};

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const OLD_OR_LOCKED: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_OR_LOCKED)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "it cannot be read as an .xlsx or .ods workbook: {cause}"
    ))
}

/// Unpacks everything once, to bound the real size. Returns an OpenDocument's content, if it is one.
fn inspect(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    if bytes.starts_with(OLD_OR_LOCKED) {
        return Err(Error::input(
            "it is an old .xls workbook, or has a password; save it as .xlsx without one",
        ));
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut left, mut content) = (MAX_UNPACKED_BYTES, None);
    for index in 0..archive.len() {
        let is_content = archive.index_for_name("content.xml") == Some(index);
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = entry.size();
        left = left.checked_sub(size).ok_or_else(|| {
            Error::input(format!(
                "unpacked, it is past the limit of {} MiB",
                MAX_UNPACKED_BYTES >> 20
            ))
        })?;
        let (mut entry, mut sink) = (entry.take(size + 1), std::io::sink());
        let target: &mut dyn std::io::Write = if is_content {
            content.insert(Vec::new())
        } else {
            &mut sink
        };
        if std::io::copy(&mut entry, target).map_err(damaged)? > size {
            return Err(damaged("a part is larger than it claims"));
        }
    }
    Ok(content)
}

/// An `.ods` cell can say that it repeats, and the reader lays every sheet out in full.
/// So this bounds the area that the filled cells span, and the text that they expand to.
fn expect_small_sheets(content: &[u8]) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut row, mut height, mut column, mut extent, mut earlier) =
        (0u64, 1, 0u64, (0u64, 0u64), 0u64);
    let (mut copies, mut expanded) = (1u64, 0u64);
    loop {
        let before = reader.buffer_position();
        let event = reader.read_event().map_err(damaged)?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
            let repeats = |name: &str| {
                attribute(name).map_or(1, |repeats| repeats.value.parse().unwrap_or(u64::MAX))
            };
            match tag.name().as_ref() {
                "table:table" => {
                    (earlier, row, extent, copies) = (
                        earlier.saturating_add(extent.0.saturating_mul(extent.1)),
                        0,
                        (0, 0),
                        1,
                    )
                }
                "table:table-row" => {
                    (height, column, copies) = (repeats("table:number-rows-repeated"), 0, 1)
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let width = repeats("table:number-columns-repeated");
                    let filled = tag.attributes().flatten().any(|attribute| {
                        attribute.key.as_ref().starts_with("office:")
                            || attribute.key.as_ref() == "table:formula"
                    });
                    (column, copies) = (
                        column.saturating_add(width),
                        if filled {
                            width.saturating_mul(height)
                        } else {
                            1
                        },
                    );
                    if filled {
                        extent = (row.saturating_add(height), column.max(extent.1));
                    }
                }
                _ => {}
            }
        }
        let ended = match &event {
            Event::Eof => return Ok(()),
            Event::End(tag) => Some(tag.name()),
            Event::Empty(tag) => Some(tag.name()),
            _ => None,
        };
        expanded =
            expanded.saturating_add(copies.saturating_mul(reader.buffer_position() - before));
        if ended.is_some_and(|name| name.as_ref() == "table:table-row") {
            (row, copies) = (row.saturating_add(height), 1);
        }
        if earlier.saturating_add(extent.0.saturating_mul(extent.1)) > MAX_PAYOFFS as u64
            || expanded > 2 * MAX_UNPACKED_BYTES
        {
            return Err(Error::input(format!(
                "its sheets span more than the limit of {MAX_PAYOFFS} cells, or expand past {} MiB",
                MAX_UNPACKED_BYTES >> 19
            )));
        }
    }
}

/// Collects one sheet's cells, which come row by row.
struct Sheet {
    grid: Grid,
    row: Vec<Cell>,
}

impl Sheet {
    fn push(
        &mut self,
        (row, column): (usize, usize),
        value: &Data,
        text_left: &mut u64,
    ) -> Result<()> {
        let fault = |cause: &str| {
            Err(Error::input(format!(
                "line {}, column {}: {cause}",
                row + 1,
                column + 1
            )))
        };
        let (text, stored) = match value {
            Data::Empty => return Ok(()),
            Data::String(text) => (trim(text).to_owned(), false),
            Data::Int(number) => (number.to_string(), true),
            // Rust prints the shortest decimal that reads back as the same double.
            Data::Float(number) => (number.to_string(), true),
            Data::Bool(truth) => (truth.to_string(), false),
            Data::Error(error) => return fault(&format!("the cell holds the error {error}")),
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
                return fault(
                    "the cell holds a date or time; a spreadsheet turns 1/2 into a date unless it is typed as =1/2 or as text",
                );
            }
        };
        // Many cells can share one long string.
        let Some(left) = text_left.checked_sub(text.len() as u64) else {
            return fault("the cells' text is past the limit on unpacked size");
        };
        *text_left = left;
        if self.row.last().is_some_and(|last| last.line != row + 1) {
            self.grid.push_row(std::mem::take(&mut self.row))?;
        }
        if !text.is_empty() {
            self.row.push(Cell {
                line: row + 1,
                column,
                text: text.into(),
                stored,
            });
        }
        Ok(())
    }
}

enum Workbook<'a> {
    Excel(Box<Xlsx<Cursor<&'a [u8]>>>),
    Open(Box<Ods<Cursor<&'a [u8]>>>),
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let Some(content) = inspect(bytes)? else {
            return Ok(Self::Excel(Box::new(
                Xlsx::new(Cursor::new(bytes)).map_err(damaged)?,
            )));
        };
        expect_small_sheets(&content)?;
        Ok(Self::Open(Box::new(
            Ods::new(Cursor::new(bytes)).map_err(damaged)?,
        )))
    }

    fn grid(&mut self, name: &str, text_left: &mut u64) -> Result<Grid> {
        let mut sheet = Sheet {
            grid: Grid {
                rows: Vec::new(),
                semicolons: false,
            },
            row: Vec::new(),
        };
        match self {
            // Streaming the cells spares laying out a sheet that has one of them far away.
            Self::Excel(workbook) => {
                let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some(cell) = cells.next_cell().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    sheet.push(
                        (row as usize, column as usize),
                        &cell.get_value().clone().into(),
                        text_left,
                    )?;
                }
            }
            Self::Open(workbook) => {
                let range = workbook.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    sheet.push(
                        (top as usize + row, left as usize + column),
                        value,
                        text_left,
                    )?;
                }
            }
        }
        sheet.grid.push_row(sheet.row)?;
        Ok(sheet.grid)
    }
}

pub(super) fn read(
    name: &str,
    bytes: &[u8],
    budget: &mut Budget,
    warnings: &mut Vec<String>,
) -> Result<Vec<Source>> {
    let mut workbook = Workbook::open(bytes).map_err(|error| error.at(name))?;
    let sheets = match &workbook {
        Workbook::Excel(workbook) => workbook.sheets_metadata().to_vec(),
        Workbook::Open(workbook) => workbook.sheets_metadata().to_vec(),
    };
    let (mut sources, mut text_left) = (Vec::new(), MAX_UNPACKED_BYTES);
    for sheet in sheets
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let place = format!("{name}, sheet {}", quoted(&sheet.name));
        if sheet.visible != SheetVisible::Visible {
            warnings.push(format!("{place} is hidden, and was left out"));
            continue;
        }
        let grid = workbook
            .grid(&sheet.name, &mut text_left)
            .map_err(|error| error.at(&place))?;
        if !grid.has_numbers() {
            warnings.push(format!("{place} has no numbers, and was left out"));
        } else {
            let source =
                table::read(&place, grid, budget, warnings).map_err(|error| error.at(&place))?;
            sources.push(Source {
                name: Some(sheet.name),
                ..source
            });
        }
    }
    if sources.is_empty() {
        return Err(Error::input(format!(
            "{name}: no visible sheet has any numbers"
        )));
    }
    Ok(sources)
}
