//! Theorem 4.1: the general optimum is enclosed within the gap, and a wider class never earns less.

use menusmith::{Class, Game, Options, Rational, solve};

use super::Outcome;
use crate::naive;
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;

/// The hypothesis is that some class earns strictly more than a narrower one.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (objective, gap) = (draw.objective(game), Rational::new(1, 1000));
    let options = Options::default()
        .objective(objective.clone())
        .gap(gap.clone());
    let [printed, no_regret, general] = [Class::Algorithm1, Class::NoRegret, Class::General]
        .map(|class| solve(game, &options.clone().class(class)));
    let (printed, no_regret, general) = (printed?, no_regret?, general?);
    ensure!(
        printed.no_swap_regret() <= printed.lower()
            && printed.lower() <= no_regret.upper()
            && no_regret.lower() <= general.upper()
    );
    for solution in [&no_regret, &general] {
        ensure!(solution.lower() <= solution.upper() && solution.upper() - solution.lower() <= gap);
        ensure!(solution.no_swap_regret() == printed.no_swap_regret());
        let earned: Vec<_> = solution
            .profiles()
            .iter()
            .enumerate()
            .map(|(index, profile)| naive::value(profile, game.reward(index)))
            .collect();
        ensure!(
            naive::weightings(game, &objective)
                .iter()
                .map(|weighting| naive::dot(weighting, &earned))
                .min()
                .as_ref()
                == Some(solution.lower())
        );
        ensure!(has_answers(game, &naive::caps(game, solution.profiles())));
    }
    Ok(printed.upper() < general.lower())
}
