//! What happened in a play, beside what was promised.

use serde_json::{Value, json};

use super::learner::ChosenLearner;
use crate::cli::output::{table, warn};
use crate::cli::stopping;
use crate::error::counted;
use crate::game::regions::Regions;
use crate::game::stackelberg::opponent_leads;
use crate::lp::Effort;
use crate::monitor::Stop;
use crate::report::{Sample, words};
use crate::{Class, Game, Monitor, Rational, Rounding, Status};

/// The significant digits of a bound.
const BOUND_DIGITS: usize = 6;

pub struct Summary<'a> {
    game: &'a Game,
    learner: &'a ChosenLearner,
    last: &'a Sample,
    pub status: Status,
    /// What the learner earns in the limit if the opponent's type best-responds.
    pub promised_value: Option<Rational>,
}

impl<'a> Summary<'a> {
    pub fn new(
        game: &'a Game,
        learner: &'a ChosenLearner,
        last: &'a Sample,
        status: Status,
    ) -> Self {
        Self {
            game,
            learner,
            last,
            status,
            promised_value: None,
        }
    }

    /// The rounds are played, so a stop costs only the promise.
    pub fn find_promise(&mut self, monitor: &Monitor) {
        match self.promise(&monitor.with_grace()) {
            Ok(value) => self.promised_value = value,
            Err(stop) => {
                warn("stopped before the promised value was found");
                self.status = stop.into();
            }
        }
    }

    fn promise(&self, monitor: &Monitor) -> Result<Option<Rational>, Stop> {
        let game = self.game;
        Ok(match (self.learner, self.last.kind) {
            (ChosenLearner::Maximin(learner), _) => Some(learner.level().clone()),
            (ChosenLearner::Hedge(_), _) | (_, None) => None,
            (ChosenLearner::Committed(learner), Some(index)) => {
                Some(learner.profiles()[index].value(game.reward(index)))
            }
            (ChosenLearner::BlumMansour(_), Some(index)) => {
                let effort = Effort::guided(monitor);
                let regions = Regions::new(game.learner(), &effort)?;
                Some(opponent_leads(game, index, &regions, &effort)?.follower_value)
            }
        })
    }

    fn caps(&self) -> Option<&'a [Rational]> {
        match self.learner {
            ChosenLearner::Hedge(_) | ChosenLearner::BlumMansour(_) => None,
            ChosenLearner::Committed(learner) => Some(learner.caps()),
            ChosenLearner::Maximin(learner) => Some(learner.caps()),
        }
    }

    /// The most by which the play exceeds a bound of the learner's menu.
    fn distance(&self) -> Rational {
        let last = self.last;
        let regret = match self.learner {
            ChosenLearner::Hedge(_) => Some(&last.regret),
            ChosenLearner::BlumMansour(_) => Some(&last.swap_regret),
            ChosenLearner::Committed(learner) if learner.class() != Class::General => {
                Some(&last.regret)
            }
            ChosenLearner::Committed(_) | ChosenLearner::Maximin(_) => None,
        };
        let capped = last
            .opponent_values
            .iter()
            .zip(self.caps().unwrap_or_default());
        let excesses = capped.map(|(value, cap)| value - cap);
        excesses
            .chain(regret.cloned())
            .fold(Rational::ZERO, Ord::max)
    }

    pub fn heading(&self) -> String {
        let name = match self.learner {
            ChosenLearner::Hedge(_) => "Hedge".into(),
            ChosenLearner::BlumMansour(_) => "Blum–Mansour".into(),
            ChosenLearner::Committed(learner) => {
                format!("the optimal learner of the class {}", learner.class())
            }
            ChosenLearner::Maximin(_) => "Algorithm 2".into(),
        };
        let rounds = counted(self.last.rounds as usize, "round");
        format!("Averages over {rounds} of {name}")
    }

    /// A name, what happened, and what was promised.
    pub fn rows(&self) -> Vec<[String; 3]> {
        let last = self.last;
        let guarantee = &last.guarantee;
        let row = |name: &str, value: &Rational, promise: Option<String>| {
            [
                name.into(),
                value.to_readable(),
                promise.unwrap_or_default(),
            ]
        };
        let at_most =
            |bound: &Rational| format!("at most {}", bound.to_decimal(BOUND_DIGITS, Rounding::Up));

        let in_the_limit = |value: &Rational| {
            format!("{} in the limit, from a best response", value.to_readable())
        };
        let promise = self.promised_value.as_ref().map(in_the_limit);
        let mut rows = vec![row("Learner earns", &last.learner_value, promise)];

        for (index, value) in last.opponent_values.iter().enumerate() {
            let verb = if last.kind == Some(index) {
                "earns"
            } else {
                "would earn"
            };
            let promise =
                (self.caps().zip(guarantee.opponent_values.as_ref())).map(|(caps, bounds)| {
                    format!(
                        "{}; its cap is {}",
                        at_most(&bounds[index]),
                        caps[index].to_readable()
                    )
                });
            rows.push(row(
                &format!("{} {verb}", self.game.type_name(index)),
                value,
                promise,
            ));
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
                Some("0 in the limit".into()),
            ),
        ]);
        match self.learner {
            ChosenLearner::Maximin(learner) => {
                rows.push(row("Aborts", &learner.aborts().into(), None));
                rows.push(row("Level", learner.level(), None));
            }
            ChosenLearner::Committed(learner) => {
                let answer = if learner.has_fallen_back() {
                    "yes"
                } else {
                    "no"
                };
                rows.push(["Fell back", answer, ""].map(String::from));
            }
            ChosenLearner::Hedge(_) | ChosenLearner::BlumMansour(_) => {}
        }
        rows
    }

    pub fn text(&self) -> Vec<String> {
        let mut rows = vec![["", "Played", "Promised"].map(String::from)];
        rows.extend(self.rows());
        let mut lines = vec![words::heading(self.game), self.heading(), String::new()];
        lines.extend(table("", &rows));
        lines
    }

    pub fn json(&self) -> Value {
        let last = self.last;
        let mut answer = json!({
            "rounds": last.rounds,
            "learner_value": last.learner_value,
            "opponent_values": last.opponent_values,
            "regret": last.regret,
            "swap_regret": last.swap_regret,
            "distance": self.distance(),
            "aborts": 0,
            "promised": {
                "learner_value": self.promised_value,
                "caps": self.caps(),
                "opponent_values": last.guarantee.opponent_values,
                "regret": last.guarantee.regret,
                "swap_regret": last.guarantee.swap_regret,
            },
        });

        match self.learner {
            ChosenLearner::Maximin(learner) => {
                answer["aborts"] = json!(learner.aborts());
                answer["level"] = json!(learner.level());
            }
            ChosenLearner::Committed(learner) => {
                answer["fell_back"] = json!(learner.has_fallen_back())
            }
            ChosenLearner::Hedge(_) | ChosenLearner::BlumMansour(_) => {}
        }
        if let Some(status) = stopping::unless_complete(self.status) {
            answer["status"] = json!(status);
        }
        answer
    }
}
