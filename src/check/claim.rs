//! What the checker says of a certificate that it accepts.

use num_rational::BigRational;

use crate::check::Class;

/// What an accepted certificate proves about the game that it holds.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for a whole certificate"
)]
pub enum Claim {
    /// The best menu of a class earns between `lower` and `upper`, if each type picks its favourite
    /// profile and breaks ties in the learner's favour.
    #[non_exhaustive]
    Enclosure {
        /// The algorithms that compete.
        class: Class,
        /// The objective is the worst mean under these priors; with `None`, the worst type.
        priors: Option<Vec<Vec<BigRational>>>,
        /// What the certificate's menu earns, at least.
        lower: BigRational,
        /// What no algorithm of the class beats.
        upper: BigRational,
        /// Whether the learner that the certificate describes earns `lower`, with no regret that the
        /// class forbids. It can be false only if the opponent has one action, and so cannot pick from a menu.
        playable: bool,
    },
    /// The certificate's menu earns at least `lower` from any types that do as well as by their own
    /// profiles, however they break ties. A type that gives up ε takes at most ε / `spite` more.
    #[non_exhaustive]
    UnderSpite {
        /// The algorithms that compete.
        class: Class,
        /// The objective is the worst mean under these priors; with `None`, the worst type.
        priors: Option<Vec<Vec<BigRational>>>,
        /// The E of the spiteful types U_i − E·R_i. It is positive.
        spite: BigRational,
        /// What the certificate's menu guarantees.
        lower: BigRational,
        /// What no algorithm of the class beats against the spiteful types. It is no bound on what
        /// one earns from the game's own types.
        upper: BigRational,
        /// As for [`Claim::Enclosure`].
        playable: bool,
        /// The rounds that `guaranteed` is about. With none, it is about the limit.
        horizon: Option<u64>,
        /// How much less a round than by following its schedule a type may earn, for `guaranteed`.
        opponent_slack: Option<BigRational>,
        /// What the learner that the certificate describes averages on those terms, at least.
        guaranteed: Option<BigRational>,
    },
    /// The menu that holds each type to its cap plus `slack` is valid.
    #[non_exhaustive]
    Valid {
        /// One per type.
        caps: Vec<BigRational>,
        /// Zero if the caps are valid as they stand.
        slack: BigRational,
    },
    /// The menu that holds each type to its cap is invalid.
    #[non_exhaustive]
    Invalid {
        /// One per type.
        caps: Vec<BigRational>,
        /// A mix of the opponent to which every answer breaks a cap.
        witness: Vec<BigRational>,
    },
}
