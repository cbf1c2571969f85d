//! Dixon's p-adic lifting: an exact solution from one factorisation modulo a prime.
//!
//! To solve `A x = b`, start with the residual `r = b` and repeat
//!
//! ```text
//! d = A⁻¹ r mod p,      r ← (r − A d) / p.
//! ```
//!
//! Each `d` is one more base-p digit of every unknown. Now and then the digits are turned into
//! fractions, and a multiplication tests those. So the work follows the size of the answer, and
//! nothing rests on the reconstruction being right.
//!
//! The benchmark `sweep` would show a change in the tuned numbers here.

use super::digits::Digits;
use super::sparse::{Divisor, Residual, SparseMatrix};
use crate::base::number::{Integer, ONE, ZERO};
use crate::base::{Monitor, Stop};
use crate::lp::factor::field::Modulo;
use crate::lp::factor::{Factor, Part};
use crate::lp::{Basis, Fractions, Program};

/// Enough for the answers of small games, at the first attempt.
const FIRST_ATTEMPT: usize = 4;

/// Growing by a third wastes at most that share of digits, and the failed attempts together cost
/// about as much as the last.
fn next_attempt(digits: usize) -> usize {
    digits + 2 + digits / 3
}

/// A basis, factored modulo a prime.
///
/// Rows go by their place in the basis. A link goes by its number in the program, and any other
/// column by its place in the basis plus the number of links.
pub(super) struct Lifted {
    prime: Modulo,
    factor: Factor<Modulo>,
    matrix: SparseMatrix,
    transpose: SparseMatrix,
    links: usize,
    /// What each column of the basis goes by.
    unknowns: Vec<usize>,
}

/// One block's share of a basis.
#[derive(Clone, Default)]
struct Members {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Lifted {
    /// It can solve only if [`Self::smaller_basis`] is `None`.
    pub fn new(
        program: &Program,
        basis: &Basis,
        prime: Modulo,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let links = program.links();
        let mut blocks = vec![Members::default(); program.blocks.len()];
        for (place, &row) in basis.rows.iter().enumerate() {
            blocks[program.rows[row].block].rows.push(place);
        }
        let mut pinned = vec![true; links];
        let mut unknowns = Vec::with_capacity(basis.columns.len());
        for (place, &column) in basis.columns.iter().enumerate() {
            if let Some(at) = program.locate(column) {
                blocks[at.block].columns.push(links + place);
                unknowns.push(links + place);
            } else {
                pinned[column] = false;
                unknowns.push(column);
            }
        }
        blocks.retain(|block| !block.rows.is_empty());

        let entry = |row: usize, column: usize| {
            program.entry(basis.rows[row], basis.columns[column - links])
        };
        let links_of = |row: usize| program.rows[basis.rows[row]].links.iter();

        let mut matrix = SparseMatrix::new(basis.rows.len());
        let mut transpose = SparseMatrix::new(links + basis.columns.len());
        let mut parts = Vec::with_capacity(blocks.len());
        for Members { rows, columns } in blocks {
            monitor.poll()?;
            for &row in &rows {
                let own = columns.iter().map(|&column| (column, entry(row, column)));
                let linked = links_of(row).filter(|(link, _)| !pinned[*link]).cloned();
                for (column, value) in own.chain(linked) {
                    matrix.push(row, column, &value);
                    transpose.push(column, row, &value);
                }
            }
            parts.push(Part::new(
                prime,
                rows,
                columns,
                |row, column| prime.residue(&entry(row, column)),
                |row| links_of(row).map(|(link, value)| (*link, prime.residue(value))),
                monitor,
            )?);
        }

        let factor = Factor::new(prime, parts, &pinned, monitor)?;
        Ok(Self {
            prime,
            factor,
            matrix,
            transpose,
            links,
            unknowns,
        })
    }

    /// The part of `basis` that is square and non-singular, unless that is all of it.
    pub fn smaller_basis(&self, basis: &Basis) -> Option<Basis> {
        let rank = self.factor.rows().count();
        if rank == basis.rows.len().max(basis.columns.len()) {
            return None;
        }
        let number = |unknown: usize| match unknown.checked_sub(self.links) {
            Some(place) => basis.columns[place],
            None => unknown,
        };
        Some(Basis {
            rows: self.factor.rows().map(|place| basis.rows[place]).collect(),
            columns: self.factor.columns().map(number).collect(),
        })
    }

    pub fn solve(&self, sums: Vec<Integer>, monitor: &Monitor) -> Result<Fractions, Stop> {
        let count = self.links + sums.len();
        let solve = |sums: &[u64], values: &mut [u64]| self.factor.solve(sums, values);
        let mut values = self.lift(&self.matrix, count, sums, solve, monitor)?;

        let take = |&unknown: &usize| std::mem::take(&mut values.numerators[unknown]);
        let numerators = self.unknowns.iter().map(take).collect();
        Ok(Fractions {
            numerators,
            denominator: values.denominator,
        })
    }

    pub fn solve_transposed(
        &self,
        sums: Vec<Integer>,
        monitor: &Monitor,
    ) -> Result<Fractions, Stop> {
        let count = sums.len();
        let mut spread = vec![ZERO; self.links + count];
        for (&unknown, sum) in self.unknowns.iter().zip(sums) {
            spread[unknown] = sum;
        }
        let solve = |sums: &[u64], values: &mut [u64]| self.factor.solve_transposed(sums, values);
        self.lift(&self.transpose, count, spread, solve, monitor)
    }

    /// Solves `matrix · x = sums`, given a solver for the same system modulo the prime.
    fn lift(
        &self,
        matrix: &SparseMatrix,
        unknowns: usize,
        sums: Vec<Integer>,
        solve: impl Fn(&[u64], &mut [u64]),
        monitor: &Monitor,
    ) -> Result<Fractions, Stop> {
        if unknowns == 0 {
            return Ok(Fractions {
                numerators: Vec::new(),
                denominator: ONE,
            });
        }

        let mut digits = Digits::new(self.prime, unknowns);
        let mut residuals: Vec<Residual> = sums.iter().cloned().map(Residual::Long).collect();
        let mut residues = Vec::with_capacity(sums.len());
        let divisor = Divisor::new(self.prime);
        let mut wanted = FIRST_ATTEMPT;
        loop {
            while digits.len() < wanted {
                monitor.poll()?;
                residues.clear();
                residues.extend(
                    residuals
                        .iter()
                        .map(|residual| residual.residue(self.prime)),
                );
                let digit = digits.push_zeros();
                solve(&residues, digit);
                for (row, residual) in matrix.rows.iter().zip(&mut residuals) {
                    row.update_residual(residual, digit, &divisor);
                }
            }

            if let Some(found) = digits.reconstruct(monitor)?
                && matrix.is_solved_by(&found, &sums, monitor)?
            {
                return Ok(found);
            }
            wanted = next_attempt(wanted);
        }
    }
}
