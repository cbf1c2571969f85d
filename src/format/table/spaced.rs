//! Splits lines into cells at their spaces.

use super::cell::{Cell, Origin};
use super::delimited::expect_no_split_thousands;
use super::grid::{Dialect, Grid, MAX_CELLS_IN_ROW, Row};
use super::wording::is_spaced_data;
use super::{flush, printed};
use crate::base::{Diagnosed, Monitor};
use crate::format::marks::CURRENCIES;
use crate::format::text::{between, trim, unquoted};

const SPACES: [char; 2] = [' ', '\t'];

pub(super) fn split(text: &str, expects_header: bool, monitor: &Monitor) -> Diagnosed<Grid> {
    let mut grid = Grid::new(Dialect::Spaces);
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.is_empty()) {
        monitor.poll()?;
        let cells = cells(trim(line).trim_end_matches([',', ';']));
        for pair in cells.windows(2) {
            expect_no_split_thousands(&pair[0], ' ', &pair[1].text)
                .map_err(|error| error.at(format_args!("line {number}")))?;
        }

        grid.push_row(number, cells)?;
        if let Some(row) = grid.rows.last_mut().filter(|row| row.line == number) {
            row.indent = line.len() - line.trim_start_matches(SPACES).len();
        }
    }

    printed::expect_no_second_start(&grid)?;
    let lines: Vec<&str> = text.lines().collect();
    flush::follow_printed_columns(&mut grid, &lines);
    let remark = flush::remark_on_numbers_in_labels(&grid, &lines);
    grid.remarks.extend(remark);

    join_lone_name(&mut grid, expects_header);
    Ok(grid)
}

/// A file of one column has no delimiter at all, so its name may have spaces. One like `Row 7` is
/// taken for a name only if the user has promised a header.
fn join_lone_name(grid: &mut Grid, expects_header: bool) {
    let name = grid.rows.iter().position(is_spaced_data).filter(|&first| {
        expects_header
            && grid.rows[first].cells[0].is_text()
            && grid.rows[first + 1..].iter().any(is_spaced_data)
    });
    let is_wide = |(place, row): (usize, &Row)| {
        is_spaced_data(row) && row.cells.len() > 1 && Some(place) != name
    };
    if grid.rows.iter().enumerate().any(is_wide) || !grid.rows.iter().any(is_spaced_data) {
        return;
    }

    for (place, row) in grid.rows.iter_mut().enumerate() {
        if Some(place) == name || row.cells.iter().all(Cell::is_text) {
            row.cells = vec![Cell::new(0, &row.text(), row.cells[0].origin)];
        }
    }
}

fn cells(line: &str) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut rest = trim(line);
    while !rest.is_empty() && cells.len() <= MAX_CELLS_IN_ROW {
        let (word, after) = rest.split_at(word_length(rest));
        let origin = if between(word, '"', '"').is_some() {
            Origin::Quoted
        } else {
            Origin::Typed
        };
        // R writes `""` for an empty corner.
        if !unquoted(word).is_empty() {
            cells.push(Cell::new(0, unquoted(word), origin));
        }
        rest = trim(after);
    }

    // Before a row's payoffs, several words are one label.
    let words = cells.iter().take_while(|cell| cell.is_text()).count();
    if words > 1 && cells.last().is_some_and(Cell::is_payoff) {
        let label: Vec<&str> = cells[..words].iter().map(|cell| &*cell.text).collect();
        let label = Cell::new(0, &label.join(" "), Origin::Typed);
        cells.splice(..words, [label]);
    }

    for (column, cell) in cells.iter_mut().enumerate() {
        cell.column = column;
    }
    cells
}

/// A word goes on through quotes and brackets, and over the space of `3, 1` and `$ 3`.
pub(super) fn word_length(text: &str) -> usize {
    // The search ends at the next bracket of either kind, so a line of stray ones stays cheap.
    let closing = match text.as_bytes()[0] {
        b'"' => text[1..].find('"'),
        b'(' => text[1..]
            .find(['(', ')'])
            .filter(|&place| text[1 + place..].starts_with(')')),
        _ => None,
    };
    let end_from = |start: usize| {
        text[start..]
            .find(SPACES)
            .map_or(text.len(), |place| start + place)
    };
    let end = end_from(closing.map_or(0, |place| place + 2));

    let follows_digit = |before: &str| before.ends_with(|last: char| last.is_ascii_digit());
    let is_currency = text[..end].trim_matches(CURRENCIES).is_empty();
    if is_currency || text[..end].strip_suffix(',').is_some_and(follows_digit) {
        return end_from(text.len() - text[end..].trim_start_matches(SPACES).len());
    }
    end
}
