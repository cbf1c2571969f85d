//! The watch on the floats: an exact total of a play, set against the bound that was promised for it.

use crate::base::number::Rational;
use crate::game::{Game, Profile};
use crate::learn::Algorithm;

/// What a learner bounds against every opponent.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Bounded {
    Regret,
    SwapRegret,
    /// What this type earns.
    Earnings(usize),
    /// What this type earns, less the spite times what the learner does. The guarantee rests on it.
    SpitefulEarnings(usize),
}

/// An average that is above its bound. No play has one while the learner's moves stay within their
/// tolerance.
#[derive(Debug, Clone)]
pub(crate) struct Breach {
    pub of: Bounded,
    pub average: Rational,
    pub bound: Rational,
}

impl Breach {
    /// The first one in a play of this many rounds. Only what is promised is worked out.
    /// The swap regret costs most, so a caller that has it passes it.
    pub(super) fn find(
        game: &Game,
        learner: &Algorithm,
        profile: &Profile,
        rounds: u64,
        swap_regret: Option<Rational>,
    ) -> Option<Self> {
        let guarantee = learner.guarantee(rounds);
        let mut promised = Vec::new();
        if let Some(bound) = guarantee.regret {
            promised.push((Bounded::Regret, profile.regret(game.learner()), bound));
        }
        if let Some(bound) = guarantee.swap_regret {
            let average = swap_regret.unwrap_or_else(|| profile.swap_regret(game.learner()));
            promised.push((Bounded::SwapRegret, average, bound));
        }
        for (index, bound) in guarantee.opponent_values.into_iter().flatten().enumerate() {
            promised.push((
                Bounded::Earnings(index),
                profile.value(&game.payoffs()[index]),
                bound,
            ));
        }

        if let Algorithm::Committed(learner) = learner
            && learner.spite().is_some()
        {
            for (index, (payoff, bound)) in learner.capped_payoffs(rounds).enumerate() {
                promised.push((
                    Bounded::SpitefulEarnings(index),
                    profile.value(payoff),
                    bound,
                ));
            }
        }

        let mut promised = promised.into_iter();
        let (of, average, bound) = promised.find(|(_, average, bound)| average > bound)?;
        Some(Self { of, average, bound })
    }
}
