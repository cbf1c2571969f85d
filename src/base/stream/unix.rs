//! Waits for a descriptor in short spells, and writes to it.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::Path;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use rustix::io::Errno;

use super::{SPELL, StreamError, is_worth_retrying};
use crate::base::{Monitor, Stop};

/// A pipe that is ready takes this many bytes without blocking, on every Unix.
const ATOMIC_BYTES: usize = 512;

pub(crate) fn is_pipe(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|found| found.file_type().is_fifo())
}

pub(super) fn wait(stream: &impl AsFd, event: PollFlags, monitor: &Monitor) -> Result<(), Stop> {
    let spell = Timespec::try_from(SPELL).expect("a spell is short");
    loop {
        match poll(&mut [PollFd::new(stream, event)], Some(&spell)) {
            Ok(0) | Err(Errno::INTR) => monitor.poll()?,
            // Whatever else is wrong, the read or write will name it.
            Ok(_) | Err(_) => return Ok(()),
        }
    }
}

/// A plain open of a named pipe would wait for its other end.
pub(super) fn without_waiting() -> std::fs::OpenOptions {
    let mut options = File::options();
    options.custom_flags(OFlags::NONBLOCK.bits() as i32);
    options
}

/// Opens a device, a pipe or a descriptor, to add to it.
pub(crate) fn open_for_writing(path: &Path, monitor: &Monitor) -> Result<File, StreamError> {
    loop {
        match without_waiting().append(true).open(path) {
            // Nobody reads it yet.
            Err(error) if is_pipe(path) && Errno::from_io_error(&error) == Some(Errno::NXIO) => {
                monitor.poll()?;
                std::thread::sleep(SPELL);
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
