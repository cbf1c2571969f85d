//! The answer of `compare`, with all that is said of it.

use serde_json::{Value, json};

use super::text_of;
use crate::answer::comparison::Standing;
use crate::base::Result;
use crate::game::Game;
use crate::report::{Comparison, latex, text, words};
use crate::solve::Options;

/// What each kind of learner earns.
pub struct Compared {
    /// A list like `rows` in `compare --json`, with no field left out.
    pub rows: Value,
    /// What `compare` prints.
    pub text: String,
    /// What `--report` saves.
    pub page: String,
    /// What `--latex` saves.
    pub latex: String,
}

/// The class of `options` is ignored.
///
/// # Errors
/// If the options do not fit the game, or no row has an answer.
pub fn compare(game: &Game, options: &Options) -> Result<Compared> {
    let comparison = Comparison {
        game,
        objective: options.objective.clone(),
        standings: crate::answer::comparison::compare(game, options)?,
    };

    let mut lines = vec![words::game_line(game)];
    lines.extend(text::of_comparison(&comparison));
    Ok(Compared {
        rows: comparison.standings.iter().map(row).collect(),
        text: text_of(&lines),
        page: comparison.page(),
        latex: latex::of_comparison(&comparison),
    })
}

fn row(standing: &Standing) -> Value {
    let bounds = standing.bounds.as_ref();
    json!({
        "name": standing.contender,
        "lower": bounds.map(|bounds| &bounds.lower),
        "upper": bounds.map(|bounds| &bounds.upper),
        "certified": standing.certified,
        "playable": standing.playable,
        "status": standing.status,
        "cause": standing.cause,
    })
}
