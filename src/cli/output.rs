//! Standard output and error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use super::stopping::PROCESS;
use crate::base::stream::{self, StreamError};
use crate::base::{Diagnostic, Error, FrontEnd, Monitor, Result};
use crate::check::inert;
use crate::report::Describe;

pub fn print_raw(text: &str) -> Result<()> {
    print_raw_with(text, &PROCESS.with_grace())
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print_raw_with(text: &str, monitor: &Monitor) -> Result<()> {
    print_parts([text], monitor)
}

/// Takes no more parts once the reader has gone away.
pub fn print_parts(
    parts: impl IntoIterator<Item = impl AsRef<str>>,
    monitor: &Monitor,
) -> Result<()> {
    let mut parts = parts.into_iter();
    match parts.try_for_each(|part| {
        stream::write_all(&mut io::stdout(), part.as_ref().as_bytes(), monitor)
    }) {
        Ok(()) => Ok(()),
        Err(StreamError::Failed(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(StreamError::Failed(error)) => Err(Error::input(format!(
            "standard output cannot be written: {error}"
        ))),
        Err(StreamError::Stopped(stop)) => Err(stop.into()),
    }
}

/// Prints an answer's warnings, and then its JSON or its text.
pub fn print_answer(answer: &impl Describe, as_json: bool) -> Result<()> {
    print_framed(answer, as_json, &[], "")
}

/// As [`print_answer`]. In the text, `layouts` follow the line on the game, and `closing` ends it.
pub fn print_framed(
    answer: &impl Describe,
    as_json: bool,
    layouts: &[String],
    closing: &str,
) -> Result<()> {
    warn_all(answer.warnings());
    if as_json {
        return print_json(answer);
    }

    let text = answer.text(FrontEnd::Shell);
    let (game_line, rest) = text.split_once('\n').expect("an answer has several lines");
    let layouts: String = layouts
        .iter()
        .map(|line| inert::line(line) + "\n")
        .collect();
    print_raw(&format!("{game_line}\n{layouts}{rest}\n{closing}"))
}

/// Prints one line, so that the results of a sweep can be appended to one file.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print_raw(&(serde_json::to_string(value).expect("every key is a string") + "\n"))
}

fn notify(kind: &str, message: impl Display) {
    let line = format!("{kind}: {}\n", inert::line(&message.to_string()));
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(line.as_bytes());
}

pub fn warn(message: impl Display) {
    notify("warning", message);
}

pub fn warn_all(warnings: impl IntoIterator<Item = Diagnostic>) {
    for warning in warnings {
        warn(warning.message(FrontEnd::Shell));
    }
}

pub fn complain(message: impl Display) {
    notify("error", message);
}
