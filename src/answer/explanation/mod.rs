//! Why a commitment works: facts from its certificate.

mod prices;
mod threat;
mod ties;

use std::collections::HashMap;

use crate::base::{Error, Monitor, Result, Status};
use crate::solve::Solution;

pub use prices::{Constraints, EnvyConstraint, ForcingPlay, RegretConstraint, Temptation};
pub use threat::{Retaliation, Threat};
pub use ties::HostileTies;

/// Why the opponent goes along with a commitment, and what holds its value down. All but
/// `hostile_ties` comes from the certificate's own numbers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explanation {
    pub(crate) solution: Solution,
    /// The types that share each profile.
    pub offers: Vec<Vec<usize>>,
    /// What a deviation leads to.
    pub threat: Threat,
    /// What holds the value down.
    pub constraints: Constraints,
    /// What hostile ties would leave the learner, unless `status` says why that is not known.
    pub hostile_ties: Option<HostileTies>,
    /// Why the work on hostile ties ended.
    pub status: Status,
}

impl Solution {
    /// As [`Self::explain_with`], with no monitor.
    #[doc(hidden)]
    pub fn explain(&self) -> Result<Explanation> {
        self.explain_with(&Monitor::default())
    }

    /// Says why this commitment works.
    /// A stop costs only the part on hostile ties, which alone needs linear programs.
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn explain_with(&self, monitor: &Monitor) -> Result<Explanation> {
        let capped = self.game().with_spite(self.spite(), &Monitor::default())?;
        let (hostile_ties, status) = match HostileTies::of(self, monitor) {
            Ok(hostile) => (Some(hostile), Status::Complete),
            Err(Error::Interrupted | Error::Input(_)) => {
                (None, monitor.stopped().unwrap_or(Status::SizeLimit))
            }
            Err(error) => return Err(error),
        };
        Ok(Explanation {
            solution: self.clone(),
            offers: offers(self),
            threat: Threat::of(self, &capped)?,
            constraints: Constraints::of(self, &capped)?,
            hostile_ties,
            status,
        })
    }
}

impl Explanation {
    /// The stop that cost it the part on hostile ties, if one did.
    pub(crate) fn stop(&self) -> Option<Status> {
        matches!(self.status, Status::TimeLimit | Status::Cancelled).then_some(self.status)
    }
}

/// The types that share each offer, in the order of each offer's first type.
fn offers(solution: &Solution) -> Vec<Vec<usize>> {
    let mut offers: Vec<Vec<usize>> = Vec::new();
    let mut places = HashMap::new();
    for (type_index, profile) in solution.profiles().iter().enumerate() {
        // The profiles of a solution have one total, so equal ones have equal weights.
        let place = *places.entry(&profile.cells).or_insert(offers.len());
        if place == offers.len() {
            offers.push(Vec::new());
        }
        offers[place].push(type_index);
    }
    offers
}
