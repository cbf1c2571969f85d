//! Corollary 2.2: a menu that contains a valid one is valid.

use menusmith::{Game, Menu, Rational, Verdict};

use super::{Outcome, coarse, is_refuted, verdict};
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;

pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let caps = draw.caps(game);
    if verdict(game, &caps)? != Verdict::Valid {
        return Ok(false);
    }
    let raised: Vec<Rational> = caps.iter().map(|cap| cap + draw.share()).collect();
    ensure!(has_answers(game, &raised) && !is_refuted(game, &raised)?);
    let first_only =
        Menu::everything(game).with_half_space(game.payoffs()[0].clone(), caps[0].clone())?;
    ensure!(*first_only.validity(&coarse())?.verdict() == Verdict::Valid);
    Ok(true)
}
