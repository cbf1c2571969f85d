//! Tables that are printed in columns, set flush right. The columns say which spaces part cells.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::{Cell, Origin};
use super::grid::{Grid, Row};
use super::spaced::word_length;
use super::wording::is_spaced_data;
use crate::base::quoted;

/// The places of a printed table's lines among the grid's rows.
struct Extent {
    header: usize,
    /// pandas prints the name of the rows on a line of its own, below the header.
    rows_name: Option<usize>,
    body: Range<usize>,
    /// Of each line of the header and the body, in characters.
    length: usize,
}

impl Extent {
    /// `None` unless the last rows, and a header above them, are equally long.
    fn of(rows: &[Row], lines: &[&str]) -> Option<Self> {
        let last = rows.iter().rposition(is_spaced_data)?;
        let length_of = |place: usize| lines[rows[place].line - 1].trim_end().chars().count();
        let length = length_of(last);
        let is_full = |place: usize| length_of(place) == length;

        let mut first = last;
        while first > 0 && is_full(first - 1) && rows[first - 1].payoffs() > 0 {
            first -= 1;
        }

        let is_name = |row: &Row| row.indent == 0 && row.payoffs() == 0;
        let rows_name = first.checked_sub(1).filter(|&place| {
            place > 0 && is_name(&rows[place]) && !is_full(place) && is_full(place - 1)
        });
        let header = match rows_name {
            Some(place) => place - 1,
            None if first > 0 && is_full(first - 1) => first - 1,
            // The names start with numbers, or have some in them.
            None if first < last && rows[first].indent > rows[last].indent => first,
            None => return None,
        };

        // Quotes say where cells end, and tabs have no width.
        let is_marked = |row: &Row| lines[row.line - 1].contains(['"', '\t']);
        (!rows[header..=last].iter().any(is_marked)).then_some(Self {
            header,
            rows_name,
            body: first.max(header + 1)..last + 1,
            length,
        })
    }

    /// Splits the lines again at the edges of their columns. Returns whether there are such edges.
    fn regroup(&self, rows: &mut [Row], lines: &[&str]) -> bool {
        let places: Vec<usize> = [self.header].into_iter().chain(self.body.clone()).collect();
        let by_line: Vec<Vec<Word>> = places
            .iter()
            .map(|&place| words(lines[rows[place].line - 1]))
            .collect();
        let Some(edges) = RightEdges::of(&by_line[0], &by_line[1..]) else {
            return false;
        };

        for (place, words) in places.into_iter().zip(&by_line) {
            let texts = edges.texts(words).into_iter().enumerate();
            let filled = texts.filter(|(_, text)| !text.is_empty());
            rows[place].cells = filled
                .map(|(column, text)| Cell::new(column, &text, Origin::Typed))
                .collect();
        }
        true
    }
}

/// If the table is printed in columns, these decide what is one cell.
pub(super) fn follow_printed_columns(grid: &mut Grid, lines: &[&str]) {
    let Some(extent) = Extent::of(&grid.rows, lines) else {
        return;
    };
    let has_edges = extent.regroup(&mut grid.rows, lines);
    let Some(place) = extent.rows_name else {
        return;
    };

    // Only its padding tells the name of the rows from a row with no payoffs.
    let is_padded = lines[grid.rows[place].line - 1].chars().count() == extent.length;
    if is_padded || has_edges {
        let row = grid.rows.remove(place);
        name_the_players(&mut grid.rows[extent.header], &row.text());
        if !is_padded {
            grid.remarks.push(format!(
                "line {}, {}, was left out as the name of the rows, though it may be a row whose payoffs are missing",
                row.line,
                quoted(&row.text())
            ));
        }
    }
}

