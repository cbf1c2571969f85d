//! What two of the learners earn in the limit, where that is proved.

use super::responder::reachable_equilibrium;
use super::{BlumMansour, Maximin};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result};
use crate::game::Game;
use crate::game::regions::Regions;
use crate::game::stackelberg::opponent_leads;
use crate::lp::Effort;
use crate::solve::{Options, Verdict, validity};

/// A cover of a simplex with more vertices than this can take far longer than the play did.
const MAX_COVERED_VERTICES: usize = 5;

impl Maximin {
    /// Whether the level can never fall again, which is so exactly when its caps are valid. `None`
    /// if a bounded search cannot tell. Until it has settled, the level is no promise.
    ///
    /// # Errors
    /// [`Error::Interrupted`].
    pub fn is_settled(&self, monitor: &Monitor) -> Result<Option<bool>> {
        let game = &self.game;
        let mut options = Options::default().monitor(monitor);
        if game.columns().min(game.types()) > MAX_COVERED_VERTICES {
            // So wide a gap leaves only the search for a witness, and one short try at a cover.
            options = options.gap(game.payoff_range() + Rational::ONE);
        }

        let found = match validity(game, self.caps(), &options) {
            Ok(found) => found,
            // Its cover would be past the limits.
            Err(Error::Input(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        match found.verdict() {
            Verdict::Valid => Ok(Some(true)),
            Verdict::Invalid(_) => Ok(Some(false)),
            Verdict::ValidWithin(_) => Ok(monitor.poll().map(|()| None)?),
        }
    }
}

impl BlumMansour {
    /// What it earns in the limit from a best response of type `index` that breaks ties in its
    /// favour, or `None` if that depends on how the learner breaks its own.
    ///
    /// The play ends up in M_NSR, so nothing does better than that menu's best point. But the
    /// opponent can steer only toward a response that is somewhere the only best one.
    pub(crate) fn limit_value(
        game: &Game,
        index: usize,
        monitor: &Monitor,
    ) -> Result<Option<Rational>> {
        let effort = Effort::guided(monitor);
        let regions = Regions::new(game.learner(), &effort)?;
        let best = opponent_leads(game, index, &regions, &effort)?;
        let reached = reachable_equilibrium(game, index, &regions, &effort)?;

        // It shares its weight among equal rows, so those must pay both sides alike.
        let pays_alike = |&action: &usize| {
            let matrices = [&game.payoffs()[index], game.reward(index)];
            matrices
                .iter()
                .all(|matrix| matrix.row(action) == matrix.row(reached.response))
        };
        let mut groups = regions.groups().into_iter();
        let group = groups.find(|group| group.contains(&reached.response));

        let holds = reached.value == best.value
            && reached.follower_value == best.follower_value
            && group.is_some_and(|group| group.iter().all(pays_alike));
        Ok(holds.then_some(best.follower_value))
    }
}
