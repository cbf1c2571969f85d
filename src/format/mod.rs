//! The files that users bring: each is recognised by its content, and becomes a [`Game`].

mod assemble;
mod budget;
mod cells;
mod delimited;
pub(crate) mod input;
mod json;
mod lp;
mod lrsnash;
pub(crate) mod moves;
mod nfg;
mod prior;
pub(crate) mod script;
mod table;
pub(crate) mod text;
mod workbook;

use std::path::Path;

use crate::game::Game;
use crate::monitor::Monitor;
use crate::{Error, Result};
use assemble::Source;
use budget::Budget;
pub(crate) use json::write::one_line;
pub(crate) use lp::MasterProgram;

/// The largest game file, in bytes.
const MAX_GAME_BYTES: u64 = 128 << 20;

/// Reads games from JSON, Gambit `.nfg`, CSV, TSV, `.xlsx`, `.ods` and lrsnash files.
///
/// `docs/formats.md` says how each becomes a game. Reading also returns warnings, such as the
/// encoding that it had to assume.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    second_player_learns: bool,
    normalize_prior: bool,
    monitor: Monitor,
}

impl Reader {
    /// In a file that holds both players' payoffs, makes player 2 the learner.
    pub fn second_player_learns(self, second_player_learns: bool) -> Self {
        Self {
            second_player_learns,
            ..self
        }
    }

    /// Scales priors that do not sum to 1, rather than refuse them.
    pub fn normalize_prior(self, normalize_prior: bool) -> Self {
        Self {
            normalize_prior,
            ..self
        }
    }

    /// Lets the monitor stop a long reading, or a wait for standard input.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self {
            monitor: monitor.clone(),
            ..self
        }
    }

    /// Reads one game from these files. The path `-` is standard input.
    ///
    /// # Errors
    /// If a file cannot be read, or as for [`Self::read_bytes`].
    pub fn read_files(&self, paths: &[impl AsRef<Path>]) -> Result<(Game, Vec<String>)> {
        let paths = || paths.iter().map(AsRef::as_ref);
        if paths()
            .filter(|path| input::is_standard_input(path))
            .count()
            > 1
        {
            return Err(Error::input(
                "`-` is given twice, but standard input can be read only once",
            ));
        }

        let mut loaded = Vec::new();
        for path in paths() {
            loaded.push((
                input::name(path),
                input::load(path, MAX_GAME_BYTES, &self.monitor)?,
            ));
        }
        let files = loaded
            .iter()
            .map(|(name, bytes)| (name.as_str(), bytes.as_slice()));
        self.read_bytes(&files.collect::<Vec<_>>())
    }

    /// Reads one game from the contents of files, each with a name for messages.
    ///
    /// # Errors
    /// [`Error::Input`], with the place and the cause, if they are not one game within the limits.
    /// [`Error::Interrupted`] if the monitor stops it.
    pub fn read_bytes(&self, files: &[(&str, &[u8])]) -> Result<(Game, Vec<String>)> {
        let mut sources = Vec::new();
        let mut warnings = Vec::new();
        let budget = &mut Budget::new(&self.monitor);

        for &(name, bytes) in files {
            self.monitor.poll()?;
            if workbook::recognises(bytes) {
                sources.extend(workbook::read(name, bytes, budget, &mut warnings)?);
                continue;
            }

            let at = |error: Error| error.at(name);
            let text = text::decode(name, bytes, &mut warnings).map_err(at)?;
            if json::recognises(text.trim_start()) {
                let game = self.read_json(&text, files.len(), budget).map_err(at)?;
                return Ok((game, warnings));
            }
            sources.push(read_text(name, &text, budget, &mut warnings).map_err(at)?);
        }

        let game = assemble::game(sources, self.second_player_learns, &mut warnings)?;
        Ok((game, warnings))
    }

    fn read_json(&self, text: &str, files: usize, budget: &mut Budget) -> Result<Game> {
        if files > 1 || self.second_player_learns {
            return Err(Error::input(
                "a JSON game is complete and names its learner, so it goes with no other file and \
                 no --learner-player 2",
            ));
        }
        json::read(text, self, budget)
    }
}

fn read_text(
    name: &str,
    text: &str,
    budget: &mut Budget,
    warnings: &mut Vec<String>,
) -> Result<Source> {
    let start = text.trim_start();
    if nfg::recognises(start) {
        nfg::read(name, text, budget)
    } else if lrsnash::recognises(start) {
        lrsnash::read(name, text, budget)
    } else {
        table::read(
            name,
            delimited::split(text, budget.monitor)?,
            budget,
            warnings,
        )
    }
}
