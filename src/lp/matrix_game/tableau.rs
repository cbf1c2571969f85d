//! The dual simplex method on a dense floating-point tableau, for the games of `minimax`.
//!
//! Its objective only falls, and is always an upper bound on the value. So it can stop as soon as
//! the value is known to be too small to matter.

use crate::lp::factor::field::{Field, Floats};

const TOLERANCE: f64 = 1e-14;
const SMALLEST_PIVOT: f64 = 1e-10;

/// An untrusted solution.
#[derive(Debug, Clone)]
pub(crate) struct Guess {
    /// The value, or an upper bound on it that is below the cutoff.
    pub value: f64,
    /// The mix of the options and then the multipliers.
    pub weights: Vec<f64>,
    /// The maximiser's mix. It means nothing below the cutoff.
    pub reply: Vec<f64>,
    /// The tight rows and the basic columns.
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
}

/// Each basic variable as a constant plus multiples of the non-basic ones. Variables are the
/// columns' probabilities, then the rows' slacks.
struct Tableau {
    /// The size of the game.
    columns: usize,
    rows: usize,
    width: usize,
    entries: Vec<f64>,
    constants: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    costs: Vec<f64>,
    value: f64,
    /// The pivot row.
    line: Vec<f64>,
}

/// `entries` are row by row, and about 1 in size at most. `None` if the method loses its way, or
/// if the region is empty and there is no cutoff.
pub(crate) fn guess(entries: Vec<f64>, width: usize, options: usize, cutoff: f64) -> Option<Guess> {
    guess_in_groups(
        &entries.chunks(width).collect::<Vec<_>>(),
        &[options],
        cutoff,
    )
}

/// As [`guess`], but the first rows form groups of these sizes. The minimiser takes a
/// mix from every group, and pays their sum.
pub(crate) fn guess_in_groups(rows: &[&[f64]], groups: &[usize], cutoff: f64) -> Option<Guess> {
    let mut tableau = Tableau::new(rows, groups);
    for _ in 0..50 + 10 * (tableau.width + rows.len()) {
        let Some(row) = tableau.leaving().filter(|_| tableau.value >= cutoff) else {
            return tableau.into_guess();
        };
        match tableau.entering(row) {
            Some(column) => tableau.pivot(row, column),
            None if cutoff.is_finite() => return tableau.follow_ray(row, cutoff - 1.0),
            None => return None,
        }
    }
    None
}

fn largest(values: &[f64]) -> (usize, f64) {
    values
        .iter()
        .enumerate()
        .fold((0, f64::NEG_INFINITY), |best, (index, &value)| {
            if value > best.1 { (index, value) } else { best }
        })
}

