//! What happened in a play, beside what was promised.

use serde_json::{Value, json};

use super::learner::ChosenLearner;
use super::promise::Promise;
use crate::base::number::{Rational, Rounding};
use crate::base::{Error, Monitor, Result, Status, counted};
use crate::check::Class;
use crate::cli::output::warn;
use crate::cli::stopping;
use crate::game::{Game, Profile};
use crate::report::text::table;
use crate::report::words::{self, Style};
use crate::report::{BOUND_DIGITS, Findings, PlayPage, Sample};

pub struct Summary<'a> {
    pub game: &'a Game,
    pub learner: &'a ChosenLearner,
    /// If the learner was solved for.
    pub findings: Option<&'a Findings>,
    /// What the opponent does, as a sentence.
    pub opponent: String,
    pub profile: Profile,
    pub last: &'a Sample,
    pub status: Status,
    pub promise: Promise,
}

impl<'a> Summary<'a> {
    /// The rounds are played, so a stop costs only the promise.
    pub fn find_promise(&mut self, monitor: &Monitor) -> Result<()> {
        let found = Promise::find(
            self.game,
            self.learner,
            self.last.kind,
            &monitor.with_grace(),
        );
        match (found, monitor.stopped()) {
            (Ok(promise), _) => self.promise = promise,
            (Err(Error::Interrupted), Some(status)) => {
                warn("stopped before the promised value was found");
                self.status = status;
            }
            (Err(error), _) => return Err(error),
        }
        Ok(())
    }

