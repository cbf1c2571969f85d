//! The `check` command.

use std::path::Path;

use serde_json::json;

use super::output::{print_json, print_lines, warn};
use super::{Exit, arguments, stopping};
use crate::base::{Error, FrontEnd, Monitor, Result};
use crate::check::{Certificate, Claim};
use crate::format::{holds_game, input, text};
use crate::game::Game;
use crate::report::{Description, words};
use crate::solve::{check_for_with, check_with};

const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;
const NOT_A_CERTIFICATE: &str =
    "this is a game, not a certificate; `menusmith solve GAME --certificate FILE` makes one";

/// A certificate that the checker has accepted.
pub struct Accepted {
    pub certificate: Certificate,
    claim: Claim,
}

/// Reads and checks a certificate, against the game if there is one.
pub fn load(path: &Path, game: Option<&Game>, monitor: &Monitor) -> Result<Accepted> {
    let name = input::name(path);
    let in_this_file = |error: Error| match error {
        Error::Rejected(rejection) => Error::Rejected(rejection.at(&name)),
        other => other.at(&name),
    };

    let certificate = {
        let bytes = input::load(path, MAX_CERTIFICATE_BYTES, monitor)?;
        let mut warnings = Vec::new();
        let text =
            text::decode(&name, &bytes, &mut warnings).map_err(|error| match error.into() {
                Error::Input(_) if holds_game(&bytes, monitor) => {
                    in_this_file(Error::input(NOT_A_CERTIFICATE))
                }
                other => in_this_file(other),
            })?;
        for warning in warnings {
            warn(warning.message(FrontEnd::Shell));
        }
        Certificate::from_json(&text).map_err(|mut rejection| {
            if holds_game(&bytes, monitor) {
                rejection = rejection.with_detail(NOT_A_CERTIFICATE);
            }
            in_this_file(rejection.into())
        })?
    };

    let claim = match game {
        Some(game) => check_for_with(&certificate, &game.to_json(), monitor),
        None => check_with(&certificate, monitor),
    };
    Ok(Accepted {
        claim: claim.map_err(in_this_file)?,
        certificate,
    })
}

pub fn run(arguments: &arguments::Check) -> Result<Exit> {
    let monitor = &stopping::start(None);
    let game = match &arguments.game[..] {
        [] => None,
        files => Some(arguments.reading.load(files, monitor)?.game),
    };

    let outcome = load(&arguments.certificate, game.as_ref(), monitor);
    if arguments.json
        && let Err(Error::Rejected(rejection)) = &outcome
    {
        print_json(
            &json!({"accepted": false, "rule": rejection.rule(), "reason": rejection.to_string()}),
        )?;
    }
    let Accepted { certificate, claim } = outcome?;

    let mut description = Description::of(&claim);
    if arguments.json {
        description.fields["accepted"] = json!(true);
        description.fields["game_matched"] = json!(game.is_some());
        print_json(&description.fields)?;
        return Ok(Exit::Done);
    }

    let record = &certificate.file().game;
    let size = words::size(
        record.learner.len(),
        record.learner[0].len(),
        record.types.len(),
    );
    let whose = match game {
        Some(_) => "the given game",
        None => "the game inside it (--game makes sure that it is yours)",
    };
    let mut lines = vec![format!("Accepted for {whose}: {size}.")];
    lines.extend(description.lines());
    print_lines(&lines)?;
    Ok(Exit::Done)
}
