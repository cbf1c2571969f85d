//! Matrix games by flat lists, for the callers that do not build a [`MatrixGame`] yet.

use super::{Effort, MatrixGame};
pub(crate) use super::{Guess, Saddle};
use crate::monitor::{Monitor, Stop};
use crate::number::Integer;

pub(crate) fn guess(entries: Vec<f64>, width: usize, options: usize, cutoff: f64) -> Option<Guess> {
    guess_in_groups(
        &entries.chunks(width).collect::<Vec<_>>(),
        &[options],
        cutoff,
    )
}

pub(crate) fn guess_in_groups(rows: &[&[f64]], groups: &[usize], cutoff: f64) -> Option<Guess> {
    MatrixGame::in_groups(rows.to_vec(), groups.to_vec())
        .guess_above(cutoff, &Monitor::default())
        .ok()?
}

pub(crate) fn solve(
    entries: &[Integer],
    width: usize,
    options: usize,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    MatrixGame::new(entries, width, options).solve(effort)
}

pub(crate) fn solve_from(
    entries: &[Integer],
    width: usize,
    options: usize,
    start: Option<&Guess>,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    MatrixGame::new(entries, width, options).solve_from(start, effort)
}

pub(crate) fn solve_in_groups(
    rows: &[&[Integer]],
    groups: &[usize],
    start: Option<&Guess>,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    MatrixGame::in_groups(rows.to_vec(), groups.to_vec()).solve_from(start, effort)
}
