//! The primal and dual simplex methods in floating point, on any form of a basis.
//!
//! Either method starts by perturbing whatever is on the wrong side of zero, or too near it, to a
//! small random distance on the right side. That both makes the start feasible and breaks ties.
//! The perturbation lives only in `values` and `reduced`, so computing those afresh undoes it.
//!
//! The benchmarks `exact` and `highs` would show a change in the tuned numbers here.

use crate::base::number::SplitMix;
use crate::base::{Monitor, Stop};
use crate::lp::factor::Rank;

/// Infeasibility below this goes unseen, and is left to the exact simplex.
pub(super) const TOLERANCE: f64 = 1e-11;
/// Dividing by less would lift rounding errors far above [`TOLERANCE`].
const SMALLEST_PIVOT: f64 = 1e-9;
/// A violation that nothing can mend is taken for rounding if it is smaller than this. It comes of
/// a row that can only just be met, such as a floor at a type's largest payoff.
const EXCUSABLE: f64 = 1e-8;
/// A pivot is computed twice, by its row and by its column. A relative difference above this means
/// that the factor has lost its accuracy.
const PIVOT_AGREEMENT: f64 = 1e-5;
/// Each update of a factor adds rounding error, which a fresh one clears.
pub(super) const PIVOTS_PER_FACTOR: usize = 200;
/// Far above [`TOLERANCE`], so that it breaks ties, and far below the data, so that undoing it
/// takes few pivots.
const FIRST_PERTURBATION: f64 = 1e-7;
/// Each pass perturbs less than the last, so that the passes settle.
const PERTURBATION_DECAY: f64 = 4.0;
/// By now the perturbation is long lost in rounding, and more passes would only repeat.
const MAX_PASSES: usize = 24;
/// A program that needs more passes than this is chasing its own rounding errors, as a large one can.
/// Each further pass starts from a fresh factor, and overlooks twice as much.
const USUAL_PASSES: usize = 8;
/// The devex weights start again once one is this large, long before they could overflow.
const LARGEST_WEIGHT: f64 = 1e50;

/// What a variable may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum VariableKind {
    /// A link.
    Free,
    NonNegative,
    /// The slack of an equality.
    Zero,
}

/// A program and a basis of it. Each row reads `a·x + slack = bound`, and the variables are the
/// columns and the slacks. Every slice has an entry per variable.
pub(super) trait Factored {
    fn kinds(&self) -> &[VariableKind];
    fn basic(&self) -> &[bool];
    fn monitor(&self) -> &Monitor;

    /// The value of every variable at the basic solution.
    fn values(&mut self, values: &mut [f64]);
    /// The reduced cost of every variable. That of a tight row's slack is minus its multiplier.
    fn reduced_costs(&mut self, rates: &mut [f64]);
    /// How every basic variable changes per unit of `entering`.
    fn column(&mut self, entering: usize, changes: &mut [f64]);
    /// How the basic variable `leaving` changes per unit of each non-basic one.
    fn row(&mut self, leaving: usize, rates: &mut [f64]);

    /// Swaps two variables. If that makes the basis singular, it is cut down.
    fn exchange(&mut self, pivot: Pivot) -> Result<Rank, Stop>;
    /// Factors afresh, and drops whatever makes the basis singular.
    fn refactor(&mut self) -> Result<(), Stop>;
    fn pivots_per_factor(&self) -> usize {
        PIVOTS_PER_FACTOR
    }
    /// Whether a feasible basis will do, though it may not be optimal.
    fn is_good_enough(&self, _values: &[f64], _reduced: &[f64]) -> bool {
        false
    }
}

pub(super) struct Pivot<'a> {
    pub entering: usize,
    pub leaving: usize,
    /// The entering column, from [`Factored::column`].
    pub changes: &'a [f64],
    /// The leaving row, from [`Factored::row`].
    pub rates: &'a [f64],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum PivotingEnd {
    Optimal,
    /// `reduced` holds the rates that would mend the offending row.
    Infeasible,
    /// `values` holds the ray.
    Unbounded,
    /// Out of pivots, or in numerical trouble.
    Lost,
}

