//! Files, pipes and terminals that are read and written without ever waiting past a stop.
//!
//! On Unix, each read or write first waits for the stream in short spells. Elsewhere it blocks, and
//! a stop is seen only when it returns.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::base::{Monitor, Stop};

pub(crate) use platform::{Handle, open_for_reading, open_for_writing, write_all};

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

/// Reads some bytes, or none at the end. `buffer` must be larger than any that `source` keeps, so
/// that nothing lies unseen in there while this waits.
pub(crate) fn read(
    source: &mut (impl io::Read + Handle),
    buffer: &mut [u8],
    monitor: &Monitor,
) -> Result<usize, StreamError> {
    loop {
        monitor.poll()?;
        platform::wait_for_input(source, monitor)?;
        match source.read(buffer) {
            Err(error) if is_worth_retrying(&error) => {}
            outcome => return Ok(outcome?),
        }
    }
}

#[cfg(unix)]
mod platform {
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::OFlags;
    use rustix::io::Errno;

    use super::{File, Monitor, Path, Stop, StreamError, io, is_worth_retrying};

    pub(crate) use std::os::fd::AsFd as Handle;

    /// Short beside the second within which a stop must be obeyed.
    const SPELL_MILLISECONDS: u32 = 20;
    /// A pipe that is ready takes this many bytes without blocking, on every Unix.
    const ATOMIC_BYTES: usize = 512;

    fn wait(stream: &impl AsFd, event: PollFlags, monitor: &Monitor) -> Result<(), Stop> {
        let spell = Timespec {
            tv_sec: 0,
            tv_nsec: (SPELL_MILLISECONDS * 1_000_000).into(),
        };
        loop {
            match poll(&mut [PollFd::new(stream, event)], Some(&spell)) {
                Ok(0) | Err(Errno::INTR) => monitor.poll()?,
                // Whatever else is wrong, the read or write will name it.
                Ok(_) | Err(_) => return Ok(()),
            }
        }
    }

    pub(super) fn wait_for_input(source: &impl AsFd, monitor: &Monitor) -> Result<(), Stop> {
        wait(source, PollFlags::IN, monitor)
    }

    /// A plain open of a named pipe would wait for its other end.
    fn without_waiting() -> std::fs::OpenOptions {
        let mut options = File::options();
        options.custom_flags(OFlags::NONBLOCK.bits() as i32);
        options
    }

    pub(crate) fn open_for_reading(path: &Path) -> io::Result<File> {
        without_waiting().read(true).open(path)
    }

    /// Opens a device, a pipe or a descriptor, to add to it.
    pub(crate) fn open_for_writing(path: &Path, monitor: &Monitor) -> Result<File, StreamError> {
        let is_pipe = path.metadata()?.file_type().is_fifo();
        loop {
            match without_waiting().append(true).open(path) {
                // Nobody reads it yet.
                Err(error) if is_pipe && Errno::from_io_error(&error) == Some(Errno::NXIO) => {
                    monitor.poll()?;
                    std::thread::sleep(Duration::from_millis(SPELL_MILLISECONDS.into()));
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    /// Gives up only on a reader that takes nothing after the stop.
    pub(crate) fn write_all(
        target: &mut (impl io::Write + AsFd),
        mut bytes: &[u8],
        monitor: &Monitor,
    ) -> Result<(), StreamError> {
        while !bytes.is_empty() {
            wait(target, PollFlags::OUT, monitor)?;
            // One write keeps a line whole among those of other processes. It may block, but a
            // signal ends that. Once the signal has come, no write may block.
            let length = if monitor.is_cancelled() {
                bytes.len().min(ATOMIC_BYTES)
            } else {
                bytes.len()
            };
            match rustix::io::write(&*target, &bytes[..length]).map_err(io::Error::from) {
                Ok(0) => return Err(io::Error::from(io::ErrorKind::WriteZero).into()),
                Ok(written) => bytes = &bytes[written..],
                Err(error) if is_worth_retrying(&error) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{File, Monitor, Path, Stop, StreamError, io};

    pub(crate) trait Handle {}
    impl<T> Handle for T {}

    pub(super) fn wait_for_input<T>(_: &T, _: &Monitor) -> Result<(), Stop> {
        Ok(())
    }

    pub(crate) fn open_for_reading(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub(crate) fn open_for_writing(path: &Path, _: &Monitor) -> Result<File, StreamError> {
        Ok(File::create(path)?)
    }

    pub(crate) fn write_all(
        target: &mut impl io::Write,
        bytes: &[u8],
        _: &Monitor,
    ) -> Result<(), StreamError> {
        target.write_all(bytes)?;
        Ok(target.flush()?)
    }
}
