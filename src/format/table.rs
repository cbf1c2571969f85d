//! Finds the matrix in a grid of cells: under any titles, beside an optional header and label column.

use super::assemble::{Labels, Source};
use super::budget::Budget;
use super::cells::{Marks, looks_numeric};
use super::text::trim;
use crate::error::{counted, quoted};
use crate::game::{MAX_DIMENSION, MAX_PAYOFFS, Matrix};
use crate::{Error, Result};

/// Room for titles and a header above the largest matrix.
const EXTRA_ROWS: usize = 20;

/// A cell that is not empty.
pub(super) struct Cell {
    /// From 1, as an editor or a spreadsheet counts.
    pub line: usize,
    /// From 0.
    pub column: usize,
    pub text: Box<str>,
    /// A workbook stored it as a number, so its spelling is ours and says nothing of the user's.
    pub stored: bool,
}

/// The rows that have any cells.
pub(super) struct Grid {
    pub rows: Vec<Vec<Cell>>,
    pub semicolons: bool,
}

impl Grid {
    pub fn has_numbers(&self) -> bool {
        !self.rows.iter().all(|row| all_text(row))
    }

    pub fn push_row(&mut self, cells: Vec<Cell>) -> Result<()> {
        let Some(first) = cells.first() else {
            return Ok(());
        };
        if cells.len() > MAX_DIMENSION + 1
            || self.rows.len() >= MAX_DIMENSION + EXTRA_ROWS
            || cells.len() * self.rows.len() > MAX_PAYOFFS
        {
            return Err(first.fault(format!(
                "the table is past the limit of {MAX_DIMENSION} rows or columns, or of {MAX_PAYOFFS} cells"
            )));
        }
        self.rows.push(cells);
        Ok(())
    }
}

impl Cell {
    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(format!(
            "line {}, column {}: {cause}",
            self.line,
            self.column + 1
        ))
    }

    /// The two numbers of `(3, 1)`, `(3,1)`, `(3,5; 1)` or `3, 1`.
    fn pair(&self) -> Option<[&str; 2]> {
        let bracketed = self
            .text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let inside = bracketed.unwrap_or(&self.text);
        let separators = [";", ", ", ",", " "]
            .into_iter()
            .take(if bracketed.is_some() { 4 } else { 2 });
        let mut parts = trim(inside)
            .split(
                separators
                    .into_iter()
                    .find(|separator| trim(inside).contains(separator))?,
            )
            .map(trim);
        let pair = [parts.next()?, parts.next()?];
        (parts.next().is_none() && pair.iter().any(|part| looks_numeric(part))).then_some(pair)
    }

    fn is_text(&self) -> bool {
        !looks_numeric(&self.text)
            && !self.pair().is_some_and(|pair| {
                self.text.starts_with('(') || pair.into_iter().all(looks_numeric)
            })
    }
}

fn all_text(row: &[Cell]) -> bool {
    row.iter().all(Cell::is_text)
}

/// Whether `row` is a title, given the rows below it.
fn is_title(row: &[Cell], below: &[Vec<Cell>]) -> bool {
    let (Some(next), Some(last)) = (below.first(), below.last()) else {
        return false;
    };
    let numbers = last.len() - usize::from(last[0].is_text());
    let header_follows = all_text(next) || next[0].column > last[0].column;
    // A lone word above a lone column of numbers is that column's label.
    let alone = row.len() == 1 && (numbers > 1 || (row[0].column < last[last.len() - 1].column));
    row[0].is_text()
        && (alone
            || (header_follows && below.len() > 1 && (all_text(row) || row.len() < last.len())))
}

