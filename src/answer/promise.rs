//! What the learner earns in the limit. A value is promised only where it is proved.

use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result};
use crate::check::Class;
use crate::game::Game;
use crate::learn::{Algorithm, BlumMansour, Committed, Maximin};

/// What a learner promises of a play, beyond the bounds that hold against every opponent.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Promise {
    /// What the learner earns in the limit, if anything is proved.
    pub learner_value: Option<Rational>,
    /// What that value assumes, or else why there is none.
    pub basis: PromiseBasis,
    /// Under spite, the least that it earns over the rounds that were played, on the same condition.
    pub least_learner_value: Option<Rational>,
    /// The most that each type earns in the limit, if that can no longer change.
    pub caps: Option<Vec<Rational>>,
    /// For Algorithm 2, whether no play can lower its level again, if that is known.
    pub level_settled: Option<bool>,
}

/// What a promised value assumes, or why there is none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PromiseBasis {
    /// The type follows its schedule.
    Following,
    /// The type does as well as by following its schedule.
    AsGoodAsFollowing,
    /// The type best-responds to a fixed mix, with friendly ties.
    Responding,
    /// The type does as well as by its response to a fixed mix.
    AsGoodAsResponding,
    /// The type best-responds to a learner without swap regret, with friendly ties.
    Leading,
    /// There is none, since this learner promises no value or the opponent has no type.
    Inapplicable,
    /// There is none, since the opponent has one action and cannot pick a profile.
    OneColumn,
    /// There is none, since the level of Algorithm 2 can still fall.
    Unsettled,
    /// There is none, since it is not known whether that level can still fall.
    PerhapsUnsettled,
    /// There is none, since the value depends on how the learner breaks its ties.
    LearnersTies,
    /// There is none, since a stop came before the value was found.
    Stopped,
}

impl Promise {
    /// `index` is the opponent's type, if it has one.
    pub(super) fn of(
        game: &Game,
        learner: &Algorithm,
        index: Option<usize>,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let grace = &monitor.with_grace();
        let found = match (learner, index) {
            (Algorithm::Maximin(learner), _) => Self::of_maximin(game, learner, grace),
            (Algorithm::Committed(learner), _) => Ok(Self::of_committed(learner, index, rounds)),
            (Algorithm::BlumMansour(_), Some(index)) => Self::of_blum_mansour(game, index, grace),
            _ => Ok(Self::none(PromiseBasis::Inapplicable)),
        };
        match found {
            Err(Error::Interrupted) => Ok(Self::none(PromiseBasis::Stopped)),
            found => found,
        }
    }

    fn none(basis: PromiseBasis) -> Self {
        Self {
            learner_value: None,
            basis,
            least_learner_value: None,
            caps: None,
            level_settled: None,
        }
    }

    fn of_maximin(game: &Game, learner: &Maximin, monitor: &Monitor) -> Result<Self> {
        let level_settled = learner.is_settled(monitor)?;
        let basis = match level_settled {
            // The profiles of a level may then earn it only against their own types.
            _ if game.columns() == 1 && game.types() > 1 => PromiseBasis::OneColumn,
            Some(true) => PromiseBasis::Following,
            Some(false) => PromiseBasis::Unsettled,
            None => PromiseBasis::PerhapsUnsettled,
        };
        Ok(Self {
            learner_value: (basis == PromiseBasis::Following).then(|| learner.level().clone()),
            // Each abort raises the caps.
            caps: (level_settled == Some(true)).then(|| learner.caps().to_vec()),
            level_settled,
            ..Self::none(basis)
        })
    }

    fn of_committed(learner: &Committed, index: Option<usize>, rounds: u64) -> Self {
        let basis = match (index, learner.class(), learner.spite()) {
            (None, ..) => PromiseBasis::Inapplicable,
            (_, Class::Fixed, None) => PromiseBasis::Responding,
            (_, Class::Fixed, Some(_)) => PromiseBasis::AsGoodAsResponding,
            (_, _, None) => PromiseBasis::Following,
            (_, _, Some(_)) => PromiseBasis::AsGoodAsFollowing,
        };
        let least = |index| Some(learner.least_earnings(rounds)?.swap_remove(index));
        Self {
            learner_value: index.map(|index| learner.value_of_following(index)),
            least_learner_value: index.and_then(least),
            caps: Some(learner.caps().to_vec()),
            ..Self::none(basis)
        }
    }

    fn of_blum_mansour(game: &Game, index: usize, monitor: &Monitor) -> Result<Self> {
        Ok(match BlumMansour::limit_value(game, index, monitor)? {
            None => Self::none(PromiseBasis::LearnersTies),
            learner_value => Self {
                learner_value,
                ..Self::none(PromiseBasis::Leading)
            },
        })
    }
}
