//! The menus of the profiles without regret, and without swap regret.

use super::Menu;
use crate::base::number::{Rational, ZERO};
use crate::base::{Error, Monitor, Result, or_panic};
use crate::game::regions::Regions;
use crate::game::{Game, Matrix};
use crate::lp::Effort;

/// The most entries in all half-spaces together.
const MAX_ENTRIES: usize = 300_000_000;

/// Playing `to` in place of `from`, or in place of every action.
struct Switch {
    from: Option<usize>,
    to: usize,
}

impl Menu {
    /// As [`Self::no_regret_with`], with no monitor, and a panic in place of an error.
    #[doc(hidden)]
    pub fn no_regret(game: &Game) -> Self {
        or_panic(Self::try_no_regret(game))
    }

    /// As [`Self::no_regret_with`], with no monitor.
    #[doc(hidden)]
    pub fn try_no_regret(game: &Game) -> Result<Self> {
        Self::no_regret_with(game, &Monitor::default())
    }

    /// The profiles without external regret: the paper's M_NR. It has m half-spaces.
    ///
    /// # Errors
    /// If m² n is over 3·10⁸. Also if the monitor stops the call.
    pub fn no_regret_with(game: &Game, monitor: &Monitor) -> Result<Self> {
        let actions: Vec<usize> = (0..game.rows()).collect();
        Self::no_regret_toward(game, &actions, monitor)
    }

    /// M_NR again, without the half-spaces of dominated actions. A tall game has few others.
    pub(crate) fn lean_no_regret(game: &Game, monitor: &Monitor) -> Result<Self> {
        let regions = Regions::new(game.learner(), &Effort::guided(monitor))?;
        Self::no_regret_toward(game, &regions.leaders(), monitor)
    }

    fn no_regret_toward(game: &Game, actions: &[usize], monitor: &Monitor) -> Result<Self> {
        expect_room(actions.len(), game.learner().cells())?;
        let switches = actions.iter().map(|&to| Switch { from: None, to });
        Self::without_gain_from(game, switches, monitor)
    }

    /// As [`Self::no_swap_regret_with`], with no monitor, and a panic in place of an error.
    #[doc(hidden)]
    pub fn no_swap_regret(game: &Game) -> Self {
        or_panic(Self::try_no_swap_regret(game))
    }

    /// As [`Self::no_swap_regret_with`], with no monitor.
    #[doc(hidden)]
    pub fn try_no_swap_regret(game: &Game) -> Result<Self> {
        Self::no_swap_regret_with(game, &Monitor::default())
    }

    /// The profiles without swap regret: the paper's M_NSR. It has m (m − 1) half-spaces.
    ///
    /// # Errors
    /// If m² (m − 1) n is over 3·10⁸. Also if the monitor stops the call.
    pub fn no_swap_regret_with(game: &Game, monitor: &Monitor) -> Result<Self> {
        let rows = game.rows();
        expect_room(rows * (rows - 1), game.learner().cells())?;
        let switches = (0..rows).flat_map(|from| {
            let others = (0..rows).filter(move |&to| to != from);
            others.map(move |to| Switch {
                from: Some(from),
                to,
            })
        });
        Self::without_gain_from(game, switches, monitor)
    }

    fn without_gain_from(
        game: &Game,
        switches: impl Iterator<Item = Switch>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut menu = Self::everything(game);
        for switch in switches {
            monitor.poll()?;
            menu.half_spaces
                .push((switch.gains(game.learner()), Rational::ZERO));
        }
        Ok(menu)
    }
}

impl Switch {
    /// Cell by cell, what the learner gains by it.
    fn gains(&self, learner: &Matrix) -> Matrix {
        let mut gains = Vec::with_capacity(learner.cells());
        for row in 0..learner.rows() {
            if self.from.is_none_or(|from| from == row) {
                gains.extend(learner.lead(self.to, row));
            } else {
                gains.resize(gains.len() + learner.columns(), ZERO);
            }
        }
        Matrix::of_integers(learner.columns(), gains, learner.denominator().clone())
    }
}

pub(super) fn expect_room(half_spaces: usize, cells: usize) -> Result<()> {
    if half_spaces.saturating_mul(cells) <= MAX_ENTRIES {
        return Ok(());
    }
    Err(Error::input(format!(
        "the menu is too large: it has {half_spaces} half-spaces of {cells} cells, \
         and the limit is {MAX_ENTRIES} entries; use fewer actions"
    )))
}
