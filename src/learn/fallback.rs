//! What a committed learner plays once the opponent has deviated: it holds every type to its cap.

use super::{BlackwellAbort, BlumMansour, Learner};
use crate::base::number::{Integer, ONE, Rational, ZERO, add_multiple, exact_quotient, lcm};
use crate::base::{Monitor, Result, Strategy};
use crate::check::Class;
use crate::check::certificate::{self, Answer};
use crate::game::Game;
use crate::solve::solution::committed_menu;

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Fallback {
    ByPieces(ByPieces),
    ByApproach(BlackwellAbort),
}

/// Every piece has one answer, and Blum–Mansour picks among the pieces.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct ByPieces {
    chooser: BlumMansour,
    /// Each piece's mix, over one denominator.
    answers: Vec<Vec<Integer>>,
}

impl Fallback {
    /// `proof` is from an accepted certificate, whose profiles pay the types `caps`.
    pub fn new(
        game: &Game,
        class: Class,
        proof: &certificate::Menu,
        caps: &[Rational],
        monitor: &Monitor,
    ) -> Result<Self> {
        if let Some(answers) = proof.constant_answers() {
            return ByPieces::new(game, proof, &answers, monitor).map(Self::ByPieces);
        }
        let menu = committed_menu(game, class, caps, monitor)?;
        BlackwellAbort::of_valid(&menu, monitor).map(Self::ByApproach)
    }

    pub fn next_move(&mut self, monitor: &Monitor) -> Result<Strategy> {
        match self {
            Self::ByPieces(pieces) => pieces.next_move(monitor),
            Self::ByApproach(learner) => learner.next_move_with(monitor),
        }
    }

    pub fn observe(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        match self {
            Self::ByPieces(pieces) => pieces.chooser.observe_with(reply, monitor),
            Self::ByApproach(learner) => learner.observe_with(reply, monitor),
        }
    }
}

impl ByPieces {
    fn new(
        game: &Game,
        proof: &certificate::Menu,
        answers: &[&Answer],
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut mixes = Vec::with_capacity(answers.len());
        for answer in answers {
            monitor.poll()?;
            mixes.push(Strategy::from_record(&answer.mix, game.rows())?);
        }

        let common = mixes
            .iter()
            .fold(ONE, |common, mix| lcm(common, &mix.total));
        let over_common = |mix: &Strategy| {
            let factor = exact_quotient(&common, &mix.total);
            mix.weights.iter().map(|weight| weight * &factor).collect()
        };
        let first_actions = proof.pieces.iter().map(|piece| piece.actions[0]);
        Ok(Self {
            chooser: BlumMansour::on(game.learner(), first_actions),
            answers: mixes.iter().map(over_common).collect(),
        })
    }

    fn next_move(&mut self, monitor: &Monitor) -> Result<Strategy> {
        let shares = self.chooser.next_move_with(monitor)?;
        let mut weights = vec![ZERO; self.answers[0].len()];
        for (share, answer) in shares.weights.iter().zip(&self.answers) {
            add_multiple(&mut weights, share, answer);
        }
        Ok(Strategy::of_weights(weights))
    }
}
