//! From the flags that commands share to the library's settings.

use std::path::{Path, PathBuf};

use super::arguments::{self, Aim, GameFiles, Precision, ProblemFlags, ReadingFlags, YesOrNo};
use super::output::warn_all;
use crate::answer::Acceptance;
use crate::base::{Cells, Monitor, Result};
use crate::check::Class;
use crate::format::{Reader, Reading};
use crate::game::{Game, Objective};
use crate::solve::Options;

impl ReadingFlags {
    fn reader(&self) -> Reader {
        let mut reader = Reader::default()
            .second_player_learns(self.learner_player == 2)
            .normalize_prior(self.normalize_prior)
            .zero_sum(self.zero_sum);

        if let Some(format) = self.format {
            reader = reader.format(format);
        }
        if let Some(header) = self.header {
            reader = reader.header(header == YesOrNo::Yes);
        }
        if let Some(labels) = self.labels {
            reader = reader.labels(labels == YesOrNo::Yes);
        }
        if let Some(totals) = self.totals {
            reader = reader.totals(totals == YesOrNo::Yes);
        }
        if let Some(round_floats) = self.round_floats {
            reader = reader.round_floats(round_floats == YesOrNo::Yes);
        }
        match self.cells {
            Some(arguments::CellsName::Numbers) => reader.cells(Cells::Numbers),
            Some(arguments::CellsName::Pairs) => reader.cells(Cells::Pairs),
            None => reader,
        }
    }

    /// Reads the game, and prints the warnings.
    pub fn load(&self, files: &[PathBuf], monitor: &Monitor) -> Result<Reading> {
        let reading = self.reader().monitor(monitor).load(files)?;
        warn_all(reading.warnings.clone());
        Ok(reading)
    }
}

impl GameFiles {
    pub fn load(&self, monitor: &Monitor) -> Result<Reading> {
        self.reading.load(&self.files, monitor)
    }
}

/// Reads and checks a certificate, and prints the warnings.
pub fn accept(path: &Path, game: Option<&Game>, monitor: &Monitor) -> Result<Acceptance> {
    let mut warnings = Vec::new();
    let accepted = Reader::default()
        .monitor(monitor)
        .accept(path, game, &mut warnings);
    warn_all(warnings);
    Ok(accepted?)
}

impl Precision {
    /// The monitor has the time limit already.
    pub fn options(&self, monitor: &Monitor) -> Options {
        let options = Options::default()
            .exact_only(self.exact_only)
            .monitor(monitor);
        match &self.gap {
            Some(gap) => options.gap(gap.clone()),
            None => options,
        }
    }
}

impl ProblemFlags {
    pub fn options(
        &self,
        game: &Game,
        reading: &ReadingFlags,
        monitor: &Monitor,
    ) -> Result<Options> {
        let objective = self.aim.objective(game, reading)?;
        let class = match self.class {
            None | Some(arguments::ClassName::NoRegret) => Class::NoRegret,
            Some(arguments::ClassName::Algorithm1) => Class::Algorithm1,
            Some(arguments::ClassName::NoSwapRegret) => Class::NoSwapRegret,
            Some(arguments::ClassName::General) => Class::General,
            Some(arguments::ClassName::Fixed) => Class::Fixed,
        };
        let mut options = self.precision.options(monitor).objective(objective);
        if let Some(spite) = &self.spite {
            options = options.spite(spite.clone());
        }
        if let Some(slack) = &self.slack {
            options = options.opponent_slack(slack.clone());
        }
        Ok(options.class(class))
    }
}

impl Aim {
    pub fn objective(&self, game: &Game, reading: &ReadingFlags) -> Result<Objective> {
        let mut priors = Vec::new();
        for arguments::Numbers(weights) in &self.prior {
            let prior = reading.reader().prior(game, weights.clone());
            priors.push(prior.map_err(|error| error.at("--prior"))?);
        }

        let objective = match self.objective {
            None | Some(arguments::ObjectiveName::Expected) => Objective::Expected,
            Some(arguments::ObjectiveName::Maximin) => Objective::Maximin,
        };
        Ok(objective.with_priors(priors)?)
    }
}
