//! The text that lrsnash reads: `m n`, then the two players' matrices.

use super::assemble::Source;
use super::budget::Budget;
use super::marks::{Marks, looks_numeric};
use super::text::{is_digits, line_of};
use crate::base::limits::expect_dimensions;
use crate::base::{Diagnosed, Diagnostic, Format, Setting, quoted};
use crate::game::{Matrix, Size};

/// The first two words, if they are positive integers.
fn size(text: &str) -> Option<Size> {
    let mut words = text.split_whitespace();
    let mut next_count = || {
        let digits = words.next().filter(|word| is_digits(word))?;
        // One that overflows is past every limit anyway.
        Some(digits.parse().unwrap_or(usize::MAX)).filter(|count| *count > 0)
    };
    Some(Size {
        rows: next_count()?,
        columns: next_count()?,
    })
}

/// Whatever follows the numbers is a comment.
fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace()
        .skip(2)
        .take_while(|word| looks_numeric(word))
}

fn has_every_payoff(text: &str) -> bool {
    size(text).is_some_and(|size| {
        numbers(text).count() == size.rows.saturating_mul(size.columns).saturating_mul(2)
    })
}

/// Whether the lines of numbers are all as long, and are all or none of them set apart by blank lines.
fn is_rectangle(text: &str) -> bool {
    let is_numeric = |line: &&str| line.split_whitespace().next().is_none_or(looks_numeric);
    let lines: Vec<&str> = text.trim().lines().take_while(is_numeric).collect();
    let widths = lines.iter().map(|line| line.split_whitespace().count());
    let rows: Vec<usize> = widths.filter(|width| *width > 0).collect();

    let runs = lines
        .split(|line| line.trim().is_empty())
        .filter(|run| !run.is_empty())
        .count();
    rows.iter().all(|width| *width == rows[0])
        && (runs == 1 || (runs == rows.len() && !has_every_payoff(text)))
}

/// Whether it is whole lrsnash text, and a table too.
pub(super) fn is_also_table(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    let is_one_line = text.trim().lines().count() == 1;
    (first.split_whitespace().count() == 2 || is_one_line)
        && has_every_payoff(text)
        && is_rectangle(text)
}

/// Whether its sizes are `1 2`, as a header may be, and the payoffs are not two to a line.
pub(super) fn may_start_with_header(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let is_small = size(text)
        == Some(Size {
            rows: 1,
            columns: 2,
        });
    is_small
        && !lines
            .take(3)
            .all(|line| line.split_whitespace().count() == 2)
}

/// A table of two columns starts with two numbers too. Where both would do, tabs suggest the table.
pub(super) fn recognises(text: &str) -> bool {
    if size(text).is_none() {
        return false;
    }
    let first = text.lines().next().unwrap_or_default().trim();
    let has_tabs = first.contains('\t');

    if is_also_table(text) {
        return !has_tabs;
    }
    // A faulty file is still lrsnash text, so that its fault is named.
    first.split_whitespace().count() == 2
        && !is_rectangle(text)
        && (!has_tabs || has_every_payoff(text))
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Diagnosed<Source> {
    let Some(size) = size(text) else {
        return Err(Diagnostic::input(
            "the first line must be the numbers of rows and columns",
        ));
    };
    expect_dimensions(size.rows, size.columns, 1)
        .map_err(|error| error.at("line 1, read as lrsnash's `m n`"))?;

    let cells = size.rows * size.columns;
    let found = numbers(text).count();
    if found != 2 * cells {
        let end = match text.split_whitespace().nth(2 + found) {
            Some(word) => format!(" before {} on line {}", quoted(word), line_of(text, word)),
            None => String::new(),
        };
        let cause = format!(
            "as lrsnash text, a {size} game needs {} payoffs, but there are {found}{end}",
            2 * cells
        );
        return Err(Diagnostic::input(cause)
            + "; if it is a table, give "
            + Setting::Format(Format::Table));
    }

    let marks = Marks::of(numbers(text), false);
    let mut payoffs = Vec::with_capacity(found);
    for word in numbers(text) {
        let on_its_line =
            |error: Diagnostic| error.at(format_args!("line {}", line_of(text, word)));
        payoffs.push(budget.read(word, marks).map_err(on_its_line)?);
    }

    let (first, second) = payoffs.split_at(cells);
    let matrix = |payoffs: &[_]| Matrix::new(payoffs.chunks(size.columns).map(<[_]>::to_vec));
    Ok(Source::new(name, matrix(first)?, Some(matrix(second)?)))
}
