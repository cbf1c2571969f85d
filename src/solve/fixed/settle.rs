//! Bounds a case exactly, for when floating point cannot tell its bound from the best mix.

use super::active::Active;
use super::case::{Case, MixProblem};
use super::choice::Relaxed;
use super::exact::{self, ExactMultipliers, ExactRelaxation};
use super::proof::CaseProof;
use super::stand_in::StandIn;
use super::start::Start;
use crate::base::number::{Integer, ONE, Rational};
use crate::base::{Stop, Strategy};
use crate::check::certificate::{Leaf, Number};

/// The most entries on parts, for a case that could be divided instead.
const MAX_ENTRIES: usize = 1_000_000;

pub(super) struct Settled {
    pub proof: CaseProof,
    /// The optimum, and its mix, if it is above the level.
    pub optimum: Option<(Relaxed, Strategy)>,
}

/// `None` if the program is too large, which it never is once every type is decided. No type may
/// lack a response.
pub(super) fn settle(
    setting: &MixProblem,
    case: &Case,
    level: &Rational,
    start: &Start,
) -> Result<Option<Settled>, Stop> {
    let (reduced, stand_ins) = setting.reduced(case);
    Ok(solve(setting, &reduced, level, start)?.map(|mut solved| {
        add_absent(setting, &mut solved.multipliers, &stand_ins);
        settled(setting, solved)
    }))
}

fn solve(
    setting: &MixProblem,
    case: &Case,
    level: &Rational,
    start: &Start,
) -> Result<Option<ExactRelaxation>, Stop> {
    let has_parts = case.allowed.iter().any(|allowed| allowed.len() > 1);
    let size = case.vertices.len();
    if !has_parts {
        let all: Vec<usize> = (0..size).collect();
        let solved = exact::solve(setting, case, &all, level, None)?;
        return Ok(Some(solved));
    }

    // With ties, the learner's best cells often give the bound.
    let mut solved = ExactRelaxation {
        multipliers: ExactMultipliers {
            shares: (0..setting.weightings.len())
                .map(|number| (number, ONE))
                .collect(),
            preferences: Vec::new(),
        },
        bound: level.clone(),
        optimum: None,
    };
    let sums = by_vertex(setting, case, &solved.multipliers)?;
    if sums.iter().all(|sum| sum <= level) {
        return Ok(Some(solved));
    }

    let mut active = Active::new(size, start.vertices());
    if let Some(tied) = close_by_tight_rows(setting, case, level, start, &mut active)? {
        return Ok(Some(tied));
    }

    if active.list().is_empty() {
        active.grow(&sums, |_| true);
    }
    loop {
        let listed = active.list();
        if entries(case, listed.len()) > MAX_ENTRIES {
            return Ok(None);
        }
        solved = exact::solve(setting, case, &listed, level, None)?;
        if listed.len() == size
            || !active.grow(&by_vertex(setting, case, &solved.multipliers)?, |sum| {
                *sum > solved.bound
            })
        {
            return Ok(Some(solved));
        }
    }
}

/// If the case only ties with the best mix, the rows that floating point found tight will show it.
/// `None` if they do not.
fn close_by_tight_rows(
    setting: &MixProblem,
    case: &Case,
    level: &Rational,
    start: &Start,
    active: &mut Active,
) -> Result<Option<ExactRelaxation>, Stop> {
    if start.vertices().next().is_none() {
        return Ok(None);
    }
    loop {
        let solved = exact::solve(setting, case, &active.list(), level, Some(start))?;
        if solved.optimum.is_some() {
            return Ok(None);
        }
        let sums = by_vertex(setting, case, &solved.multipliers)?;
        if !active.grow(&sums, |sum| sum > level) {
            return Ok(Some(solved));
        }
    }
}

fn entries(case: &Case, vertices: usize) -> usize {
    let pairs = case.allowed.iter().zip(&case.unbeaten);
    pairs
        .filter(|(allowed, _)| allowed.len() > 1)
        .map(|(allowed, rivals)| {
            allowed.len() * vertices * (allowed.len() * rivals.len() + vertices)
        })
        .sum()
}

/// A type's ω in the leaf's rule.
fn omega(setting: &MixProblem, multipliers: &ExactMultipliers, owner: usize) -> Rational {
    let shares = multipliers.shares.iter();
    shares
        .map(|(number, share)| Rational::whole(share) * setting.weightings[*number].weight(owner))
        .sum()
}

/// Adds the multipliers of the responses that were left out.
fn add_absent(setting: &MixProblem, multipliers: &mut ExactMultipliers, stand_ins: &[&StandIn]) {
    let mut added = Vec::new();
    for &&StandIn {
        owner,
        absent,
        present,
        ref rate,
    } in stand_ins
    {
        for ([.., rival], multiplier) in multipliers
            .preferences
            .iter()
            .filter(|(name, _)| name[..2] == [owner, present])
        {
            added.push(([owner, absent, *rival], multiplier.clone()));
        }
        let needed = rate * omega(setting, multipliers, owner);
        if needed.is_positive() {
            added.push(([owner, absent, present], needed.floor() + ONE));
        }
    }
    multipliers.preferences.extend(added);
}

fn settled(setting: &MixProblem, solved: ExactRelaxation) -> Settled {
    let ExactMultipliers {
        shares,
        preferences,
    } = solved.multipliers;
    let record = |([owner, response, rival], multiplier): ([usize; 3], Integer)| {
        (owner, response, rival, Number::from(&multiplier))
    };
    let leaf = Leaf {
        weightings: Number::indexed(&shares),
        multipliers: preferences.into_iter().map(record).collect(),
    };
    Settled {
        proof: CaseProof {
            leaf,
            rough: setting.rough(&solved.bound),
            bound: solved.bound,
        },
        optimum: solved.optimum,
    }
}

/// The sum in the leaf's rule, over `S`.
fn by_vertex(
    setting: &MixProblem,
    case: &Case,
    multipliers: &ExactMultipliers,
) -> Result<Vec<Rational>, Stop> {
    let game = setting.game;
    let mut sums = vec![Rational::ZERO; case.vertices.len()];
    for (owner, allowed) in case.allowed.iter().enumerate() {
        let omega = omega(setting, multipliers, owner);
        let payoff = &game.payoffs()[owner];

        let mut peaks: Vec<Option<Rational>> = vec![None; sums.len()];
        for &response in allowed {
            setting.effort.poll()?;
            let own = multipliers
                .preferences
                .iter()
                .filter(|(name, _)| name[..2] == [owner, response]);
            let own: Vec<_> = own.collect();
            let term = |action: usize| {
                let row = payoff.row(action);
                let leads = own
                    .iter()
                    .map(|([.., rival], multiplier)| multiplier * (&row[response] - &row[*rival]));
                &omega * game.reward(owner).get(action, response)
                    + Rational::ratio(&leads.sum(), payoff.denominator())
            };

            let terms = case.at_vertices(term, |own, other| (own + other) / Rational::from(2));
            for (peak, term) in peaks.iter_mut().zip(terms) {
                *peak = peak.take().max(Some(term));
            }
        }
        for (sum, peak) in sums.iter_mut().zip(peaks.into_iter().flatten()) {
            *sum += peak;
        }
    }

    let total = Rational::whole(&multipliers.shares.iter().map(|(_, share)| share).sum());
    Ok(sums.into_iter().map(|sum| sum / &total).collect())
}
