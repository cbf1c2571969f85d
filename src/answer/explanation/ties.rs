//! What the learner earns if each true type breaks its ties against it.

use serde::Serialize;

use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result, Strategy};
use crate::solve::Solution;

/// What the learner earns if each true type breaks its ties against it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct HostileTies {
    /// By type, the learner's worst among that type's favourites on the menu.
    pub learner_values: Vec<Rational>,
    /// The objective at those values.
    pub value: Rational,
}

impl HostileTies {
    pub(super) fn of(solution: &Solution, monitor: &Monitor) -> Result<Self> {
        let learner_values = match solution.mix() {
            Some(mix) => against_a_mix(solution, &mix),
            None => on_the_menu(solution, monitor)?,
        };
        Ok(Self {
            value: solution
                .objective()
                .value(solution.game(), &learner_values)?,
            learner_values,
        })
    }
}

fn against_a_mix(solution: &Solution, mix: &Strategy) -> Vec<Rational> {
    let game = solution.game();
    let worst = |owner: usize| {
        let payoffs = game.payoffs()[owner].by_column(mix);
        let outcomes = payoffs.into_iter().zip(game.reward(owner).by_column(mix));
        let picked = outcomes.max_by_key(|(payoff, reward)| (payoff.clone(), -reward));
        let (_, reward) = picked.expect("there is a column");
        reward
    };
    (0..game.types()).map(worst).collect()
}

fn on_the_menu(solution: &Solution, monitor: &Monitor) -> Result<Vec<Rational>> {
    let game = solution.game();
    let menu = solution.menu_with(monitor)?;
    parallel::try_map(game.types(), Load::Heavy, |owner| {
        let payoff = &game.payoffs()[owner];
        // Under spite, the menu may pay a true type more than its own profile does.
        let most = match solution.spite() {
            None => solution.opponent_values()[owner].clone(),
            Some(_) => menu.maximise_with(payoff, monitor)?.value(payoff),
        };

        let favourites = menu.clone().with_half_space(payoff.negated(), -most)?;
        let reward = game.reward(owner);
        Ok(favourites
            .maximise_with(&reward.negated(), monitor)?
            .value(reward))
    })
}
