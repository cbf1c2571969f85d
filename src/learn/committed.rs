//! The learner that offers a solved menu: signal, schedule, fallback.

use super::experts::per_round;
use super::protocol::Protocol;
use super::{BlackwellAbort, BlumMansour, Guarantee, Learner};
use crate::certificate::{self, Answer, Certificate, Class, Number, Proof};
use crate::commit::solution::committed_menu;
use crate::game::{Game, Profile, Strategy};
use crate::menu::caps_of;
use crate::number::{Integer, ONE, Rational, ZERO, add_multiple, exact_quotient, lcm};
use crate::{Error, Result, check};

#[derive(Debug, Clone)]
enum Fallback {
    /// Every piece has one answer: Blum–Mansour picks among the pieces.
    Pieces {
        learner: BlumMansour,
        /// Over one denominator.
        answers: Vec<Vec<Integer>>,
        /// Per type, how much it can gain per unit of the learner's swap regret.
        leverage: Vec<Rational>,
    },
    Approach(BlackwellAbort),
}

/// The algorithm that a certificate describes.
///
/// The opponent names a profile with its first moves, and both follow that profile's schedule. At
/// the first deviation the learner falls back, for good, on play that holds every type to its cap.
#[derive(Debug, Clone)]
pub struct Committed {
    game: Game,
    class: Class,
    caps: Vec<Rational>,
    pub(super) protocol: Protocol,
    fallback: Fallback,
}

/// An integer of an accepted certificate.
fn whole(number: &Number) -> Result<Integer> {
    Ok(number.value()?.raw_numerator())
}

/// Adds up weights by index.
fn spread<'a>(
    weights: impl IntoIterator<Item = (usize, &'a Number)>,
    length: usize,
) -> Result<Vec<Integer>> {
    let mut dense = vec![ZERO; length];
    for (index, weight) in weights {
        dense[index] += whole(weight)?;
    }
    Ok(dense)
}

impl Committed {
    /// Checks the certificate, which may be [`Solution::certificate`](crate::Solution::certificate)
    /// or one read from a file, and builds its learner without solving anything.
    pub fn new(certificate: &Certificate) -> Result<Self> {
        check(certificate)?;
        let file = certificate.file();
        let (Some(assignment), Some(menu)) = (&file.assignment, &file.menu) else {
            return Err(Error::input(
                "this certificate states a verdict on a menu; only one from `solve` describes a learner",
            ));
        };
        let game = Game::from_record(&file.game)?;
        let profile = |cells: &certificate::PairWeights| {
            let cells = cells
                .iter()
                .map(|(row, column, weight)| (row * game.columns() + column, weight));
            Ok(Profile::of_weights(
                game.learner().size(),
                spread(cells, game.rows() * game.columns())?
                    .into_iter()
                    .enumerate(),
            ))
        };
        let profiles = assignment
            .profiles
            .iter()
            .map(profile)
            .collect::<Result<Vec<_>>>()?;
        let caps = caps_of(&game, &profiles)?;
        let constant = |piece| match piece {
            &certificate::Piece {
                proof: Proof::Constant(ref answer),
                ..
            } => Some(answer),
            _ => None,
        };
        let fallback = match menu.pieces.iter().map(constant).collect::<Option<Vec<_>>>() {
            Some(answers) => among_pieces(&game, menu, &answers)?,
            None => Fallback::Approach(BlackwellAbort::of_valid(&committed_menu(
                &game,
                file.class,
                &caps,
                &crate::Monitor::default(),
            )?)),
        };
        Ok(Self {
            protocol: Protocol::new(&game, profiles),
            game,
            class: file.class,
            caps,
            fallback,
        })
    }

    /// The certificate's game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The class of algorithms that it belongs to.
    pub(crate) fn class(&self) -> Class {
        self.class
    }

    /// The profiles that the opponent can ask for, one per type.
    pub fn profiles(&self) -> &[Profile] {
        self.protocol.profiles()
    }

    /// What each type is offered.
    pub fn caps(&self) -> &[Rational] {
        &self.caps
    }

