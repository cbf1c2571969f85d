//! Games and numbers as a certificate records them.

use super::{Game, Matrix, Objective};
use crate::certificate::{self, Number, Weights};
use crate::number::{Integer, Rational};

impl From<&Integer> for Number {
    fn from(value: &Integer) -> Self {
        i64::try_from(value).map_or_else(|_| Self::Text(value.to_string().into()), Self::Small)
    }
}

impl From<&Rational> for Number {
    fn from(value: &Rational) -> Self {
        if value.raw_denominator() == 1 {
            (&value.raw_numerator()).into()
        } else {
            Self::Text(value.to_string().into())
        }
    }
}

impl Number {
    /// The entries that are not zero.
    pub(crate) fn sparse<'a>(weights: impl IntoIterator<Item = (usize, &'a Integer)>) -> Weights {
        weights
            .into_iter()
            .filter(|(_, weight)| **weight != 0)
            .map(|(index, weight)| (index, weight.into()))
            .collect()
    }

    pub(crate) fn list(values: &[Rational]) -> Vec<Self> {
        values.iter().map(Self::from).collect()
    }

    pub(crate) fn value(&self) -> crate::Result<Rational> {
        match self {
            Self::Small(value) => Ok((*value).into()),
            Self::Text(text) => text.parse(),
        }
    }
}

impl Matrix {
    fn record(&self) -> certificate::Matrix {
        let number = |entry: &Integer| match entry + &self.0.offset {
            whole if self.0.denominator == 1 => Number::from(&whole),
            numerator => Number::from(&Rational::ratio(&numerator, &self.0.denominator)),
        };
        (0..self.rows())
            .map(|row| self.row(row).iter().map(number).collect())
            .collect()
    }
}

impl Game {
    /// The game of a certificate that the checker has accepted.
    pub(crate) fn from_record(record: &certificate::Game) -> crate::Result<Self> {
        let row = |row: &Vec<Number>| {
            row.iter()
                .map(Number::value)
                .collect::<crate::Result<Vec<_>>>()
        };
        let matrix = |rows: &certificate::Matrix| {
            Matrix::new(rows.iter().map(row).collect::<crate::Result<Vec<_>>>()?)
        };
        let payoffs = record
            .types
            .iter()
            .map(|kind| matrix(&kind.payoff))
            .collect::<crate::Result<_>>()?;
        let rewards = record
            .types
            .iter()
            .map(|kind| kind.learner.as_ref().map(matrix).transpose())
            .collect::<crate::Result<_>>()?;
        let mut game = Self::new(matrix(&record.learner)?, payoffs)?.with_rewards(rewards)?;
        if let Some(prior) = record.types.iter().map(|kind| kind.prior.clone()).collect() {
            game = game.with_prior(row(&prior)?)?;
        }
        if let Some(certificate::Actions { learner, opponent }) = record.actions.clone() {
            game.learner_actions = learner.filter(|labels| labels.len() == game.rows());
            game.opponent_actions = opponent.filter(|labels| labels.len() == game.columns());
        }
        Ok(Self {
            title: record.title.clone(),
            names: record.types.iter().map(|kind| kind.name.clone()).collect(),
            ..game
        })
    }

    pub(crate) fn record(&self) -> certificate::Game {
        let (learner, opponent) = (self.learner_actions.clone(), self.opponent_actions.clone());
        let record_type = |index: usize| certificate::Type {
            name: self.names[index].clone(),
            prior: Some((&self.prior[index]).into()),
            payoff: self.payoffs[index].record(),
            learner: self.rewards[index].as_ref().map(Matrix::record),
        };
        certificate::Game {
            title: self.title.clone(),
            actions: (learner.is_some() || opponent.is_some())
                .then_some(certificate::Actions { learner, opponent }),
            learner: self.learner.record(),
            types: (0..self.types()).map(record_type).collect(),
        }
    }
}

impl Objective {
    pub(crate) fn record(&self) -> certificate::Objective {
        match self {
            Self::Expected => certificate::Objective::Expected,
            Self::Maximin => certificate::Objective::Maximin,
            Self::Priors(priors) => certificate::Objective::Priors(
                priors.iter().map(|prior| Number::list(prior)).collect(),
            ),
        }
    }
}
