//! The most that any profile of the class pays a type. A type that gets that much needs no cap.

use super::master::RegretMultipliers;
use super::problem::Problem;
use crate::base::Stop;
use crate::base::number::Rational;
use crate::check::certificate::{self, Number};
use crate::lp::MatrixGame;

pub(super) struct Ceiling {
    pub value: Rational,
    pub proof: certificate::Ceiling,
}

impl Ceiling {
    /// It is the value of a matrix game with a column per cell. The one option is the type's
    /// payoff, and the region is the profiles of the class.
    pub fn of(problem: &Problem, type_index: usize) -> Result<Self, Stop> {
        let payoff = &problem.game.payoffs()[type_index];
        let mut entries = payoff.centred().to_vec();
        for limit in &problem.limits {
            problem.effort.poll()?;
            entries.extend((0..payoff.cells()).map(|cell| -limit.line.get(cell)));
        }
        let saddle = MatrixGame::new(&entries, payoff.cells(), 1)
            .solve(&problem.effort)?
            .expect("some profile has no regret");

        // The program was in centred entries, so each weight takes its matrix's denominator.
        let scale = &saddle.weights[0] * payoff.denominator();
        let RegretMultipliers { fixed, swaps } =
            RegretMultipliers::of(&problem.regret_rows, &saddle.weights[1..], problem.game);
        Ok(Self {
            value: payoff.uncentre_value(&saddle.value),
            proof: certificate::Ceiling {
                owner: type_index,
                scale: Number::from(&scale),
                multipliers: fixed,
                swap_multipliers: (!swaps.is_empty()).then_some(swaps),
            },
        })
    }
}
