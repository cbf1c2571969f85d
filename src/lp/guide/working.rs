//! The rows and columns that the guide has in view, and the linear algebra on them.
//!
//! Variables are numbered: the links, then for each block its columns and its rows' slacks.
//! Each row reads `a·x + slack = bound`.

use std::ops::Range;

use crate::lp::factor::field::{Field, Floats};
use crate::lp::factor::{Factor, Part};
use crate::lp::{Basis, Program};
use crate::number::{bits, scaled_float};

/// What a variable may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Free,
    NonNegative,
    /// The slack of an equality.
    Zero,
}

/// The whole program in doubles, apart from the lines, which carry their own.
pub(super) struct Scaled<'a> {
    pub program: &'a Program,
    pub link_costs: Vec<f64>,
    /// Per block, what turns its cost line's floats into the objective.
    pub weights: Vec<f64>,
    /// Per row: the scale of its line, its bound, and its links.
    pub scales: Vec<f64>,
    pub bounds: Vec<f64>,
    links: Vec<(usize, f64)>,
    link_starts: Vec<usize>,
}

impl<'a> Scaled<'a> {
    pub fn new(program: &'a Program) -> Self {
        let costly = program.blocks.iter().filter(|block| block.weight != 0);
        let sizes = costly.map(|block| bits(&block.weight) + block.cost.bits);
        let largest = sizes
            .chain(program.link_costs.iter().map(bits))
            .max()
            .unwrap_or(0);
        let (mut links, mut link_starts) = (Vec::new(), vec![0]);
        for row in &program.rows {
            links.extend(row.float_links());
            link_starts.push(links.len());
        }
        Self {
            program,
            link_costs: program
                .link_costs
                .iter()
                .map(|cost| scaled_float(cost, largest))
                .collect(),
            weights: program
                .blocks
                .iter()
                .map(|block| scaled_float(&block.weight, largest - block.cost.bits))
                .collect(),
            scales: program.rows.iter().map(|row| row.float_scale()).collect(),
            bounds: program.rows.iter().map(|row| row.float_bound()).collect(),
            links,
            link_starts,
        }
    }

    pub fn links(&self, row: usize) -> &[(usize, f64)] {
        &self.links[self.link_starts[row]..self.link_starts[row + 1]]
    }
}

/// The part of one block that is in view: places of columns in the block, and rows of the program.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct View {
    pub columns: Vec<usize>,
    pub rows: Vec<usize>,
}

/// A view's coefficients, stored both ways so that every sweep is contiguous.
pub(super) struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    by_row: Vec<f64>,
    by_column: Vec<f64>,
}

impl Window {
    fn row(&self, row: usize) -> &[f64] {
        &self.by_row[(row - self.rows.start) * self.columns.len()..][..self.columns.len()]
    }

    fn column(&self, column: usize) -> &[f64] {
        &self.by_column[(column - self.columns.start) * self.rows.len()..][..self.rows.len()]
    }
}

pub(super) struct Working<'a> {
    scaled: &'a Scaled<'a>,
    pub windows: Vec<Window>,
    /// Per variable: its number in the program (a column or a row), and its block.
    origins: Vec<(usize, usize)>,
    pub kinds: Vec<Kind>,
    pub basic: Vec<bool>,
    /// A column's cost, or a row's bound.
    constants: Vec<f64>,
    /// Row variable, link and coefficient.
    link_entries: Vec<(usize, usize, f64)>,
    factor: Factor<Floats>,
    /// Per block, its basic columns and its tight rows.
    members: Vec<(Vec<usize>, Vec<usize>)>,
    scratch: Vec<f64>,
}

impl<'a> Working<'a> {
    /// `views` must be sorted and hold all of `basis`.
    pub fn new(scaled: &'a Scaled<'a>, views: &[View], basis: &Basis) -> Self {
        let (program, links) = (scaled.program, scaled.link_costs.len());
        let mut working = Self {
            scaled,
            windows: Vec::with_capacity(views.len()),
            origins: (0..links).map(|link| (link, usize::MAX)).collect(),
            kinds: vec![Kind::Free; links],
            basic: vec![false; links],
            constants: scaled.link_costs.clone(),
            link_entries: Vec::new(),
            factor: Factor::new(Floats, Vec::new(), Vec::new()),
            members: Vec::new(),
            scratch: Vec::new(),
        };
        views
            .iter()
            .enumerate()
            .for_each(|(block, view)| working.add_window(block, view));
        for &column in &basis.columns {
            let variable = if column < links {
                column
            } else {
                let (block, place) = program.locate(column);
                working.windows[block].columns.start
                    + views[block].columns.partition_point(|&other| other < place)
            };
            working.basic[variable] = true;
        }
        for &row in &basis.rows {
            let block = program.rows[row].block;
            working.basic[working.windows[block].rows.start
                + views[block].rows.partition_point(|&other| other < row)] = false;
        }
        working.scratch = vec![0.0; working.len()];
        working.refactor();
        working
    }

