//! Bytes from a file or from standard input, up to a limit.

use std::path::Path;

use crate::base::stream::{Source, StreamError};
use crate::base::{Diagnosed, Diagnostic, DiagnosticKind, Monitor};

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

pub(crate) struct Input {
    name: String,
    source: Source,
    limit: u64,
    /// How many bytes have been read.
    length: u64,
}

fn unreadable(name: &str, error: &std::io::Error) -> Diagnostic {
    let kind = DiagnosticKind::Unreadable(error.kind());
    Diagnostic::new(kind, format!("cannot be read: {error}")).at(name)
}

impl Input {
    pub fn open(path: &Path, limit: u64) -> Diagnosed<Self> {
        let name = name(path);
        let file = Some(path).filter(|path| !is_standard_input(path));
        let source = Source::open(file).map_err(|error| unreadable(&name, &error))?;
        let found = file.and_then(|path| path.metadata().ok());

        let input = Self {
            name,
            source,
            limit,
            length: 0,
        };
        input.expect_within_limit(found.map_or(0, |found| found.len()))?;
        Ok(input)
    }

    /// Appends what has arrived, waiting for something if need be. Returns how many bytes that is,
    /// which is 0 at the end.
    pub fn read_more(&mut self, bytes: &mut Vec<u8>, monitor: &Monitor) -> Diagnosed<usize> {
        let chunk = self.source.read(monitor).map_err(|error| match error {
            StreamError::Stopped(stop) => stop.into(),
            StreamError::Failed(error) => unreadable(&self.name, &error),
        })?;
        let count = chunk.len();
        bytes.extend_from_slice(chunk);

        self.length += count as u64;
        self.expect_within_limit(self.length)?;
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
