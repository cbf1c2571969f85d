//! The Schur complement `S`: a square matrix whose rows, the *slots*, can be replaced.
//!
//! A link that no row fixes is *pinned*: the slot of its own number reads `z = 0`.
//!
//! The benchmark `crowds` would show a change in the tuned numbers here.

use super::field::Field;
use super::lu::{Entries, Lu};
use super::part::take_strongest;
use crate::base::{Monitor, Stop};

/// A row of the master program's `S` has an entry for each tight row of one block. With more links
/// than this, it is sparse enough that factors beat the inverse.
const MAX_DENSE_LINKS: usize = 250;
/// So it is from this many links, if fewer than one entry in [`SPARSENESS`] is there.
const MIN_SPARSE_LINKS: usize = 32;
const SPARSENESS: usize = 12;

pub(super) enum Schur<F: Field> {
    /// `S⁻¹` by columns: slot by slot, how the links respond to that slot's right side.
    Dense(Vec<F::Value>),
    Sparse {
        factors: Lu<F>,
        /// The changes since the factors were made, oldest first.
        updates: Vec<Update<F>>,
    },
}

/// A slot's new row, as a sum `Σ a_t (row t)` of the rows before.
pub(super) struct Update<F: Field> {
    slot: usize,
    /// `1 / a_slot`.
    inverse: F::Value,
    /// The other `a_t`, negated.
    others: Entries<F>,
}

/// A new complement, and the slot of each row that was independent of the others.
pub(super) struct Placed<F: Field> {
    pub schur: Schur<F>,
    pub slots: Vec<Option<usize>>,
}

impl<F: Field> Schur<F> {
    /// `rows` fill the slots of links that are not `pinned`, as far as they can.
    pub fn place(
        field: F,
        rows: Vec<Entries<F>>,
        pinned: &[bool],
        monitor: &Monitor,
    ) -> Result<Placed<F>, Stop> {
        let links = pinned.len();
        let entries: usize = rows.iter().map(Vec::len).sum();
        let is_sparse = links >= MIN_SPARSE_LINKS && entries * SPARSENESS < links * links;
        if links > MAX_DENSE_LINKS || is_sparse {
            Self::sparse(field, rows, pinned, monitor)
        } else {
            Self::dense(field, rows, pinned, monitor)
        }
    }

    fn sparse(
        field: F,
        rows: Vec<Entries<F>>,
        pinned: &[bool],
        monitor: &Monitor,
    ) -> Result<Placed<F>, Stop> {
        let (factors, slots) = Lu::new(field, rows, pinned, monitor)?;
        let schur = Self::Sparse {
            factors,
            updates: Vec::new(),
        };
        Ok(Placed { schur, slots })
    }

    /// Starts from the identity, in which every link is pinned.
    fn dense(
        field: F,
        rows: Vec<Entries<F>>,
        pinned: &[bool],
        monitor: &Monitor,
    ) -> Result<Placed<F>, Stop> {
        let links = pinned.len();
        let mut identity = vec![F::ZERO; links * links];
        for link in 0..links {
            identity[link * links + link] = F::ONE;
        }
        let mut schur = Self::Dense(identity);

        let mut vacant = (0..links).filter(|&link| !pinned[link]).collect();
        let mut slots = Vec::with_capacity(rows.len());
        for entries in rows {
            monitor.poll_after(links * links)?;
            slots.push(schur.replace(field, &entries, links, &mut vacant));
        }
        Ok(Placed { schur, slots })
    }

    /// Replaces one of the vacant rows by the row `r`, and returns which.
    ///
    /// The columns `w_t` of `S⁻¹` are defined by `S w_t = e_t`. With `a_t = r·w_t`, putting `r` in
    /// slot `s` gives
    ///
    /// ```text
    /// w_s ← w_s / a_s,      w_t ← w_t − a_t w_s / a_s   for t ≠ s.
    /// ```
    ///
    /// Then `r·w_s = 1` and `r·w_t = 0`, and the other rows see no change, since they vanish on
    /// `w_s`. It needs `a_s ≠ 0`, so the slot with the strongest `a_s` is taken.
    pub fn replace(
        &mut self,
        field: F,
        entries: &Entries<F>,
        links: usize,
        vacant: &mut Vec<usize>,
    ) -> Option<usize> {
        if vacant.is_empty() {
            return None;
        }
        let mut row = vec![F::ZERO; links];
        for &(link, entry) in entries {
            row[link] = field.add_product(row[link], F::ONE, entry);
        }
        let products = self.solve_transposed(field, row);
        let slot = take_strongest(field, vacant, |slot| products[slot])?;
        let inverse = field.inverse(products[slot]);

        match self {
            Self::Dense(columns) => {
                let mut scaled = columns[slot * links..][..links].to_vec();
                field.scale(&mut scaled, inverse);
                for (column, &product) in columns.chunks_exact_mut(links).zip(&products) {
                    field.add_multiple(column, field.negative(product), &scaled);
                }
                columns[slot * links..][..links].copy_from_slice(&scaled);
            }
            Self::Sparse { updates, .. } => {
                let others = products.into_iter().enumerate();
                let others = others
                    .filter(|&(other, product)| other != slot && !field.is_dust(product))
                    .map(|(other, product)| (other, field.negative(product)))
                    .collect();
                updates.push(Update {
                    slot,
                    inverse,
                    others,
                });
            }
        }
        Some(slot)
    }

    /// The links `z` with `S z = sums`.
    pub fn solve(&self, field: F, mut sums: Vec<F::Value>) -> Vec<F::Value> {
        match self {
            Self::Dense(columns) => {
                let links = sums.len();
                let mut values = vec![F::ZERO; links];
                for (slot, &sum) in sums.iter().enumerate() {
                    field.add_multiple(&mut values, sum, &columns[slot * links..][..links]);
                }
                values
            }
            Self::Sparse { factors, updates } => {
                // What the slot's old row must come to.
                for update in updates.iter().rev() {
                    let sum = field.gather(sums[update.slot], &update.others, &sums);
                    sums[update.slot] = field.product(sum, update.inverse);
                }
                factors.solve(field, &mut sums);
                sums
            }
        }
    }

    /// The slots' multipliers `v` with `v S = sums`.
    pub fn solve_transposed(&self, field: F, mut sums: Vec<F::Value>) -> Vec<F::Value> {
        match self {
            Self::Dense(columns) => {
                let links = sums.len();
                let multiplier = |slot: usize| field.dot(&columns[slot * links..][..links], &sums);
                (0..links).map(multiplier).collect()
            }
            Self::Sparse { factors, updates } => {
                factors.solve_transposed(field, &mut sums);
                for update in updates {
                    let multiplier = field.product(sums[update.slot], update.inverse);
                    sums[update.slot] = multiplier;
                    field.scatter(&mut sums, multiplier, &update.others);
                }
                sums
            }
        }
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/sparse_factors_match_the_inverse.rs"]
mod sparse_factors_match_the_inverse;
