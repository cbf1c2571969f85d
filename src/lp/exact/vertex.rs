//! A basic solution in exact arithmetic, and the steps of one pivot from it.

use std::cmp::Ordering;

use super::magnify::{Leading, magnified};
use super::pricing::{Gain, Rule, positive_column};
use super::system::System;
use crate::base::number::{Integer, ONE, ZERO, add_product, lcm};
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::lp::guide::Magnified;
use crate::lp::program::Block;
use crate::lp::{Basis, Fractions, Point, Program, Row};

/// A variable of the program. They sort in the order that Bland's rule uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Column(usize),
    Slack(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Entering {
    pub variable: Variable,
    /// ±1. Only a link may fall.
    direction: i32,
}

pub(super) struct Leaving {
    pub variable: Variable,
    /// Whether the step has any length.
    pub moves: bool,
}

/// How the solution changes as a variable enters, up to a positive factor.
pub(super) struct Edge {
    /// Of the basic columns, in the order of the basis.
    changes: Vec<Integer>,
    pub ray: Point,
}

/// A basic variable in the ratio test. It reaches zero after a step of `value / fall`.
struct Candidate<'a> {
    variable: Variable,
    value: &'a Integer,
    fall: Integer,
    /// The slack of an equality.
    must_stay_zero: bool,
}

impl Candidate<'_> {
    /// A violated variable blocks too, where it stops being so.
    fn blocks(&self) -> bool {
        match self.value.cmp(&ZERO) {
            Ordering::Greater => self.fall > 0,
            Ordering::Less => self.fall < 0,
            Ordering::Equal => self.fall > 0 || (self.must_stay_zero && self.fall < 0),
        }
    }

    /// Ties go to the first variable, as Bland's rule asks.
    fn blocks_before(&self, other: &Self) -> bool {
        let own = self.value.unsigned_abs_ref() * other.fall.unsigned_abs_ref();
        let theirs = other.value.unsigned_abs_ref() * self.fall.unsigned_abs_ref();
        (own, self.variable) < (theirs, other.variable)
    }
}

pub(super) struct BasicSolution<'a> {
    program: &'a Program,
    basis: &'a Basis,
    system: &'a System,
    monitor: &'a Monitor,
    /// Of the basic columns, in the order of the basis.
    values: Fractions,
    pub point: Point,
    tight: Vec<bool>,
    /// Each row's slack, times the denominators of the point and of the row's bound.
    slacks: Vec<Integer>,
    pub feasible: bool,
}

/// +1 if the row's left side is too large, −1 if too small, else 0.
fn violation(row: &Row, slack: &Integer) -> i32 {
    match slack.cmp(&ZERO) {
        Ordering::Less => 1,
        Ordering::Greater if row.equality => -1,
        Ordering::Greater | Ordering::Equal => 0,
    }
}

impl<'a> BasicSolution<'a> {
    pub fn new(
        program: &'a Program,
        basis: &'a Basis,
        system: &'a System,
        monitor: &'a Monitor,
    ) -> Result<Self, Stop> {
        // The tight rows meet their bounds.
        let bounds = || basis.rows.iter().map(|&row| &program.rows[row].bound);
        let common = bounds().fold(ONE, |common, bound| lcm(common, &bound.raw_denominator()));
        let sums = bounds().map(|bound| bound.times(&common)).collect();
        let mut values = system.solve(sums, monitor)?;
        values.denominator *= common;
        let point = program.point(&basis.columns, &values);

        let mut tight = vec![false; program.rows.len()];
        for &row in &basis.rows {
            tight[row] = true;
        }
        let slacks = parallel::try_map(tight.len(), Load::ProgramRows(tight.len()), |index| {
            if tight[index] {
                return Ok(ZERO);
            }
            monitor.poll()?;
            let row = &program.rows[index];
            let bound = row.bound.raw_numerator() * &point.denominator;
            Ok(bound - row.activity(&point) * row.bound.raw_denominator())
        })?;

        let mut nonzero = point.blocks.iter().flatten();
        let mut rows = program.rows.iter().zip(&slacks);
        let feasible = nonzero.all(|(_, value)| *value > 0)
            && rows.all(|(row, slack)| violation(row, slack) == 0);
        Ok(Self {
            program,
            basis,
            system,
            monitor,
            values,
            point,
            tight,
            slacks,
            feasible,
        })
    }

