//! From the files of one game to that game.

use std::borrow::Cow;
use std::path::Path;

use super::assemble::{self, Source};
use super::budget::Budget;
use super::floats::FloatKind;
use super::recognise;
use super::table::{self, Hints, Table};
use super::{MAX_GAME_BYTES, gamut, input, json, lrsnash, nfg, text, workbook};
use crate::base::{Cells, Diagnosed, Diagnostic, Format, FrontEnd, Monitor, Result, Setting};
use crate::game::Game;

/// Reads games from JSON, Gambit's `.nfg`, GAMUT, lrsnash, workbooks, and tables as text.
///
/// `docs/formats.md` says how each becomes a game. Reading also returns warnings. Each names a
/// guess, and the [`Setting`] that settles it, which has a method here.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    pub(super) normalize_prior: bool,
    pub(super) largest_menu: bool,
    pub(super) round_floats: Option<bool>,
    format: Option<Format>,
    pub(super) hints: Hints,
    pub(super) monitor: Monitor,
}

/// A game, and what is to be said of how it was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The game.
    pub game: Game,
    /// Each guess that was made, and each thing that was left out.
    pub warnings: Vec<Diagnostic>,
    /// A sentence for each layout of the tables.
    pub layouts: Vec<String>,
}

impl Reading {
    fn with_plain_warnings(self) -> (Game, Vec<String>) {
        let warnings = self.warnings.iter();
        let messages = warnings.map(|warning| warning.message(FrontEnd::Shell));
        (self.game, messages.collect())
    }
}

enum FileContent<'a> {
    Workbook(&'a [u8]),
    Text(Format, Cow<'a, str>),
}

struct OpenedFile<'a> {
    name: &'a str,
    content: FileContent<'a>,
}

impl Reader {
    /// In a file that holds both players' payoffs, makes player 2 the learner.
    pub fn second_player_learns(mut self, second_player_learns: bool) -> Self {
        self.hints.second_player_learns = second_player_learns;
        self
    }

    /// Scales priors that do not sum to 1, rather than refuse them.
    pub fn normalize_prior(self, normalize_prior: bool) -> Self {
        Self {
            normalize_prior,
            ..self
        }
    }

    /// Of a certificate, takes the largest menu under its caps, and not the one that is played.
    pub fn largest_menu(self, largest_menu: bool) -> Self {
        Self {
            largest_menu,
            ..self
        }
    }

    /// Reads every file in this format, and not in the one that its content suggests.
    pub fn format(self, format: Format) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Whether the first row of each table holds names.
    pub fn header(mut self, header: bool) -> Self {
        self.hints.header = Some(header);
        self
    }

    /// Whether the first column of each table holds names.
    pub fn labels(mut self, labels: bool) -> Self {
        self.hints.labels = Some(labels);
        self
    }

    /// Whether each table ends in a row or a column of totals, to be left out.
    pub fn totals(mut self, totals: bool) -> Self {
        self.hints.totals = Some(totals);
        self
    }

    /// Whether a cell such as `3,1` is one number or two.
    pub fn cells(mut self, cells: Cells) -> Self {
        self.hints.cells = Some(cells);
        self
    }

    /// Takes one matrix as the whole game: the column player earns what the row player loses.
    pub fn zero_sum(mut self, zero_sum: bool) -> Self {
        self.hints.zero_sum = zero_sum;
        self
    }

    /// Whether payoffs that look like floats with rounding errors become the simple fractions that
    /// they are near. If this is not said they stay, and a tie that they break draws a warning.
    pub fn round_floats(mut self, round_floats: bool) -> Self {
        self.round_floats = Some(round_floats);
        self
    }

