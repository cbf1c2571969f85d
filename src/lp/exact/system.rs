//! The square system of a basis, solved exactly.

use super::lifting::{Sparse, lift};
use crate::lp::factor::field::Modulo;
use crate::lp::factor::{Factor, Part};
use crate::lp::{Basis, Effort, Fractions, Program};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, ZERO};

/// Up to this size elimination in machine integers is tried before lifting.
const TINY: usize = 8;

pub(super) enum System {
    /// The adjugate, row by row, and the determinant, both up to one common sign.
    Tiny {
        adjugate: Vec<i128>,
        determinant: i128,
    },
    Lifted {
        prime: Modulo,
        factor: Factor<Modulo>,
        matrix: Sparse,
        transpose: Sparse,
        links: usize,
    },
}

impl System {
    /// The system of any guess. The guess is first cut down until it is square and non-singular.
    pub fn of_guess(program: &Program, basis: &mut Basis) -> Self {
        for (list, limit) in [
            (&mut basis.rows, program.rows.len()),
            (&mut basis.columns, program.columns()),
        ] {
            list.retain(|&index| index < limit);
            list.sort_unstable();
            list.dedup();
        }
        loop {
            match Self::tiny(program, basis)
                .map_or_else(|| Self::lifted(program, basis, Modulo::FIRST), Ok)
            {
                Ok(system) => return system,
                Err(smaller) => *basis = smaller,
            }
        }
    }

    /// The system of a basis that a pivot produced, which only an unlucky prime finds singular.
    pub fn of_basis(program: &Program, basis: &Basis) -> Self {
        Self::tiny(program, basis).unwrap_or_else(|| {
            std::iter::successors(Some(Modulo::FIRST), |prime| Some(prime.next_prime()))
                .find_map(|prime| Self::lifted(program, basis, prime).ok())
                .expect("the primes do not run out")
        })
    }

    /// Fraction-free Gauss–Jordan elimination. `None` if it is singular or overflows.
    fn tiny(program: &Program, basis: &Basis) -> Option<Self> {
        let size = basis.rows.len();
        if size > TINY || size != basis.columns.len() {
            return None;
        }
        let mut table = [[0i128; 2 * TINY]; TINY];
        for (place, &row) in basis.rows.iter().enumerate() {
            for (entry, &column) in table[place].iter_mut().zip(&basis.columns) {
                *entry = i64::try_from(&program.entry(row, column)).ok()?.into();
            }
            table[place][size + place] = 1;
        }
        let mut determinant = 1;
        for step in 0..size {
            let pivot = (step..size).find(|&row| table[row][step] != 0)?;
            table.swap(step, pivot);
            let line = table[step];
            for (_, row) in table[..size]
                .iter_mut()
                .enumerate()
                .filter(|(row, _)| *row != step)
            {
                for column in step + 1..2 * size {
                    let kept = row[column].checked_mul(line[step])?;
                    row[column] = kept
                        .checked_sub(row[step].checked_mul(line[column])?)?
                        .checked_div(determinant)?;
                }
            }
            determinant = line[step];
        }
        let adjugate = table[..size]
            .iter()
            .flat_map(|row| &row[size..2 * size])
            .copied()
            .collect();
        Some(Self::Tiny {
            adjugate,
            determinant,
        })
    }

