//! The rational simplex method, from any basis.
//!
//! While the basis is infeasible the objective is the sum of the violations. A step ends at the
//! first variable that reaches its bound, so every step that moves makes strict progress. A long
//! run of steps that do not move switches to Bland's rule, which cannot cycle.

mod euclid;
mod lifting;
mod pricing;
mod system;

use std::cmp::Ordering;

use crate::parallel::{self, Load};

use crate::lp::program::Point;
use crate::lp::{Basis, Effort, Fractions, Optimum, Outcome, Program, Row};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, ZERO, add_product, lcm};
use pricing::positive_column;
use system::System;

/// How many steps in a row may stand still before Bland's rule takes over.
const STALLS: usize = 30;

/// In the order that Bland's rule uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Column(usize),
    Slack(usize),
}

pub(super) fn solve(program: &Program, mut basis: Basis, effort: &Effort) -> Result<Outcome, Stop> {
    let mut system = System::of_guess(program, &mut basis);
    let mut stalled = 0;
    for _ in 0..effort.max_exact_pivots {
        effort.monitor.step()?;
        let vertex = Vertex::new(program, &basis, &system, effort)?;
        let duals = vertex.duals()?;
        let Some((entering, increase)) = vertex.entering(&duals, stalled > STALLS) else {
            if !vertex.feasible {
                return Ok(Outcome::Infeasible(duals.numerators));
            }
            let point = vertex.point;
            return Ok(Outcome::Optimal(Optimum {
                point,
                duals,
                basis,
            }));
        };
        let (changes, ray) = vertex.direction(entering, increase)?;
        let Some((leaving, moved)) = vertex.leaving(&changes, &ray) else {
            return Ok(Outcome::Unbounded {
                point: vertex.point,
                ray,
            });
        };
        stalled = if moved { 0 } else { stalled + 1 };
        match entering {
            Variable::Column(column) => basis.columns.push(column),
            Variable::Slack(row) => basis.rows.retain(|&tight| tight != row),
        }
        match leaving {
            Variable::Column(column) => basis.columns.retain(|&basic| basic != column),
            Variable::Slack(row) => basis.rows.push(row),
        }
        system = System::of_basis(program, &basis);
    }
    Err(Stop::PivotLimit)
}

struct Vertex<'a> {
    program: &'a Program,
    basis: &'a Basis,
    system: &'a System,
    effort: &'a Effort,
    values: Fractions,
    point: Point,
    tight: Vec<bool>,
    /// Each row's slack, times the denominators of the point and of the row's bound.
    slacks: Vec<Integer>,
    feasible: bool,
}

/// +1 if the row's left side is too large, −1 if too small, else 0.
fn violation(row: &Row, slack: &Integer) -> i32 {
    i32::from(*slack < 0) - i32::from(row.equality && *slack > 0)
}

impl<'a> Vertex<'a> {
    fn new(
        program: &'a Program,
        basis: &'a Basis,
        system: &'a System,
        effort: &'a Effort,
    ) -> Result<Self, Stop> {
        let bounds = || basis.rows.iter().map(|&row| &program.rows[row].bound);
        let common = bounds().fold(ONE, |common, bound| lcm(common, &bound.raw_denominator()));
        let mut values = system.solve(
            basis,
            bounds().map(|bound| bound.times(&common)).collect(),
            effort,
        )?;
        values.denominator *= common;
        let point = program.point(&basis.columns, &values);
        let mut tight = vec![false; program.rows.len()];
        basis.rows.iter().for_each(|&row| tight[row] = true);
        let slacks = parallel::map(
            tight.len(),
            Load::ProgramRows(program.rows.len()),
            |index| match &program.rows[index] {
                _ if tight[index] => ZERO,
                row => {
                    row.bound.raw_numerator() * &point.denominator
                        - row.activity(&point) * row.bound.raw_denominator()
                }
            },
        );
        let feasible = point.blocks.iter().flatten().all(|(_, value)| *value > 0)
            && program
                .rows
                .iter()
                .zip(&slacks)
                .all(|(row, slack)| violation(row, slack) == 0);
        Ok(Self {
            program,
            basis,
            system,
            effort,
            values,
            point,
            tight,
            slacks,
            feasible,
        })
    }

    /// The rows' multipliers for the current objective.
    fn duals(&self) -> Result<Fractions, Stop> {
        let program = self.program;
        let signs = program
            .rows
            .iter()
            .zip(&self.slacks)
            .map(|(row, slack)| violation(row, slack));
        let violated: Vec<(usize, Integer)> = signs
            .enumerate()
            .filter(|(_, sign)| *sign != 0)
            .map(|(row, sign)| (row, sign.into()))
            .collect();
        let cost = |(&column, value): (&usize, &Integer)| {
            if self.feasible {
                return program.cost(column);
            }
            let mut cost = if column >= program.links() && *value < 0 {
                ONE
            } else {
                ZERO
            };
            violated.iter().for_each(|(row, sign)| {
                add_product(&mut cost, &-sign, &program.entry(*row, column))
            });
            cost
        };
        let costs = self
            .basis
            .columns
            .iter()
            .zip(&self.values.numerators)
            .map(cost)
            .collect();
        let Fractions {
            numerators: solved,
            denominator,
        } = self
            .system
            .solve_transposed(self.basis, costs, self.effort)?;
        let mut numerators = vec![ZERO; program.rows.len()];
        self.basis
            .rows
            .iter()
            .zip(solved)
            .for_each(|(&row, dual)| numerators[row] = dual);
        violated
            .into_iter()
            .for_each(|(row, sign)| numerators[row] = sign * &denominator);
        Ok(Fractions {
            numerators,
            denominator,
        })
    }

