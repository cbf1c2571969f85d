//! Serde for the types that have an invariant. Reading goes through their constructors.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Game, Matrix, Player, Profile};
use crate::base::number::Rational;
use crate::base::{Error, Strategy};

impl Serialize for Strategy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.probabilities().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Strategy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&Vec::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl Serialize for Matrix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_rows().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Matrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Vec::<Vec<Rational>>::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_rows().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Profile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&Matrix::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// The keys of a game file. None is skipped, so that formats without keys can read it back.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GameFields {
    title: Option<String>,
    actions: Option<ActionFields>,
    learner: Matrix,
    types: Vec<TypeFields>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ActionFields {
    learner: Option<Vec<String>>,
    opponent: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TypeFields {
    name: Option<String>,
    prior: Option<Rational>,
    payoff: Matrix,
    learner: Option<Matrix>,
}

impl Serialize for Game {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let type_fields = |index: usize| TypeFields {
            name: self.names[index].clone(),
            prior: Some(self.prior[index].clone()),
            payoff: self.payoffs[index].clone(),
            learner: self.rewards[index].clone(),
        };
        let fields = GameFields {
            title: self.title.clone(),
            actions: Some(ActionFields {
                learner: self.learner_actions.clone(),
                opponent: self.opponent_actions.clone(),
            }),
            learner: self.learner.clone(),
            types: (0..self.types()).map(type_fields).collect(),
        };
        fields.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Game {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        GameFields::deserialize(deserializer)?
            .into_game()
            .map_err(D::Error::custom)
    }
}

impl GameFields {
    fn into_game(self) -> Result<Game, Error> {
        let types = || self.types.iter();
        let payoffs = types().map(|kind| kind.payoff.clone()).collect();
        let rewards = types().map(|kind| kind.learner.clone()).collect();
        let mut game = Game::new(self.learner, payoffs)?.with_rewards(rewards)?;
        game.title = self.title;
        game.names = types().map(|kind| kind.name.clone()).collect();

        let prior: Vec<Rational> = types().filter_map(|kind| kind.prior.clone()).collect();
        if !prior.is_empty() {
            game = game.with_prior(prior)?;
        }

        let actions = self.actions.unwrap_or_default();
        if let Some(labels) = actions.learner {
            game = game.with_actions(Player::Learner, labels)?;
        }
        if let Some(labels) = actions.opponent {
            game = game.with_actions(Player::Opponent, labels)?;
        }
        Ok(game)
    }
}
