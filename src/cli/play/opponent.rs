//! The opponent that `--opponent` names.

use super::dialogue::Dialogue;
use super::learner::ChosenLearner;
use crate::base::{FrontEnd, Monitor, Result, counted};
use crate::check::Class;
use crate::cli::arguments::{OpponentChoice, Play};
use crate::cli::output::warn;
use crate::cli::progress;
use crate::format::script::Script;
use crate::game::Game;
use crate::learn::{BestResponder, Defector, HedgingOpponent, Opponent, RandomOpponent};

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
        OpponentChoice::Type(index) => Box::new(responder(index)?),
        OpponentChoice::Defect { index, after } => {
            Box::new(Defector::new(responder(index)?, game, index, after)?)
        }
        OpponentChoice::Hedge(index) => Box::new(HedgingOpponent::new(game, index)?),
        OpponentChoice::Random { seed } => Box::new(RandomOpponent::new(game, seed)),
        OpponentChoice::Moves(ref path) => Box::new(Script::open(
            game,
            path,
            |warning| warn(warning.message(FrontEnd::Shell)),
            monitor,
        )?),
        OpponentChoice::Stdin => Box::new(Dialogue::new(game)?),
    })
}

/// What the opponent does, as a sentence.
pub fn describe(choice: &OpponentChoice, game: &Game, learner: &ChosenLearner) -> String {
    let plan = match learner {
        _ if game.columns() == 1 => "plays its one action",
        ChosenLearner::Committed(learner) if learner.class() == Class::Fixed => {
            "repeats its best response"
        }
        ChosenLearner::Committed(_) => "names its own profile and follows the schedule",
        ChosenLearner::Maximin(_) => {
            "forces the aborts that it has rounds for, then follows its schedule"
        }
        ChosenLearner::BlumMansour(_) => "repeats one mix near its Stackelberg strategy",
        ChosenLearner::Hedge(_) | ChosenLearner::RegretMatching(_) => {
            "repeats one mix near its Stackelberg strategy, though a changing one can earn more from this learner"
        }
    };
    let action = match choice {
        OpponentChoice::Type(_) => plan.into(),
        OpponentChoice::Defect { after, .. } => {
            format!("{plan}, but after {} turns greedy", counted(after, "round"))
        }
        OpponentChoice::Hedge(_) => "learns by Hedge".into(),
        OpponentChoice::Random { .. } => "plays random pure moves".into(),
        OpponentChoice::Moves(_) | OpponentChoice::Stdin => {
            "plays the moves that it is given".into()
        }
    };
    match choice.kind() {
        Some(index) => format!("The opponent, {}, {action}.", game.type_name(index)),
        None => format!("The opponent {action}."),
    }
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
            let responder = BestResponder::to_maximin_with(learner, index, rounds, monitor)?;
            if responder.ran_out_of_rounds() {
                warn(
                    "the type has too few rounds to force every abort, so the level does not settle; \
         give more --rounds or a larger --step",
                );
            }
            Ok(responder)
        }
        ChosenLearner::Hedge(_)
        | ChosenLearner::RegretMatching(_)
        | ChosenLearner::BlumMansour(_) => {
            BestResponder::to_regret_minimiser_with(game, index, rounds, monitor)
        }
    }
}
