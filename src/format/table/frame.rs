//! Finds the table in a grid: a full rectangle, among titles and notes.
//!
//! Only a line that is narrower than the table and has no payoffs, or a sentence among spaces, is
//! passed over in silence. Any other that is left out is remarked on, or refused.

use super::cell::{Cell, CellKind};
use super::columns::{Columns, PlacedLine};
use super::grid::{Dialect, Grid, Row};
use super::wording::{are_all_alike, is_made_by_r, is_note, is_short_name, is_unit};
use crate::base::{Diagnosed, Diagnostic, counted, quoted};

pub(super) struct Frame<'a> {
    pub dialect: Dialect,
    /// The first may be a header, and the first cell of each a label.
    pub lines: Vec<PlacedLine<'a>>,
    /// Whether the first line is one of words, from above the payoffs.
    pub starts_with_words: bool,
    /// The column of each line's first cell.
    pub left: usize,
    /// The title or comment just above a table that has no header of words.
    pub caption: Option<String>,
    /// What was left out that may matter.
    pub remarks: Vec<String>,
}

impl<'a> Frame<'a> {
    /// `expects_header` says that the user has promised one.
    pub fn of(grid: &'a Grid, expects_header: bool) -> Diagnosed<Self> {
        let mut finder = Finder {
            expects_header,
            columns: Columns::of(grid)?,
            remarks: grid.remarks.clone(),
        };
        let (above, rest) = grid.rows.split_at(finder.start(&grid.rows));
        let (body, below) = rest.split_at(finder.end(&grid.rows) - above.len());

        let header = finder.header(above, &body[0])?;
        let mut lines: Vec<PlacedLine> = header.into_iter().collect();
        for row in body {
            let columns = &finder.columns;
            let line = if lines.is_empty() && body.len() > 1 {
                columns.as_header(row)
            } else {
                columns.aligned(row)
            };
            lines.push(line.ok_or_else(|| columns.misfit(row))?);
        }
        finder.pass_below(below, &body[body.len() - 1])?;

        let used = &finder.columns.used;
        // Under a header, a gap after the labels is only for looks.
        let mut neighbours = used.windows(2).skip(usize::from(header.is_some()));
        if let Some(pair) = neighbours.find(|pair| pair[0] + 1 < pair[1]) {
            let column = pair[0] + 2;
            finder.remarks.push(format!(
                "column {column} is empty, and was left out; if it parts two matrices, give each a file or a sheet"
            ));
        }
        let caption = above.last().map(Row::text).or_else(|| grid.comment.clone());
        Ok(Self {
            dialect: grid.dialect,
            lines,
            starts_with_words: header.is_some(),
            left: used[0],
            caption: caption.filter(|_| header.is_none()),
            remarks: finder.remarks,
        })
    }

    pub fn width(&self) -> usize {
        1 + self.lines[0].rest.len()
    }
}

struct Finder<'a> {
    columns: Columns<'a>,
    expects_header: bool,
    remarks: Vec<String>,
}

