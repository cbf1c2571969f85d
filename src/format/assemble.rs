//! Puts the matrices of several files or sheets together as one game.

use super::labels::{LabelMismatch, match_labels, normal_spelling};
use crate::base::{Diagnosed, Diagnostic, DiagnosticKind, Setting, quoted};
use crate::game::{Game, Matrix, Player};

#[derive(Clone, Copy)]
pub(super) enum Axis {
    Rows,
    Columns,
}

impl Axis {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Rows => "row",
            Self::Columns => "column",
        }
    }

    pub fn across(self) -> Self {
        match self {
            Self::Rows => Self::Columns,
            Self::Columns => Self::Rows,
        }
    }
}

#[derive(Default)]
pub(super) struct Labels {
    pub rows: Option<Vec<String>>,
    pub columns: Option<Vec<String>>,
}

impl Labels {
    pub fn get(&self, axis: Axis) -> Option<&[String]> {
        match axis {
            Axis::Rows => self.rows.as_deref(),
            Axis::Columns => self.columns.as_deref(),
        }
    }

    fn along(&mut self, axis: Axis) -> &mut Option<Vec<String>> {
        match axis {
            Axis::Rows => &mut self.rows,
            Axis::Columns => &mut self.columns,
        }
    }
}

/// One file or sheet: a matrix, or a matrix for each of two players.
pub(super) struct Source {
    pub place: String,
    pub title: Option<String>,
    /// The name of the type, where the format gives one.
    pub name: Option<String>,
    pub labels: Labels,
    /// The names of the two players, where the format gives them.
    pub players: Option<[String; 2]>,
    /// For a table: where its labels came from.
    pub layout: Option<String>,
    pub first: Matrix,
    pub second: Option<Matrix>,
}

impl Source {
    pub fn new(place: &str, first: Matrix, second: Option<Matrix>) -> Self {
        Self {
            place: place.into(),
            title: None,
            name: None,
            labels: Labels::default(),
            players: None,
            layout: None,
            first,
            second,
        }
    }

    pub fn count(&self, axis: Axis) -> usize {
        match axis {
            Axis::Rows => self.first.rows(),
            Axis::Columns => self.first.columns(),
        }
    }

    /// Leaves out the last row or column, unless it is the only one.
    pub fn drop_last(&mut self, axis: Axis) {
        let kept: Vec<usize> = (0..self.count(axis) - 1).collect();
        if kept.is_empty() {
            return;
        }
        self.select(axis, &kept);
        if let Some(labels) = self.labels.along(axis) {
            labels.pop();
        }
    }

    fn select(&mut self, axis: Axis, order: &[usize]) {
        self.map_matrices(|matrix| match axis {
            Axis::Rows => matrix.with_rows(order),
            Axis::Columns => matrix.transposed().with_rows(order).transposed(),
        });
    }

    pub fn expect_like(&self, base: &Self) -> Diagnosed<()> {
        if self.second.is_some() != base.second.is_some() {
            let (both, one) = if base.second.is_some() {
                (&base.place, &self.place)
            } else {
                (&self.place, &base.place)
            };
            return Err(Diagnostic::input(format!(
                "{both} holds both players' payoffs, but {one} holds one matrix; they cannot be mixed"
            )));
        }
        if self.first.size() != base.first.size() {
            return Err(Diagnostic::input(format!(
                "the sizes differ: {} is {}, but {} is {}",
                self.place,
                self.first.size(),
                base.place,
                base.first.size()
            )));
        }
        Ok(())
    }

    fn tidy_labels(&mut self, axis: Axis) {
        let labels = self.labels.along(axis);
        for label in labels.iter_mut().flatten() {
            *label = normal_spelling(label);
        }
        labels.take_if(|labels| labels.iter().all(String::is_empty));
    }

    fn map_matrices(&mut self, change: impl Fn(&Matrix) -> Matrix) {
        self.first = change(&self.first);
        self.second = self.second.as_ref().map(change);
    }

    /// Puts the rows or columns in the order of `wanted`, the labels of the source at `place`.
    fn align(&mut self, axis: Axis, wanted: &[String], place: &str) -> Diagnosed<()> {
        let Some(own) = self.labels.along(axis).take().filter(|own| own != wanted) else {
            return Ok(());
        };
        let order = match_labels(&own, wanted).map_err(|mismatch| {
            let (label, fault) = match mismatch {
                LabelMismatch::Repeated => (
                    &wanted[0],
                    "cannot be matched, as labels repeat in it or in".into(),
                ),
                LabelMismatch::Missing(index) => (&wanted[index], "is missing from".into()),
                LabelMismatch::OtherCase {
                    wanted: index,
                    given,
                } => (
                    &wanted[index],
                    format!("differs only in case from {} of", quoted(&own[given])),
                ),
            };
            let noun = axis.noun();
            let label = quoted(label);
            Diagnostic::input(format!(
                "the labels differ: {noun} {label} of {place} {fault} {}",
                self.place
            ))
        })?;
        self.select(axis, &order);
        Ok(())
    }

    fn swap_players(&mut self) -> Diagnosed<()> {
        self.map_matrices(Matrix::transposed);
        let Some(second) = &mut self.second else {
            return Err(Diagnostic::input("").then_place(&self.place)
                + " holds one matrix, whose rows are the learner's, so "
                + Setting::SecondPlayerLearns
                + " does not apply");
        };
        std::mem::swap(&mut self.first, second);
        std::mem::swap(&mut self.labels.rows, &mut self.labels.columns);
        Ok(())
    }
}

