//! The `generate` and `export` commands.

use super::Exit;
use super::arguments::{Export, Format, Generate};
use super::output::{print_raw, warn};
use crate::format::master_program;
use crate::{Game, Matrix, Result};

/// One line with bare integers, so that a sweep can keep a game to a line.
pub fn generate(arguments: &Generate) -> Result<Exit> {
    let game = Game::generate(
        arguments.family,
        arguments.m,
        arguments.n,
        arguments.k,
        arguments.seed,
    )?;
    let describe =
        |payoff: &Matrix| format!(r#"{{"prior": "1/{}", "payoff": {payoff:?}}}"#, game.types());
    let (title, types) = (
        game.title().unwrap_or_default(),
        game.payoffs()
            .iter()
            .map(describe)
            .collect::<Vec<_>>()
            .join(", "),
    );
    print_raw(&format!(
        "{{\"title\": \"{title}\", \"learner\": {:?}, \"types\": [{types}]}}\n",
        game.learner()
    ))?;
    Ok(Exit::Done)
}

pub fn export(arguments: &Export) -> Result<Exit> {
    let game = arguments.game.read()?;
    let (text, exact) = match arguments.to {
        Format::Json => (game.to_json(), true),
        Format::Lp => master_program(&game)?,
    };
    if !exact {
        warn(
            "a type tells equal rows of the learner's matrix apart, so this program's optimum is only an upper bound",
        );
    }
    print_raw(&text)?;
    Ok(Exit::Done)
}
