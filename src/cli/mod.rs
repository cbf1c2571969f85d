//! The command line: arguments, files, signals and exit codes. The library makes every answer.

mod arguments;
mod commands;
mod compare;
mod convert;
mod describe;
mod evaluate;
mod files;
mod output;
mod play;
mod progress;
mod settings;
mod stopping;
mod values;
mod wildcards;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::base::{Error, Status};
use crate::check::inert;
use arguments::{Arguments, Command};

/// How a command ends when it has done what it could.
#[derive(Clone, Copy)]
enum Exit {
    Done = 0,
    Rejected = 1,
    BadInput = 2,
    Stopped = 3,
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        match error {
            Error::Rejected(rejection) if !rejection.is_unreadable() => Self::Rejected,
            Error::Interrupted => Self::Stopped,
            Error::Input(_) | Error::Aborted(_) | Error::Rejected(_) => Self::BadInput,
        }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        if status == Status::Complete {
            Self::Done
        } else {
            Self::Stopped
        }
    }
}

/// Runs the `menusmith` command on the process's arguments.
pub fn run_command_line() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    ExitCode::from(run(&arguments))
}

/// Runs the `menusmith` command on these arguments, of which the first is its name. Returns the exit
/// code.
pub fn run(arguments: &[OsString]) -> u8 {
    let mut command = parse(arguments).command;
    let ended = wildcards::expand(&mut command).and_then(|()| match &command {
        Command::Solve(arguments) => commands::solve(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Evaluate(arguments) => evaluate::run(arguments),
        Command::Exploit(arguments) => commands::exploit(arguments),
        Command::Check(arguments) => commands::check(arguments),
        Command::Stackelberg(arguments) => commands::stackelberg(arguments),
        Command::Valid(arguments) => commands::valid(arguments),
        Command::Play(arguments) => play::run(arguments),
        Command::Generate(arguments) => convert::generate(arguments),
        Command::Export(arguments) => convert::export(arguments),
        Command::Completions { shell } => describe::completions(*shell),
        Command::Man => describe::manual_page(),
    });

    let exit = ended.unwrap_or_else(|error| {
        match error {
            Error::Interrupted => output::complain(stopped_before(&command)),
            _ => output::complain(&error),
        }
        Exit::from(&error)
    });
    exit as u8
}

/// Exits on bad usage. `clap` echoes what it refuses, so its message comes from an inert copy.
fn parse(arguments: &[OsString]) -> Arguments {
    Arguments::try_parse_from(arguments).unwrap_or_else(|error| {
        let copy = arguments
            .iter()
            .map(|argument| inert::line(&argument.to_string_lossy()));
        Arguments::try_parse_from(copy)
            .err()
            .unwrap_or(error)
            .exit()
    })
}

fn stopped_before(command: &Command) -> &'static str {
    match command {
        Command::Solve(_) | Command::Compare(_) | Command::Valid(_) => {
            "stopped before any bound was certified and printed"
        }
        Command::Check(_) => "stopped before the certificate was judged",
        Command::Stackelberg(_) | Command::Evaluate(_) | Command::Exploit(_) => {
            "stopped before any type was solved and printed"
        }
        Command::Play(_) => "stopped before any round was played and reported",
        Command::Generate(_) | Command::Export(_) | Command::Completions { .. } | Command::Man => {
            "stopped before the output was complete"
        }
    }
}
