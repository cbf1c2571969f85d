//! The `compare` command.

use serde::Serialize;

use super::files::Files;
use super::output::{print_json, print_lines, warn};
use super::{Exit, arguments, progress, stopping};
use crate::answer::comparison::{Contender, Standing, compare};
use crate::base::number::Rational;
use crate::base::{Result, Status};
use crate::format::Reading;
use crate::report::{Comparison, latex, text, words};

pub fn run(arguments: &arguments::Compare) -> Result<Exit> {
    let monitor = &stopping::start(arguments.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let page = files.output(&arguments.report)?;
    let tables = files.output(&arguments.latex)?;

    let reading = &arguments.game.reading;
    let Reading { game, layouts, .. } = reading.load(&arguments.game.files, monitor)?;
    let objective = arguments.aim.objective(&game, reading)?;
    let options = arguments
        .precision
        .options(monitor)
        .objective(objective.clone());
    let comparison = Comparison {
        game: &game,
        objective,
        standings: progress::showing(monitor, || compare(&game, &options))?,
    };

    if let Some(file) = page {
        files.save(file, &comparison.page())?;
    }
    if let Some(file) = tables {
        files.save(file, &latex::of_comparison(&comparison))?;
    }

    let status = warn_of_shortfalls(&comparison.standings);
    if arguments.json {
        print_json(&Answer {
            objective: comparison.objective.to_string(),
            status: stopping::unless_complete(status),
            rows: comparison.standings.iter().map(Row::of).collect(),
        })?;
    } else {
        let mut lines = vec![words::game_line(&game)];
        lines.extend(layouts);
        lines.extend(text::of_comparison(&comparison));
        print_lines(&lines)?;
    }
    Ok(files.exit(status))
}

/// Returns the status of the first row that fell short.
fn warn_of_shortfalls(standings: &[Standing]) -> Status {
    let short = standings
        .iter()
        .filter(|standing| standing.status != Status::Complete);
    for standing in short.clone() {
        let name = standing.contender.title();
        match (&standing.cause, &standing.bounds) {
            (Some(cause), None) => warn(format_args!("`{name}` has no answer: {cause}")),
            (None, None) => warn(format_args!("stopped before `{name}` had any bound")),
            (cause, Some(_)) => {
                stopping::explain(
                    standing.status,
                    cause.as_deref(),
                    &format!("`{name}` shows its bounds"),
                );
            }
        }
    }
    short
        .map(|standing| standing.status)
        .next()
        .unwrap_or(Status::Complete)
}

#[derive(Serialize)]
struct Answer<'a> {
    objective: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: Contender,
    lower: Option<&'a Rational>,
    upper: Option<&'a Rational>,
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    playable: Option<bool>,
}

impl<'a> Row<'a> {
    fn of(standing: &'a Standing) -> Self {
        let bounds = standing.bounds.as_ref();
        Self {
            name: standing.contender,
            lower: bounds.map(|bounds| &bounds.lower),
            upper: bounds.map(|bounds| &bounds.upper),
            certified: standing.certified,
            status: stopping::unless_complete(standing.status),
            playable: (!standing.playable).then_some(false),
        }
    }
}
