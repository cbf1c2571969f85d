//! The master program's duals, as a certificate's proof of `upper`.

use super::{Master, ScaledRow, Weightings};
use crate::certificate::{Bound, Cut, Number, Weights};
use crate::number::Integer;

impl Master<'_> {
    /// The last solve's multipliers, in the game's own units. The limits must be those of
    /// `regret_limits`, or none. `cut` describes a floor or cut by its number, given its multiplier.
    pub fn bound(&self, cut: impl Fn(usize, Number) -> Cut) -> Bound {
        let game = self.game;
        let duals = self.duals.as_ref().expect("it has been solved");

        // A cut that was added since has no dual, and so no multiplier.
        let multiplier = |row: usize, factor: &Integer| {
            let dual = duals.numerators.get(row).filter(|dual| **dual != 0)?;
            Some(Number::from(&(dual * factor)))
        };
        let listed = |rows: &[ScaledRow]| -> Weights {
            let rows = rows.iter().enumerate();
            rows.filter_map(|(index, row)| Some((index, multiplier(row.row, &row.factor)?)))
                .collect()
        };

        let mut incentives = Vec::new();
        let mut regrets = Vec::new();
        for (owner, rows) in self.blocks.iter().enumerate() {
            for (envious, payoff) in game.payoffs().iter().enumerate() {
                // A type's own row only defines its cap, which the checker substitutes.
                if envious != owner
                    && let Some(number) =
                        multiplier(rows.incentives + envious, payoff.denominator())
                {
                    incentives.push((envious, owner, number));
                }
            }
            for action in 0..self.limits {
                if let Some(number) = multiplier(rows.limits + action, game.learner().denominator())
                {
                    regrets.push((owner, action, number));
                }
            }
        }

        let weightings = match &self.weightings {
            Weightings::Direct(factor) => vec![(0, Number::from(&(factor * &duals.denominator)))],
            Weightings::Rows(rows) => listed(rows),
        };
        let cuts = listed(&self.cuts).into_iter();
        Bound {
            weightings,
            incentives,
            regrets,
            cuts: cuts
                .map(|(index, multiplier)| cut(index, multiplier))
                .collect(),
        }
    }
}
