//! Collects the cells of a sheet, within what a workbook of its size may expand to.

use super::archive::Calculation;
use super::unseen::{SavedResults, Unseen};
use crate::base::{Diagnosed, Diagnostic, Monitor};
use crate::format::table::{Cell, Dialect, Grid, Origin};
use crate::format::text::trim;

const MAX_UNPACKED_BYTES: usize = 256 << 20;
/// Any workbook may unpack to this, which is read in a fraction of a second.
const FREE_BYTES: usize = 16 << 20;
/// Sheets of small integers pack some 70 to 1.
const BYTES_PER_BYTE: usize = 100;
/// The same two for the cells that hold something.
const FREE_CELLS: usize = 250_000;
const CELLS_PER_BYTE: usize = 4;

/// What is left of those. Packing, shared strings and repeats let a few bytes stand for millions.
pub(super) struct Allowance<'a> {
    unpacked: usize,
    text: usize,
    cells: usize,
    pub monitor: &'a Monitor,
}

fn spend(left: &mut usize, amount: usize) -> Diagnosed<()> {
    *left = left.checked_sub(amount).ok_or_else(|| {
        Diagnostic::input(format!(
            "the workbook expands past the limit of {} MiB, or past the limit for a file of its size; save its sheets as CSV",
            MAX_UNPACKED_BYTES >> 20
        ))
    })?;
    Ok(())
}

impl<'a> Allowance<'a> {
    pub fn for_file(length: usize, monitor: &'a Monitor) -> Self {
        let unpacked = length
            .saturating_mul(BYTES_PER_BYTE)
            .saturating_add(FREE_BYTES)
            .min(MAX_UNPACKED_BYTES);
        let cells = length
            .saturating_mul(CELLS_PER_BYTE)
            .saturating_add(FREE_CELLS);
        Self {
            unpacked,
            text: unpacked,
            cells,
            monitor,
        }
    }

    pub fn unpack(&mut self, bytes: usize) -> Diagnosed<()> {
        self.monitor.poll()?;
        spend(&mut self.unpacked, bytes)
    }

    /// Charges for cells that may be empty. Each takes at least this many bytes to write.
    pub fn pass_cells(&mut self, count: usize) -> Diagnosed<()> {
        self.monitor.poll()?;
        spend(&mut self.text, count * "<c/>".len())
    }

    fn hold(&mut self, text: &str) -> Diagnosed<()> {
        spend(&mut self.cells, 1)?;
        spend(&mut self.text, text.len())
    }
}

pub(super) struct Sheet {
    pub name: String,
    /// `None` if it is hidden.
    pub grid: Option<Grid>,
}

pub(super) enum CellContent {
    Text(String),
    /// Text with a superscript or a subscript in it.
    Raised(String),
    Number(f64),
    /// A date or a time.
    Date,
    Error(String),
    /// A formula whose result was never worked out.
    Uncalculated,
}

fn is_payoff(text: &str) -> bool {
    Cell::new(0, trim(text), Origin::Typed).is_payoff()
}

impl CellContent {
    /// Only a payoff is misread when it is flattened: 10³ is not 103, but A₁ may well be A1.
    pub fn of_text(text: String, is_raised: bool) -> Self {
        if is_raised && is_payoff(&text) {
            Self::Raised(text)
        } else {
            Self::Text(text)
        }
    }

    pub fn is_payoff(&self) -> bool {
        match self {
            Self::Text(text) => is_payoff(text),
            other => matches!(other, Self::Number(_)),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Number(number) if *number == 0.0)
    }
}

/// Takes cells row by row.
pub(super) struct Collector {
    grid: Grid,
    /// The row in hand, counted from 0.
    row: usize,
    cells: Vec<Cell>,
    pub unseen: Unseen,
    pub results: SavedResults,
}

impl Collector {
    pub fn new() -> Self {
        Self {
            grid: Grid::new(Dialect::Sheet),
            row: 0,
            cells: Vec::new(),
            unseen: Unseen::default(),
            results: SavedResults::default(),
        }
    }

    /// Adds a cell, whose row and column count from 0.
    pub fn push(
        &mut self,
        row: usize,
        column: usize,
        content: &CellContent,
        allowance: &mut Allowance,
    ) -> Diagnosed<()> {
        let fault = |cause| Err(Dialect::Sheet.fault(row + 1, column, cause));
        let cell = match content {
            CellContent::Text(text) if trim(text).is_empty() => return Ok(()),
            CellContent::Text(text) => Cell::new(column, trim(text), Origin::Typed),
            CellContent::Raised(text) => Cell::new(column, trim(text), Origin::Raised),
            // This is the shortest decimal that reads back as the same double.
            CellContent::Number(number) => Cell::new(column, &number.to_string(), Origin::Stored),
            CellContent::Date => Cell::new(column, "a date", Origin::Date),
            CellContent::Error(error) => Cell::new(column, error, Origin::Error),
            CellContent::Uncalculated => {
                return fault(
                    "its formula has no real saved result; open the file in a spreadsheet, recalculate it, and save it",
                );
            }
        };
        allowance.hold(&cell.text)?;

        if (row, column)
            < (
                self.row,
                self.cells.last().map_or(0, |last| last.column + 1),
            )
        {
            return fault("the cell is out of order, so the workbook is damaged");
        }
        if row > self.row {
            allowance.monitor.poll()?;
            self.grid
                .push_row(self.row + 1, std::mem::take(&mut self.cells))?;
            self.row = row;
        }
        self.cells.push(cell);
        Ok(())
    }

    pub fn finish(
        mut self,
        calculation: Calculation,
        allowance: &mut Allowance,
    ) -> Diagnosed<Grid> {
        self.grid.push_row(self.row + 1, self.cells)?;
        self.unseen.remark_on(&mut self.grid, allowance)?;
        self.results.remark_on(&mut self.grid, calculation);
        Ok(self.grid)
    }
}
