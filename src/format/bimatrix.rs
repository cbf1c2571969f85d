//! Two-player games that another program holds in memory, read as its files would be.

use super::assemble::{self, Labels, Source};
use super::{FloatKind, Reader, Reading};
use crate::base::{Diagnosed, Diagnostic, Result};
use crate::game::Matrix;

/// Both players' payoffs, with the first player's actions as rows.
#[derive(Debug, Clone)]
pub struct Bimatrix {
    /// Its name in messages.
    pub place: String,
    /// The first player's payoffs.
    pub first: Matrix,
    /// The second player's payoffs.
    pub second: Matrix,
    /// The names of the first player's actions.
    pub rows: Option<Vec<String>>,
    /// The names of the second player's actions.
    pub columns: Option<Vec<String>>,
}

impl Bimatrix {
    fn into_source(self) -> Diagnosed<Source> {
        let what = "the second player's payoff";
        let alike = self.first.expect_size(self.second.size(), what);
        alike.map_err(|error| error.at(&self.place))?;

        Ok(Source {
            labels: Labels {
                rows: self.rows,
                columns: self.columns,
            },
            ..Source::new(&self.place, self.first, Some(self.second))
        })
    }
}

impl Reader {
    /// Makes one type of each bimatrix, by the rules for several files.
    ///
    /// # Errors
    /// If their sizes or their labels differ.
    pub fn load_bimatrices(&self, games: Vec<Bimatrix>) -> Result<Reading, Diagnostic> {
        let sources = games.into_iter().map(Bimatrix::into_source);
        let sources = sources.collect::<Diagnosed<_>>()?;
        let mut warnings = Vec::new();
        let game = assemble::game(sources, self.hints.second_player_learns, &mut warnings)?;
        Ok(Reading {
            game: self.settle_floats(game, FloatKind::Double, &mut warnings)?,
            warnings,
            layouts: Vec::new(),
        })
    }
}
