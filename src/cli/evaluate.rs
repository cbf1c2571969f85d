//! The `evaluate` command, and the menu that its flags name.

use super::arguments::Evaluate;
use super::files::Files;
use super::output::{print_framed, warn_all};
use super::{Exit, progress, stopping};
use crate::answer::evaluate;
use crate::base::{Diagnostic, DiagnosticKind, Error, FrontEnd, Monitor, Result};
use crate::format::Reader;
use crate::format::input::is_standard_input;
use crate::game::Game;
use crate::learn::OfferedMenu;

pub fn run(arguments: &Evaluate) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let game_files = &arguments.game.files;
    if is_standard_input(&arguments.menu) && game_files.iter().any(|path| is_standard_input(path)) {
        return Err(Error::input(
            "standard input can give only one of the game and the menu",
        ));
    }
    let mut files = Files::reading(&[game_files, std::slice::from_ref(&arguments.menu)].concat());
    let page = files.output(&arguments.report)?;
    let tables = files.output(&arguments.latex)?;
    let bare_table = files.output(&arguments.latex_table)?;

    let reading = arguments.game.load(monitor)?;
    let game = &reading.game;
    let objective = arguments.aim.objective(game, &arguments.game.reading)?;
    let menu = menu(arguments, game, monitor)?;
    let found = progress::showing(monitor, || {
        evaluate(game, &menu, &objective, &arguments.slack, monitor)
    })?;

    if let Some(file) = page {
        files.save(file, &found.report_for(FrontEnd::Shell))?;
    }
    if let Some(file) = tables {
        files.save(file, &found.latex()?)?;
    }
    if let Some(file) = bare_table {
        files.save(file, &found.latex_table())?;
    }
    print_framed(&found, arguments.json, &reading.layouts, "")?;
    Ok(files.exit(found.status))
}

fn menu(arguments: &Evaluate, game: &Game, monitor: &Monitor) -> Result<OfferedMenu> {
    match arguments.menu.to_str() {
        Some("no-regret" | "no-swap-regret") if arguments.largest => Err(Error::input(
            "--largest applies only to a certificate's menu",
        )),
        Some("no-regret") => OfferedMenu::no_regret(game, monitor),
        Some("no-swap-regret") => OfferedMenu::no_swap_regret(game, monitor),
        _ => {
            let reader = Reader::default()
                .largest_menu(arguments.largest)
                .monitor(monitor);
            let mut warnings = Vec::new();
            let menu = reader.menu(&arguments.menu, game, &mut warnings);
            warn_all(warnings);
            Ok(menu.map_err(with_names)?)
        }
    }
}

/// A file that is missing may be a name that is misspelt.
fn with_names(error: Diagnostic) -> Diagnostic {
    match error.kind() {
        DiagnosticKind::Unreadable(std::io::ErrorKind::NotFound) => {
            error + "; --menu takes a file, `no-regret` or `no-swap-regret`"
        }
        _ => error,
    }
}
