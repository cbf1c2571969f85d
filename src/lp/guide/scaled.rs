//! The program in doubles. Each row, and the objective, is divided by a power of two, so that no
//! coefficient exceeds 1 however long the integers are.

use crate::base::number::{ONE, bits, float_ratio, scaled_float};
use crate::base::{Monitor, Stop};
use crate::lp::{Program, Row};

/// No row comes near a bound this large, and its square is still far from overflow.
const LARGEST_BOUND: f64 = 1e30;

/// All but the lines, which carry their own floats.
pub(super) struct ScaledProgram<'a> {
    pub program: &'a Program,
    pub link_costs: Vec<f64>,
    /// Per block, what turns its cost line's floats into the objective.
    pub weights: Vec<f64>,
    /// Per row, what turns its line's floats into its coefficients.
    pub scales: Vec<f64>,
    pub bounds: Vec<f64>,
    /// Each row's links and coefficients, as stretches of one list.
    links: Vec<(usize, f64)>,
    link_starts: Vec<usize>,
}

impl<'a> ScaledProgram<'a> {
    pub fn new(program: &'a Program, monitor: &Monitor) -> Result<Self, Stop> {
        let Program {
            link_costs,
            blocks,
            rows,
        } = program;

        let weighted = blocks.iter().filter(|block| block.weight != 0);
        let block_bits = weighted.map(|block| bits(&block.weight) + block.cost.bits);
        let cost_bits = block_bits
            .chain(link_costs.iter().map(bits))
            .max()
            .unwrap_or(0);

        let mut scaled = Self {
            program,
            link_costs: link_costs
                .iter()
                .map(|cost| scaled_float(cost, cost_bits))
                .collect(),
            weights: blocks
                .iter()
                .map(|block| scaled_float(&block.weight, cost_bits - block.cost.bits))
                .collect(),
            scales: Vec::with_capacity(rows.len()),
            bounds: Vec::with_capacity(rows.len()),
            links: Vec::new(),
            link_starts: vec![0],
        };
        for row in rows {
            monitor.poll_after(rows.len())?;
            scaled.add_row(row);
        }
        Ok(scaled)
    }

    fn add_row(&mut self, row: &Row) {
        self.scales
            .push(scaled_float(&ONE, row.bits - row.line.bits));
        self.bounds.push(scaled_bound(row));
        for (link, coefficient) in &row.links {
            self.links
                .push((*link, scaled_float(coefficient, row.bits)));
        }
        self.link_starts.push(self.links.len());
    }

    pub fn links(&self, row: usize) -> &[(usize, f64)] {
        &self.links[self.link_starts[row]..self.link_starts[row + 1]]
    }
}

fn scaled_bound(row: &Row) -> f64 {
    if row.bound.is_zero() {
        return 0.0;
    }
    let denominator = row.bound.raw_denominator() << row.bits;
    float_ratio(&row.bound.raw_numerator(), &denominator).clamp(-LARGEST_BOUND, LARGEST_BOUND)
}
