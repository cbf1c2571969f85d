//! The exact averages of a play, whether its rounds are played here or in Python.

use menusmith::Profile;
use menusmith::learn::{self, Averages, play_with};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::game::Game;
use crate::learners::Learner;
use crate::numbers::{Number, strategy};
use crate::opponents::Opponent;
use crate::run::Watch;
use crate::shutdown::detached;
use crate::values::{Object, ToPython, fields, merged, record};

record!(Averages: learner_values, opponent_values, regret, swap_regret);

/// The fields of `menusmith.Played` that come from its profile.
fn averages(
    py: Python,
    game: &menusmith::Game,
    profile: &Profile,
    rounds: u64,
) -> PyResult<Object> {
    let averages = detached(py, || Averages::of(game, profile)).or_raise(py)?;
    let play = fields!(py, "rounds": rounds, "profile": profile)?;
    merged(py, play, averages.to_python(py)?)
}

/// Both sides are ours, so no round needs Python.
#[pyfunction]
pub fn play(
    py: Python,
    game: &Game,
    learner: &mut Learner,
    opponent: &mut Opponent,
    rounds: u64,
    watch: Watch,
) -> PyResult<Object> {
    let learner = learner.as_learner();
    let opponent = opponent.as_opponent();
    let played = watch.run(py, |monitor| {
        play_with(&game.0, learner, opponent, rounds, monitor)
    })?;
    averages(py, &game.0, &played.profile, played.rounds)
}

#[pyclass(module = "menusmith._native")]
pub struct Tally {
    game: menusmith::Game,
    sum: learn::Tally,
}

#[pymethods]
impl Tally {
    #[new]
    fn new(game: &Game) -> Self {
        Self {
            game: game.0.clone(),
            sum: learn::Tally::new(&game.0),
        }
    }

    fn add(&mut self, py: Python, x: Vec<Number>, y: Vec<Number>) -> PyResult<()> {
        let [x, y] = [strategy(py, x)?, strategy(py, y)?];
        self.sum.add_round(&x, &y).or_raise(py)
    }

    /// `None` before the first round.
    fn averages(&self, py: Python) -> PyResult<Option<Object>> {
        let profile = detached(py, || self.sum.profile());
        let fields = |profile| averages(py, &self.game, &profile, self.sum.rounds());
        profile.map(fields).transpose()
    }
}
