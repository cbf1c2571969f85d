//! Tables that pandas, polars, R or MATLAB wrapped or cut short when they printed them.

use super::grid::{Grid, Row};
use crate::base::{Diagnosed, Diagnostic};
use crate::format::text::has_digit;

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
