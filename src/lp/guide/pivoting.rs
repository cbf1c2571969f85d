//! The primal and dual simplex methods in floating point, on the program in view.
//!
//! Either method starts by nudging whatever is on the wrong side of zero, or too near it, across
//! to the right side, plus a small random amount. That both makes the start feasible and breaks ties. The
//! nudges live only in `values` and `reduced`, so computing those afresh undoes them.

use super::Effort;
use super::working::{Kind, Working};
use crate::monitor::Stop;
use crate::number::SplitMix;

/// Infeasibility below this goes unseen, and is left to the exact simplex.
pub(super) const TOLERANCE: f64 = 1e-11;
const SMALLEST_PIVOT: f64 = 1e-9;
const PIVOTS_PER_FACTOR: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Optimal,
    /// `reduced` holds the rates that would mend the offending row.
    Infeasible,
    /// `values` holds the ray.
    Unbounded,
    /// Out of pivots, or in numerical trouble.
    Lost,
}

pub(super) struct Pivoting<'a> {
    pub working: Working<'a>,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    /// The pivot's column and row.
    changes: Vec<f64>,
    rates: Vec<f64>,
    /// Devex estimates of the squared length of each edge.
    weights: Vec<f64>,
    /// Candidates in a ratio test: the variable, its distance from zero, and its speed toward it.
    blockers: Vec<(usize, f64, f64)>,
    random: SplitMix,
    nudge: f64,
}

impl<'a> Pivoting<'a> {
    pub fn new(working: Working<'a>, seed: u64) -> Self {
        let [values, reduced, changes, rates, weights] =
            std::array::from_fn(|_| vec![0.0; working.len()]);
        Self {
            working,
            values,
            reduced,
            changes,
            rates,
            weights,
            blockers: Vec::new(),
            random: SplitMix(seed),
            nudge: 1e-7,
        }
    }

    /// Alternates the two methods until neither has work left.
    pub fn optimise(&mut self, budget: &mut usize, effort: &Effort) -> Result<Ending, Stop> {
        for _ in 0..24 {
            self.working.values(&mut self.values);
            self.working.reduced_costs(&mut self.reduced);
            self.weights.fill(1.0);
            let step = if self.most_violated().is_some() {
                self.nudge_costs();
                Self::dual_step
            } else if self.most_promising().is_some() {
                self.nudge_values();
                Self::primal_step
            } else {
                return Ok(Ending::Optimal);
            };
            for pivots in 1.. {
                effort.monitor.step()?;
                let Some(left) = budget.checked_sub(1) else {
                    return Ok(Ending::Lost);
                };
                *budget = left;
                if pivots % PIVOTS_PER_FACTOR == 0 {
                    self.working.refactor();
                }
                match step(self) {
                    None => {}
                    Some(Ending::Optimal | Ending::Lost) => break,
                    Some(ray) => return Ok(ray),
                }
            }
            self.nudge /= 4.0;
        }
        Ok(Ending::Lost)
    }

    fn nudge_costs(&mut self) {
        for variable in (0..self.reduced.len()).filter(|&variable| !self.working.basic[variable]) {
            let reduced = &mut self.reduced[variable];
            match self.working.kinds[variable] {
                Kind::NonNegative if *reduced > -self.nudge => {
                    *reduced = -self.nudge * (1.0 + self.random.fraction()) - reduced.abs()
                }
                Kind::Free => *reduced = 0.0,
                Kind::NonNegative | Kind::Zero => {}
            }
        }
    }

    fn nudge_values(&mut self) {
        for (variable, value) in self.values.iter_mut().enumerate() {
            if self.working.basic[variable]
                && self.working.kinds[variable] == Kind::NonNegative
                && *value < self.nudge
            {
                *value = self.nudge * (1.0 + self.random.fraction());
            }
        }
    }

    /// The variable with the largest `size² / weight`.
    fn steepest(&self, numbers: &[f64], size: impl Fn(f64, Kind) -> f64) -> Option<usize> {
        let mut best = (None, 0.0);
        for (variable, ((&number, &kind), &weight)) in numbers
            .iter()
            .zip(&self.working.kinds)
            .zip(&self.weights)
            .enumerate()
        {
            let size = size(number, kind);
            if (size > TOLERANCE) & (size * size > best.1 * weight) {
                best = (Some(variable), size * size / weight);
            }
        }
        best.0
    }

    fn most_violated(&self) -> Option<usize> {
        self.steepest(&self.values, |value, kind| match kind {
            Kind::Free => 0.0,
            Kind::NonNegative => -value,
            Kind::Zero => value.abs(),
        })
    }

