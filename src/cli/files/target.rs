//! What a path for output stands for.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::platform;
use crate::base::stream;

const DRAFT_PREFIX: &str = ".menusmith-";
const RANDOM_LETTERS: usize = 6;
/// No usual disk takes a longer name for a file.
const LONGEST_NAME: usize = 255;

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
        if platform::names_device(path) {
            return Ok(Self::Stream);
        }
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
        let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
        if !found.is_file() || is_descriptor {
            return Ok(Self::Stream);
        }
        if found.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        resolved(path).map(Self::File)
    }

    /// Finds the faults that would otherwise show only after the work.
    pub fn try_out(&self, path: &Path) -> io::Result<()> {
        match self {
            Self::File(file) => draft_for(file).map(drop),
            // Opening and closing a pipe would tell its reader that all is over.
            Self::Stream if !stream::is_pipe(path) => {
                File::options().write(true).open(path).map(drop)
            }
            Self::Stream | Self::Shared(_) => Ok(()),
        }
    }
}

/// The full path of something that exists. Some drives of Windows cannot resolve one, and have no links either.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    match path.canonicalize() {
        Err(_) if path.exists() => std::path::absolute(path),
        outcome => outcome,
    }
}

/// Whether the disk takes one of `others` for the same file, as it may if it ignores case or accents' spellings.
///
/// None of them need exist. So a trial file gets a prefix and this name, and is looked for under each other name.
pub fn is_among(file: &Path, others: &[PathBuf]) -> bool {
    let is_alias = || {
        let name = file.file_name()?;
        let trial = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .rand_bytes(RANDOM_LETTERS)
            .suffix(name)
            .tempfile_in(file.parent()?)
            .ok()?;
        let trial_name = trial.path().file_name()?.to_string_lossy();
        let prefix = trial_name.get(..DRAFT_PREFIX.len() + RANDOM_LETTERS)?;

        let finds_trial = |other: &PathBuf| {
            let mut other_name = OsString::from(prefix);
            other_name.push(other.file_name().unwrap_or_default());
            other.with_file_name(other_name).exists()
        };
        Some(others.iter().any(finds_trial))
    };
    others.iter().any(|other| other == file) || is_alias() == Some(true)
}

/// The same for every spelling of a path that does not exist yet, apart from its last name.
fn new_file(path: &Path) -> io::Result<PathBuf> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let folder = resolved(folder.unwrap_or(Path::new(".")))?;

    // A loop of links is another error than this one, so this ends.
    if let Ok(linked) = path.read_link() {
        return new_file(&folder.join(linked));
    }
    // `Path` overlooks a `/` or a `/.` at the end.
    let ends_with = |name: &&OsStr| {
        path.as_os_str()
            .as_encoded_bytes()
            .ends_with(name.as_encoded_bytes())
    };
    match path.file_name().filter(ends_with) {
        // Windows may call such a name merely absent.
        Some(name) if name.to_string_lossy().encode_utf16().count() > LONGEST_NAME => {
            Err(ErrorKind::InvalidFilename.into())
        }
        Some(name) => Ok(folder.join(name)),
        None => Err(ErrorKind::IsADirectory.into()),
    }
}

/// Made by hand, so that it gets the target's permissions or the usual ones, and not a temporary
/// file's private ones.
pub fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = target.metadata() {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(draft)
}
