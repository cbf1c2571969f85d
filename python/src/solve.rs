//! The best commitments: in the repeated game, class beside class, and in the one-shot game.

use menusmith::learn::Horizon;
use menusmith::{
    Class, Equilibrium, Monitor, Objective, Options, Rational, Solution, binding, stackelberg_with,
};
use pyo3::prelude::*;

use crate::game::Game;
use crate::numbers::{Number, Tuple, fractions, rationals, table, tuple_of};
use crate::run::{Watch, run};
use crate::words::{named, word_for};

/// Games up to 6 × 6 × 6 solve in a millisecond or two. On larger ones, waking a thread costs little.
const MOST_QUICK_PAYOFFS: usize = 216;

/// `menusmith._settings.Precision`.
#[derive(FromPyObject)]
pub struct Precision {
    gap: Option<Number>,
    exact_only: bool,
}

impl Precision {
    pub fn options(self) -> Options {
        let options = Options::default().exact_only(self.exact_only);
        match self.gap {
            Some(gap) => options.gap(gap.0),
            None => options,
        }
    }
}

/// `menusmith._settings.Aim`.
#[derive(FromPyObject)]
pub struct Aim {
    is_maximin: bool,
    priors: Vec<Vec<Number>>,
}

impl Aim {
    fn objective(self) -> Objective {
        if self.is_maximin {
            Objective::Maximin
        } else if self.priors.is_empty() {
            Objective::Expected
        } else {
            Objective::Priors(self.priors.into_iter().map(rationals).collect())
        }
    }
}

/// `menusmith._settings.Request`.
#[derive(FromPyObject)]
pub struct Request {
    among: String,
    aim: Aim,
    precision: Precision,
    spite: Option<Number>,
    horizon: Option<u64>,
}

impl Request {
    /// Whether it is usually one small program. A gap of 0 is left out, since a deadline changes
    /// what that asks.
    fn is_quick(&self, class: Class, game: &menusmith::Game) -> bool {
        let gap = self.precision.gap.as_ref();
        matches!(class, Class::NoRegret | Class::Algorithm1)
            && self.horizon.is_none()
            && gap.is_none_or(|gap| gap.0 != Rational::ZERO)
            && game.rows() * game.columns() * game.types() <= MOST_QUICK_PAYOFFS
    }
}

#[pyclass(frozen, module = "menusmith._native")]
pub struct Commitment(binding::Commitment);

impl Commitment {
    fn solution(&self) -> &Solution {
        self.0.solution()
    }
}

#[pymethods]
impl Commitment {
    #[new]
    fn new(py: Python, game: &Game, request: Request, watch: Watch) -> PyResult<Self> {
        let class = named(&request.among)?;
        let is_quick = request.is_quick(class, &game.0);
        let mut options = (request.precision.options())
            .class(class)
            .objective(request.aim.objective());
        if let Some(spite) = request.spite {
            options = options.spite(spite.0);
        }

        let solve = |monitor: &Monitor| {
            binding::Commitment::solve(&game.0, &options.clone().monitor(monitor), request.horizon)
        };
        let solved = if is_quick {
            watch.run_if_quick(py, solve)
        } else {
            watch.run(py, solve)
        };
        solved.map(Self)
    }

    fn game(&self) -> Game {
        Game(self.solution().game().clone())
    }

    fn among(&self) -> String {
        word_for(self.solution().class())
    }

    fn objective(&self) -> String {
        self.solution().objective().to_string()
    }

    fn lower(&self) -> Number {
        self.solution().lower().into()
    }

    fn upper(&self) -> Number {
        self.solution().upper().into()
    }

    fn exact(&self) -> bool {
        self.solution().is_exact()
    }

    fn status(&self) -> String {
        word_for(self.0.status())
    }

    fn failure(&self) -> Option<&str> {
        self.solution().failure()
    }

    fn playable(&self) -> bool {
        self.solution().is_playable()
    }

    fn spite(&self) -> Option<Number> {
        self.solution().spite().map(Number::from)
    }

    fn horizon(&self) -> Option<u64> {
        self.0.horizon().map(Horizon::rounds)
    }

    fn guaranteed(&self) -> Option<Number> {
        Some(self.0.horizon()?.guaranteed().into())
    }

    fn no_swap_regret(&self) -> Number {
        self.solution().no_swap_regret().into()
    }

    fn mix<'py>(&self, py: Python<'py>) -> PyResult<Option<Tuple<'py>>> {
        let mix = self.solution().mix();
        mix.map(|mix| fractions(py, &mix.probabilities()))
            .transpose()
    }

    fn profiles<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        tuple_of(py, self.solution().profiles(), |profile| {
            py.check_signals()?;
            table(py, &profile.to_rows())
        })
    }

    fn learner_values<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        fractions(py, self.solution().learner_values())
    }

    fn opponent_values<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        fractions(py, self.solution().opponent_values())
    }

    fn certificate(&self, py: Python) -> String {
        py.detach(|| self.solution().certificate().to_json())
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.text())
    }

    fn latex(&self, py: Python) -> String {
        py.detach(|| self.0.latex())
    }

    fn page(&self, py: Python, watch: Watch) -> PyResult<String> {
        watch.run(py, |monitor| self.0.page(monitor))
    }

    /// The facts as JSON, and the text.
    fn explain(&self, py: Python, watch: Watch) -> PyResult<(String, String)> {
        let explained = watch.run(py, |monitor| self.0.explain(monitor))?;
        Ok((explained.facts.to_string(), explained.text))
    }

    fn save(&self, py: Python) -> String {
        py.detach(|| self.0.save())
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        run(py, |monitor| binding::Commitment::restore(text, monitor)).map(Self)
    }
}

/// `rows` is JSON.
#[derive(IntoPyObject)]
pub struct Compared {
    rows: String,
    text: String,
    page: String,
    latex: String,
}

#[pyfunction]
pub fn compare(
    py: Python,
    game: &Game,
    aim: Aim,
    precision: Precision,
    watch: Watch,
) -> PyResult<Compared> {
    let options = precision.options().objective(aim.objective());
    let compared = watch.run(py, |monitor| {
        binding::compare(&game.0, &options.monitor(monitor))
    })?;
    Ok(Compared {
        rows: compared.rows.to_string(),
        text: compared.text,
        page: compared.page,
        latex: compared.latex,
    })
}

/// The fields of `menusmith.Equilibrium`.
#[derive(IntoPyObject)]
struct EquilibriumFields<'py> {
    value: Number,
    strategy: Tuple<'py>,
    response: usize,
    follower_value: Number,
}

/// A type that was not solved in time has `None`.
#[pyfunction]
pub fn stackelberg<'py>(
    py: Python<'py>,
    game: &Game,
    leader: &str,
    watch: Watch,
) -> PyResult<Tuple<'py>> {
    let leader = named(leader)?;
    let found = watch.run(py, |monitor| stackelberg_with(&game.0, leader, monitor))?;

    let fields = |found: Equilibrium| {
        Ok(EquilibriumFields {
            strategy: fractions(py, &found.strategy.probabilities())?,
            value: Number(found.value),
            response: found.response,
            follower_value: Number(found.follower_value),
        })
    };
    tuple_of(py, found.by_type, |solved| solved.map(fields).transpose())
}
