//! Theorem 2.4 and Lemma 2.5, in games free of ties: repeating a mix with one best response steers any
//! no-regret learner to that product. Those products are dense in the corners of M_NSR.

use menusmith::learn::{BlumMansour, Hedge, Learner, play};
use menusmith::{Game, Rational, Strategy};

use super::{Constant, Outcome};
use crate::naive;
use crate::naive::cases::Draw;

const ROUNDS: u64 = 2000;

/// The hypothesis is that the game is free of ties, and that the play is long enough for the bound to bite.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let action = draw.below(game.rows());
    let (margin, mix) = naive::margin(game.learner(), action);
    if margin <= Rational::ZERO || !naive::is_free_of_ties(game.learner()) {
        return Ok(false);
    }
    let (mut hedge, mut swapper) = (Hedge::new(game), BlumMansour::new(game));
    let bounds = [
        hedge.guarantee(ROUNDS).regret,
        swapper.guarantee(ROUNDS).regret,
    ]
    .map(|bound| bound.unwrap_or_default() / &margin);
    for (learner, bound) in [&mut hedge as &mut dyn Learner, &mut swapper]
        .into_iter()
        .zip(&bounds)
    {
        let played = play(game, learner, &mut Constant(Strategy::new(&mix)?), ROUNDS)?.to_rows();
        ensure!(Rational::ONE - played[action].iter().sum::<Rational>() <= *bound);
    }
    Ok(bounds[1] < Rational::ONE)
}
