//! Chooses how a text is split into cells.

use super::cell::{Cell, CellKind, Origin};
use super::delimited::Lines;
use super::frame::Frame;
use super::grid::{Dialect, Grid};
use super::wording::is_counting;
use super::{Hints, brackets, latex, printed};
use crate::base::{Cells, Diagnosed, Diagnostic, DiagnosticKind, Format, Monitor, Setting};
use crate::format::marks::Marks;
use crate::format::text::has_digit;

/// One grid, unless the text is a list of matrices. `by_commas` says that the user has called it CSV.
pub(in crate::format) fn split(
    text: &str,
    by_commas: bool,
    hints: Hints,
    monitor: &Monitor,
) -> Diagnosed<Vec<Grid>> {
    let cells = hints.cells;

    if !by_commas && latex::recognises(text) {
        return Ok(vec![latex::split(text, monitor)?]);
    }
    if !by_commas && let Some(start) = brackets::start(text) {
        return brackets::split(text, start, cells, monitor);
    }

    if !by_commas
        && cells != Some(Cells::Pairs)
        && let Some(matrix) = brackets::around_lines(text)
    {
        return brackets::split(&matrix, &matrix, cells, monitor);
    }

    let grid = split_lines(text, by_commas, hints, monitor);
    if let Some(title) = brackets::title_above(text, monitor)
        && !grid.as_ref().is_ok_and(|grid| holds_matrix(grid, 1))
    {
        return Err(title);
    }
    Ok(vec![grid?])
}

fn split_lines(text: &str, by_commas: bool, hints: Hints, monitor: &Monitor) -> Diagnosed<Grid> {
    const COMMAS: Dialect = Dialect::Delimiter(b',');
    let cells = hints.cells;

    printed::expect_whole(text)?;
    let lines = Lines::new(text, hints.header == Some(true), monitor)?;
    let dialect = if by_commas { COMMAS } else { lines.dialect() };
    let grid = lines.split(dialect, monitor);
    if by_commas || dialect != COMMAS {
        return grid;
    }

    // In `60,40 100,20` the commas may be inside the cells, and the spaces between them.
    let has_spaced_cell = |grid: &Grid| {
        grid.rows
            .iter()
            .flat_map(|row| &row.cells)
            .any(|cell| has_space_between_digits(&cell.text))
    };
    let lacks_pairs = |grid: &Grid| cells == Some(Cells::Pairs) && !has_pairs(grid);
    let may_be_one_column = grid
        .as_ref()
        .is_ok_and(|grid| lacks_pairs(grid) || has_numbers_in_labels(grid));
    if grid.as_ref().is_ok_and(|grid| !has_spaced_cell(grid)) && !may_be_one_column {
        return grid;
    }
    let least_width = if may_be_one_column { 1 } else { 2 };
    // A gap among such cells spoils the matrix, and must not settle the doubt.
    let is_in_doubt = cells.is_none() && may_be_one_column;
    let Some(by_spaces) = lines
        .split(Dialect::Spaces, monitor)
        .ok()
        .filter(|grid| holds_matrix(grid, least_width) || (is_in_doubt && has_gap(grid)))
    else {
        return grid;
    };

    if cells.is_none() && grid.is_ok_and(|grid| holds_matrix(&grid, 1)) {
        let doubt = Diagnostic::new(
            DiagnosticKind::Doubt,
            "the cells may be separated by commas or by spaces: give ",
        );
        return Err(doubt
            + Setting::Cells(Cells::Pairs)
            + " for pairs like `3,1` between spaces, "
            + Setting::Cells(Cells::Numbers)
            + " for decimal commas, or "
            + Setting::Format(Format::Csv)
            + " if spaces group thousands");
    }
    Ok(by_spaces)
}

pub(super) fn has_space_between_digits(text: &str) -> bool {
    let Some((before, after)) = text.split_once(' ').filter(|_| has_digit(text)) else {
        return false;
    };
    let after = after.trim_start_matches([' ', '-', '−', '.']);
    before.ends_with(|last: char| last.is_ascii_digit())
        && after.starts_with(|first: char| first.is_ascii_digit())
}

/// As in `Up 3,1`, which may be a label and one cell. `Row 1,5` and `Row 2,7` only count, and a
/// header would show the commas.
fn has_numbers_in_labels(grid: &Grid) -> bool {
    let mut endings = Vec::new();
    for row in &grid.rows {
        match &row.cells[..] {
            [label, payoff]
                if payoff.is_payoff() && (label.is_text() || label.text.starts_with("- ")) =>
            {
                endings.extend(
                    label
                        .text
                        .rsplit_once(' ')
                        .map(|(_, last)| Cell::new(0, last, Origin::Typed)),
                );
            }
            [lone] if lone.column == 0 => {}
            _ => return false,
        }
    }
    !endings.is_empty() && endings.iter().all(Cell::is_payoff) && !is_counting(endings.iter())
}

fn has_gap(grid: &Grid) -> bool {
    let mut cells = grid.rows.iter().flat_map(|row| &row.cells);
    cells.any(|cell| cell.kind == CellKind::Spoilt)
}

fn has_pairs(grid: &Grid) -> bool {
    let mut cells = grid.rows.iter().flat_map(|row| &row.cells);
    cells.any(|cell| cell.is_payoff() && cell.halves().is_some())
}

/// Whether it has a full rectangle in which, past the first line and column, all cells are numbers
/// or all are pairs.
fn holds_matrix(grid: &Grid, least_width: usize) -> bool {
    let Ok(frame) = Frame::of(grid, false) else {
        return false;
    };
    let body = &frame.lines[usize::from(frame.lines.len() > 1)..];
    let cells = || body.iter().flat_map(|line| line.past_label());

    let marks = Marks::of(cells().map(|cell| &*cell.text), false).with_accounting(true);
    let is_pair = |halves: [&str; 2]| halves.iter().all(|half| marks.read(half).is_ok());
    let all_payoffs = cells().all(|cell| marks.read(&cell.text).is_ok())
        || cells().all(|cell| cell.halves().is_some_and(is_pair));
    let payoffs = body[0].cells().filter(|cell| cell.is_payoff()).count();
    all_payoffs && payoffs >= least_width
}
