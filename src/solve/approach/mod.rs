//! The validity oracle: can a learner hold every type to its cap on a piece?
//!
//! For a weighting `h` of the types and a mix `y` in the piece's region, the *violation* is
//!
//! ```text
//! min over the piece's actions a of  Σ_i h_i (U_i(a, y) − c_i).
//! ```
//!
//! The caps `c` are valid when it is nowhere positive. A point where it is positive gives a cut.
//!
//! | To | Files |
//! |---|---|
//! | State the problem | `piece`, `violation` |
//! | Find a cut | `separator`, by `ascent` and `exact_ascent`; `cut` |
//! | Prove that there is none | `cover`, by `tree` and `edge_error` |
//! | Test one cell of that proof | `cell`, by `cell_program` or else `conditions` |
//! | Prove it with one cell | `root` exactly, or `polynomial` where the simplex is large |
//! | Do both, as the caps change | `oracle` |
//! | Answer the user | `validity` with `slack`, `separation`, `reduction` |

mod ascent;
mod cell;
mod cell_program;
mod conditions;
mod cover;
mod cut;
mod edge_error;
mod exact_ascent;
mod oracle;
mod piece;
mod polynomial;
mod reduction;
mod root;
mod separation;
mod separator;
mod slack;
mod tight_cell;
mod tree;
mod validity;
mod violation;

pub(crate) use cover::Finding;
pub(crate) use cut::Cut;
pub(crate) use oracle::Oracle;
pub(crate) use piece::Piece;
pub(crate) use polynomial::{Aim, Fit, PolynomialSearch, Tangent};
pub use reduction::{Reduction, approachable, reduce_approachability};
pub(crate) use root::{Requirement, Root};
pub use separation::{Separation, separate};
pub(crate) use separator::{CutRounding, RandomStarts};
pub use validity::{Validity, Verdict, validity};
