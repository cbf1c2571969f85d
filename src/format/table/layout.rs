//! A table whose header and labels are settled, and the matrices that it gives.

use super::Hints;
use super::cell::{Cell, CellKind, Origin};
use super::columns::PlacedLine;
use super::frame::Frame;
use super::grid::Dialect;
use crate::base::number::Rational;
use crate::base::{Cells, Diagnosed, Diagnostic, Setting, quoted};
use crate::format::assemble::{Labels, Source};
use crate::format::budget::Budget;
use crate::format::marks::{Marks, in_brackets};
use crate::game::Matrix;

pub(super) struct Layout<'a> {
    /// What a message calls the table.
    pub place: &'a str,
    pub dialect: Dialect,
    pub header: Option<PlacedLine<'a>>,
    pub body: &'a [PlacedLine<'a>],
    has_labels: bool,
    /// The column of each line's first cell.
    left: usize,
}

impl<'a> Layout<'a> {
    pub fn new(
        place: &'a str,
        frame: &'a Frame<'a>,
        has_header: bool,
        has_labels: bool,
    ) -> Diagnosed<Self> {
        let top = frame.lines[0];
        // Words that are too few for the columns, or that only happen to be as many, are a title.
        let is_loose = top.first.is_none() || frame.dialect == Dialect::Spaces;
        let lacks_a_name = top.first.is_none() && !has_labels;
        let is_title = frame.starts_with_words && is_loose && (!has_header || lacks_a_name);

        let layout = Self {
            place,
            dialect: frame.dialect,
            header: Some(top).filter(|_| has_header && !is_title),
            body: &frame.lines[usize::from(has_header || is_title)..],
            has_labels,
            left: frame.left,
        };
        if layout.body.is_empty() || (has_labels && frame.width() == 1) {
            return Err(Diagnostic::input(
                "beside the header and the labels, there are no payoffs",
            ));
        }
        let mut lines = layout.header.iter().chain(layout.body);
        if !has_labels && let Some(line) = lines.find(|line| line.first.is_none()) {
            return Err(layout
                .dialect
                .fault(line.row.line, layout.left, "the cell is empty"));
        }
        Ok(layout)
    }