    /// The caps that the learner now holds the types to.
    fn caps(&self) -> Option<&'a [Rational]> {
        match self.learner {
            ChosenLearner::Hedge(_)
            | ChosenLearner::RegretMatching(_)
            | ChosenLearner::BlumMansour(_) => None,
            ChosenLearner::Committed(learner) => Some(learner.caps()),
            ChosenLearner::Maximin(learner) => Some(learner.caps()),
        }
    }

    /// Each abort of Algorithm 2 raises them.
    fn caps_are_final(&self) -> bool {
        !matches!(self.learner, ChosenLearner::Maximin(_))
            || self.promise.level_settled == Some(true)
    }

    /// What spite guarantees against the opponent's type over these rounds.
    fn least_earnings(&self) -> Option<Rational> {
        let ChosenLearner::Committed(learner) = self.learner else {
            return None;
        };
        Some(
            learner
                .least_earnings(self.last.rounds)?
                .swap_remove(self.last.kind?),
        )
    }

    /// The most by which the play exceeds a bound of the learner's menu.
    fn distance(&self) -> Rational {
        let last = self.last;
        let excesses = match self.learner {
            ChosenLearner::Hedge(_) | ChosenLearner::RegretMatching(_) => vec![last.regret.clone()],
            ChosenLearner::BlumMansour(_) => vec![last.swap_regret.clone()],
            ChosenLearner::Committed(learner) => {
                let mut excesses = learner.excesses(&self.profile);
                if matches!(learner.class(), Class::NoRegret | Class::Algorithm1) {
                    excesses.push(last.regret.clone());
                }
                excesses
            }
            ChosenLearner::Maximin(learner) => {
                let capped = last.opponent_values.iter().zip(learner.caps());
                capped.map(|(value, cap)| value - cap).collect()
            }
        };
        excesses.into_iter().fold(Rational::ZERO, Ord::max)
    }

    /// A sentence each.
    pub fn heading(&self) -> Vec<String> {
        let name = match self.learner {
            ChosenLearner::Hedge(_) => "Hedge".into(),
            ChosenLearner::RegretMatching(_) => "regret matching".into(),
            ChosenLearner::BlumMansour(_) => "Blum–Mansour".into(),
            ChosenLearner::Committed(learner) => {
                let spite = learner
                    .spite()
                    .map(|spite| format!(", with spite {}", words::brief(spite)));
                format!(
                    "the committed learner of the class {}{}",
                    learner.class(),
                    spite.unwrap_or_default()
                )
            }
            ChosenLearner::Maximin(_) => "Algorithm 2".into(),
        };
        let rounds = counted(self.last.rounds, "round");

        let mut sentences = vec![
            format!("Averages over {rounds} of {name}."),
            self.opponent.clone(),
        ];
        sentences.extend(
            self.findings
                .and_then(Findings::guarantee)
                .into_iter()
                .flatten(),
        );
        sentences
    }

    /// A name, what happened, and what was promised.
    pub fn rows(&self, style: Style) -> Vec<[String; 3]> {
        let last = self.last;
        let guarantee = &last.guarantee;
        let row = |name: &str, value: &Rational, promise: Option<String>| {
            [name.into(), style(value), promise.unwrap_or_default()]
        };
        let at_most =
            |bound: &Rational| format!("at most {}", bound.to_decimal(BOUND_DIGITS, Rounding::Up));

        let mut rows = vec![row(
            "Learner earns",
            &last.learner_value,
            Some(self.promise.text(style)),
        )];
        if let Some(least) = self.least_earnings() {
            let least = least.to_decimal(BOUND_DIGITS, Rounding::Down);
            let promise = format!("at least {least} by now, on the same condition");
            rows.push([String::new(), String::new(), promise]);
        }

        let cap = if self.caps_are_final() {
            "its cap"
        } else {
            "its cap so far"
        };
        for (index, value) in last.opponent_values.iter().enumerate() {
            let name = self.game.type_name(index);
            let name = if last.kind == Some(index) {
                format!("Opponent earns as {name}")
            } else {
                format!("It would earn as {name}")
            };
            let bounds = self.caps().zip(guarantee.opponent_values.as_ref());
            let promise = bounds.map(|(caps, bounds)| {
                format!(
                    "{}; {cap} is {}",
                    at_most(&bounds[index]),
                    style(&caps[index])
                )
            });
            rows.push(row(&name, value, promise));
        }

        rows.extend([
            row(
                "Regret",
                &last.regret,
                guarantee.regret.as_ref().map(at_most),
            ),
            row(
                "Swap regret",
                &last.swap_regret,
                guarantee.swap_regret.as_ref().map(at_most),
            ),
            row(
                "Distance from the menu",
                &self.distance(),
                Some("0 in the limit, but for rounding".into()),
            ),
        ]);
        match self.learner {
            ChosenLearner::Maximin(learner) => {
                rows.push(row("Aborts", &learner.aborts().into(), None));
                rows.push(row("Level", learner.level(), None));
            }
            ChosenLearner::Committed(learner) => {
                let answer = match learner.deviation_round() {
                    Some(round) => format!("yes, after round {round}"),
                    None => "no".into(),
                };
                rows.push(["Fell back".into(), answer, String::new()]);
            }
            ChosenLearner::Hedge(_)
            | ChosenLearner::RegretMatching(_)
            | ChosenLearner::BlumMansour(_) => {}
        }
        rows
    }

    /// `history` must end with the last round.
    pub fn page(&self, history: &[Sample]) -> Result<String> {
        let deviation = match self.learner {
            ChosenLearner::Committed(learner) => learner.deviation_round(),
            _ => None,
        };
        let page = PlayPage {
            game: self.game,
            heading: self.heading(),
            rows: self.rows(words::decimal_first),
            history,
            promised: self.promise.value.as_ref(),
            deviation,
        };
        page.html()
    }

    pub fn text(&self) -> Vec<String> {
        let mut rows = vec![["", "Played", "Promised"].map(String::from)];
        rows.extend(self.rows(Rational::to_readable));
        let mut lines = vec![words::game_line(self.game)];
        lines.extend(self.heading());
        lines.push(String::new());
        lines.extend(table("", &rows));
        lines
    }

    pub fn json(&self) -> Value {
        let last = self.last;
        let mut answer = json!({
            "rounds": last.rounds,
            "opponent": self.opponent,
            "learner_value": last.learner_value,
            "opponent_values": last.opponent_values,
            "regret": last.regret,
            "swap_regret": last.swap_regret,
            "distance": self.distance(),
            "aborts": 0,
            "promised": {
                "learner_value": self.promise.value,
                "least_learner_value": self.least_earnings(),
                "caps": self.caps().filter(|_| self.caps_are_final()),
                "opponent_values": last.guarantee.opponent_values,
                "regret": last.guarantee.regret,
                "swap_regret": last.guarantee.swap_regret,
            },
        });

        match self.learner {
            ChosenLearner::Maximin(learner) => {
                answer["aborts"] = json!(learner.aborts());
                answer["level"] = json!(learner.level());
                answer["level_caps"] = json!(learner.caps());
                answer["level_settled"] = json!(self.promise.level_settled);
            }
            ChosenLearner::Committed(learner) => {
                answer["fell_back"] = json!(learner.has_fallen_back());
                answer["deviation_round"] = json!(learner.deviation_round());
                if let Some(spite) = learner.spite() {
                    answer["spite"] = json!(spite);
                }
            }
            ChosenLearner::Hedge(_)
            | ChosenLearner::RegretMatching(_)
            | ChosenLearner::BlumMansour(_) => {}
        }
        if let Some(horizon) = self.findings.and_then(|findings| findings.horizon.as_ref()) {
            answer["horizon"] = json!(horizon.rounds());
            answer["guaranteed"] = json!(horizon.guaranteed());
        }
        if let Some(status) = stopping::unless_complete(self.status) {
            answer["status"] = json!(status);
        }
        answer
    }
}
