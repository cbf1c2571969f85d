//! The text that lrsnash reads: `m n`, then the two players' matrices.

use super::assemble::Source;
use super::cells::{Budget, Marks, looks_numeric};
use super::text::line_of;
use crate::game::{Matrix, expect_dimensions};
use crate::{Error, Result};

fn size(text: &str) -> Option<[usize; 2]> {
    let mut words = text.split_whitespace().map(|word| {
        word.bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| word.parse().unwrap_or(usize::MAX))
    });
    Some([words.next()??, words.next()??]).filter(|size| !size.contains(&0))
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
    let (Some([rows, columns]), Some(first)) = (size(text), text.lines().next()) else {
        return false;
    };
    let fits = || numbers(text).count() == rows.saturating_mul(columns).saturating_mul(2);
    match first.split_whitespace().count() {
        2 if first.trim().contains('\t') => {
            fits() && (columns != 2 || text.trim().lines().any(|line| line.trim().is_empty()))
        }
        2 => true,
        _ => text.trim().lines().count() == 1 && !first.contains('\t') && fits(),
    }
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Result<Source> {
    let [rows, columns] = size(text)
        .ok_or_else(|| Error::input("the first line must be the numbers of rows and columns"))?;
    expect_dimensions(rows, columns, 1)
        .map_err(|error| error.at("line 1, read as lrsnash's `m n`"))?;
    let (wanted, found) = (2 * rows * columns, numbers(text).count());
    if found != wanted {
        let stop = text.split_whitespace().nth(2 + found).map(|word| {
            format!(
                " before {} on line {}",
                crate::error::quoted(word),
                line_of(text, word)
            )
        });
        return Err(Error::input(format!(
            "as lrsnash text, a {rows} × {columns} game needs {wanted} payoffs, but there are {found}{}",
            stop.unwrap_or_default()
        )));
    }
    let marks = Marks::of(numbers(text), false);
    let read = |word| {
        budget
            .read(word, marks)
            .map_err(|error| error.at(format_args!("line {}", line_of(text, word))))
    };
    let payoffs = numbers(text).map(read).collect::<Result<Vec<_>>>()?;
    let [first, second] = [0, wanted / 2].map(|start| {
        Matrix::new(
            payoffs[start..][..wanted / 2]
                .chunks(columns)
                .map(<[_]>::to_vec),
        )
    });
    Ok(Source {
        place: name.into(),
        title: None,
        name: None,
        labels: [None, None],
        first: first?,
        second: Some(second?),
    })
}
