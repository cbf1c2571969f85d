//! The validity oracle: can a learner hold every type to its cap on a piece?
//!
//! It can when no weighting `h` of the types and no mix `y` of the piece's region make every
//! action pay `h` of the types more than `h` of the caps. `climb` and `refute` look for such a pair,
//! which is a cut. `cell` and `tree` prove that there is none.

mod arena;
mod cell;
mod climb;
mod oracle;
mod reduction;
mod refute;
mod tree;
mod validity;

pub(crate) use arena::Arena;
pub(crate) use oracle::{Finding, Oracle};
pub use reduction::{Reduction, approachable, reduce_approachability};
pub(crate) use refute::Cut;
pub use validity::{Separation, Validity, Verdict, separate, validity};
