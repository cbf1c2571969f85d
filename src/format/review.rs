//! A game that was built from arrays or data frames, put through the doubts that files are.

use super::assemble::{Axis, Labels, Source};
use super::{FloatKind, Reader, Reading, table};
use crate::base::{Diagnosed, Diagnostic, Result};
use crate::game::{Game, Matrix, Player};

impl Reader {
    /// Looks for totals, for a first column of labels, and for ties that floats have broken, and
    /// settles each as for a file. `floats` has the kinds of float that the payoffs came from.
    ///
    /// # Errors
    /// If only some matrices end in totals, or the rounded payoffs are past the limits.
    pub fn review(&self, mut game: Game, floats: &[FloatKind]) -> Result<Reading, Diagnostic> {
        let mut warnings = Vec::new();
        if self.hints.totals != Some(false) || self.hints.labels.is_none() {
            let mut sources = sources_of(&game);
            if self.hints.labels.is_none() {
                warnings.extend(table::labels_among_payoffs(&sources));
            }
            table::review(&mut sources, self.hints, &mut warnings);
            game = with_sources(game, sources)?;
        }
        for &kind in floats {
            game = self.settle_floats(game, kind, &mut warnings)?;
        }
        Ok(Reading {
            game,
            warnings,
            layouts: Vec::new(),
        })
    }
}

fn sources_of(game: &Game) -> Vec<Source> {
    let source = |(place, matrix): (usize, &Matrix)| Source {
        labels: Labels {
            rows: game.labels(Player::Learner).map(<[_]>::to_vec),
            columns: game.labels(Player::Opponent).map(<[_]>::to_vec),
        },
        ..Source::new(
            &format!("the table of {}", game.owner_of_matrix(place)),
            matrix.clone(),
            None,
        )
    };
    game.matrices().enumerate().map(source).collect()
}

fn with_sources(game: Game, sources: Vec<Source>) -> Diagnosed<Game> {
    for source in &sources {
        source.expect_like(&sources[0])?;
    }
    let mut matrices = sources.iter().map(|source| source.first.clone());
    let mut game = game.with_each_matrix(|_| Ok(matrices.next().expect("each has a source")))?;

    for (player, axis) in [
        (Player::Learner, Axis::Rows),
        (Player::Opponent, Axis::Columns),
    ] {
        if let Some(labels) = sources[0].labels.get(axis) {
            game = game.with_actions(player, labels.to_vec())?;
        }
    }
    Ok(game)
}
