//! What the learner earns in the limit. A value is promised only where it is proved.

use super::learner::ChosenLearner;
use crate::base::number::Rational;
use crate::base::{Monitor, Result};
use crate::check::Class;
use crate::game::Game;
use crate::learn::BlumMansour;
use crate::report::words::Style;

#[derive(Default)]
pub struct Promise {
    pub value: Option<Rational>,
    /// For Algorithm 2: whether no play can lower its level again, if that is known.
    pub level_settled: Option<bool>,
    /// What the value assumes, or else why there is none.
    pub remark: &'static str,
}

const IF_FOLLOWED: &str = "in the limit, if the type follows its schedule";

impl Promise {
    /// `kind` is the opponent's type, if it has one.
    pub fn find(
        game: &Game,
        learner: &ChosenLearner,
        kind: Option<usize>,
        monitor: &Monitor,
    ) -> Result<Self> {
        Ok(match (learner, kind) {
            (ChosenLearner::Maximin(learner), _) => {
                let level_settled = learner.is_settled(monitor)?;
                let promise = match level_settled {
                    // The profiles of a level may then earn it only against their own types.
                    _ if game.columns() == 1 && game.types() > 1 => {
                        Self::none("none: the opponent cannot pick a profile")
                    }
                    Some(true) => Self::of(learner.level().clone(), IF_FOLLOWED),
                    Some(false) => Self::none("none: the level has not settled"),
                    None => Self::none("none: the level is not known to have settled"),
                };
                Self {
                    level_settled,
                    ..promise
                }
            }
            (ChosenLearner::Hedge(_) | ChosenLearner::RegretMatching(_), _) | (_, None) => {
                Self::default()
            }
            (ChosenLearner::Committed(learner), Some(index)) => {
                let remark = match (learner.class(), learner.spite()) {
                    (Class::Fixed, None) => "if the type best-responds with friendly ties",
                    (Class::Fixed, Some(_)) => {
                        "or more, if the type does as well as by its response"
                    }
                    (_, None) => IF_FOLLOWED,
                    (_, Some(_)) => {
                        "or more in the limit, if the type does as well as by following"
                    }
                };
                Self::of(learner.value_of_following(index), remark)
            }
            (ChosenLearner::BlumMansour(_), Some(index)) => {
                match BlumMansour::limit_value(game, index, monitor)? {
                    Some(value) => Self::of(
                        value,
                        "in the limit, from a best response with friendly ties",
                    ),
                    None => Self::none("none: it depends on how the learner breaks its ties"),
                }
            }
        })
    }

    fn of(value: Rational, remark: &'static str) -> Self {
        Self {
            value: Some(value),
            level_settled: None,
            remark,
        }
    }

    fn none(remark: &'static str) -> Self {
        Self {
            remark,
            ..Self::default()
        }
    }

    pub fn text(&self, style: Style) -> String {
        match &self.value {
            Some(value) => format!("{} {}", style(value), self.remark),
            None => self.remark.into(),
        }
    }
}
