//! [`RandomGames`] as a strategy of proptest.

use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::{RandomGames, SmallGame};
use crate::game::Game;

impl Strategy for RandomGames {
    type Tree = ShrinkingGame;
    type Value = Game;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        let game = self.seeded(seed).map_err(|error| error.to_string())?;
        Ok(ShrinkingGame {
            games: self.clone(),
            untried: Box::new(self.simpler(&game)),
            failing: game,
            on_trial: None,
        })
    }
}

/// It tries the simpler games in turn, and starts again from the first that fails.
pub struct ShrinkingGame {
    games: RandomGames,
    failing: SmallGame,
    untried: Box<dyn Iterator<Item = SmallGame>>,
    on_trial: Option<SmallGame>,
}

impl ValueTree for ShrinkingGame {
    type Value = Game;

    fn current(&self) -> Game {
        let game = self.on_trial.as_ref().unwrap_or(&self.failing);
        game.to_game()
            .expect("its sizes and payoffs are within the limits")
    }

    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.on_trial.take() {
            self.untried = Box::new(self.games.simpler(&failing));
            self.failing = failing;
        }
        self.on_trial = self.untried.next();
        self.on_trial.is_some()
    }

    /// After the last trial it goes back to the failing game, which is a change too.
    fn complicate(&mut self) -> bool {
        let was_on_trial = self.on_trial.is_some();
        if was_on_trial {
            self.on_trial = self.untried.next();
        }
        was_on_trial
    }
}
