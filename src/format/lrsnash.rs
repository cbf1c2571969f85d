//! The text that lrsnash reads: `m n`, then the two players' matrices.

use super::assemble::Source;
use super::budget::Budget;
use super::cells::{Marks, looks_numeric};
use super::text::{is_digits, line_of};
use crate::error::quoted;
use crate::game::{Matrix, Size, expect_dimensions};
use crate::{Error, Result};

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

/// A table of two columns starts with two numbers too. It is taken for a table only if it has tabs,
/// the same shape throughout and no blank line between two matrices.
pub(super) fn recognises(text: &str) -> bool {
    let Some(Size { rows, columns }) = size(text) else {
        return false;
    };
    let first = text.lines().next().unwrap_or_default();
    let has_every_payoff =
        || numbers(text).count() == rows.saturating_mul(columns).saturating_mul(2);

    if first.split_whitespace().count() != 2 {
        let is_one_line = text.trim().lines().count() == 1;
        return is_one_line && !first.contains('\t') && has_every_payoff();
    }
    if !first.trim().contains('\t') {
        return true;
    }
    let has_blank_line = text.trim().lines().any(|line| line.trim().is_empty());
    has_every_payoff() && (columns != 2 || has_blank_line)
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Result<Source> {
    let Some(size) = size(text) else {
        return Err(Error::input(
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
        return Err(Error::input(format!(
            "as lrsnash text, a {size} game needs {} payoffs, but there are {found}{end}",
            2 * cells
        )));
    }

    let marks = Marks::of(numbers(text), false);
    let mut payoffs = Vec::with_capacity(found);
    for word in numbers(text) {
        let on_its_line = |error: Error| error.at(format_args!("line {}", line_of(text, word)));
        payoffs.push(budget.read(word, marks).map_err(on_its_line)?);
    }

    let (first, second) = payoffs.split_at(cells);
    let matrix = |payoffs: &[_]| Matrix::new(payoffs.chunks(size.columns).map(<[_]>::to_vec));
    Ok(Source::new(name, matrix(first)?, Some(matrix(second)?)))
}
