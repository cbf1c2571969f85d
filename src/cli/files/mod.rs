//! The files that a command writes: whole or not at all, and never over a user's game or document.

mod output;
mod platform;
mod target;

use std::fmt::Display;
use std::path::{Path, PathBuf};

pub use output::Output;

use super::Exit;
use super::output::complain;
use super::stopping::PROCESS;
use crate::base::{Error, Result, Status};
use crate::format::{MAX_GAME_BYTES, document_kind, holds_game, input};
use crate::report::{figure, html, latex};
use target::Destination;

/// How our own files start. They can be very long, and need no reading to be replaced.
const OUR_OUTPUTS: [&[u8]; 5] = [
    b"{\"version\":",
    b"{\"x\": ",
    latex::SIGNATURE.as_bytes(),
    figure::SVG_SIGNATURE.as_bytes(),
    figure::TIKZ_SIGNATURE.as_bytes(),
];

/// The files that a command reads or writes, so that none is written over another.
pub struct Files {
    taken: Vec<PathBuf>,
    reads_standard_input: bool,
    has_failed: bool,
}

impl Files {
    pub fn reading(inputs: &[PathBuf]) -> Self {
        let existing = inputs
            .iter()
            .filter_map(|input| target::resolved(input).ok());
        Self {
            taken: existing.collect(),
            reads_standard_input: inputs.iter().any(|path| input::is_standard_input(path)),
            has_failed: false,
        }
    }

    /// Tries a path before the work starts, so that a bad one costs nothing.
    pub fn output(&mut self, path: &Option<PathBuf>) -> Result<Option<Output>> {
        let Some(path) = path else { return Ok(None) };
        if input::is_standard_input(path) {
            let cause = format!(
                "`-` stands for standard input; name a file, or {}",
                platform::SCREEN
            );
            return Err(unwritable(path, cause));
        }

        let target = Destination::of(path).map_err(|error| unwritable(path, error))?;
        if let Destination::File(file) = &target {
            self.expect_replaceable(file)
                .map_err(|cause| unwritable(path, cause))?;
            self.taken.push(file.clone());
        }
        target
            .try_out(path)
            .map_err(|error| unwritable(path, error))?;
        Ok(Some(Output::new(path, target)))
    }

    /// Makes a folder for outputs, unless it is there.
    pub fn make_folder(path: &Path) -> Result<()> {
        if path.exists() && !path.is_dir() {
            return Err(unwritable(path, "it is a file, and a folder is needed"));
        }
        std::fs::create_dir_all(path).map_err(|error| unwritable(path, error))
    }

    fn expect_replaceable(&self, file: &Path) -> Result<(), String> {
        let is_read = self.reads_standard_input && platform::is_standard_input(file);
        if is_read || target::is_among(file, &self.taken) {
            return Err("this command already reads or writes that file".into());
        }
        match users_work(file) {
            Some(work) => Err(format!(
                "it holds {work}, which would be lost; name another file, or delete that one first"
            )),
            None => Ok(()),
        }
    }

    /// Writes the rest of a file, and returns whether it is saved. A failure is reported at once,
    /// and the command goes on, so that the answer and the other files are not lost with it.
    pub fn save(&mut self, output: Output, rest: &str) -> Result<bool> {
        match output.finish(rest) {
            Ok(()) => Ok(true),
            Err(Error::Interrupted) => Err(Error::Interrupted),
            Err(error) => {
                self.fail(&error);
                Ok(false)
            }
        }
    }

    /// Reports that a file is not written. The command goes on, and its exit code will say so.
    pub fn fail(&mut self, error: &Error) {
        complain(error);
        self.has_failed = true;
    }

    /// The exit code of work that ended with this status.
    pub fn exit(&self, status: Status) -> Exit {
        if self.has_failed {
            Exit::BadInput
        } else {
            status.into()
        }
    }
}

/// What the file holds, if that is a game, or a document that we did not write.
fn users_work(file: &Path) -> Option<String> {
    let mut start = Vec::new();
    let mut input = input::Input::open(file, MAX_GAME_BYTES).ok()?;
    input.read_more(&mut start, &PROCESS).ok()?;
    if OUR_OUTPUTS.iter().any(|ours| start.starts_with(ours)) {
        return None;
    }

    let bytes = input::load(file, MAX_GAME_BYTES, &PROCESS).ok()?;
    if html::is_our_page(&bytes) {
        return None;
    }
    if holds_game(&bytes, &PROCESS) {
        return Some("a game".into());
    }
    document_kind(&bytes).map(|kind| format!("{kind} document that menusmith did not write"))
}

fn unwritable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{}: cannot be written: {cause}", path.display()))
}
