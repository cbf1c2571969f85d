//! Writes that block. A stop is seen only when they return.

use std::fs::File;
use std::io;
use std::path::Path;

use super::StreamError;
use crate::base::Monitor;

pub(crate) fn is_pipe(path: &Path) -> bool {
    let text = path.to_string_lossy().to_ascii_lowercase();
    text.starts_with(r"\\.\pipe\")
}

/// Opens a device or a pipe.
pub(crate) fn open_for_writing(path: &Path, _: &Monitor) -> Result<File, StreamError> {
    Ok(File::options().write(true).open(path)?)
}

pub(crate) fn write_all(
    target: &mut impl io::Write,
    bytes: &[u8],
    _: &Monitor,
) -> Result<(), StreamError> {
    target.write_all(bytes)?;
    Ok(target.flush()?)
}
