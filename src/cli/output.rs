//! Standard output and error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use serde_json::ser::{CharEscape, CompactFormatter, Formatter, Serializer};

use super::stopping::PROCESS;
use crate::base::stream::{self, StreamError};
use crate::base::{Error, Monitor, Result};
use crate::check::inert;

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

/// Whatever the labels in them hold, each stays one line.
pub fn print_lines(lines: &[String]) -> Result<()> {
    let text: String = lines.iter().map(|line| inert::line(line) + "\n").collect();
    print_raw(&text)
}

/// One line, so that the results of a sweep can be appended to one file.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let mut bytes = Vec::new();
    let mut serializer = Serializer::with_formatter(&mut bytes, InertStrings);
    value
        .serialize(&mut serializer)
        .expect("every key is a string");
    print_raw(&(String::from_utf8(bytes).expect("JSON is UTF-8") + "\n"))
}

/// Replaces active characters. Escapes would only put them off until a script prints the field.
struct InertStrings;

impl Formatter for InertStrings {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        writer.write_all(inert::line(fragment).as_bytes())
    }

    fn write_char_escape<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        let control = match escape {
            CharEscape::Quote | CharEscape::ReverseSolidus | CharEscape::Solidus => {
                return CompactFormatter.write_char_escape(writer, escape);
            }
            CharEscape::Backspace => b'\x08',
            CharEscape::FormFeed => b'\x0c',
            CharEscape::LineFeed => b'\n',
            CharEscape::CarriageReturn => b'\r',
            CharEscape::Tab => b'\t',
            CharEscape::AsciiControl(byte) => byte,
        };
        self.write_string_fragment(writer, &char::from(control).to_string())
    }
}

fn notify(kind: &str, message: impl Display) {
    let line = format!("{kind}: {}\n", inert::line(&message.to_string()));
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(line.as_bytes());
}

pub fn warn(message: impl Display) {
    notify("warning", message);
}

pub fn complain(message: impl Display) {
    notify("error", message);
}
