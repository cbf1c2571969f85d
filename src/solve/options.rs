//! The settings of a solve.

use std::time::Duration;

use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result};
use crate::check::Class;
use crate::game::Objective;
use crate::lp::Effort;

/// The settings of [`commit`](crate::commit) and of the validity tests, which ignore the class, the
/// objective, the spite and the slack.
///
/// ```
/// use menusmith::{Class, Options, Rational};
/// let options = Options::default().class(Class::General).gap(Rational::new(1, 1000));
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) class: Class,
    pub(crate) objective: Objective,
    pub(crate) spite: Option<Rational>,
    pub(crate) horizon: Option<u64>,
    pub(crate) opponent_slack: Option<Rational>,
    gap: Option<Rational>,
    time_limit: Option<Duration>,
    exact_only: bool,
    monitor: Option<Monitor>,
}

impl Options {
    /// The algorithms to choose among. The default is [`Class::NoRegret`].
    pub fn class(self, class: Class) -> Self {
        Self { class, ..self }
    }

    /// What to maximise. The default is [`Objective::Expected`].
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Commits against the *spiteful* types U_i − E·R_i, which would pay E to cost the learner 1.
    /// The value then holds however the true types break ties, and a type that gives up ε takes at
    /// most ε / E from it. E must be positive.
    /// [`learn::solve_for_horizon`](crate::learn::solve_for_horizon) chooses it.
    pub fn spite(self, spite: Rational) -> Self {
        Self {
            spite: Some(spite),
            ..self
        }
    }

    /// Chooses the spite that guarantees most against types that may earn this much less a round than
    /// by following their schedules. [`Solution::guarantee`](crate::Solution::guarantee) has the result.
    /// It combines with a horizon, and without one it must be positive.
    pub fn opponent_slack(self, slack: Rational) -> Self {
        Self {
            opponent_slack: Some(slack),
            ..self
        }
    }

    pub(crate) fn over_horizon(self, horizon: Option<u64>) -> Self {
        Self { horizon, ..self }
    }

    pub(crate) fn asks_for_a_guarantee(&self) -> bool {
        self.horizon.is_some() || self.opponent_slack.is_some()
    }

    /// The same question about the true types.
    pub(crate) fn without_spite(self) -> Self {
        Self {
            spite: None,
            horizon: None,
            opponent_slack: None,
            ..self
        }
    }

    /// The widest `upper − lower`, or the most slack, in payoff units. The default is 1/10000 of
    /// the range of the learner's payoffs; for validity, of the widest range of a type's. For
    /// [`Class::Fixed`] it is 0.
    pub fn gap(self, gap: Rational) -> Self {
        Self {
            gap: Some(gap),
            ..self
        }
    }

    /// Stops each call this long after it starts, with the best that is certified by then.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Turns the floating-point guide off. The optimum is the same, and takes longer.
    pub fn exact_only(self, exact_only: bool) -> Self {
        Self { exact_only, ..self }
    }

    /// Lets another thread watch and cancel the solve. The monitor's own deadline holds too.
    pub fn monitor(self, monitor: &Monitor) -> Self {
        Self {
            monitor: Some(monitor.clone()),
            ..self
        }
    }

    /// Starts the clock.
    pub(crate) fn effort(&self) -> Effort {
        let mut monitor = self.monitor.clone().unwrap_or_default();
        if let Some(limit) = self.time_limit {
            monitor = monitor.with_time_limit(limit);
        }
        Effort {
            guided: !self.exact_only,
            ..Effort::guided(&monitor)
        }
    }

    /// Starts one clock for several calls.
    pub(crate) fn started(&self) -> Self {
        Self {
            monitor: Some(self.effort().monitor),
            time_limit: None,
            ..self.clone()
        }
    }

    /// The gap, given the range that sets its default.
    pub(crate) fn gap_for(&self, range: &Rational) -> Result<Rational> {
        Ok(self.given_gap()?.unwrap_or_else(|| default_gap(range)))
    }

    pub(crate) fn given_gap(&self) -> Result<Option<Rational>> {
        match &self.gap {
            Some(gap) if gap.is_negative() => Err(Error::input(format!(
                "the gap is negative: {}",
                gap.to_readable()
            ))),
            gap => Ok(gap.clone()),
        }
    }

    /// Whether a gap of 0 is asked for with no deadline to end the search.
    pub(crate) fn is_endless(&self) -> bool {
        let has_deadline =
            self.time_limit.is_some() || self.monitor.as_ref().is_some_and(Monitor::has_deadline);
        self.gap.as_ref().is_some_and(Rational::is_zero) && !has_deadline
    }
}

pub(crate) fn default_gap(range: &Rational) -> Rational {
    range / Rational::from(10_000)
}

pub(crate) fn endless() -> Error {
    Error::input(
        "a gap of 0 may never be reached, since the answer can be irrational; \
         give a positive gap or a time limit",
    )
}
