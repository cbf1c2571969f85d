//! Exact linear programming. It knows nothing of games.
//!
//! A [`Program`] maximises `c·x` subject to rows `a·x ≤ b` or `a·x = b`. Its columns are free
//! *links*, then *blocks* of non-negative columns. A row touches any links but only one block. A
//! dense program is the case of one block.
//!
//! The multipliers `y` of a proof are non-negative on inequalities. For an optimum, `yA ≥ c` with
//! equality on the links, and `y·b = c·x`. For infeasibility, `yA ≥ 0` in the same sense, and `y·b < 0`.
//!
//! `guide` guesses the optimal basis in floating point. `simplex` solves that basis exactly, and
//! pivots on from it, or from nothing, until one of those proofs holds.

mod effort;
mod exact;
mod factor;
mod guide;
pub(crate) mod matrix_game;
mod program;

use crate::monitor::Stop;
pub(crate) use effort::Effort;
pub(crate) use factor::field;
pub(crate) use matrix_game as minimax;
pub(crate) use program::line::Line;
pub(crate) use program::{Basis, Fractions, Optimum, Outcome, Program, Row};

impl Program {
    /// Solves from `start`, which may be any guess: wrong, singular or empty.
    pub(crate) fn solve(&self, start: Basis, effort: &Effort) -> Result<Outcome, Stop> {
        let guess = if effort.guided {
            guide::guess(self, start, effort)?
        } else {
            start
        };
        exact::solve(self, guess, effort)
    }

    /// As [`Self::solve`], for a guess that is likely right already.
    pub(crate) fn confirm(&self, guess: Basis, effort: &Effort) -> Result<Outcome, Stop> {
        exact::solve(self, guess, effort)
    }
}

#[cfg(test)]
#[path = "../../proofs-tests/internal/simplex_matches_vertex_enumeration.rs"]
mod simplex_matches_vertex_enumeration;
