//! Standard output and error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use super::stopping::PROCESS;
use crate::stream::{self, StreamError};
use crate::{Error, Monitor, Result};

/// Labels come from files, and must not be able to steer a terminal.
fn harmless(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && character != '\n',
        "\u{fffd}",
    )
}

pub fn print_raw(text: &str) -> Result<()> {
    print_raw_with(text, &PROCESS.with_grace())
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print_raw_with(text: &str, monitor: &Monitor) -> Result<()> {
    match stream::write_all(&mut std::io::stdout(), text.as_bytes(), monitor) {
        Ok(()) => Ok(()),
        Err(StreamError::Failed(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(StreamError::Failed(error)) => Err(Error::input(format!(
            "standard output cannot be written: {error}"
        ))),
        Err(StreamError::Stopped(stop)) => Err(stop.into()),
    }
}

pub fn print_lines(lines: &[String]) -> Result<()> {
    print_raw(&harmless(&(lines.join("\n") + "\n")))
}

/// One line, so that the results of a sweep can be appended to one file.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print_raw(&(serde_json::to_string(value).expect("every key is a string") + "\n"))
}

fn notify(kind: &str, message: impl Display) {
    let line = format!("{kind}: {}\n", harmless(&message.to_string()));
    // With standard error gone there is nobody left to tell.
    let _ = std::io::stderr().write_all(line.as_bytes());
}

pub fn warn(message: impl Display) {
    notify("warning", message);
}

pub fn complain(message: impl Display) {
    notify("error", message);
}

/// Lines of cells, with each column padded to one width.
pub fn table<const N: usize>(indent: &str, rows: &[[String; N]]) -> Vec<String> {
    let length = |cell: &String| cell.chars().count();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| length(&row[column]));
        lengths.max().unwrap_or(0)
    });

    let line = |row: &[String; N]| {
        let mut cells = String::new();
        for (cell, width) in row.iter().zip(widths) {
            cells += cell;
            cells += &" ".repeat(width - length(cell) + 2);
        }
        format!("{indent}{}", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