    /// A variable that improves the objective, and whether it does so by rising.
    fn entering(&self, duals: &Fractions, bland: bool) -> Option<(Variable, bool)> {
        let program = self.program;
        let scale = if self.feasible {
            &duals.denominator
        } else {
            &ZERO
        };
        let mut gains: Vec<Integer> = program.link_costs.iter().map(|cost| cost * scale).collect();
        for (row, dual) in program
            .rows
            .iter()
            .zip(&duals.numerators)
            .filter(|(_, dual)| **dual != 0)
        {
            row.links.iter().for_each(|(link, coefficient)| {
                add_product(&mut gains[*link], dual, &-coefficient)
            });
        }
        if let Some(link) = gains.iter().position(|gain| *gain != 0) {
            return Some((Variable::Column(link), gains[link] > 0));
        }
        let columns = parallel::map(
            program.blocks.len(),
            Load::ProgramRows(program.rows.len()),
            |block| {
                let block = &program.blocks[block];
                if block.cost.len() == 0 {
                    return None;
                }
                let used = block.rows.iter().filter(|&&row| duals.numerators[row] != 0);
                let mut terms: Vec<_> = used
                    .map(|&row| (-&duals.numerators[row], &*program.rows[row].line))
                    .collect();
                terms.push((&block.weight * scale, &block.cost));
                let (place, gain) = positive_column(&terms, block.cost.len(), bland)?;
                Some((Variable::Column(block.start + place), gain))
            },
        );
        let loose = self
            .basis
            .rows
            .iter()
            .filter(|&&row| !program.rows[row].equality && duals.numerators[row] < 0);
        let slacks = loose.map(|&row| {
            (
                Variable::Slack(row),
                -&duals.numerators[row] << program.rows[row].bits,
            )
        });
        let candidates = columns.into_iter().flatten().chain(slacks);
        let best = if bland {
            candidates.min_by_key(|(variable, _)| *variable)
        } else {
            candidates.max_by(|a, b| a.1.cmp(&b.1))
        };
        best.map(|(variable, _)| (variable, true))
    }

    /// How the basic columns, and how all columns, change as `entering` moves.
    fn direction(&self, entering: Variable, increase: bool) -> Result<(Vec<Integer>, Point), Stop> {
        let sign = if increase { ONE } else { -ONE };
        let sum = |&row: &usize| match entering {
            Variable::Column(column) => -self.program.entry(row, column) * &sign,
            Variable::Slack(loosened) => -Integer::from(u8::from(row == loosened)),
        };
        let mut changes = self.system.solve(
            self.basis,
            self.basis.rows.iter().map(sum).collect(),
            self.effort,
        )?;
        let mut columns = self.basis.columns.clone();
        if let Variable::Column(column) = entering {
            columns.push(column);
            changes.numerators.push(sign * &changes.denominator);
        }
        let ray = self.program.point(&columns, &changes);
        Ok((changes.numerators, ray))
    }

    /// The first variable to reach zero along the ray, and whether the step has any length.
    fn leaving(&self, changes: &[Integer], ray: &Point) -> Option<(Variable, bool)> {
        let program = self.program;
        let columns = self
            .basis
            .columns
            .iter()
            .zip(&self.values.numerators)
            .zip(changes);
        let columns = columns
            .filter(|((column, _), _)| **column >= program.links())
            .map(|((&column, value), change)| (Variable::Column(column), value, -change, false));
        let rows = program
            .rows
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.tight[*index])
            .map(|(index, row)| {
                (
                    Variable::Slack(index),
                    &self.slacks[index],
                    row.activity(ray) * row.bound.raw_denominator(),
                    row.equality,
                )
            });
        let blocking =
            columns
                .chain(rows)
                .filter(|(_, value, fall, fixed)| match (*value).cmp(&ZERO) {
                    Ordering::Greater => *fall > 0,
                    Ordering::Less => *fall < 0,
                    Ordering::Equal => *fall > 0 || (*fixed && *fall < 0),
                });
        let length =
            |value: &Integer, fall: &Integer| value.unsigned_abs_ref() * fall.unsigned_abs_ref();
        let first = blocking.min_by(|a, b| {
            length(a.1, &b.2)
                .cmp(&length(b.1, &a.2))
                .then(a.0.cmp(&b.0))
        })?;
        Some((first.0, *first.1 != 0))
    }
}