    /// The value of every variable, for the guide.
    pub fn magnified_values(&self) -> Magnified {
        let program = self.program;
        let mut columns = vec![Leading::ZERO; program.columns()];
        for (&column, value) in self.basis.columns.iter().zip(&self.values.numerators) {
            if column >= program.links() {
                columns[column] = Leading::of(value, &ONE, *value < 0);
            }
        }

        // The guide divides each row by 2^bits.
        let slack = |(row, slack): (&Row, &Integer)| {
            let unit = row.bound.raw_denominator() << row.bits;
            Leading::of(slack, &unit, violation(row, slack) != 0)
        };
        let slacks: Vec<Leading> = program.rows.iter().zip(&self.slacks).map(slack).collect();
        magnified(&columns, &slacks)
    }

    /// The reduced cost of every variable under the program's own objective, for the guide.
    pub fn magnified_costs(&self) -> Result<Magnified, Stop> {
        let program = self.program;
        let costs = self
            .basis
            .columns
            .iter()
            .map(|&column| program.cost(column));
        let duals = self
            .system
            .solve_transposed(costs.collect(), self.monitor)?;

        let mut slacks = vec![Leading::ZERO; program.rows.len()];
        let mut priced_rows = vec![Vec::new(); program.blocks.len()];
        for (&number, dual) in self.basis.rows.iter().zip(&duals.numerators) {
            let row = &program.rows[number];
            slacks[number] = Leading::of(&(-dual << row.bits), &ONE, *dual < 0 && !row.equality);
            priced_rows[row.block].push((-dual, &row.line));
        }

        let mut columns = vec![Leading::ZERO; program.links()];
        for (block, rows) in program.blocks.iter().zip(priced_rows) {
            let weight = &block.weight * &duals.denominator;
            for place in 0..block.width() {
                self.monitor.poll_after(rows.len() * block.width())?;
                let mut gain = &weight * block.cost.get(place);
                for (factor, line) in &rows {
                    add_product(&mut gain, factor, &line.get(place));
                }
                columns.push(Leading::of(&gain, &ONE, gain > 0));
            }
        }
        Ok(magnified(&columns, &slacks))
    }

    /// The rows' multipliers for the current objective.
    ///
    /// While the vertex is infeasible, that is `Σ negative columns − Σ sign · violated rows`. A
    /// violated row's multiplier is then its sign, so that the reduced costs are just `−yA`.
    pub fn duals(&self) -> Result<Fractions, Stop> {
        let program = self.program;
        let mut violated: Vec<(usize, Integer)> = Vec::new();
        for (index, (row, slack)) in program.rows.iter().zip(&self.slacks).enumerate() {
            match violation(row, slack) {
                0 => {}
                sign => violated.push((index, sign.into())),
            }
        }

        let mut costs = Vec::with_capacity(self.basis.columns.len());
        for (&column, value) in self.basis.columns.iter().zip(&self.values.numerators) {
            if self.feasible {
                costs.push(program.cost(column));
                continue;
            }
            self.monitor.poll_after(violated.len())?;
            let is_negative = column >= program.links() && *value < 0;
            let mut cost = if is_negative { ONE } else { ZERO };
            for (row, sign) in &violated {
                add_product(&mut cost, &-sign, &program.entry(*row, column));
            }
            costs.push(cost);
        }

        let solved = self.system.solve_transposed(costs, self.monitor)?;
        let mut numerators = vec![ZERO; program.rows.len()];
        for (&row, dual) in self.basis.rows.iter().zip(solved.numerators) {
            numerators[row] = dual;
        }
        for (row, sign) in violated {
            numerators[row] = sign * &solved.denominator;
        }
        Ok(Fractions {
            numerators,
            denominator: solved.denominator,
        })
    }

    /// A variable that improves the objective.
    pub fn entering(&self, duals: &Fractions, rule: Rule) -> Result<Option<Entering>, Stop> {
        // A link goes first: it never leaves again, so it cannot be part of a cycle.
        if let Some(link) = self.improving_link(duals) {
            return Ok(Some(link));
        }

        let Program { blocks, rows, .. } = self.program;
        let columns = parallel::try_map(blocks.len(), Load::ProgramRows(rows.len()), |block| {
            self.improving_column(&blocks[block], duals, rule)
        })?;
        let mut candidates: Vec<(Variable, Integer)> = columns.into_iter().flatten().collect();

        // A slack's gain is scaled by the size of its row, to compare with those of columns.
        for &row in &self.basis.rows {
            let dual = &duals.numerators[row];
            if !rows[row].equality && *dual < 0 {
                candidates.push((Variable::Slack(row), -dual << rows[row].bits));
            }
        }

        let best = match rule {
            Rule::Bland => candidates.iter().min_by_key(|(variable, _)| variable),
            Rule::LargestGain => candidates.iter().max_by_key(|(_, gain)| gain),
        };
        Ok(best.map(|&(variable, _)| Entering {
            variable,
            direction: 1,
        }))
    }

