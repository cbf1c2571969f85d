//! The record of a play, whether its rounds are played here or in Python.

use menusmith::answer::{self, PlayOutcome};
use menusmith::learn::{self, OtherLearner};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::errors::OrRaise;
use crate::game::Game;
use crate::learners::Learner;
use crate::numbers::{Number, strategy};
use crate::opponents::Opponent;
use crate::run::Watch;
use crate::shutdown::detached;
use crate::values::{Object, ToPython, fields_of};

#[pyclass(module = "menusmith._native")]
pub struct Scorecard {
    scorecard: answer::Scorecard,
    /// The learner whose promises are told. They count from its first round, so it was new at the start.
    promiser: Option<Py<Learner>>,
}

#[pymethods]
impl Scorecard {
    /// A side that is the user's own is `None`.
    #[new]
    fn new(
        py: Python,
        game: &Game,
        learner: Option<Bound<Learner>>,
        opponent: Option<&Opponent>,
        rounds: u64,
    ) -> PyResult<Self> {
        let ours = learner.as_ref().map(Bound::try_borrow).transpose()?;
        let algorithm = ours.as_ref().and_then(|ours| ours.as_algorithm().ok());
        let is_new = ours.as_ref().is_some_and(|ours| !ours.has_played);

        let plan = opponent.and_then(|opponent| opponent.plan_against(algorithm));
        let scorecard = match algorithm {
            Some(algorithm) => answer::Scorecard::new(&game.0, algorithm, plan, rounds),
            None => answer::Scorecard::new(&game.0, &OtherLearner::default(), plan, rounds),
        };
        Ok(Self {
            scorecard: scorecard.or_raise(py)?.with_history(),
            promiser: learner
                .filter(|_| is_new && algorithm.is_some())
                .map(Bound::unbind),
        })
    }

    /// Both sides are ours, so no round needs Python. It returns what `outcome` does.
    fn play(
        &mut self,
        py: Python,
        learner: &mut Learner,
        opponent: &mut Opponent,
        watch: Watch,
    ) -> PyResult<Object> {
        let learner = learner.playing(self.promiser.is_some());
        let opponent = opponent.playing();
        let scorecard = &mut self.scorecard;
        let outcome = watch.run(py, |monitor| {
            scorecard.play(learner, opponent, |_, _| Ok(()), monitor)?;
            scorecard.outcome(learner, monitor)
        })?;
        self.fields(py, outcome)
    }

    fn wants_a_round(&self) -> bool {
        self.scorecard.wants_a_round()
    }

    fn add_round(&mut self, py: Python, x: Vec<Number>, y: Vec<Number>) -> PyResult<()> {
        let [x, y] = [strategy(py, x)?, strategy(py, y)?];
        with_promiser(py, self.promiser.as_ref(), |learner| {
            self.scorecard.add_round(learner, &x, &y).or_raise(py)
        })
    }

    /// The fields of `menusmith.Played`.
    fn outcome(&self, py: Python, watch: Watch) -> PyResult<Object> {
        let outcome = with_promiser(py, self.promiser.as_ref(), |learner| {
            watch.run(py, |monitor| self.scorecard.outcome(learner, monitor))
        })?;
        self.fields(py, outcome)
    }
}

impl Scorecard {
    fn fields(&self, py: Python, outcome: PlayOutcome) -> PyResult<Object> {
        let fields = fields_of(py, &outcome, &[])?.into_bound(py);
        fields.set_item(
            "learner_values",
            outcome.last.averages.learner_values.to_python(py)?,
        )?;
        fields.set_item("profile", outcome.profile.to_rows().to_python(py)?)?;
        let scorecard = self.scorecard.clone();
        fields.set_item("_page", Page { scorecard, outcome })?;
        Ok(fields.unbind())
    }
}

fn with_promiser<T>(
    py: Python,
    promiser: Option<&Py<Learner>>,
    work: impl FnOnce(&(dyn learn::Learner + Sync)) -> PyResult<T>,
) -> PyResult<T> {
    match promiser {
        Some(learner) => work(learner.try_borrow(py)?.as_algorithm()?),
        None => work(&OtherLearner::default()),
    }
}

/// The report of a play. Its curves take longer than a short play does, so `str` draws them on demand.
#[pyclass(frozen, module = "menusmith._native")]
struct Page {
    scorecard: answer::Scorecard,
    outcome: PlayOutcome,
}

#[pymethods]
impl Page {
    fn __str__(&self, py: Python) -> PyResult<String> {
        let page = detached(py, || {
            let mut outcome = self.outcome.clone();
            outcome.history = self.scorecard.history(&outcome)?;
            outcome.report()
        });
        page.or_raise(py)
    }

    /// A pickle holds the text.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<PyString>(), (self.__str__(py)?,)))
    }
}
