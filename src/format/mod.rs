//! The files that users bring: each is recognised by its content, and becomes a [`Game`].

mod assemble;
mod cells;
mod delimited;
mod json;
mod lp;
mod lrsnash;
pub(crate) mod moves;
mod nfg;
mod table;
pub(crate) mod text;
mod workbook;

use std::path::Path;

use crate::game::Game;
use crate::{Error, Result};
pub(crate) use json::normalised;
pub(crate) use lp::master_program;

/// The largest game file, in bytes.
pub(crate) const MAX_GAME_BYTES: u64 = 128 << 20;

/// Reads games from JSON, Gambit `.nfg`, CSV, TSV, `.xlsx`, `.ods` and lrsnash files.
///
/// `docs/formats.md` says how each becomes a game. Reading also returns warnings, such as the
/// encoding that it had to assume.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    second_player_learns: bool,
    normalize_prior: bool,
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

    /// Reads one game from these files. The path `-` is standard input.
    pub fn read_files(&self, paths: &[impl AsRef<Path>]) -> Result<(Game, Vec<String>)> {
        if paths
            .iter()
            .filter(|path| path.as_ref() == Path::new("-"))
            .count()
            > 1
        {
            return Err(Error::input(
                "`-` is given twice, but standard input can be read only once",
            ));
        }
        let load = |path: &Path| Ok((text::name(path), text::load(path, MAX_GAME_BYTES)?));
        let files = paths
            .iter()
            .map(|path| load(path.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        self.read_bytes(
            &files
                .iter()
                .map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
                .collect::<Vec<_>>(),
        )
    }

    /// Reads one game from the contents of files, each with a name for messages.
    pub fn read_bytes(&self, files: &[(&str, &[u8])]) -> Result<(Game, Vec<String>)> {
        let (mut sources, mut warnings, mut budget) =
            (Vec::new(), Vec::new(), cells::Budget::default());
        for &(name, bytes) in files {
            let at = |error: Error| error.at(name);
            if workbook::recognises(bytes) {
                sources.extend(workbook::read(name, bytes, &mut budget, &mut warnings)?);
                continue;
            }
            let text = text::decode(name, bytes, &mut warnings).map_err(at)?;
            let start = text.trim_start();
            if json::recognises(start) {
                if files.len() > 1 || self.second_player_learns {
                    let cause = "a JSON game is complete and names its learner, so it goes with no other file and no --learner-player 2";
                    return Err(at(Error::input(cause)));
                }
                return Ok((
                    json::read(&text, self.normalize_prior).map_err(at)?,
                    warnings,
                ));
            }
            sources.push(if nfg::recognises(start) {
                nfg::read(name, &text, &mut budget).map_err(at)?
            } else if lrsnash::recognises(start) {
                lrsnash::read(name, &text, &mut budget).map_err(at)?
            } else {
                table::read(
                    name,
                    delimited::split(&text).map_err(at)?,
                    &mut budget,
                    &mut warnings,
                )
                .map_err(at)?
            });
        }
        let game = assemble::game(sources, self.second_player_learns, &mut warnings)?;
        Ok((game, warnings))
    }
}
