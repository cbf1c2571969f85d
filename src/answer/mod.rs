//! What a user asks about a game, as data. The command and the Python package give these very values.
//!
//! | Answer | Made by | Command |
//! |---|---|---|
//! | [`Commitment`] | [`commit`] | `solve` |
//! | [`Explanation`] | [`Solution::explain_with`](crate::Solution::explain_with) | `solve --explain` |
//! | [`Comparison`] | [`compare`] | `compare` |
//! | [`Evaluation`] | [`evaluate`] | `evaluate` |
//! | [`Exploitation`] | [`exploit`] | `exploit` |
//! | [`Acceptance`] | [`Acceptance::of`] | `check` |
//! | [`OneShot`] | [`OneShot::solve`] | `stackelberg` |
//! | [`PlayOutcome`] | [`Match::play`] | `play` |
//!
//! Serializing an answer gives the command's JSON, and [`Describe`](crate::Describe) gives its text
//! and its warnings. Types and actions go by their index, from 0.

mod acceptance;
mod breach;
mod commitment;
mod comparison;
mod evaluation;
mod explanation;
mod exploitation;
mod one_shot;
mod play;
mod promise;
mod scorecard;

pub use acceptance::{Acceptance, CertifiedBounds, Statement};
pub(crate) use breach::{Bounded, Breach};
pub use commitment::{Commitment, commit};
pub use comparison::{Comparison, Contender, Enclosure, RowCertificate, Standing, compare};
pub use evaluation::{Evaluation, Takings, evaluate};
pub use explanation::{
    Constraints, EnvyConstraint, Explanation, ForcingPlay, HostileTies, RegretConstraint,
    Retaliation, Temptation, Threat,
};
pub use exploitation::{Exploit, Exploitation, exploit};
pub use one_shot::OneShot;
pub use play::{Match, OpponentPlan};
pub use promise::{Promise, PromiseBasis};
pub use scorecard::{PlayOutcome, Sample, Scorecard};