    fn add_window(&mut self, index: usize, view: &View) {
        let (scaled, first) = (self.scaled, self.len());
        let block = &scaled.program.blocks[index];
        for &place in &view.columns {
            self.add_variable(
                (block.start + place, index),
                Kind::NonNegative,
                false,
                scaled.weights[index] * block.cost.float[place],
            );
        }
        let middle = self.len();
        let mut by_row = Vec::with_capacity(view.rows.len() * view.columns.len());
        for &number in &view.rows {
            let (row, variable) = (&scaled.program.rows[number], self.len());
            self.link_entries.extend(
                scaled
                    .links(number)
                    .iter()
                    .map(|&(link, value)| (variable, link, value)),
            );
            self.add_variable(
                (number, index),
                if row.equality {
                    Kind::Zero
                } else {
                    Kind::NonNegative
                },
                true,
                scaled.bounds[number],
            );
            by_row.extend(
                view.columns
                    .iter()
                    .map(|&place| row.line.float[place] * scaled.scales[number]),
            );
        }
        let (width, mut by_column) = (view.columns.len(), Vec::with_capacity(by_row.len()));
        (0..width).for_each(|column| by_column.extend(by_row.iter().skip(column).step_by(width)));
        self.windows.push(Window {
            columns: first..middle,
            rows: middle..self.len(),
            by_row,
            by_column,
        });
    }

