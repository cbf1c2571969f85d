//! A linear program, and the three ways in which it can end.

pub(super) mod line;

use std::sync::Arc;

use crate::lp::Line;
use crate::number::{Integer, ONE, Rational, ZERO, add_product, bits, float_ratio, scaled_float};

#[derive(Debug, Clone)]
pub(crate) struct Row {
    pub(in crate::lp) block: usize,
    pub(in crate::lp) line: Arc<Line>,
    pub(in crate::lp) links: Vec<(usize, Integer)>,
    pub(in crate::lp) bound: Rational,
    pub(in crate::lp) equality: bool,
    /// The guide divides the row by `2^bits`, so that no coefficient exceeds 1.
    pub(in crate::lp) bits: i64,
}

impl Row {
    /// `line · (the block's columns) ≤ bound`.
    pub fn at_most(block: usize, line: &Arc<Line>, bound: Rational) -> Self {
        Self {
            block,
            line: line.clone(),
            links: Vec::new(),
            bound,
            equality: false,
            bits: line.bits,
        }
    }

    /// Makes the row an equality.
    pub fn exactly(self) -> Self {
        Self {
            equality: true,
            ..self
        }
    }

    /// Adds `coefficient * link` to the left side.
    pub fn plus(mut self, link: usize, coefficient: Integer) -> Self {
        self.bits = self.bits.max(bits(&coefficient));
        self.links.push((link, coefficient));
        self
    }

    /// What turns the line's floats into this row's.
    pub(in crate::lp) fn float_scale(&self) -> f64 {
        scaled_float(&ONE, self.bits - self.line.bits)
    }

    pub(in crate::lp) fn float_links(&self) -> impl Iterator<Item = (usize, f64)> {
        self.links
            .iter()
            .map(|(link, coefficient)| (*link, scaled_float(coefficient, self.bits)))
    }

    pub(in crate::lp) fn float_bound(&self) -> f64 {
        if self.bound.is_zero() {
            return 0.0;
        }
        float_ratio(
            &self.bound.raw_numerator(),
            &(self.bound.raw_denominator() << self.bits),
        )
        .clamp(-1e30, 1e30)
    }

    /// The left side at a point, times the point's denominator.
    pub(in crate::lp) fn activity(&self, point: &Point) -> Integer {
        let mut sum = self.line.dot(&point.blocks[self.block]);
        self.links.iter().for_each(|(link, coefficient)| {
            add_product(&mut sum, coefficient, &point.links[*link])
        });
        sum
    }
}

#[derive(Debug, Clone)]
pub(in crate::lp) struct Block {
    /// The number of its first column.
    pub start: usize,
    /// The objective on this block is `weight * cost`.
    pub cost: Arc<Line>,
    pub weight: Integer,
    pub rows: Vec<usize>,
    /// Columns that the guide always keeps in view.
    pub hints: Vec<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub(in crate::lp) link_costs: Vec<Integer>,
    pub(in crate::lp) blocks: Vec<Block>,
    pub(in crate::lp) rows: Vec<Row>,
}