/// A sentence for each run of tables that were read alike.
pub(super) fn describe_tables(sources: &[Source]) -> Vec<String> {
    let describe = |run: &[Source]| {
        let Source {
            place,
            layout,
            first,
            second,
            ..
        } = &run[0];
        let places = match run {
            [_] => place.clone(),
            [_, other] => format!("{place} and {}", other.place),
            _ => format!("{place} and the next {} tables", run.len() - 1),
        };
        let cells = if second.is_some() { "pairs" } else { "numbers" };
        Some(format!(
            "Read {places} as {} {cells}, with {}",
            first.size(),
            layout.as_ref()?
        ))
    };
    let runs = sources.chunk_by(|one, next| one.layout == next.layout);
    runs.filter_map(describe).collect()
}

pub(super) fn make_zero_sum(sources: &mut [Source]) -> Diagnosed<()> {
    let refusal = || Diagnostic::input("") + Setting::ZeroSum + " takes one matrix, but ";
    match sources {
        [only] if only.second.is_none() => only.second = Some(only.first.negated()),
        [only] => return Err(refusal().then_place(&only.place) + " holds both players' payoffs"),
        _ => return Err(refusal() + format!("{} were given", sources.len()).as_str()),
    }
    // A sheet's name is the learner's here, and not a type's.
    sources[0].name = None;
    Ok(())
}

pub(super) fn game(
    mut sources: Vec<Source>,
    second_player_learns: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Game> {
    match_players(&mut sources, warnings)?;
    let Some(base) = sources.first() else {
        return Err(Diagnostic::input("no game file was given"));
    };
    for source in &sources {
        source.expect_like(base)?;
    }

    let mut labels = Labels {
        rows: align_all(&mut sources, Axis::Rows)?,
        columns: align_all(&mut sources, Axis::Columns)?,
    };
    if second_player_learns {
        std::mem::swap(&mut labels.rows, &mut labels.columns);
        for source in &mut sources {
            source.swap_players()?;
        }
    }

    let mut game = unlabelled_game(&sources, warnings)?;
    if let Some(rows) = labels.rows {
        game = game.with_actions(Player::Learner, rows)?;
    }
    if let Some(columns) = labels.columns {
        game = game.with_actions(Player::Opponent, columns)?;
    }
    if let Some(title) = &sources[0].title {
        game = game.with_title(title);
    }
    Ok(game)
}

/// Turns each source that names the players in the other order than the first does.
fn match_players(sources: &mut [Source], warnings: &mut Vec<Diagnostic>) -> Diagnosed<()> {
    let Some([first, second]) = sources.iter().find_map(|source| source.players.clone()) else {
        return Ok(());
    };
    let is_reversed = |[own_first, own_second]: &[String; 2]| {
        first != second && *own_first == second && *own_second == first
    };
    for source in sources {
        if source.players.as_ref().is_some_and(is_reversed) {
            source.swap_players()?;
            let reading = format!(
                " names its players in the other order, so they were matched by name: {} is player 1, as in the first file",
                quoted(&first)
            );
            warnings.push(Diagnostic::doubt_about(&source.place) + reading.as_str());
        }
    }
    Ok(())
}

/// Orders every source as the first that has labels, and returns those.
fn align_all(sources: &mut [Source], axis: Axis) -> Diagnosed<Option<Vec<String>>> {
    for source in sources.iter_mut() {
        source.tidy_labels(axis);
    }
    let labelled =
        |source: &mut Source| Some((source.labels.along(axis).clone()?, source.place.clone()));
    let Some((wanted, place)) = sources.iter_mut().find_map(labelled) else {
        return Ok(None);
    };

    for source in sources {
        source.align(axis, &wanted, &place)?;
    }
    Ok(Some(wanted))
}

/// With pairs, each source is a type. Otherwise the first is the learner, and the rest are types.
fn unlabelled_game(sources: &[Source], warnings: &mut Vec<Diagnostic>) -> Diagnosed<Game> {
    let Source {
        place,
        first: learner,
        second,
        ..
    } = &sources[0];
    let types = if second.is_some() {
        sources
    } else {
        &sources[1..]
    };
    if types.is_empty() {
        return Err(Diagnostic::input("").then_place(place)
            + " holds only the learner's matrix; add one file or sheet per type, use cells like (3, 1), or give "
            + Setting::ZeroSum);
    }

    let has_own_reward = |source: &Source| source.second.is_some() && source.first != *learner;
    if let Some(other) = types.iter().find(|source| has_own_reward(source)) {
        let opening = Diagnostic::new(DiagnosticKind::Doubt, "the learner's payoffs in ");
        let rest = format!(
            " differ from those in {place}: each type keeps its own, and regret uses the first"
        );
        warnings.push(opening.then_place(&other.place) + rest.as_str());
    }

    let payoff = |source: &Source| source.second.as_ref().unwrap_or(&source.first).clone();
    let reward = |source: &Source| has_own_reward(source).then(|| source.first.clone());
    let mut game = Game::new(learner.clone(), types.iter().map(payoff).collect())
        .and_then(|game| game.with_rewards(types.iter().map(reward).collect()))
        .map_err(|error| error.at(place))?;
    for (index, source) in types.iter().enumerate() {
        if let Some(name) = &source.name {
            game = game.with_type_name(index, name);
        }
    }
    Ok(game)
}
