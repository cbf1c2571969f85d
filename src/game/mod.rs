//! Games with an unknown opponent, and their one-shot solutions.

mod formula;
mod generate;
pub(crate) mod leader;
mod matrix;
pub(crate) mod menu;
pub(crate) mod objective;
mod profile;
pub(crate) mod random;
mod record;
pub(crate) mod regions;
mod serialize;
mod spite;
pub(crate) mod stackelberg;
mod temper;

use serde::{Deserialize, Serialize};

pub use formula::reduce_satisfiability;
pub use generate::Family;
pub use matrix::Matrix;
pub(crate) use matrix::Size;
pub use objective::Objective;
pub use profile::Profile;
pub use stackelberg::{Equilibria, Equilibrium, stackelberg, stackelberg_with};
pub(crate) use temper::GUIDE_GAP_BITS;

use crate::base::limits::{common_denominator, expect_bits, expect_dimensions};
use crate::base::number::Rational;
use crate::base::{Diagnosed, Error, Result, counted, expect_distribution, or_panic};

/// One of the two sides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Player {
    /// Picks rows, and commits to an algorithm.
    Learner,
    /// Picks columns, and has a type. The paper calls it the optimizer.
    Opponent,
}

impl Player {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Learner => "learner",
            Self::Opponent => "opponent",
        }
    }
}

/// The learner's payoffs, the opponent's possible payoffs (its *types*), and a prior over those.
///
/// Actions and types are counted from 0. With serde, a game is a game file whose numbers are all
/// strings; [`Self::from_json`] also reads bare numbers.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Game {
    title: Option<String>,
    learner_actions: Option<Vec<String>>,
    opponent_actions: Option<Vec<String>>,
    names: Vec<Option<String>>,
    learner: Matrix,
    payoffs: Vec<Matrix>,
    rewards: Vec<Option<Matrix>>,
    prior: Vec<Rational>,
}

impl Game {
    /// A game with one matrix per type, and a uniform prior.
    ///
    /// # Errors
    /// If there is no type, the matrices differ in size, or the game is past the limits in
    /// `docs/formats.md`.
    pub fn new(learner: Matrix, payoffs: Vec<Matrix>) -> Result<Self> {
        let types = payoffs.len();
        expect_dimensions(learner.rows(), learner.columns(), types)?;
        for (number, payoff) in (1..).zip(&payoffs) {
            learner.expect_size(payoff.size(), format_args!("the payoff of type {number}"))?;
        }

        let game = Self {
            title: None,
            learner_actions: None,
            opponent_actions: None,
            names: vec![None; types],
            learner,
            payoffs,
            rewards: vec![None; types],
            prior: vec![Rational::new(1, types as i64); types],
        };
        game.within_limits()
    }

    /// The game against some of the types, with no labels and a uniform prior.
    pub(crate) fn among(&self, members: &[usize]) -> Self {
        Self {
            title: None,
            learner_actions: None,
            opponent_actions: None,
            names: vec![None; members.len()],
            learner: self.learner.clone(),
            payoffs: members
                .iter()
                .map(|&type_index| self.payoffs[type_index].clone())
                .collect(),
            rewards: members
                .iter()
                .map(|&type_index| self.rewards[type_index].clone())
                .collect(),
            prior: vec![Rational::new(1, members.len() as i64); members.len()],
        }
    }

    /// The learner's, the types', and the rewards that types have of their own.
    pub(crate) fn matrices(&self) -> impl Iterator<Item = &Matrix> {
        let own_rewards = self.rewards.iter().flatten();
        [&self.learner]
            .into_iter()
            .chain(&self.payoffs)
            .chain(own_rewards)
    }

    /// Whose payoffs stand at this place among [`Self::matrices`].
    pub(crate) fn owner_of_matrix(&self, place: usize) -> String {
        if (1..=self.types()).contains(&place) {
            format!("type {place}")
        } else {
            "the learner".into()
        }
    }

    /// The same game with each of [`Self::matrices`] changed. The caller keeps sizes and labels in step.
    pub(crate) fn with_each_matrix(
        mut self,
        mut change: impl FnMut(&Matrix) -> Diagnosed<Matrix>,
    ) -> Diagnosed<Self> {
        let own_rewards = self.rewards.iter_mut().flatten();
        for matrix in [&mut self.learner]
            .into_iter()
            .chain(&mut self.payoffs)
            .chain(own_rewards)
        {
            *matrix = change(matrix)?;
        }
        Ok(self.within_limits()?)
    }

    /// Whether the two differ at most in their labels and their priors.
    pub(crate) fn has_payoffs_of(&self, other: &Self) -> bool {
        self.learner == other.learner
            && self.payoffs == other.payoffs
            && self.rewards().eq(other.rewards())
    }

    fn within_limits(self) -> Result<Self> {
        let matrices: Vec<&Matrix> = self.matrices().collect();

        let denominators = matrices.iter().map(|matrix| matrix.denominator().clone());
        common_denominator(denominators, self.learner.cells() * matrices.len())?;
        expect_bits(matrices.iter().map(|matrix| matrix.total_bits()).sum())?;
        Ok(self)
    }

    /// Refuses a size that no game may have, before a matrix of that size is built.
    ///
    /// # Errors
    /// If a number is 0, or the size is past the limits in `docs/formats.md`.
    pub fn expect_size(rows: usize, columns: usize, types: usize) -> Result<()> {
        expect_dimensions(rows, columns, types)
    }

    /// Replaces the prior.
    ///
    /// # Errors
    /// If it is not a probability distribution over the types.
    pub fn with_prior(self, prior: Vec<Rational>) -> Result<Self> {
        self.expect_prior(&prior)?;
        Ok(Self { prior, ..self })
    }

