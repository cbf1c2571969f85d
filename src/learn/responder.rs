//! A type that knows the learner's algorithm, and plays its best against it.

use std::collections::VecDeque;

use super::experts::on_grid;
use super::protocol::Protocol;
use super::{Committed, Learner, Maximin, Opponent};
use crate::approach::{Finding, Finish, Oracle, Piece};
use crate::game::leader::Leader;
use crate::game::regions::Regions;
use crate::game::{Game, Strategy};
use crate::lp::Effort;
use crate::number::{ONE, Rational};
use crate::{Error, Result};

#[derive(Debug, Clone)]
enum Plan {
    /// Ask for this profile, and follow its schedule.
    Follow(Protocol, usize),
    Repeat(Strategy),
}

/// A type's best response to one of our learners, as it stands before its next move.
#[derive(Debug, Clone)]
pub struct BestResponder {
    columns: usize,
    /// Moves to make first, each for some rounds.
    prelude: VecDeque<(Strategy, u64)>,
    plan: Plan,
}

impl BestResponder {
    /// Type `index` signals its own profile and follows the schedule.
    pub fn to_committed(learner: &Committed, index: usize) -> Result<Self> {
        Self::following(learner.game(), &learner.protocol, index)
    }

    fn following(game: &Game, protocol: &Protocol, index: usize) -> Result<Self> {
        game.expect_type(index)?;
        if protocol.row().is_none() {
            return Err(Error::input(
                "the learner has fallen back, so there is no schedule to follow",
            ));
        }
        Ok(Self {
            columns: game.columns(),
            prelude: VecDeque::new(),
            plan: Plan::Follow(protocol.clone(), index),
        })
    }

    /// Type `index` first forces aborts, then follows its schedule at the level reached.
    ///
    /// It rehearses on a copy of the learner, and spends at most 10 √`rounds` rounds, and at most
    /// half of them, on aborts. So in the limit it forces every abort that it finds, at no cost.
    pub fn to_maximin(learner: &Maximin, index: usize, rounds: u64) -> Result<Self> {
        let (game, effort) = (&learner.game, &Effort::guided(&crate::Monitor::default()));
        let mut responder = Self::following(game, &learner.protocol, index)?;
        let (mut copy, mut budget) = (learner.clone(), (10 * rounds.isqrt()).min(rounds / 2));
        let mut oracle = Oracle::new(Piece::whole(game));
        let uniform = Strategy::of_weights(vec![ONE; game.columns()]);
        while game.columns() > 1 && budget > 0 {
            let mut cuts = oracle.refute(&copy.caps, Finish::Short, effort)?;
            if cuts.is_empty()
                && let Finding::Cuts(found) = oracle.try_cover(&copy.caps, &copy.caps, effort)?
            {
                cuts = found;
            }
            let Some(cut) = cuts.into_iter().next() else {
                break;
            };
            let witness = on_grid(&Strategy::of_weights(cut.y).floats().collect::<Vec<_>>());
            // A mixed move is sure to break the protocol, which a pure witness might not.
            let (aborts, mut repeats) = (copy.aborts(), 0);
            copy.observe(&uniform)?;
            while copy.aborts() == aborts && repeats + 1 < budget {
                copy.observe(&witness)?;
                repeats += 1;
            }
            if copy.aborts() == aborts {
                break;
            }
            budget -= repeats + 1;
            responder
                .prelude
                .extend([(uniform.clone(), 1), (witness, repeats)]);
            responder.plan = Plan::Follow(copy.protocol.clone(), index);
        }
        Ok(responder)
    }

    /// Type `index` repeats a mix just inside its Stackelberg strategy, where the response that it
    /// wants is the learner's only best one. The longer the play, the smaller the margin.
    ///
    /// It passes over responses that are best only in a tie, since no margin can bring those about.
    pub fn to_regret_minimiser(game: &Game, index: usize, rounds: u64) -> Result<Self> {
        game.expect_type(index)?;
        let (effort, learner) = (&Effort::guided(&crate::Monitor::default()), game.learner());
        let regions = &Regions::new(learner, effort)?;
        let leader = Leader {
            payoff: &game.payoffs()[index],
            follower: learner,
            regions,
            effort,
        };
        let pieces: Vec<Vec<usize>> = regions
            .groups()
            .concat()
            .into_iter()
            .map(|action| vec![action])
            .collect();
        let crate::Equilibrium {
            response,
            strategy: mut mix,
            ..
        } = leader.break_ties(&leader.force(&pieces)?, game.reward(index))?;
        let group = regions
            .kept
            .iter()
            .find(|group| group.actions.contains(&response))
            .expect("the response is kept");
        let interior = Strategy::of_weights(group.interior.clone());
        let margin = |mix: &Strategy| {
            let earned = |action: usize| {
                learner.uncentre(
                    &crate::number::dot(learner.row(action), &mix.weights),
                    &mix.total,
                )
            };
            let lead = |rival| ((earned(response) - earned(rival)) / learner.range()).to_f64();
            regions
                .rivals(response)
                .into_iter()
                .map(lead)
                .fold(1.0, f64::min)
        };
        // A margin γ costs about γ / inside per round, and takes about 1 / γ² rounds to be learnt.
        let (edge, inside) = (margin(&mix), margin(&interior));
        let wanted = libm::cbrt(inside / rounds.max(1) as f64).min(inside / 2.0);
        if edge < wanted {
            let share = Rational::from_finite((wanted - edge) / (inside - edge)).floor_to(-32);
            let pairs = mix
                .probabilities()
                .into_iter()
                .zip(interior.probabilities());
            mix = Strategy::new(
                &pairs
                    .map(|(from, to)| (to - &from) * &share + from)
                    .collect::<Vec<_>>(),
            )?;
        }
        Ok(Self {
            columns: game.columns(),
            prelude: VecDeque::new(),
            plan: Plan::Repeat(mix),
        })
    }
}

impl Opponent for BestResponder {
    fn reply(&mut self, _: &Strategy) -> Result<Strategy> {
        while let Some((mix, left)) = self.prelude.front_mut() {
            if *left > 0 {
                *left -= 1;
                return Ok(mix.clone());
            }
            self.prelude.pop_front();
        }
        match &mut self.plan {
            Plan::Repeat(mix) => Ok(mix.clone()),
            Plan::Follow(protocol, wanted) => {
                let reply = Strategy::pure(
                    protocol.column(*wanted).expect("it never deviates"),
                    self.columns,
                );
                protocol.observe(&reply);
                Ok(reply)
            }
        }
    }
}
