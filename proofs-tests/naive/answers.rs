//! Whether every mix has an answer: the validity oracle's sharp twin.
//!
//! Along a segment of mixes, or of weightings of the types, the violation is the value of a matrix
//! game whose entries are linear in one variable. The sign of a game's value depends only on the
//! signs of its minors, and the violation is continuous. So it is positive somewhere just if it is at
//! a point between two neighbouring roots of the minors, and Sturm's theorem separates those.

use menusmith::{Game, Rational};

use super::grid;
use super::polynomial::{Polynomial, Sturm};
use super::{Table, lp};

/// Where neither simplex is a segment, the mixes in steps of one over this are tried too.
const GRID_STEPS: usize = 8;

/// By type, its payoffs less its cap. Types that no cell takes above their caps are left out.
fn excesses(game: &Game, caps: &[Rational]) -> Vec<Table> {
    let types = game.payoffs().iter().zip(caps);
    let binding = types.filter(|(payoff, cap)| payoff.max() > **cap);
    let less = |row: Vec<Rational>, cap: &Rational| row.iter().map(|entry| entry - cap).collect();
    binding
        .map(|(payoff, cap)| {
            payoff
                .to_rows()
                .into_iter()
                .map(|row| less(row, cap))
                .collect()
        })
        .collect()
}

/// Whether [`has_answers`] is exact. If not, only its `false` is sure.
pub fn is_decided(game: &Game, caps: &[Rational]) -> bool {
    game.columns().min(excesses(game, caps).len()) <= 2
}

/// Whether every mix of the opponent has an answer that holds each type to its cap.
pub fn has_answers(game: &Game, caps: &[Rational]) -> bool {
    let by_type = excesses(game, caps);
    match &by_type[..] {
        [] => return true,
        [only] => return !is_violated(only),
        [first, second] if game.columns() > 2 => return !is_violated_between(first, second),
        _ => {}
    }

    // Rows are actions, and columns are types.
    let against = |column: usize| -> Table {
        let row = |action: usize| {
            by_type
                .iter()
                .map(|table| table[action][column].clone())
                .collect()
        };
        (0..game.rows()).map(row).collect()
    };
    let mut edges =
        (0..game.columns()).flat_map(|second| (0..second).map(move |first| (first, second)));
    !is_violated(&against(0))
        && !edges.any(|(first, second)| is_violated_between(&against(first), &against(second)))
        && (game.columns() <= 2
            || grid::violation(game, caps, grid::Axis::Mixes, GRID_STEPS).0 <= Rational::ZERO)
}

/// Whether some mix of the columns makes every row positive.
fn is_violated(table: &Table) -> bool {
    let is_safe = |row: &Vec<Rational>| row.iter().all(|entry| *entry <= Rational::ZERO);
    !table.iter().any(is_safe) && lp::maximin(table, &[]).unwrap().0 > Rational::ZERO
}

fn is_violated_between(start: &Table, end: &Table) -> bool {
    // One mix of the rows that serves at both ends serves throughout.
    let both = start
        .iter()
        .zip(end)
        .map(|(first, second)| [&first[..], second].concat());
    if !is_violated(&both.collect()) {
        return false;
    }

    let at = |t: &Rational| -> Table {
        let blend = |(first, second): (&Vec<Rational>, &Vec<Rational>)| {
            first
                .iter()
                .zip(second)
                .map(|(a, b)| a + (b - a) * t)
                .collect()
        };
        start.iter().zip(end).map(blend).collect()
    };
    let chains = chains(start, end);
    let mut points = vec![Rational::ZERO, Rational::ONE];
    separate_roots(
        &chains.iter().collect::<Vec<_>>(),
        &Rational::ZERO,
        &Rational::ONE,
        &mut points,
    );
    points.iter().any(|t| is_violated(&at(t)))
}

/// Adds points until no two neighbours have more than one root on or between them.
fn separate_roots(chains: &[&Sturm], low: &Rational, high: &Rational, points: &mut Vec<Rational>) {
    let counted = chains
        .iter()
        .map(|chain| (*chain, chain.roots_between(low, high)));
    let (inside, counts): (Vec<&Sturm>, Vec<usize>) =
        counted.filter(|(_, count)| *count > 0).unzip();
    if counts.iter().sum::<usize>() > 1 {
        let middle = (low + high) / Rational::from(2);
        separate_roots(&inside, low, &middle, points);
        separate_roots(&inside, &middle, high, points);
        points.push(middle);
    }
}

/// For polynomials that have each root of each minor once between them.
fn chains(start: &Table, end: &Table) -> Vec<Sturm> {
    let entry = |row: usize, column: usize| {
        Polynomial::new(vec![
            start[row][column].clone(),
            &end[row][column] - &start[row][column],
        ])
    };
    let mut coprime: Vec<Polynomial> = Vec::new();
    for rows in subsets(start.len()) {
        for columns in subsets(start[0].len()).filter(|columns| columns.len() == rows.len()) {
            let minor = determinant(&entry, &rows, &columns);
            if !minor.is_constant() {
                let new = coprime
                    .iter()
                    .fold(minor.simplified(), |new, old| new.without(old));
                coprime.extend((!new.is_constant()).then_some(new));
            }
        }
    }
    coprime.iter().map(Sturm::new).collect()
}

fn subsets(size: usize) -> impl Iterator<Item = Vec<usize>> {
    (1..1usize << size).map(move |bits| (0..size).filter(|place| bits >> place & 1 == 1).collect())
}

/// By expansion along the first row.
fn determinant(
    entry: &impl Fn(usize, usize) -> Polynomial,
    rows: &[usize],
    columns: &[usize],
) -> Polynomial {
    let Some((&row, other_rows)) = rows.split_first() else {
        return Polynomial::new(vec![Rational::ONE]);
    };
    let mut sum = Polynomial::new(Vec::new());
    for (place, &column) in columns.iter().enumerate() {
        let others = [&columns[..place], &columns[place + 1..]].concat();
        let sign = if place % 2 == 0 { 1 } else { -1 };
        sum = sum.plus_product(
            sign,
            &entry(row, column),
            &determinant(entry, other_rows, &others),
        );
    }
    sum
}
