//! Our opponents, a round at a time.

use menusmith::Rational;
use menusmith::answer::OpponentPlan;
use menusmith::learn::{self, Algorithm, BestResponder, Defector, HedgingOpponent, RandomOpponent};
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
enum AnyOpponent {
    Responder(BestResponder),
    Defector(Defector<BestResponder>),
    Hedging(HedgingOpponent),
    Random(RandomOpponent),
}

#[pyclass(module = "menusmith._native")]
#[derive(Serialize, Deserialize)]
pub struct Opponent {
    player: AnyOpponent,
    /// What it will do from its first round on. It is gone once a round is played.
    plan: Option<OpponentPlan>,
    /// For a responder, the caps of the learner that it was built to answer.
    caps: Option<Vec<Rational>>,
}

impl Opponent {
    fn of(player: AnyOpponent, plan: OpponentPlan) -> Self {
        Self {
            player,
            plan: Some(plan),
            caps: None,
        }
    }

    /// A response to one learner is none to another, so it then has no plan that a report could name.
    pub fn plan_against(&self, learner: Option<&Algorithm>) -> Option<OpponentPlan> {
        let is_response = matches!(
            self.plan?,
            OpponentPlan::Type(_) | OpponentPlan::Defect { .. }
        );
        let is_for_another = learner.is_some_and(|learner| learner.caps() != self.caps.as_deref());
        self.plan.filter(|_| !(is_response && is_for_another))
    }

    pub fn playing(&mut self) -> &mut (dyn learn::Opponent + Send) {
        self.plan = None;
        match &mut self.player {
            AnyOpponent::Responder(opponent) => opponent,
            AnyOpponent::Defector(opponent) => opponent,
            AnyOpponent::Hedging(opponent) => opponent,
            AnyOpponent::Random(opponent) => opponent,
        }
    }

    fn as_responder(&self) -> PyResult<&BestResponder> {
        match &self.player {
            AnyOpponent::Responder(responder) => Ok(responder),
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
        Ok(Self {
            caps: algorithm.caps().map(<[_]>::to_vec),
            ..Self::of(AnyOpponent::Responder(responder), OpponentPlan::Type(index))
        })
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
        Ok(Self::of(
            AnyOpponent::Responder(responder),
            OpponentPlan::Exploit { index, phases },
        ))
    }

    /// Follows this responder for `rounds` rounds.
    fn defecting(&self, py: Python, game: &Game, index: usize, rounds: u64) -> PyResult<Self> {
        let defector = Defector::new(self.as_responder()?.clone(), &game.0, index, rounds);
        let plan = OpponentPlan::Defect {
            index,
            after: rounds,
        };
        Ok(Self {
            caps: self.caps.clone(),
            ..Self::of(AnyOpponent::Defector(defector.or_raise(py)?), plan)
        })
    }

    #[staticmethod]
    fn hedging(py: Python, game: &Game, index: usize) -> PyResult<Self> {
        let opponent = HedgingOpponent::new(&game.0, index).or_raise(py)?;
        Ok(Self::of(
            AnyOpponent::Hedging(opponent),
            OpponentPlan::Hedge(index),
        ))
    }

    #[staticmethod]
    fn random(game: &Game, seed: u64) -> Self {
        let opponent = RandomOpponent::new(&game.0, seed);
        Self::of(AnyOpponent::Random(opponent), OpponentPlan::Random { seed })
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
        let reply = self.playing().reply(&learner_move).or_raise(py)?;
        reply.to_python(py)
    }
}
