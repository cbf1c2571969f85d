//! One round of the method of multipliers: it lowers the augmented Lagrangian for a while.
//!
//! The unknowns are the square roots of the weights, which keeps those from going below 0, and then
//! the caps and the level. Each is measured in a unit that gives it a curvature of about 1.

use fearless_simd::{Level, dispatch};

use super::cell::Cell;
use super::conditions::Conditions;
use super::lbfgs;
use super::planes::Planes;
use super::vectors::{LANES, Lanes, unpack};
use crate::base::{Monitor, Stop};

/// The samples of the Lagrangian that one round takes.
const SAMPLES: usize = 36;
/// A weight whose slope is downhill gets at least this share of its answer's total, since the square
/// root of a weight of 0 could not move.
const REVIVED_SHARE: f32 = 1e-4;
/// One whose slope is uphill becomes 0 below this share, where rounding would drop it.
const DROPPED_SHARE: f32 = 1e-6;
/// A weight's curvature is taken to be that of one which is larger by this share.
const CURVATURE_SHARE: f32 = 0.002;
/// Each answer is taken to be in this many more active conditions, as it soon may be.
const SPARE_CONDITIONS: f32 = 10.0;

/// The planes get this share of the stiffness of all the conditions together. Stiffer ones slow the caps.
const PLANE_SHARE: f64 = 0.3;
/// The `k` caps together curve about this many times as much as the level, since the conditions hold
/// them too.
const CAP_CURVATURE: f64 = 4.0;

/// The unknowns beside the answers: the caps, and what the planes say that they are worth.
#[derive(Clone)]
pub(super) struct Position {
    pub caps: Vec<f64>,
    pub level: f64,
}

/// Where a cell's roots start, and how far one step moves each.
struct Roots {
    start: Vec<Lanes>,
    units: Vec<Lanes>,
}

pub(super) struct Round<'a, 'g> {
    cells: &'a mut [Cell<'g>],
    conditions: &'a mut Conditions,
    planes: &'a mut Planes,
    stiffness: f64,
    plane_stiffness: f64,

    start: Position,
    roots: Vec<Roots>,
}

