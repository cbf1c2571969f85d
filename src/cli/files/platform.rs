//! What Unix and Windows do differently with files for output.

use std::fs::File;
use std::io;

#[cfg(unix)]
pub use unix::*;
#[cfg(not(unix))]
pub use windows::*;

/// Waits until the data is on the disk. Network shares may not offer that, which is no reason to lose the file.
pub fn sync(file: &File) -> io::Result<()> {
    let is_not_offered = |error: &io::Error| {
        error
            .raw_os_error()
            .is_some_and(|code| NOT_OFFERED.contains(&code))
    };
    match file.sync_data() {
        Err(error) if is_not_offered(&error) => Ok(()),
        outcome => outcome,
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    use rustix::io::Errno;

    /// The advice for a user who wants a file on the screen.
    pub const SCREEN: &str = "/dev/stdout";

    pub(super) const NOT_OFFERED: [i32; 5] = [
        Errno::INVAL.raw_os_error(),
        Errno::NOSYS.raw_os_error(),
        Errno::NOTSUP.raw_os_error(),
        Errno::NOTTY.raw_os_error(),
        Errno::OPNOTSUPP.raw_os_error(),
    ];

    /// A second handle on the stream, if it is the file that was found.
    fn same_file(stream: BorrowedFd, found: &Metadata) -> Option<File> {
        let file = File::from(stream.try_clone_to_owned().ok()?);
        let own = file.metadata().ok()?;
        (own.dev() == found.dev() && own.ino() == found.ino()).then_some(file)
    }

    pub fn standard_output(found: &Metadata) -> Option<File> {
        same_file(io::stdout().as_fd(), found).or_else(|| same_file(io::stderr().as_fd(), found))
    }

    pub fn is_standard_input(path: &Path) -> bool {
        path.metadata()
            .is_ok_and(|found| same_file(io::stdin().as_fd(), &found).is_some())
    }

    /// Here a device is known by its metadata, and not by its name.
    pub fn names_device(_: &Path) -> bool {
        false
    }
}

#[cfg(not(unix))]
mod windows {
    use std::fs::{File, Metadata};
    use std::path::Path;

    /// The advice for a user who wants a file on the screen.
    pub const SCREEN: &str = "CON";

    /// These are `ERROR_INVALID_FUNCTION` and `ERROR_NOT_SUPPORTED`.
    pub(super) const NOT_OFFERED: [i32; 2] = [1, 50];

    pub fn standard_output(_: &Metadata) -> Option<File> {
        None
    }

    pub fn is_standard_input(_: &Path) -> bool {
        false
    }

    /// The full path of `NUL`, `CON` or a pipe starts with `\\.\`, and has no drive after that.
    pub fn names_device(path: &Path) -> bool {
        let full = std::path::absolute(path).unwrap_or_default();
        let full = full.to_string_lossy();
        full.strip_prefix(r"\\.\")
            .is_some_and(|name| !name.contains(':'))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_synced_is_kept() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_data().is_err() && sync(&device).is_ok());
    }
}