impl Finder<'_> {
    fn is_note(&self, row: &Row) -> bool {
        is_note(row, self.columns.dialect)
    }

    fn is_narrower(&self, row: &Row) -> bool {
        row.cells.len() < self.columns.width() && self.columns.aligned(row).is_none()
    }

    fn has_spaces(&self) -> bool {
        self.columns.dialect == Dialect::Spaces
    }

    /// Whether it has payoffs, or only gaps where they should be.
    fn is_of_the_body(&self, row: &Row) -> bool {
        let cells = self.columns.over_payoffs(row);
        let is_short_header = self.has_spaces()
            && self.as_words(row).is_some_and(|line| line.is_short)
            && row.cells[0].is_text();
        let has_only_values =
            !is_short_header && !cells.is_empty() && !cells.iter().any(Cell::is_text);
        (row.payoffs() > 0 || has_only_values) && !self.is_note(row)
    }

    /// The place of the body's first row.
    fn start(&self, rows: &[Row]) -> usize {
        let mut start = self.columns.core[0];
        // An empty corner marks the top.
        let has_empty_corner = |row| {
            self.columns
                .aligned(row)
                .is_some_and(|line| line.first.is_none())
        };
        let is_title = |row: &Row| row.cells[0].is_text() && self.is_narrower(row);
        while start > 0
            && self.is_of_the_body(&rows[start - 1])
            && !(has_empty_corner(&rows[start]) && is_title(&rows[start - 1]))
        {
            start -= 1;
        }
        start
    }

    /// The place after its last.
    fn end(&self, rows: &[Row]) -> usize {
        let last = rows.iter().rposition(|row| self.is_of_the_body(row));
        1 + last
            .max(self.columns.core.last().copied())
            .expect("there is a core row")
    }

    fn remark(&mut self, row: &Row, reading: &str) {
        let place = self.columns.dialect.row(row.line);
        self.remarks.push(format!(
            "{place}, {}, was left out as {reading}",
            quoted(&row.text())
        ));
    }

    /// The row as a header of words, if it has the shape of one.
    fn as_words<'r>(&self, row: &'r Row) -> Option<PlacedLine<'r>> {
        let line = self.columns.as_header(row).filter(|_| row.payoffs() == 0)?;
        let is_lone = row.cells.len() == 1;
        let is_over_payoffs = self.expects_header || row.indent > 0 || is_made_by_r(&row.cells[0]);
        let is_title = (is_lone && line.is_short && !is_over_payoffs)
            || ((is_lone || line.is_short || self.has_spaces()) && self.is_note(row));
        (!is_title).then_some(line)
    }

    /// Accounts for every row above the body, and returns the one that names its columns.
    fn header<'r>(&mut self, above: &'r [Row], body: &Row) -> Diagnosed<Option<PlacedLine<'r>>> {
        let Some(place) = self.header_place(above)? else {
            if let Some(last) = above.last() {
                self.expect_no_faulty_header(last)?;
                self.remark_on_lone_label(last, body);
                self.remark_on_lost_header(last, body);
            }
            for row in above {
                self.pass_over(row, false)?;
            }
            return Ok(None);
        };

        for row in &above[..place] {
            self.pass_over(row, true)?;
        }
        for row in &above[place + 1..] {
            match self.as_words(row) {
                Some(_) => self.remark(row, "a row of units"),
                None => self.pass_over(row, false)?,
            }
        }
        Ok(self.as_words(&above[place]))
    }

    fn header_place(&self, above: &[Row]) -> Diagnosed<Option<usize>> {
        let Some(nearest) = above.iter().rposition(|row| self.as_words(row).is_some()) else {
            return Ok(None);
        };
        let line_at = |place: usize| self.as_words(&above[place]);

        // Under a header, a label alone is a row whose payoffs are missing.
        let between = &above[nearest + 1..];
        let has_label = |row: &&Row| {
            self.is_narrower(row)
                && row.at(self.columns.used[0]).is_some()
                && (!self.has_spaces() || row.cells.len() == 1)
        };
        if self.columns.has_text_labels
            && let Some(row) = between.iter().find(has_label)
        {
            return Err(self.columns.misfit(row));
        }
        if !between.is_empty()
            && (self.has_spaces() || line_at(nearest).is_some_and(|line| line.is_short))
        {
            return Ok(None);
        }

        // Of several such rows, the header is the last that is neither units nor one name repeated.
        let run: Vec<usize> = (0..=nearest)
            .rev()
            .take_while(|&place| line_at(place).is_some())
            .collect();
        let names = |place: usize| self.columns.over_payoffs(&above[place]);
        let names_actions =
            |&place: &usize| !are_all_alike(names(place)) && !names(place).iter().all(is_unit);
        let chosen = run
            .iter()
            .copied()
            .find(names_actions)
            .unwrap_or(run[run.len() - 1]);

        // Any that has a label, below one that names the actions, is a row with words for payoffs.
        let highest = run.iter().copied().rfind(names_actions).unwrap_or(chosen);
        for &place in run.iter().rev().filter(|&&place| place > highest) {
            let label = line_at(place)
                .and_then(|line| line.first)
                .filter(|_| self.columns.has_text_labels);
            let spoilt = names(place)
                .iter()
                .find(|cell| cell.kind == CellKind::Spoilt);
            if label.is_some_and(|label| !is_unit(label)) || spoilt.is_some() {
                let cell = spoilt.unwrap_or(&names(place)[0]);
                return Err(self.columns.dialect.fault(
                    above[place].line,
                    cell.column,
                    cell.complaint(),
                ));
            }
        }
        Ok(Some(chosen))
    }

    /// A header of another length means that a column is missing, or has no name.
    fn expect_no_faulty_header(&self, row: &Row) -> Diagnosed<()> {
        let starts_inside = row.cells[0].column != self.columns.used[0];
        let is_header =
            row.cells.len() > 1 && row.payoffs() == 0 && (starts_inside || !self.is_narrower(row));
        if !is_header || self.has_spaces() || self.is_note(row) {
            return Ok(());
        }

        let has_corner = self.columns.has_text_labels && !starts_inside;
        let labels = counted(row.cells.len() - usize::from(has_corner), "label");
        let payoffs = counted(self.columns.payoffs(), "payoff");
        let is_unused = |cell: &&Cell| self.columns.used.binary_search(&cell.column).is_err();
        let odd = row.cells.iter().find(is_unused).unwrap_or(&row.cells[0]);
        let cause =
            format!("this line is a header with {labels}, but the rows below have {payoffs}");
        Err(self.columns.dialect.fault(row.line, odd.column, cause))
    }

    /// A title or a note that touches the column of labels may be a row with no payoffs.
    fn remark_on_lone_label(&mut self, row: &Row, neighbour: &Row) {
        let label = row
            .at(self.columns.used[0])
            .filter(|_| self.columns.has_text_labels);
        let is_alone = row.cells.len() == 1 || !self.has_spaces();
        let touches = row.line.abs_diff(neighbour.line) == 1 && is_alone && self.is_narrower(row);
        if touches && label.is_some_and(is_short_name) && !self.is_note(row) {
            self.remark(
                row,
                "a title or a note, though it may be a row whose payoffs are missing",
            );
        }
    }

    /// Among spaces, a name of two words or a number in a label makes a header miss the columns.
    fn remark_on_lost_header(&mut self, row: &Row, body: &Row) {
        let is_placed_so = self.columns.has_text_labels || row.indent > body.indent;
        let has_names = row.cells.len() > 1 && row.cells.iter().all(Cell::is_text);
        let touches = row.line + 1 == body.line;
        if self.has_spaces() && is_placed_so && has_names && touches && !self.is_note(row) {
            self.remark(
                row,
                "a title, though it may be a header that does not fit the columns; if so, put each name that has a space in quotes",
            );
        }
    }

    /// Accounts for a row that is neither the header nor in the body.
    fn pass_over(&mut self, row: &Row, is_above_header: bool) -> Diagnosed<()> {
        let is_wide_prose =
            row.cells.len() > self.columns.width() && row.cells.iter().all(Cell::is_text);
        let may_be_data = row.payoffs() > 0
            && self.columns.has_text_labels
            && self.columns.aligned(row).is_some();
        let is_sentence = self.has_spaces() && (self.is_note(row) || is_wide_prose) && !may_be_data;
        let is_title = self.is_narrower(row)
            && (row.payoffs() == 0 || (is_above_header && row.cells[0].is_text()));
        let is_players_name = row.payoffs() == 0 && are_all_alike(self.columns.over_payoffs(row));
        let is_lone_note = row.cells.len() == 1 && self.is_note(row);
        if is_sentence || is_title || is_lone_note || (is_above_header && is_players_name) {
            return Ok(());
        }

        if row.payoffs() > 0 && !self.is_narrower(row) && !self.is_note(row) {
            return Err(
                Diagnostic::input("").then_place(self.columns.dialect.row(row.line))
                    + " has numbers, but is above the table's header; if these are two tables, give each a file or a sheet",
            );
        }
        self.remark(row, "a title or a note");
        Ok(())
    }

    fn pass_below(&mut self, below: &[Row], last: &Row) -> Diagnosed<()> {
        if let Some(first) = below.first() {
            self.remark_on_lone_label(first, last);
        }
        for row in below {
            let names = self.columns.over_payoffs(row);
            if self.columns.aligned(row).is_some()
                && !self.is_note(row)
                && let Some(cell) = names.first()
            {
                return Err(self
                    .columns
                    .dialect
                    .fault(row.line, cell.column, cell.complaint()));
            }
            self.pass_over(row, false)?;
        }
        Ok(())
    }
}
