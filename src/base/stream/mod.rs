//! Files, pipes and terminals that are read and written without waiting past a stop.
//!
//! Only Linux's `poll` can be trusted with every input: that of macOS never reports the end of a
//! named pipe, and Windows has none. So elsewhere a thread does the waiting.

#[cfg(target_os = "linux")]
mod polled;
#[cfg(any(test, not(target_os = "linux")))]
mod threaded;
#[cfg(unix)]
mod unix;
#[cfg(not(unix))]
mod windows;

use std::io;
use std::time::Duration;

use crate::base::Stop;

#[cfg(target_os = "linux")]
pub(crate) use polled::Source;
#[cfg(not(target_os = "linux"))]
pub(crate) use threaded::Source;
#[cfg(unix)]
pub(crate) use unix::{is_pipe, open_for_writing, write_all};
#[cfg(not(unix))]
pub(crate) use windows::{is_pipe, open_for_writing, write_all};

/// Short beside the second within which a stop must be obeyed.
const SPELL: Duration = Duration::from_millis(20);
/// What a pipe holds. It is more than the buffer of standard input, so nothing lies unseen in there during a wait.
const CHUNK_BYTES: usize = 64 << 10;

#[derive(Debug)]
pub(crate) enum StreamError {
    Stopped(Stop),
    Failed(io::Error),
}

impl From<Stop> for StreamError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<io::Error> for StreamError {
    fn from(error: io::Error) -> Self {
        Self::Failed(error)
    }
}

fn is_worth_retrying(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock
    )
}