    /// Factors modulo `prime`, or returns a non-singular part of the basis.
    ///
    /// The factor numbers rows by their place in the basis. It numbers a link as the program
    /// does, and any other column by its place in the basis, counted from the last link.
    fn lifted(program: &Program, basis: &Basis, prime: Modulo) -> Result<Self, Basis> {
        let links = program.links();
        let mut members = vec![(Vec::new(), Vec::new()); program.blocks.len()];
        let mut pinned = vec![true; links];
        for (place, &row) in basis.rows.iter().enumerate() {
            members[program.rows[row].block].0.push(place);
        }
        for (place, &column) in basis.columns.iter().enumerate() {
            match pinned.get_mut(column) {
                Some(pinned) => *pinned = false,
                None => members[program.locate(column).0].1.push(links + place),
            }
        }
        let row_at = |place: usize| &program.rows[basis.rows[place]];
        let entry = |row: usize, column: usize| {
            program.entry(basis.rows[row], basis.columns[column - links])
        };
        let mut matrix = Sparse::new(basis.rows.len());
        let mut transpose = Sparse::new(links + basis.columns.len());
        let mut parts = Vec::new();
        for (rows, columns) in members.into_iter().filter(|(rows, _)| !rows.is_empty()) {
            for &row in &rows {
                let own = columns.iter().map(|&column| (column, entry(row, column)));
                for (column, value) in own.chain(
                    row_at(row)
                        .links
                        .iter()
                        .filter(|(link, _)| !pinned[*link])
                        .cloned(),
                ) {
                    matrix.push(row, column, &value);
                    transpose.push(column, row, &value);
                }
            }
            let residues = |row| {
                row_at(row)
                    .links
                    .iter()
                    .map(|(link, value)| (*link, prime.residue(value)))
            };
            parts.push(Part::new(
                prime,
                rows,
                columns,
                |row, column| prime.residue(&entry(row, column)),
                residues,
            ));
        }
        let factor = Factor::new(prime, parts, pinned);
        let rank = factor.rows().count();
        if rank < basis.rows.len().max(basis.columns.len()) {
            let number = |column: usize| {
                column
                    .checked_sub(links)
                    .map_or(column, |place| basis.columns[place])
            };
            let rows = factor.rows().map(|place| basis.rows[place]).collect();
            return Err(Basis {
                rows,
                columns: factor.columns().map(number).collect(),
            });
        }
        Ok(Self::Lifted {
            prime,
            factor,
            matrix,
            transpose,
            links,
        })
    }

    /// The basic columns' values for which the tight rows come to `sums`.
    pub fn solve(
        &self,
        basis: &Basis,
        sums: Vec<Integer>,
        effort: &Effort,
    ) -> Result<Fractions, Stop> {
        let size = sums.len();
        match self {
            Self::Tiny {
                adjugate,
                determinant,
            } => Ok(apply(
                |row, column| adjugate[row * size + column],
                *determinant,
                &sums,
            )),
            Self::Lifted {
                prime,
                factor,
                matrix,
                links,
                ..
            } => {
                let solve = |sums: &[u64], values: &mut [u64]| factor.solve(sums, values);
                let mut values = lift(*prime, matrix, links + size, sums, solve, effort)?;
                let mut take = |place| std::mem::replace(&mut values.numerators[place], ZERO);
                let numerators = places(basis, *links).map(&mut take).collect();
                Ok(Fractions {
                    numerators,
                    ..values
                })
            }
        }
    }

    /// The tight rows' multipliers for which the basic columns come to `sums`.
    pub fn solve_transposed(
        &self,
        basis: &Basis,
        sums: Vec<Integer>,
        effort: &Effort,
    ) -> Result<Fractions, Stop> {
        let size = sums.len();
        match self {
            Self::Tiny {
                adjugate,
                determinant,
            } => Ok(apply(
                |row, column| adjugate[column * size + row],
                *determinant,
                &sums,
            )),
            Self::Lifted {
                prime,
                factor,
                transpose,
                links,
                ..
            } => {
                let mut spread = vec![ZERO; links + size];
                places(basis, *links)
                    .zip(sums)
                    .for_each(|(place, sum)| spread[place] = sum);
                lift(
                    *prime,
                    transpose,
                    size,
                    spread,
                    |sums, values| factor.solve_transposed(sums, values),
                    effort,
                )
            }
        }
    }
}

/// The factor's number for each basic column.
fn places(basis: &Basis, links: usize) -> impl Iterator<Item = usize> {
    basis
        .columns
        .iter()
        .enumerate()
        .map(move |(place, &column)| {
            if column < links {
                column
            } else {
                links + place
            }
        })
}

fn apply(
    adjugate: impl Fn(usize, usize) -> i128,
    determinant: i128,
    sums: &[Integer],
) -> Fractions {
    let sign = if determinant < 0 { -ONE } else { ONE };
    let numerator = |row| {
        let nonzero = sums.iter().enumerate().filter(|(_, sum)| **sum != 0);
        nonzero
            .map(|(column, sum)| Integer::from(adjugate(row, column)) * sum)
            .fold(ZERO, |total, term| total + term)
            * &sign
    };
    Fractions {
        numerators: (0..sums.len()).map(numerator).collect(),
        denominator: Integer::from(determinant) * &sign,
    }
}
