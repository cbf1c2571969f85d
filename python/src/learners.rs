//! Our learners, a round at a time.

use menusmith::learn::{
    self, Algorithm, BlackwellAbort, BlumMansour, Committed, Hedge, Maximin, RegretMatching,
};
use menusmith::{Menu, Rational};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::certificates::CertificateText;
use crate::game::Game;
use crate::numbers::{Number, rationals, strategy};
use crate::run::{run, step};
use crate::snapshot;
use crate::values::{Object, ToPython, fields_of};

#[derive(Serialize, Deserialize)]
enum AnyLearner {
    Guaranteed(Algorithm),
    Aborting(Box<BlackwellAbort>),
}

impl AnyLearner {
    fn as_learner(&mut self) -> &mut (dyn learn::Learner + Send) {
        match self {
            Self::Guaranteed(algorithm) => algorithm.as_learner(),
            Self::Aborting(learner) => &mut **learner,
        }
    }
}

#[pyclass(module = "menusmith._native")]
#[derive(Serialize, Deserialize)]
pub struct Learner {
    player: AnyLearner,
    pub game: menusmith::Game,
    pub has_played: bool,
}

/// The package asks each learner only what it has.
fn wrong_kind() -> PyErr {
    PyTypeError::new_err("this learner is of another kind")
}

impl Learner {
    fn of(game: &Game, algorithm: Algorithm) -> Self {
        Self {
            player: AnyLearner::Guaranteed(algorithm),
            game: game.0.clone(),
            has_played: false,
        }
    }

    /// The learner for some rounds. Without its promises, the library does not know it for one of its own.
    pub fn playing(&mut self, with_promises: bool) -> &mut (dyn learn::Learner + Send) {
        self.has_played = true;
        match (&mut self.player, with_promises) {
            (AnyLearner::Guaranteed(algorithm), true) => algorithm,
            (player, _) => player.as_learner(),
        }
    }

    pub fn as_algorithm(&self) -> PyResult<&Algorithm> {
        match &self.player {
            AnyLearner::Guaranteed(algorithm) => Ok(algorithm),
            AnyLearner::Aborting(_) => Err(wrong_kind()),
        }
    }

    fn as_committed(&self) -> PyResult<&Committed> {
        match self.as_algorithm()? {
            Algorithm::Committed(learner) => Ok(learner),
            _ => Err(wrong_kind()),
        }
    }

    fn as_maximin(&self) -> PyResult<&Maximin> {
        match self.as_algorithm()? {
            Algorithm::Maximin(learner) => Ok(learner),
            _ => Err(wrong_kind()),
        }
    }
}

#[pymethods]
impl Learner {
    /// The learner, and the warnings from reading its certificate.
    #[staticmethod]
    fn committed(py: Python, certificate: CertificateText) -> PyResult<(Self, Object)> {
        let mut warnings = Vec::new();
        let learner = run(py, |monitor| {
            Committed::new_with(&certificate.read(&mut warnings, monitor)?, monitor)
        })?;
        let game = Game(learner.game().clone());
        let learner = Self::of(&game, Algorithm::Committed(Box::new(learner)));
        Ok((learner, warnings.to_python(py)?))
    }

    #[staticmethod]
    fn hedge(game: &Game) -> Self {
        Self::of(game, Algorithm::Hedge(Hedge::new(&game.0)))
    }

    #[staticmethod]
    fn regret_matching(game: &Game) -> Self {
        Self::of(
            game,
            Algorithm::RegretMatching(RegretMatching::new(&game.0)),
        )
    }

    #[staticmethod]
    fn blum_mansour(game: &Game) -> Self {
        Self::of(game, Algorithm::BlumMansour(BlumMansour::new(&game.0)))
    }

    #[staticmethod]
    fn maximin(py: Python, game: &Game, step: Option<Number>) -> PyResult<Self> {
        let step = step.map_or_else(|| Maximin::default_step(&game.0), Rational::from);
        let learner = run(py, |monitor| Maximin::new_with(&game.0, &step, monitor))?;
        Ok(Self::of(game, Algorithm::Maximin(Box::new(learner))))
    }

    #[staticmethod]
    fn blackwell_abort(py: Python, game: &Game, caps: Vec<Number>) -> PyResult<Self> {
        let caps = rationals(caps);
        let learner = run(py, |monitor| {
            BlackwellAbort::new_with(&Menu::capped(&game.0, &caps)?, monitor)
        })?;
        Ok(Self {
            player: AnyLearner::Aborting(Box::new(learner)),
            game: game.0.clone(),
            has_played: false,
        })
    }

    fn save(&self) -> Vec<u8> {
        snapshot::save(self)
    }

    #[staticmethod]
    fn restore(bytes: &[u8]) -> PyResult<Self> {
        snapshot::restore(bytes)
    }

    fn game(&self) -> Game {
        Game(self.game.clone())
    }

    fn next_move(&mut self, py: Python) -> PyResult<Object> {
        let learner = self.player.as_learner();
        let mix = step(py, |monitor| learner.next_move_with(monitor))?;
        mix.to_python(py)
    }

    fn observe(&mut self, py: Python, reply: Vec<Number>) -> PyResult<()> {
        let reply = strategy(py, reply)?;
        let learner = self.playing(false);
        step(py, |monitor| learner.observe_with(&reply, monitor))
    }

    fn guarantee(&self, py: Python, rounds: u64) -> PyResult<Object> {
        fields_of(py, &self.as_algorithm()?.guarantee(rounds), &[])
    }

    fn excess_bounds(&self, py: Python, rounds: u64) -> PyResult<Object> {
        match &self.player {
            AnyLearner::Aborting(learner) => learner.excess_bounds(rounds).to_python(py),
            AnyLearner::Guaranteed(_) => Err(wrong_kind()),
        }
    }

    fn caps(&self, py: Python) -> PyResult<Object> {
        self.as_algorithm()?.caps().to_python(py)
    }

    fn deviation_round(&self) -> PyResult<Option<u64>> {
        Ok(self.as_committed()?.deviation_round())
    }

    fn least_earnings(&self, py: Python, rounds: u64) -> PyResult<Object> {
        self.as_committed()?.least_earnings(rounds).to_python(py)
    }

    fn level(&self, py: Python) -> PyResult<Object> {
        self.as_maximin()?.level().to_python(py)
    }

    fn aborts(&self) -> PyResult<u64> {
        Ok(self.as_maximin()?.aborts())
    }

    fn is_settled(&self, py: Python) -> PyResult<Option<bool>> {
        let learner = self.as_maximin()?;
        run(py, |monitor| learner.is_settled(monitor))
    }
}
