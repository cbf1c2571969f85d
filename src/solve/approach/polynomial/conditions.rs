//! The conditions' part of the augmented Lagrangian: the panels of all the cells.

use super::cell::Cell;
use super::panel::{Active, Panel, Point};
use super::vectors::{LANES, Lanes, add_multiple};
use crate::base::parallel::{self, Load};

/// With fewer products than this, one thread is done about as soon as a second would have woken.
const PRODUCTS_PER_THREAD: usize = 2_000_000;

pub(super) struct Conditions {
    /// By cell.
    panels: Vec<Vec<Panel>>,
    load: Load,
}

/// The slopes are by the caps. Those by the weights are written elsewhere.
pub(super) struct Penalty {
    pub value: f64,
    pub cap_slopes: Vec<f64>,
}

impl Conditions {
    /// Their multipliers are 0.
    pub fn new(cells: &[Cell]) -> Self {
        let products = |cell: &Cell| cell.answers.len() * LANES * cell.vertices * cell.lines;
        let threads = cells.iter().map(products).sum::<usize>() / PRODUCTS_PER_THREAD;

        // Narrow panels waste lanes, so a cell is divided only if there are more threads than cells.
        // Each of its panels then has up to two registers of lines.
        let panels = |cell: &Cell| {
            let count = if threads > cells.len() {
                2 * cell.lines.div_ceil(4 * LANES)
            } else {
                1
            };
            let start = |panel: usize| cell.lines * panel / count;
            (0..count)
                .map(|panel| Panel::new(cell, start(panel)..start(panel + 1)))
                .collect()
        };
        Self {
            panels: cells.iter().map(panels).collect(),
            load: if threads > 1 {
                Load::Heavy
            } else {
                Load::NumbersEach(0)
            },
        }
    }

    /// Takes the penalty at the cells' answers.
    pub fn evaluate(&mut self, cells: &[Cell], caps: &[f64], stiffness: f64) -> Penalty {
        let caps: Vec<f32> = caps.iter().map(|&cap| cap as f32).collect();
        let values = parallel::map_mut(&mut self.panels, self.load, |number, panels| {
            let cell = &cells[number];
            let point = Point {
                cell,
                totals: &cell.totals(&cell.answers),
                caps: &caps,
                stiffness: stiffness as f32,
            };
            let values = parallel::map_mut(panels, self.load, |_, panel| panel.evaluate(point));

            let (first, others) = panels.split_first_mut().expect("there is a panel");
            for other in others {
                add_multiple(&mut first.slopes, 1.0, &other.slopes);
            }
            values.into_iter().sum::<f64>()
        });

        let cap_slope = |type_index: usize| {
            self.panels
                .iter()
                .flatten()
                .map(|panel| panel.cap_slopes[type_index])
                .sum()
        };
        Penalty {
            value: values.into_iter().sum(),
            cap_slopes: (0..caps.len()).map(cap_slope).collect(),
        }
    }

    /// The last penalty's slopes by a cell's weights.
    pub fn slopes(&self, cell: usize) -> &[Lanes] {
        &self.panels[cell][0].slopes
    }

    /// Those of the last penalty.
    pub fn active(&self, cell: usize) -> impl Iterator<Item = &Active> {
        self.panels[cell].iter().flat_map(|panel| &panel.active)
    }

    /// The last penalty's forces, times a factor, become the multipliers.
    pub fn update_multipliers(&mut self, factor: f64) {
        for panel in self.panels.iter_mut().flatten() {
            panel.update_multipliers(factor as f32);
        }
    }
}
