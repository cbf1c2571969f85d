//! The learner that a certificate describes, and what it guarantees.

use std::sync::Arc;

use super::policy::Policy;
use super::{Guarantee, Learner};
use crate::base::number::Rational;
use crate::base::{Monitor, Result, Strategy};
use crate::check::certificate::Number;
use crate::check::{Certificate, Class, Fraction, LearnerBounds};
use crate::game::menu::caps_of;
use crate::game::{Game, Matrix, Objective, Profile};
use crate::solve::{CertifiedGuarantee, check_with, learner_bounds};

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
    objective: Objective,
    spite: Option<Rational>,
    /// The game whose types the menu caps: the same, or with spiteful types.
    capped: Game,
    /// What its own profile pays each of those.
    menu_caps: Vec<Rational>,
    /// What they come to in the true payoffs.
    caps: Vec<Rational>,
    /// The checker works out all that the learner promises.
    bounds: Arc<LearnerBounds>,
    certified: Option<CertifiedGuarantee>,
    pub(super) policy: Policy,
}

impl Committed {
    /// As [`Self::new_with`], with no monitor.
    #[doc(hidden)]
    pub fn new(certificate: &Certificate) -> Result<Self> {
        Self::new_with(certificate, &Monitor::default())
    }

    /// Checks the certificate, which may be [`Solution::certificate`](crate::Solution::certificate)
    /// or one read from a file, and builds its learner without solving anything.
    ///
    /// # Errors
    /// If the certificate is rejected, states only a verdict, or has a game past the solver's limits.
    /// Also if the monitor stops the call.
    pub fn new_with(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        let claim = check_with(certificate, monitor)?;
        let file = certificate.file();
        let game = Game::from_record(&file.game, monitor)?;
        let spite = file.spite.as_ref().map(Number::value).transpose()?;
        let capped = game.with_spite(spite.as_ref(), monitor)?;
        let policy = Policy::read(file, &capped, monitor)?;
        let menu_caps = caps_of(&capped, policy.profiles())?;

        let bounds = learner_bounds(file, monitor)?;
        let in_true_payoffs = |(type_index, cap): (usize, &Rational)| {
            Rational::from(bounds.in_true_payoffs(type_index, Fraction(cap.into())))
        };
        Ok(Self {
            caps: menu_caps.iter().enumerate().map(in_true_payoffs).collect(),
            bounds: Arc::new(bounds),
            certified: CertifiedGuarantee::of(&claim),
            policy,
            class: file.class,
            objective: Objective::of_claim(&claim),
            game,
            spite,
            capped,
            menu_caps,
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

    pub(crate) fn objective(&self) -> &Objective {
        &self.objective
    }

    /// The profiles that the opponent can ask for, one per type.
    pub fn profiles(&self) -> &[Profile] {
        self.policy.profiles()
    }

    /// The spite of the certificate, if it has one.
    pub fn spite(&self) -> Option<&Rational> {
        self.spite.as_ref()
    }

    /// The guarantee that the certificate claims, if it has one.
    pub(crate) fn certified_guarantee(&self) -> Option<&CertifiedGuarantee> {
        self.certified.as_ref()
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

    /// Each matrix that the menu caps, with the most that any play of this many rounds averages by it.
    pub(crate) fn capped_payoffs(&self, rounds: u64) -> impl Iterator<Item = (&Matrix, Rational)> {
        let bounds = self.bounds.per_round(Some(rounds));
        let payoffs = self.capped.payoffs().iter().enumerate();
        payoffs.map(move |(type_index, payoff)| (payoff, bounds.most_paid(type_index).into()))
    }

    /// What the learner earns in the limit from a type that follows its schedule.
    pub(crate) fn value_of_following(&self, index: usize) -> Rational {
        self.policy.profile_of(index).value(self.game.reward(index))
    }

    /// Whether the opponent has deviated.
    pub fn has_fallen_back(&self) -> bool {
        self.policy.deviation().is_some()
    }

    /// The round in which the opponent deviated, counted from 1. The fallback starts in the next.
    pub fn deviation_round(&self) -> Option<u64> {
        self.policy.deviation()
    }

    /// What each type can earn at most, and the kind of regret that the class forbids.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let bounds = self.bounds.per_round(Some(rounds));
        let regret = bounds.most_regret().map(Rational::from);
        let most_earned = |type_index| bounds.most_earned(type_index).into();
        Guarantee {
            swap_regret: regret.clone().filter(|_| self.class == Class::NoSwapRegret),
            regret,
            opponent_values: Some((0..self.game.types()).map(most_earned).collect()),
        }
    }

    /// The least that the learner averages over some rounds against each type, if the opponent does
    /// at least as well by that type's payoffs as by following its schedule. Without spite there is
    /// no such bound.
    pub fn least_earnings(&self, rounds: u64) -> Option<Vec<Rational>> {
        let bounds = self.bounds.per_round(Some(rounds));
        let no_slack = Fraction(Default::default());
        let least = |type_index| Some(bounds.least_earned(type_index, &no_slack)?.into());
        (0..self.game.types()).map(least).collect()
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
        self.policy.next_move(self.game.rows(), monitor)
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        self.policy.observe(reply, monitor)
    }
}
