//! The master program's duals, as a certificate's proof of `upper`.

use super::{Incentive, Master, ObjectiveRows, ScaledRow};
use crate::base::number::{Integer, bits};
use crate::base::parallel::{self, Load};
use crate::check::certificate::{Bound, Cut, Number, PairWeights, Weights};

impl Master<'_> {
    /// The last solve's multipliers, in the game's own units. The limits must be those of
    /// `regret_limits` for `rivals`. `cut` describes a floor or cut by its number, given its multiplier.
    pub fn bound(&self, rivals: &[usize], cut: impl Fn(usize, Number) -> Cut) -> Bound {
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
        let by_block = parallel::map(self.blocks.len(), load, |owner| {
            let rows = &self.blocks[owner];
            // A type's own row only defines its cap, which the checker substitutes.
            let others = rows.incentives.iter().filter(|row| row.envious != owner);
            let incentives = others.filter_map(|&Incentive { envious, row }| {
                let factor = game.payoffs()[envious].denominator();
                Some((envious, owner, multiplier(row, factor)?))
            });
            let regrets = rivals.iter().enumerate().filter_map(|(place, &action)| {
                Some((
                    owner,
                    action,
                    multiplier(rows.limits + place, game.learner().denominator())?,
                ))
            });
            (incentives.collect(), regrets.collect())
        });
        let (incentives, regrets): (Vec<PairWeights>, Vec<PairWeights>) =
            by_block.into_iter().unzip();

        let weightings = match &self.weightings {
            ObjectiveRows::Direct(factor) => {
                vec![(0, Number::from(&(factor * &duals.denominator)))]
            }
            ObjectiveRows::Rows(rows) => listed(rows),
        };
        let cuts = listed(&self.cuts).into_iter();
        Bound {
            weightings,
            incentives: incentives.into_iter().flatten().collect(),
            regrets: regrets.into_iter().flatten().collect(),
            cuts: cuts
                .map(|(index, multiplier)| cut(index, multiplier))
                .collect(),
        }
    }
}
