//! Two of GAMUT's outputs: its list of outcomes, and GameTracer's format. Its other two are an
//! `.nfg` file and a table of pairs.

use super::assemble::Source;
use super::budget::Budget;
use super::marks::{Marks, looks_numeric};
use super::text::{between, is_digits, line_of, trim};
use crate::base::limits::expect_dimensions;
use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, counted, quoted};
use crate::game::Matrix;

/// An outcome among this many lines shows the format, so that a stray line above it is named.
const FIRST_LINES: usize = 10;

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '`']))
}

/// A line `[1  2] : [ 100.0 20.0 ]`.
struct OutcomeLine<'a> {
    actions: Vec<&'a str>,
    payoffs: Vec<&'a str>,
}

impl<'a> OutcomeLine<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let words =
            |part: &'a str| Some(between(trim(part), '[', ']')?.split_whitespace().collect());
        let (actions, payoffs) = line.split_once(':')?;
        let outcome = Self {
            actions: words(actions)?,
            payoffs: words(payoffs)?,
        };
        outcome
            .actions
            .iter()
            .all(|action| is_digits(action))
            .then_some(outcome)
    }
}

/// The number of players alone on a line, and then their numbers of actions.
fn tracer_sizes(text: &str) -> Option<Vec<usize>> {
    let mut lines = lines(text);
    let players: usize = lines.next()?.parse().ok()?;
    let sizes = lines
        .next()?
        .split_whitespace()
        .map(|size| size.parse().ok());
    let sizes: Vec<usize> = sizes.collect::<Option<_>>()?;

    // A table under a title that is a number has rows of one length.
    let payoffs = sizes
        .iter()
        .fold(players, |count, size| count.saturating_mul(*size));
    let words = lines.flat_map(str::split_whitespace);
    (players > 1
        && sizes.len() == players
        && words.filter(|word| looks_numeric(word)).count() == payoffs)
        .then_some(sizes)
}

pub(super) fn recognises(text: &str) -> bool {
    lines(text)
        .take(FIRST_LINES)
        .any(|line| OutcomeLine::of(line).is_some())
        || tracer_sizes(text).is_some()
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Diagnosed<Source> {
    let [first, second] = match tracer_sizes(text) {
        Some(sizes) => read_tracer(text, &sizes, budget)?,
        None => read_outcomes(text, budget)?,
    };
    Ok(Source::new(name, first, Some(second)))
}

fn expect_two_players(players: usize) -> Diagnosed<()> {
    if players == 2 {
        return Ok(());
    }
    Err(Diagnostic::input(format!(
        "the game has {}, and must have 2",
        counted(players, "player")
    )))
}

/// Each player's payoffs in turn, with player 1's action varying fastest.
fn read_tracer(text: &str, sizes: &[usize], budget: &mut Budget) -> Diagnosed<[Matrix; 2]> {
    expect_two_players(sizes.len())?;
    let rows = sizes[0];
    expect_dimensions(rows, sizes[1], 1)?;

    let mut payoffs = Vec::new();
    for word in lines(text).skip(2).flat_map(str::split_whitespace) {
        let on_its_line =
            |error: Diagnostic| error.at(format_args!("line {}", line_of(text, word)));
        payoffs.push(budget.read(word, Marks::default()).map_err(on_its_line)?);
    }

    let (first, second) = payoffs.split_at(payoffs.len() / 2);
    let matrix = |payoffs: &[Rational]| {
        Matrix::new((0..rows).map(|row| payoffs[row..].iter().step_by(rows).cloned()))
    };
    Ok([matrix(first)?, matrix(second)?])
}

struct Entry {
    /// The row and the column, counted from 1.
    cell: [usize; 2],
    payoffs: [Rational; 2],
}

fn read_entry(line: &str, budget: &mut Budget) -> Diagnosed<Entry> {
    let Some(OutcomeLine { actions, payoffs }) = OutcomeLine::of(line) else {
        return Err(Diagnostic::input(format!(
            "{} is not an outcome like `[1 2] : [ 3.0 1.0 ]`",
            quoted(line)
        )));
    };
    expect_two_players(actions.len())?;
    let &[first, second] = &payoffs[..] else {
        return Err(Diagnostic::input(format!(
            "the outcome has {}, not 2",
            counted(payoffs.len(), "payoff")
        )));
    };

    // One that overflows is past every limit anyway.
    let cell = [actions[0], actions[1]].map(|action| action.parse().unwrap_or(usize::MAX));
    expect_dimensions(cell[0], cell[1], 1)?;
    Ok(Entry {
        cell,
        payoffs: [
            budget.read(first, Marks::default())?,
            budget.read(second, Marks::default())?,
        ],
    })
}

fn read_outcomes(text: &str, budget: &mut Budget) -> Diagnosed<[Matrix; 2]> {
    let mut entries = Vec::new();
    for line in lines(text) {
        let on_its_line =
            |error: Diagnostic| error.at(format_args!("line {}", line_of(text, line)));
        entries.push(read_entry(line, budget).map_err(on_its_line)?);
    }
    entries.sort_unstable_by_key(|entry| entry.cell);

    // The comments give the size, which shows a file that was cut short.
    let declared = text.lines().find_map(|line| {
        line.strip_prefix('#')?
            .trim_start()
            .strip_prefix("Actions:")
    });
    let size = |player: usize| {
        let declared =
            declared.and_then(|sizes| sizes.split_whitespace().nth(player)?.parse().ok());
        entries
            .iter()
            .map(|entry| entry.cell[player])
            .chain(declared)
            .max()
            .unwrap_or(0)
    };
    let [rows, columns] = [size(0), size(1)];
    expect_dimensions(rows, columns, 1)?;

    if let Some(pair) = entries.windows(2).find(|pair| pair[0].cell == pair[1].cell) {
        let [row, column] = pair[0].cell;
        return Err(Diagnostic::input(format!(
            "the outcome [{row} {column}] is given twice"
        )));
    }
    let mut cells =
        (0..rows * columns).map(|place| (place, [1 + place / columns, 1 + place % columns]));
    if let Some((_, [row, column])) =
        cells.find(|(place, cell)| entries.get(*place).is_none_or(|entry| entry.cell != *cell))
    {
        return Err(Diagnostic::input(format!(
            "the outcome [{row} {column}] is missing"
        )));
    }

    let matrix = |player: usize| {
        Matrix::new(
            entries
                .chunks(columns)
                .map(|row| row.iter().map(|entry| entry.payoffs[player].clone())),
        )
    };
    Ok([matrix(0)?, matrix(1)?])
}
