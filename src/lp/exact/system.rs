//! The square system of a basis, solved exactly.

use super::lifting::Lifted;
use super::tiny::Tiny;
use crate::base::number::Integer;
use crate::base::{Monitor, Stop};
use crate::lp::factor::field::Modulo;
use crate::lp::{Basis, Fractions, Program};

pub(super) enum System {
    Tiny(Tiny),
    Lifted(Box<Lifted>),
}

impl System {
    /// The system of any guess. The guess is first cut down until it is square and non-singular.
    pub fn of_guess(program: &Program, basis: &mut Basis, monitor: &Monitor) -> Result<Self, Stop> {
        keep_distinct_below(&mut basis.rows, program.rows.len());
        keep_distinct_below(&mut basis.columns, program.columns());
        loop {
            if let Some(tiny) = Tiny::new(program, basis) {
                return Ok(Self::Tiny(tiny));
            }
            let lifted = Lifted::new(program, basis, Modulo::FIRST, monitor)?;
            match lifted.smaller_basis(basis) {
                Some(smaller) => *basis = smaller,
                None => return Ok(Self::Lifted(Box::new(lifted))),
            }
        }
    }

    /// The system of a basis that a pivot produced. Its determinant is not zero, so only the few
    /// primes that divide it find the basis singular.
    pub fn of_basis(program: &Program, basis: &Basis, monitor: &Monitor) -> Result<Self, Stop> {
        if let Some(tiny) = Tiny::new(program, basis) {
            return Ok(Self::Tiny(tiny));
        }
        let mut prime = Modulo::FIRST;
        loop {
            let lifted = Lifted::new(program, basis, prime, monitor)?;
            if lifted.smaller_basis(basis).is_none() {
                return Ok(Self::Lifted(Box::new(lifted)));
            }
            prime = prime.next_prime();
        }
    }

    /// The basic columns' values for which the tight rows come to `sums`. Both lists are in the
    /// order of the basis.
    pub fn solve(&self, sums: Vec<Integer>, monitor: &Monitor) -> Result<Fractions, Stop> {
        match self {
            Self::Tiny(tiny) => Ok(tiny.solve(&sums)),
            Self::Lifted(lifted) => lifted.solve(sums, monitor),
        }
    }

    /// The tight rows' multipliers for which the basic columns come to `sums`.
    pub fn solve_transposed(
        &self,
        sums: Vec<Integer>,
        monitor: &Monitor,
    ) -> Result<Fractions, Stop> {
        match self {
            Self::Tiny(tiny) => Ok(tiny.solve_transposed(&sums)),
            Self::Lifted(lifted) => lifted.solve_transposed(sums, monitor),
        }
    }
}

fn keep_distinct_below(list: &mut Vec<usize>, limit: usize) {
    list.retain(|&index| index < limit);
    list.sort_unstable();
    list.dedup();
}