    /// What the program's costs are multiplied by, in reduced costs over the duals' denominator.
    fn cost_factor<'b>(&self, duals: &'b Fractions) -> &'b Integer {
        if self.feasible {
            &duals.denominator
        } else {
            const { &ZERO }
        }
    }

    fn improving_link(&self, duals: &Fractions) -> Option<Entering> {
        let costs = self.program.link_costs.iter();
        let mut gains: Vec<Integer> = costs.map(|cost| cost * self.cost_factor(duals)).collect();
        for (row, dual) in self.program.rows.iter().zip(&duals.numerators) {
            if *dual == 0 {
                continue;
            }
            for (link, coefficient) in &row.links {
                add_product(&mut gains[*link], dual, &-coefficient);
            }
        }

        let link = gains.iter().position(|gain| *gain != 0)?;
        Some(Entering {
            variable: Variable::Column(link),
            direction: if gains[link] > 0 { 1 } else { -1 },
        })
    }

    /// A column of the block with a positive reduced cost, and that cost.
    fn improving_column(
        &self,
        block: &Block,
        duals: &Fractions,
        rule: Rule,
    ) -> Result<Option<(Variable, Integer)>, Stop> {
        if block.width() == 0 {
            return Ok(None);
        }

        let mut terms = Vec::new();
        for &row in block.rows.iter().filter(|&&row| duals.numerators[row] != 0) {
            terms.push((-&duals.numerators[row], &*self.program.rows[row].line));
        }
        terms.push((&block.weight * self.cost_factor(duals), &block.cost));

        let found = positive_column(&terms, block.width(), rule, self.monitor)?;
        Ok(found.map(|Gain { place, gain }| (Variable::Column(block.start + place), gain)))
    }

    /// The direction that keeps every other tight row tight.
    pub fn edge(&self, entering: Entering) -> Result<Edge, Stop> {
        let direction = Integer::from(entering.direction);
        let right_side = |&row: &usize| match entering.variable {
            Variable::Column(column) => -self.program.entry(row, column) * &direction,
            Variable::Slack(loosened) if row == loosened => -ONE,
            Variable::Slack(_) => ZERO,
        };
        let sums = self.basis.rows.iter().map(right_side).collect();
        let mut changes = self.system.solve(sums, self.monitor)?;

        let mut columns = self.basis.columns.clone();
        if let Variable::Column(column) = entering.variable {
            columns.push(column);
            changes.numerators.push(direction * &changes.denominator);
        }
        Ok(Edge {
            ray: self.program.point(&columns, &changes),
            changes: changes.numerators,
        })
    }

    /// The first variable to reach zero along the edge, if any does.
    pub fn leaving(&self, edge: &Edge) -> Result<Option<Leaving>, Stop> {
        let program = self.program;
        let columns = self.basis.columns.iter().enumerate();
        let columns = columns
            .filter(|(_, column)| **column >= program.links())
            .map(|(place, &column)| Candidate {
                variable: Variable::Column(column),
                value: &self.values.numerators[place],
                fall: -&edge.changes[place],
                must_stay_zero: false,
            });
        let rows = program.rows.iter().enumerate();
        let slacks = rows
            .filter(|(index, _)| !self.tight[*index])
            .map(|(index, row)| Candidate {
                variable: Variable::Slack(index),
                value: &self.slacks[index],
                fall: row.activity(&edge.ray) * row.bound.raw_denominator(),
                must_stay_zero: row.equality,
            });

        let mut first: Option<Candidate> = None;
        for candidate in columns.chain(slacks) {
            self.monitor.poll()?;
            if candidate.blocks()
                && first
                    .as_ref()
                    .is_none_or(|first| candidate.blocks_before(first))
            {
                first = Some(candidate);
            }
        }
        Ok(first.map(|first| Leaving {
            variable: first.variable,
            moves: *first.value != 0,
        }))
    }
}
