//! Menus, what types get from them, and what they can take from Hedge.

use menusmith::{Describe, FrontEnd, OfferedMenu, Profile, Reader};
use pyo3::prelude::*;

use crate::certificates::CertificateText;
use crate::errors::OrRaise;
use crate::game::Game;
use crate::numbers::{Number, Payoffs};
use crate::run::{Watch, run};
use crate::shutdown::detached;
use crate::solve::Aim;
use crate::values::{Object, ToPython, fields_of};

#[pyclass(frozen, eq, hash, module = "menusmith._native")]
#[derive(PartialEq, Hash)]
pub struct Menu(pub OfferedMenu);

fn profiles(py: Python, tables: Vec<Payoffs>) -> PyResult<Vec<Profile>> {
    tables
        .iter()
        .map(|table| Profile::new(&table.0).or_raise(py))
        .collect()
}

#[pymethods]
impl Menu {
    #[staticmethod]
    fn no_regret(py: Python, game: &Game) -> PyResult<Self> {
        run(py, |monitor| OfferedMenu::no_regret(&game.0, monitor)).map(Self)
    }

    #[staticmethod]
    fn around_no_swap_regret(py: Python, game: &Game, vertices: Vec<Payoffs>) -> PyResult<Self> {
        let vertices = profiles(py, vertices)?;
        run(py, |monitor| {
            OfferedMenu::around_no_swap_regret(&game.0, &vertices, monitor)
        })
        .map(Self)
    }

    #[staticmethod]
    fn hull(py: Python, game: &Game, vertices: Vec<Payoffs>) -> PyResult<Self> {
        let menu = menusmith::Menu::hull(&profiles(py, vertices)?).or_raise(py)?;
        Ok(Self(OfferedMenu::given(menu, &game.0)))
    }

    #[staticmethod]
    fn of_half_spaces(
        py: Python,
        game: &Game,
        half_spaces: Vec<(Payoffs, Number)>,
    ) -> PyResult<Self> {
        let mut menu = menusmith::Menu::everything(&game.0);
        for (Payoffs(matrix), Number(bound)) in half_spaces {
            menu = menu.with_half_space(matrix, bound).or_raise(py)?;
        }
        Ok(Self(OfferedMenu::given(menu, &game.0)))
    }

    #[staticmethod]
    fn of_certificate(
        py: Python,
        certificate: CertificateText,
        largest: bool,
    ) -> PyResult<(Self, Object)> {
        let build = if largest {
            OfferedMenu::largest
        } else {
            OfferedMenu::played
        };
        let mut warnings = Vec::new();
        let menu = run(py, |monitor| {
            build(&certificate.read(&mut warnings, monitor)?, monitor)
        })?;
        Ok((Self(menu), warnings.to_python(py)?))
    }

    #[staticmethod]
    fn of_json(py: Python, game: &Game, text: &str) -> PyResult<Self> {
        run(py, |monitor| {
            Reader::default()
                .monitor(monitor)
                .menu_from_json(text, &game.0)
        })
        .map(Self)
    }

    fn kind(&self, py: Python) -> PyResult<Object> {
        self.0.kind().to_python(py)
    }

    fn exact(&self) -> bool {
        self.0.exact().is_some()
    }

    fn game(&self) -> Game {
        Game(self.source().clone())
    }

    fn inner(&self) -> Self {
        Self(OfferedMenu::given(self.0.inner().clone(), self.source()))
    }

    fn outer(&self) -> Self {
        Self(OfferedMenu::given(self.0.outer().clone(), self.source()))
    }

    /// That of the inner menu.
    fn outline(&self, py: Python, across: Payoffs, up: Payoffs) -> PyResult<Object> {
        let corners = run(py, |monitor| {
            self.0.inner().outline(&across.0, &up.0, monitor)
        })?;
        let pairs: Vec<_> = corners
            .into_iter()
            .map(|(across, up)| vec![across, up])
            .collect();
        pairs.to_python(py)
    }

    fn contains(&self, py: Python, profile: Payoffs) -> PyResult<Option<bool>> {
        let profile = Profile::new(&profile.0).or_raise(py)?;
        run(py, |monitor| self.0.contains(&profile, monitor))
    }
}

impl Menu {
    fn source(&self) -> &menusmith::Game {
        self.0.source().expect("each menu here is made for a game")
    }
}

/// The fields of `menusmith.Evaluation`, and the warnings.
#[pyfunction]
pub fn evaluate(
    py: Python,
    game: &Game,
    menu: &Menu,
    aim: Aim,
    slack: Number,
    watch: Watch,
) -> PyResult<(Object, Object)> {
    let objective = aim.objective(py)?;
    let found = watch.run(py, |monitor| {
        menusmith::evaluate(&game.0, &menu.0, &objective, &slack.0, monitor)
    })?;
    let texts = [
        ("_text", detached(py, || found.text(FrontEnd::Python))),
        ("_page", detached(py, || found.report_for(FrontEnd::Python))),
        ("_latex", detached(py, || found.latex()).or_raise(py)?),
        ("_latex_table", detached(py, || found.latex_table())),
    ];
    Ok((
        fields_of(py, &found, &texts)?,
        found.warnings().to_python(py)?,
    ))
}

/// The fields of `menusmith.Exploitation`, and the warnings.
#[pyfunction]
pub fn exploit(py: Python, game: &Game, phases: usize, watch: Watch) -> PyResult<(Object, Object)> {
    let found = watch.run(py, |monitor| menusmith::exploit(&game.0, phases, monitor))?;
    let fields = fields_of(py, &found, &[("_text", found.text(FrontEnd::Python))])?;
    Ok((fields, found.warnings().to_python(py)?))
}
