//! The paper's Algorithm 2: near-optimal for the maximin objective, without any validity test.

use super::protocol::Protocol;
use super::{BlackwellAbort, Guarantee, Learner};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result, Stop, Strategy};
use crate::game::menu::Menu;
use crate::game::{Game, Objective};
use crate::lp::Effort;
use crate::solve::master::{Assignment, Goal, Master};

/// By default, Algorithm 2 has this many levels across the learner's payoffs.
const DEFAULT_LEVELS: u32 = 100;

/// Offers each type the most that leaves the learner a *level*, and lowers the level by a step
/// whenever the opponent proves that menu invalid.
///
/// The level never falls a whole step below the best maximin value of any algorithm. A round takes
/// polynomial time.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct Maximin {
    pub(super) game: Game,
    step: Rational,
    aborts: u64,
    /// The sum of `σ + 1 + s` over the levels so far.
    strayed: Rational,
    pub(super) offer: LevelOffer,
}

/// The menu of one level, and its play so far.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct LevelOffer {
    level: Rational,
    caps: Vec<Rational>,
    pub protocol: Protocol,
    fallback: BlackwellAbort,
}

/// The best assignment for a goal, with no demand of validity.
fn unconstrained(game: &Game, goal: Goal, monitor: &Monitor) -> Result<Assignment, Stop> {
    let hints = |type_index| vec![game.reward(type_index).favourite()];
    let mut master = Master::new(game, &[], goal, hints, monitor)?;
    let assignment = master.solve(&Effort::guided(monitor))?;
    Ok(assignment.expect("the level is no higher than some assignment earns"))
}

impl LevelOffer {
    fn new(game: &Game, level: Rational, monitor: &Monitor) -> Result<Self> {
        let Assignment { profiles, caps, .. } =
            unconstrained(game, Goal::Caps { level: &level }, monitor)?;
        Ok(Self {
            fallback: BlackwellAbort::new_with(&Menu::capped(game, &caps)?, monitor)?,
            protocol: Protocol::new(game, profiles),
            level,
            caps,
        })
    }
}

impl Maximin {
    /// As [`Self::new_with`], with no monitor.
    #[doc(hidden)]
    pub fn new(game: &Game, step: &Rational) -> Result<Self> {
        Self::new_with(game, step, &Monitor::default())
    }

    /// Starts at the learner's largest payoff. If its payoffs depend on the type, it starts at the
    /// first step below that at which an incentive-compatible assignment exists.
    ///
    /// # Errors
    /// If the step is not positive, or the game is too large to solve. Also if the monitor stops the
    /// call.
    pub fn new_with(game: &Game, step: &Rational, monitor: &Monitor) -> Result<Self> {
        if !step.is_positive() {
            return Err(Error::input(format!(
                "the step must be positive, not {}",
                step.to_readable()
            )));
        }

        let weightings = Objective::Maximin.weightings(game)?;
        let best = unconstrained(game, Goal::Earnings(&weightings), monitor)?;
        let reachable = best.earnings.into_iter().min().unwrap_or_default();
        let largest = game.largest_reward();
        let steps = ((reachable - &largest) / step).floor();

        let offer = LevelOffer::new(game, largest + Rational::whole(&steps) * step, monitor)?;
        Ok(Self {
            game: game.clone(),
            step: step.clone(),
            aborts: 0,
            strayed: offer.protocol.strays(),
            offer,
        })
    }

    /// The step that the command takes by default: 1/100 of the range of the learner's payoffs.
    pub fn default_step(game: &Game) -> Rational {
        let range = game.reward_range();
        let range = if range.is_zero() {
            Rational::ONE
        } else {
            range
        };
        range / Rational::from(DEFAULT_LEVELS)
    }

    /// What the learner now asks to earn against every type. See [`Self::is_settled`].
    pub fn level(&self) -> &Rational {
        &self.offer.level
    }

    /// How often the level has fallen.
    pub fn aborts(&self) -> u64 {
        self.aborts
    }

    /// What each type is offered at this level.
    pub fn caps(&self) -> &[Rational] {
        &self.offer.caps
    }

    /// What each type can have earned in `rounds` rounds that end at the present level.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let strayed = &self.strayed / Rational::from(rounds.max(1));
        let cost = self.offer.fallback.average_cost(rounds, self.aborts + 1) + strayed;
        let types = self.caps().iter().zip(self.game.payoffs());
        Guarantee {
            opponent_values: Some(
                types
                    .map(|(cap, payoff)| cap + payoff.range() * &cost)
                    .collect(),
            ),
            ..Guarantee::default()
        }
    }

    fn lower_level(&mut self, monitor: &Monitor) -> Result<()> {
        self.offer = LevelOffer::new(&self.game, self.level() - &self.step, monitor)?;
        self.aborts += 1;
        self.strayed += self.offer.protocol.strays();
        Ok(())
    }
}

impl Learner for Maximin {
    fn next_move(&mut self) -> Result<Strategy> {
        self.next_move_with(&Monitor::default())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.observe_with(reply, &Monitor::default())
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        // A new level's protocol is unbroken, so this goes round at most twice.
        loop {
            if let Some(row) = self.offer.protocol.row() {
                return Ok(Strategy::pure(row, self.game.rows()));
            }
            match self.offer.fallback.next_move_with(monitor) {
                Err(Error::Aborted(_)) => self.lower_level(monitor)?,
                outcome => return outcome,
            }
        }
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        // A stop may have left the last round's abort to be found.
        if self.offer.protocol.row().is_none() {
            self.next_move_with(monitor)?;
        }
        match self.offer.protocol.row() {
            Some(_) => self.offer.protocol.observe(reply),
            None => self.offer.fallback.observe_with(reply, monitor)?,
        }

        // Looking ahead shows an abort in `level` at once. If it is stopped, the round still
        // counts, and the next move does that work.
        match self.next_move_with(monitor) {
            Ok(_) | Err(Error::Interrupted) => Ok(()),
            Err(error) => Err(error),
        }
    }
}
