//! Theorem 3.2 and its remarks: the solver finds the optimum of the paper's program, for every
//! objective, and without ties that is the no-regret optimum.

use menusmith::{Class, Game, Options, solve};

use super::Outcome;
use crate::naive;
use crate::naive::cases::Draw;

/// The hypothesis is that the game is free of ties.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let objective = draw.objective(game);
    let options = Options::default().objective(objective.clone());
    let (printed, best) = (
        solve(game, &options.clone().class(Class::Algorithm1))?,
        solve(game, &options)?,
    );
    ensure!(printed.is_exact() && *printed.lower() == naive::algorithm_1(game, &objective).0);
    ensure!(
        naive::is_incentive_compatible(game, printed.profiles())
            && naive::is_incentive_compatible(game, best.profiles())
    );

    // The floors alone give the no-regret optimum, unless several types tell equal rows apart.
    let floors: Vec<_> = game
        .payoffs()
        .iter()
        .map(|payoff| naive::no_regret_floor(game.learner(), payoff))
        .collect();
    let (relaxed, rows) = (
        naive::master(game, &objective, &floors).0,
        game.learner().to_rows(),
    );
    let distinct = (0..rows.len()).all(|row| !rows[..row].contains(&rows[row]));
    ensure!(if distinct || game.types() == 1 {
        best.is_exact() && *best.lower() == relaxed
    } else {
        *best.upper() <= relaxed
    });
    let plain = naive::is_free_of_ties(game.learner());
    ensure!(!plain || (best.is_exact() && best.lower() == printed.lower()));
    Ok(plain)
}
