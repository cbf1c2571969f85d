//! The part of M_NSR that pays no type more than its cap.
//!
//! It has m² half-spaces of m n cells each, which no program of a large game can hold. But a linear function peaks on M_NSR
//! at a Stackelberg equilibrium. So the caps are met by column generation: a small program mixes the profiles so far, and
//! its prices on the caps say which equilibrium to add next.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::hull::Hull;
use super::responses::Responses;
use super::{HalfSpace, Menu};
use crate::base::number::{Integer, Rational, clear_denominators};
use crate::base::{Monitor, Result, Stop};
use crate::game::{Game, Matrix, Profile};
use crate::lp::{Effort, MatrixGame};

#[derive(Debug)]
pub(super) struct CappedResponses {
    game: Game,
    /// M_NSR, with some profiles that meet the caps for its vertices.
    hull: Hull,
    /// They are written out only for a caller that asks for them.
    half_spaces: OnceLock<Result<Vec<HalfSpace>>>,
}

/// The vertices are only a start for the search, so they do not tell two menus apart.
impl PartialEq for CappedResponses {
    fn eq(&self, other: &Self) -> bool {
        self.game.learner() == other.game.learner()
    }
}

impl Eq for CappedResponses {}

impl Hash for CappedResponses {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.game.learner().hash(state);
    }
}

impl Menu {
    /// The part of this menu that has no swap regret. It must be given by half-spaces, and hold the profiles `inside`,
    /// which have none.
    pub(crate) fn without_swap_regret(
        self,
        game: &Game,
        inside: &[Profile],
        monitor: &Monitor,
    ) -> Result<Self> {
        let responses = Responses::of_actions(game.learner(), &Effort::guided(monitor))?;
        let capped = CappedResponses {
            game: game.clone(),
            hull: Hull::new(inside, Some(responses)),
            half_spaces: OnceLock::new(),
        };
        Ok(Self {
            no_swap_regret: Some(Arc::new(capped)),
            ..self
        })
    }
}

impl CappedResponses {
    /// The caps, and then the half-spaces of M_NSR.
    pub fn half_spaces(&self, caps: &[HalfSpace]) -> Result<&[HalfSpace]> {
        let write_out = || {
            let swaps = Menu::no_swap_regret_with(&self.game, &Monitor::default())?;
            Ok([caps, &swaps.half_spaces].concat())
        };
        self.half_spaces
            .get_or_init(write_out)
            .as_deref()
            .map_err(Clone::clone)
    }

    /// The best by `aim` of the profiles of M_NSR that meet the caps. `inside` is one that does, if the vertices may not.
    pub fn maximise(
        &self,
        aim: &Matrix,
        caps: &[HalfSpace],
        inside: Option<Profile>,
        effort: &Effort,
    ) -> Result<Profile, Stop> {
        let mut next = self.hull.maximise(aim, None, effort)?;
        if caps.iter().all(|(payoff, cap)| next.value(payoff) <= *cap) {
            return Ok(next);
        }

        let mut known: Vec<Profile> = inside
            .into_iter()
            .chain(self.hull.vertices.iter().cloned())
            .collect();
        loop {
            known.push(next);
            let (mixture, priced) = best_mixture(&known, aim, caps, effort)?;
            next = self.hull.maximise(&priced, None, effort)?;
            if next.value(&priced) <= mixture.value(&priced) {
                return Ok(mixture);
            }
        }
    }
}

/// The best mixture of the known profiles under the caps, and `aim − Σ price · payoff` at that program's prices.
fn best_mixture(
    known: &[Profile],
    aim: &Matrix,
    caps: &[HalfSpace],
    effort: &Effort,
) -> Result<(Profile, Matrix), Stop> {
    // The option is the aim, and each row of the region is the room under one cap.
    let row = |entry: &dyn Fn(&Profile) -> Rational| {
        clear_denominators(&known.iter().map(entry).collect::<Vec<_>>())
    };
    let mut rows = vec![row(&|profile| profile.value(aim))];
    for (payoff, cap) in caps {
        effort.poll()?;
        rows.push(row(&|profile| cap - profile.value(payoff)));
    }
    let lines = rows.iter().map(|(entries, _)| &entries[..]);
    let saddle = MatrixGame::in_groups(lines.collect(), vec![1]).solve(effort)?;
    let saddle = saddle.expect("a known profile meets the caps");

    let weight = |place: usize| &saddle.weights[place] * &rows[place].1;
    let mut priced = aim.clone();
    for (place, (payoff, _)) in (1..)
        .zip(caps)
        .filter(|(place, _)| saddle.weights[*place] != 0)
    {
        let price = Rational::ratio(&weight(place), &weight(0));
        priced = Matrix::combination([(&Rational::ONE, &priced), (&-price, payoff)]);
    }

    let mut mixture = known[0].clone();
    let mut total = Integer::from(0);
    for (profile, share) in known
        .iter()
        .zip(&saddle.reply)
        .filter(|(_, share)| **share != 0)
    {
        total += share;
        mixture = profile.blend(&Rational::ratio(share, &total), &mixture);
    }
    Ok((mixture, priced))
}
