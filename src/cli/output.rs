//! Standard output and error, and files that are written whole or not at all.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// Labels come from files, and must not be able to steer a terminal.
fn harmless(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print_raw(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_lines(lines: &[String]) -> Result<()> {
    print_raw(&harmless(&(lines.join("\n") + "\n")))
}

/// One line, so that the results of a sweep can be appended to one file.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print_raw(&(serde_json::to_string(value).expect("every key is a string") + "\n"))
}

fn notify(kind: &str, message: impl Display) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {}", harmless(&message.to_string()));
}

pub fn warn(message: impl Display) {
    notify("warning", message);
}

pub fn complain(error: &Error) {
    notify("error", error);
}

/// Lines of cells, with every column but the last padded to one width.
pub fn table(indent: &str, rows: &[Vec<String>]) -> Vec<String> {
    let width = |column: usize| {
        rows.iter().filter(|row| column + 1 < row.len()).map(|row| row[column].chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let pad =
        |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.chars().count())));
    rows.iter()
        .map(|row| format!("{indent}{}", row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join("  ").trim_end()))
        .collect()
}

/// A file that takes its name only once it is complete.
pub struct Output {
    name: PathBuf,
    file: BufWriter<File>,
    /// The draft and its destination. A device or a pipe is written directly.
    draft: Option<(TempPath, PathBuf)>,
}

/// The same for every spelling of a path, whether or not the file exists.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(folder.canonicalize()?.join(path.file_name().ok_or(error)?))
    })
}

fn unwritable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{}: cannot be written: {cause}", path.display()))
}

impl Output {
    /// Opens all of a command's outputs before its work starts, so that a bad path costs nothing.
    pub fn open_all<const N: usize>(paths: [&Option<PathBuf>; N], inputs: &[PathBuf]) -> Result<[Option<Self>; N]> {
        let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let mut outputs = std::array::from_fn(|_| None);
        for (output, path) in outputs.iter_mut().zip(paths).filter_map(|(output, path)| Some((output, path.as_ref()?)))
        {
            if path == Path::new("-") {
                return Err(unwritable(path, "`-` stands for standard input; name a file"));
            }
            let opened = Self::open(path).map_err(|error| unwritable(path, error))?;
            if let Some((_, target)) = &opened.draft {
                if taken.contains(target) {
                    return Err(unwritable(path, "this command already reads or writes that file"));
                }
                taken.push(target.clone());
            }
            *output = Some(opened);
        }
        Ok(outputs)
    }

    fn open(path: &Path) -> std::io::Result<Self> {
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { name: path.into(), file: BufWriter::new(File::create(path)?), draft: None });
        }
        let target = resolved(path)?;
        // Made by hand so that it gets the usual permissions, not a temporary file's private ones.
        let draft = tempfile::Builder::new()
            .prefix(".menusmith-")
            .make_in(target.parent().unwrap_or(&target), |path| File::create_new(path))?;
        let (file, draft) = draft.into_parts();
        existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()))?;
        Ok(Self { name: path.into(), file: BufWriter::new(file), draft: Some((draft, target)) })
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        self.file.write_all(text.as_bytes()).map_err(|error| unwritable(&self.name, error))
    }

    /// Writes the rest, and puts the file in place.
    pub fn finish(mut self, text: &str) -> Result<()> {
        self.write(text)?;
        self.file.flush().map_err(|error| unwritable(&self.name, error))?;
        let Some((draft, target)) = self.draft else { return Ok(()) };
        self.file.get_ref().sync_data().map_err(|error| unwritable(&self.name, error))?;
        drop(self.file);
        draft.persist(target).map_err(|error| unwritable(&self.name, error.error))
    }
}