impl<'a, 'g> Round<'a, 'g> {
    pub fn new(
        cells: &'a mut [Cell<'g>],
        conditions: &'a mut Conditions,
        planes: &'a mut Planes,
        start: Position,
        stiffness: f64,
    ) -> Self {
        conditions.evaluate(cells, &start.caps, stiffness);
        let mut round = Self {
            cells,
            conditions,
            planes,
            stiffness,
            plane_stiffness: stiffness,
            start,
            roots: Vec::new(),
        };
        for cell in 0..round.cells.len() {
            round.add_roots(cell);
        }
        round.plane_stiffness *= PLANE_SHARE;
        round
    }

    /// For each answer, the sum of the squares of its shares in the active conditions, for each unit of
    /// its total. That is about how the penalty curves along any of its weights.
    fn bends(&self, number: usize) -> Vec<f32> {
        let cell = &self.cells[number];
        let mut bends = vec![0.0; cell.answers.len() / cell.registers()];
        for condition in self.conditions.active(number) {
            let members = cell.multisets.members(condition.multiset);
            for repeats in members.chunk_by(|first, second| first.vertex == second.vertex) {
                let share = repeats.len() as f32 / condition.mass;
                bends[repeats[0].answer as usize] += share * share;
            }
        }
        bends
    }

    fn add_roots(&mut self, number: usize) {
        let cell = &self.cells[number];
        let stiffness = self.stiffness as f32;
        let degree = cell.multisets.degree as f32;
        let totals = cell.totals(&cell.answers);
        let bends = self.bends(number);

        let of_caps: f32 = bends
            .iter()
            .zip(&totals)
            .map(|(bend, total)| bend * total * total)
            .sum();
        self.plane_stiffness += f64::from(stiffness * degree * of_caps);

        let mut roots = Roots {
            start: cell.answers.clone(),
            units: self.conditions.slopes(number).to_vec(),
        };
        for (place, (weights, slopes)) in roots.start.iter_mut().zip(&mut roots.units).enumerate() {
            let answer = place / cell.registers();
            let total = totals[answer];
            let mass = (degree + 1.0) * total;
            let bend = stiffness * (bends[answer] + SPARE_CONDITIONS / (mass * mass));
            for (weight, slope) in weights.0.iter_mut().zip(&mut slopes.0) {
                let kept = if *weight < total * DROPPED_SHARE {
                    0.0
                } else {
                    *weight
                };
                let moved = if *slope < 0.0 {
                    weight.max(total * REVIVED_SHARE)
                } else {
                    kept
                };

                // For the weight w = r², the second derivative by r is 4 w f'' + 2 f'.
                let curvature =
                    4.0 * bend * (moved + total * CURVATURE_SHARE) + 2.0 * slope.max(0.0);
                *weight = moved.sqrt();
                *slope = 1.0 / curvature.sqrt();
            }
        }
        self.roots.push(roots);
    }

    fn level_unit(&self) -> f64 {
        1.0 / self.plane_stiffness.sqrt()
    }

    fn cap_unit(&self) -> f64 {
        self.level_unit() * (self.start.caps.len() as f64 / CAP_CURVATURE).sqrt()
    }

    /// Sets the answers, and returns the rest.
    fn move_to(&mut self, mut point: &[Lanes]) -> Position {
        for (cell, roots) in self.cells.iter_mut().zip(&self.roots) {
            dispatch!(Level::new(), simd => {
                let moves = point.iter().zip(&roots.units);
                for ((weight, start), (steps, unit)) in cell.answers.iter_mut().zip(&roots.start).zip(moves) {
                    let root = start.load(simd) + steps.load(simd) * unit.load(simd);
                    *weight = Lanes::of(root * root);
                }
            });
            point = &point[roots.start.len()..];
        }

        let mut rest = unpack(point).map(f64::from);
        let mut position = self.start.clone();
        position.level += self.level_unit() * rest.next().expect("the level is there");
        let unit = self.cap_unit();
        for (cap, steps) in position.caps.iter_mut().zip(rest) {
            *cap += unit * steps;
        }
        position
    }

    /// Writes the Lagrangian's gradient, and returns its value.
    fn sample(&mut self, point: &[Lanes], gradient: &mut [Lanes]) -> f64 {
        let position = self.move_to(point);
        let of_conditions = self
            .conditions
            .evaluate(self.cells, &position.caps, self.stiffness);
        let of_planes = self.planes.penalty(&position, self.plane_stiffness);

        let mut first = 0;
        for (number, roots) in self.roots.iter().enumerate() {
            let slopes = self.conditions.slopes(number);
            dispatch!(Level::new(), simd => {
                let moves = point[first..].iter().zip(&roots.units).zip(&roots.start);
                for ((of_root, slope), ((steps, unit), start)) in gradient[first..].iter_mut().zip(slopes).zip(moves) {
                    let root = start.load(simd) + steps.load(simd) * unit.load(simd);
                    *of_root = Lanes::of(root * slope.load(simd) * unit.load(simd) * 2.0);
                }
            });
            first += slopes.len();
        }

        let unit = self.cap_unit();
        let cap_slopes = of_conditions.cap_slopes.iter().zip(&of_planes.cap_slopes);
        let mut rest = vec![(of_planes.level_slope * self.level_unit()) as f32];
        rest.extend(cap_slopes.map(|(first, second)| ((first + second) * unit) as f32));
        for (place, lanes) in gradient[first..].iter_mut().zip(Lanes::pack(&rest)) {
            *place = lanes;
        }
        of_conditions.value + of_planes.value
    }

    /// Moves the answers, and returns the position that goes with them. It updates the planes' multipliers, and
    /// leaves the conditions as they are at that position.
    pub fn run(mut self, inverse_curvature: &mut f32, monitor: &Monitor) -> Result<Position, Stop> {
        let roots: usize = self.roots.iter().map(|roots| roots.start.len()).sum();
        let length = roots + (1 + self.start.caps.len()).div_ceil(LANES);
        let sample = |point: &[Lanes], gradient: &mut [Lanes]| {
            monitor.step()?;
            Ok(self.sample(point, gradient))
        };
        let point = lbfgs::minimise(sample, length, SAMPLES, inverse_curvature)?;

        let position = self.move_to(&point);
        self.conditions
            .evaluate(self.cells, &position.caps, self.stiffness);
        self.planes
            .update_multipliers(&position, self.plane_stiffness);
        Ok(position)
    }
}
