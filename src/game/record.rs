//! Games and numbers as a certificate records them.

use super::{Game, Matrix, Objective, Profile};
use crate::base::number::{Integer, Rational, ZERO, bits};
use crate::base::{Error, Monitor, Result, Strategy};
use crate::check::Claim;
use crate::check::certificate::{self, File, Number, PairWeights, Weights};

impl From<&Integer> for Number {
    fn from(value: &Integer) -> Self {
        match i64::try_from(value) {
            Ok(small) => Self::Small(small),
            Err(_) => Self::Text(value.to_string().into()),
        }
    }
}

impl From<&Rational> for Number {
    fn from(value: &Rational) -> Self {
        if value.raw_denominator() == 1 {
            Self::from(&value.raw_numerator())
        } else {
            Self::Text(value.to_string().into())
        }
    }
}

impl Number {
    /// The entries that are not zero.
    pub(crate) fn sparse<'a>(weights: impl IntoIterator<Item = (usize, &'a Integer)>) -> Weights {
        let nonzero = weights.into_iter().filter(|(_, weight)| **weight != 0);
        nonzero
            .map(|(index, weight)| (index, weight.into()))
            .collect()
    }

    /// The same, for weights that are listed with their indices already.
    pub(crate) fn indexed(weights: &[(usize, Integer)]) -> Weights {
        Self::sparse(weights.iter().map(|(index, weight)| (*index, weight)))
    }

    pub(crate) fn list(values: &[Rational]) -> Vec<Self> {
        values.iter().map(Self::from).collect()
    }

    /// Adds up an accepted certificate's weights by index.
    pub(crate) fn dense<'a>(
        weights: impl IntoIterator<Item = (usize, &'a Self)>,
        length: usize,
    ) -> Result<Vec<Integer>> {
        let mut sums = vec![ZERO; length];
        for (index, weight) in weights {
            sums[index] += weight.value()?.raw_numerator();
        }
        Ok(sums)
    }

    /// A weight that the solver wrote itself.
    pub(crate) fn weight(&self) -> Integer {
        match self {
            Self::Small(value) => (*value).into(),
            Self::Text(digits) => digits.parse().expect("it was written from an integer"),
        }
    }

    pub(crate) fn value(&self) -> Result<Rational> {
        match self {
            Self::Small(value) => Ok((*value).into()),
            Self::Text(text) => text.parse(),
        }
    }
}

fn values<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Result<Vec<Rational>> {
    numbers.into_iter().map(Number::value).collect()
}

impl Strategy {
    /// A mix of an accepted certificate.
    pub(crate) fn from_record(mix: &Weights, length: usize) -> Result<Self> {
        let weights = mix.iter().map(|(index, weight)| (*index, weight));
        Number::dense(weights, length).map(Self::of_weights)
    }
}

impl Profile {
    /// Each type's, from an accepted certificate about a game of this size.
    pub(crate) fn all_from_record(
        file: &File,
        game: &Game,
        monitor: &Monitor,
    ) -> Result<Vec<Self>> {
        if let Some(commitment) = &file.commitment {
            let mix = Strategy::from_record(&commitment.mix, game.rows())?;
            let profile = |&response: &usize| Self::in_column(&mix, response, game.columns());
            return Ok(commitment.responses.iter().map(profile).collect());
        }

        let Some(assignment) = &file.assignment else {
            return Err(Error::input(
                "this certificate states a verdict on a menu; only one from `solve` describes a learner",
            ));
        };
        let mut profiles = Vec::with_capacity(game.types());
        for cells in &assignment.profiles {
            monitor.poll()?;
            profiles.push(Self::from_record(cells, game)?);
        }
        Ok(profiles)
    }

    fn from_record(cells: &PairWeights, game: &Game) -> Result<Self> {
        let by_cell = cells
            .iter()
            .map(|(row, column, weight)| (row * game.columns() + column, weight));
        let weights = Number::dense(by_cell, game.learner().cells())?;
        Ok(Self::of_weights(
            game.learner().size(),
            weights.into_iter().enumerate(),
        ))
    }
}

impl Matrix {
    fn from_record(rows: &certificate::Matrix, monitor: &Monitor) -> Result<Self> {
        monitor.poll()?;
        Self::new(rows.iter().map(values).collect::<Result<Vec<_>>>()?)
    }

