//! Puts the matrices of several files or sheets together as one game.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::error::quoted;
use crate::game::{Game, Matrix, Player};
use crate::{Error, Result};

/// One file or sheet: a matrix, or a matrix for each of two players.
pub(super) struct Source {
    pub place: String,
    pub title: Option<String>,
    /// The name of the type, where the format gives one.
    pub name: Option<String>,
    /// Of the rows, and of the columns.
    pub labels: [Option<Vec<String>>; 2],
    pub first: Matrix,
    pub second: Option<Matrix>,
}

impl Source {
    fn map_matrices(&mut self, change: impl Fn(&Matrix) -> Matrix) {
        (self.first, self.second) = (change(&self.first), self.second.as_ref().map(change));
    }

    /// Puts the rows (axis 0) or columns in the order of `wanted`, the labels of the source at `place`.
    fn align(&mut self, axis: usize, wanted: &[String], place: &str) -> Result<()> {
        let Some(own) = self.labels[axis].as_ref().filter(|own| *own != wanted) else {
            return Ok(());
        };
        let mut places: HashMap<&String, usize> = own.iter().zip(0..).collect();
        let (noun, distinct) = (["row", "column"][axis], places.len() == own.len());
        let mut find = |label: &String| {
            let fault = if distinct {
                "is missing from"
            } else {
                "cannot be matched, as labels repeat in"
            };
            let differ = || {
                Error::input(format!(
                    "the labels differ: {noun} {} of {place} {fault} {}",
                    quoted(label),
                    self.place
                ))
            };
            places.remove(label).filter(|_| distinct).ok_or_else(differ)
        };
        let order = wanted
            .iter()
            .map(&mut find)
            .collect::<Result<Vec<usize>>>()?;
        self.map_matrices(|matrix| {
            if axis == 0 {
                matrix.with_rows(&order)
            } else {
                matrix.transposed().with_rows(&order).transposed()
            }
        });
        Ok(())
    }
}

pub(super) fn game(
    mut sources: Vec<Source>,
    second_player_learns: bool,
    warnings: &mut Vec<String>,
) -> Result<Game> {
    let Some(base) = sources.first() else {
        return Err(Error::input("no game file was given"));
    };
    let (place, paired, size, title) = (
        base.place.clone(),
        base.second.is_some(),
        base.first.size(),
        base.title.clone(),
    );
    for source in &mut sources {
        if source.second.is_some() != paired {
            let (both, one) = if paired {
                (&place, &source.place)
            } else {
                (&source.place, &place)
            };
            return Err(Error::input(format!(
                "{both} holds both players' payoffs, but {one} holds one matrix; they cannot be mixed"
            )));
        }
        let other = source.first.size();
        if other != size {
            return Err(Error::input(format!(
                "the sizes differ: {} is {other}, but {place} is {size}",
                source.place
            )));
        }
        for labels in &mut source.labels {
            // One accent has two spellings in Unicode, and systems differ in which they save.
            labels
                .iter_mut()
                .flatten()
                .for_each(|label| *label = label.nfc().collect());
            labels.take_if(|labels| labels.iter().all(String::is_empty));
        }
    }
    let mut labels = [None, None];
    for (axis, labels) in labels.iter_mut().enumerate() {
        if let Some((wanted, place)) = sources
            .iter()
            .find_map(|source| Some((source.labels[axis].clone()?, source.place.clone())))
        {
            sources
                .iter_mut()
                .try_for_each(|source| source.align(axis, &wanted, &place))?;
            *labels = Some(wanted);
        }
    }
    if second_player_learns {
        if !paired {
            return Err(Error::input(format!(
                "{place} holds one matrix, whose rows are the learner's, so --learner-player 2 does not apply"
            )));
        }
        labels.reverse();
        for source in &mut sources {
            source.map_matrices(Matrix::transposed);
            source
                .second
                .iter_mut()
                .for_each(|second| std::mem::swap(&mut source.first, second));
        }
    }

    let (learner, types) = (&sources[0].first, &sources[usize::from(!paired)..]);
    if types.is_empty() {
        return Err(Error::input(format!(
            "{place} holds only the learner's matrix; add one file or sheet per type, or use cells like (3, 1)"
        )));
    }
    let own = |source: &Source| Some(source.first.clone()).filter(|own| paired && own != learner);
    if let Some(other) = types.iter().find(|source| own(source).is_some()) {
        warnings.push(format!("the learner's payoffs in {} differ from those in {place}: each type keeps its own, and regret uses the first", other.place));
    }
    let payoffs = types
        .iter()
        .map(|source| source.second.as_ref().unwrap_or(&source.first).clone())
        .collect();
    let game = Game::new(learner.clone(), payoffs)
        .and_then(|game| game.with_rewards(types.iter().map(own).collect()));
    let mut game = game.map_err(|error| error.at(&place))?;
    for (index, name) in types
        .iter()
        .enumerate()
        .filter_map(|(index, source)| Some((index, source.name.as_ref()?)))
    {
        game = game.with_type_name(index, name);
    }
    for (player, labels) in [Player::Learner, Player::Opponent].into_iter().zip(labels) {
        game = labels
            .into_iter()
            .try_fold(game, |game, labels| game.with_actions(player, labels))?;
    }
    Ok(title.into_iter().fold(game, Game::with_title))
}
