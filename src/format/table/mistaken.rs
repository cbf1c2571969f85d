//! Shapes that people give a table, and that are not read. Each would else be refused for a symptom, such as one empty cell.

use super::cell::Cell;
use super::grid::{Grid, Row};
use super::lists::{self, Pairs};
use crate::base::{Diagnostic, quoted};

/// Only for tables that could not be read.
pub(super) fn shape(grid: &Grid) -> Option<Diagnostic> {
    let body: Vec<&Row> = grid.rows.iter().filter(|row| row.payoffs() > 0).collect();
    list_of_words(grid, &body)
        .or_else(|| labels_last(grid, &body))
        .or_else(|| two_titled_matrices(grid))
}

/// As in `High,Low,4`, perhaps after a number for the line.
fn list_of_words(grid: &Grid, body: &[&Row]) -> Option<Diagnostic> {
    let first = body.first()?;
    let second_key = (1..=2).rfind(|&place| first.cells.get(place).is_some_and(Cell::is_text))?;
    let keys = body
        .iter()
        .map(|row| match row.cells.get(second_key - 1..)? {
            [one, other, _, ..] if other.is_text() => Some([&*one.text, &*other.text]),
            _ => None,
        });

    let pairs = Pairs::of(keys.collect::<Option<Vec<_>>>()?);
    pairs.fill_most_of_a_grid().then(|| {
        let cell = &first.cells[second_key];
        let cause = format!(
            "{} is not a number; if the table lists one cell to a line, {}, and if it has two columns of labels, join them",
            quoted(&cell.text),
            lists::ADVICE
        );
        grid.dialect.fault(first.line, cell.column, cause)
    })
}

fn labels_last(grid: &Grid, body: &[&Row]) -> Option<Diagnostic> {
    let ends_in_label = |row: &&Row| {
        let last = &row.cells[row.cells.len() - 1];
        last.is_text() && !last.starts_like_number() && row.payoffs() + 1 == row.cells.len()
    };
    let [first, _, ..] = body else { return None };
    let label = first.cells.last()?;
    body.iter().all(ends_in_label).then(|| {
        let cause = format!(
            "{} is not a number, and every row ends in such a word; if those are labels, move them to the first column",
            quoted(&label.text)
        );
        grid.dialect.fault(first.line, label.column, cause)
    })
}

/// Blocks of payoffs that have one size, with words between them. Those are above the first too, or follow an empty line.
fn two_titled_matrices(grid: &Grid) -> Option<Diagnostic> {
    // Titles such as `Player 1` and `Player 2` have numbers.
    let opening = &grid.rows.first()?.cells[0];
    let is_title = |row: &Row| {
        (row.payoffs() == 0 && row.cells[0].is_text())
            || (opening.is_text() && row.cells[0].text == opening.text)
    };
    let runs: Vec<&[Row]> = grid
        .rows
        .chunk_by(|row, next| is_title(row) == is_title(next))
        .collect();

    let is_first_titled = is_title(&runs[0][0]);
    let [first, [title, ..], second, ..] = runs[usize::from(is_first_titled)..] else {
        return None;
    };
    let follows_gap = first[first.len() - 1].line + 1 < title.line;
    // One row between others is likelier to be a row with words for payoffs.
    let is_like_first =
        is_first_titled && first.len() > 1 && runs[0][0].cells.len() == title.cells.len();
    (first.len() == second.len() && (follows_gap || is_like_first)).then(|| {
        let cause = format!(
            "{} seems to start a second matrix; give each matrix a file or a sheet of its own",
            quoted(&title.text())
        );
        grid.dialect.fault(title.line, title.cells[0].column, cause)
    })
}