    /// Sets what the learner earns against each type; `None` keeps the learner's matrix.
    /// Regret is always measured on the learner's matrix.
    ///
    /// # Errors
    /// If there is not one per type, one has another size, or they take the game past the limits.
    pub fn with_rewards(self, rewards: Vec<Option<Matrix>>) -> Result<Self> {
        self.expect_per_type(rewards.len(), "learner payoff")?;
        for (number, reward) in (1..).zip(&rewards) {
            if let Some(reward) = reward {
                let what = format_args!("the learner's payoff against type {number}");
                self.learner.expect_size(reward.size(), what)?;
            }
        }
        Self { rewards, ..self }.within_limits()
    }

    /// Sets the title.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self {
            title: Some(title.into()),
            ..self
        }
    }

    /// Names one player's actions.
    ///
    /// # Errors
    /// If there is not one label per action.
    pub fn with_actions(mut self, player: Player, labels: Vec<String>) -> Result<Self> {
        let (count, slot) = match player {
            Player::Learner => (self.rows(), &mut self.learner_actions),
            Player::Opponent => (self.columns(), &mut self.opponent_actions),
        };
        if labels.len() != count {
            let given = counted(labels.len(), "label");
            return Err(Error::input(format!(
                "{given} for {}",
                counted(count, "action")
            )));
        }
        *slot = Some(labels);
        Ok(self)
    }

    /// Names a type.
    ///
    /// # Panics
    /// If there is no such type.
    pub fn with_type_name(self, index: usize, name: impl Into<String>) -> Self {
        or_panic(self.try_with_type_name(index, name))
    }

    /// As [`Self::with_type_name`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_with_type_name(mut self, index: usize, name: impl Into<String>) -> Result<Self> {
        self.expect_type(index)?;
        self.names[index] = Some(name.into());
        Ok(self)
    }

    /// The title, if it has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The number of the learner's actions: the paper's m.
    pub fn rows(&self) -> usize {
        self.learner.rows()
    }

    /// The number of the opponent's actions: the paper's n.
    pub fn columns(&self) -> usize {
        self.learner.columns()
    }

    /// The number of types: the paper's k.
    pub fn types(&self) -> usize {
        self.payoffs.len()
    }

    /// The learner's matrix, on which regret is measured.
    pub fn learner(&self) -> &Matrix {
        &self.learner
    }

    /// Each type's own payoffs.
    pub fn payoffs(&self) -> &[Matrix] {
        &self.payoffs
    }

    /// What the learner earns against a type.
    ///
    /// # Panics
    /// If there is no such type.
    pub fn reward(&self, index: usize) -> &Matrix {
        or_panic(self.try_reward(index))
    }

    /// As [`Self::reward`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_reward(&self, index: usize) -> Result<&Matrix> {
        self.expect_type(index)?;
        Ok(self.rewards[index].as_ref().unwrap_or(&self.learner))
    }

    /// The probability of each type.
    pub fn prior(&self) -> &[Rational] {
        &self.prior
    }

    /// An action's label, or else its number counted from 1.
    pub fn action_name(&self, player: Player, action: usize) -> String {
        match self.labels(player).and_then(|labels| labels.get(action)) {
            Some(label) if !label.is_empty() => label.clone(),
            _ => action.saturating_add(1).to_string(),
        }
    }

    /// One player's labels, if it has any.
    pub(crate) fn labels(&self, player: Player) -> Option<&[String]> {
        match player {
            Player::Learner => self.learner_actions.as_deref(),
            Player::Opponent => self.opponent_actions.as_deref(),
        }
    }

    /// A type's name, or else `type 1`, `type 2`, and so on.
    ///
    /// # Panics
    /// If there is no such type.
    pub fn type_name(&self, index: usize) -> String {
        or_panic(self.try_type_name(index))
    }

    /// As [`Self::type_name`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_type_name(&self, index: usize) -> Result<String> {
        self.expect_type(index)?;
        Ok(match &self.names[index] {
            Some(name) if !name.is_empty() => name.clone(),
            _ => format!("type {}", index + 1),
        })
    }

    /// What the learner earns against each type.
    pub(crate) fn rewards(&self) -> impl Iterator<Item = &Matrix> {
        (0..self.types()).map(|index| self.reward(index))
    }

    /// The least that the learner can earn in a round, against any type.
    pub(crate) fn least_reward(&self) -> Rational {
        self.rewards().map(Matrix::min).min().unwrap_or_default()
    }

    /// The most that it can earn.
    pub(crate) fn largest_reward(&self) -> Rational {
        self.rewards().map(Matrix::max).max().unwrap_or_default()
    }

    pub(crate) fn reward_range(&self) -> Rational {
        self.largest_reward() - self.least_reward()
    }

    /// The widest of the types' ranges.
    pub(crate) fn payoff_range(&self) -> Rational {
        self.payoffs
            .iter()
            .map(Matrix::range)
            .max()
            .unwrap_or_default()
    }

    pub(crate) fn expect_per_type(&self, count: usize, noun: &str) -> Result<()> {
        if count == self.types() {
            return Ok(());
        }
        let given = counted(count, noun);
        let types = counted(self.types(), "type");
        Err(Error::input(format!(
            "{given} for {types}; give one per type"
        )))
    }

    pub(crate) fn expect_type(&self, index: usize) -> Result<()> {
        if index < self.types() {
            return Ok(());
        }
        let number = index.saturating_add(1);
        let types = counted(self.types(), "type");
        Err(Error::input(format!(
            "there is no type {number}: the game has {types}"
        )))
    }

    fn expect_prior(&self, prior: &[Rational]) -> Result<()> {
        self.expect_per_type(prior.len(), "weight")?;
        expect_distribution(prior)
    }
}