    fn record(&self) -> certificate::Matrix {
        let mut numbers = self.numerators().map(|numerator| {
            if *self.denominator() == 1 {
                Number::from(&numerator)
            } else {
                Number::from(&Rational::ratio(&numerator, self.denominator()))
            }
        });
        let next_row = |_| numbers.by_ref().take(self.columns()).collect();
        (0..self.rows()).map(next_row).collect()
    }
}

/// A number in a certificate has at most 10⁶ digits, and 10⁶ · log₂ 10 is just under this.
const MAX_RECORDED_BITS: i64 = 3_321_929;

impl Game {
    /// Refuses a payoff that no certificate can hold, before any time is spent on it.
    pub(crate) fn expect_certifiable(&self) -> Result<()> {
        let is_too_long = |matrix: &Matrix| {
            let is_past = |end: Rational| bits(&end.raw_numerator()) > MAX_RECORDED_BITS;
            matrix.total_bits() > MAX_RECORDED_BITS
                && (is_past(matrix.max()) || is_past(matrix.min()))
        };
        let is_at_fault =
            |&index: &usize| is_too_long(&self.payoffs[index]) || is_too_long(self.reward(index));

        let place = if is_too_long(&self.learner) {
            "the learner's matrix".into()
        } else if let Some(index) = (0..self.types()).find(is_at_fault) {
            self.type_name(index)
        } else {
            return Ok(());
        };
        let cause = "a payoff is past a limit: a certificate holds numbers of at most 1,000,000 digits; scale the payoffs down";
        Err(Error::input(cause).at(place))
    }

    /// The game of a certificate that the checker has accepted.
    pub(crate) fn from_record(record: &certificate::Game, monitor: &Monitor) -> Result<Self> {
        let matrix = |rows| Matrix::from_record(rows, monitor);
        let mut payoffs = Vec::new();
        let mut rewards = Vec::new();
        for kind in &record.types {
            payoffs.push(matrix(&kind.payoff)?);
            rewards.push(kind.learner.as_ref().map(matrix).transpose()?);
        }
        let learner = matrix(&record.learner)?;
        let mut game = Self::new(learner, payoffs)?.with_rewards(rewards)?;

        let prior = values(record.types.iter().filter_map(|kind| kind.prior.as_ref()))?;
        if !prior.is_empty() {
            game = game.with_prior(prior)?;
        }

        // The checker does not look at labels, so there may be too few or too many.
        if let Some(certificate::Actions { learner, opponent }) = record.actions.clone() {
            game.learner_actions = learner.filter(|labels| labels.len() == game.rows());
            game.opponent_actions = opponent.filter(|labels| labels.len() == game.columns());
        }
        game.title = record.title.clone();
        game.names = record.types.iter().map(|kind| kind.name.clone()).collect();
        Ok(game)
    }

    /// A game file with no layout, for the checker to read with its own parser.
    pub(crate) fn record_json(&self) -> String {
        serde_json::to_string(&self.record()).expect("every key is a string")
    }

    pub(crate) fn record(&self) -> certificate::Game {
        let record_type = |index: usize| certificate::Type {
            name: self.names[index].clone(),
            prior: Some((&self.prior[index]).into()),
            payoff: self.payoffs[index].record(),
            learner: self.rewards[index].as_ref().map(Matrix::record),
        };
        let has_labels = self.learner_actions.is_some() || self.opponent_actions.is_some();
        certificate::Game {
            title: self.title.clone(),
            actions: has_labels.then(|| certificate::Actions {
                learner: self.learner_actions.clone(),
                opponent: self.opponent_actions.clone(),
            }),
            learner: self.learner.record(),
            types: (0..self.types()).map(record_type).collect(),
        }
    }
}

impl Objective {
    /// It lists its priors, unless it is maximin. A verdict has none, and counts as that too.
    pub(crate) fn of_claim(claim: &Claim) -> Self {
        match claim {
            Claim::Enclosure {
                priors: Some(priors),
                ..
            }
            | Claim::UnderSpite {
                priors: Some(priors),
                ..
            } => {
                let prior = |prior: &Vec<_>| prior.iter().map(Rational::from).collect();
                Self::Priors(priors.iter().map(prior).collect())
            }
            _ => Self::Maximin,
        }
    }

    pub(crate) fn record(&self) -> certificate::Objective {
        match self {
            Self::Expected => certificate::Objective::Expected,
            Self::Maximin => certificate::Objective::Maximin,
            Self::Priors(priors) => {
                let priors = priors.iter().map(|prior| Number::list(prior));
                certificate::Objective::Priors(priors.collect())
            }
        }
    }
}
