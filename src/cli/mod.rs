//! The command line: arguments, text, files and exit codes. It does no mathematics.

mod arguments;
mod check;
mod convert;
mod output;
mod play;
mod solve;
mod stackelberg;
mod summary;
mod supervise;
mod valid;

use std::process::ExitCode;

use clap::Parser;

use crate::format::normalised;
use crate::{Class, Error, Game, Objective, Options, Reader, Result};
use arguments::{Arguments, Command, GameFiles, Precision, Problem};
use output::{complain, warn};

/// How a command ends when it has done what it could.
#[derive(Clone, Copy)]
enum Exit {
    Done = 0,
    Rejected = 1,
    BadInput = 2,
    Stopped = 3,
}

impl Exit {
    fn of(error: &Error) -> Self {
        match error {
            Error::Rejected(rejection) if !rejection.is_unreadable() => Self::Rejected,
            Error::Interrupted => Self::Stopped,
            Error::Input(_) | Error::Aborted(_) | Error::Rejected(_) => Self::BadInput,
        }
    }

    fn unless_stopped(complete: bool) -> Self {
        if complete { Self::Done } else { Self::Stopped }
    }
}

/// Runs the `menusmith` command on the process's arguments.
pub fn run_command_line() -> ExitCode {
    let ended = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Stackelberg(arguments) => stackelberg::run(&arguments),
        Command::Valid(arguments) => valid::run(arguments),
        Command::Play(arguments) => play::run(arguments),
        Command::Generate(arguments) => convert::generate(&arguments),
        Command::Export(arguments) => convert::export(&arguments),
    };
    let exit = ended.unwrap_or_else(|error| {
        complain(&error);
        Exit::of(&error)
    });
    ExitCode::from(exit as u8)
}

impl GameFiles {
    fn read(&self) -> Result<Game> {
        let reader = Reader::default()
            .second_player_learns(self.reading.learner_player == 2)
            .normalize_prior(self.reading.normalize_prior);
        let (game, warnings) = reader.read_files(&self.files)?;
        warnings.iter().for_each(warn);
        Ok(game)
    }
}

impl Precision {
    fn options(&self) -> Options {
        let options = Options::default().exact_only(self.exact_only);
        self.time_limit.into_iter().fold(
            self.gap.clone().into_iter().fold(options, Options::gap),
            Options::time_limit,
        )
    }
}

impl Problem {
    fn options(&self, game: &Game, normalize_prior: bool) -> Result<Options> {
        let prior = |prior: &arguments::Numbers| {
            game.expect_per_type(prior.0.len(), "weight")
                .and_then(|()| normalised(prior.0.clone(), normalize_prior))
        };
        let priors = self
            .prior
            .iter()
            .map(prior)
            .collect::<Result<Vec<_>>>()
            .map_err(|error| error.at("--prior"))?;
        let objective = match (self.objective, priors.is_empty()) {
            (Some(arguments::Objective::Maximin), true) => Objective::Maximin,
            (Some(arguments::Objective::Maximin), false) => {
                return Err(Error::input(
                    "--objective maximin uses no prior, so it cannot go with --prior",
                ));
            }
            (_, true) => Objective::Expected,
            (_, false) => Objective::Priors(priors),
        };
        if game.columns() == 1
            && (1..game.types()).any(|index| game.reward(index) != game.reward(0))
        {
            warn(
                "the opponent has one action, so it cannot pick from a menu; as the learner's payoff depends on the type, no algorithm may reach this value",
            );
        }
        Ok(self
            .precision
            .options()
            .objective(objective)
            .class(match self.class {
                None | Some(arguments::Class::NoRegret) => Class::NoRegret,
                Some(arguments::Class::Algorithm1) => Class::Algorithm1,
                Some(arguments::Class::General) => Class::General,
            }))
    }
}
