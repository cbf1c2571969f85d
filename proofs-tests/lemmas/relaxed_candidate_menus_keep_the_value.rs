//! Lemma 4.4: if C(Φ, ε) is valid and holds Φ, types that give up ε pay the learner at least Φ's value.

use menusmith::{Game, Matrix, Menu, Rational, Verdict};

use super::{Outcome, coarse};
use crate::naive;
use crate::naive::cases::Draw;

pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let (assignment, epsilon) = (
        draw.assignment(game),
        draw.share() * game.payoffs()[0].range(),
    );
    let menu = Menu::candidate(game, &assignment, &epsilon)?;
    if !assignment.iter().all(|profile| menu.contains(profile))
        || *menu.validity(&coarse())?.verdict() != Verdict::Valid
    {
        return Ok(false);
    }
    for (index, payoff) in game.payoffs().iter().enumerate() {
        let (reward, favourite) = (
            game.reward(index),
            naive::support(menu.half_spaces(), payoff).ok_or("the menu is empty")?,
        );
        let negated = Matrix::new(
            payoff
                .to_rows()
                .iter()
                .map(|row| row.iter().map(|entry| -entry).collect::<Vec<Rational>>()),
        )?;
        let content = [menu.half_spaces(), &[(negated, &epsilon - favourite)]].concat();
        let earned = menu.pick(game, index, &epsilon)?.value(reward);
        ensure!(
            naive::support(&content, reward).as_ref() == Some(&earned)
                && earned >= naive::value(&assignment[index], reward)
        );
    }
    Ok(true)
}
