//! What happened in a play, beside what was promised.

use serde_json::json;

use super::output::{print_json, print_lines, table};
use crate::learn::{BlumMansour, Committed, Guarantee, Hedge, Learner, Maximin, Tally};
use crate::report::{Sample, words};
use crate::{Class, Game, Player, Rational, Result, Rounding, stackelberg};

#[derive(Clone)]
pub enum Contestant {
    Hedge(Hedge),
    BlumMansour(BlumMansour),
    Committed(Box<Committed>),
    Maximin(Box<Maximin>),
}

impl Contestant {
    pub fn as_learner(&mut self) -> &mut dyn Learner {
        match self {
            Self::Hedge(learner) => learner,
            Self::BlumMansour(learner) => learner,
            Self::Committed(learner) => &mut **learner,
            Self::Maximin(learner) => &mut **learner,
        }
    }

    fn guarantee(&self, rounds: u64) -> Guarantee {
        match self {
            Self::Hedge(learner) => learner.guarantee(rounds),
            Self::BlumMansour(learner) => learner.guarantee(rounds),
            Self::Committed(learner) => learner.guarantee(rounds),
            Self::Maximin(learner) => learner.guarantee(rounds),
        }
    }
}

/// The averages so far. `kind` is the opponent's type, if it has one.
pub fn measure(
    game: &Game,
    kind: Option<usize>,
    learner: &Contestant,
    tally: &Tally,
) -> Option<Sample> {
    let profile = tally.profile()?;
    Some(Sample {
        rounds: tally.rounds(),
        learner_value: profile.value(kind.map_or(game.learner(), |index| game.reward(index))),
        opponent_values: game
            .payoffs()
            .iter()
            .map(|payoff| profile.value(payoff))
            .collect(),
        regret: profile.regret(game.learner()),
        swap_regret: profile.swap_regret(game.learner()),
        guarantee: learner.guarantee(tally.rounds()),
        kind,
    })
}

pub struct Summary<'a> {
    game: &'a Game,
    learner: &'a Contestant,
    last: &'a Sample,
    /// What the learner earns in the limit if the opponent's type best-responds.
    pub promised_value: Option<Rational>,
    caps: Option<&'a [Rational]>,
    /// The most by which the play exceeds a bound of the learner's menu.
    distance: Rational,
}

impl<'a> Summary<'a> {
    pub fn new(
        game: &'a Game,
        kind: Option<usize>,
        learner: &'a Contestant,
        last: &'a Sample,
    ) -> Result<Self> {
        let (promised_value, caps, regret) = match learner {
            Contestant::Hedge(_) => (None, None, Some(&last.regret)),
            Contestant::BlumMansour(_) => {
                let value = |index: usize| {
                    Ok::<_, crate::Error>(
                        stackelberg(game, Player::Opponent)?
                            .swap_remove(index)
                            .follower_value,
                    )
                };
                (kind.map(value).transpose()?, None, Some(&last.swap_regret))
            }
            Contestant::Committed(learner) => {
                let value = kind.map(|index| learner.profiles()[index].value(game.reward(index)));
                (
                    value,
                    Some(learner.caps()),
                    (learner.class() != Class::General).then_some(&last.regret),
                )
            }
            Contestant::Maximin(learner) => {
                (Some(learner.level().clone()), Some(learner.caps()), None)
            }
        };
        let excesses = last
            .opponent_values
            .iter()
            .zip(caps.unwrap_or_default())
            .map(|(value, cap)| value - cap);
        let distance = excesses
            .chain(regret.cloned())
            .fold(Rational::ZERO, Ord::max);
        Ok(Self {
            game,
            learner,
            last,
            promised_value,
            caps,
            distance,
        })
    }

    pub fn heading(&self) -> String {
        let name = match self.learner {
            Contestant::Hedge(_) => "Hedge".into(),
            Contestant::BlumMansour(_) => "Blum–Mansour".into(),
            Contestant::Committed(learner) => {
                format!("the optimal learner of the class {}", learner.class())
            }
            Contestant::Maximin(_) => "Algorithm 2".into(),
        };
        format!(
            "Averages over {} of {name}",
            crate::error::counted(self.last.rounds as usize, "round")
        )
    }

    /// A name, what happened, and what was promised.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let (last, guarantee) = (self.last, &self.last.guarantee);
        let at_most = |bound: Option<&Rational>| {
            bound
                .map(|bound| format!("at most {}", bound.to_decimal(6, Rounding::Up)))
                .unwrap_or_default()
        };
        let row = |name: &str, value: &Rational, promise: String| {
            vec![name.to_owned(), value.to_readable(), promise]
        };
        let promised = self
            .promised_value
            .as_ref()
            .map(|value| format!("{} in the limit, from a best response", value.to_readable()));
        let mut rows = vec![row(
            "Learner earns",
            &last.learner_value,
            promised.unwrap_or_default(),
        )];
        for (index, value) in last.opponent_values.iter().enumerate() {
            let bound = at_most(
                guarantee
                    .opponent_values
                    .as_ref()
                    .map(|bounds| &bounds[index]),
            );
            let promise = self
                .caps
                .map(|caps| format!("{bound}; its cap is {}", caps[index].to_readable()));
            let verb = if last.kind == Some(index) {
                "earns"
            } else {
                "would earn"
            };
            rows.push(row(
                &format!("{} {verb}", self.game.type_name(index)),
                value,
                promise.unwrap_or_default(),
            ));
        }
        rows.push(row(
            "Regret",
            &last.regret,
            at_most(guarantee.regret.as_ref()),
        ));
        rows.push(row(
            "Swap regret",
            &last.swap_regret,
            at_most(guarantee.swap_regret.as_ref()),
        ));
        rows.push(row(
            "Distance from the menu",
            &self.distance,
            "0 in the limit".into(),
        ));
        match self.learner {
            Contestant::Maximin(learner) => rows.extend([
                row("Aborts", &learner.aborts().into(), String::new()),
                row("Level", learner.level(), String::new()),
            ]),
            Contestant::Committed(learner) => rows.push(vec![
                "Fell back".into(),
                if learner.has_fallen_back() {
                    "yes"
                } else {
                    "no"
                }
                .into(),
                String::new(),
            ]),
            Contestant::Hedge(_) | Contestant::BlumMansour(_) => {}
        }
        rows
    }

    pub fn print(&self, as_json: bool) -> Result<()> {
        if !as_json {
            let rows = [
                vec![["", "Played", "Promised"].map(String::from).to_vec()],
                self.rows(),
            ]
            .concat();
            return print_lines(
                &[
                    vec![words::heading(self.game), self.heading(), String::new()],
                    table("", &rows),
                ]
                .concat(),
            );
        }
        let (last, guarantee) = (self.last, &self.last.guarantee);
        let mut answer = json!({
            "rounds": last.rounds, "learner_value": last.learner_value, "opponent_values": last.opponent_values,
            "regret": last.regret, "swap_regret": last.swap_regret, "distance": self.distance, "aborts": 0,
            "promised": {
                "learner_value": self.promised_value, "caps": self.caps, "opponent_values": guarantee.opponent_values,
                "regret": guarantee.regret, "swap_regret": guarantee.swap_regret,
            },
        });
        match self.learner {
            Contestant::Maximin(learner) => {
                (answer["aborts"], answer["level"]) =
                    (json!(learner.aborts()), json!(learner.level()))
            }
            Contestant::Committed(learner) => {
                answer["fell_back"] = json!(learner.has_fallen_back())
            }
            Contestant::Hedge(_) | Contestant::BlumMansour(_) => {}
        }
        print_json(&answer)
    }
}
