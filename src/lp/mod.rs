//! Exact linear programming. It knows nothing of menus.
//!
//! A [`Program`] maximises `c·x` subject to rows `a·x ≤ b` or `a·x = b`. Its columns are free
//! *links*, then *blocks* of non-negative columns. A row touches any links but only one block. A
//! dense program is the case of one block.
//!
//! The multipliers `y` of a proof are non-negative on inequalities. For an optimum, `yA ≥ c` with
//! equality on the links, and `y·b = c·x`. For infeasibility, `yA ≥ 0` in the same sense, and
//! `y·b < 0`.
//!
//! | Module | Job |
//! |---|---|
//! | `program` | The program and its outcomes, as data |
//! | `guide` | Guesses the optimal basis in floating point |
//! | `exact` | Solves a basis exactly, and pivots on until one of those proofs holds |
//! | `factor` | Inverts a basis block by block, for both of them |
//! | `implicit` | Solves, in floating point, a program whose matrix is never written out |
//! | `listed` | Solves a sparse one, given as a list of its entries |
//! | `pivoting` | The floating-point simplex method, for `guide`, `implicit` and `listed` |
//! | `matrix_game` | Small dense zero-sum games, with a floating-point method of their own |

mod effort;
mod exact;
mod factor;
mod guide;
mod implicit;
mod listed;
mod matrix_game;
mod pivoting;
mod program;

pub(crate) use effort::Effort;
pub(crate) use factor::field::{Field, Floats};
pub(crate) use implicit::Implicit;
pub(crate) use listed::SparseProgramBuilder;
pub(crate) use matrix_game::{Guess, MatrixGame, Saddle};
use program::Outcome;
pub(crate) use program::{
    Basis, FloatOptimum, FloatPoint, Fractions, Guidance, Line, Optimum, Point, Program, Row,
};

use crate::base::{Monitor, Stop};

impl Program {
    /// The guide's guess at the optimal basis.
    pub(crate) fn guess(&self, start: Basis, monitor: &Monitor) -> Result<Guidance, Stop> {
        guide::guess(self, start, monitor)
    }

    /// Solves from `start`, which may be any guess: wrong, singular or empty.
    pub(crate) fn solve(&self, start: Basis, effort: &Effort) -> Result<Outcome, Stop> {
        let guess = if effort.guided {
            guide::guess(self, start, &effort.monitor)?.basis
        } else {
            start
        };
        self.solve_exactly(guess, effort)
    }

    /// Solves the program by the exact simplex alone, with no guide.
    pub(crate) fn solve_exactly(&self, start: Basis, effort: &Effort) -> Result<Outcome, Stop> {
        exact::solve(self, start, effort)
    }
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/simplex_matches_vertex_enumeration.rs"]
mod simplex_matches_vertex_enumeration;