#[derive(Clone, Copy)]
enum Method {
    Primal,
    Dual,
}

enum PivotOutcome {
    GoOn,
    /// The pass is over: the perturbed program is solved, or the factor had to be rebuilt.
    Restart,
    Ended(PivotingEnd),
}

/// A candidate in a ratio test.
struct Blocker {
    variable: usize,
    /// Its distance from zero.
    distance: f64,
    /// How fast it moves toward zero.
    speed: f64,
}

/// Each list of numbers has one per variable.
pub(super) struct Pivoting<F> {
    pub working: F,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    /// The pivot's column.
    changes: Vec<f64>,
    /// The pivot's row.
    rates: Vec<f64>,
    /// Devex estimates of the squared length of each edge.
    weights: Vec<f64>,
    /// Kept to spare an allocation at each pivot.
    blockers: Vec<Blocker>,
    /// The variables that had such a violation.
    excused: Vec<usize>,
    random: SplitMix,
    perturbation: f64,
    /// What a violation or a gain must pass to be seen.
    tolerance: f64,
}

impl<F: Factored> Pivoting<F> {
    pub fn new(working: F, seed: u64) -> Self {
        let zeros = vec![0.0; working.kinds().len()];
        Self {
            working,
            values: zeros.clone(),
            reduced: zeros.clone(),
            changes: zeros.clone(),
            rates: zeros.clone(),
            weights: zeros,
            blockers: Vec::new(),
            excused: Vec::new(),
            random: SplitMix(seed),
            perturbation: FIRST_PERTURBATION,
            tolerance: TOLERANCE,
        }
    }

    /// Alternates the two methods until neither has work left. Each pivot is taken from `budget`.
    pub fn optimise(&mut self, budget: &mut usize) -> Result<PivotingEnd, Stop> {
        for pass in 0..MAX_PASSES {
            if pass >= USUAL_PASSES {
                self.working.refactor()?;
                self.tolerance *= 2.0;
            }

            self.working.values(&mut self.values);
            self.working.reduced_costs(&mut self.reduced);
            self.weights.fill(1.0);
            for &variable in &self.excused {
                if self.values[variable].abs() < EXCUSABLE {
                    self.values[variable] = 0.0;
                }
            }

            let method = if self.most_violated().is_some() {
                self.perturb_costs();
                Method::Dual
            } else if self.most_promising().is_some()
                && !self.working.is_good_enough(&self.values, &self.reduced)
            {
                self.perturb_values();
                Method::Primal
            } else {
                return Ok(PivotingEnd::Optimal);
            };
            if let Some(ending) = self.pass(method, budget)? {
                return Ok(ending);
            }
            self.perturbation /= PERTURBATION_DECAY;
        }
        Ok(PivotingEnd::Lost)
    }

    /// One pass from the `values` and `reduced` that the caller has set: of the dual method if a value is
    /// violated, and else of the primal one.
    pub fn mend_given_numbers(&mut self, budget: &mut usize) -> Result<(), Stop> {
        self.weights.fill(1.0);
        self.perturbation = TOLERANCE;
        self.tolerance = EXCUSABLE;
        let method = if self.most_violated().is_some() {
            self.perturb_costs();
            Method::Dual
        } else {
            self.perturb_values();
            Method::Primal
        };
        self.pass(method, budget).map(|_| ())
    }

    /// Pivots by one method. `None` asks for another pass.
    fn pass(&mut self, method: Method, budget: &mut usize) -> Result<Option<PivotingEnd>, Stop> {
        let mut pivots = 0;
        while *budget > 0 {
            self.working.monitor().step()?;
            *budget -= 1;
            pivots += 1;
            if pivots >= self.working.pivots_per_factor() {
                self.working.refactor()?;
                pivots = 0;
                if self.weights.iter().any(|weight| *weight > LARGEST_WEIGHT) {
                    self.weights.fill(1.0);
                }
            }

            let step = match method {
                Method::Primal => self.primal_step()?,
                Method::Dual => self.dual_step()?,
            };
            match step {
                PivotOutcome::GoOn => {}
                PivotOutcome::Restart => return Ok(None),
                PivotOutcome::Ended(ending) => return Ok(Some(ending)),
            }
        }
        Ok(Some(PivotingEnd::Lost))
    }

