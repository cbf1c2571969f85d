//! Profiles with short numbers, near given ones.
//!
//! A certificate puts all profiles over one denominator, whose length can grow with the number of
//! types. An optimal profile has no room for rounding. So it is first moved a little toward one that
//! pays its type more, and has room in every limit.
//!
//! The benchmark `crowds` would show a change in the tuned numbers here.

use std::collections::HashSet;

use crate::base::Stop;
use crate::base::number::{ONE, Rational, float_ratio, round_to_total};
use crate::base::parallel::{self, Load};
use crate::game::Profile;
use crate::game::menu::Limit;
use crate::lp::MatrixGame;
use crate::solve::problem::Problem;

/// The room in each limit, on the scale of its floats. Little is asked, so that the payoff can be high.
const ROOM: f64 = 1.0 / 1024.0;
/// How far a profile moves. It costs the learner at most this share of its range.
const SHARE: f64 = 1.0 / 16384.0;
/// The weights sum to 2 to this power. Rounding then takes far less than `ROOM * SHARE`.
const GRID_BITS: u32 = 44;

/// `profiles` are by type. Of equal ones it shortens the first, and it keeps any that is on the grid or has no room.
pub(super) fn all(crowd: &Problem, profiles: &[Profile]) -> Result<Vec<Profile>, Stop> {
    let mut seen = HashSet::new();
    let type_indices =
        (0..profiles.len()).filter(|&type_index| seen.insert(&profiles[type_index].cells));
    let type_indices: Vec<usize> = type_indices.collect();

    let load = Load::NumbersEach(crowd.limits.len() * crowd.game.learner().cells());
    parallel::try_map(type_indices.len(), load, |place| {
        let profile = &profiles[type_indices[place]];
        if (ONE << GRID_BITS) % &profile.total == 0 {
            return Ok(profile.clone());
        }
        Ok(near(crowd, type_indices[place], profile)?.unwrap_or_else(|| profile.clone()))
    })
}

/// A profile of the class that probably pays the type more than `given` does.
fn near(crowd: &Problem, type_index: usize, given: &Profile) -> Result<Option<Profile>, Stop> {
    let payoff = &crowd.game.payoffs()[type_index];
    let mut entries = payoff.line().float.clone();
    for limit in &crowd.limits {
        entries.extend(limit.line.float.iter().map(|gain| -gain - ROOM));
    }
    let Some(roomy) = MatrixGame::new(&entries, payoff.cells(), 1).guess(&crowd.effort.monitor)?
    else {
        return Ok(None);
    };

    let mut shares: Vec<f64> = roomy.reply.iter().map(|share| share * SHARE).collect();
    for (cell, weight) in &given.cells {
        shares[*cell] += (1.0 - SHARE) * float_ratio(weight, &given.total);
    }
    let weights = round_to_total(&shares, GRID_BITS);
    let profile = Profile::of_weights(payoff.size(), weights.into_iter().enumerate());

    let meets = |limit: &Limit| {
        Rational::ratio(&limit.line.dot(&profile.cells), &profile.total) <= limit.bound
    };
    Ok(crowd.limits.iter().all(meets).then_some(profile))
}
