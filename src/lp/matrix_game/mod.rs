//! A matrix game in which the maximiser is confined to a region: the small program behind
//! Stackelberg values, cuts, cells and Blackwell's step.
//!
//! The first `options` rows are the minimiser's choices. Each further row `d` confines the
//! maximiser's mix `y` to `d·y ≥ 0`. The value is the largest over such `y` of the least option.
//! It is also the least, over a mix of the options and non-negative multipliers on the further
//! rows, of the largest entry of their sum.

mod tableau;

use crate::lp::{Basis, Effort, Line, Program, Row};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, Rational, ZERO, bits, reduce, scaled_float};

pub(crate) use tableau::{Guess, guess, guess_in_groups};

#[derive(Debug, Clone)]
pub(crate) struct Saddle {
    pub value: Rational,
    /// The mix of the options and then the multipliers, all in proportion.
    pub weights: Vec<Integer>,
    /// The maximiser's mix, in proportion.
    pub reply: Vec<Integer>,
}

/// The exact solution, or `None` if the region is empty. `entries` are row by row.
pub(crate) fn solve(
    entries: &[Integer],
    width: usize,
    options: usize,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    let (choices, region) = entries.split_at(options * width);
    let size = |entries: &[Integer]| entries.iter().map(bits).max().unwrap_or(0);
    let mut start = None;
    if effort.guided {
        let mut floats = Vec::with_capacity(entries.len());
        for part in std::iter::once(choices).chain(region.chunks(width)) {
            let size = size(part);
            floats.extend(part.iter().map(|entry| scaled_float(entry, size)));
        }
        start = guess(floats, width, options, f64::NEG_INFINITY);
    }
    solve_from(entries, width, options, start.as_ref(), effort)
}

/// As [`solve`], starting from the basis of a guess at the same game in any scaling.
pub(crate) fn solve_from(
    entries: &[Integer],
    width: usize,
    options: usize,
    start: Option<&Guess>,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    solve_in_groups(
        &entries.chunks(width).collect::<Vec<_>>(),
        &[options],
        start,
        effort,
    )
}

/// The exact twin of [`guess_in_groups`].
pub(crate) fn solve_in_groups(
    rows: &[&[Integer]],
    groups: &[usize],
    start: Option<&Guess>,
    effort: &Effort,
) -> Result<Option<Saddle>, Stop> {
    // Each link is minus a group's value. Rows enter negated, to read as `≤ 0`.
    let (mut program, width, links) = (
        Program::new(vec![-ONE; groups.len()]),
        rows[0].len(),
        groups.len(),
    );
    let block = program.add_block(&Line::constant(0, width), ZERO, Vec::new());
    let mut group_of = groups
        .iter()
        .enumerate()
        .flat_map(|(group, &size)| std::iter::repeat_n(group, size));
    for row in rows {
        let row = Row::at_most(
            block,
            &Line::new(&row.iter().map(|entry| -entry).collect::<Vec<_>>()),
            Rational::ZERO,
        );
        program.add_row(
            group_of
                .next()
                .into_iter()
                .fold(row, |row, group| row.plus(group, -ONE)),
        );
    }
    let total =
        program.add_row(Row::at_most(block, &Line::constant(1, width), Rational::ONE).exactly());
    let basis = start.map_or_else(Basis::default, |guess| Basis {
        rows: guess.rows.iter().copied().chain([total]).collect(),
        columns: guess
            .columns
            .iter()
            .map(|column| column + links)
            .chain(0..links)
            .collect(),
    });
    Ok(program.confirm(basis, effort)?.optimum().map(|optimum| {
        let (mut weights, mut reply) =
            (optimum.duals.numerators, optimum.point.dense(block, width));
        weights.truncate(total);
        reduce(&mut weights);
        reduce(&mut reply);
        Saddle {
            value: -Rational::ratio(
                &optimum.point.links.iter().sum(),
                &optimum.point.denominator,
            ),
            weights,
            reply,
        }
    }))
}
