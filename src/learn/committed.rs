//! The learner that offers a solved menu: signal, schedule, fallback.

use super::experts::per_round;
use super::fallback::{Fallback, dense};
use super::protocol::Protocol;
use super::{Guarantee, Learner};
use crate::certificate::{Certificate, Class, Number, PairWeights};
use crate::game::{Game, Matrix, Profile, Strategy};
use crate::menu::caps_of;
use crate::monitor::Monitor;
use crate::number::Rational;
use crate::verify::check_with;
use crate::{Error, Result};

/// The algorithm that a certificate describes.
///
/// The opponent names a profile with its first moves, and both follow that profile's schedule. At
/// the first deviation the learner falls back, for good, on play that holds every type to its cap.
#[derive(Debug, Clone)]
pub struct Committed {
    game: Game,
    class: Class,
    spite: Option<Rational>,
    /// The game whose types the menu caps: the same, or with spiteful types.
    capped: Game,
    /// What its own profile pays each of those.
    menu_caps: Vec<Rational>,
    /// What they come to in the true payoffs.
    caps: Vec<Rational>,
    pub(super) protocol: Protocol,
    fallback: Fallback,
}

fn read_profile(game: &Game, cells: &PairWeights) -> Result<Profile> {
    let by_cell = cells
        .iter()
        .map(|(row, column, weight)| (row * game.columns() + column, weight));
    let weights = dense(by_cell, game.learner().cells())?;
    Ok(Profile::of_weights(
        game.learner().size(),
        weights.into_iter().enumerate(),
    ))
}

impl Committed {
    /// Checks the certificate, which may be [`Solution::certificate`](crate::Solution::certificate)
    /// or one read from a file, and builds its learner without solving anything.
    ///
    /// # Errors
    /// If the certificate is rejected, states only a verdict, or has a game past the solver's
    /// limits.
    pub fn new(certificate: &Certificate) -> Result<Self> {
        Self::new_with(certificate, &Monitor::default())
    }

    /// As [`Self::new`], until the monitor stops it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`].
    pub fn new_with(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        check_with(certificate, monitor)?;
        Self::of_accepted(certificate, monitor)
    }

    pub(super) fn of_accepted(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        let file = certificate.file();
        let (Some(assignment), Some(proof)) = (&file.assignment, &file.menu) else {
            return Err(Error::input(
                "this certificate states a verdict on a menu; only one from `solve` describes a learner",
            ));
        };

        let game = Game::from_record(&file.game, monitor)?;
        let mut profiles = Vec::with_capacity(game.types());
        for cells in &assignment.profiles {
            monitor.poll()?;
            profiles.push(read_profile(&game, cells)?);
        }

        let spite = file.spite.as_ref().map(Number::value).transpose()?;
        let capped = game.with_spite(spite.as_ref(), monitor)?;
        let menu_caps = caps_of(&capped, &profiles)?;
        let mut learner = Self {
            fallback: Fallback::new(&capped, file.class, proof, &menu_caps, monitor)?,
            protocol: Protocol::new(&game, profiles),
            class: file.class,
            caps: Vec::new(),
            game,
            spite,
            capped,
            menu_caps,
        };
        learner.caps = learner.in_true_payoffs(learner.menu_caps.clone());
        Ok(learner)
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

    /// The spite of the certificate, if it has one.
    pub fn spite(&self) -> Option<&Rational> {
        self.spite.as_ref()
    }

    /// The most that each type can earn in the limit. Without spite, that is what its own profile
    /// pays it. With spite, it may earn more where the learner does too.
    pub fn caps(&self) -> &[Rational] {
        &self.caps
    }

    /// By how much a profile exceeds each cap of the menu.
    pub(crate) fn excesses(&self, profile: &Profile) -> Vec<Rational> {
        let types = self.capped.payoffs().iter().zip(&self.menu_caps);
        types
            .map(|(payoff, cap)| profile.value(payoff) - cap)
            .collect()
    }

    /// What the learner earns in the limit from a type that follows its schedule.
    pub(crate) fn value_of_following(&self, index: usize) -> Rational {
        self.profiles()[self.protocol.profile_of(index)].value(self.game.reward(index))
    }

    /// Whether the opponent has deviated.
    pub fn has_fallen_back(&self) -> bool {
        self.protocol.row().is_none()
    }

    /// What each type can earn at most, and the regret in the two no-regret classes.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        // r (σ + 1 + 2s) + the fallback's regret
        let cells = self.protocol.most_cells();
        let strayed = self.protocol.rounds_outside() + &cells + &cells;
        let fallback = self.fallback.costs(&self.capped, rounds);
        let regret = self.game.learner().range() * strayed + fallback.regret;

        Guarantee {
            regret: (self.class != Class::General).then(|| per_round(regret, rounds)),
            swap_regret: None,
            opponent_values: Some(self.in_true_payoffs(self.most_paid(rounds))),
        }
    }

    /// The least that the learner averages over some rounds against each type, if the opponent does
    /// at least as well by that type's payoffs as by following its schedule. Without spite there is
    /// no such bound.
    pub fn least_earnings(&self, rounds: u64) -> Option<Vec<Rational>> {
        let spite = self.spite()?;
        let average_of_following = |owner: usize, payoff: &Matrix| {
            let profile = self.protocol.profile_of(owner);
            let shortfall = per_round(self.protocol.shortfall(profile, payoff), rounds);
            self.profiles()[profile].value(payoff) - shortfall
        };

        let least = |(owner, most_paid): (usize, Rational)| {
            let reward = self.game.reward(owner);
            let bound = if self.game.columns() == 1 {
                // Such an opponent can only follow.
                average_of_following(owner, reward)
            } else {
                // R_i = (U_i − (U_i − E R_i)) / E
                (average_of_following(owner, &self.game.payoffs()[owner]) - most_paid) / spite
            };
            bound.max(reward.min())
        };
        Some(
            self.most_paid(rounds)
                .into_iter()
                .enumerate()
                .map(least)
                .collect(),
        )
    }

    /// Bounds on what the capped types average: the cap, plus the protocol's excess and the
    /// fallback's.
    fn most_paid(&self, rounds: u64) -> Vec<Rational> {
        let fallback = self.fallback.costs(&self.capped, rounds);
        let mut bounds = Vec::with_capacity(self.menu_caps.len());
        for (owner, excess) in fallback.excesses.into_iter().enumerate() {
            let payoff = &self.capped.payoffs()[owner];
            let cap = &self.menu_caps[owner];
            let total = self.protocol.excess(payoff, cap) + excess;
            bounds.push((cap + per_round(total, rounds)).min(payoff.max()));
        }
        bounds
    }

    /// From bounds on `U_i − E R_i` to bounds on `U_i`.
    fn in_true_payoffs(&self, bounds: Vec<Rational>) -> Vec<Rational> {
        let Some(spite) = self.spite() else {
            return bounds;
        };
        let convert = |(owner, bound): (usize, Rational)| {
            let bound = bound + spite * self.game.reward(owner).max();
            bound.min(self.game.payoffs()[owner].max())
        };
        bounds.into_iter().enumerate().map(convert).collect()
    }
}

impl Learner for Committed {
    fn next_move(&mut self) -> Result<Strategy> {
        self.next_move_with(&Monitor::default())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.observe_with(reply, &Monitor::default())
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        match self.protocol.row() {
            Some(row) => Ok(Strategy::pure(row, self.game.rows())),
            None => self.fallback.next_move(monitor),
        }
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        if self.has_fallen_back() {
            return self.fallback.observe(reply, monitor);
        }
        self.protocol.observe(reply);
        Ok(())
    }
}
