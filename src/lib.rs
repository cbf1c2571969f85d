//! Which learning algorithm should you commit to, against an opponent whose payoffs you know only
//! up to a prior? This crate computes it exactly, proves the answer, and plays it.
//!
//! ```
//! # #[cfg(feature = "solver")] {
//! use menusmith::learn::{BestResponder, Committed, play};
//! use menusmith::{Game, Options, Rational, check_for, solve};
//!
//! let text = r#"{
//!     "learner": [[0, 3], [7.1, 2.1], [7, 1]],
//!     "types": [{"payoff": [[0, 1], [0, 1], [3, 0]]}]
//! }"#;
//! let game = Game::from_json(text)?;
//!
//! // The best no-regret algorithm earns 969/140 a round, where the menu M_NSR earns 3.
//! let solution = solve(&game, &Options::default())?;
//! assert_eq!(*solution.lower(), Rational::new(969, 140));
//! assert_eq!(*solution.no_swap_regret(), Rational::from(3));
//!
//! // Anyone can check the certificate against the game.
//! check_for(solution.certificate(), text)?;
//!
//! // The certificate also describes the algorithm.
//! let mut learner = Committed::new(solution.certificate())?;
//! let mut opponent = BestResponder::to_committed(&learner, 0)?;
//! let profile = play(&game, &mut learner, &mut opponent, 2800)?;
//! assert_eq!(profile.value(game.learner()), Rational::new(969, 140));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It implements "Learning to Play Against Unknown Opponents" (Arunachaleswaran, Collina and
//! Schneider, arXiv 2412.18297). In every matrix, rows are the learner's actions. A *profile* is a
//! distribution over the cells, a *menu* is a convex set of profiles, and each *type* of opponent
//! picks its favourite profile from the menu that the learner's algorithm offers.
//!
//! | To | Use |
//! |---|---|
//! | Build or read a game | `Game`, `Matrix`, `Reader`, `Rational` |
//! | Find the best commitment | `solve`, `Options`, `Solution`, `solve_concave`, `sandwich` |
//! | Get what a command gives | `commit`, `compare`, `evaluate`, `exploit`, and the rest of `answer` |
//! | Print or save an answer | `Describe`, serde, and the methods `report`, `latex` and `figure` |
//! | Verify a certificate | [`check`], [`check_for`], [`Certificate`] |
//! | Study menus | `Menu`, `OfferedMenu`, `validity`, `separate`, `approachable`, `stackelberg` |
//! | Play | `learn` |
//! | Tell what went wrong | `Error`, `Diagnostic` |
//! | Watch or stop a long call | `Monitor`, `Status` |
//!
//! Without the default feature `solver`, the crate is the checker alone.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod check;

pub use check::{Certificate, Claim, Class, Rejection, check, check_for};

#[cfg(feature = "solver")]
pub mod answer;
#[cfg(feature = "solver")]
mod base;
#[cfg(feature = "solver")]
mod cli;
#[cfg(feature = "solver")]
mod format;
#[cfg(feature = "solver")]
mod game;
#[cfg(feature = "solver")]
pub mod learn;
#[cfg(feature = "solver")]
mod lp;
#[cfg(feature = "solver")]
mod report;
#[cfg(feature = "solver")]
mod solve;

#[cfg(feature = "solver")]
pub use {
    answer::{
        Commitment, Comparison, Evaluation, Explanation, Exploitation, commit, compare, evaluate,
        exploit,
    },
    base::number::{Rational, Rounding},
    base::{
        Cells, Diagnostic, DiagnosticKind, Error, Format, FrontEnd, Monitor, Result, Setting,
        Status, Strategy,
    },
    format::{Bimatrix, FloatKind, Reader, Reading},
    game::menu::Menu,
    game::{
        Equilibria, Equilibrium, Family, Game, Matrix, Objective, Player, Profile, stackelberg,
        stackelberg_with,
    },
    learn::{MenuKind, OfferedMenu},
    report::{Describe, FigureFormat, Section},
    solve::{
        CertifiedGuarantee, ConcaveSolution, Options, Reduction, Separation, Solution, Stage,
        Tangent, Validity, Verdict, approachable, check_for_with, check_with,
        reduce_approachability, sandwich, sandwich_with, separate, solve, solve_concave, validity,
    },
};

/// For the binary alone.
#[cfg(feature = "solver")]
#[doc(hidden)]
pub use cli::run_command_line;

/// For the Python package alone, which installs the command too.
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod binding {
    pub use crate::cli::run as run_command;
    pub use crate::format::labels::{LabelMismatch, match_labels, normal_spelling};
}

#[cfg(all(doctest, feature = "solver"))]
#[doc = concat!(include_str!("../docs/sweeps.md"), include_str!("../docs/tutorial.md"))]
struct Manual;
