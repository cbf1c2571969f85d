//! What a committed learner plays once the opponent has deviated: it holds every type to its cap.

use super::{BlackwellAbort, BlumMansour, Learner};
use crate::base::number::{Integer, ONE, Rational, ZERO, add_multiple, exact_quotient, lcm};
use crate::base::{Monitor, Result, Strategy};
use crate::check::Class;
use crate::check::certificate::{self, Answer, Number};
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
    /// Per type, how much it can gain per unit of the chooser's swap regret: `Λ_i` in the manual.
    gain_per_regret: Vec<Rational>,
}

/// Bounds on totals over the rounds that the fallback plays.
pub(super) struct FallbackCosts {
    /// On its regret toward one action, or from one action toward another.
    pub regret: Rational,
    /// On its swap regret, in the class that forbids that.
    pub swap_regret: Rational,
    /// Per type, on its earnings above its cap.
    pub excesses: Vec<Rational>,
}

fn whole(weight: &Number) -> Result<Integer> {
    Ok(weight.value()?.raw_numerator())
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

    pub fn costs(&self, game: &Game, rounds: u64) -> FallbackCosts {
        match self {
            Self::ByPieces(pieces) => {
                let regret = pieces.chooser.cost(rounds);
                FallbackCosts {
                    excesses: pieces
                        .gain_per_regret
                        .iter()
                        .map(|gain| gain * &regret)
                        .collect(),
                    swap_regret: regret.clone(),
                    regret,
                }
            }
            Self::ByApproach(learner) => {
                let regret = game.learner().range() * learner.cost(rounds, 1);
                FallbackCosts {
                    // Each action's best swap is one half-space.
                    swap_regret: &regret * Rational::from(game.rows()),
                    regret,
                    // The menu's first half-spaces are the caps.
                    excesses: learner.total_excesses(rounds).take(game.types()).collect(),
                }
            }
        }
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
        // Λ_i is the largest, over the pieces, of Σ_b λ_ib / (s_i Σ_a x_a).
        let mut gain_per_regret = vec![Rational::ZERO; game.types()];
        let mut mixes = Vec::with_capacity(answers.len());
        for (piece, answer) in proof.pieces.iter().zip(answers) {
            monitor.poll()?;
            let mix = Strategy::from_record(&answer.mix, game.rows())?;

            let multipliers = answer.multipliers.iter();
            let totals = Number::dense(
                multipliers.map(|(owner, _, weight)| (*owner, weight)),
                game.types(),
            )?;
            for (owner, largest) in gain_per_regret.iter_mut().enumerate() {
                let gain =
                    Rational::ratio(&totals[owner], &(whole(&piece.scales[owner])? * &mix.total));
                if gain > *largest {
                    *largest = gain;
                }
            }
            mixes.push(mix);
        }

        // A type at its ceiling may be paid less than its cap, so only its ceiling's proof binds it.
        // There Λ_i is (Σ_b λ_b + max_a Σ_b λ_ab) / s.
        for ceiling in &proof.ceilings {
            let multipliers = ceiling.multipliers.iter().map(|(_, weight)| whole(weight));
            let total: Integer = multipliers.sum::<Result<_>>()?;
            let swaps = ceiling.swap_multipliers.iter().flatten();
            let by_action =
                Number::dense(swaps.map(|(from, _, weight)| (*from, weight)), game.rows())?;
            let total = total + by_action.iter().max().expect("there is an action");
            gain_per_regret[ceiling.owner] = Rational::ratio(&total, &whole(&ceiling.scale)?);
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
            gain_per_regret,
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
