//! Splits lines into cells at their spaces.

use super::cell::{Cell, Origin};
use super::delimited::expect_no_split_thousands;
use super::grid::{Dialect, Grid, MAX_CELLS_IN_ROW, Row};
use super::printed::{self, RightEdges, Word};
use super::wording::is_note;
use crate::base::{Diagnosed, Monitor, quoted};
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
    follow_printed_columns(&mut grid, text);

    join_lone_name(&mut grid, expects_header);
    Ok(grid)
}

/// A file of one column has no delimiter at all, so its name may have spaces. One like `Row 7` is
/// taken for a name only if the user has promised a header.
fn join_lone_name(grid: &mut Grid, expects_header: bool) {
    let is_data = |row: &Row| row.payoffs() > 0 && !is_note(row, Dialect::Spaces);
    let name = grid.rows.iter().position(is_data).filter(|&first| {
        expects_header
            && grid.rows[first].cells[0].is_text()
            && grid.rows[first + 1..].iter().any(is_data)
    });
    let is_wide =
        |(place, row): (usize, &Row)| is_data(row) && row.cells.len() > 1 && Some(place) != name;
    if grid.rows.iter().enumerate().any(is_wide) || !grid.rows.iter().any(is_data) {
        return;
    }

    for (place, row) in grid.rows.iter_mut().enumerate() {
        if Some(place) == name || row.cells.iter().all(Cell::is_text) {
            row.cells = vec![Cell::new(0, &row.text(), row.cells[0].origin)];
        }
    }
}

/// If the table is printed in columns, these decide what is one cell.
fn follow_printed_columns(grid: &mut Grid, text: &str) -> Option<()> {
    let lines: Vec<&str> = text.lines().collect();
    let line_of = |row: &Row| lines[row.line - 1];
    let is_in_table = |row: &Row| row.payoffs() > 0 && !is_note(row, Dialect::Spaces);
    let last = grid.rows.iter().rposition(is_in_table)?;

    // Every line of such a table is as long as the others.
    let length = |row: &Row| line_of(row).trim_end().chars().count();
    let is_full = |row: &Row| length(row) == length(&grid.rows[last]);
    let mut first = last;
    while first > 0 && is_full(&grid.rows[first - 1]) && grid.rows[first - 1].payoffs() > 0 {
        first -= 1;
    }

    // pandas prints the name of the rows on a line of its own, below the header.
    let rows_name = first.checked_sub(1).filter(|&place| {
        let row = &grid.rows[place];
        place > 0
            && row.indent == 0
            && row.payoffs() == 0
            && !is_full(row)
            && is_full(&grid.rows[place - 1])
    });
    let header = match rows_name {
        Some(place) => place - 1,
        None if first > 0 && is_full(&grid.rows[first - 1]) => first - 1,
        // The names start with numbers, or have some in them.
        None if first < last && grid.rows[first].indent > grid.rows[last].indent => first,
        None => return None,
    };
    let body = first.max(header + 1)..last + 1;
    if grid.rows[header..=last]
        .iter()
        .any(|row| line_of(row).contains(['"', '\t']))
    {
        return None;
    }

    let names = words(line_of(&grid.rows[header]));
    let rows: Vec<Vec<Word>> = grid.rows[body.clone()]
        .iter()
        .map(|row| words(line_of(row)))
        .collect();
    let edges = RightEdges::of(&names, &rows);
    if let Some(edges) = &edges {
        let places = [header].into_iter().chain(body);
        for (place, words) in places.zip([&names].into_iter().chain(&rows)) {
            let texts = edges.texts(words).into_iter().enumerate();
            let filled = texts.filter(|(_, text)| !text.is_empty());
            grid.rows[place].cells = filled
                .map(|(column, text)| Cell::new(column, &text, Origin::Typed))
                .collect();
        }
    }

    // Only its padding tells that name from a row with no payoffs.
    let place = rows_name?;
    let is_padded = line_of(&grid.rows[place]).chars().count() == length(&grid.rows[last]);
    if !is_padded && edges.is_none() {
        return None;
    }
    let row = grid.rows.remove(place);
    if !is_padded {
        grid.remarks.push(format!(
            "line {}, {}, was left out as the name of the rows, though it may be a row whose payoffs are missing",
            row.line,
            quoted(&row.text())
        ));
    }
    name_the_players(&mut grid.rows[header], &row.text());
    Some(())
}

/// Puts the name of the rows in the header's corner, before that of the columns if it is there.
fn name_the_players(header: &mut Row, rows_name: &str) {
    if header.indent == 0 {
        let both = format!("{rows_name} \\ {}", header.cells[0].text);
        header.cells[0] = Cell::new(0, &both, Origin::Typed);
        return;
    }
    for (column, cell) in (1..).zip(&mut header.cells) {
        cell.column = column;
    }
    header
        .cells
        .insert(0, Cell::new(0, rows_name, Origin::Typed));
}

fn words(line: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = line.trim_end();
    let mut start = 0;
    while !rest.is_empty() {
        let bare = rest.trim_start_matches(' ');
        start += rest.len() - bare.len();
        let (text, after) = bare.split_at(word_length(bare));
        let end = start + text.chars().count();
        words.push(Word {
            text,
            span: start..end,
        });
        start = end;
        rest = after;
    }
    words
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
fn word_length(text: &str) -> usize {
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
