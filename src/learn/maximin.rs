//! The paper's Algorithm 2: near-optimal for the maximin objective, without any validity test.

use super::experts::per_round;
use super::protocol::Protocol;
use super::{BlackwellAbort, Guarantee, Learner};
use crate::commit::master::{Assignment, Goal, Master, expect_solvable};
use crate::game::{Game, Objective, Strategy};
use crate::lp::Effort;
use crate::menu::Menu;
use crate::number::Rational;
use crate::{Error, Result};

/// Offers each type the most that leaves the learner a *level*, and lowers the level by a step
/// whenever the opponent proves that menu invalid.
///
/// The level never falls a whole step below the best maximin value of any algorithm. A round takes
/// polynomial time.
#[derive(Debug, Clone)]
pub struct Maximin {
    pub(super) game: Game,
    step: Rational,
    level: Rational,
    aborts: u64,
    /// The sum over the levels so far of the protocol's overhead.
    overhead: Rational,
    pub(super) caps: Vec<Rational>,
    pub(super) protocol: Protocol,
    fallback: BlackwellAbort,
}

/// The best assignment for a goal, with no demand of validity.
fn unconstrained(game: &Game, goal: Goal) -> Result<Assignment> {
    let hints = |owner| vec![game.reward(owner).favourite()];
    let mut master = Master::new(game, &[], goal, hints, &crate::Monitor::default())?;
    Ok(master
        .solve(&Effort::guided(&crate::Monitor::default()))?
        .expect("the level is no higher than some assignment earns"))
}

impl Maximin {
    /// Starts at the learner's largest payoff. If its payoffs depend on the type, it starts at the
    /// first step below that at which an incentive-compatible assignment exists.
    pub fn new(game: &Game, step: &Rational) -> Result<Self> {
        if !step.is_positive() {
            return Err(Error::input(format!(
                "the step must be positive, not {}",
                step.to_readable()
            )));
        }
        expect_solvable(game)?;
        let (largest, weightings) = (game.largest_reward(), Objective::Maximin.weightings(game)?);
        let reachable = unconstrained(game, Goal::Earnings(&weightings))?
            .earnings
            .into_iter()
            .min()
            .unwrap_or_default();
        let level = Rational::whole(&((reachable - &largest) / step).floor()) * step + largest;
        Self::at_level(game.clone(), step.clone(), level, 0, &Rational::ZERO)
    }

    fn at_level(
        game: Game,
        step: Rational,
        level: Rational,
        aborts: u64,
        overhead: &Rational,
    ) -> Result<Self> {
        let Assignment { profiles, caps, .. } = unconstrained(&game, Goal::Caps { level: &level })?;
        let (protocol, fallback) = (
            Protocol::new(&game, profiles),
            BlackwellAbort::new(&Menu::capped(&game, &caps)?),
        );
        let (outside, cells) = protocol.overhead();
        Ok(Self {
            game,
            step,
            level,
            aborts,
            overhead: overhead + outside + cells,
            caps,
            protocol,
            fallback,
        })
    }

    /// What the learner now asks to earn against every type.
    pub fn level(&self) -> &Rational {
        &self.level
    }

    /// How often the level has fallen.
    pub fn aborts(&self) -> u64 {
        self.aborts
    }

    /// What each type is offered at this level.
    pub fn caps(&self) -> &[Rational] {
        &self.caps
    }

    /// What each type can have earned in `rounds` rounds that end at the present level.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let cost = per_round(
            self.fallback.cost(rounds, self.aborts + 1) + &self.overhead,
            rounds,
        );
        let most = self
            .caps
            .iter()
            .zip(self.game.payoffs())
            .map(|(cap, payoff)| cap + payoff.range() * &cost);
        Guarantee {
            opponent_values: Some(most.collect()),
            ..Guarantee::default()
        }
    }
}

impl Learner for Maximin {
    fn next_move(&mut self) -> Result<Strategy> {
        match self.protocol.row() {
            Some(row) => Ok(Strategy::pure(row, self.game.rows())),
            None => self.fallback.next_move(),
        }
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        match self.protocol.row() {
            Some(_) => self.protocol.observe(reply),
            None => self.fallback.observe(reply)?,
        }
        // Looking ahead lets the next round open the new level's signal.
        if let Err(Error::Aborted(_)) = self.next_move() {
            *self = Self::at_level(
                self.game.clone(),
                self.step.clone(),
                &self.level - &self.step,
                self.aborts + 1,
                &self.overhead,
            )?;
        }
        Ok(())
    }
}
