//! Our opponents, a round at a time.

use menusmith::learn::{self, BestResponder, Defector, HedgingOpponent, RandomOpponent};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::errors::OrRaise;
use crate::game::Game;
use crate::learners::Learner;
use crate::numbers::{Number, strategy};
use crate::run::run;
use crate::snapshot;
use crate::values::{Object, ToPython};

#[derive(Serialize, Deserialize)]
enum Plan {
    Responder(BestResponder),
    Defector(Defector<BestResponder>),
    Hedging(HedgingOpponent),
    Random(RandomOpponent),
}

#[pyclass(module = "menusmith._native")]
#[derive(Serialize, Deserialize)]
pub struct Opponent(Plan);

impl Opponent {
    pub fn as_opponent(&mut self) -> &mut (dyn learn::Opponent + Send) {
        match &mut self.0 {
            Plan::Responder(opponent) => opponent,
            Plan::Defector(opponent) => opponent,
            Plan::Hedging(opponent) => opponent,
            Plan::Random(opponent) => opponent,
        }
    }

    fn as_responder(&self) -> PyResult<&BestResponder> {
        match &self.0 {
            Plan::Responder(responder) => Ok(responder),
            _ => Err(PyTypeError::new_err("this opponent is of another kind")),
        }
    }
}

#[pymethods]
impl Opponent {
    #[staticmethod]
    fn responder(py: Python, learner: &Learner, index: usize, rounds: u64) -> PyResult<Self> {
        let algorithm = learner.as_algorithm()?;
        let responder = run(py, |monitor| {
            algorithm.responder(&learner.game, index, rounds, monitor)
        })?;
        Ok(Self(Plan::Responder(responder)))
    }

    #[staticmethod]
    fn exploiting(
        py: Python,
        game: &Game,
        index: usize,
        phases: usize,
        rounds: u64,
    ) -> PyResult<Self> {
        let responder = run(py, |monitor| {
            BestResponder::to_mean_based(&game.0, index, phases, rounds, monitor)
        })?;
        Ok(Self(Plan::Responder(responder)))
    }

    /// Follows this responder for `rounds` rounds.
    fn defecting(&self, py: Python, game: &Game, index: usize, rounds: u64) -> PyResult<Self> {
        let defector = Defector::new(self.as_responder()?.clone(), &game.0, index, rounds);
        Ok(Self(Plan::Defector(defector.or_raise(py)?)))
    }

    #[staticmethod]
    fn hedging(py: Python, game: &Game, index: usize) -> PyResult<Self> {
        let opponent = HedgingOpponent::new(&game.0, index).or_raise(py)?;
        Ok(Self(Plan::Hedging(opponent)))
    }

    #[staticmethod]
    fn random(game: &Game, seed: u64) -> Self {
        Self(Plan::Random(RandomOpponent::new(&game.0, seed)))
    }

    fn save(&self) -> Vec<u8> {
        snapshot::save(self)
    }

    #[staticmethod]
    fn restore(bytes: &[u8]) -> PyResult<Self> {
        snapshot::restore(bytes)
    }

    fn warning(&self, py: Python) -> PyResult<Object> {
        self.as_responder()?.warning().to_python(py)
    }

    fn reply(&mut self, py: Python, learner_move: Vec<Number>) -> PyResult<Object> {
        let learner_move = strategy(py, learner_move)?;
        let reply = self.as_opponent().reply(&learner_move).or_raise(py)?;
        reply.to_python(py)
    }
}
