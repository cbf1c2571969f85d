//! The learner that `--learner` names.

use crate::base::{Monitor, Result};
use crate::check::Certificate;
use crate::cli::arguments::{self, Play};
use crate::cli::commitment::Request;
use crate::cli::{check, progress};
use crate::game::Game;
use crate::learn::{BlumMansour, Committed, Guarantee, Hedge, Learner, Maximin, RegretMatching};
use crate::report::{Findings, words};

pub enum ChosenLearner {
    Hedge(Hedge),
    RegretMatching(RegretMatching),
    BlumMansour(BlumMansour),
    Committed(Box<Committed>),
    Maximin(Box<Maximin>),
}

impl ChosenLearner {
    /// `certificate` is there if the learner is `optimal`.
    pub fn new(
        arguments: &Play,
        game: &Game,
        certificate: Option<&Certificate>,
        monitor: &Monitor,
    ) -> Result<Self> {
        Ok(match arguments.learner {
            arguments::LearnerName::Hedge => Self::Hedge(Hedge::new(game)),
            arguments::LearnerName::RegretMatching => {
                Self::RegretMatching(RegretMatching::new(game))
            }
            arguments::LearnerName::NoSwapRegret => Self::BlumMansour(BlumMansour::new(game)),
            arguments::LearnerName::Maximin => {
                let step = arguments
                    .step
                    .clone()
                    .unwrap_or_else(|| Maximin::default_step(game));
                let learner =
                    progress::showing(monitor, || Maximin::new_with(game, &step, monitor))?;
                Self::Maximin(Box::new(learner))
            }
            arguments::LearnerName::Optimal => {
                let certificate = certificate.expect("this learner has one");
                Self::Committed(Box::new(Committed::new_with(certificate, monitor)?))
            }
        })
    }

    pub fn as_learner(&mut self) -> &mut dyn Learner {
        match self {
            Self::Hedge(learner) => learner,
            Self::RegretMatching(learner) => learner,
            Self::BlumMansour(learner) => learner,
            Self::Committed(learner) => &mut **learner,
            Self::Maximin(learner) => &mut **learner,
        }
    }

    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        match self {
            Self::Hedge(learner) => learner.guarantee(rounds),
            Self::RegretMatching(learner) => learner.guarantee(rounds),
            Self::BlumMansour(learner) => learner.guarantee(rounds),
            Self::Committed(learner) => learner.guarantee(rounds),
            Self::Maximin(learner) => learner.guarantee(rounds),
        }
    }
}

/// What `--learner optimal` plays.
pub struct Commitment {
    pub certificate: Certificate,
    /// Unless the certificate came from a file.
    pub findings: Option<Findings>,
}

impl Commitment {
    /// `None` for the other learners.
    pub fn find(arguments: &Play, game: &Game, monitor: &Monitor) -> Result<Option<Self>> {
        if arguments.learner != arguments::LearnerName::Optimal {
            return Ok(None);
        }
        if let Some(path) = &arguments.from_certificate {
            let certificate = check::load(path, Some(game), monitor)?.certificate;
            return Ok(Some(Self {
                certificate,
                findings: None,
            }));
        }

        let findings =
            Request::new(game, &arguments.problem, &arguments.game.reading, monitor)?.commit()?;
        let solution = &findings.solution;
        if !solution.is_exact() {
            let bounds = words::enclosure(solution.lower(), solution.upper());
            let optimum = words::optimum_name(solution);
            findings.warn_if_short(&format!("the {optimum} is {bounds}"));
        }
        Ok(Some(Self {
            certificate: solution.certificate().clone(),
            findings: Some(findings),
        }))
    }
}
