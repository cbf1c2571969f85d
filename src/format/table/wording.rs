//! What the words of a row or a cell suggest. None of this decides in silence against a payoff.

use super::cell::{Cell, Origin};
use super::grid::{Dialect, Row};
use crate::format::marks::CURRENCIES;
use crate::format::text::{between, has_digit};

/// A caption or a note starts with one of these.
const OPENINGS: [&str; 9] = [
    "source", "sources", "note", "notes", "table", "figure", "caption", "legend", "title",
];
/// A title has one of these, and a list of actions hardly ever.
const PROSE: [&str; 16] = [
    "of", "the", "for", "in", "and", "this", "are", "is", "payoff", "payoffs", "matrix", "player",
    "learner", "opponent", "game", "type",
];
/// What people head a column of labels with.
const CORNERS: [&str; 22] = [
    "index", "id", "no", "row", "rows", "label", "name", "action", "actions", "strategy", "move",
    "price", "prices", "bid", "quantity", "effort", "offer", "level", "level_0", "x", "#", "...1",
];
const UNITS: [&str; 18] = [
    "unit", "units", "usd", "eur", "gbp", "jpy", "chf", "dollars", "euros", "pounds", "cents",
    "points", "utils", "years", "kg", "m", "s", "%",
];

fn is_among(word: &str, list: &[&str]) -> bool {
    let word = word.trim_matches([':', '.', ',']);
    list.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether a row reads as a title or a note.
pub(super) fn is_note(row: &Row, dialect: Dialect) -> bool {
    let texts = row.cells.iter().filter(|cell| cell.is_text()).count();
    let values = row.cells.len() - texts;
    // A label and then several values is a row of the table, whatever the label says.
    if texts == 0 || (texts == 1 && values > 1) || is_saved_index(&row.cells[0]) {
        return false;
    }

    let text = row.text();
    let mut words = text.split_whitespace();
    let is_marked = ["*", "†", "# ", "//"]
        .iter()
        .any(|mark| text.starts_with(mark))
        || words.clone().any(|word| word.ends_with([':', '=']))
        || words
            .clone()
            .next()
            .is_some_and(|first| is_among(first, &OPENINGS));

    // Between delimiters, a wordy cell beside a value is a long label.
    let may_be_prose = values == 0 || dialect == Dialect::Spaces;
    let is_sentence = dialect == Dialect::Spaces && values == 0 && is_in_sentence_case(&row.cells);
    is_marked || is_sentence || (may_be_prose && words.any(|word| is_among(word, &PROSE)))
}

/// Whether a row among spaces has payoffs, and is no title or note.
pub(super) fn is_spaced_data(row: &Row) -> bool {
    row.payoffs() > 0 && !is_note(row, Dialect::Spaces)
}

/// Whether only the first word has a capital, as in `Profit per day`. The names in a header are all written
/// alike.
fn is_in_sentence_case(words: &[Cell]) -> bool {
    let is_bare = |word: &Cell| word.origin == Origin::Typed;
    let is_lower = |word: &Cell| word.text.len() > 1 && word.text.starts_with(char::is_lowercase);
    words.len() > 1
        && words.iter().all(is_bare)
        && words[0].text.starts_with(char::is_uppercase)
        && words[1..].iter().all(is_lower)
}

/// Whether text could well name an action.
pub(super) fn is_short_name(cell: &Cell) -> bool {
    cell.text.split_whitespace().count() <= 2 && !cell.text.ends_with('.')
}

/// pandas names an index so when it reads back a file that it saved.
pub(super) fn is_saved_index(cell: &Cell) -> bool {
    cell.text.starts_with("Unnamed: 0")
}

pub(super) fn is_corner_word(cell: &Cell) -> bool {
    let last = cell.text.split_whitespace().last().unwrap_or_default();
    // As in `Me \ You`.
    let is_divided = cell.is_text() && cell.text.contains(['\\', '/']);
    is_saved_index(cell) || is_divided || CORNERS.contains(&&*last.to_lowercase())
}

/// The same away from the corner, where `x` is more likely to be an action.
pub(super) fn heads_labels(cell: &Cell) -> bool {
    cell.is_text() && is_corner_word(cell) && &*cell.text != "x"
}

pub(super) fn is_unit(cell: &Cell) -> bool {
    let text = &*cell.text;
    between(text, '(', ')').is_some()
        || (between(text, '[', ']').is_some() && !text.contains(','))
        || text.contains(CURRENCIES) && !has_digit(text)
        || text.starts_with("in ")
        || UNITS
            .iter()
            .any(|unit| text == *unit || (unit.len() > 1 && text.eq_ignore_ascii_case(unit)))
}

/// R names its columns `V1`, `V2` or `X1`, `X2`.
pub(super) fn is_made_by_r(cell: &Cell) -> bool {
    matches!(&*cell.text, "V1" | "X1")
}

/// Whether these are 0, 1, 2, ... or 1, 2, 3, ...
pub(super) fn is_counting<'a>(cells: impl Iterator<Item = &'a Cell> + Clone) -> bool {
    let counts_from = |start: u32| {
        let mut pairs = cells.clone().zip(start..);
        pairs.all(|(cell, count)| cell.text.parse() == Ok(f64::from(count)))
    };
    cells.clone().next().is_some() && (counts_from(0) || counts_from(1))
}

pub(super) fn are_all_alike(cells: &[Cell]) -> bool {
    cells.len() > 1 && cells.iter().all(|cell| cell.text == cells[0].text)
}