    /// The cell of the header that is above the labels.
    pub fn corner(&self) -> Option<&'a Cell> {
        self.header?.first.filter(|_| self.has_labels)
    }

    fn payoffs_of(&self, line: PlacedLine<'a>) -> impl Iterator<Item = &'a Cell> + Clone + use<'a> {
        let first = line.first.filter(|_| !self.has_labels);
        first.into_iter().chain(line.rest)
    }

    /// Row by row, each with the number of its line.
    pub fn payoffs(&self) -> impl Iterator<Item = (usize, &'a Cell)> {
        self.body
            .iter()
            .flat_map(|&line| self.payoffs_of(line).map(move |cell| (line.row.line, cell)))
    }

    pub fn source(&self, cells: Cells, hints: Hints, budget: &mut Budget) -> Diagnosed<Source> {
        let marks = self.marks(cells, hints);
        let mut matrix = |side: Option<usize>| -> Diagnosed<Matrix> {
            let mut rows = Vec::with_capacity(self.body.len());
            for &line in self.body {
                let mut read = |cell| {
                    number(cell, side, marks, budget)
                        .map_err(|error| self.locate(error, line.row.line, cell, hints))
                };
                rows.push(
                    self.payoffs_of(line)
                        .map(&mut read)
                        .collect::<Diagnosed<Vec<_>>>()?,
                );
            }
            Ok(Matrix::new(rows)?)
        };
        let source = match cells {
            Cells::Numbers => Source::new(self.place, matrix(None)?, None),
            Cells::Pairs => Source::new(self.place, matrix(Some(0))?, Some(matrix(Some(1))?)),
        };

        let label = |line: &PlacedLine| {
            line.first
                .map_or_else(String::new, |cell| cell.text.to_string())
        };
        let names = |line| {
            self.payoffs_of(line)
                .map(|cell| cell.text.to_string())
                .collect()
        };
        let labels = Labels {
            rows: self
                .has_labels
                .then(|| self.body.iter().map(label).collect()),
            columns: self.header.map(names),
        };
        Ok(Source { labels, ..source })
    }

    fn marks(&self, cells: Cells, hints: Hints) -> Marks {
        let typed = || {
            self.payoffs()
                .map(|(_, cell)| cell)
                .filter(|cell| cell.origin != Origin::Stored)
        };
        let numbers = typed().flat_map(|cell| match cells {
            Cells::Pairs => cell.halves().unwrap_or_default(),
            Cells::Numbers => [&cell.text, ""],
        });
        let accounting = hints.cells == Some(Cells::Numbers)
            && typed().any(|cell| in_brackets(&cell.text).is_some());
        Marks::of(numbers, self.dialect == Dialect::Delimiter(b';')).with_accounting(accounting)
    }

    /// Names the cell, and the setting that would read it otherwise.
    fn locate(&self, mut error: Diagnostic, line: usize, cell: &Cell, hints: Hints) -> Diagnostic {
        if error.is_interruption() {
            return error;
        }
        if hints.cells.is_none() && in_brackets(&cell.text).is_some() {
            error = error
                + "; if brackets mark a negative number, give "
                + Setting::Cells(Cells::Numbers);
        } else if hints.cells.is_none() && cell.kind == CellKind::NumberOrPair {
            error = error + "; if it is a pair, give " + Setting::Cells(Cells::Pairs);
        }
        if hints.header.is_none() && self.header.is_none() && line == self.body[0].row.line {
            error = error
                + "; if this line is a header, give "
                + Setting::Header(true)
                + " or leave its corner cell empty";
        }
        if hints.labels.is_none() && !self.has_labels && cell.column == self.left {
            error = error + "; if this column holds labels, give " + Setting::Labels(true);
        }
        error.at(self.dialect.cell(line, cell.column))
    }

    /// Where the labels came from.
    pub fn describe_labels(&self) -> String {
        let header = self
            .header
            .map(|line| format!("column labels from {}", self.dialect.row(line.row.line)));
        let labels = self
            .has_labels
            .then(|| format!("row labels from column {}", self.left + 1));
        match (header, labels) {
            (Some(header), Some(labels)) => format!("{header} and {labels}"),
            (Some(header), None) => format!("{header} and no row labels"),
            (None, Some(labels)) => format!("{labels} and no column labels"),
            (None, None) => "no labels".into(),
        }
    }
}

/// `side` picks one half of a pair.
fn number(
    cell: &Cell,
    side: Option<usize>,
    marks: Marks,
    budget: &mut Budget,
) -> Diagnosed<Rational> {
    let mixture = || {
        let text = quoted(&cell.text);
        Diagnostic::input(format!(
            "{text}: every cell must be a number, or every cell a pair like (3, 1)"
        ))
    };
    match (cell.origin, side) {
        (Origin::Date | Origin::Error | Origin::Raised, _) => {
            Err(Diagnostic::input(cell.complaint()))
        }
        (Origin::Stored, None) => budget.read(&cell.text, Marks::default()),
        (_, Some(side)) if cell.is_payoff() || cell.halves().is_some() => {
            budget.read(cell.halves().ok_or_else(mixture)?[side], marks)
        }
        (_, None) if cell.kind == CellKind::Pair => {
            budget.read(&cell.text, marks).map_err(|error| {
                if error.is_interruption() {
                    error
                } else {
                    mixture()
                }
            })
        }
        _ if cell.kind == CellKind::Spoilt && cell.halves().is_none() => {
            Err(Diagnostic::input(cell.complaint()))
        }
        _ => budget.read(&cell.text, marks),
    }
}
