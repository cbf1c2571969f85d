//! The files that users bring: each is recognised by its content, and becomes a game.

mod assemble;
mod bimatrix;
mod budget;
mod certificate;
mod floats;
mod gamut;
pub(crate) mod input;
mod json;
pub(crate) mod labels;
mod lrsnash;
mod marks;
mod menu;
pub(crate) mod moves;
mod nfg;
mod prior;
mod reader;
mod recognise;
mod review;
pub(crate) mod script;
mod table;
mod text;
pub(crate) mod transcript;
mod workbook;

pub use bimatrix::Bimatrix;
pub use floats::FloatKind;
pub(crate) use json::write::one_line;
pub use reader::{Reader, Reading};
pub(crate) use recognise::{document_kind, holds_game};

/// The largest game file, in bytes.
pub(crate) const MAX_GAME_BYTES: u64 = 128 << 20;
