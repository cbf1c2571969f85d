//! The rows that show a table's shape, and the columns that they give it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::cell::{Cell, CellKind};
use super::grid::{Dialect, Grid, Row};
use super::wording::{heads_labels, is_counting, is_note, is_saved_index};
use crate::base::{Diagnosed, Diagnostic, counted, quoted};

/// A row of the table. Only its first cell may be empty.
#[derive(Clone, Copy)]
pub(super) struct PlacedLine<'a> {
    pub row: &'a Row,
    pub first: Option<&'a Cell>,
    pub rest: &'a [Cell],
    /// It starts at the left and has one cell too few, as R and pandas print a header.
    pub is_short: bool,
}

impl<'a> PlacedLine<'a> {
    /// The cells that cannot be its label.
    pub fn past_label(self) -> &'a [Cell] {
        match self.first {
            Some(only) if self.rest.is_empty() => std::slice::from_ref(only),
            _ => self.rest,
        }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a Cell> + Clone {
        self.first.into_iter().chain(self.rest)
    }
}

pub(super) struct Columns<'a> {
    pub dialect: Dialect,
    /// The places of the rows that have the usual number of payoffs.
    pub core: Vec<usize>,
    /// The one of those that gives the columns.
    model: &'a Row,
    /// Where the table starts, with any column that is left out of `used`.
    left: usize,
    /// The column of labels, if there is one, and those of the payoffs.
    pub used: Vec<usize>,
    /// Whether the first of those holds text.
    pub has_text_labels: bool,
}

fn core_rows(grid: &Grid) -> Diagnosed<Vec<usize>> {
    let rows = &grid.rows;
    let mut candidates: Vec<usize> = (0..rows.len())
        .filter(|&place| rows[place].payoffs() > 0)
        .collect();
    if candidates
        .iter()
        .any(|&place| !is_note(&rows[place], grid.dialect))
    {
        candidates.retain(|&place| !is_note(&rows[place], grid.dialect));
    } else if candidates.len() == 1 && rows.len() > 1 && rows[candidates[0]].payoffs() == 1 {
        // The year in a note is no game.
        candidates.clear();
    }

    let mut by_count: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for place in candidates {
        by_count
            .entry(rows[place].payoffs())
            .or_default()
            .push(place);
    }
    // Of two counts that are as common, the smaller is a header's or a faulty row's.
    let usual = by_count
        .into_iter()
        .min_by_key(|(count, places)| Reverse((places.len(), *count)));
    usual
        .map(|(_, places)| places)
        .ok_or_else(|| no_numbers(grid))
}

fn no_numbers(grid: &Grid) -> Diagnostic {
    let cells = || {
        grid.rows
            .iter()
            .flat_map(|row| row.cells.iter().map(move |cell| (row, cell)))
    };
    let spoilt = cells().find(|(_, cell)| cell.kind == CellKind::Spoilt);
    let Some((row, cell)) = spoilt.or_else(|| cells().next()) else {
        return Diagnostic::input("there is no matrix here");
    };
    let cause = format!(
        "{}, and no row of numbers follows; is this a game file?",
        cell.complaint()
    );
    grid.dialect.fault(row.line, cell.column, cause)
}

impl<'a> Columns<'a> {
    pub fn of(grid: &'a Grid) -> Diagnosed<Self> {
        let core = core_rows(grid)?;
        let rows: Vec<&Row> = core.iter().map(|&place| &grid.rows[place]).collect();
        let model = *rows.last().expect("there is a core row");

        // Labels and names may be missing from some rows.
        let first_payoff = model
            .cells
            .iter()
            .find(|cell| cell.is_payoff())
            .expect("it has payoffs");
        let mut used: BTreeSet<usize> = model.cells.iter().map(|cell| cell.column).collect();
        for row in &rows {
            let columns = row.cells.iter().map(|cell| cell.column);
            used.extend(columns.take_while(|&column| column < first_payoff.column));
        }

        let mut used: Vec<usize> = used.into_iter().collect();
        let left = used[0];
        let above = core[0].checked_sub(1).map(|place| &grid.rows[place]);
        while is_beside_the_labels(&used, &rows, above) {
            used.remove(0);
        }

        let mut labels = rows.iter().filter_map(|row| row.at(used[0]));
        Ok(Self {
            dialect: grid.dialect,
            has_text_labels: used.len() > 1
                && labels.next_back().is_some_and(|cell| !cell.is_payoff()),
            core,
            model,
            left,
            used,
        })
    }

