//! Input that is read only once `poll` finds it ready, so that a stop leaves nothing behind.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::path::Path;

use rustix::event::PollFlags;

use super::unix::{wait, without_waiting};
use super::{CHUNK_BYTES, StreamError, is_worth_retrying};
use crate::base::Monitor;

pub(crate) struct Source {
    /// `None` for standard input.
    file: Option<File>,
    chunk: Vec<u8>,
}

impl Source {
    /// With no path, it is standard input.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let open = |path| without_waiting().read(true).open(path);
        Ok(Self {
            file: path.map(open).transpose()?,
            chunk: vec![0; CHUNK_BYTES],
        })
    }

    /// Some bytes, or none at the end.
    pub fn read(&mut self, monitor: &Monitor) -> Result<&[u8], StreamError> {
        let count = match &mut self.file {
            Some(file) => read_when_ready(file, &mut self.chunk, monitor)?,
            None => read_when_ready(&mut io::stdin(), &mut self.chunk, monitor)?,
        };
        Ok(&self.chunk[..count])
    }
}

fn read_when_ready(
    stream: &mut (impl Read + AsFd),
    chunk: &mut [u8],
    monitor: &Monitor,
) -> Result<usize, StreamError> {
    loop {
        monitor.poll()?;
        wait(stream, PollFlags::IN, monitor)?;
        match stream.read(chunk) {
            Err(error) if is_worth_retrying(&error) => {}
            outcome => return Ok(outcome?),
        }
    }
}
