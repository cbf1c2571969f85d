//! The master program's duals, as a certificate's proof of `upper`.

use super::{Incentive, Master, ObjectiveRows, RegretMultipliers, RegretRow, ScaledRow};
use crate::base::number::{Integer, bits};
use crate::base::parallel::{self, Load};
use crate::check::certificate::{Bound, Cut, Number, PairWeights, SwapRegrets, Weights};

impl Master<'_> {
    /// The last solve's multipliers, in the game's own units. The limits must be those of
    /// `regret_rows`. `cut` describes a floor or cut by its number, given its multiplier.
    pub fn bound(&self, regret_rows: &[RegretRow], cut: impl Fn(usize, Number) -> Cut) -> Bound {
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

        // Writing out a long number takes far longer than finding it.
        let load = Load::WordsEach(bits(&duals.denominator) as usize / 64);
        let by_block = parallel::map(self.blocks.len(), load, |type_index| {
            let rows = &self.blocks[type_index];
            // A type's own row only defines its cap, which the checker substitutes.
            let others = rows
                .incentives
                .iter()
                .filter(|row| row.envious != type_index);
            let incentives = others.filter_map(|&Incentive { envious, row }| {
                let factor = game.payoffs()[envious].denominator();
                Some((envious, type_index, multiplier(row, factor)?))
            });
            let duals = &duals.numerators[rows.limits.clone()];
            (
                incentives.collect::<PairWeights>(),
                RegretMultipliers::of(regret_rows, duals, game),
            )
        });

        let mut incentives = Vec::new();
        let mut regrets = Vec::new();
        let mut swap_regrets = Vec::new();
        for (type_index, (envies, multipliers)) in by_block.into_iter().enumerate() {
            incentives.extend(envies);
            let RegretMultipliers { fixed, swaps } = multipliers;
            regrets.extend(
                fixed
                    .into_iter()
                    .map(|(to, weight)| (type_index, to, weight)),
            );
            swap_regrets.push(SwapRegrets {
                denominator: Number::Small(1),
                multipliers: swaps,
            });
        }

        let weightings = match &self.weightings {
            ObjectiveRows::Direct(factor) => {
                vec![(0, Number::from(&(factor * &duals.denominator)))]
            }
            ObjectiveRows::Rows(rows) => listed(rows),
        };
        let has_swaps = swap_regrets
            .iter()
            .any(|swaps| !swaps.multipliers.is_empty());
        let cuts = listed(&self.cuts).into_iter();
        Bound {
            weightings,
            incentives,
            regrets,
            swap_regrets: has_swaps.then_some(swap_regrets),
            cuts: cuts
                .map(|(index, multiplier)| cut(index, multiplier))
                .collect(),
        }
    }
}
