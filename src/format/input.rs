//! Bytes from a file or from standard input, up to a limit.

use std::fs::File;
use std::io::Stdin;
use std::path::Path;

use crate::base::stream::{self, StreamError};
use crate::base::{Diagnosed, Diagnostic, DiagnosticKind, Monitor};

/// What a pipe holds, and more than the buffer of standard input.
const CHUNK_BYTES: usize = 64 << 10;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What a message calls the file.
pub(crate) fn name(path: &Path) -> String {
    if is_standard_input(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// The whole file.
pub(crate) fn load(path: &Path, limit: u64, monitor: &Monitor) -> Diagnosed<Vec<u8>> {
    let mut input = Input::open(path, limit)?;
    let mut bytes = Vec::new();
    while input.read_more(&mut bytes, monitor)? > 0 {}
    Ok(bytes)
}

enum Stream {
    Standard(Stdin),
    File(File),
}

pub(crate) struct Input {
    name: String,
    stream: Stream,
    limit: u64,
    /// How many bytes have been read.
    length: u64,
    chunk: Vec<u8>,
}

fn unreadable(name: &str, error: &std::io::Error) -> Diagnostic {
    let kind = DiagnosticKind::Unreadable(error.kind());
    Diagnostic::new(kind, format!("cannot be read: {error}")).at(name)
}

impl Input {
    pub fn open(path: &Path, limit: u64) -> Diagnosed<Self> {
        let name = name(path);
        let mut known_length = 0;
        let stream = if is_standard_input(path) {
            Stream::Standard(std::io::stdin())
        } else {
            let failed = |error| unreadable(&name, &error);
            let file = stream::open_for_reading(path).map_err(failed)?;
            known_length = file.metadata().map_err(failed)?.len();
            Stream::File(file)
        };

        let input = Self {
            name,
            stream,
            limit,
            length: 0,
            chunk: vec![0; CHUNK_BYTES],
        };
        input.expect_within_limit(known_length)?;
        Ok(input)
    }

    /// Appends what has arrived, waiting for something if need be. Returns how many bytes that is,
    /// which is 0 at the end.
    pub fn read_more(&mut self, bytes: &mut Vec<u8>, monitor: &Monitor) -> Diagnosed<usize> {
        let outcome = match &mut self.stream {
            Stream::Standard(input) => stream::read(input, &mut self.chunk, monitor),
            Stream::File(file) => stream::read(file, &mut self.chunk, monitor),
        };
        let count = outcome.map_err(|error| match error {
            StreamError::Stopped(stop) => stop.into(),
            StreamError::Failed(error) => unreadable(&self.name, &error),
        })?;

        self.length += count as u64;
        self.expect_within_limit(self.length)?;
        bytes.extend_from_slice(&self.chunk[..count]);
        Ok(count)
    }

    fn expect_within_limit(&self, length: u64) -> Diagnosed<()> {
        if length <= self.limit {
            return Ok(());
        }
        let cause = format!(
            "the file is larger than the limit of {} MiB, with {length} bytes or more; use a smaller game, or shorter numbers",
            self.limit >> 20
        );
        Err(Diagnostic::input(cause).at(&self.name))
    }
}
