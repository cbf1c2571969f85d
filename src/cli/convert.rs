//! The `generate` and `export` commands.

use super::arguments::{Export, ExportFormat, Generate};
use super::output::{print_parts, print_raw, warn_all};
use super::{Exit, progress, stopping};
use crate::base::{Monitor, Result};
use crate::format::one_line;
use crate::game::Game;
use crate::report::{MasterProgram, Notation};

pub fn generate(arguments: &Generate) -> Result<Exit> {
    let &Generate {
        family,
        m,
        n,
        k,
        seed,
    } = arguments;
    print_raw(&one_line(&Game::generate(family, m, n, k, seed)?))?;
    Ok(Exit::Done)
}

pub fn export(arguments: &Export) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let game = arguments.game.load(monitor)?.game;
    match arguments.to {
        ExportFormat::Json => print_raw(&game.to_json())?,
        ExportFormat::Lp => print_program(&game, Notation::Fractions, monitor)?,
        ExportFormat::LpDecimal => print_program(&game, Notation::Decimals, monitor)?,
    }
    Ok(Exit::Done)
}

fn print_program(game: &Game, notation: Notation, monitor: &Monitor) -> Result<()> {
    let program = progress::showing(monitor, || MasterProgram::new(game, notation, monitor))?;
    warn_all(program.warning());

    // A program that is cut short has no `End`, so no solver takes it for whole.
    let mut stopped = Ok(());
    let parts = program.parts().take_while(|_| {
        stopped = monitor.poll();
        stopped.is_ok()
    });
    print_parts(parts, monitor)?;
    Ok(stopped?)
}
