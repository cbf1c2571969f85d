//! A matrix game in which the maximiser is confined to a region: the small program behind
//! Stackelberg values, cuts, cells and Blackwell's step.
//!
//! The first rows are the minimiser's *options*. Each further row `d` confines the maximiser's mix
//! `y` to `d·y ≥ 0`. The value is the largest over such `y` of the least option. It is also the
//! least, over a mix of the options and non-negative multipliers on the further rows, of the
//! largest entry of their sum.
//!
//! The options may come in several *groups*. The minimiser then takes a mix from every group, and
//! pays their sum.

mod start;
mod tableau;

use tableau::Tableau;

use crate::base::number::{Integer, ONE, Rational, ZERO, most_bits, reduce, scaled_float};
use crate::base::{Monitor, Stop};
use crate::lp::{Basis, Effort, Line, Program, Row, exact};

pub(crate) struct MatrixGame<'a, T> {
    rows: Vec<&'a [T]>,
    /// The number of options in each group.
    groups: Vec<usize>,
}

/// An untrusted solution.
#[derive(Debug, Clone)]
pub(crate) struct Guess {
    /// The value, or an upper bound on it that is below the cutoff.
    pub value: f64,
    /// The mix of the options and then the multipliers.
    pub weights: Vec<f64>,
    /// The maximiser's mix. It means nothing below the cutoff.
    pub reply: Vec<f64>,
    basis: Basis,
}

/// An exact solution.
#[derive(Debug, Clone)]
pub(crate) struct Saddle {
    pub value: Rational,
    /// The mix of the options and then the multipliers, all in proportion.
    pub weights: Vec<Integer>,
    /// The maximiser's mix, in proportion.
    pub reply: Vec<Integer>,
}

impl<'a, T> MatrixGame<'a, T> {
    /// A game with one group. `entries` are row by row.
    pub fn new(entries: &'a [T], width: usize, options: usize) -> Self {
        Self::in_groups(entries.chunks(width).collect(), vec![options])
    }

    pub fn in_groups(rows: Vec<&'a [T]>, groups: Vec<usize>) -> Self {
        debug_assert!(!groups.is_empty() && !groups.contains(&0));
        debug_assert!(groups.iter().sum::<usize>() <= rows.len());
        debug_assert!(rows.iter().all(|row| row.len() == rows[0].len()));
        Self { rows, groups }
    }

    fn width(&self) -> usize {
        self.rows[0].len()
    }

    /// Row by row, its group, or `None` for a row of the region.
    fn group_of_each_row(&self) -> impl Iterator<Item = Option<usize>> {
        let groups = self.groups.iter().enumerate();
        let options = groups.flat_map(|(group, &size)| std::iter::repeat_n(Some(group), size));
        options.chain(std::iter::repeat(None)).take(self.rows.len())
    }
}

/// The entries should be at most about 1 in size.
impl MatrixGame<'_, f64> {
    /// `None` if the method loses its way, or if the region is empty.
    pub fn guess(&self, monitor: &Monitor) -> Result<Option<Guess>, Stop> {
        self.guess_above(f64::NEG_INFINITY, monitor)
    }

    /// As [`Self::guess`], but it ends as soon as it has weights that hold the value below
    /// `cutoff`. An empty region has such weights too.
    pub fn guess_above(&self, cutoff: f64, monitor: &Monitor) -> Result<Option<Guess>, Stop> {
        monitor.poll()?;
        Tableau::start(self).solve(cutoff, monitor)
    }
}

impl MatrixGame<'_, Integer> {
    /// The exact solution, or `None` if the region is empty.
    pub fn solve(&self, effort: &Effort) -> Result<Option<Saddle>, Stop> {
        let start = if effort.guided {
            self.guess_in_floats(&effort.monitor)?
        } else {
            None
        };
        self.solve_from(start.as_ref(), effort)
    }

    /// The options share one scale. Each row of the region may have its own.
    fn guess_in_floats(&self, monitor: &Monitor) -> Result<Option<Guess>, Stop> {
        let options: usize = self.groups.iter().sum();
        let option_bits = most_bits(self.rows[..options].iter().copied().flatten());

        let mut floats = Vec::with_capacity(self.rows.len() * self.width());
        for (index, &row) in self.rows.iter().enumerate() {
            monitor.poll_after(row.len())?;
            let bits = if index < options {
                option_bits
            } else {
                most_bits(row)
            };
            floats.extend(row.iter().map(|entry| scaled_float(entry, bits)));
        }
        let rows = floats.chunks(self.width()).collect();
        MatrixGame::in_groups(rows, self.groups.clone()).guess(monitor)
    }

    /// As [`Self::solve`], starting from the basis of a guess at the same game in any scaling.
    pub fn solve_from(
        &self,
        start: Option<&Guess>,
        effort: &Effort,
    ) -> Result<Option<Saddle>, Stop> {
        // With a link `z_g` for minus the value of each group:
        //   maximise −Σ z_g   subject to   −a·y − z_g ≤ 0 for each option `a` of group `g`,
        //                                  −d·y ≤ 0 for each row `d` of the region,   Σ y = 1.
        let links = self.groups.len();
        let mut program = Program::new(vec![-ONE; links]);
        let block = program.add_block(&Line::constant(0, self.width()), ZERO, Vec::new());
        for (entries, group) in self.rows.iter().zip(self.group_of_each_row()) {
            effort.monitor.poll_after(entries.len())?;
            let negated: Vec<Integer> = entries.iter().map(|entry| -entry).collect();
            let row = Row::at_most(block, &Line::new(&negated), Rational::ZERO);
            program.add_row(match group {
                Some(group) => row.plus(group, -ONE),
                None => row,
            });
        }
        let total = program.add_row(Row::distribution(block, self.width()));

        let mut basis = Basis::default();
        if let Some(guess) = start {
            basis
                .rows
                .extend(guess.basis.rows.iter().copied().chain([total]));
            basis.columns.extend(0..links);
            basis
                .columns
                .extend(guess.basis.columns.iter().map(|column| links + column));
        }
        let Some(optimum) = exact::solve(&program, basis, effort)?.optimum() else {
            return Ok(None);
        };

        let point = optimum.point;
        let mut saddle = Saddle {
            value: -Rational::ratio(&point.links.iter().sum(), &point.denominator),
            weights: optimum.duals.numerators,
            reply: point.dense(block, self.width()),
        };
        saddle.weights.truncate(total);
        reduce(&mut saddle.weights);
        reduce(&mut saddle.reply);
        Ok(Some(saddle))
    }
}

#[cfg(test)]
#[path = "../../../proofs-tests/internal/tableau_matches_the_exact_game.rs"]
mod tableau_matches_the_exact_game;