pub(super) fn read(
    place: &str,
    grid: Grid,
    budget: &mut Budget,
    warnings: &mut Vec<String>,
) -> Result<Source> {
    let mut rows = &grid.rows[..];
    while let [first, below @ ..] = rows
        && is_title(first, below)
    {
        rows = below;
    }
    let left = rows
        .iter()
        .map(|row| row[0].column)
        .min()
        .ok_or_else(|| Error::input("there is no matrix here"))?;
    let empty_corner = rows[0][0].column > left;
    let (header, body) = match rows {
        [header, body @ ..] if empty_corner || all_text(header) => (Some(header), body),
        _ => (None, rows),
    };
    if body.is_empty() {
        return Err(rows[0][0].fault(format!(
            "{} is not a number, and no row of numbers follows; is this a game file?",
            quoted(&rows[0][0].text)
        )));
    }
    let labelled = empty_corner
        || body
            .iter()
            .all(|row| row[0].column == left && row[0].is_text());
    let first = left + usize::from(labelled);
    let numbers = |row| <[Cell]>::iter(row).filter(|cell| cell.column >= first);
    let width = numbers(&body[0]).count();
    if let (None, false, true) = (header, labelled, body[0][0].is_text()) {
        let hint =
            "is not a number; if this line is a header of numbers, leave its corner cell empty";
        return Err(body[0][0].fault(format!("{} {hint}", quoted(&body[0][0].text))));
    }
    // A column that is empty in every row is only a spacer.
    let columns: Vec<usize> = body
        .iter()
        .max_by_key(|row| row.len())
        .into_iter()
        .flat_map(|row| numbers(row))
        .map(|cell| cell.column)
        .collect();
    for row in body {
        let (line, count) = (row[0].line, numbers(row).count());
        let gap = columns
            .iter()
            .zip(numbers(row))
            .find(|(column, cell)| cell.column != **column);
        if let Some((&column, cell)) = gap {
            return Err(Error::input(format!(
                "line {line}, column {}: the cell is empty or out of line",
                column.min(cell.column) + 1
            )));
        } else if count != width {
            let cause = format!(
                "line {line} has {}, but line {} has {width}",
                counted(count, "cell"),
                body[0][0].line
            );
            return Err(Error::input(format!(
                "{cause}; if numbers have commas in them, quote them or use semicolons between cells"
            )));
        }
    }

    let paired = numbers(&body[0])
        .next()
        .is_some_and(|cell| cell.pair().is_some());
    let typed = body
        .iter()
        .flat_map(|row| numbers(row))
        .filter(|cell| !cell.stored);
    let marks = Marks::of(
        typed.flat_map(|cell| cell.pair().unwrap_or([&cell.text, ""])),
        grid.semicolons,
    );
    let mut matrix = |side: usize| {
        let mut number = |cell: &Cell| {
            let text = match (cell.pair(), paired) {
                (Some(pair), true) => pair[side],
                (None, false) => &cell.text,
                _ => {
                    return Err(cell.fault(format!(
                        "{}: every cell must be a number, or every cell a pair like (3, 1)",
                        quoted(&cell.text)
                    )));
                }
            };
            budget
                .read(text, if cell.stored { Marks::default() } else { marks })
                .map_err(|error| {
                    error.at(format_args!(
                        "line {}, column {}",
                        cell.line,
                        cell.column + 1
                    ))
                })
        };
        Matrix::new(
            body.iter()
                .map(|row| numbers(row).map(&mut number).collect())
                .collect::<Result<Vec<Vec<_>>>>()?,
        )
    };
    let (own, other) = (matrix(0)?, paired.then(|| matrix(1)).transpose()?);

    let counting = |from: usize| {
        numbers(&body[0])
            .enumerate()
            .all(|(index, cell)| *cell.text == (from + index).to_string())
    };
    if header.is_none() && labelled && width > 1 && (counting(0) || counting(1)) {
        warnings.push(format!(
            "{place}: line {} was read as payoffs; if it is a header, leave its corner cell empty",
            body[0][0].line
        ));
    }
    let row_label = |row: &Vec<Cell>| {
        if row[0].column == left {
            row[0].text.to_string()
        } else {
            String::new()
        }
    };
    let [rows, columns] = [
        labelled.then(|| body.iter().map(row_label).collect()),
        header
            .map(|header| column_labels(header, labelled && !empty_corner, width))
            .transpose()?,
    ];
    Ok(Source {
        labels: Labels { rows, columns },
        ..Source::new(place, own, other)
    })
}

/// A header may have a corner cell of its own, or start right at the first label.
fn column_labels(header: &[Cell], may_have_corner: bool, width: usize) -> Result<Vec<String>> {
    let labels = &header[usize::from(may_have_corner && header.len() > width)..];
    if labels.len() != width {
        let (labels, cells) = (counted(labels.len(), "label"), counted(width, "payoff"));
        return Err(Error::input(format!(
            "line {} was read as a header with {labels}, but the rows below have {cells}",
            header[0].line
        )));
    }
    Ok(labels.iter().map(|cell| cell.text.to_string()).collect())
}
