//! Lists that have one cell of the game on each line, as results are logged. Such a list also reads as a matrix.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::summaries::is_named;
use crate::base::{Diagnostic, Setting};
use crate::format::assemble::{Axis, Source};

pub(super) const ADVICE: &str =
    "pivot it, to a row for each action of the learner and a column for each of the opponent";

/// Hardly any action has such a name. `u1` counts as `u`.
const PAYOFF_HEADINGS: [&str; 4] = ["payoff", "payoffs", "utility", "utilities"];
/// These may name actions, so they count only beside one of the next.
const RESULT_HEADINGS: [&str; 8] = [
    "reward", "rewards", "score", "profit", "value", "result", "return", "u",
];
const KEY_HEADINGS: [&str; 7] = [
    "row", "col", "column", "action", "strategy", "player", "opponent",
];
/// A list has two keys and two payoffs, and perhaps a round and a seed.
const MOST_COLUMNS: usize = 6;

/// How often each pair of a row's key and a column's key is listed.
pub(super) struct Pairs<K>(HashMap<[K; 2], usize>);

impl<K: Eq + Hash> Pairs<K> {
    pub fn of(pairs: impl IntoIterator<Item = [K; 2]>) -> Self {
        let mut counts = HashMap::new();
        for pair in pairs {
            *counts.entry(pair).or_default() += 1;
        }
        Self(counts)
    }

    fn keys(&self, side: usize) -> HashSet<&K> {
        self.0.keys().map(|pair| &pair[side]).collect()
    }

    /// Whether keys recur on both sides, and more than half of their pairs are there.
    pub fn fill_most_of_a_grid(&self) -> bool {
        let [rows, columns] = [0, 1].map(|side| self.keys(side).len());
        self.0.len() > rows.max(columns) && 2 * self.0.len() > rows * columns
    }

    /// Whether they are a full grid or a round robin.
    fn are_whole(&self) -> bool {
        let distinct = self.0.len();
        let [rows, columns] = [0, 1].map(|side| self.keys(side));
        let players = rows.union(&columns).count();
        let is_round_robin = self.0.keys().all(|[row, column]| row != column)
            && [distinct, 2 * distinct].contains(&(players * (players - 1)));
        let is_whole = distinct == rows.len() * columns.len() || is_round_robin;
        // Rock, paper, scissors starts with a round robin of three pairs.
        distinct > 3 && self.fill_most_of_a_grid() && is_whole
    }

    fn are_equally_frequent(&self) -> bool {
        self.0.values().collect::<HashSet<_>>().len() == 1
    }
}

pub(super) fn doubt(sources: &[Source]) -> Option<Diagnostic> {
    let first = &sources[0];
    let sign = if sources.iter().any(is_headed_like_a_list) {
        "its headings suggest"
    } else if have_pairs_for_labels(sources) {
        "its labels suggest"
    } else if sources.iter().all(lists_every_pair) || share_keys(sources) {
        "its first columns suggest"
    } else {
        return None;
    };

    let reading = format!(
        " was read as a matrix, but {sign} that it lists one cell to a line; if so, {ADVICE}, and if not, "
    );
    let confirmation = Setting::Labels(first.labels.rows.is_some());
    Some(Diagnostic::doubt_about(&first.place) + reading.as_str() + confirmation + " confirms it")
}

fn is_headed_like_a_list(source: &Source) -> bool {
    let headings = source.labels.get(Axis::Columns).unwrap_or_default();
    let has = |words: &[&str]| headings.iter().any(|heading| is_named(heading, words));
    let is_narrow = headings.len() <= MOST_COLUMNS && source.count(Axis::Rows) > 2;
    is_narrow && (has(&PAYOFF_HEADINGS) || (has(&RESULT_HEADINGS) && has(&KEY_HEADINGS)))
}

/// The two actions in `H, L`, `high vs low`, `HighLow` or `HL`.
fn halves(label: &str) -> Option<[&str; 2]> {
    let words = label.split(|character: char| !character.is_alphanumeric() && character != '.');
    let words = words.filter(|word| !["", "v", "vs", "vs."].contains(word));
    match words.collect::<Vec<_>>()[..] {
        [first, second] => Some([first, second]),
        [word] => {
            let is_short = word.chars().count() == 2;
            let mut later = word.char_indices().skip(1);
            let (place, _) = later.find(|(_, letter)| is_short || letter.is_uppercase())?;
            Some([&word[..place], &word[place..]])
        }
        _ => None,
    }
}

/// Strategies of a game with two moves have such names too. So each line must have just one cell's payoffs.
fn have_pairs_for_labels(sources: &[Source]) -> bool {
    let first = &sources[0];
    let learners = |source: &Source| source.first.transposed().with_rows(&[0]);
    let has_one_cell = |source: &Source| match source.count(Axis::Columns) {
        1 => true,
        2 => source.second.is_none() && learners(source) == learners(first),
        _ => false,
    };
    let Some(labels) = first.labels.get(Axis::Rows) else {
        return false;
    };

    let pairs: Option<Vec<_>> = labels.iter().map(|label| halves(label)).collect();
    sources.iter().all(has_one_cell)
        && pairs.is_some_and(|pairs| Pairs::of(pairs).fill_most_of_a_grid())
}

/// The two columns that would name the actions. They come first, or after one that numbers the lines.
fn keys(source: &Source) -> Option<Vec<[String; 2]>> {
    let matrix = &source.first;
    if source.second.is_some() || matrix.columns() > MOST_COLUMNS {
        return None;
    }
    let column = |column: usize| -> Vec<String> {
        let entries = (0..matrix.rows()).map(|row| matrix.get(row, column).to_string());
        entries.collect()
    };
    let are_distinct = |keys: &Vec<String>| HashSet::<_>::from_iter(keys).len() == keys.len();

    let before_payoff = (0..matrix.columns() - 1).map(column);
    let mut columns = source
        .labels
        .rows
        .iter()
        .cloned()
        .chain(before_payoff)
        .peekable();
    columns.next_if(are_distinct);
    let pairs = columns.next()?.into_iter().zip(columns.next()?);
    Some(pairs.map(<[_; 2]>::from).collect())
}

/// A game with few distinct payoffs can also run through their pairs. But it does so unevenly, and ends its rows with the same numbers.
fn lists_every_pair(source: &Source) -> bool {
    let Some(pairs) = keys(source).map(Pairs::of).filter(Pairs::are_whole) else {
        return false;
    };
    let matrix = &source.first;
    let known = &pairs.keys(0) | &pairs.keys(1);
    let is_no_key = |row| !known.contains(&matrix.get(row, matrix.columns() - 1).to_string());
    pairs.are_equally_frequent()
        || 2 * (0..matrix.rows()).filter(|&row| is_no_key(row)).count() >= matrix.rows()
}

/// Tables that differ seldom agree in two whole columns.
fn share_keys(sources: &[Source]) -> bool {
    let Some(first) = keys(&sources[0]) else {
        return false;
    };
    Pairs::of(first.iter().map(<[_; 2]>::each_ref)).fill_most_of_a_grid()
        && sources
            .iter()
            .all(|source| keys(source).as_ref() == Some(&first))
        && sources
            .iter()
            .any(|source| source.first != sources[0].first)
}
