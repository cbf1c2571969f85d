//! The vertices that a relaxation may give weight.
//!
//! Few have any at the optimum, and each costs a row for every type. So in a large simplex they are
//! made active only as the multipliers fail on them.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use std::collections::BTreeSet;

/// With no more vertices than this, all are active from the start.
const FEW_VERTICES: usize = 12;
/// A round adds this many vertices, and a quarter as many as it has.
const VERTICES_PER_ROUND: usize = 3;

pub(super) struct Active(BTreeSet<usize>);

impl Active {
    /// A set of the `size` vertices that has at least the likely ones. It may be empty, until it grows.
    pub fn new(size: usize, likely: impl Iterator<Item = usize>) -> Self {
        Self(if size <= FEW_VERTICES {
            (0..size).collect()
        } else {
            likely.collect()
        })
    }

    /// The active vertices, in order.
    pub fn list(&self) -> Vec<usize> {
        self.0.iter().copied().collect()
    }

    /// Adds those with the highest sums, of the vertices that `fails` picks. False if there are none.
    pub fn grow<T: PartialOrd>(&mut self, sums: &[T], fails: impl Fn(&T) -> bool) -> bool {
        let is_wanting = |vertex: &usize| !self.0.contains(vertex) && fails(&sums[*vertex]);
        let mut wanting: Vec<usize> = (0..sums.len()).filter(is_wanting).collect();
        wanting.sort_by(|a, b| {
            sums[*b]
                .partial_cmp(&sums[*a])
                .expect("the sums are finite")
        });
        wanting.truncate(VERTICES_PER_ROUND + self.0.len() / 4);
        self.0.extend(&wanting);
        !wanting.is_empty()
    }
}