/// In a print whose header is out of line, a number that clings to each label may be part of it.
pub(super) fn remark_on_numbers_in_labels(grid: &Grid, lines: &[&str]) -> Option<String> {
    let mut ends = HashSet::new();
    let body = || grid.rows.iter().filter(|row| row.payoffs() > 1);
    for row in body() {
        let [label, number, next, ..] = &words(lines[row.line - 1])[..] else {
            return None;
        };
        let clings =
            label.span.end + 1 == number.span.start && number.span.end + 1 < next.span.start;
        if !clings || !row.cells[0].is_text() || *row.cells[0].text != *label.text {
            return None;
        }
        ends.insert(number.span.end);
    }

    // Payoffs in a column would end alike.
    let first = body().next().filter(|_| ends.len() > 1)?;
    Some(format!(
        "line {}: {} was read as a payoff, but may be part of the label; if so, put each label in quotes",
        first.line,
        quoted(&first.cells[1].text)
    ))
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
        let bare = rest.trim_start_matches([' ', '\t']);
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

/// A stretch of a line between spaces.
struct Word<'a> {
    text: &'a str,
    /// Where the word lies in its line, in characters.
    span: Range<usize>,
}

impl Word<'_> {
    fn is_payoff(&self) -> bool {
        Cell::new(0, self.text, Origin::Typed).is_payoff()
    }
}

/// Where the columns of a printed table end. Each name ends where the payoffs below it do, and that
/// tells the spaces inside a name from those between cells.
struct RightEdges {
    edges: Vec<usize>,
    /// Where the longest label ends.
    labels_end: usize,
}

impl RightEdges {
    /// `None` unless the header and every row are set flush right, beside labels that are flush left.
    fn of(header: &[Word], rows: &[Vec<Word>]) -> Option<Self> {
        let ends = |words: &[Word]| words.iter().map(|word| word.span.end).collect::<Vec<_>>();
        let last_row = rows.last()?;
        let header_ends = ends(header);

        // A payoff is one word, so the columns are as many of the last words as have a name above.
        let is_named = |word: &&Word| header_ends.binary_search(&word.span.end).is_ok();
        let columns = last_row[1..].iter().rev().take_while(is_named).count();
        let edges = ends(&last_row[last_row.len() - columns..]);
        if columns == 0 || header_ends.last() != edges.last() {
            return None;
        }

        let mut labels_end = 0;
        // Lines with single spaces can be equally long by chance.
        let mut has_gap = false;
        for row in rows {
            let (label, payoffs) = row.split_at(row.len().checked_sub(columns)?);
            let is_one_label = label.first()?.span.start == last_row[0].span.start
                && !label[0].is_payoff()
                && are_one_space_apart(label);
            if !is_one_label || ends(payoffs) != edges || !payoffs.iter().all(Word::is_payoff) {
                return None;
            }
            let end = label[label.len() - 1].span.end;
            labels_end = labels_end.max(end);
            has_gap |= payoffs[0].span.start > end + 1;
        }

        let found = Self { edges, labels_end };
        let names = found.group(header);
        let is_one_name = |name: &&[Word]| !name.is_empty() && are_one_space_apart(name);
        let has_corner_at_left = names[0]
            .first()
            .is_none_or(|corner| corner.span.start == last_row[0].span.start);
        (has_gap
            && has_corner_at_left
            && are_one_space_apart(names[0])
            && names[1..].iter().all(is_one_name))
        .then_some(found)
    }

    /// The words of a line's label, and then those of each column.
    fn group<'w, 'a>(&self, words: &'w [Word<'a>]) -> Vec<&'w [Word<'a>]> {
        let in_label = words.partition_point(|word| word.span.start < self.labels_end);
        let (label, mut rest) = words.split_at(in_label);

        let mut groups = vec![label];
        for edge in &self.edges {
            let (group, after) = rest.split_at(rest.partition_point(|word| word.span.end <= *edge));
            groups.push(group);
            rest = after;
        }
        groups
    }

    /// The texts of a line's cells. The first is empty for a header with no corner.
    fn texts(&self, words: &[Word]) -> Vec<String> {
        let join = |group: &[Word]| {
            group
                .iter()
                .map(|word| word.text)
                .collect::<Vec<_>>()
                .join(" ")
        };
        self.group(words).into_iter().map(join).collect()
    }
}

fn are_one_space_apart(words: &[Word]) -> bool {
    words
        .windows(2)
        .all(|pair| pair[0].span.end + 1 == pair[1].span.start)
}
