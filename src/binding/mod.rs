//! What the Python package needs beyond the public API. Nothing here is promised to anyone else,
//! and it can change in any release.

mod commitment;
mod comparison;

use std::ffi::OsString;

pub use commitment::{Commitment, Explained};
pub use comparison::{Compared, compare};

use crate::base::number::Rational;
use crate::base::{FrontEnd, Monitor, Result, Strategy};
use crate::check::Claim;
pub use crate::format::Bimatrix;
use crate::format::Reader;
use crate::game::{Family, Game};
use crate::learn::{Maximin, Tally};
use crate::report::{Description, words};

/// Runs the `menusmith` command on these arguments, of which the first is its name. Returns the
/// exit code.
pub fn run_command(arguments: &[OsString]) -> u8 {
    crate::cli::run(arguments)
}

/// The game's title and size.
pub fn heading(game: &Game) -> String {
    crate::check::inert::line(&words::heading(game))
}

/// Two bounds in a few digits, rounded outward.
pub fn enclosure(lower: &Rational, upper: &Rational) -> String {
    if lower == upper {
        return words::brief(lower);
    }
    words::enclosure(lower, upper)
}

/// Refuses a size before anything is built.
///
/// # Errors
/// If it is past the limits.
pub fn expect_dimensions(rows: usize, columns: usize, types: usize) -> Result<()> {
    crate::base::limits::expect_dimensions(rows, columns, types)
}

/// As [`Game::generate`], until the monitor stops it.
///
/// # Errors
/// As for that, and if it is stopped.
pub fn generate(
    family: Family,
    rows: usize,
    columns: usize,
    types: usize,
    seed: u64,
    monitor: &Monitor,
) -> Result<Game> {
    Game::generate_with(family, rows, columns, types, seed, monitor)
}

/// One type for each bimatrix, by the rules for several files. Also returns the warnings.
///
/// # Errors
/// If their sizes or labels differ.
pub fn assemble(games: Vec<Bimatrix>, second_player_learns: bool) -> Result<(Game, Vec<String>)> {
    let reading = Reader::default()
        .second_player_learns(second_player_learns)
        .load_bimatrices(games)?;
    let warnings = reading
        .warnings
        .iter()
        .map(|warning| warning.message(FrontEnd::Shell));
    Ok((reading.game, warnings.collect()))
}

/// A prior for the game, as `--prior` and `--normalize-prior` read it.
///
/// # Errors
/// If it is no distribution over the types, and may not be scaled to one.
pub fn prior(game: &Game, weights: Vec<Rational>, normalize: bool) -> Result<Vec<Rational>> {
    Ok(Reader::default()
        .normalize_prior(normalize)
        .prior(game, weights)?)
}

/// Scales weights to sum to 1, if they miss that by no more than `tolerance`.
///
/// # Errors
/// If their common denominator is past the limit.
pub fn scale_to_one(weights: &mut [Rational], tolerance: &Rational) -> Result<()> {
    Strategy::scale_to_one(weights, tolerance)
}

/// The step that `play --learner maximin` takes by default.
pub fn default_step(game: &Game) -> Rational {
    Maximin::default_step(game)
}

/// Counts a round that was played elsewhere.
///
/// # Errors
/// If a move has the wrong length.
pub fn add_round(tally: &mut Tally, x: &Strategy, y: &Strategy) -> Result<()> {
    tally.try_add(x, y)
}

/// The fields of `check --json` that state a claim, and the same as text.
pub fn describe(claim: &Claim) -> (serde_json::Value, String) {
    let description = Description::of(claim);
    let text = text_of(&description.lines());
    (description.fields, text)
}

/// Users' text stays on its line.
fn text_of(lines: &[String]) -> String {
    let lines: Vec<String> = lines
        .iter()
        .map(|line| crate::check::inert::line(line))
        .collect();
    lines.join("\n")
}
