//! Games.

use menusmith::{Player, RandomGames, Reader, binding};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::numbers::{Number, Payoffs, rationals};
use crate::run::Watch;
use crate::shutdown::detached;
use crate::values::{Object, ToPython, named};

#[pyclass(frozen, eq, hash, module = "menusmith._native")]
#[derive(PartialEq, Hash)]
pub struct Game(pub menusmith::Game);

/// `menusmith._build.Names`.
#[derive(FromPyObject)]
pub struct Names {
    title: Option<String>,
    learner_actions: Option<Vec<String>>,
    opponent_actions: Option<Vec<String>>,
    types: Option<Vec<String>>,
}

impl Names {
    fn give_to(self, mut game: menusmith::Game) -> menusmith::Result<menusmith::Game> {
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        if let Some(labels) = self.learner_actions {
            game = game.with_actions(Player::Learner, labels)?;
        }
        if let Some(labels) = self.opponent_actions {
            game = game.with_actions(Player::Opponent, labels)?;
        }
        for (index, name) in self.types.into_iter().flatten().enumerate() {
            game = game.try_with_type_name(index, name)?;
        }
        Ok(game)
    }
}

#[pymethods]
impl Game {
    #[new]
    fn new(
        py: Python,
        learner: Payoffs,
        payoffs: Vec<Payoffs>,
        rewards: Vec<Option<Payoffs>>,
        names: Names,
    ) -> PyResult<Self> {
        let payoffs = payoffs.into_iter().map(|payoff| payoff.0).collect();
        let rewards = rewards.into_iter().map(|reward| Some(reward?.0)).collect();
        menusmith::Game::new(learner.0, payoffs)
            .and_then(|game| game.with_rewards(rewards))
            .and_then(|game| names.give_to(game))
            .map(Self)
            .or_raise(py)
    }

    fn read_prior(&self, py: Python, weights: Vec<Number>, normalize: bool) -> PyResult<Object> {
        let reader = Reader::default().normalize_prior(normalize);
        let prior = reader.prior(&self.0, rationals(weights));
        prior.or_raise(py)?.to_python(py)
    }

    fn with_prior(&self, py: Python, prior: Vec<Number>) -> PyResult<Self> {
        self.0
            .clone()
            .with_prior(rationals(prior))
            .map(Self)
            .or_raise(py)
    }

    fn shape(&self) -> (usize, usize, usize) {
        (self.0.rows(), self.0.columns(), self.0.types())
    }

    fn learner(&self, py: Python) -> PyResult<Object> {
        self.0.learner().to_python(py)
    }

    fn payoffs(&self, py: Python) -> PyResult<Object> {
        self.0.payoffs().to_python(py)
    }

    fn rewards(&self, py: Python) -> PyResult<Object> {
        let rewards = (0..self.0.types()).map(|index| self.0.reward(index));
        rewards.collect::<Vec<_>>().to_python(py)
    }

    fn prior(&self, py: Python) -> PyResult<Object> {
        self.0.prior().to_python(py)
    }

    fn has_ties(&self, py: Python) -> PyResult<bool> {
        Watch::default().run_if_quick(py, |monitor| self.0.has_ties(monitor))
    }

    fn title(&self) -> Option<&str> {
        self.0.title()
    }

    fn heading(&self) -> String {
        self.0.to_string()
    }

    fn learner_actions(&self) -> Vec<String> {
        let name = |action| self.0.action_name(Player::Learner, action);
        (0..self.0.rows()).map(name).collect()
    }

    fn opponent_actions(&self) -> Vec<String> {
        let name = |action| self.0.action_name(Player::Opponent, action);
        (0..self.0.columns()).map(name).collect()
    }

    fn type_names(&self) -> Vec<String> {
        (0..self.0.types())
            .map(|index| self.0.type_name(index))
            .collect()
    }

    fn to_json(&self, py: Python) -> String {
        detached(py, || self.0.to_json())
    }

    /// Unlike the reader of game files, serde tidies no label and limits no number's length.
    fn save(&self, py: Python) -> String {
        detached(py, || {
            serde_json::to_string(&self.0).expect("a game has only text for keys")
        })
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || serde_json::from_str(text))
            .map(Self)
            .map_err(|cause| PyValueError::new_err(format!("this is not a saved game: {cause}")))
    }
}

#[pyfunction]
pub fn generate(
    py: Python,
    family: &str,
    rows: usize,
    columns: usize,
    types: usize,
    seed: u64,
) -> PyResult<Game> {
    let family = named(family)?;
    let game = Watch::default().run_if_quick(py, |monitor| {
        menusmith::Game::generate_with(family, rows, columns, types, seed, monitor)
    });
    game.map(Game)
}

/// `menusmith.strategies._Ranges`. Each pair is the least and the most.
#[derive(FromPyObject)]
pub struct Ranges {
    rows: (usize, usize),
    columns: (usize, usize),
    types: (usize, usize),
    payoffs: (i64, i64),
    ties: bool,
}

/// The game that the numbers from `choose(least, most)` make, unless it has ties where none may.
#[pyfunction]
pub fn chosen_game(py: Python, ranges: Ranges, choose: &Bound<PyAny>) -> PyResult<Option<Game>> {
    let games = RandomGames::default()
        .rows(ranges.rows.0..=ranges.rows.1)
        .columns(ranges.columns.0..=ranges.columns.1)
        .types(ranges.types.0..=ranges.types.1)
        .payoffs(ranges.payoffs.0..=ranges.payoffs.1)
        .ties(ranges.ties);
    let game = binding::chosen_game(&games, |least, most| choose.call1((least, most))?.extract())?;
    Ok(game.or_raise(py)?.map(Game))
}

#[pyfunction]
pub fn expect_dimensions(py: Python, rows: usize, columns: usize, types: usize) -> PyResult<()> {
    menusmith::Game::expect_size(rows, columns, types).or_raise(py)
}
