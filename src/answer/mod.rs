//! What a user asks about a game.

pub(crate) mod comparison;
pub(crate) mod explanation;
