//! The learner that `--learner` names.

use crate::cli::arguments::{self, Play};
use crate::cli::files::Output;
use crate::cli::{check, progress, stopping};
use crate::learn::{BlumMansour, Committed, Guarantee, Hedge, Learner, Maximin};
use crate::report::words;
use crate::{Certificate, Game, Monitor, Rational, Result, solve};

/// By default, Algorithm 2 has this many levels across the learner's payoffs.
const DEFAULT_LEVELS: u32 = 100;

pub enum ChosenLearner {
    Hedge(Hedge),
    BlumMansour(BlumMansour),
    Committed(Box<Committed>),
    Maximin(Box<Maximin>),
}

impl ChosenLearner {
    /// `output` is where the optimal learner's certificate goes.
    pub fn new(
        arguments: &Play,
        game: &Game,
        output: Option<Output>,
        monitor: &Monitor,
    ) -> Result<Self> {
        Ok(match arguments.learner {
            arguments::Learner::Hedge => Self::Hedge(Hedge::new(game)),
            arguments::Learner::NoSwapRegret => Self::BlumMansour(BlumMansour::new(game)),
            arguments::Learner::Maximin => {
                let step = arguments.step.clone().unwrap_or_else(|| default_step(game));
                let learner =
                    progress::showing(monitor, || Maximin::new_with(game, &step, monitor))?;
                Self::Maximin(Box::new(learner))
            }
            arguments::Learner::Optimal => {
                let certificate = certificate(arguments, game, monitor)?;
                if let Some(file) = output {
                    file.finish(&certificate.to_json())?;
                }
                Self::Committed(Box::new(Committed::new_with(&certificate, monitor)?))
            }
        })
    }

    pub fn as_learner(&mut self) -> &mut dyn Learner {
        match self {
            Self::Hedge(learner) => learner,
            Self::BlumMansour(learner) => learner,
            Self::Committed(learner) => &mut **learner,
            Self::Maximin(learner) => &mut **learner,
        }
    }

    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        match self {
            Self::Hedge(learner) => learner.guarantee(rounds),
            Self::BlumMansour(learner) => learner.guarantee(rounds),
            Self::Committed(learner) => learner.guarantee(rounds),
            Self::Maximin(learner) => learner.guarantee(rounds),
        }
    }
}

fn default_step(game: &Game) -> Rational {
    let range = game.reward_range();
    let range = if range.is_zero() {
        Rational::ONE
    } else {
        range
    };
    range / Rational::from(DEFAULT_LEVELS)
}

fn certificate(arguments: &Play, game: &Game, monitor: &Monitor) -> Result<Certificate> {
    if let Some(path) = &arguments.from_certificate {
        return Ok(check::load(path, Some(game), monitor)?.certificate);
    }

    let options = arguments
        .problem
        .options(game, &arguments.game.reading, monitor)?;
    let solution = progress::showing(monitor, || solve(game, &options))?;
    if !solution.is_exact() {
        let bounds = words::enclosure(solution.lower(), solution.upper());
        stopping::explain(
            solution.status(),
            solution.failure(),
            &format!("the optimum is {bounds}"),
        );
    }
    Ok(solution.certificate().clone())
}
