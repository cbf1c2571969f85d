//! Games from files, and from other packages. Each comes with its warnings.

use std::path::PathBuf;

use menusmith::{FloatKind, Reader, Reading};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::game::Game;
use crate::numbers::Payoffs;
use crate::run::run;
use crate::values::{Object, ToPython, named};

type GameAndWarnings = (Game, Object);

fn split(py: Python, reading: Reading) -> PyResult<GameAndWarnings> {
    Ok((Game(reading.game), reading.warnings.to_python(py)?))
}

/// `menusmith._read.Hints`.
#[derive(FromPyObject)]
pub struct Hints {
    second_player_learns: bool,
    normalize_prior: bool,
    zero_sum: bool,
    format: Option<String>,
    header: Option<bool>,
    labels: Option<bool>,
    totals: Option<bool>,
    cells: Option<String>,
    round_floats: Option<bool>,
}

impl Hints {
    fn reader(&self) -> PyResult<Reader> {
        let mut reader = Reader::default()
            .second_player_learns(self.second_player_learns)
            .normalize_prior(self.normalize_prior)
            .zero_sum(self.zero_sum);

        if let Some(format) = &self.format {
            reader = reader.format(named(format)?);
        }
        if let Some(header) = self.header {
            reader = reader.header(header);
        }
        if let Some(labels) = self.labels {
            reader = reader.labels(labels);
        }
        if let Some(totals) = self.totals {
            reader = reader.totals(totals);
        }
        if let Some(cells) = &self.cells {
            reader = reader.cells(named(cells)?);
        }
        if let Some(round_floats) = self.round_floats {
            reader = reader.round_floats(round_floats);
        }
        Ok(reader)
    }
}

#[pyfunction]
pub fn read_files(py: Python, paths: Vec<PathBuf>, hints: Hints) -> PyResult<GameAndWarnings> {
    let reader = hints.reader()?;
    split(py, run(py, |monitor| reader.monitor(monitor).load(&paths))?)
}

/// Each text comes after its name.
#[pyfunction]
pub fn read_texts(
    py: Python,
    texts: Vec<(String, String)>,
    hints: Hints,
) -> PyResult<GameAndWarnings> {
    let reader = hints.reader()?;
    let files: Vec<_> = texts
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_bytes()))
        .collect();
    split(
        py,
        run(py, |monitor| reader.monitor(monitor).load_bytes(&files))?,
    )
}

/// `spacings` has the relative spacing of each kind of float that the payoffs came from.
#[pyfunction]
pub fn review(
    py: Python,
    game: &Game,
    spacings: Vec<f64>,
    hints: Hints,
) -> PyResult<GameAndWarnings> {
    let kinds = [
        (FloatKind::Double, f64::EPSILON),
        (FloatKind::Single, f32::EPSILON.into()),
    ];
    let present = kinds
        .into_iter()
        .filter(|(_, spacing)| spacings.contains(spacing));
    let floats: Vec<FloatKind> = present.map(|(kind, _)| kind).collect();
    split(
        py,
        hints
            .reader()?
            .review(game.0.clone(), &floats)
            .or_raise(py)?,
    )
}

/// `menusmith._packages.Bimatrix`.
#[derive(FromPyObject)]
pub struct Bimatrix {
    place: String,
    first: Payoffs,
    second: Payoffs,
    rows: Option<Vec<String>>,
    columns: Option<Vec<String>>,
}

#[pyfunction]
pub fn assemble(py: Python, games: Vec<Bimatrix>, hints: Hints) -> PyResult<GameAndWarnings> {
    let games = games.into_iter().map(|game| menusmith::Bimatrix {
        place: game.place,
        first: game.first.0,
        second: game.second.0,
        rows: game.rows,
        columns: game.columns,
    });
    let reader = hints.reader()?;
    split(py, reader.load_bimatrices(games.collect()).or_raise(py)?)
}
