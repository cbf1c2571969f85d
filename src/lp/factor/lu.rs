//! Sparse Gaussian elimination. Its columns are called links, as those of the Schur complement are.
//!
//! Each step takes the link that is in the fewest rows, and the shortest of those rows that makes a
//! fair pivot. That row takes the slot of the link's own number.
//!
//! The benchmarks `crowds` and `fixed` would show a change in the tuned numbers here.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::field::Field;
use crate::base::{Monitor, Stop};

/// A pivot may be this much weaker than its column's best. Less keeps the factors sparser, and
/// lets rounding errors grow faster.
const WEAKEST_PIVOT: f64 = 0.1;

/// Indices with their values.
pub(in crate::lp) type Entries<F> = Vec<(usize, <F as Field>::Value)>;

pub(in crate::lp) struct Lu<F: Field> {
    steps: Vec<EliminationStep<F>>,
}

struct EliminationStep<F: Field> {
    /// The link that is eliminated, which is also the pivot row's slot.
    link: usize,
    /// The inverse of the pivot.
    inverse: F::Value,
    /// The rest of the pivot row, negated.
    upper: Entries<F>,
    /// The multiple of the pivot row that was added to each later slot.
    lower: Entries<F>,
}

struct Elimination<F: Field> {
    field: F,
    /// Empty once they have been pivots.
    rows: Vec<Entries<F>>,
    /// By link, the rows that have an entry for it, or had one before they were pivots.
    holders: Vec<Vec<usize>>,
    /// By link, how many rows have an entry for it.
    counts: Vec<usize>,
    /// By link, its place in the pivot row's other entries.
    places: Vec<Option<usize>>,
}

impl<F: Field> Lu<F> {
    /// Also returns each row's slot, unless it depends on the others. A row may list a link twice.
    pub fn new(
        field: F,
        rows: Vec<Entries<F>>,
        pinned: &[bool],
        monitor: &Monitor,
    ) -> Result<(Self, Vec<Option<usize>>), Stop> {
        let links = pinned.len();
        let mut slots = vec![None; rows.len()];
        let mut work = Elimination::new(field, rows, links);
        let mut steps = Vec::with_capacity(links);
        let mut is_done = pinned.to_vec();
        for link in (0..links).filter(|&link| pinned[link]) {
            steps.push(work.eliminate(link, F::ONE, Vec::new()));
        }

        // A link is queued again whenever its count changes, so an entry with another count is old.
        let mut queue: BinaryHeap<_> = (0..links)
            .map(|link| Reverse((work.counts[link], link)))
            .collect();
        while let Some(Reverse((count, link))) = queue.pop() {
            if is_done[link] || count != work.counts[link] {
                continue;
            }
            monitor.poll_after(count * count)?;
            is_done[link] = true;

            let step = match work.pivot_row(link) {
                Some(row) => {
                    slots[row] = Some(link);
                    let pivot = work.take_entry(row, link).expect("it holds the link");
                    let rest = work.take_row(row);
                    work.eliminate(link, pivot, rest)
                }
                None => work.eliminate(link, F::ONE, Vec::new()),
            };
            queue.extend(
                step.upper
                    .iter()
                    .map(|&(other, _)| Reverse((work.counts[other], other))),
            );
            steps.push(step);
        }

        for step in &mut steps {
            let by_slot = |&(row, factor): &(usize, F::Value)| Some((slots[row]?, factor));
            step.lower = step.lower.iter().filter_map(by_slot).collect();
        }
        Ok((Self { steps }, slots))
    }

    /// Turns the slots' right sides into the links' values.
    pub fn solve(&self, field: F, sums: &mut [F::Value]) {
        for step in &self.steps {
            field.scatter(sums, sums[step.link], &step.lower);
        }
        for step in self.steps.iter().rev() {
            let sum = field.gather(sums[step.link], &step.upper, sums);
            sums[step.link] = field.product(sum, step.inverse);
        }
    }

