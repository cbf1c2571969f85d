//! A certified answer.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::CertifiedGuarantee;
use super::master::Assignment;
use super::pieces::Baseline;
use crate::base::number::Rational;
use crate::base::{Ending, Monitor, Result, Status, Stop, Strategy, or_panic};
use crate::check::{Certificate, Class};
use crate::game::menu::Menu;
use crate::game::{Game, Objective, Profile};
use crate::lp::Effort;

/// The best commitment found, with a certificate that the checker has accepted. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct Solution {
    pub(super) certified: Arc<Certified>,
    pub(super) history: Vec<Stage>,
    pub(super) gap: Rational,
    pub(super) ending: Ending,
    /// The first work beyond the bounds that a stop cut short.
    pub(crate) unfinished: Option<Unfinished>,
}

/// Work that a stop cut short, though the bounds may be within the gap.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Unfinished {
    pub work: Work,
    pub status: Status,
}

/// What a solve does beside closing its bounds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Work {
    /// Making an answer exact, where it can be, and undominated.
    Finishing,
    ChoosingSpite,
    Baseline,
    SolvingWithoutSpite,
    /// The explanation or a picture, each of which has a warning of its own.
    Presenting,
}

#[derive(Debug)]
pub(super) struct Certified {
    pub game: Game,
    pub objective: Objective,
    pub lower: Rational,
    pub upper: Rational,
    /// It is worked out after the answer, or else when it is first asked for.
    pub baseline: OnceLock<Baseline>,
    pub spite: Option<Rational>,
    pub playable: bool,
    pub guarantee: Option<CertifiedGuarantee>,
    /// What each type earns by its true payoffs. The caps of the assignment are by the spiteful ones.
    pub opponent_values: Vec<Rational>,
    pub assignment: Assignment,
    pub certificate: Certificate,
}

/// A certified enclosure on the way to the answer, and the work done by then.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stage {
    /// The lower bound.
    pub lower: Rational,
    /// The upper bound.
    pub upper: Rational,
    /// How often the validity oracle had been asked about new caps.
    pub oracle_calls: usize,
    /// How many cuts it had given.
    pub cuts: usize,
    /// How many cells its covers had, or in the class `fixed`, how many nodes its search had.
    pub cells: usize,
}

impl Stage {
    /// The stage before the oracle is asked anything.
    pub(super) fn first(lower: Rational, upper: Rational) -> Self {
        Self {
            lower,
            upper,
            oracle_calls: 0,
            cuts: 0,
            cells: 0,
        }
    }
}

impl Solution {
    /// The game that was given, with its true types.
    pub fn game(&self) -> &Game {
        &self.certified.game
    }

    /// The algorithms among which this is the best.
    pub fn class(&self) -> Class {
        self.certified.certificate.file().class
    }

    /// What was maximised.
    pub fn objective(&self) -> &Objective {
        &self.certified.objective
    }

    /// The spite, if the commitment is against spiteful types.
    pub fn spite(&self) -> Option<&Rational> {
        self.certified.spite.as_ref()
    }

    /// What it guarantees, if a horizon or [`Options::opponent_slack`](crate::Options::opponent_slack)
    /// chose the spite.
    pub fn guarantee(&self) -> Option<&CertifiedGuarantee> {
        self.certified.guarantee.as_ref()
    }

    /// Whether the learner that the certificate describes earns [`Self::lower`], with no regret that the
    /// class forbids. It can be false only if the opponent has one action, and so cannot pick from a menu.
    pub fn is_playable(&self) -> bool {
        self.certified.playable
    }

    /// The objective at [`Self::profiles`]. The menu earns at least this if the types break ties in
    /// the learner's favour, or under spite, however they break them.
    pub fn lower(&self) -> &Rational {
        &self.certified.lower
    }

    /// No algorithm of the class earns more. Under spite, that is from the spiteful types only.
    pub fn upper(&self) -> &Rational {
        &self.certified.upper
    }

    /// Whether the two bounds are equal.
    pub fn is_exact(&self) -> bool {
        self.lower() == self.upper()
    }

    /// False if the search ended while the bounds were further apart than the gap.
    pub fn is_complete(&self) -> bool {
        self.width() <= self.gap
    }

    /// [`Status::Complete`] if the bounds are within the gap, and no stop cut any work short. Otherwise
    /// it says why the search ended.
    pub fn status(&self) -> Status {
        if self.is_complete() {
            self.unfinished
                .map_or(Status::Complete, |unfinished| unfinished.status)
        } else {
            self.ending.status()
        }
    }

    /// Records that a stop cut this work short, unless it cut earlier work short.
    pub(crate) fn cut_short(&mut self, work: Work, status: Status) {
        self.unfinished.get_or_insert(Unfinished { work, status });
    }

    /// The fault in menusmith that ended the search, if one did. The bounds stand.
    pub fn failure(&self) -> Option<&str> {
        self.ending.failure()
    }

    /// The fault or the limit that kept it from its gap, if one did.
    pub(crate) fn cause(&self) -> Option<&str> {
        self.failure().or(self
            .ending
            .cause()
            .filter(|_| self.status() == Status::SizeLimit))
    }

