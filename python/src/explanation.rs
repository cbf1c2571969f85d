//! An explanation's facts, under the keys that the command's JSON has for them.

use menusmith::Explanation;
use menusmith::Section;
use menusmith::answer::{
    Constraints, EnvyConstraint, ForcingPlay, HostileTies, RegretConstraint, Retaliation,
    Temptation, Threat,
};
use pyo3::prelude::*;

use crate::values::{Object, ToPython, fields, merged, record};

record!(Constraints: forced, envy, regret, temptations);
record!(ForcingPlay: weights, mix, floor, price);
record!(EnvyConstraint: envious as "type", envied, instead, own, price);
record!(RegretConstraint: owner as "type", action, in_place_of, instead, own, price);
record!(Temptation: owner as "type", response, column, loss);
record!(HostileTies: learner_values, value, exact);
record!(Section: heading, sentences);

impl ToPython for Explanation {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        let facts = fields!(
            py,
            "offers": self.offers,
            "threat": self.threat,
            "hostile_ties": self.hostile_ties,
            "sections": self.sections(),
        )?;
        merged(py, facts, self.constraints.to_python(py)?)
    }
}

impl ToPython for Threat {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        let fallback = match &self.fallback {
            Retaliation::Unchanged { mix } => fields!(py, "kind": "unchanged", "mix": mix),
            Retaliation::Mix { mix } => fields!(py, "kind": "mix", "mix": mix),
            Retaliation::NoSwapRegret { actions } => {
                fields!(py, "kind": "no-swap-regret", "actions": actions)
            }
            Retaliation::Approach => fields!(py, "kind": "approach"),
            other => unreachable!("the binding is built with its library, and lacks {other:?}"),
        };
        let payoffs = fields!(py, "counts_spite": self.counts_spite, "most": self.most, "offered": self.offered);
        merged(py, fallback?, payoffs?)
    }
}
