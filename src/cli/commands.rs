//! The commands that read a game, ask the library one question, and print its answer.

use std::ffi::OsStr;
use std::path::Path;

use super::arguments::{self, LeaderName, MenuName};
use super::files::Files;
use super::output::{print_answer, print_framed, print_json, warn};
use super::settings::accept;
use super::{Exit, progress, stopping};
use crate::answer;
use crate::answer::{OneShot, commit};
use crate::base::{Error, FrontEnd, Result};
use crate::check::inert;
use crate::game::Player;
use crate::learn::MenuKind;
use crate::report::commitment_page::commitment_page;
use crate::report::{FigureFormat, FigureStyle};
use crate::solve::solution::Work;
use crate::solve::validity;

pub fn solve(arguments: &arguments::Solve) -> Result<Exit> {
    let problem = &arguments.problem;
    let monitor = &stopping::start(problem.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;
    let page = files.output(&arguments.report)?;
    let tables = files.output(&arguments.latex)?;
    let bare_table = files.output(&arguments.latex_table)?;
    let style = arguments
        .figure
        .as_deref()
        .map(|path| figure_style(path, arguments))
        .transpose()?;
    let figure = files.output(&arguments.figure)?.zip(style);

    let reading = arguments.game.load(monitor)?;
    let game = &reading.game;
    let options = problem.options(game, &arguments.game.reading, monitor)?;
    let mut commitment = progress::showing(monitor, || commit(game, &options, problem.horizon))?;

    let mut saved_in = None;
    if let Some((file, path)) = certificate.zip(arguments.certificate.as_ref()) {
        let is_saved = files.save(file, &commitment.solution().certificate().to_json())?;
        saved_in = is_saved.then(|| path.display().to_string());
    }
    if let Some(file) = tables {
        files.save(file, &commitment.latex()?)?;
    }
    if let Some(file) = bare_table {
        files.save(file, &commitment.latex_table())?;
    }
    if arguments.explain {
        commitment = commitment.explained(monitor)?;
    }

    let kept = match (&saved_in, &arguments.certificate) {
        (Some(path), _) => format!("it is saved in {}", inert::line(path)),
        (None, Some(_)) => "it could not be saved".into(),
        (None, None) => "--certificate FILE saves it".into(),
    };
    let closing = format!("\nThe checker accepted the certificate; {kept}.\n");

    // The text does not wait for the pictures. The JSON must, since its status is theirs too.
    let printed = match arguments.json {
        true => Ok(()),
        false => print_framed(&commitment, false, &reading.layouts, &closing),
    };
    let mut shortfalls = Vec::new();
    if let Some((file, style)) = figure {
        match commitment.solution().figure(style, &monitor.with_grace()) {
            Ok(picture) => drop(files.save(file, &picture)?),
            Err(Error::Interrupted) => {
                shortfalls.push("stopped before the figure was drawn, so it is not saved".into())
            }
            Err(error) => files.fail(&error.at("--figure")),
        }
    }
    if let Some(file) = page {
        let page = commitment_page(&commitment, FrontEnd::Shell, saved_in.as_deref(), monitor)?;
        files.save(file, &page.html)?;
        shortfalls.extend(page.warning.map(|warning| warning.message(FrontEnd::Shell)));
    }
    for shortfall in shortfalls {
        warn(shortfall);
        commitment.cut_short(
            Work::Presenting,
            monitor.stopped().expect("a stop is for good"),
        );
    }

    printed?;
    if arguments.json {
        print_answer(&commitment, true)?;
    }
    Ok(files.exit(commitment.status()))
}

fn figure_style(path: &Path, arguments: &arguments::Solve) -> Result<FigureStyle> {
    let mut style = FigureStyle::from(figure_format(path)?);
    if let Some(length) = &arguments.figure_width {
        style = style
            .width(length)
            .map_err(|error| error.at("--figure-width"))?;
    }

    let kind = |name: &MenuName| match name {
        MenuName::NoRegret => MenuKind::NoRegret,
        MenuName::Largest => MenuKind::Largest,
        MenuName::Played => MenuKind::Played,
        MenuName::NoSwapRegret => MenuKind::NoSwapRegret,
    };
    let menus: Vec<MenuKind> = arguments.figure_menus.iter().map(kind).collect();
    if menus.is_empty() {
        Ok(style)
    } else {
        style.menus(&menus)
    }
}

fn figure_format(path: &Path) -> Result<FigureFormat> {
    let extension = path.extension().map(OsStr::to_ascii_lowercase);
    match extension.as_deref().and_then(OsStr::to_str) {
        Some("svg") => Ok(FigureFormat::Svg),
        Some("tex") => Ok(FigureFormat::Tikz),
        _ => Err(Error::input(format!(
            "--figure: {} must end in .svg, or in .tex for TikZ",
            path.display()
        ))),
    }
}

pub fn exploit(arguments: &arguments::ExploitFlags) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let reading = arguments.game.load(monitor)?;
    let found = progress::showing(monitor, || {
        answer::exploit(&reading.game, arguments.phases, monitor)
    })?;
    print_framed(&found, arguments.json, &reading.layouts, "")?;
    Ok(found.status.into())
}

pub fn check(arguments: &arguments::Check) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let game = match &arguments.game[..] {
        [] => None,
        files => Some(arguments.reading.load(files, monitor)?.game),
    };

    let outcome = accept(&arguments.certificate, game.as_ref(), monitor);
    if arguments.json
        && let Err(Error::Rejected(rejection)) = &outcome
    {
        print_json(rejection)?;
    }
    print_answer(&outcome?, arguments.json)?;
    Ok(Exit::Done)
}

pub fn stackelberg(arguments: &arguments::Stackelberg) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let game = arguments.game.load(monitor)?.game;
    let leader = match arguments.leader {
        LeaderName::Opponent => Player::Opponent,
        LeaderName::Learner => Player::Learner,
    };

    let found = progress::showing(monitor, || OneShot::solve(&game, leader, monitor))?;
    print_answer(&found, arguments.json)?;
    Ok(found.equilibria.status.into())
}

pub fn valid(arguments: &arguments::Valid) -> Result<Exit> {
    let monitor = &stopping::start(arguments.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;

    let game = arguments.game.load(monitor)?.game;
    let arguments::Numbers(caps) = &arguments.caps;
    game.expect_per_type(caps.len(), "cap")
        .map_err(|error| error.at("--caps"))?;
    let options = arguments.precision.options(monitor);
    let found = progress::showing(monitor, || validity(&game, caps, &options))?;

    if let Some(file) = certificate {
        files.save(file, &found.certificate().to_json())?;
    }
    print_answer(&found, arguments.json)?;
    Ok(files.exit(found.status()))
}