    fn random_perturbation(&mut self) -> f64 {
        self.perturbation * (1.0 + self.random.fraction())
    }

    /// Makes the basis optimal for some other costs, which the dual method needs.
    fn perturb_costs(&mut self) {
        for variable in 0..self.reduced.len() {
            if self.working.basic()[variable] {
                continue;
            }
            let reduced = self.reduced[variable];
            self.reduced[variable] = match self.working.kinds()[variable] {
                VariableKind::NonNegative if reduced > -self.perturbation => {
                    -self.random_perturbation() - reduced.abs()
                }
                VariableKind::NonNegative | VariableKind::Zero => reduced,
                VariableKind::Free => 0.0,
            };
        }
    }

    /// Moves the basic variables off their bounds, so that primal steps have some length.
    fn perturb_values(&mut self) {
        for variable in 0..self.values.len() {
            let is_bounded = self.working.kinds()[variable] == VariableKind::NonNegative;
            let is_near = self.values[variable] < self.perturbation;
            if self.working.basic()[variable] && is_bounded && is_near {
                self.values[variable] = self.random_perturbation();
            }
        }
    }

    /// The variable with the largest `size² / weight`.
    fn steepest(&self, numbers: &[f64], size: impl Fn(f64, VariableKind) -> f64) -> Option<usize> {
        let mut best = None;
        let mut best_score = 0.0;
        let variables = numbers.iter().zip(self.working.kinds()).zip(&self.weights);
        for (variable, ((&number, &kind), &weight)) in variables.enumerate() {
            let size = size(number, kind);
            // `&` keeps an unpredictable branch out of this hot loop.
            if (size > self.tolerance) & (size * size > best_score * weight) {
                best = Some(variable);
                best_score = size * size / weight;
            }
        }
        best
    }

    fn most_violated(&self) -> Option<usize> {
        self.steepest(&self.values, |value, kind| match kind {
            VariableKind::Free => 0.0,
            VariableKind::NonNegative => -value,
            VariableKind::Zero => value.abs(),
        })
    }

    fn most_promising(&self) -> Option<usize> {
        self.steepest(&self.reduced, |reduced, kind| match kind {
            VariableKind::Free => reduced.abs(),
            VariableKind::NonNegative => reduced,
            VariableKind::Zero => 0.0,
        })
    }

    /// Harris's ratio test, for a move in the direction `sign`: of the variables that block within
    /// the tolerance, the fastest, since that is the largest pivot.
    fn ratio_test(&mut self, method: Method, sign: f64) -> Option<usize> {
        // Values must stay above zero, and reduced costs below it.
        let (numbers, speeds, side) = match method {
            Method::Primal => (&self.values, &self.changes, 1.0),
            Method::Dual => (&self.reduced, &self.rates, -1.0),
        };
        let must_stay_zero = match method {
            Method::Primal => VariableKind::Zero,
            Method::Dual => VariableKind::Free,
        };

        // The longest step that takes nothing past the tolerance.
        let mut longest = f64::INFINITY;
        self.blockers.clear();
        let variables = numbers.iter().zip(speeds).zip(self.working.kinds());
        for (variable, ((&number, &speed), &kind)) in variables.enumerate() {
            let (distance, speed) = match kind {
                VariableKind::NonNegative => (side * number, -side * sign * speed),
                _ if kind == must_stay_zero => (0.0, speed.abs()),
                _ => continue,
            };
            if (speed > SMALLEST_PIVOT) & (distance <= longest * speed) {
                longest = longest.min((distance.max(0.0) + TOLERANCE) / speed);
                self.blockers.push(Blocker {
                    variable,
                    distance,
                    speed,
                });
            }
        }

        self.blockers
            .iter()
            .filter(|blocker| blocker.distance <= longest * blocker.speed)
            .max_by(|a, b| a.speed.total_cmp(&b.speed))
            .map(|blocker| blocker.variable)
    }

