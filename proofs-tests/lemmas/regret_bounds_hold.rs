//! Theorem 2.3: Hedge keeps the play near M_NR and Blum–Mansour near M_NSR, by the documented bounds.

use menusmith::learn::{BlumMansour, Hedge, HedgingOpponent, Opponent, play};
use menusmith::{Game, Menu, Rational, Strategy};

use super::{Outcome, Wanderer, is_about, stated_cost};
use crate::naive;
use crate::naive::cases::Draw;

/// Plays the column in which the learner's move has the most regret.
pub struct Spoiler(pub Vec<Vec<Rational>>);

impl Opponent for Spoiler {
    fn reply(&mut self, learner_move: &Strategy) -> menusmith::Result<Strategy> {
        let (x, columns) = (learner_move.probabilities(), self.0[0].len());
        let regret = |&column: &usize| {
            let payoffs: Vec<Rational> = self.0.iter().map(|row| row[column].clone()).collect();
            payoffs.iter().max().cloned().unwrap_or_default() - naive::dot(&x, &payoffs)
        };
        Ok(Strategy::pure(
            (0..columns).max_by_key(regret).unwrap_or(0),
            columns,
        ))
    }
}

/// The hypothesis is that there was some regret to bound.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (rounds, learner, kind) = (1 + draw.below(600) as u64, game.learner(), draw.below(3));
    let (actions, range, time) = (game.rows(), learner.range().to_f64(), rounds as f64);
    let mut opponent = || -> menusmith::Result<Box<dyn Opponent>> {
        Ok(match kind {
            0 => Box::new(Wanderer::new(game, draw)),
            1 => Box::new(HedgingOpponent::new(game, 0)?),
            _ => Box::new(Spoiler(learner.to_rows())),
        })
    };
    let (mut hedge, mut swapper) = (Hedge::new(game), BlumMansour::new(game));
    let played = play(game, &mut hedge, &mut *opponent()?, rounds)?;
    let regret = naive::regret(&played, learner);
    let bound = hedge
        .guarantee(rounds)
        .regret
        .ok_or("Hedge states no bound")?;
    ensure!(
        regret <= bound && is_about(&bound, range * stated_cost(time, actions, actions, rounds))
    );
    ensure!(Menu::no_regret(game).excess(&played) <= bound);

    let played = play(game, &mut swapper, &mut *opponent()?, rounds)?;
    let swap_regret = naive::swap_regret(&played, learner);
    let bound = swapper
        .guarantee(rounds)
        .swap_regret
        .ok_or("Blum–Mansour states no bound")?;
    ensure!(
        swap_regret <= bound
            && is_about(
                &bound,
                range
                    * stated_cost(
                        actions as f64 * (time + actions as f64),
                        actions,
                        actions,
                        rounds
                    )
            )
    );
    ensure!(Menu::no_swap_regret(game).excess(&played) <= bound);
    Ok(regret > Rational::ZERO)
}
