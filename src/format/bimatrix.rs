//! Two-player games that another program holds in memory, read as its files would be.

use super::assemble::{self, Labels, Source};
use crate::base::Result;
use crate::check::inert;
use crate::game::{Game, Matrix};

/// Both players' payoffs, with the first player's actions as rows.
pub struct Bimatrix {
    /// Its name in messages.
    pub place: String,
    /// The first player's payoffs.
    pub first: Matrix,
    /// The second player's.
    pub second: Matrix,
    /// The names of the first player's actions.
    pub rows: Option<Vec<String>>,
    /// Those of the second player's.
    pub columns: Option<Vec<String>>,
}

impl Bimatrix {
    fn into_source(self) -> Result<Source> {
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

pub(crate) fn assemble_bimatrices(
    games: Vec<Bimatrix>,
    second_player_learns: bool,
) -> Result<(Game, Vec<String>)> {
    let sources = games.into_iter().map(Bimatrix::into_source);
    let mut warnings = Vec::new();
    let game = assemble::game(
        sources.collect::<Result<_>>()?,
        second_player_learns,
        &mut warnings,
    )?;
    Ok((
        game,
        warnings
            .iter()
            .map(|warning| inert::line(warning))
            .collect(),
    ))
}
