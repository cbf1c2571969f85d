//! What is said of two certified bounds, and of what they assume.

use std::fmt::{self, Display};

use super::words::{NOT_PLAYABLE, NamedValue, Style, across_types, brief, enclosure, row};
use crate::answer::{CertifiedBounds, Enclosure};
use crate::base::counted;
use crate::base::number::{Rational, Rounding};
use crate::check::Class;
use crate::solve::{CertifiedGuarantee, Solution};

/// The significant digits of a bound whose exact value would tell the reader nothing more.
pub const BOUND_DIGITS: usize = 6;

/// A value, exactly or as an enclosure.
pub fn optimum(lower: &Rational, upper: &Rational, style: Style) -> String {
    if lower == upper {
        let value = style(lower);
        // What is written may be only the first digits of the exact value.
        let remark = if value.starts_with('≈') {
            ", known exactly"
        } else {
            " (exact)"
        };
        value + remark
    } else {
        enclosure(lower, upper)
    }
}

impl CertifiedBounds {
    pub(super) fn rows(&self, style: Style) -> Vec<NamedValue> {
        let Self { lower, upper, .. } = self;
        let optimum = optimum(lower, upper, style);

        if let Some(spite) = &self.spite {
            let name = if self.playable {
                "Guaranteed in the limit"
            } else {
                "On the menu only"
            };
            return vec![
                row("Spite", style(spite)),
                row(name, style(lower)),
                row("Best against spiteful types", optimum),
            ];
        }

        let name = if self.playable {
            "Optimal value"
        } else {
            "Best menu, not playable"
        };
        let mut rows = vec![row(name, optimum)];
        if lower != upper {
            rows.push(row("This menu earns at least", style(lower)));
            rows.push(row("No algorithm of the class beats", style(upper)));
        }
        rows
    }

    /// Each assumption is a sentence, and `remedy` ends the one on ties. An opponent with one column
    /// has no choice to make, so nothing is assumed of it.
    pub(super) fn assumptions(&self, columns: usize, remedy: &str) -> Vec<String> {
        let mut sentences = Vec::from_iter((!self.playable).then(|| NOT_PLAYABLE.into()));
        let Some(spite) = &self.spite else {
            let ties = format!(
                "The value assumes that each type breaks ties in the learner's favour{remedy}."
            );
            sentences.extend((columns > 1).then_some(ties));
            return sentences;
        };

        if columns > 1 {
            let rate = brief(&(Rational::ONE / spite));
            sentences.extend([
                "The guarantee holds against any type that earns as much as its own profile pays it, however it breaks ties.".into(),
                format!("For each 1 of that payoff that a type gives up, it can cost the learner at most {rate}."),
            ]);
        }
        sentences.push(format!(
            "Spiteful types would pay {} to cost the learner 1. The best against them is no upper bound for the true types.",
            brief(spite)
        ));
        sentences
    }
}

impl CertifiedGuarantee {
    /// The guarantee in one sentence, and what it rests on in another. `how` names the objective.
    pub(super) fn sentences(&self, class: Class, how: &str) -> [String; 2] {
        let when = match (self.horizon, class) {
            (Some(rounds), _) => format!("Over {}", counted(rounds, "round")),
            (None, Class::Fixed) => "Over any number of rounds".into(),
            (None, _) => "In the limit".into(),
        };
        let least = self.guaranteed.to_decimal(BOUND_DIGITS, Rounding::Down);
        let margin = match self
            .opponent_slack
            .as_ref()
            .filter(|slack| !slack.is_zero())
        {
            Some(slack) => format!("at most {} a round less than", brief(slack)),
            None => "as much as".into(),
        };
        let (following, basis) = match class {
            Class::Fixed => (
                "repeating its response",
                "That figure is part of the certificate.",
            ),
            _ => (
                "following the learner's schedule",
                "That figure is part of the certificate, and assumes that the learner's \
                 floating-point weights stay within their tolerance.",
            ),
        };
        [
            format!(
                "{when} it earns at least {least} a round {how}, \
                 if each type earns {margin} it would by {following}."
            ),
            basis.into(),
        ]
    }
}

impl Solution {
    /// What is said of its guarantee, if it has one.
    pub(super) fn on_guarantee(&self) -> Option<[String; 2]> {
        Some(
            self.guarantee()?
                .sentences(self.class(), across_types(self.objective())),
        )
    }
}

impl Display for Enclosure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.lower == self.upper {
            return formatter.pad(&brief(&self.lower));
        }
        formatter.pad(&enclosure(&self.lower, &self.upper))
    }
}
