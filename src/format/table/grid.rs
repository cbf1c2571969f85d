//! A file or a sheet, split into cells.

use std::fmt::Display;
use std::ops::Range;

use super::cell::{Cell, CellKind};
use crate::base::limits::{MAX_DIMENSION, MAX_PAYOFFS};
use crate::base::{Diagnosed, Diagnostic};

/// Room for titles, names, totals and notes around the largest matrix.
const MARGIN: usize = 20;
pub(super) const MAX_CELLS_IN_ROW: usize = MAX_DIMENSION + 1;

/// How the cells were told apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::format) enum Dialect {
    Delimiter(u8),
    /// Here no cell can be empty, and the words of a title are cells too.
    Spaces,
    Latex,
    Brackets,
    Sheet,
}

impl Dialect {
    /// What a message calls a row. `line` counts from 1.
    pub fn row(self, line: usize) -> String {
        let noun = if self == Self::Brackets {
            "row"
        } else {
            "line"
        };
        format!("{noun} {line}")
    }

    /// What a message calls a cell. `column` counts from 0.
    pub fn cell(self, line: usize, column: usize) -> String {
        let mut place = format!("{}, column {}", self.row(line), column + 1);
        if self == Self::Sheet {
            place += &format!(" (cell {}{line})", letters(column));
        }
        place
    }

    pub fn fault(self, line: usize, column: usize, cause: impl Display) -> Diagnostic {
        Diagnostic::input(cause.to_string()).at(self.cell(line, column))
    }
}

/// A, B, ..., Z, AA, and so on.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.into(),
        earlier => format!("{}{last}", letters(earlier - 1)),
    }
}

pub(in crate::format) struct Row {
    /// The row's number, from 1, as an editor or a spreadsheet counts.
    pub line: usize,
    /// The row's cells, in order. There is at least one.
    pub(super) cells: Vec<Cell>,
    /// The spaces before the first cell.
    pub(super) indent: usize,
    pub(super) has_rule_below: bool,
}

impl Row {
    pub(super) fn payoffs(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_payoff()).count()
    }

    /// The cells from a column on.
    pub(super) fn from(&self, column: usize) -> &[Cell] {
        &self.cells[self.cells.partition_point(|cell| cell.column < column)..]
    }

    pub(super) fn at(&self, column: usize) -> Option<&Cell> {
        self.from(column)
            .first()
            .filter(|cell| cell.column == column)
    }

    pub(super) fn text(&self) -> String {
        let texts: Vec<&str> = self.cells.iter().map(|cell| &*cell.text).collect();
        texts.join(" ")
    }
}

/// The rows that have any cells.
pub(in crate::format) struct Grid {
    pub(super) rows: Vec<Row>,
    pub dialect: Dialect,
    /// The last comment before the first row.
    pub(super) comment: Option<String>,
    /// The doubts that came up in splitting it.
    pub remarks: Vec<String>,
    cells: usize,
}

impl Grid {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            rows: Vec::new(),
            dialect,
            comment: None,
            remarks: Vec::new(),
            cells: 0,
        }
    }

    pub fn push_row(&mut self, line: usize, cells: Vec<Cell>) -> Diagnosed<()> {
        let Some(first) = cells.first() else {
            return Ok(());
        };
        self.cells += cells.len();
        if cells.len() > MAX_CELLS_IN_ROW
            || self.rows.len() >= MAX_DIMENSION + MARGIN
            || self.cells > MAX_PAYOFFS + MARGIN * MAX_DIMENSION
        {
            let cause = format!(
                "the table is past the limit of {MAX_DIMENSION} rows or columns, or of {MAX_PAYOFFS} cells: \
                 this is row {}, with {} cells; use fewer actions",
                self.rows.len() + 1,
                cells.len()
            );
            return Err(self.dialect.fault(line, first.column, cause));
        }

        self.rows.push(Row {
            line,
            cells,
            indent: 0,
            has_rule_below: false,
        });
        Ok(())
    }

    pub(super) fn push_rule(&mut self) {
        if let Some(last) = self.rows.last_mut() {
            last.has_rule_below = true;
        }
    }

    pub fn rows_in(&self, lines: &Range<usize>) -> &[Row] {
        let from = |line: usize| self.rows.partition_point(|row| row.line < line);
        &self.rows[from(lines.start)..from(lines.end.max(lines.start))]
    }

    /// The place of the first cell in some lines and columns. Both count as they do in [`Dialect::cell`].
    pub fn first_cell_in(&self, lines: &Range<usize>, columns: &Range<usize>) -> Option<String> {
        self.rows_in(lines).iter().find_map(|row| {
            let cell = row.from(columns.start).first()?;
            (cell.column < columns.end).then(|| self.dialect.cell(row.line, cell.column))
        })
    }

    /// False for a sheet of notes. A block of dates or errors is a matrix that has been spoilt.
    pub fn has_numbers(&self) -> bool {
        let is_spoilt = |row: &&Row| {
            row.cells
                .iter()
                .filter(|cell| cell.kind == CellKind::Spoilt)
                .count()
                > 1
        };
        self.rows.iter().any(|row| row.payoffs() > 0)
            || self.rows.iter().filter(is_spoilt).count() > 1
    }

    /// Whether it is a matrix, even a faulty one, and not prose with a number in it.
    pub fn is_mostly_payoffs(&self) -> bool {
        let is_of_payoffs = |row: &&Row| 2 * row.payoffs() >= row.cells.len();
        let rows: Vec<&Row> = self.rows.iter().filter(is_of_payoffs).collect();
        let has_pair = |row: &&Row| row.cells.iter().any(|cell| cell.kind == CellKind::Pair);
        rows.iter().map(|row| row.payoffs()).sum::<usize>() > 1 || rows.iter().any(has_pair)
    }
}
