//! Games with an unknown opponent, and their one-shot solutions.

mod generate;
pub(crate) mod leader;
pub(crate) mod matrix;
pub(crate) mod objective;
mod profile;
mod record;
pub(crate) mod regions;
mod stackelberg;
mod strategy;

pub use generate::Family;
pub use matrix::Matrix;
pub use objective::Objective;
pub use profile::Profile;
pub use stackelberg::{Equilibrium, Player, stackelberg};
pub use strategy::Strategy;

use crate::error::counted;
use crate::number::{Rational, bits};
use crate::{Error, Result};

/// The most actions of either player, and the most types.
pub(crate) const MAX_DIMENSION: usize = 10_000;
/// The most payoffs in all of a game's matrices.
pub(crate) const MAX_PAYOFFS: usize = 10_000_000;

/// Refuses sizes past the limits, before anything is built.
pub(crate) fn expect_dimensions(rows: usize, columns: usize, types: usize) -> Result<()> {
    for (count, what) in [
        (rows, "learner actions"),
        (columns, "opponent actions"),
        (types, "types"),
    ] {
        if !(1..=MAX_DIMENSION).contains(&count) {
            return Err(Error::input(format!(
                "the game has {count} {what}; it needs at least 1, and the limit is {MAX_DIMENSION}"
            )));
        }
    }
    let payoffs = (rows * columns).saturating_mul(types + 1);
    if payoffs > MAX_PAYOFFS {
        return Err(Error::input(format!(
            "the game has {payoffs} payoffs; the limit is {MAX_PAYOFFS}"
        )));
    }
    Ok(())
}

/// The learner's payoffs, the opponent's possible payoffs (its *types*), and a prior over those.
///
/// Actions and types are counted from 0. Methods that take a type's number panic if there is no such type.
#[derive(Debug, Clone, PartialEq)]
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
    pub fn new(learner: Matrix, payoffs: Vec<Matrix>) -> Result<Self> {
        let types = payoffs.len();
        expect_dimensions(learner.rows(), learner.columns(), types)?;
        for (index, payoff) in payoffs.iter().enumerate() {
            learner.expect_size(
                payoff.size(),
                format_args!("the payoff of type {}", index + 1),
            )?;
        }
        let (names, rewards, prior) = (
            vec![None; types],
            vec![None; types],
            vec![Rational::new(1, types as i64); types],
        );
        Self {
            title: None,
            learner_actions: None,
            opponent_actions: None,
            names,
            learner,
            payoffs,
            rewards,
            prior,
        }
        .within_limits()
    }

    /// Any game that is built can be written into a certificate that the checker will read.
    fn within_limits(self) -> Result<Self> {
        let all = || {
            self.payoffs
                .iter()
                .chain(self.rewards.iter().flatten())
                .chain([&self.learner])
        };
        let cells = self.learner.0.centred.len();
        matrix::common_denominator(
            all().map(|matrix| matrix.0.denominator.clone()),
            cells * all().count(),
        )?;
        let size =
            |matrix: &Matrix| (matrix.0.line.bits.max(bits(&matrix.0.offset)) + 1) * cells as i64;
        if all().map(size).sum::<i64>() > matrix::MAX_BITS {
            return Err(Error::input(format!(
                "the payoffs are past the limit of {} bits over all cells",
                matrix::MAX_BITS
            )));
        }
        Ok(self)
    }

    /// Replaces the prior. It must be a probability distribution over the types.
    pub fn with_prior(self, prior: Vec<Rational>) -> Result<Self> {
        self.expect_prior(&prior)?;
        Ok(Self { prior, ..self })
    }

    /// Sets what the learner earns against each type; `None` keeps the learner's matrix.
    /// Regret is always measured on the learner's matrix.
    pub fn with_rewards(self, rewards: Vec<Option<Matrix>>) -> Result<Self> {
        self.expect_per_type(rewards.len(), "learner payoff")?;
        for (index, reward) in rewards
            .iter()
            .enumerate()
            .filter_map(|(index, reward)| Some((index, reward.as_ref()?)))
        {
            self.learner.expect_size(
                reward.size(),
                format_args!("the learner's payoff against type {}", index + 1),
            )?;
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
    pub fn with_actions(mut self, player: Player, labels: Vec<String>) -> Result<Self> {
        let (count, slot) = match player {
            Player::Learner => (self.rows(), &mut self.learner_actions),
            Player::Opponent => (self.columns(), &mut self.opponent_actions),
        };
        if labels.len() != count {
            return Err(Error::input(format!(
                "{} for {}",
                counted(labels.len(), "label"),
                counted(count, "action")
            )));
        }
        *slot = Some(labels);
        Ok(self)
    }

    /// Names a type.
    pub fn with_type_name(mut self, index: usize, name: impl Into<String>) -> Self {
        self.names[index] = Some(name.into());
        self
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
    pub fn reward(&self, index: usize) -> &Matrix {
        self.rewards[index].as_ref().unwrap_or(&self.learner)
    }

    /// The probability of each type.
    pub fn prior(&self) -> &[Rational] {
        &self.prior
    }

    /// An action's label, or else its number counted from 1.
    pub fn action_name(&self, player: Player, action: usize) -> String {
        let labels = if player == Player::Learner {
            &self.learner_actions
        } else {
            &self.opponent_actions
        };
        let label = labels
            .as_ref()
            .and_then(|labels| labels.get(action))
            .filter(|label| !label.is_empty());
        label.cloned().unwrap_or_else(|| (action + 1).to_string())
    }

    /// A type's name, or else `type 1`, `type 2`, and so on.
    pub fn type_name(&self, index: usize) -> String {
        self.names[index]
            .clone()
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("type {}", index + 1))
    }

    /// The least and the most that the learner can earn in a round, against any type.
    pub(crate) fn reward_extremes(&self) -> (Rational, Rational) {
        let rewards = || (0..self.types()).map(|index| self.reward(index));
        (
            rewards().map(Matrix::min).min().unwrap_or_default(),
            rewards().map(Matrix::max).max().unwrap_or_default(),
        )
    }

    pub(crate) fn expect_per_type(&self, count: usize, noun: &str) -> Result<()> {
        if count == self.types() {
            return Ok(());
        }
        Err(Error::input(format!(
            "{} for {}; give one per type",
            counted(count, noun),
            counted(self.types(), "type")
        )))
    }

    pub(crate) fn expect_type(&self, index: usize) -> Result<()> {
        if index < self.types() {
            return Ok(());
        }
        Err(Error::input(format!(
            "there is no type {}: the game has {}",
            index.saturating_add(1),
            counted(self.types(), "type")
        )))
    }

    fn expect_prior(&self, prior: &[Rational]) -> Result<()> {
        self.expect_per_type(prior.len(), "weight")?;
        strategy::expect_distribution(prior)
    }
}
