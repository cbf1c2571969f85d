//! Why a commitment works: facts from its certificate, and sentences that state them.
//!
//! Types and actions go by their index, from 0. With serde, this is `explanation` in the JSON of
//! `solve`, which `docs/commands.md` describes.

pub(crate) mod prices;
pub(crate) mod threat;
mod ties;

use std::collections::HashMap;

use serde::Serialize;

use crate::base::{Error, Monitor, Result};
use crate::report::explanation::{Section, sections};
use crate::solve::Solution;
use prices::Constraints;
use threat::Threat;
pub(crate) use ties::HostileTies;

#[derive(Serialize)]
pub(crate) struct Explanation {
    /// The types that share each profile.
    pub offers: Vec<Vec<usize>>,
    pub threat: Threat,
    #[serde(flatten)]
    pub limits: Constraints,
    /// `None` if the run was stopped first, or the menu is too large to build.
    pub hostile_ties: Option<HostileTies>,
    pub sections: Vec<Section>,
}

impl Explanation {
    /// A stop costs only the part on ties, which alone needs linear programs.
    pub fn of(solution: &Solution, monitor: &Monitor) -> Result<Self> {
        let grace = &Monitor::default();
        let capped = solution.game().with_spite(solution.spite(), grace)?;
        let hostile_ties = match HostileTies::of(solution, monitor) {
            Ok(hostile) => Some(hostile),
            Err(Error::Interrupted | Error::Input(_)) => None,
            Err(error) => return Err(error),
        };

        let mut explanation = Self {
            offers: offers(solution),
            threat: Threat::of(solution, &capped)?,
            limits: Constraints::of(solution, &capped)?,
            hostile_ties,
            sections: Vec::new(),
        };
        explanation.sections = sections(solution, &explanation);
        Ok(explanation)
    }
}

/// In the order of each offer's first type.
fn offers(solution: &Solution) -> Vec<Vec<usize>> {
    let mut offers: Vec<Vec<usize>> = Vec::new();
    let mut places = HashMap::new();
    for (owner, profile) in solution.profiles().iter().enumerate() {
        // The profiles of a solution have one total, so equal ones have equal weights.
        let place = *places.entry(&profile.cells).or_insert(offers.len());
        if place == offers.len() {
            offers.push(Vec::new());
        }
        offers[place].push(owner);
    }
    offers
}
