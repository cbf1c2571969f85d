#![forbid(unsafe_code)]

mod certificate;
mod check;

pub use certificate::{Certificate, Class, Rejection};
pub use check::{Claim, check, check_for};

/// Everything but the checker sits behind the feature `solver`.
macro_rules! with_solver {
    ($($item:item)*) => { $(#[cfg(feature = "solver")] $item)* };
}

with_solver! {
    pub use approach::{Reduction, Separation, Validity, Verdict, approachable, reduce_approachability, separate, validity};
    pub use commit::{Monitor, Solution, Stage, sandwich, solve};
    pub use error::{Error, Result};
    pub use game::{Equilibrium, Family, Game, Matrix, Objective, Player, Profile, Strategy, stackelberg};
    pub use menu::Menu;
    pub use number::{Rational, Rounding};
    pub use options::Options;
}

#[cfg(feature = "solver")]
mod approach;
#[cfg(feature = "solver")]
mod commit;
#[cfg(feature = "solver")]
mod error;
#[cfg(feature = "solver")]
mod game;
#[cfg(feature = "solver")]
mod lp;
#[cfg(feature = "solver")]
mod menu;
#[cfg(feature = "solver")]
mod number;
#[cfg(feature = "solver")]
mod options;