    pub fn width(&self) -> usize {
        self.used.len()
    }

    /// How many of the columns surely hold payoffs.
    pub fn payoffs(&self) -> usize {
        self.width() - usize::from(self.has_text_labels)
    }

    /// The cells from the first of those on.
    pub fn over_payoffs<'r>(&self, row: &'r Row) -> &'r [Cell] {
        row.from(self.used[usize::from(self.has_text_labels)])
    }

    /// The row as a line of the table, if it has a cell in each column but perhaps the first.
    pub fn aligned<'r>(&self, row: &'r Row) -> Option<PlacedLine<'r>> {
        let first = row.at(self.used[0]);
        let rest = row.from(self.used[0] + 1);
        let fits = rest
            .iter()
            .map(|cell| cell.column)
            .eq(self.used[1..].iter().copied())
            && row.cells[0].column >= self.left
            && (first.is_some() || !rest.is_empty());
        fits.then_some(PlacedLine {
            row,
            first,
            rest,
            is_short: false,
        })
    }

    /// The same, or as a header that has no corner cell.
    pub fn as_header<'r>(&self, row: &'r Row) -> Option<PlacedLine<'r>> {
        let cells = &row.cells[..];
        let is_packed = cells
            .iter()
            .map(|cell| cell.column)
            .eq(self.left..self.left + cells.len());
        let short = (is_packed && cells.len() + 1 == self.width()).then_some(PlacedLine {
            row,
            first: None,
            rest: cells,
            is_short: true,
        });
        short.or_else(|| self.aligned(row))
    }

    /// Why a row is not aligned.
    pub fn misfit(&self, row: &Row) -> Diagnostic {
        let count = |row| self.over_payoffs(row).len();
        let missing = self.used[1..]
            .iter()
            .chain(&self.used[..1])
            .find(|&&column| row.at(column).is_none());
        let stray = row.cells.iter().find(|cell| {
            cell.column < self.left
                || (cell.column > self.used[0] && self.used.binary_search(&cell.column).is_err())
        });

        let comparison = format!(
            "{} has {}, but {} has {}",
            self.dialect.row(row.line),
            counted(count(row), "cell"),
            self.dialect.row(self.model.line),
            count(self.model)
        );
        match (stray, missing) {
            (Some(cell), _) => {
                let advice = match self.dialect {
                    Dialect::Delimiter(b',') => {
                        "; if numbers have commas in them, quote them or use semicolons between cells"
                    }
                    _ => "",
                };
                let cause = format!(
                    "{} is outside the table: {comparison}{advice}",
                    quoted(&cell.text)
                );
                self.dialect.fault(row.line, cell.column, cause)
            }
            (None, missing) => {
                let column = missing.copied().unwrap_or(self.left);
                self.dialect
                    .fault(row.line, column, format!("the cell is empty: {comparison}"))
            }
        }
    }
}

/// Whether the first column holds the player's name, or numbers rows that have labels as well.
/// `above` is the row before the first of `rows`.
fn is_beside_the_labels(columns: &[usize], rows: &[&Row], above: Option<&Row>) -> bool {
    let &[outer, inner, ..] = columns else {
        return false;
    };
    let outer_cells = || rows.iter().filter_map(|row| row.at(outer));
    let inner_cells = || rows.iter().filter_map(|row| row.at(inner));
    let Some(first) = outer_cells().next() else {
        return false;
    };
    let has_room = columns.len() > 2;
    let inner_is_text =
        has_room && inner_cells().any(Cell::is_text) && !inner_cells().any(Cell::is_payoff);
    let inner_heading = above.and_then(|row| row.at(inner));

    if first.is_payoff() {
        let is_unnamed = above.is_some_and(|row| row.at(outer).is_none_or(is_saved_index));
        let inner_is_named = has_room && is_unnamed && inner_heading.is_some_and(heads_labels);
        return (inner_is_text || inner_is_named) && is_counting(outer_cells());
    }

    let is_one_name = first.is_text()
        && outer_cells().all(|cell| cell.text == first.text)
        && (rows.len() > 1 || first.text.to_lowercase().starts_with("player"));
    let has_corner_inside = has_room
        && inner_heading.is_none()
        && above.is_some_and(|row| row.at(columns[2]).is_some());
    // Else a first row with no name may be a header, under whose empty corner are labels.
    let is_in_first_row = rows.len() > 1 && rows[0].at(outer).is_some();
    is_one_name && (inner_is_text || has_corner_inside || is_in_first_row)
}
