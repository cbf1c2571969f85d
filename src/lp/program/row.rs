//! One constraint: a line on one block's columns, plus multiples of links.

use std::sync::Arc;

use super::{Line, Point};
use crate::base::number::{Integer, Rational, add_product, bits};

#[derive(Debug, Clone)]
pub(crate) struct Row {
    pub(in crate::lp) block: usize,
    pub(in crate::lp) line: Arc<Line>,
    /// Each link with its coefficient.
    pub(in crate::lp) links: Vec<(usize, Integer)>,
    pub(in crate::lp) bound: Rational,
    pub(in crate::lp) equality: bool,
    /// Every coefficient is smaller than `2^bits` in size.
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

    /// The block's `width` columns sum to 1.
    pub fn distribution(block: usize, width: usize) -> Self {
        Self::at_most(block, &Line::constant(1, width), Rational::ONE).exactly()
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

    /// The left side at a point, times the point's denominator.
    pub(in crate::lp) fn activity(&self, point: &Point) -> Integer {
        let mut sum = self.line.dot(&point.blocks[self.block]);
        for (link, coefficient) in &self.links {
            add_product(&mut sum, coefficient, &point.links[*link]);
        }
        sum
    }
}
