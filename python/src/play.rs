//! The exact averages of a play, whether its rounds are played here or in Python.

use menusmith::learn::{self, play_with};
use menusmith::{Matrix, Profile, Rational, binding};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::game::Game;
use crate::learners::Learner;
use crate::numbers::{Number, Tuple, fractions, strategy, table};
use crate::opponents::Opponent;
use crate::run::Watch;

/// The fields of `menusmith.Played` that come from its profile.
#[derive(IntoPyObject)]
pub struct Averages<'py> {
    rounds: u64,
    profile: Tuple<'py>,
    learner_values: Tuple<'py>,
    opponent_values: Tuple<'py>,
    regret: Number,
    swap_regret: Number,
}

fn values<'a>(profile: &Profile, matrices: impl IntoIterator<Item = &'a Matrix>) -> Vec<Rational> {
    matrices
        .into_iter()
        .map(|matrix| profile.value(matrix))
        .collect()
}

impl<'py> Averages<'py> {
    fn of(
        py: Python<'py>,
        game: &menusmith::Game,
        profile: &Profile,
        rounds: u64,
    ) -> PyResult<Self> {
        let rewards = (0..game.types()).map(|index| game.reward(index));
        let learner_values = py.detach(|| values(profile, rewards));
        let opponent_values = py.detach(|| values(profile, game.payoffs()));
        Ok(Self {
            rounds,
            profile: table(py, &profile.to_rows())?,
            learner_values: fractions(py, &learner_values)?,
            opponent_values: fractions(py, &opponent_values)?,
            regret: Number(py.detach(|| profile.regret(game.learner()))),
            swap_regret: Number(py.detach(|| profile.swap_regret(game.learner()))),
        })
    }
}

/// Both sides are ours, so no round needs Python.
#[pyfunction]
pub fn play<'py>(
    py: Python<'py>,
    game: &Game,
    learner: &mut Learner,
    opponent: &mut Opponent,
    rounds: u64,
    watch: Watch,
) -> PyResult<Averages<'py>> {
    let learner = learner.as_learner();
    let opponent = opponent.as_opponent();
    let played = watch.run(py, |monitor| {
        play_with(&game.0, learner, opponent, rounds, monitor)
    })?;
    Averages::of(py, &game.0, &played.profile, played.rounds)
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
        binding::add_round(&mut self.sum, &strategy(py, x)?, &strategy(py, y)?).or_raise(py)
    }

    /// `None` before the first round.
    fn averages<'py>(&self, py: Python<'py>) -> PyResult<Option<Averages<'py>>> {
        let profile = py.detach(|| self.sum.profile());
        let averages = |profile| Averages::of(py, &self.game, &profile, self.sum.rounds());
        profile.map(averages).transpose()
    }
}
