//! What an accepted certificate proves, in the solver's own types.

use num_rational::BigRational;

use crate::base::number::{Rational, clear_denominators};
use crate::base::{Monitor, Result, Strategy};
use crate::check::{Certificate, Claim, Class};
use crate::game::{Game, Objective};
use crate::solve::{CertifiedGuarantee, Solution, Verdict, check_for_with, check_with};

/// A certificate that the checker has accepted.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Acceptance {
    /// The certificate.
    pub certificate: Certificate,
    /// What it proves.
    pub statement: Statement,
    /// Whether it was matched with a given game. If not, it speaks of the game inside it.
    pub game_matched: bool,
}

/// A [`Claim`] in the solver's own types.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for a whole certificate"
)]
pub enum Statement {
    /// The best commitment for an objective lies between two bounds.
    Optimum {
        /// It lists its priors, unless it is maximin.
        objective: Objective,
        /// The bounds, and what they are about.
        bounds: CertifiedBounds,
    },
    /// Some caps are valid, or are not.
    Caps {
        /// The most that each type may earn.
        caps: Vec<Rational>,
        /// Whether some algorithm holds each type to its cap.
        verdict: Verdict,
    },
}

/// What a certificate of `solve` proves. Each field is as in a [`Solution`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CertifiedBounds {
    /// The algorithms that compete.
    pub class: Class,
    /// What the certificate's menu earns, at least.
    pub lower: Rational,
    /// What no algorithm of the class beats.
    pub upper: Rational,
    /// The spite, if the commitment is against spiteful types.
    pub spite: Option<Rational>,
    /// Whether the learner that the certificate describes earns `lower`, with no regret that the class forbids.
    pub playable: bool,
    /// What it guarantees over a horizon, or against types with some slack.
    pub guarantee: Option<CertifiedGuarantee>,
}

impl Acceptance {
    /// Does what `menusmith check` does. With a game, the certificate must be about that game.
    ///
    /// # Errors
    /// [`Error::Rejected`](crate::Error::Rejected), or [`Error::Interrupted`](crate::Error::Interrupted) if the
    /// certificate was not judged in time.
    pub fn of(certificate: Certificate, game: Option<&Game>, monitor: &Monitor) -> Result<Self> {
        let claim = match game {
            Some(game) => check_for_with(&certificate, &game.record_json(), monitor)?,
            None => check_with(&certificate, monitor)?,
        };
        Ok(Self {
            certificate,
            statement: Statement::of(&claim),
            game_matched: game.is_some(),
        })
    }
}

fn rationals(values: &[BigRational]) -> Vec<Rational> {
    values.iter().map(Rational::from).collect()
}

impl Statement {
    fn of(claim: &Claim) -> Self {
        match claim {
            Claim::Enclosure {
                class,
                lower,
                upper,
                playable,
                ..
            }
            | Claim::UnderSpite {
                class,
                lower,
                upper,
                playable,
                ..
            } => {
                let spite = match claim {
                    Claim::UnderSpite { spite, .. } => Some(spite.into()),
                    _ => None,
                };
                let bounds = CertifiedBounds {
                    class: *class,
                    lower: lower.into(),
                    upper: upper.into(),
                    spite,
                    playable: *playable,
                    guarantee: CertifiedGuarantee::of(claim),
                };
                Self::Optimum {
                    objective: Objective::of_claim(claim),
                    bounds,
                }
            }
            Claim::Valid { caps, slack } => Self::Caps {
                caps: rationals(caps),
                verdict: match Rational::from(slack) {
                    slack if slack.is_zero() => Verdict::Valid,
                    slack => Verdict::ValidWithin(slack),
                },
            },
            Claim::Invalid { caps, witness } => {
                let (weights, _) = clear_denominators(&rationals(witness));
                Self::Caps {
                    caps: rationals(caps),
                    verdict: Verdict::Invalid(Strategy::of_weights(weights)),
                }
            }
        }
    }

    /// Whether it speaks of algorithms, and not only of menus. A verdict always does, since it asks
    /// the opponent to pick nothing.
    pub fn is_playable(&self) -> bool {
        match self {
            Self::Optimum { bounds, .. } => bounds.playable,
            Self::Caps { .. } => true,
        }
    }
}

impl CertifiedBounds {
    pub(crate) fn of(solution: &Solution) -> Self {
        Self {
            class: solution.class(),
            lower: solution.lower().clone(),
            upper: solution.upper().clone(),
            spite: solution.spite().cloned(),
            playable: solution.is_playable(),
            guarantee: solution.guarantee().cloned(),
        }
    }
}