    /// Whether the opponent has deviated.
    pub fn has_fallen_back(&self) -> bool {
        self.protocol.row().is_none()
    }

    /// What each type can earn at most, and the regret in the two no-regret classes.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let ((outside, cells), range) = (self.protocol.overhead(), self.game.learner().range());
        let ranges = self.game.payoffs().iter().map(|payoff| payoff.range());
        let (regret, excesses): (_, Vec<_>) = match &self.fallback {
            Fallback::Pieces {
                learner, leverage, ..
            } => {
                let cost = learner.cost(rounds);
                (
                    cost.clone(),
                    leverage.iter().map(|leverage| leverage * &cost).collect(),
                )
            }
            Fallback::Approach(learner) => {
                let cost = learner.cost(rounds, 1);
                (
                    &range * &cost,
                    ranges.clone().map(|range| range * &cost).collect(),
                )
            }
        };
        let most = self.caps.iter().zip(ranges.zip(excesses));
        Guarantee {
            regret: (self.class != Class::General)
                .then(|| per_round(regret + range * (&outside + &cells + &cells), rounds)),
            swap_regret: None,
            opponent_values: Some(
                most.map(|(cap, (range, excess))| {
                    cap + per_round(excess + range * (&outside + &cells), rounds)
                })
                .collect(),
            ),
        }
    }
}

fn among_pieces(game: &Game, menu: &certificate::Menu, answers: &[&Answer]) -> Result<Fallback> {
    let (mut mixes, mut leverage) = (Vec::new(), vec![Rational::ZERO; game.types()]);
    for (piece, answer) in menu.pieces.iter().zip(answers) {
        let mix = Strategy::of_weights(spread(
            answer.mix.iter().map(|(action, weight)| (*action, weight)),
            game.rows(),
        )?);
        let totals = spread(
            answer
                .multipliers
                .iter()
                .map(|(owner, _, weight)| (*owner, weight)),
            game.types(),
        )?;
        for ((leverage, total), scale) in leverage.iter_mut().zip(&totals).zip(&piece.scales) {
            *leverage = Rational::ratio(total, &(whole(scale)? * &mix.total)).max(leverage.clone());
        }
        mixes.push(mix);
    }
    // A type at its ceiling may be paid less than its cap, so only its ceiling's proof binds it.
    for ceiling in &menu.ceilings {
        let total = spread(ceiling.multipliers.iter().map(|(_, weight)| (0, weight)), 1)?;
        leverage[ceiling.owner] = Rational::ratio(&total[0], &whole(&ceiling.scale)?);
    }
    let common = mixes
        .iter()
        .fold(ONE, |common, mix| lcm(common, &mix.total));
    let over_common = |mix: &Strategy| {
        mix.weights
            .iter()
            .map(|weight| weight * exact_quotient(&common, &mix.total))
            .collect()
    };
    let learner = BlumMansour::on(
        game.learner(),
        menu.pieces.iter().map(|piece| piece.actions[0]),
    );
    Ok(Fallback::Pieces {
        learner,
        answers: mixes.iter().map(over_common).collect(),
        leverage,
    })
}

impl Learner for Committed {
    fn next_move(&mut self) -> Result<Strategy> {
        match (self.protocol.row(), &mut self.fallback) {
            (Some(row), _) => Ok(Strategy::pure(row, self.game.rows())),
            (None, Fallback::Approach(learner)) => learner.next_move(),
            (
                None,
                Fallback::Pieces {
                    learner, answers, ..
                },
            ) => {
                let mut weights = vec![ZERO; self.game.rows()];
                learner
                    .next_move()?
                    .weights
                    .iter()
                    .zip(answers)
                    .for_each(|(share, answer)| add_multiple(&mut weights, share, answer));
                Ok(Strategy::of_weights(weights))
            }
        }
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        match (self.protocol.row(), &mut self.fallback) {
            (None, Fallback::Approach(learner)) => learner.observe(reply),
            (None, Fallback::Pieces { learner, .. }) => learner.observe(reply),
            (Some(_), _) => {
                self.protocol.observe(reply);
                Ok(())
            }
        }
    }
}
