//! Which learning algorithm should you commit to, against an opponent whose payoffs you know only
//! up to a prior? This crate computes it exactly, proves the answer, and plays it.
//!
//! ```
//! # #[cfg(feature = "solver")] {
//! use menusmith::answer::{Match, OpponentPlan};
//! use menusmith::learn::{Algorithm, Committed};
//! use menusmith::{Game, Monitor, Options, Rational, check_for, commit};
//!
//! let text = r#"{
//!     "learner": [[0, 3], [7.1, 2.1], [7, 1]],
//!     "types": [{"payoff": [[0, 1], [0, 1], [3, 0]]}]
//! }"#;
//! let game = Game::from_json(text)?;
//!
//! // The best no-regret algorithm earns 969/140 a round, where the menu M_NSR earns 3.
//! let commitment = commit(&game, &Options::default(), None)?;
//! let solution = commitment.solution();
//! assert_eq!(*solution.lower(), Rational::new(969, 140));
//! assert_eq!(*solution.no_swap_regret(), Rational::from(3));
//!
//! // Anyone can check the certificate against the game.
//! check_for(solution.certificate(), text)?;
//!
//! // The certificate also describes the algorithm.
//! let monitor = &Monitor::default();
//! let learner = Committed::new_with(solution.certificate(), monitor)?;
//! let learner = Algorithm::Committed(Box::new(learner));
//! let ready = Match::new(&game, learner, OpponentPlan::Type(0), 2800, monitor)?;
//! let outcome = ready.play(|_, _| Ok(()), monitor)?;
//! assert_eq!(outcome.last.learner_value, Rational::new(969, 140));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It implements "Learning to Play Against Unknown Opponents" (Arunachaleswaran, Collina and
//! Schneider, arXiv 2412.18297). In every matrix, rows are the learner's actions. A *profile* is a
//! distribution over the cells, a *menu* is a convex set of profiles, and each *type* of opponent
//! picks its favourite profile from the menu that the learner's algorithm offers.
//!
//! # The way in
//!
//! Make a game, ask one question of the module `answer`, and read the fields of what comes back.
//! The command and the Python package take this same path.
//!
//! | To | Use |
//! |---|---|
//! | Build or read a game | `Game`, `Matrix`, `Reader`, `Rational` |
//! | Find the best commitment | `commit`, with `Options` |
//! | Ask what another command does | `compare`, `evaluate`, `exploit`, `validity`, and the rest of `answer` |
//! | Print or save an answer | `Describe`, serde, and the methods `report`, `latex` and `figure` |
//! | Verify a certificate | [`check`], [`check_for`], [`Certificate`] |
//! | Play | `answer::Match` with a learner from `learn`, or `answer::Scorecard` with your own |
//! | Try a conjecture | `RandomGames`, with the feature `proptest` or `quickcheck` |
//! | Go beyond the commands | `Menu`, `solve_concave`, `sandwich_with`, `separate`, `approachable` |
//!
//! Two rules hold throughout.
//!
//! - A call that can run long takes a `Monitor`, itself or in its `Options`. Through it you set a
//!   time limit, watch the call or stop it. `Monitor::default()` lets it run to the end.
//! - Bad data gives an `Error`, and a `Diagnostic` tells its place and cause. An index or a size
//!   that is out of range panics, as it does with a slice.
//!
//! Some calls that these supersede, such as `solve`, are left out of this documentation. They keep
//! working.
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
    game::random::RandomGames,
    game::{
        Equilibria, Equilibrium, Family, Game, Matrix, Objective, Player, Profile,
        reduce_satisfiability, stackelberg, stackelberg_with,
    },
    learn::{MenuKind, OfferedMenu},
    report::{Describe, FigureFormat, FigureStyle, Section},
    solve::{
        CertifiedGuarantee, ConcaveSolution, Options, Reduction, Separation, Solution, Stage,
        Tangent, Validity, Verdict, approachable, check_for_with, check_with,
        reduce_approachability, sandwich, sandwich_with, separate, solve, solve_concave, validity,
    },
};

#[cfg(all(feature = "solver", feature = "quickcheck"))]
pub use game::random::RandomGame;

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
    pub use crate::game::random::chosen_game;
    pub use crate::report::commitment_page::commitment_page;
}

#[cfg(all(doctest, feature = "solver"))]
#[doc = concat!(include_str!("../docs/conjectures.md"), include_str!("../docs/sweeps.md"), include_str!("../docs/tutorial.md"))]
struct Manual;
