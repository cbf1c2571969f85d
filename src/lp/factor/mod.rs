//! The inverse of a basis, kept block by block.
//!
//! A block has at least as many tight rows as basic columns `x`. Its *pivot* rows fix those, given
//! the links `z`, and the rest are *spare*:
//!
//! ```text
//! pivot rows:  B x + P z = b     so  x = B⁻¹ (b − P z)
//! spare rows:  C x + Q z = d     so  (Q − C B⁻¹ P) z = d − C B⁻¹ b.
//! ```
//!
//! The reduced spare rows of all blocks make one square matrix `S` in the links alone: the Schur
//! complement. Its rows are called *slots*. A pivot changes at most two blocks, so only those are
//! inverted again, and only their slots change.

pub(super) mod field;
mod lu;
mod part;
mod schur;

use field::Field;
pub(super) use lu::Lu;
pub(super) use part::Part;
use part::Spare;
use schur::{Placed, Schur};

use crate::base::{Monitor, Stop};

/// Whether a changed basis could be inverted whole.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Rank {
    Full,
    Deficient,
}

pub(super) struct Factor<F: Field> {
    field: F,
    parts: Vec<Part<F>>,
    /// A link outside the basis is pinned to zero.
    pinned: Vec<bool>,
    schur: Schur<F>,
}

impl<F: Field> Factor<F> {
    /// The basis with no rows, no columns and no links.
    pub fn empty(field: F) -> Self {
        Self {
            field,
            parts: Vec::new(),
            pinned: Vec::new(),
            schur: Schur::Dense(Vec::new()),
        }
    }

    /// Factors as much of the basis as is non-singular; [`Self::rows`] and [`Self::columns`] say
    /// what.
    pub fn new(
        field: F,
        mut parts: Vec<Part<F>>,
        pinned: &[bool],
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let mut rows = Vec::new();
        for part in &parts {
            rows.extend(
                part.spares
                    .iter()
                    .map(|spare| part.reduced_row(field, spare.row)),
            );
        }
        let Placed { schur, slots } = Schur::place(field, rows, pinned, monitor)?;

        // A row that got no slot is dropped, and a link whose slot no row took is pinned.
        let mut pinned = vec![true; pinned.len()];
        let mut slots = slots.into_iter();
        for part in &mut parts {
            for Spare { row, .. } in std::mem::take(&mut part.spares) {
                if let Some(slot) = slots.next().flatten() {
                    pinned[slot] = false;
                    part.spares.push(Spare { row, slot });
                }
            }
        }
        Ok(Self {
            field,
            parts,
            pinned,
            schur,
        })
    }

    /// Replaces some blocks, and frees a link if one entered. Unless the rank is full, the factor
    /// must be built again.
    pub fn replace(
        &mut self,
        parts: Vec<(usize, Part<F>)>,
        freed: Option<usize>,
        monitor: &Monitor,
    ) -> Result<Rank, Stop> {
        let mut vacant = Vec::new();
        if let Some(link) = freed {
            self.pinned[link] = false;
            vacant.push(link);
        }

        let mut changed = Vec::with_capacity(parts.len());
        for (block, part) in parts {
            let old = std::mem::replace(&mut self.parts[block], part);
            vacant.extend(old.spares.iter().map(|spare| spare.slot));
            changed.push(block);
        }

        for block in changed {
            if self.insert_spare_rows(block, &mut vacant, monitor)? == Rank::Deficient {
                return Ok(Rank::Deficient);
            }
        }
        Ok(if vacant.is_empty() {
            Rank::Full
        } else {
            Rank::Deficient
        })
    }

    /// Puts each spare row of a block in a vacant slot. A row that depends on those in the other
    /// slots is dropped from the block.
    fn insert_spare_rows(
        &mut self,
        block: usize,
        vacant: &mut Vec<usize>,
        monitor: &Monitor,
    ) -> Result<Rank, Stop> {
        let mut rank = Rank::Full;
        for Spare { row, .. } in std::mem::take(&mut self.parts[block].spares) {
            let links = self.links();
            monitor.poll_after(links * links)?;
            let reduced = self.parts[block].reduced_row(self.field, row);
            match self.schur.replace(self.field, &reduced, links, vacant) {
                Some(slot) => self.parts[block].spares.push(Spare { row, slot }),
                None => rank = Rank::Deficient,
            }
        }
        Ok(rank)
    }

