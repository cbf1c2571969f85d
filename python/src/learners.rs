//! Our learners, a round at a time.

use menusmith::learn::{
    self, BlackwellAbort, BlumMansour, Committed, Hedge, Maximin, RegretMatching,
};
use menusmith::{Certificate, Menu, Rational, binding};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::game::Game;
use crate::numbers::{Number, Tuple, fractions, rationals, strategy};
use crate::run::{run, step};

#[derive(Clone)]
pub enum Algorithm {
    Committed(Box<Committed>),
    Hedge(Hedge),
    RegretMatching(RegretMatching),
    BlumMansour(BlumMansour),
    Maximin(Box<Maximin>),
    BlackwellAbort(Box<BlackwellAbort>),
}

#[pyclass(module = "menusmith._native")]
pub struct Learner {
    pub algorithm: Algorithm,
    pub game: menusmith::Game,
}

/// The fields of `menusmith.learn.Guarantee`.
#[derive(IntoPyObject)]
struct Guarantee<'py> {
    regret: Option<Number>,
    swap_regret: Option<Number>,
    opponent_values: Option<Tuple<'py>>,
}

/// The package asks each learner only what it has.
fn wrong_kind() -> PyErr {
    PyTypeError::new_err("this learner is of another kind")
}

fn optional_fractions(py: Python, values: Option<Vec<Rational>>) -> PyResult<Option<Tuple>> {
    values.map(|values| fractions(py, &values)).transpose()
}

impl Learner {
    fn of(game: &Game, algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            game: game.0.clone(),
        }
    }

    pub fn as_learner(&mut self) -> &mut (dyn learn::Learner + Send) {
        match &mut self.algorithm {
            Algorithm::Committed(learner) => &mut **learner,
            Algorithm::Hedge(learner) => learner,
            Algorithm::RegretMatching(learner) => learner,
            Algorithm::BlumMansour(learner) => learner,
            Algorithm::Maximin(learner) => &mut **learner,
            Algorithm::BlackwellAbort(learner) => &mut **learner,
        }
    }

    fn as_committed(&self) -> PyResult<&Committed> {
        match &self.algorithm {
            Algorithm::Committed(learner) => Ok(learner),
            _ => Err(wrong_kind()),
        }
    }

    fn as_maximin(&self) -> PyResult<&Maximin> {
        match &self.algorithm {
            Algorithm::Maximin(learner) => Ok(learner),
            _ => Err(wrong_kind()),
        }
    }
}

#[pymethods]
impl Learner {
    #[staticmethod]
    fn committed(py: Python, certificate: &str) -> PyResult<Self> {
        let learner = run(py, |monitor| {
            Committed::new_with(&Certificate::from_json(certificate)?, monitor)
        })?;
        Ok(Self {
            game: learner.game().clone(),
            algorithm: Algorithm::Committed(Box::new(learner)),
        })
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
        let step = step.map_or_else(|| binding::default_step(&game.0), Rational::from);
        let learner = run(py, |monitor| Maximin::new_with(&game.0, &step, monitor))?;
        Ok(Self::of(game, Algorithm::Maximin(Box::new(learner))))
    }

    #[staticmethod]
    fn blackwell_abort(py: Python, game: &Game, caps: Vec<Number>) -> PyResult<Self> {
        let caps = rationals(caps);
        let learner = run(py, |monitor| {
            BlackwellAbort::new_with(&Menu::capped(&game.0, &caps)?, monitor)
        })?;
        Ok(Self::of(game, Algorithm::BlackwellAbort(Box::new(learner))))
    }

    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Self {
        Self {
            algorithm: self.algorithm.clone(),
            game: self.game.clone(),
        }
    }

    fn game(&self) -> Game {
        Game(self.game.clone())
    }

    fn next_move<'py>(&mut self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        let learner = self.as_learner();
        let mix = step(py, |monitor| learner.next_move_with(monitor))?;
        fractions(py, &mix.probabilities())
    }

    fn observe(&mut self, py: Python, reply: Vec<Number>) -> PyResult<()> {
        let reply = strategy(py, reply)?;
        let learner = self.as_learner();
        step(py, |monitor| learner.observe_with(&reply, monitor))
    }

    fn guarantee<'py>(&self, py: Python<'py>, rounds: u64) -> PyResult<Guarantee<'py>> {
        let guarantee = match &self.algorithm {
            Algorithm::Committed(learner) => learner.guarantee(rounds),
            Algorithm::Hedge(learner) => learner.guarantee(rounds),
            Algorithm::RegretMatching(learner) => learner.guarantee(rounds),
            Algorithm::BlumMansour(learner) => learner.guarantee(rounds),
            Algorithm::Maximin(learner) => learner.guarantee(rounds),
            Algorithm::BlackwellAbort(_) => return Err(wrong_kind()),
        };
        Ok(Guarantee {
            regret: guarantee.regret.map(Number),
            swap_regret: guarantee.swap_regret.map(Number),
            opponent_values: optional_fractions(py, guarantee.opponent_values)?,
        })
    }

    fn excess_bounds<'py>(&self, py: Python<'py>, rounds: u64) -> PyResult<Tuple<'py>> {
        match &self.algorithm {
            Algorithm::BlackwellAbort(learner) => fractions(py, &learner.excess_bounds(rounds)),
            _ => Err(wrong_kind()),
        }
    }

    fn caps<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        match &self.algorithm {
            Algorithm::Committed(learner) => fractions(py, learner.caps()),
            Algorithm::Maximin(learner) => fractions(py, learner.caps()),
            _ => Err(wrong_kind()),
        }
    }

    fn deviation_round(&self) -> PyResult<Option<u64>> {
        Ok(self.as_committed()?.deviation_round())
    }

    fn least_earnings<'py>(&self, py: Python<'py>, rounds: u64) -> PyResult<Option<Tuple<'py>>> {
        optional_fractions(py, self.as_committed()?.least_earnings(rounds))
    }

    fn level(&self) -> PyResult<Number> {
        Ok(self.as_maximin()?.level().into())
    }

    fn aborts(&self) -> PyResult<u64> {
        Ok(self.as_maximin()?.aborts())
    }

    fn is_settled(&self, py: Python) -> PyResult<Option<bool>> {
        let learner = self.as_maximin()?;
        run(py, |monitor| learner.is_settled(monitor))
    }
}
