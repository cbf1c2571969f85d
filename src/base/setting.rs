//! The settings that advice can name, and how each front end spells them.

use serde::{Deserialize, Serialize};

use crate::check::Class;

/// The way in which a user reaches the library. It decides how advice spells a [`Setting`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FrontEnd {
    /// The command, as in `--header yes`.
    Shell,
    /// The Python package, as in `header=True`.
    Python,
    /// This crate, as in `.header(true)`.
    Rust,
}

/// Something that the user can set, with its value where the advice is for one value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Whether the first row of a table holds names.
    Header(bool),
    /// Whether the first column of a table holds names.
    Labels(bool),
    /// Whether a table ends in totals.
    Totals(bool),
    /// What each cell of a table holds.
    Cells(Cells),
    /// The format of the files.
    Format(Format),
    /// One matrix is the whole game.
    ZeroSum,
    /// Priors are scaled to sum to 1.
    NormalizePrior,
    /// The second player of a file is the learner.
    SecondPlayerLearns,
    /// The objective is maximin.
    Maximin,
    /// A prior replaces the game's.
    Prior,
    /// The commitment is against spiteful types.
    Spite,
    /// A horizon chooses the spite.
    Horizon,
    /// The length of a play.
    Rounds,
    /// The step of Algorithm 2.
    Step,
    /// A certificate stands for the largest menu under its caps.
    Largest,
    /// The most phases in which a type may exploit the learner.
    Phases,
    /// The algorithms that compete.
    Class(Class),
    /// Whether payoffs that look like rounded floats are rounded to simple fractions.
    RoundFloats(bool),
}

/// A format of game files. `docs/formats.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// A JSON game file.
    Json,
    /// Gambit's strategic form.
    Nfg,
    /// The text that lrsnash reads.
    Lrsnash,
    /// GAMUT's list of outcomes, or its output for GameTracer.
    Gamut,
    /// Any table: with delimiters or spaces, in Markdown, LaTeX or brackets, or in a workbook.
    Table,
    /// A table with commas between its cells.
    Csv,
}

/// What each cell of a table holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cells {
    /// One payoff: `3,1` is 3.1, and `(3)` is −3.
    Numbers,
    /// The row player's payoff and then the column player's.
    Pairs,
}

impl Setting {
    /// As a user of this front end writes it.
    pub fn spelt(self, front_end: FrontEnd) -> String {
        let one_of = |flag: &str, keyword: &str, method: &str| match front_end {
            FrontEnd::Shell => flag.to_owned(),
            FrontEnd::Python => keyword.to_owned(),
            FrontEnd::Rust => method.to_owned(),
        };
        let switch = |name: &str, is_on: bool| {
            let [flag, keyword] = if is_on {
                ["yes", "True"]
            } else {
                ["no", "False"]
            };
            one_of(
                &format!("--{} {flag}", name.replace('_', "-")),
                &format!("{name}={keyword}"),
                &format!(".{name}({is_on})"),
            )
        };
        // Each variant is one word, which the flag and the keyword have in lower case.
        let choice = |kind: &str, variant: String| {
            let name = kind.to_lowercase();
            let word = variant.to_lowercase();
            one_of(
                &format!("--{name} {word}"),
                &format!("{name}=\"{word}\""),
                &format!(".{name}({kind}::{variant})"),
            )
        };

        match self {
            Self::Header(is_on) => switch("header", is_on),
            Self::Labels(is_on) => switch("labels", is_on),
            Self::Totals(is_on) => switch("totals", is_on),
            Self::RoundFloats(is_on) => switch("round_floats", is_on),
            Self::Cells(cells) => choice("Cells", format!("{cells:?}")),
            Self::Format(format) => choice("Format", format!("{format:?}")),
            Self::ZeroSum => one_of("--zero-sum", "zero_sum=True", ".zero_sum(true)"),
            Self::NormalizePrior => one_of(
                "--normalize-prior",
                "normalize_prior=True",
                ".normalize_prior(true)",
            ),
            Self::SecondPlayerLearns => one_of(
                "--learner-player 2",
                "learner_player=2",
                ".second_player_learns(true)",
            ),
            Self::Maximin => one_of(
                "--objective maximin",
                "objective=\"maximin\"",
                "Objective::Maximin",
            ),
            Self::Prior => one_of("--prior", "a prior", "a prior"),
            Self::Spite => one_of("--spite", "a spite", "a spite"),
            Self::Horizon => one_of("--horizon", "a horizon", "a horizon"),
            Self::Rounds => one_of("--rounds", "rounds", "rounds"),
            Self::Step => one_of("--step", "step", "step"),
            Self::Class(class) => one_of(
                &format!("--class {class}"),
                &format!("among=\"{class}\""),
                &format!(".class(Class::{class:?})"),
            ),
            Self::Largest => one_of("--largest", "largest=True", ".largest_menu(true)"),
            Self::Phases => one_of("--phases", "phases", "phases"),
        }
    }
}