    fn add_variable(&mut self, origin: (usize, usize), kind: Kind, basic: bool, constant: f64) {
        self.origins.push(origin);
        self.kinds.push(kind);
        self.basic.push(basic);
        self.constants.push(constant);
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// The variable's number in the program, as a column or as a row.
    pub fn origin(&self, variable: usize) -> usize {
        self.origins[variable].0
    }

    pub fn basis(&self) -> Basis {
        Basis {
            rows: self.factor.rows().map(|row| self.origin(row)).collect(),
            columns: self
                .factor
                .columns()
                .map(|column| self.origin(column))
                .collect(),
        }
    }

    fn list_members(&self, block: usize) -> (Vec<usize>, Vec<usize>) {
        let window = &self.windows[block];
        let columns = window
            .columns
            .clone()
            .filter(|&column| self.basic[column])
            .collect();
        (
            columns,
            window
                .rows
                .clone()
                .filter(|&row| !self.basic[row])
                .collect(),
        )
    }

    fn part(&self, block: usize) -> Part<Floats> {
        let (window, (columns, rows)) = (&self.windows[block], self.members[block].clone());
        let entry = |row, column: usize| window.row(row)[column - window.columns.start];
        Part::new(Floats, rows, columns, entry, |row| {
            self.scaled.links(self.origin(row)).iter().copied()
        })
    }

    /// Factors afresh, and drops whatever makes the basis singular.
    pub fn refactor(&mut self) {
        let (blocks, links) = (0..self.windows.len(), self.scaled.link_costs.len());
        self.members = blocks
            .clone()
            .map(|block| self.list_members(block))
            .collect();
        let pinned = self.basic[..links].iter().map(|basic| !basic).collect();
        self.factor = Factor::new(
            Floats,
            blocks.clone().map(|block| self.part(block)).collect(),
            pinned,
        );
        self.basic.fill(false);
        self.windows
            .iter()
            .for_each(|window| self.basic[window.rows.clone()].fill(true));
        self.factor
            .columns()
            .for_each(|column| self.basic[column] = true);
        self.factor.rows().for_each(|row| self.basic[row] = false);
        self.members = blocks.map(|block| self.list_members(block)).collect();
    }

    /// Swaps two variables. False if that made the basis singular, in which case it is cut down.
    pub fn exchange(&mut self, entering: usize, leaving: usize) -> bool {
        self.basic[entering] = true;
        self.basic[leaving] = false;
        let freed = (self.kinds[entering] == Kind::Free).then_some(entering);
        let mut blocks = vec![self.origins[leaving].1];
        blocks.extend(
            Some(self.origins[entering].1).filter(|&block| freed.is_none() && block != blocks[0]),
        );
        blocks
            .iter()
            .for_each(|&block| self.members[block] = self.list_members(block));
        let sound = self.factor.replace(
            blocks
                .into_iter()
                .map(|block| (block, self.part(block)))
                .collect(),
            freed,
        );
        if !sound {
            self.refactor();
        }
        sound
    }

    /// The value of every variable at the basic solution.
    pub fn values(&mut self, values: &mut [f64]) {
        self.scratch.copy_from_slice(&self.constants);
        self.respond(values);
    }

    /// How every basic variable changes per unit of `entering`.
    pub fn column(&mut self, entering: usize, changes: &mut [f64]) {
        self.scratch.fill(0.0);
        match self.windows.get(self.origins[entering].1) {
            None => {
                let own = self.link_entries.iter().filter(|entry| entry.1 == entering);
                own.for_each(|&(row, _, value)| self.scratch[row] -= value);
            }
            Some(window) if window.rows.contains(&entering) => self.scratch[entering] = -1.0,
            Some(window) => Floats.add_multiple(
                &mut self.scratch[window.rows.clone()],
                -1.0,
                window.column(entering),
            ),
        }
        self.respond(changes);
    }

    /// Solves for the basic variables, with the rows' right sides in `scratch`.
    fn respond(&mut self, values: &mut [f64]) {
        values.fill(0.0);
        self.factor.solve(&self.scratch, values);
        self.link_entries
            .iter()
            .for_each(|&(row, link, value)| self.scratch[row] -= value * values[link]);
        for (window, (columns, tight)) in self.windows.iter().zip(&self.members) {
            let slacks = &mut self.scratch[window.rows.clone()];
            subtract_all(slacks, columns, |column| {
                (values[column], window.column(column))
            });
            values[window.rows.clone()].copy_from_slice(slacks);
            tight.iter().for_each(|&row| values[row] = 0.0);
        }
    }

    /// The reduced cost of every variable. That of a tight row's slack is minus its multiplier.
    pub fn reduced_costs(&mut self, rates: &mut [f64]) {
        self.scratch.copy_from_slice(&self.constants);
        self.price(rates);
    }

    /// How the basic variable `leaving` changes per unit of each non-basic one.
    pub fn row(&mut self, leaving: usize, rates: &mut [f64]) {
        self.scratch.fill(0.0);
        let window = &self.windows[self.origins[leaving].1];
        if window.rows.contains(&leaving) {
            Floats.add_multiple(
                &mut self.scratch[window.columns.clone()],
                -1.0,
                window.row(leaving),
            );
            self.scaled
                .links(self.origin(leaving))
                .iter()
                .for_each(|&(link, value)| self.scratch[link] -= value);
        } else {
            self.scratch[leaving] = 1.0;
        }
        self.price(rates);
    }

    /// Reduces the columns' costs in `scratch`.
    fn price(&mut self, rates: &mut [f64]) {
        let links = self.scaled.link_costs.len();
        rates.fill(0.0);
        self.factor.solve_transposed(&self.scratch, rates);
        if self.basic[..links].contains(&false) {
            self.link_entries
                .iter()
                .for_each(|&(row, link, value)| self.scratch[link] -= value * rates[row]);
            (0..links)
                .filter(|&link| !self.basic[link])
                .for_each(|link| rates[link] = self.scratch[link]);
        }
        for (window, (basic, tight)) in self.windows.iter().zip(&self.members) {
            let costs = &mut self.scratch[window.columns.clone()];
            subtract_all(costs, tight, |row| (rates[row], window.row(row)));
            rates[window.columns.clone()].copy_from_slice(costs);
            basic.iter().for_each(|&column| rates[column] = 0.0);
            tight.iter().for_each(|&row| rates[row] = -rates[row]);
        }
    }
}

/// `sums -= Σ factor * line`, four lines to a sweep to spare loads and stores.
pub(super) fn subtract_all<'a>(
    sums: &mut [f64],
    items: &[usize],
    term: impl Fn(usize) -> (f64, &'a [f64]),
) {
    let (fours, rest) = items.as_chunks::<4>();
    for four in fours {
        let [(a, first), (b, second), (c, third), (d, fourth)] = four.map(&term);
        if [a, b, c, d] != [0.0; 4] {
            for ((((sum, p), q), r), s) in sums
                .iter_mut()
                .zip(first)
                .zip(second)
                .zip(third)
                .zip(fourth)
            {
                *sum -= (a * p + b * q) + (c * r + d * s);
            }
        }
    }
    rest.iter()
        .map(|&item| term(item))
        .for_each(|(factor, line)| Floats.add_multiple(sums, -factor, line));
}
