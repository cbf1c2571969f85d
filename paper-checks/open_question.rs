//! Our answer to the question that the paper leaves open.

use crate::Statement;
use crate::evidence::{Evidence, Fallible};
use crate::lemmas::the_optima_decide_a_formula as lemma;

pub const OPEN_QUESTION: Statement = (
    "open-question",
    "Not in the paper: both optima of a formula's game say whether it is satisfiable, and so do the moves of a nearly \
     optimal learner. So both are NP-hard, and unless P = NP, expected utility has no learner like Algorithm 2.",
    check,
);

fn check(evidence: &mut Evidence) -> Fallible {
    evidence.sample(
        "the certified bounds hold −4η/7 and, for maximin, −η, and the optimal learner yields to `test` in most rounds",
        "with a formula that its truth table satisfies",
        lemma::when_satisfiable,
    )?;
    evidence.sample(
        "they hold −3η/7 and −η/2, and it yields in at most half",
        "with a formula that its truth table refutes",
        lemma::when_unsatisfiable,
    )?;
    evidence.untested("the step from these values to running times");
    Ok(())
}
