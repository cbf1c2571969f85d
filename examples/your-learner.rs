//! Plays a learner of your own against our opponents.

use menusmith::learn::{BestResponder, HedgingOpponent, Learner, Opponent, RandomOpponent, play};
use menusmith::{Game, Matrix, Result, Strategy};

const ROUNDS: u64 = 2000;

/// Best-responds to whatever the opponent did last.
struct Myopic {
    payoff: Matrix,
    action: usize,
}

impl Learner for Myopic {
    fn next_move(&mut self) -> Result<Strategy> {
        Ok(Strategy::pure(self.action, self.payoff.rows()))
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.action = self.payoff.best_responses(reply)?[0];
        Ok(())
    }
}

fn main() -> Result<()> {
    let game = Game::from_json(include_str!("games/patrol.json"))?;
    let opponents: [(&str, Box<dyn Opponent>); 3] = [
        (
            "a Stackelberg leader",
            Box::new(BestResponder::to_regret_minimiser(&game, 0, ROUNDS)?),
        ),
        ("Hedge", Box::new(HedgingOpponent::new(&game, 0)?)),
        ("random moves", Box::new(RandomOpponent::new(&game, 1))),
    ];
    for (name, mut opponent) in opponents {
        let profile = play(
            &game,
            &mut Myopic {
                payoff: game.learner().clone(),
                action: 0,
            },
            &mut *opponent,
            ROUNDS,
        )?;
        println!(
            "against {name}: value {}, regret {}",
            profile.value(game.learner()).to_readable(),
            profile.regret(game.learner()).to_readable()
        );
    }
    Ok(())
}
