//! The `generate` and `export` commands.

use super::arguments::{Export, Format, Generate};
use super::output::{print_raw, warn};
use super::{Exit, progress, stopping};
use crate::format::{MasterProgram, one_line};
use crate::{Game, Result};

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
    let game = arguments.game.read(monitor)?;
    let text = match arguments.to {
        Format::Json => game.to_json(),
        Format::Lp => {
            let program = progress::showing(monitor, || MasterProgram::new(&game, monitor))?;
            if !program.is_tight {
                warn(
                    "a type tells equal rows of the learner's matrix apart, so this program's \
                     optimum is only an upper bound",
                );
            }
            program.text(monitor)?
        }
    };
    print_raw(&text)?;
    Ok(Exit::Done)
}