    fn links(&self) -> usize {
        self.pinned.len()
    }

    /// The tight rows that were factored.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| {
            let spares = part.spares.iter().map(|spare| &spare.row);
            part.pivots.iter().chain(spares).map(|&row| part.rows[row])
        })
    }

    /// The basic columns that were factored.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let links = (0..self.links()).filter(|&link| !self.pinned[link]);
        let others = self.parts.iter().flat_map(|part| &part.columns);
        links.chain(others.copied())
    }

    /// Writes the basic columns' values for which the tight rows sum to `sums`.
    pub fn solve(&self, sums: &[F::Value], values: &mut [F::Value]) {
        let field = self.field;
        let links = self.links();
        let mut gathered = Vec::new();

        // z = S⁻¹ (d − C B⁻¹ b)
        let mut right_sides = vec![F::ZERO; links];
        for part in self.parts.iter().filter(|part| !part.spares.is_empty()) {
            gathered.clear();
            gathered.extend(
                part.pivots
                    .iter()
                    .map(|&row| field.negative(sums[part.rows[row]])),
            );
            for &Spare { row, slot } in &part.spares {
                let eliminated = field.dot(part.line(row), &gathered);
                right_sides[slot] = field.add_product(sums[part.rows[row]], F::ONE, eliminated);
            }
        }
        values[..links].copy_from_slice(&self.schur.solve(field, right_sides));
        // Rounding may have left a trace in the pinned links.
        for link in (0..links).filter(|&link| self.pinned[link]) {
            values[link] = F::ZERO;
        }

        // x = B⁻¹ (b − P z)
        for part in &self.parts {
            gathered.clear();
            for &row in &part.pivots {
                let mut sum = sums[part.rows[row]];
                for &(link, coefficient) in part.links(row) {
                    sum = field.add_product(sum, field.negative(coefficient), values[link]);
                }
                gathered.push(sum);
            }
            for (&column, &row) in part.columns.iter().zip(&part.pivots) {
                values[column] = field.dot(part.line(row), &gathered);
            }
        }
    }

    /// Writes the tight rows' multipliers for which the basic columns sum to `sums`.
    ///
    /// With sums `c` on a block's columns and `g` on the links, the pivot rows get `u` and the
    /// spare rows `v`.
    pub fn solve_transposed(&self, sums: &[F::Value], values: &mut [F::Value]) {
        let field = self.field;

        // u = c B⁻¹ for now, which leaves g − Σ u P for the spare rows to meet.
        let mut left_over = sums[..self.links()].to_vec();
        let mut multipliers = Vec::new();
        for part in &self.parts {
            multipliers.clear();
            multipliers.resize(part.columns.len(), F::ZERO);
            for (&column, &row) in part.columns.iter().zip(&part.pivots) {
                field.add_multiple(&mut multipliers, sums[column], part.line(row));
            }
            for (&multiplier, &row) in multipliers.iter().zip(&part.pivots) {
                values[part.rows[row]] = multiplier;
                if multiplier != F::ZERO {
                    part.add_links(field, &mut left_over, field.negative(multiplier), row);
                }
            }
        }

        // v = (g − Σ u P) S⁻¹, and then u ← u − v C B⁻¹.
        let by_slot = self.schur.solve_transposed(field, left_over);
        for part in &self.parts {
            for &Spare { row, slot } in &part.spares {
                let multiplier = by_slot[slot];
                values[part.rows[row]] = multiplier;
                for (&factor, &pivot) in part.line(row).iter().zip(&part.pivots) {
                    let target = &mut values[part.rows[pivot]];
                    *target = field.add_product(*target, field.negative(multiplier), factor);
                }
            }
        }
    }
}
