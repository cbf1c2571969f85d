//! Tables as pandas, polars, R and MATLAB print them: in columns, and not always whole.

use std::ops::Range;

use super::cell::{Cell, Origin};
use super::grid::{Grid, Row};
use crate::base::{Diagnosed, Diagnostic};

const ELLIPSES: [&str; 5] = ["...", "..", "…", "⋮", "⋯"];
/// R, tibbles and Julia end a shortened table with such words, after or before a count.
const OMISSIONS: [&str; 6] = [
    "more row",
    "more variable",
    "-- omitted",
    "rows omitted",
    "columns omitted",
    "reached getOption",
];

fn refusal(line: usize, fault: &str) -> Diagnostic {
    Diagnostic::input(format!(
        "this is a printed table that {fault}; save it as CSV, and do not print it"
    ))
    .at(format_args!("line {line}"))
}

fn has_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}

/// Refuses a text that says that it is cut short or wrapped.
pub(super) fn expect_whole(text: &str) -> Diagnosed<()> {
    for (number, line) in (1..).zip(text.lines()) {
        if is_cut(line) {
            return Err(refusal(number, "was cut short"));
        }
        if line.trim_end().ends_with(" \\") || names_a_stretch_of_columns(line) {
            return Err(refusal(number, "was wrapped"));
        }
    }
    Ok(())
}

fn is_cut(line: &str) -> bool {
    let words = || {
        let words = line.split([' ', '|', '│', '┆']);
        words.filter(|word| !word.is_empty())
    };
    // A note may trail off in dots too, but it is mostly words.
    let is_mostly_values = || {
        let values = words().filter(|word| has_digit(word) || ELLIPSES.contains(word));
        2 * values.count() > words().count().max(2)
    };
    let has_dots = line.contains("..") || !line.is_ascii();

    (has_dots && words().any(|word| ELLIPSES.contains(&word)) && is_mostly_values())
        || (OMISSIONS.iter().any(|words| line.contains(words)) && has_digit(line))
}

/// MATLAB and Octave head each part of a wide matrix with a line like `Columns 1 through 7`.
fn names_a_stretch_of_columns(line: &str) -> bool {
    let Some(rest) = line.trim_start().strip_prefix("Columns ") else {
        return false;
    };
    let words: Vec<&str> = rest.split_whitespace().collect();
    matches!(words[..], ["1", "through" | "to" | "and", last] if has_digit(last))
}

/// R wraps a wide table with no mark: the first label just comes again, under more names.
pub(super) fn expect_no_second_start(grid: &Grid) -> Diagnosed<()> {
    let mut starts = grid
        .rows
        .windows(2)
        .filter(|pair| pair[0].payoffs() == 0 && pair[1].payoffs() > 0 && pair[1].cells.len() > 1);
    let Some([names, first]) = starts.next() else {
        return Ok(());
    };
    let goes_on = |pair: &&[Row]| {
        pair[1].cells[0].text == first.cells[0].text && pair[0].text() != names.text()
    };
    match starts.find(goes_on).filter(|_| names.indent > first.indent) {
        Some(pair) => Err(refusal(pair[0].line, "was wrapped")),
        None => Ok(()),
    }
}

/// A stretch of a line between spaces.
pub(super) struct Word<'a> {
    pub text: &'a str,
    /// In characters.
    pub span: Range<usize>,
}

impl Word<'_> {
    fn is_payoff(&self) -> bool {
        Cell::new(0, self.text, Origin::Typed).is_payoff()
    }
}

/// Where the columns of a printed table end. Each name ends where the payoffs below it do, and that
/// tells the spaces inside a name from those between cells.
pub(super) struct RightEdges {
    edges: Vec<usize>,
    /// Where the longest label ends.
    labels_end: usize,
}

impl RightEdges {
    /// `None` unless the header and every row are set flush right, beside labels that are flush left.
    pub fn of(header: &[Word], rows: &[Vec<Word>]) -> Option<Self> {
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
    pub fn texts(&self, words: &[Word]) -> Vec<String> {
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
