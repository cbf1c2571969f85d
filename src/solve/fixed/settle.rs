//! Bounds a case exactly, for when floating point cannot tell its bound from the best mix.

use super::active::Active;
use super::case::{Case, MixProblem};
use super::choice::Relaxed;
use super::exact::{self, ExactMultipliers};
use super::layout::Start;
use super::proof::CaseProof;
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
    let has_parts = case.allowed.iter().any(|allowed| allowed.len() > 1);
    let size = case.vertices.len();
    if !has_parts {
        let all: Vec<usize> = (0..size).collect();
        let solved = exact::solve(setting, case, &all, level)?;
        return Ok(Some(settled(setting, solved)));
    }

    // With ties, the learner's best cells often give the bound.
    let mut solved = exact::ExactRelaxation {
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
        return Ok(Some(settled(setting, solved)));
    }

    let mut active = Active::new(size, start.vertices());
    if active.list().is_empty() {
        active.grow(&sums, |_| true);
    }
    loop {
        let listed = active.list();
        if entries(case, listed.len()) > MAX_ENTRIES {
            return Ok(None);
        }
        solved = exact::solve(setting, case, &listed, level)?;
        if listed.len() == size
            || !active.grow(&by_vertex(setting, case, &solved.multipliers)?, |sum| {
                *sum > solved.bound
            })
        {
            return Ok(Some(settled(setting, solved)));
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

fn settled(setting: &MixProblem, solved: exact::ExactRelaxation) -> Settled {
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
        let shares = multipliers.shares.iter();
        let omega: Rational = shares
            .map(|(number, share)| {
                Rational::whole(share) * setting.weightings[*number].weight(owner)
            })
            .sum();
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