    fn most_promising(&self) -> Option<usize> {
        self.steepest(&self.reduced, |reduced, kind| match kind {
            Kind::Free => reduced.abs(),
            Kind::NonNegative => reduced,
            Kind::Zero => 0.0,
        })
    }

    /// Harris's ratio test: of the variables that block within the tolerance, the fastest.
    /// A variable of kind `pinned` blocks in either direction.
    fn blocker(&mut self, primal: bool, sign: f64, pinned: Kind) -> Option<usize> {
        let (distances, speeds, side) = if primal {
            (&self.values, &self.changes, 1.0)
        } else {
            (&self.reduced, &self.rates, -1.0)
        };
        let mut reach = f64::INFINITY;
        self.blockers.clear();
        for (variable, ((&distance, &speed), &kind)) in distances
            .iter()
            .zip(speeds)
            .zip(&self.working.kinds)
            .enumerate()
        {
            let (distance, speed) = match kind {
                Kind::NonNegative => (side * distance, -side * sign * speed),
                _ if kind == pinned => (0.0, speed.abs()),
                _ => continue,
            };
            if (speed > SMALLEST_PIVOT) & (distance <= reach * speed) {
                reach = reach.min((distance.max(0.0) + TOLERANCE) / speed);
                self.blockers.push((variable, distance, speed));
            }
        }
        let within = self
            .blockers
            .iter()
            .filter(|(_, distance, speed)| *distance <= reach * speed);
        within
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .map(|(variable, ..)| *variable)
    }

    /// One pivot, or why there is none to make.
    fn primal_step(&mut self) -> Option<Ending> {
        let Some(entering) = self.most_promising() else {
            return Some(Ending::Optimal);
        };
        let sign = self.reduced[entering].signum();
        self.working.column(entering, &mut self.changes);
        let Some(leaving) = self.blocker(true, sign, Kind::Zero) else {
            self.changes[entering] = 1.0;
            self.values
                .iter_mut()
                .zip(&self.changes)
                .for_each(|(value, change)| *value = sign * change);
            return Some(Ending::Unbounded);
        };
        self.values[leaving] = self.values[leaving].max(0.0);
        self.working.row(leaving, &mut self.rates);
        let weight = self.weights[entering] / (self.rates[entering] * self.rates[entering]);
        raise_weights(&mut self.weights, &self.rates, weight);
        self.weights[leaving] = weight.max(1.0);
        self.pivot(entering, leaving)
    }

    /// One pivot, or why there is none to make.
    fn dual_step(&mut self) -> Option<Ending> {
        let Some(leaving) = self.most_violated() else {
            return Some(Ending::Optimal);
        };
        let sign = -self.values[leaving].signum();
        self.working.row(leaving, &mut self.rates);
        let Some(entering) = self.blocker(false, sign, Kind::Free) else {
            self.rates[leaving] = -1.0;
            self.reduced
                .iter_mut()
                .zip(&self.rates)
                .for_each(|(reduced, rate)| *reduced = sign * rate);
            return Some(Ending::Infeasible);
        };
        self.reduced[entering] = self.reduced[entering].min(0.0);
        self.working.column(entering, &mut self.changes);
        let weight = self.weights[leaving] / (self.changes[leaving] * self.changes[leaving]);
        raise_weights(&mut self.weights, &self.changes, weight);
        self.weights[entering] = weight.max(1.0);
        self.pivot(entering, leaving)
    }

    fn pivot(&mut self, entering: usize, leaving: usize) -> Option<Ending> {
        let pivot = self.changes[leaving];
        let agrees = (pivot - self.rates[entering]).abs() <= 1e-5 * pivot.abs();
        if !agrees {
            self.working.refactor();
            return Some(Ending::Lost);
        }
        let (step, gain) = (
            -self.values[leaving] / pivot,
            self.reduced[entering] / pivot,
        );
        self.values
            .iter_mut()
            .zip(&self.changes)
            .for_each(|(value, change)| *value += step * change);
        self.reduced
            .iter_mut()
            .zip(&self.rates)
            .for_each(|(reduced, rate)| *reduced -= gain * rate);
        (self.values[entering], self.values[leaving]) = (step, 0.0);
        (self.reduced[entering], self.reduced[leaving]) = (0.0, gain);
        (!self.working.exchange(entering, leaving)).then_some(Ending::Lost)
    }
}

fn raise_weights(weights: &mut [f64], pivots: &[f64], weight: f64) {
    for (own, pivot) in weights.iter_mut().zip(pivots) {
        let through = pivot * pivot * weight;
        *own = if through > *own { through } else { *own };
    }
}
