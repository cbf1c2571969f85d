//! The learner that a certificate describes, and what it guarantees.

use super::conduct::Conduct;
use super::experts::per_round;
use super::{Guarantee, Learner};
use crate::base::number::Rational;
use crate::base::{Monitor, Result, Strategy};
use crate::check::certificate::Number;
use crate::check::{Certificate, Class};
use crate::game::menu::caps_of;
use crate::game::{Game, Matrix, Profile};
use crate::solve::check_with;

/// The algorithm that a certificate describes.
///
/// The opponent names a profile with its first moves, and both follow that profile's schedule. At
/// the first deviation the learner falls back, for good, on play that holds every type to its cap.
/// In the class [`Class::Fixed`] it plays its mix, and takes no notice of the opponent.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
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
    pub(super) conduct: Conduct,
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
    /// Also [`Error::Interrupted`](crate::Error::Interrupted).
    pub fn new_with(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        check_with(certificate, monitor)?;
        Self::of_accepted(certificate, monitor)
    }

    pub(super) fn of_accepted(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        let file = certificate.file();
        let game = Game::from_record(&file.game, monitor)?;
        let spite = file.spite.as_ref().map(Number::value).transpose()?;
        let capped = game.with_spite(spite.as_ref(), monitor)?;
        let conduct = Conduct::read(file, &capped, monitor)?;
        let menu_caps = caps_of(&capped, conduct.profiles())?;

        let mut learner = Self {
            conduct,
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
        self.conduct.profiles()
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
        self.conduct
            .profile_of(index)
            .value(self.game.reward(index))
    }

    /// Whether the opponent has deviated.
    pub fn has_fallen_back(&self) -> bool {
        self.conduct.deviation().is_some()
    }

    /// The round in which the opponent deviated, counted from 1. The fallback starts in the next.
    pub fn deviation_round(&self) -> Option<u64> {
        self.conduct.deviation()
    }

    /// What each type can earn at most, and the kind of regret that the class forbids.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let regret = match &self.conduct {
            Conduct::Menu(menu) if self.class != Class::General => {
                // r (σ + 1 + 2s) + the fallback's regret
                let cells = menu.protocol.most_cells();
                let strayed = menu.protocol.rounds_outside() + &cells + &cells;
                let fallback = menu.fallback.costs(&self.capped, rounds);
                let in_fallback = match self.class {
                    Class::NoSwapRegret => fallback.swap_regret,
                    _ => fallback.regret,
                };
                Some(per_round(
                    self.game.learner().range() * strayed + in_fallback,
                    rounds,
                ))
            }
            Conduct::Menu(_) | Conduct::Fixed { .. } => None,
        };
        Guarantee {
            swap_regret: regret.clone().filter(|_| self.class == Class::NoSwapRegret),
            regret,
            opponent_values: Some(self.in_true_payoffs(self.most_paid(rounds))),
        }
    }

    /// The least that the learner averages over some rounds against each type, if the opponent does
    /// at least as well by that type's payoffs as by following its schedule. Without spite there is
    /// no such bound.
    pub fn least_earnings(&self, rounds: u64) -> Option<Vec<Rational>> {
        let spite = self.spite()?;
        let average_of_following = |owner: usize, payoff: &Matrix| {
            let shortfall = match &self.conduct {
                Conduct::Menu(menu) => menu
                    .protocol
                    .shortfall(menu.protocol.profile_of(owner), payoff),
                Conduct::Fixed { .. } => Rational::ZERO,
            };
            self.conduct.profile_of(owner).value(payoff) - per_round(shortfall, rounds)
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
        let Conduct::Menu(menu) = &self.conduct else {
            // Every round is in the menu.
            return self.menu_caps.clone();
        };
        let fallback = menu.fallback.costs(&self.capped, rounds);
        let mut bounds = Vec::with_capacity(self.menu_caps.len());
        for (owner, excess) in fallback.excesses.into_iter().enumerate() {
            let payoff = &self.capped.payoffs()[owner];
            let cap = &self.menu_caps[owner];
            let total = menu.protocol.excess(payoff, cap) + excess;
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
        self.conduct.next_move(self.game.rows(), monitor)
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        self.conduct.observe(reply, monitor)
    }
}
