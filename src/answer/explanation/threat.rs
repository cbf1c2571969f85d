//! What the committed learner does after a deviation, and what a type can then get.

use serde::Serialize;

use crate::base::number::Rational;
use crate::base::{Result, Strategy};
use crate::check::certificate::{self, Number};
use crate::game::Game;
use crate::game::menu::caps_of;
use crate::solve::Solution;

/// What the learner does after a deviation, and what a type can then get.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Threat {
    /// What the learner plays from then on.
    #[serde(flatten)]
    pub fallback: Retaliation,
    /// Whether the two lists below are in the payoffs of the spiteful types.
    pub counts_spite: bool,
    /// By type, the most that it averages in the long run after a deviation.
    pub most: Vec<Rational>,
    /// What each type's own profile pays it.
    pub offered: Vec<Rational>,
}

/// What the learner plays after a deviation.
#[derive(Debug, Clone, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Retaliation {
    /// The learner of the class `fixed` takes no notice.
    Unchanged {
        /// The mix that it plays all along.
        mix: Strategy,
    },
    /// The learner turns to one mix for ever.
    Mix {
        /// That mix.
        mix: Strategy,
    },
    /// The learner plays without swap regret.
    NoSwapRegret {
        /// The actions that it uses.
        actions: Vec<usize>,
    },
    /// The learner steers the play back under every cap, by Blackwell's approachability.
    Approach,
}

impl Threat {
    /// `capped` has the types that the certificate caps.
    pub(super) fn of(solution: &Solution, capped: &Game) -> Result<Self> {
        let fallback = match (solution.mix(), &solution.certificate().file().menu) {
            (Some(mix), _) => Retaliation::Unchanged { mix },
            (None, menu) => {
                Retaliation::of(menu.as_ref().expect("it has a mix or a menu"), capped)?
            }
        };

        // Against one mix, the best that the true types can do is plain.
        if let Retaliation::Unchanged { mix } | Retaliation::Mix { mix } = &fallback {
            let payoffs = solution.game().payoffs().iter();
            let most = payoffs.filter_map(|payoff| payoff.by_column(mix).into_iter().max());
            return Ok(Self {
                counts_spite: false,
                most: most.collect(),
                offered: solution.opponent_values().to_vec(),
                fallback,
            });
        }

        let offered = caps_of(capped, solution.profiles())?;
        let mut most = offered.clone();
        // Constant answers hold a type to the cap that they prove, which may be below its offer.
        if let (Retaliation::NoSwapRegret { .. }, Some(menu)) =
            (&fallback, &solution.certificate().file().menu)
        {
            for (most, cap) in most.iter_mut().zip(&menu.caps) {
                *most = cap.value()?.min(most.clone());
            }
        }
        Ok(Self {
            fallback,
            counts_spite: solution.spite().is_some(),
            most,
            offered,
        })
    }
}

impl Retaliation {
    /// This is the play that `learn::fallback` chooses.
    fn of(menu: &certificate::Menu, game: &Game) -> Result<Self> {
        Ok(match menu.constant_answers().as_deref() {
            None => Self::Approach,
            Some([answer]) => Self::Mix {
                mix: Strategy::from_record(&answer.mix, game.rows())?,
            },
            Some(answers) => {
                let weights = answers.iter().flat_map(|answer| &answer.mix);
                let totals = Number::dense(
                    weights.map(|(action, weight)| (*action, weight)),
                    game.rows(),
                )?;
                let actions = (0..game.rows()).filter(|&action| totals[action] != 0);
                Self::NoSwapRegret {
                    actions: actions.collect(),
                }
            }
        })
    }
}
