//! Standard output and error, and files that are written whole or not at all.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::{Error, Result};

/// Labels come from files, and must not be able to steer a terminal.
fn harmless(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && character != '\n',
        "\u{fffd}",
    )
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print_raw(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::input(format!(
            "standard output cannot be written: {error}"
        ))),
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
    let _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        harmless(&message.to_string())
    );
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
        rows.iter()
            .filter(|row| column + 1 < row.len())
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(width)
        .collect();
    let pad = |(cell, width): (&String, &usize)| {
        format!(
            "{cell}{}",
            " ".repeat(width.saturating_sub(cell.chars().count()))
        )
    };
    rows.iter()
        .map(|row| {
            format!(
                "{indent}{}",
                row.iter()
                    .zip(&widths)
                    .map(pad)
                    .collect::<Vec<_>>()
                    .join("  ")
                    .trim_end()
            )
        })
        .collect()
}

/// A file that takes its name only once it is complete.
pub struct Output {
    name: PathBuf,
    /// Where the draft goes at the end. A device or a pipe has none, and is written directly.
    target: Option<PathBuf>,
    /// Opened at the first write, so that a solve that is killed leaves no draft behind.
    open: Option<(BufWriter<File>, Option<TempPath>)>,
}

/// The same for every spelling of a path, whether or not the file exists.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        Ok(folder.canonicalize()?.join(path.file_name().ok_or(error)?))
    })
}

fn unwritable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{}: cannot be written: {cause}", path.display()))
}

impl Output {
    /// Tries all of a command's outputs before its work starts, so that a bad path costs nothing.
    pub fn open_all<const N: usize>(
        paths: [&Option<PathBuf>; N],
        inputs: &[PathBuf],
    ) -> Result<[Option<Self>; N]> {
        let mut taken: Vec<PathBuf> = inputs
            .iter()
            .filter_map(|input| input.canonicalize().ok())
            .collect();
        let mut outputs = std::array::from_fn(|_| None);
        for (output, path) in outputs
            .iter_mut()
            .zip(paths)
            .filter_map(|(output, path)| Some((output, path.as_ref()?)))
        {
            if path == Path::new("-") {
                return Err(unwritable(
                    path,
                    "`-` stands for standard input; name a file",
                ));
            }
            let special = path
                .metadata()
                .is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
            let target = (!special)
                .then(|| resolved(path))
                .transpose()
                .map_err(|error| unwritable(path, error))?;
            if let Some(target) = &target {
                if taken.contains(target) {
                    return Err(unwritable(
                        path,
                        "this command already reads or writes that file",
                    ));
                }
                draft_for(target).map_err(|error| unwritable(path, error))?;
                taken.push(target.clone());
            }
            *output = Some(Self {
                name: path.clone(),
                target,
                open: None,
            });
        }
        Ok(outputs)
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        self.append(text)
            .map_err(|error| unwritable(&self.name, error))
    }

    fn append(&mut self, text: &str) -> std::io::Result<()> {
        let (file, _) = match (&mut self.open, &self.target) {
            (Some(open), _) => open,
            (open, None) => open.insert((BufWriter::new(File::create(&self.name)?), None)),
            (open, Some(target)) => {
                let (file, draft) = draft_for(target)?.into_parts();
                open.insert((BufWriter::new(file), Some(draft)))
            }
        };
        file.write_all(text.as_bytes())
    }

    /// Writes the rest, and puts the file in place.
    pub fn finish(mut self, text: &str) -> Result<()> {
        self.write(text)?;
        let (mut file, draft) = self.open.expect("it has been written to");
        let put_in_place = || -> std::io::Result<()> {
            file.flush()?;
            let Some((draft, target)) = draft.zip(self.target) else {
                return Ok(());
            };
            file.get_ref().sync_data()?;
            drop(file);
            Ok(draft.persist(target)?)
        };
        put_in_place().map_err(|error| unwritable(&self.name, error))
    }
}

/// Made by hand, so that it gets the target's permissions or the usual ones, not a temporary file's private ones.
fn draft_for(target: &Path) -> std::io::Result<NamedTempFile> {
    if target.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(".menusmith-")
        .make_in(folder, |path| File::create_new(path))?;
    target.metadata().map_or(Ok(()), |metadata| {
        draft.as_file().set_permissions(metadata.permissions())
    })?;
    Ok(draft)
}
