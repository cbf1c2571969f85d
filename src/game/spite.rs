//! Types that would pay to cost the learner.

use super::{Game, Matrix};
use crate::base::limits::expect_bits;
use crate::base::number::{Rational, bits};
use crate::base::{Error, Monitor, Result};

impl Game {
    /// The game whose types are `U_i − E R_i`. With no spite, it is this one.
    pub(crate) fn with_spite(&self, spite: Option<&Rational>, monitor: &Monitor) -> Result<Self> {
        let Some(spite) = spite else {
            return Ok(self.clone());
        };
        if !spite.is_positive() {
            let spite = spite.to_readable();
            return Err(Error::input(format!(
                "the spite must be positive, not {spite}"
            )));
        }
        let changed = self.with_spiteful_types(spite, monitor);
        changed.map_err(|error| error.at("with this spite"))
    }

    fn with_spiteful_types(&self, spite: &Rational, monitor: &Monitor) -> Result<Self> {
        // The checker reduces nothing, so every cell of its game grows by this much.
        let added_bits = bits(&spite.raw_numerator()) + bits(&spite.raw_denominator());
        let matrices = self.matrices().count();
        expect_bits(added_bits * (matrices * self.learner.cells()) as i64)?;

        let mut payoffs = Vec::with_capacity(self.types());
        for (payoff, reward) in self.payoffs.iter().zip(self.rewards()) {
            monitor.poll()?;
            let entry = |row, column| payoff.get(row, column) - spite * reward.get(row, column);
            let row = |row| (0..self.columns()).map(move |column| entry(row, column));
            payoffs.push(Matrix::new((0..self.rows()).map(row))?);
        }
        Self {
            payoffs,
            ..self.clone()
        }
        .within_limits()
    }
}