    fn primal_step(&mut self) -> Result<PivotOutcome, Stop> {
        let Some(entering) = self.most_promising() else {
            return Ok(PivotOutcome::Restart);
        };
        let sign = self.reduced[entering].signum();
        self.working.column(entering, &mut self.changes);

        let Some(leaving) = self.ratio_test(Method::Primal, sign) else {
            self.changes[entering] = 1.0;
            write_ray(&mut self.values, sign, &self.changes);
            return Ok(PivotOutcome::Ended(PivotingEnd::Unbounded));
        };
        // The ratio test lets a value cross zero slightly, and a step back would undo progress.
        self.values[leaving] = self.values[leaving].max(0.0);
        self.working.row(leaving, &mut self.rates);

        update_weights(&mut self.weights, &self.rates, entering, leaving);
        self.pivot(entering, leaving)
    }

    fn dual_step(&mut self) -> Result<PivotOutcome, Stop> {
        let Some(leaving) = self.most_violated() else {
            return Ok(PivotOutcome::Restart);
        };
        let sign = -self.values[leaving].signum();
        self.working.row(leaving, &mut self.rates);

        let Some(entering) = self.ratio_test(Method::Dual, sign) else {
            if self.values[leaving].abs() < EXCUSABLE {
                self.values[leaving] = 0.0;
                self.excused.push(leaving);
                return Ok(PivotOutcome::GoOn);
            }
            self.rates[leaving] = -1.0;
            write_ray(&mut self.reduced, sign, &self.rates);
            return Ok(PivotOutcome::Ended(PivotingEnd::Infeasible));
        };
        self.reduced[entering] = self.reduced[entering].min(0.0);
        self.working.column(entering, &mut self.changes);

        update_weights(&mut self.weights, &self.changes, leaving, entering);
        self.pivot(entering, leaving)
    }

    /// `changes` and `rates` must hold the pivot's column and row.
    fn pivot(&mut self, entering: usize, leaving: usize) -> Result<PivotOutcome, Stop> {
        let pivot = self.changes[leaving];
        let agrees = (pivot - self.rates[entering]).abs() <= PIVOT_AGREEMENT * pivot.abs();
        if !agrees {
            self.working.refactor()?;
            return Ok(PivotOutcome::Restart);
        }

        let step = -self.values[leaving] / pivot;
        for (value, change) in self.values.iter_mut().zip(&self.changes) {
            *value += step * change;
        }
        self.values[entering] = step;
        self.values[leaving] = 0.0;

        let gain = self.reduced[entering] / pivot;
        for (reduced, rate) in self.reduced.iter_mut().zip(&self.rates) {
            *reduced -= gain * rate;
        }
        self.reduced[entering] = 0.0;
        self.reduced[leaving] = gain;

        let pivot = Pivot {
            entering,
            leaving,
            changes: &self.changes,
            rates: &self.rates,
        };
        Ok(match self.working.exchange(pivot)? {
            Rank::Full => PivotOutcome::GoOn,
            Rank::Deficient => PivotOutcome::Restart,
        })
    }
}

fn write_ray(target: &mut [f64], sign: f64, direction: &[f64]) {
    for (target, entry) in target.iter_mut().zip(direction) {
        *target = sign * entry;
    }
}

/// The devex update. With the pivot's line `α` and the `chosen` variable `q`,
/// `w_j ← max(w_j, (α_j / α_q)² w_q)`, and the one that it is `swapped` for gets
/// `max(1, w_q / α_q²)`.
fn update_weights(weights: &mut [f64], line: &[f64], chosen: usize, swapped: usize) {
    let unit = weights[chosen] / (line[chosen] * line[chosen]);
    for (weight, entry) in weights.iter_mut().zip(line) {
        let through_pivot = entry * entry * unit;
        // Unlike `f64::max`, this form compiles to one vector instruction.
        *weight = if through_pivot > *weight {
            through_pivot
        } else {
            *weight
        };
    }
    weights[swapped] = unit.max(1.0);
}
