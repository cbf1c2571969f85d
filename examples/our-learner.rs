//! Puts the optimal learner into a simulation of your own.

use menusmith::learn::{Committed, Learner};
use menusmith::{Game, Monitor, Options, Profile, Rational, Strategy, commit};

const ROUNDS: usize = 1000;

fn main() -> menusmith::Result<()> {
    let game = Game::from_json(include_str!("games/pricing.json"))?;
    let commitment = commit(&game, &Options::default(), None)?;
    let certificate = commitment.solution().certificate();
    let mut learner = Committed::new_with(certificate, &Monitor::default())?;

    // This rival ignores the offer, and walks down the prices again and again.
    let mut earned = Rational::ZERO;
    for round in 0..ROUNDS {
        let x = learner.next_move()?;
        let y = Strategy::pure(game.columns() - 1 - round % game.columns(), game.columns());
        learner.observe(&y)?;
        earned += Profile::product(&x, &y).value(game.learner());
    }
    println!(
        "the learner earns {} a round",
        (earned / Rational::from(ROUNDS)).to_readable()
    );
    println!("it fell back: {}", learner.has_fallen_back());
    Ok(())
}
