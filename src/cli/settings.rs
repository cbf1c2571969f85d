//! From the flags that commands share to the library's settings.

use std::path::PathBuf;

use super::arguments::{self, Aim, GameFiles, Precision, ProblemFlags, ReadingFlags, YesOrNo};
use super::output::warn;
use crate::base::{Cells, Error, FrontEnd, Monitor, Result};
use crate::check::Class;
use crate::format;
use crate::format::Reader;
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
        match self.cells {
            Some(arguments::CellsName::Numbers) => reader.cells(Cells::Numbers),
            Some(arguments::CellsName::Pairs) => reader.cells(Cells::Pairs),
            None => reader,
        }
    }

    /// Prints the warnings.
    pub fn load(&self, files: &[PathBuf], monitor: &Monitor) -> Result<format::Reading> {
        let reading = self.reader().monitor(monitor).load(files)?;
        for warning in &reading.warnings {
            warn(warning.message(FrontEnd::Shell));
        }
        Ok(reading)
    }
}

impl GameFiles {
    pub fn read(&self, monitor: &Monitor) -> Result<Game> {
        Ok(self.reading.load(&self.files, monitor)?.game)
    }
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
            Some(arguments::ClassName::General) => Class::General,
            Some(arguments::ClassName::Fixed) => Class::Fixed,
        };
        Ok(self
            .precision
            .options(monitor)
            .objective(objective)
            .class(class))
    }
}

impl Aim {
    pub fn objective(&self, game: &Game, reading: &ReadingFlags) -> Result<Objective> {
        let mut priors = Vec::new();
        for arguments::Numbers(weights) in &self.prior {
            let prior = reading.reader().prior(game, weights.clone());
            priors.push(prior.map_err(|error| error.at("--prior"))?);
        }

        match self.objective {
            Some(arguments::ObjectiveName::Maximin) if priors.is_empty() => Ok(Objective::Maximin),
            Some(arguments::ObjectiveName::Maximin) => Err(Error::input(
                "--objective maximin uses no prior, so it cannot go with --prior",
            )),
            _ if priors.is_empty() => Ok(Objective::Expected),
            _ => Ok(Objective::Priors(priors)),
        }
    }
}
