//! What the learner earns if each true type breaks its ties against it.

use serde::Serialize;

use crate::answer::evaluate;
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result};
use crate::solve::Solution;

/// What the learner earns if each true type breaks its ties against it, on the menu that is played.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct HostileTies {
    /// For each type, the least that the learner earns among that type's favourite profiles.
    pub learner_values: Vec<Rational>,
    /// The objective at those values.
    pub value: Rational,
    /// False if these are only lower bounds, because that menu is not known exactly.
    pub exact: bool,
}

impl HostileTies {
    pub(super) fn of(solution: &Solution, monitor: &Monitor) -> Result<Self> {
        let menu = solution.played_menu(monitor)?;
        let objective = solution.objective();
        let found = evaluate(solution.game(), &menu, objective, &Rational::ZERO, monitor)?;

        let exact = found.is_exact();
        let values = found
            .by_type
            .into_iter()
            .map(|takings| Some(takings?.least));
        Ok(Self {
            learner_values: values.collect::<Option<_>>().ok_or(Error::Interrupted)?,
            value: found.least,
            exact,
        })
    }
}
