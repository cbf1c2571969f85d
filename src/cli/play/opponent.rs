//! The opponent that `--opponent` names.

use super::dialogue::Dialogue;
use super::learner::ChosenLearner;
use crate::cli::arguments::{Opponent as Choice, Play};
use crate::cli::output::warn;
use crate::cli::progress;
use crate::format::script::Script;
use crate::learn::{BestResponder, Defector, HedgingOpponent, Opponent, RandomOpponent};
use crate::{Game, Monitor, Result};

pub fn choose(
    arguments: &Play,
    game: &Game,
    learner: &ChosenLearner,
    monitor: &Monitor,
) -> Result<Box<dyn Opponent>> {
    let responder = |index| {
        progress::showing(monitor, || {
            responder(game, learner, index, arguments.rounds, monitor)
        })
    };
    Ok(match arguments.opponent {
        Choice::Type(index) => Box::new(responder(index)?),
        Choice::Defect { index, after } => {
            Box::new(Defector::new(responder(index)?, game, index, after)?)
        }
        Choice::Hedge(index) => Box::new(HedgingOpponent::new(game, index)?),
        Choice::Random { seed } => Box::new(RandomOpponent::new(game, seed)),
        Choice::Moves(ref path) => Box::new(Script::open(game, path, warn, monitor)?),
        Choice::Stdin => Box::new(Dialogue::new(game)?),
    })
}

fn responder(
    game: &Game,
    learner: &ChosenLearner,
    index: usize,
    rounds: u64,
    monitor: &Monitor,
) -> Result<BestResponder> {
    match learner {
        ChosenLearner::Committed(learner) => BestResponder::to_committed(learner, index),
        ChosenLearner::Maximin(learner) => {
            BestResponder::to_maximin_with(learner, index, rounds, monitor)
        }
        ChosenLearner::Hedge(_) | ChosenLearner::BlumMansour(_) => {
            BestResponder::to_regret_minimiser_with(game, index, rounds, monitor)
        }
    }
}
