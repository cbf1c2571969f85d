//! Splits CSV, TSV and their kin into cells.

use super::table::{Cell, Grid};
use super::text::{trim, unquoted};
use crate::game::MAX_DIMENSION;
use crate::{Error, Result};

/// The first of tab, semicolon, comma and bar that most lines have outside quotes and brackets.
fn delimiter(text: &str) -> Option<u8> {
    let lines: Vec<&str> = text
        .lines()
        .map(trim)
        .filter(|line| !line.is_empty())
        .rev()
        .take(20)
        .collect();
    let has = |line: &str, delimiter: u8| {
        let (mut quoted, mut bracketed) = (false, false);
        line.bytes().any(|byte| {
            quoted ^= byte == b'"';
            bracketed = byte == b'(' || (bracketed && byte != b')');
            byte == delimiter && !quoted && !bracketed
        })
    };
    let common = |&delimiter: &u8| {
        has(lines[0], delimiter)
            && 3 * lines.iter().filter(|line| has(line, delimiter)).count() >= lines.len()
    };
    let most = |&delimiter: &u8| {
        2 * lines.iter().filter(|line| has(line, delimiter)).count() >= lines.len()
    };
    let candidates = || b"\t;,|".iter().copied().filter(|_| !lines.is_empty());
    candidates()
        .find(common)
        .or_else(|| candidates().find(most))
}

pub(super) fn split(text: &str, monitor: &crate::Monitor) -> Result<Grid> {
    // Excel reads, and some tools write, a first line that names the delimiter.
    let declared = text.lines().next().and_then(|line| {
        match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
            &[delimiter] => Some(delimiter),
            _ => None,
        }
    });
    let delimiter = declared.or_else(|| delimiter(text)).unwrap_or(b' ');
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) = (
        Grid {
            rows: Vec::new(),
            semicolons: delimiter == b';',
        },
        csv::StringRecord::new(),
    );
    // The reader's own line count lags behind blank lines.
    let (mut line, mut counted) = (1, 0);
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::input(error.to_string()))?
    {
        monitor.poll()?;
        let start = record
            .position()
            .map_or(counted, |position| position.byte() as usize);
        let start = start
            + text.as_bytes()[start..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count();
        line += text.as_bytes()[counted..start]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        counted = start;
        if declared.is_none() || line > 1 {
            grid.push_row(cells(&record, delimiter, line)?)?;
        }
    }
    Ok(grid)
}

fn cells(record: &csv::StringRecord, delimiter: u8, line: usize) -> Result<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    let fields = record
        .iter()
        .map(trim)
        .filter(|field| delimiter != b' ' || !field.is_empty());
    let (mut column, mut open) = (0, false);
    for field in fields {
        // Quotes after a stray space are not quotes to the CSV reader.
        let field = unquoted(field);
        match cells.last_mut() {
            // An unquoted pair is split at its own comma.
            Some(last) if open && field.ends_with([')', '"']) => {
                last.text = format!("{}{} {field}", last.text, char::from(delimiter))
                    .trim_matches('"')
                    .into();
                open = false;
                continue;
            }
            Some(last) if delimiter == b',' && splits_thousands(&last.text, field) => {
                return Err(Error::input(format!(
                    "line {line}: `{},{field}` is ambiguous: it may be two numbers, or one with a comma; write numbers without grouping or leading zeros",
                    last.text
                )));
            }
            _ => {}
        }
        open = field.trim_start_matches('"').starts_with('(') && !field.contains(')');
        if !field.is_empty() {
            cells.push(Cell {
                line,
                column,
                text: field.into(),
                stored: false,
            });
        }
        column += 1;
        if cells.len() > MAX_DIMENSION + 1 {
            break;
        }
    }
    Ok(cells)
}

/// `1,000` without quotes arrives as `1` and `000`.
fn splits_thousands(before: &str, after: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (before, after) = (
        before.trim_start_matches(['-', '−']),
        after.split('.').next().unwrap_or(after),
    );
    digits(before)
        && before.len() <= 3
        && !before.starts_with('0')
        && digits(after)
        && after.len() == 3
        && after.starts_with('0')
}
