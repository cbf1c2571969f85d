//! The menu of a learner that plays one mix for ever.

use super::Menu;
use super::regret::expect_room;
use crate::base::number::{Rational, ZERO};
use crate::base::{Monitor, Result, Strategy};
use crate::game::{Game, Matrix};

impl Menu {
    /// The products `x ⊗ y`. They are the profiles with `φ(a, j) ≤ x_a Σ_b φ(b, j)` in every cell,
    /// since both sides have the same sum over `a`.
    pub(crate) fn of_fixed_mix(game: &Game, x: &Strategy, monitor: &Monitor) -> Result<Self> {
        let cells = game.learner().cells();
        let columns = game.columns();
        expect_room(cells, cells)?;

        let mut menu = Self::everything(game);
        for cell in 0..cells {
            monitor.poll()?;
            let mut entries = vec![ZERO; cells];
            for entry in entries.iter_mut().skip(cell % columns).step_by(columns) {
                *entry -= &x.weights[cell / columns];
            }
            entries[cell] += &x.total;

            let matrix = Matrix::of_integers(columns, entries, x.total.clone());
            menu.half_spaces.push((matrix, Rational::ZERO));
        }
        Ok(menu)
    }
}
