//! One block of a basis, inverted on its own.
//!
//! Let `B` be the coefficients of the block's pivot rows on its basic columns, and `C` those of
//! its spare rows. The table holds `B⁻¹` in the pivot rows, and `C B⁻¹` in the spare ones.

use super::field::Field;
use super::lu::Entries;
use crate::base::{Monitor, Stop};

/// A tight row that is left over once the block's columns are fixed.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spare {
    /// Its place in [`Part::rows`].
    pub row: usize,
    /// Its place in the Schur complement. It means nothing until the row is inserted there.
    pub slot: usize,
}

/// Row and column numbers are the caller's own; links are columns `0..`.
pub(in crate::lp) struct Part<F: Field> {
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
    /// For each column, the place in `rows` of its pivot row.
    pub(super) pivots: Vec<usize>,
    pub(super) spares: Vec<Spare>,
    table: Vec<F::Value>,
    /// Each row's links and coefficients, as stretches of one list.
    links: Vec<(usize, F::Value)>,
    link_starts: Vec<usize>,
}

enum EliminationResult {
    Complete {
        pivots: Vec<usize>,
        unused: Vec<usize>,
    },
    /// The column at this place is a combination of earlier ones.
    Dependent(usize),
}

impl<F: Field> Part<F> {
    /// Inverts the block. Columns that depend on earlier ones are left out.
    pub fn new<L: Iterator<Item = (usize, F::Value)>>(
        field: F,
        rows: Vec<usize>,
        mut columns: Vec<usize>,
        entry: impl Fn(usize, usize) -> F::Value,
        links_of: impl Fn(usize) -> L,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let mut links = Vec::new();
        let mut link_starts = vec![0];
        for &row in &rows {
            links.extend(links_of(row));
            link_starts.push(links.len());
        }

        loop {
            let mut table = Vec::with_capacity(rows.len() * columns.len());
            for &row in &rows {
                table.extend(columns.iter().map(|&column| entry(row, column)));
            }

            match eliminate(field, &mut table, rows.len(), columns.len(), monitor)? {
                EliminationResult::Dependent(place) => columns.remove(place),
                EliminationResult::Complete { pivots, unused } => {
                    let spares = unused.into_iter().map(|row| Spare { row, slot: 0 });
                    return Ok(Self {
                        rows,
                        columns,
                        pivots,
                        spares: spares.collect(),
                        table,
                        links,
                        link_starts,
                    });
                }
            };
        }
    }

    /// The rows that fix the columns, in the order of the entries of [`Self::inverse`].
    pub fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|&row| self.rows[row])
    }

    /// Each column that was kept, and its row of `B⁻¹`.
    pub fn inverse(&self) -> impl Iterator<Item = (usize, &[F::Value])> {
        let lines = self.pivots.iter().map(|&row| self.line(row));
        self.columns.iter().copied().zip(lines)
    }

    /// A row of the table. Its entries go with the pivot rows, in the order of `pivots`.
    pub(super) fn line(&self, row: usize) -> &[F::Value] {
        &self.table[row * self.columns.len()..][..self.columns.len()]
    }

    pub(super) fn links(&self, row: usize) -> &[(usize, F::Value)] {
        &self.links[self.link_starts[row]..self.link_starts[row + 1]]
    }

    /// `sums += factor * (the row's coefficients on the links)`.
    pub(super) fn add_links(&self, field: F, sums: &mut [F::Value], factor: F::Value, row: usize) {
        for &(link, coefficient) in self.links(row) {
            sums[link] = field.add_product(sums[link], factor, coefficient);
        }
    }

    /// A spare row with the block's columns eliminated, which leaves an equation in the links.
    pub(super) fn reduced_row(&self, field: F, row: usize) -> Entries<F> {
        let mut reduced = self.links(row).to_vec();
        for (&factor, &pivot) in self.line(row).iter().zip(&self.pivots) {
            let eliminated = |&(link, coefficient): &(usize, F::Value)| {
                (link, field.product(field.negative(factor), coefficient))
            };
            reduced.extend(self.links(pivot).iter().map(eliminated));
        }
        reduced
    }
}

/// Takes out the candidate that makes the best pivot, if any makes one.
pub(super) fn take_strongest<F: Field>(
    field: F,
    candidates: &mut Vec<usize>,
    value: impl Fn(usize) -> F::Value,
) -> Option<usize> {
    let mut best = None;
    let mut best_strength = 0.0;
    for (place, &candidate) in candidates.iter().enumerate() {
        let strength = field.strength(value(candidate));
        if strength > best_strength {
            best = Some(place);
            best_strength = strength;
        }
    }
    Some(candidates.swap_remove(best?))
}

/// Gauss–Jordan elimination in place, with partial pivoting.
///
/// Each row starts as a sum in terms of the columns. A step solves its pivot row for one column,
/// and substitutes that everywhere, so that the pivot row's sum takes the column's place.
fn eliminate<F: Field>(
    field: F,
    table: &mut [F::Value],
    height: usize,
    width: usize,
    monitor: &Monitor,
) -> Result<EliminationResult, Stop> {
    let mut unused: Vec<usize> = (0..height).collect();
    let mut pivots = Vec::with_capacity(width);
    let mut solved = Vec::with_capacity(width);
    for column in 0..width {
        monitor.poll_after(table.len())?;
        let Some(pivot) = take_strongest(field, &mut unused, |row| table[row * width + column])
        else {
            return Ok(EliminationResult::Dependent(column));
        };

        solved.clear();
        solved.extend_from_slice(&table[pivot * width..][..width]);
        let inverse = field.inverse(solved[column]);
        field.scale(&mut solved, field.negative(inverse));
        solved[column] = inverse;

        for (row, entries) in table.chunks_exact_mut(width).enumerate() {
            if row == pivot {
                entries.copy_from_slice(&solved);
            } else {
                let factor = std::mem::replace(&mut entries[column], F::ZERO);
                field.add_multiple(entries, factor, &solved);
            }
        }
        pivots.push(pivot);
    }
    Ok(EliminationResult::Complete { pivots, unused })
}
