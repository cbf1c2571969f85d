//! What a path for output stands for.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::base::stream;

pub use platform::is_standard_input;

pub enum Destination {
    /// A draft beside it takes this name once it is complete.
    File(PathBuf),
    /// A device, a pipe or a descriptor, which is opened and added to.
    Stream,
    /// Standard output or error. Writing through the same handle keeps the lines in order.
    Shared(File),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let found = match path.metadata() {
            Ok(found) => found,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return new_file(path).map(Self::File);
            }
            Err(error) => return Err(error),
        };

        if let Some(shared) = platform::standard_output(&found) {
            return Ok(Self::Shared(shared));
        }
        if found.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        // Renaming a draft over the file behind a descriptor would lose what that holds.
        if !found.is_file()
            || ["/dev/fd", "/proc"]
                .iter()
                .any(|folder| path.starts_with(folder))
        {
            return Ok(Self::Stream);
        }
        if found.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        path.canonicalize().map(Self::File)
    }

    /// Finds the faults that would otherwise show only after the work.
    pub fn try_out(&self, path: &Path) -> io::Result<()> {
        match self {
            Self::File(file) => draft_for(file).map(drop),
            // Opening and closing a pipe would tell its reader that all is over.
            Self::Stream if !stream::is_pipe(path) => {
                File::options().append(true).open(path).map(drop)
            }
            Self::Stream | Self::Shared(_) => Ok(()),
        }
    }
}

/// The same for every spelling of a path that does not exist yet.
fn new_file(path: &Path) -> io::Result<PathBuf> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;

    // A loop of links is another error than this one, so this ends.
    if let Ok(linked) = path.read_link() {
        return new_file(&folder.join(linked));
    }
    // `Path` overlooks a `/` or a `/.` at the end.
    let ends_with = |name: &&std::ffi::OsStr| {
        path.as_os_str()
            .as_encoded_bytes()
            .ends_with(name.as_encoded_bytes())
    };
    match path.file_name().filter(ends_with) {
        Some(name) => Ok(folder.join(name)),
        None => Err(ErrorKind::IsADirectory.into()),
    }
}

/// Made by hand, so that it gets the target's permissions or the usual ones, and not a temporary
/// file's private ones.
pub fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(".menusmith-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = target.metadata() {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(draft)
}

#[cfg(unix)]
mod platform {
    use std::fs::Metadata;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    use super::{File, Path, io};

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
}

#[cfg(not(unix))]
mod platform {
    use super::{File, Path};

    pub fn standard_output(_: &std::fs::Metadata) -> Option<File> {
        None
    }

    pub fn is_standard_input(_: &Path) -> bool {
        false
    }
}