    /// Lets the monitor stop a long reading, or a wait for standard input.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self {
            monitor: monitor.clone(),
            ..self
        }
    }

    /// As [`Self::load`], which supersedes this, with each warning and error as a sentence that names flags.
    #[doc(hidden)]
    pub fn read_files(&self, paths: &[impl AsRef<Path>]) -> Result<(Game, Vec<String>)> {
        Ok(self.load(paths)?.with_plain_warnings())
    }

    /// As [`Self::load_bytes`], with each warning and error as a sentence that names flags.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input), with the place and the cause, if the files are not one
    /// game within the limits. [`Error::Interrupted`](crate::Error::Interrupted) if the monitor stops it.
    pub fn read_bytes(&self, files: &[(&str, &[u8])]) -> Result<(Game, Vec<String>)> {
        Ok(self.load_bytes(files)?.with_plain_warnings())
    }

    /// Reads one game from these files. The path `-` is standard input.
    ///
    /// # Errors
    /// If a file cannot be read, or as for [`Self::load_bytes`].
    pub fn load(&self, paths: &[impl AsRef<Path>]) -> Result<Reading, Diagnostic> {
        let paths = || paths.iter().map(AsRef::as_ref);
        if paths()
            .filter(|path| input::is_standard_input(path))
            .count()
            > 1
        {
            return Err(Diagnostic::input(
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
        self.load_bytes(&files.collect::<Vec<_>>())
    }

    /// Reads one game from the contents of files, each with a name for messages.
    ///
    /// # Errors
    /// If the files are not one game within the limits, or the monitor stops the reading.
    pub fn load_bytes(&self, files: &[(&str, &[u8])]) -> Result<Reading, Diagnostic> {
        let mut warnings = Vec::new();
        let budget = &mut Budget::new(&self.monitor);

        let mut opened = Vec::with_capacity(files.len());
        for &(name, bytes) in files {
            self.monitor.poll()?;
            let content = self
                .open(name, bytes, &mut warnings)
                .map_err(|error| error.at(name))?;
            if let FileContent::Text(Format::Json, text) = &content {
                let game = self
                    .read_json(text, files.len(), budget)
                    .map_err(|error| error.at(name))?;
                return Ok(Reading {
                    game: self.settle_floats(game, FloatKind::Double, &mut warnings)?,
                    warnings,
                    layouts: Vec::new(),
                });
            }
            opened.push(OpenedFile { name, content });
        }
        if self.format.is_none() {
            self.settle_lrsnash(&mut opened, &mut warnings);
        }

        let mut sources = self.sources(opened, budget, &mut warnings)?;
        let layouts = assemble::describe_tables(&sources);
        if self.hints.zero_sum {
            assemble::make_zero_sum(&mut sources)?;
        }
        let game = assemble::game(sources, self.hints.second_player_learns, &mut warnings)?;
        Ok(Reading {
            game: self.settle_floats(game, FloatKind::Double, &mut warnings)?,
            warnings,
            layouts,
        })
    }

    fn open<'a>(
        &self,
        name: &str,
        bytes: &'a [u8],
        warnings: &mut Vec<Diagnostic>,
    ) -> Diagnosed<FileContent<'a>> {
        if workbook::recognises(bytes) && matches!(self.format, None | Some(Format::Table)) {
            return Ok(FileContent::Workbook(bytes));
        }
        recognise::expect_no_foreign_bytes(bytes)?;
        let text = text::decode(name, bytes, warnings)?;
        let format = self
            .format
            .map_or_else(|| recognise::recognise(&text), Ok)?;
        Ok(FileContent::Text(format, text))
    }

    fn read_json(&self, text: &str, files: usize, budget: &mut Budget) -> Diagnosed<Game> {
        let has_company = files > 1 || self.hints.second_player_learns || self.hints.zero_sum;
        if has_company && !recognise::is_certificate(text) {
            if !recognise::is_json_game(text) {
                return Err(Diagnostic::input(
                    "this JSON has neither `learner` nor `types`, so it is no game; save a matrix as a bare list of rows, or as CSV",
                ));
            }
            let refusal = Diagnostic::input(
                "a JSON game is complete and names its learner, so it goes with no other file, no ",
            );
            return Err(refusal + Setting::SecondPlayerLearns + " and no " + Setting::ZeroSum);
        }
        json::read(text, self, budget).map_err(|error| {
            if error.is_interruption() || !recognise::is_certificate(text) {
                return error;
            }
            Diagnostic::input("this is a certificate, not a game; `menusmith check` verifies it, and its key `game` holds the game")
        })
    }

    /// A table that starts with two small integers can also be lrsnash text, whole.
    fn settle_lrsnash(&self, files: &mut [OpenedFile], warnings: &mut Vec<Diagnostic>) {
        let text_of = |file: &OpenedFile, wanted: fn(&str) -> bool| matches!(&file.content, FileContent::Text(_, text) if wanted(text));
        let is_lrsnash =
            |file: &OpenedFile| matches!(file.content, FileContent::Text(Format::Lrsnash, _));
        let is_either = |file: &OpenedFile| text_of(file, lrsnash::is_also_table);
        let doubt = |file: &OpenedFile| {
            let (reading, guess, other) = if is_lrsnash(file) {
                (
                    " was read as lrsnash text, but may be a table; ",
                    Format::Lrsnash,
                    Format::Table,
                )
            } else {
                (
                    " was read as a table, but may be lrsnash text; ",
                    Format::Table,
                    Format::Lrsnash,
                )
            };
            let doubt = Diagnostic::doubt_about(file.name)
                + reading
                + Setting::Format(other)
                + " reads it so";
            doubt.confirmed_by(Setting::Format(guess))
        };
        let Some(first) = files.iter().position(is_either) else {
            let is_doubtful = |file: &&OpenedFile| {
                is_lrsnash(file) && text_of(file, lrsnash::may_start_with_header)
            };
            warnings.extend(files.iter().find(is_doubtful).map(doubt));
            return;
        };

        // Alone, a table is a game only if it is zero-sum. And only a table goes with a table.
        let Hints {
            header,
            labels,
            zero_sum,
            ..
        } = self.hints;
        let is_table = |file: &OpenedFile| {
            !matches!(
                file.content,
                FileContent::Text(Format::Nfg | Format::Gamut | Format::Lrsnash, _)
            )
        };
        let are_tables = zero_sum
            || header.is_some()
            || labels.is_some()
            || files.iter().any(|file| is_table(file) && !is_either(file));
        if !are_tables && files.len() > 1 && files.iter().all(is_either) {
            warnings.push(doubt(&files[first]));
            return;
        }

        for file in files.iter_mut().filter(|file| is_either(file)) {
            if let FileContent::Text(format, _) = &mut file.content {
                *format = if are_tables {
                    Format::Table
                } else {
                    Format::Lrsnash
                };
            }
        }
    }

    /// What the files hold, in their order. The tables are judged together, so they are read last.
    fn sources(
        &self,
        files: Vec<OpenedFile>,
        budget: &mut Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Diagnosed<Vec<Source>> {
        let mut slots: Vec<Option<Source>> = Vec::new();
        let mut tables = Vec::new();
        for OpenedFile { name, content } in files {
            let read = match &content {
                FileContent::Text(Format::Nfg, _) => nfg::read,
                FileContent::Text(Format::Lrsnash, _) => lrsnash::read,
                FileContent::Text(Format::Gamut, _) => gamut::read,
                _ => {
                    let found = self.tables(name, &content, warnings)?;
                    slots.extend(found.iter().map(|_| None));
                    tables.extend(found);
                    continue;
                }
            };
            if let FileContent::Text(_, text) = &content {
                slots.push(Some(
                    read(name, text, budget).map_err(|error| error.at(name))?,
                ));
            }
        }

        let has_company = slots.len() > tables.len();
        let mut from_tables =
            table::read(&tables, self.hints, has_company, budget, warnings)?.into_iter();
        Ok(slots
            .into_iter()
            .filter_map(|slot| slot.or_else(|| from_tables.next()))
            .collect())
    }

    fn tables(
        &self,
        name: &str,
        content: &FileContent,
        warnings: &mut Vec<Diagnostic>,
    ) -> Diagnosed<Vec<Table>> {
        let (format, text) = match content {
            FileContent::Workbook(bytes) => {
                return workbook::tables(name, bytes, &self.monitor, warnings);
            }
            FileContent::Text(format, text) => (*format, text),
        };
        let grids = table::split(text, format == Format::Csv, self.hints, &self.monitor)
            .map_err(|error| error.at(name))?;

        let is_alone = grids.len() == 1;
        let table = |(number, grid)| Table {
            place: if is_alone {
                name.into()
            } else {
                format!("{name}, matrix {number}")
            },
            name: None,
            grid,
        };
        Ok((1..).zip(grids).map(table).collect())
    }
}
