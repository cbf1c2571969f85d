//! The best commitments: in the repeated game, class beside class, and in the one-shot game.

use menusmith::answer::OneShot;
use menusmith::binding::commitment_page;
use menusmith::{
    Class, Describe, FigureFormat, FigureStyle, FrontEnd, Monitor, Objective, Options, Rational,
    Solution, commit,
};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::game::Game;
use crate::menus::Menu;
use crate::numbers::{Number, rationals};
use crate::run::{Watch, run};
use crate::shutdown::detached;
use crate::values::{Object, ToPython, fields_of, named};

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
    objective: String,
    priors: Vec<Vec<Number>>,
}

impl Aim {
    pub fn objective(self, py: Python) -> PyResult<Objective> {
        let priors = self.priors.into_iter().map(rationals).collect();
        named::<Objective>(&self.objective)?
            .with_priors(priors)
            .or_raise(py)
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
    slack: Option<Number>,
}

impl Request {
    /// Whether it is usually one small program. A gap of 0 is left out, since a deadline changes
    /// what that asks.
    fn is_quick(&self, class: Class, game: &menusmith::Game) -> bool {
        let gap = self.precision.gap.as_ref();
        matches!(
            class,
            Class::NoRegret | Class::NoSwapRegret | Class::Algorithm1
        ) && self.horizon.is_none()
            && self.slack.is_none()
            && gap.is_none_or(|gap| gap.0 != Rational::ZERO)
            && game.rows() * game.columns() * game.types() <= MOST_QUICK_PAYOFFS
    }
}

#[pyclass(frozen, module = "menusmith._native")]
pub struct Commitment(menusmith::Commitment);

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
            .objective(request.aim.objective(py)?);
        if let Some(spite) = request.spite {
            options = options.spite(spite.0);
        }
        if let Some(slack) = request.slack {
            options = options.opponent_slack(slack.0);
        }

        let solve =
            |monitor: &Monitor| commit(&game.0, &options.clone().monitor(monitor), request.horizon);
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

    fn fields(&self, py: Python) -> PyResult<Object> {
        fields_of(py, &self.0, &[])
    }

    /// A sweep often reads only the bounds, and so need not pay for every field.
    fn lower(&self, py: Python) -> PyResult<Object> {
        self.solution().lower().to_python(py)
    }

    fn upper(&self, py: Python) -> PyResult<Object> {
        self.solution().upper().to_python(py)
    }

    fn no_swap_regret(&self, py: Python) -> PyResult<Object> {
        detached(py, || self.solution().no_swap_regret().clone()).to_python(py)
    }

    fn warnings(&self, py: Python) -> PyResult<Object> {
        self.0.warnings().to_python(py)
    }

    fn without_spite(&self) -> Option<Self> {
        Some(Self(self.0.without_spite()?.clone().into()))
    }

    fn certificate(&self, py: Python) -> String {
        detached(py, || self.solution().certificate().to_json())
    }

    fn text(&self, py: Python) -> String {
        detached(py, || self.0.text(FrontEnd::Python))
    }

    fn latex(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.latex()).or_raise(py)
    }

    fn page(&self, py: Python, watch: Watch) -> PyResult<(String, Object)> {
        let page = watch.run(py, |monitor| {
            commitment_page(&self.0, FrontEnd::Python, None, monitor)
        })?;
        Ok((page.html, Vec::from_iter(page.warning).to_python(py)?))
    }

    fn latex_table(&self, py: Python) -> String {
        detached(py, || self.0.latex_table())
    }

    fn figure(
        &self,
        py: Python,
        format: &str,
        width: Option<&str>,
        menus: Option<Vec<String>>,
        watch: Watch,
    ) -> PyResult<String> {
        let mut style = FigureStyle::from(named::<FigureFormat>(format)?);
        if let Some(width) = width {
            style = style.width(width).or_raise(py)?;
        }
        if let Some(menus) = menus {
            let kinds: Vec<_> = menus
                .iter()
                .map(|menu| named(menu))
                .collect::<PyResult<_>>()?;
            style = style.menus(&kinds).or_raise(py)?;
        }
        watch.run(py, |monitor| self.solution().figure(style, monitor))
    }

    fn played_menu(&self, py: Python) -> PyResult<Menu> {
        run(py, |monitor| self.solution().played_menu(monitor)).map(Menu)
    }

    fn largest_menu(&self, py: Python) -> PyResult<Menu> {
        run(py, |monitor| self.solution().largest_menu(monitor)).map(Menu)
    }

    /// The fields of `menusmith.Explanation`.
    fn explain(&self, py: Python, watch: Watch) -> PyResult<Object> {
        let explanation = watch.run(py, |monitor| self.solution().explain_with(monitor))?;
        fields_of(
            py,
            &explanation,
            &[("_text", explanation.text(FrontEnd::Python))],
        )
    }

    fn save(&self, py: Python) -> String {
        detached(py, || self.0.save())
    }

    #[staticmethod]
    fn restore(py: Python, text: &str) -> PyResult<Self> {
        run(py, |monitor| menusmith::Commitment::restore(text, monitor)).map(Self)
    }
}

/// The fields of `menusmith.Comparison`, and the warnings.
#[pyfunction]
pub fn compare(
    py: Python,
    game: &Game,
    aim: Aim,
    precision: Precision,
    spite: Option<Number>,
    watch: Watch,
) -> PyResult<(Object, Object)> {
    let mut options = precision.options().objective(aim.objective(py)?);
    if let Some(spite) = spite {
        options = options.spite(spite.0);
    }
    let comparison = watch.run(py, |monitor| {
        menusmith::compare(&game.0, &options.monitor(monitor))
    })?;

    let texts = [
        ("_text", comparison.text(FrontEnd::Python)),
        ("_page", comparison.report().or_raise(py)?),
        ("_latex", detached(py, || comparison.latex()).or_raise(py)?),
        ("_latex_table", comparison.latex_table()),
    ];
    let fields = fields_of(py, &comparison, &texts)?;

    let rows = comparison.certificates.iter();
    let certificates: Vec<_> = detached(py, || {
        rows.map(|row| (&row.name, row.certificate.to_json()))
            .collect()
    });
    fields.bind(py).set_item("_certificates", certificates)?;
    Ok((fields, comparison.warnings().to_python(py)?))
}

#[pyfunction]
pub fn stackelberg(py: Python, game: &Game, leader: &str, watch: Watch) -> PyResult<Object> {
    let leader = named(leader)?;
    let found = watch.run(py, |monitor| OneShot::solve(&game.0, leader, monitor))?;
    fields_of(py, &found, &[])
}