    /// Turns the links' sums into the slots' multipliers.
    pub fn solve_transposed(&self, field: F, sums: &mut [F::Value]) {
        for step in &self.steps {
            sums[step.link] = field.product(sums[step.link], step.inverse);
            field.scatter(sums, sums[step.link], &step.upper);
        }
        for step in self.steps.iter().rev() {
            sums[step.link] = field.gather(sums[step.link], &step.lower, sums);
        }
    }
}

impl<F: Field> Elimination<F> {
    fn new(field: F, mut rows: Vec<Entries<F>>, links: usize) -> Self {
        let mut holders = vec![Vec::new(); links];
        for (row, entries) in rows.iter_mut().enumerate() {
            entries.sort_by_key(|&(link, _)| link);
            entries.dedup_by(|(link, entry), (kept_link, kept)| {
                if link == kept_link {
                    *kept = field.add_product(*kept, F::ONE, *entry);
                }
                link == kept_link
            });
            entries.retain(|&(_, entry)| !field.is_dust(entry));
            for &(link, _) in entries.iter() {
                holders[link].push(row);
            }
        }
        Self {
            field,
            rows,
            counts: holders.iter().map(Vec::len).collect(),
            holders,
            places: vec![None; links],
        }
    }

    fn place(&self, row: usize, link: usize) -> Option<usize> {
        self.rows[row].iter().position(|&(held, _)| held == link)
    }

    fn take_entry(&mut self, row: usize, link: usize) -> Option<F::Value> {
        let place = self.place(row, link)?;
        Some(self.rows[row].swap_remove(place).1)
    }

    fn take_row(&mut self, row: usize) -> Entries<F> {
        let entries = std::mem::take(&mut self.rows[row]);
        for &(link, _) in &entries {
            self.counts[link] -= 1;
        }
        entries
    }

    fn pivot_row(&self, link: usize) -> Option<usize> {
        let with_strength = |&row: &usize| {
            let (_, entry) = self.rows[row][self.place(row, link)?];
            Some((row, self.field.strength(entry)))
        };
        let candidates: Vec<(usize, f64)> = self.holders[link]
            .iter()
            .filter_map(with_strength)
            .collect();
        let strongest = candidates
            .iter()
            .map(|&(_, strength)| strength)
            .fold(0.0, f64::max);

        let fair = candidates
            .into_iter()
            .filter(|&(_, strength)| strength > WEAKEST_PIVOT * strongest);
        fair.map(|(row, _)| row)
            .min_by_key(|&row| self.rows[row].len())
    }

    /// Clears the link from every row, by the row `pivot · link + rest`. The step's `lower` goes by
    /// row, since the slots are not yet known.
    fn eliminate(
        &mut self,
        link: usize,
        pivot: F::Value,
        mut rest: Entries<F>,
    ) -> EliminationStep<F> {
        let field = self.field;
        let inverse = field.inverse(pivot);
        for (place, &(other, _)) in rest.iter().enumerate() {
            self.places[other] = Some(place);
        }

        let mut lower = Vec::new();
        for row in std::mem::take(&mut self.holders[link]) {
            if let Some(entry) = self
                .take_entry(row, link)
                .filter(|&entry| !field.is_dust(entry))
            {
                let factor = field.negative(field.product(entry, inverse));
                self.add_multiple(row, factor, &rest);
                lower.push((row, factor));
            }
        }

        for (other, entry) in &mut rest {
            self.places[*other] = None;
            *entry = field.negative(*entry);
        }
        EliminationStep {
            link,
            inverse,
            upper: rest,
            lower,
        }
    }

    /// `terms` must be those that `places` describes.
    fn add_multiple(&mut self, row: usize, factor: F::Value, terms: &Entries<F>) {
        let mut is_held = vec![false; terms.len()];
        for (link, entry) in &mut self.rows[row] {
            if let Some(place) = self.places[*link] {
                *entry = self.field.add_product(*entry, factor, terms[place].1);
                is_held[place] = true;
            }
        }
        for (&(link, term), _) in terms.iter().zip(is_held).filter(|(_, is_held)| !is_held) {
            self.rows[row].push((link, self.field.product(factor, term)));
            self.holders[link].push(row);
            self.counts[link] += 1;
        }
    }
}
