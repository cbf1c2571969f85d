//! Answers as text, JSON, LaTeX, and HTML pages that need no network. Pictures are drawn in floating
//! point. A figure is exact, a bound that is rounded outward, or marked with `≈`.

mod acceptance;
mod bounds;
mod chart;
mod commitment;
pub(crate) mod commitment_page;
mod comparison;
mod convergence;
mod evaluation;
mod explanation;
mod exploitation;
pub(crate) mod figure;
mod heat;
pub(crate) mod html;
mod json;
pub(crate) mod latex;
mod one_shot;
mod overview;
mod plane;
mod play;
mod play_page;
mod program;
mod subscript;
mod text;
mod tracks;
mod validity;
mod warnings;
pub(crate) mod words;

use serde::Serialize;

use crate::base::{Diagnostic, FrontEnd};

pub use explanation::Section;
pub use figure::{FigureFormat, FigureStyle};
pub(crate) use program::{MasterProgram, Notation};

/// An answer that can be put into words. Serializing it gives the command's JSON.
pub trait Describe: Serialize {
    /// What the command prints, with advice for this front end. Users' text stays on its line.
    fn text(&self, front_end: FrontEnd) -> String;

    /// What the command warns of: where the work fell short, and what the answer does not say.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}
