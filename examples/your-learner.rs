//! Plays a learner of your own against our opponents.

use menusmith::answer::Scorecard;
use menusmith::learn::{BestResponder, HedgingOpponent, Learner, Opponent, RandomOpponent};
use menusmith::{Game, Matrix, Monitor, Result, Strategy};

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
    let monitor = &Monitor::default();
    let leader = BestResponder::to_regret_minimiser_with(&game, 0, ROUNDS, monitor)?;
    let opponents: [(&str, Box<dyn Opponent>); 3] = [
        ("a Stackelberg leader", Box::new(leader)),
        ("Hedge", Box::new(HedgingOpponent::new(&game, 0)?)),
        ("random moves", Box::new(RandomOpponent::new(&game, 1))),
    ];
    for (name, mut opponent) in opponents {
        let mut learner = Myopic {
            payoff: game.learner().clone(),
            action: 0,
        };
        let mut scorecard = Scorecard::new(&game, &learner, None, ROUNDS)?;
        scorecard.play(&mut learner, &mut *opponent, |_, _| Ok(()), monitor)?;

        let last = scorecard.outcome(&learner, monitor)?.last;
        println!(
            "against {name}: value {}, regret {}",
            last.learner_value.to_readable(),
            last.averages.regret.to_readable()
        );
    }
    Ok(())
}
