//! One file or stream that is being written.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::target::{Destination, draft_for};
use super::{platform, unwritable};
use crate::base::Result;
use crate::base::stream::{self, StreamError};
use crate::cli::stopping::PROCESS;

/// A transcript comes a line at a time, and is written in pieces of this size.
const BUFFER_BYTES: usize = 8 << 10;

struct OpenFile {
    file: File,
    /// Dropping it deletes the draft.
    draft: Option<TempPath>,
}

pub struct Output {
    name: PathBuf,
    target: Destination,
    /// Opened at the first write, so that a solve that is killed leaves no draft behind.
    open: Option<OpenFile>,
    buffer: String,
    /// The first failure, after which nothing more is written.
    failure: Option<io::Error>,
}

impl Output {
    pub(super) fn new(name: &Path, target: Destination) -> Self {
        Self {
            name: name.into(),
            target,
            open: None,
            buffer: String::new(),
            failure: None,
        }
    }

    pub fn exists(&self) -> bool {
        self.name.exists()
    }

    /// Only a stop is an error here. A failure to write is kept for the end.
    pub fn write(&mut self, text: &str) -> Result<()> {
        self.buffer += text;
        if self.buffer.len() < BUFFER_BYTES {
            return Ok(());
        }
        self.flush("")
    }

    /// Writes the rest, and puts the file in place. A reader that has gone away is no error.
    pub(super) fn finish(mut self, rest: &str) -> Result<()> {
        self.flush(rest)?;
        match self.failure.take().map_or_else(|| self.put_in_place(), Err) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(unwritable(&self.name, error))
            }
            _ => Ok(()),
        }
    }

    fn flush(&mut self, rest: &str) -> Result<()> {
        if self.failure.is_none() {
            match self.write_through(rest) {
                Ok(()) => {}
                Err(StreamError::Failed(error)) => self.failure = Some(error),
                Err(StreamError::Stopped(stop)) => return Err(stop.into()),
            }
        }
        self.buffer.clear();
        Ok(())
    }

    fn write_through(&mut self, rest: &str) -> Result<(), StreamError> {
        let monitor = &PROCESS.with_grace();
        let open = match &mut self.open {
            Some(open) => open,
            unopened => unopened.insert(match &self.target {
                Destination::Stream => OpenFile {
                    file: stream::open_for_writing(&self.name, monitor)?,
                    draft: None,
                },
                Destination::Shared(file) => OpenFile {
                    file: file.try_clone()?,
                    draft: None,
                },
                Destination::File(target) => {
                    let (file, draft) = draft_for(target)?.into_parts();
                    OpenFile {
                        file,
                        draft: Some(draft),
                    }
                }
            }),
        };

        for text in [self.buffer.as_str(), rest] {
            match open.draft {
                Some(_) => io::Write::write_all(&mut open.file, text.as_bytes())?,
                None => stream::write_all(&mut open.file, text.as_bytes(), monitor)?,
            }
        }
        Ok(())
    }

    fn put_in_place(&mut self) -> io::Result<()> {
        if let Some(OpenFile {
            file,
            draft: Some(draft),
        }) = self.open.take()
            && let Destination::File(target) = &self.target
        {
            platform::sync(&file)?;
            drop(file);
            draft.persist(target)?;
        }
        Ok(())
    }
}
