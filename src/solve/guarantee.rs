//! What a certificate under spite may guarantee beside its bounds, and how that is written into it.

use serde::{Deserialize, Serialize};

use super::Options;
use super::verify::most_guaranteed;
use crate::base::number::{Rational, bits};
use crate::base::{Halt, Monitor};
use crate::check::Claim;
use crate::check::certificate::{FOURTH_VERSION, File, Number};

/// A guarantee whose denominator is longer than this many bits is rounded down. Each type can add a
/// factor of its own to it, so a crowd's could pass the limit on a number's length.
const LONGEST_DENOMINATOR: i64 = 1024;
/// The significant bits that are then kept, which is more than a double has.
const KEPT_BITS: i64 = 64;

/// What the learner of a certificate earns from types that nearly follow their schedules, however they
/// break ties. The checker has tested it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CertifiedGuarantee {
    /// The rounds that it is about. With none, it is about the limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizon: Option<u64>,
    /// How much less a round than by following a type may earn. With none, it must earn as much.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opponent_slack: Option<Rational>,
    /// The least that the objective comes to, a round.
    pub guaranteed: Rational,
}

impl CertifiedGuarantee {
    pub(crate) fn of(claim: &Claim) -> Option<Self> {
        let Claim::UnderSpite {
            horizon,
            opponent_slack,
            guaranteed,
            ..
        } = claim
        else {
            return None;
        };
        Some(Self {
            guaranteed: guaranteed.as_ref()?.into(),
            horizon: *horizon,
            opponent_slack: opponent_slack.as_ref().map(Rational::from),
        })
    }
}

/// Adds the guarantee that the options ask for, at the figure that the checker works out.
pub(super) fn add_to(file: &mut File, options: &Options, monitor: &Monitor) -> Result<(), Halt> {
    if !options.asks_for_a_guarantee() {
        return Ok(());
    }
    file.version = FOURTH_VERSION;
    file.horizon = options.horizon;
    file.opponent_slack = options.opponent_slack.as_ref().map(Number::from);

    let mut most = most_guaranteed(file, monitor)?;
    if bits(&most.raw_denominator()) > LONGEST_DENOMINATOR {
        most = most.floor_to(most.log2() - KEPT_BITS);
    }
    file.guaranteed = Some((&most).into());
    Ok(())
}