impl Tableau {
    /// Starts at each group's best pure option, and the best reply to those.
    fn new(rows: &[&[f64]], groups: &[usize]) -> Self {
        let columns = rows[0].len();
        let width = columns + groups.len() - 1;
        let (mut chosen, mut group_of) = (Vec::new(), Vec::with_capacity(rows.len()));
        for (group, &size) in groups.iter().enumerate() {
            let peaks: Vec<f64> = rows[group_of.len()..][..size]
                .iter()
                .map(|row| -largest(row).1)
                .collect();
            chosen.push(group_of.len() + largest(&peaks).0);
            group_of.resize(group_of.len() + size, group);
        }
        let mut costs = vec![0.0; columns];
        chosen
            .iter()
            .for_each(|&row| Floats.add_multiple(&mut costs, 1.0, rows[row]));
        let (reply, value) = largest(&costs);
        // The chosen options' slacks are non-basic: the first in the reply's place, the rest at the end.
        let place = |group: usize| {
            if group == 0 {
                reply
            } else {
                columns + group - 1
            }
        };
        let mut nonbasic: Vec<usize> = (0..width).collect();
        costs.iter_mut().for_each(|cost| *cost -= value);
        costs.resize(width, 0.0);
        for (group, row) in chosen.iter().enumerate() {
            (nonbasic[place(group)], costs[place(group)]) = (columns + row, -1.0);
        }
        let (mut basic, mut constants, mut entries) = (
            vec![reply],
            vec![1.0],
            Vec::with_capacity(rows.len() * width),
        );
        entries.extend((0..width).map(|column| {
            if column < columns && column != reply {
                -1.0
            } else {
                0.0
            }
        }));
        for (index, row) in rows
            .iter()
            .enumerate()
            .filter(|(index, _)| !chosen.contains(index))
        {
            let (start, base) = (
                entries.len(),
                group_of.get(index).map(|&group| rows[chosen[group]]),
            );
            let constant = row[reply] - base.map_or(0.0, |base| base[reply]);
            match base {
                Some(base) => entries.extend(
                    row.iter()
                        .zip(base)
                        .map(|(own, base)| own - base - constant),
                ),
                None => entries.extend(row.iter().map(|own| own - constant)),
            }
            entries.resize(start + width, 0.0);
            if let Some(&group) = group_of.get(index) {
                entries[start + place(group)] = 1.0;
            }
            basic.push(columns + index);
            constants.push(constant);
        }
        Self {
            columns,
            rows: rows.len(),
            width,
            entries,
            constants,
            basic,
            nonbasic,
            costs,
            value,
            line: vec![0.0; width],
        }
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width..][..self.width]
    }

    /// The negative variable along the steepest edge.
    fn leaving(&self) -> Option<usize> {
        let mut best = (None, 0.0);
        for (row, &constant) in self.constants.iter().enumerate() {
            if constant < -TOLERANCE && constant * constant > best.1 {
                let score = constant * constant / (1.0 + Floats.dot(self.row(row), self.row(row)));
                if score > best.1 {
                    best = (Some(row), score);
                }
            }
        }
        best.0
    }

    /// Harris's ratio test: of the columns that tie within the tolerance, the largest pivot.
    fn entering(&self, row: usize) -> Option<usize> {
        let pairs = || self.row(row).iter().zip(&self.costs);
        let mut reach = f64::INFINITY;
        for (&rate, &cost) in pairs() {
            if (rate > SMALLEST_PIVOT) & (TOLERANCE - cost < reach * rate) {
                reach = (TOLERANCE - cost).max(0.0) / rate;
            }
        }
        let mut best = (None, SMALLEST_PIVOT);
        for (column, (&rate, &cost)) in pairs().enumerate() {
            if (rate > best.1) & (-cost <= reach * rate * (1.0 + 1e-15)) {
                best = (Some(column), rate);
            }
        }
        best.0
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let width = self.width;
        let inverse = 1.0 / self.row(row)[column];
        self.line
            .iter_mut()
            .zip(&self.entries[row * width..])
            .for_each(|(new, old)| *new = -old * inverse);
        self.line[column] = inverse;
        let step = -self.constants[row] * inverse;
        self.costs[column] = self.costs[column].min(0.0);
        let rows = self
            .entries
            .chunks_exact_mut(width)
            .zip(&mut self.constants);
        for (entries, constant) in rows.chain([(&mut self.costs[..], &mut self.value)]) {
            let factor = entries[column];
            Floats.add_multiple(entries, factor, &self.line);
            entries[column] = factor * inverse;
            *constant += factor * step;
        }
        self.entries[row * width..][..width].copy_from_slice(&self.line);
        self.constants[row] = step;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// The region is empty, so the multipliers can push the bound down to `target`.
    fn follow_ray(mut self, row: usize, target: f64) -> Option<Guess> {
        let step = (target - self.value) / self.constants[row];
        Floats.add_multiple(&mut self.costs, step, &self.entries[row * self.width..]);
        self.value = target;
        self.costs.push(-step);
        self.nonbasic.push(self.basic[row]);
        self.into_guess()
    }

    fn into_guess(self) -> Option<Guess> {
        let (mut weights, mut reply) = (vec![0.0; self.rows], vec![0.0; self.columns]);
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for (&variable, &cost) in self
            .nonbasic
            .iter()
            .zip(&self.costs)
            .filter(|(variable, _)| **variable >= self.columns)
        {
            weights[variable - self.columns] = (-cost).max(0.0);
            rows.push(variable - self.columns);
        }
        for (&variable, &constant) in self
            .basic
            .iter()
            .zip(&self.constants)
            .filter(|(variable, _)| **variable < self.columns)
        {
            reply[variable] = constant.max(0.0);
            columns.push(variable);
        }
        let finite = weights
            .iter()
            .chain(&reply)
            .chain([&self.value])
            .all(|number| number.is_finite());
        finite.then_some(Guess {
            value: self.value,
            weights,
            reply,
            rows,
            columns,
        })
    }
}