    /// Records how the search ended, for the monitor too, whose last stage is still marked running.
    pub(super) fn ended(self, ending: Ending, monitor: &Monitor) -> Self {
        let status = ending.status();
        let mut solution = Self { ending, ..self };
        if matches!(status, Status::TimeLimit | Status::Cancelled) {
            solution.cut_short(Work::Finishing, status);
        }
        monitor.publish(solution.clone());
        solution
    }

    pub(crate) fn width(&self) -> Rational {
        self.upper() - self.lower()
    }

    pub(crate) fn gap(&self) -> &Rational {
        &self.gap
    }

    /// The objective under the menu M_NSR, from the true types, with ties in the learner's favour.
    /// It is exact, but not in the certificate. If the learner has ties, a given no-swap-regret
    /// algorithm can earn more or less, and [`Class::NoSwapRegret`] finds the best.
    ///
    /// If a stop came before it was found, this call works it out, however long that takes.
    pub fn no_swap_regret(&self) -> &Rational {
        let afresh = || {
            let baseline = self.baseline_afresh(&Effort::guided(&Monitor::default()));
            or_panic(baseline.map_err(Into::into))
        };
        &self.certified.baseline.get_or_init(afresh).value
    }

    /// `None` if it has not been worked out.
    pub(crate) fn baseline(&self) -> Option<&Baseline> {
        self.certified.baseline.get()
    }

    /// Takes the baseline of another solution for the same game and objective, if that has one.
    pub(crate) fn share_baseline(&self, other: &Self) {
        if let Some(baseline) = other.baseline() {
            self.certified.baseline.get_or_init(|| baseline.clone());
        }
    }

    pub(super) fn baseline_afresh(&self, effort: &Effort) -> Result<Baseline, Stop> {
        let weightings = self.objective().weightings(self.game());
        Baseline::of(
            self.game(),
            &weightings.expect("the objective was certified"),
            effort,
        )
    }

    /// Adds the baseline, unless it has one. After a stop, `find` gets a moment more.
    pub(super) fn with_baseline(
        mut self,
        effort: &Effort,
        find: impl FnOnce(&Self, &Effort) -> Result<Baseline, Stop>,
    ) -> Self {
        if self.baseline().is_some() {
            return self;
        }
        let graced = Effort {
            monitor: effort.monitor.with_last_moment(),
            ..effort.clone()
        };
        match find(&self, &graced) {
            Ok(baseline) => drop(self.certified.baseline.set(baseline)),
            Err(stop) => self.cut_short(
                Work::Baseline,
                effort.monitor.stopped().unwrap_or(stop.into()),
            ),
        }
        effort.monitor.publish(self.clone());
        self
    }

    /// The profile to which each type is steered.
    pub fn profiles(&self) -> &[Profile] {
        &self.certified.assignment.profiles
    }

    /// What each type earns at its profile. The menu offers it no more, unless under spite the
    /// learner earns more too.
    pub fn opponent_values(&self) -> &[Rational] {
        &self.certified.opponent_values
    }

    /// What the learner earns against each type.
    pub fn learner_values(&self) -> &[Rational] {
        &self.certified.assignment.earnings
    }

    /// The learner's mix, in the class [`Class::Fixed`].
    pub fn mix(&self) -> Option<Strategy> {
        (self.class() == Class::Fixed).then(|| self.profiles()[0].learner_mix())
    }

    /// As [`Self::menu_with`], with no monitor, and a panic in place of an error.
    #[doc(hidden)]
    pub fn menu(&self) -> Menu {
        or_panic(self.menu_with(&Monitor::default()))
    }

    /// The menu to commit to: the profiles of the class that pay no type more than its own does.
    /// Under spite, those are the spiteful types. That of a fixed mix is all that the opponent can
    /// make of it.
    ///
    /// # Errors
    /// [`Error::Interrupted`](crate::Error::Interrupted), or if the menu is too large to build.
    pub fn menu_with(&self, monitor: &Monitor) -> Result<Menu> {
        if let Some(mix) = self.mix() {
            return Menu::of_fixed_mix(self.game(), &mix, monitor);
        }
        let changed = self.game().with_spite(self.spite(), monitor)?;
        committed_menu(
            &changed,
            self.class(),
            &self.certified.assignment.caps,
            monitor,
        )
    }

    /// The proof of both bounds.
    pub fn certificate(&self) -> &Certificate {
        &self.certified.certificate
    }

    /// Each enclosure that was certified, ending with this one.
    pub fn history(&self) -> &[Stage] {
        &self.history
    }
}

pub(crate) fn committed_menu(
    game: &Game,
    class: Class,
    caps: &[Rational],
    monitor: &Monitor,
) -> Result<Menu> {
    let capped = Menu::capped(game, caps)?;
    match class {
        Class::General | Class::Fixed => Ok(capped),
        Class::NoRegret | Class::Algorithm1 => {
            capped.intersection(Menu::no_regret_with(game, monitor)?)
        }
        Class::NoSwapRegret => capped.intersection(Menu::no_swap_regret_with(game, monitor)?),
    }
}

impl Monitor {
    /// The best certified answer so far of the solve that this watches.
    pub fn best(&self) -> Option<Solution> {
        self.published()
    }
}