impl Program {
    /// A program with these free columns and no others yet.
    pub fn new(link_costs: Vec<Integer>) -> Self {
        Self {
            link_costs,
            blocks: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Adds non-negative columns with objective `weight * cost`, and returns the block's number.
    pub fn add_block(&mut self, cost: &Arc<Line>, weight: Integer, hints: Vec<usize>) -> usize {
        self.blocks.push(Block {
            start: self.columns(),
            cost: cost.clone(),
            weight,
            rows: Vec::new(),
            hints,
        });
        self.blocks.len() - 1
    }

    /// Returns the row's number. A basis found before stays a good start.
    pub fn add_row(&mut self, row: Row) -> usize {
        self.blocks[row.block].rows.push(self.rows.len());
        self.rows.push(row);
        self.rows.len() - 1
    }

    /// Adds a row on the links alone. It gets an empty block to itself, so that a pivot on it
    /// disturbs no other row's factors.
    pub fn add_link_row(
        &mut self,
        links: impl IntoIterator<Item = (usize, Integer)>,
        bound: Rational,
    ) -> usize {
        let empty = Line::constant(0, 0);
        let row = Row::at_most(self.add_block(&empty, ZERO, Vec::new()), &empty, bound);
        let nonzero = links
            .into_iter()
            .filter(|(_, coefficient)| *coefficient != 0);
        self.add_row(nonzero.fold(row, |row, (link, coefficient)| row.plus(link, coefficient)))
    }

    pub fn set_bound(&mut self, row: usize, bound: Rational) {
        self.rows[row].bound = bound;
    }

    pub(in crate::lp) fn links(&self) -> usize {
        self.link_costs.len()
    }

    pub(in crate::lp) fn columns(&self) -> usize {
        self.blocks
            .last()
            .map_or(self.links(), |block| block.start + block.cost.len())
    }

    /// The block of a column that is not a link, and its place there.
    pub(in crate::lp) fn locate(&self, column: usize) -> (usize, usize) {
        let block = self.blocks.partition_point(|block| block.start <= column) - 1;
        (block, column - self.blocks[block].start)
    }

    pub(in crate::lp) fn entry(&self, row: usize, column: usize) -> Integer {
        let row = &self.rows[row];
        if column < self.links() {
            return row
                .links
                .iter()
                .filter(|(link, _)| *link == column)
                .map(|(_, value)| value)
                .sum();
        }
        let place = column.wrapping_sub(self.blocks[row.block].start);
        if place < row.line.len() {
            row.line.get(place)
        } else {
            ZERO
        }
    }

    pub(in crate::lp) fn cost(&self, column: usize) -> Integer {
        if column < self.links() {
            return self.link_costs[column].clone();
        }
        let (block, place) = self.locate(column);
        self.blocks[block].cost.get(place) * &self.blocks[block].weight
    }

    /// Spreads the values of some columns over the links and blocks.
    pub(in crate::lp) fn point(&self, columns: &[usize], values: &Fractions) -> Point {
        let (links, blocks) = (
            vec![ZERO; self.links()],
            vec![Vec::new(); self.blocks.len()],
        );
        let mut point = Point {
            links,
            blocks,
            denominator: values.denominator.clone(),
        };
        for (&column, value) in columns
            .iter()
            .zip(&values.numerators)
            .filter(|(_, value)| **value != 0)
        {
            if column < self.links() {
                point.links[column] = value.clone();
            } else {
                let (block, place) = self.locate(column);
                point.blocks[block].push((place, value.clone()));
            }
        }
        point
    }
}

/// The rows that hold with equality and the columns that may be non-zero, equal in number.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Basis {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

/// Numerators over one positive denominator.
#[derive(Debug, Clone)]
pub(crate) struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

/// Values of all columns over one positive denominator. Blocks list their non-zeros only.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub links: Vec<Integer>,
    pub blocks: Vec<Vec<(usize, Integer)>>,
    pub denominator: Integer,
}

impl Point {
    /// A block's numerators, zeros included.
    pub fn dense(&self, block: usize, length: usize) -> Vec<Integer> {
        let mut values = vec![ZERO; length];
        self.blocks[block]
            .iter()
            .for_each(|(place, value)| values[*place] = value.clone());
        values
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub point: Point,
    /// One multiplier per row.
    pub duals: Fractions,
    pub basis: Basis,
}

/// The solver's own programs are all bounded, so only tests read the last two proofs.
#[derive(Debug, Clone)]
#[cfg_attr(not(test), expect(dead_code))]
pub(crate) enum Outcome {
    Optimal(Optimum),
    /// Multipliers that sum the rows to a contradiction.
    Infeasible(Vec<Integer>),
    /// A feasible point, and a direction in which it stays feasible and improves for ever.
    Unbounded {
        point: Point,
        ray: Point,
    },
}

impl Outcome {
    pub fn optimum(self) -> Option<Optimum> {
        match self {
            Self::Optimal(optimum) => Some(optimum),
            Self::Infeasible(_) | Self::Unbounded { .. } => None,
        }
    }
}
