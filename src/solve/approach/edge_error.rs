//! Which edge of a cell causes most of the error that makes it fail.
//!
//! A failed test leaves a *reply*: a multiplier `z(p, q, o)` for each pair of vertices and each
//! coordinate `o` of the other simplex. A true violation would be a product, with one mix of the `o`
//! for all vertices. What the reply gains beyond that comes from using another mix at each vertex,
//! and that is what a split takes away.
//!
//! Fix an answer `p`. Let `w_q` be the total of `z(p, q, ·)`, `y_q` its mix, and `g_q` the answer's
//! table at vertex `q`. The reply's gain over the mean mix is a covariance, and so a sum over edges:
//!
//! ```text
//! Σ over q < r of   w_q w_r (g_q − g_r)·(y_q − y_r) / Σ w.
//! ```
//!
//! An edge's error is its terms, summed over the answers.

use super::conditions::{CellSizes, Pair};
use crate::lp::{Field, Floats};

/// Shares of the blame, in the order of [`Pair::all`]. `tables` go by answer, vertex and coordinate.
pub(super) fn by_covariance(tables: &[f64], reply: &[f64], shape: CellSizes) -> Vec<f64> {
    let CellSizes { split, other, .. } = shape;
    let mut edge_error = vec![0.0; Pair::count(split)];

    for (answer, table) in tables.chunks(split * other).enumerate() {
        let at = |vertex: usize| &table[vertex * other..][..other];
        let multipliers = |vertex: usize| &reply[Pair::place(answer, vertex) * other..][..other];
        let sums: Vec<f64> = (0..split)
            .map(|vertex| multipliers(vertex).iter().sum())
            .collect();

        // The answer's own vertex has both terms of its conditions.
        let mut weights = sums.clone();
        weights[answer] *= 2.0;
        let total: f64 = weights.iter().sum();

        for (share, Pair { first, second }) in edge_error.iter_mut().zip(Pair::all(split)) {
            if first == second || sums[first] == 0.0 || sums[second] == 0.0 {
                continue;
            }
            // (g_first − g_second)·y
            let rise = |vertex: usize| {
                let mix = multipliers(vertex);
                (Floats.dot(at(first), mix) - Floats.dot(at(second), mix)) / sums[vertex]
            };
            *share += weights[first] * weights[second] * (rise(first) - rise(second)) / total;
        }
    }

    for share in &mut edge_error {
        *share = share.max(0.0);
    }
    let total: f64 = edge_error.iter().sum();
    if total.is_normal() {
        Floats.scale(&mut edge_error, 1.0 / total);
    }
    edge_error
}

/// Each pair's share of the reply. Beside one huge payoff, covariances point only at the edges
/// along which that payoff changes, so thin trees go by this.
pub(super) fn by_multipliers(reply: &[f64], shape: CellSizes) -> Vec<f64> {
    let by_pair = reply.chunks(shape.other);
    by_pair
        .map(|multipliers| multipliers.iter().sum())
        .collect()
}
