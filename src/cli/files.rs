//! Files that are written whole or not at all.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::stopping::PROCESS;
use crate::format::input::is_standard_input;
use crate::stream::{self, StreamError};
use crate::{Error, Result};

/// A transcript comes a line at a time, and is written in pieces of this size.
const BUFFER_BYTES: usize = 8 << 10;

/// The files that a command reads or writes, so that none is written over another.
pub struct Files {
    taken: Vec<PathBuf>,
}

impl Files {
    pub fn reading(inputs: &[PathBuf]) -> Self {
        let existing = inputs.iter().filter_map(|input| input.canonicalize().ok());
        Self {
            taken: existing.collect(),
        }
    }

    /// Tries a path before the work starts, so that a bad one costs nothing.
    pub fn output(&mut self, path: &Option<PathBuf>) -> Result<Option<Output>> {
        let Some(path) = path else { return Ok(None) };
        Ok(Some(Output {
            target: self.claim(path)?,
            name: path.clone(),
            open: None,
            buffer: String::new(),
        }))
    }

    fn claim(&mut self, path: &Path) -> Result<Target> {
        if is_standard_input(path) {
            return Err(unwritable(
                path,
                "`-` stands for standard input; name a file",
            ));
        }
        if path
            .metadata()
            .is_ok_and(|found| !found.is_file() && !found.is_dir())
        {
            return Ok(Target::Stream);
        }

        let target = resolved(path).map_err(|error| unwritable(path, error))?;
        if self.taken.contains(&target) {
            return Err(unwritable(
                path,
                "this command already reads or writes that file",
            ));
        }
        draft_for(&target).map_err(|error| unwritable(path, error))?;
        self.taken.push(target.clone());
        Ok(Target::File(target))
    }
}

enum Target {
    /// A draft beside it takes this name once it is complete.
    File(PathBuf),
    /// A device or a pipe, which is written directly.
    Stream,
}

struct Open {
    file: File,
    /// Dropping it deletes the draft.
    draft: Option<TempPath>,
}

pub struct Output {
    name: PathBuf,
    target: Target,
    /// Opened at the first write, so that a solve that is killed leaves no draft behind.
    open: Option<Open>,
    buffer: String,
}

impl Output {
    pub fn exists(&self) -> bool {
        self.name.exists()
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        self.buffer += text;
        if self.buffer.len() < BUFFER_BYTES {
            return Ok(());
        }
        self.flush("").map_err(|error| self.failed(error))
    }

    /// Writes the rest, and puts the file in place.
    pub fn finish(mut self, rest: &str) -> Result<()> {
        let written = self.flush(rest).and_then(|()| Ok(self.put_in_place()?));
        written.map_err(|error| self.failed(error))
    }

    fn flush(&mut self, rest: &str) -> Result<(), StreamError> {
        let monitor = &PROCESS.with_grace();
        let open = match (&mut self.open, &self.target) {
            (Some(open), _) => open,
            (unopened, Target::Stream) => unopened.insert(Open {
                file: stream::open_for_writing(&self.name, monitor)?,
                draft: None,
            }),
            (unopened, Target::File(target)) => {
                let (file, draft) = draft_for(target)?.into_parts();
                unopened.insert(Open {
                    file,
                    draft: Some(draft),
                })
            }
        };

        for text in [self.buffer.as_str(), rest] {
            match self.target {
                Target::File(_) => io::Write::write_all(&mut open.file, text.as_bytes())?,
                Target::Stream => stream::write_all(&mut open.file, text.as_bytes(), monitor)?,
            }
        }
        self.buffer.clear();
        Ok(())
    }

    fn put_in_place(&mut self) -> io::Result<()> {
        if let Some(Open {
            file,
            draft: Some(draft),
        }) = self.open.take()
            && let Target::File(target) = &self.target
        {
            file.sync_data()?;
            drop(file);
            draft.persist(target)?;
        }
        Ok(())
    }

    fn failed(&self, error: StreamError) -> Error {
        match error {
            StreamError::Stopped(stop) => stop.into(),
            StreamError::Failed(error) => unwritable(&self.name, error),
        }
    }
}

fn unwritable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{}: cannot be written: {cause}", path.display()))
}

/// The same for every spelling of a path, whether or not the file exists.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
        Ok(folder.join(path.file_name().ok_or(error)?))
    })
}

/// Made by hand, so that it gets the target's permissions or the usual ones, and not a temporary
/// file's private ones.
fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    if target.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(".menusmith-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = target.metadata() {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(draft)
}
