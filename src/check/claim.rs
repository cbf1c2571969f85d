//! What the checker says of a certificate that it accepts.

use num_rational::BigRational;

use crate::certificate::Class;

/// What an accepted certificate proves about the game that it holds.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Claim {
    /// The best algorithm of a class earns between `lower` and `upper`.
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
