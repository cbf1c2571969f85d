//! A type's best play against Hedge over a horizon, by dynamic programming in floats.

use std::collections::HashMap;

use menusmith::{Game, Matrix};

fn in_floats(matrix: &Matrix) -> Vec<Vec<f64>> {
    let rows = matrix.to_rows();
    let floats = |row: &Vec<menusmith::Rational>| row.iter().map(|entry| entry.to_f64()).collect();
    rows.iter().map(floats).collect()
}

/// Each way to share out the rounds among the columns.
fn histories(rounds: u32, columns: usize) -> Vec<Vec<u32>> {
    if columns == 1 {
        return vec![vec![rounds]];
    }
    let with_last = |last: u32| {
        let starts = histories(rounds - last, columns - 1).into_iter();
        starts.map(move |start| [start, vec![last]].concat())
    };
    (0..=rounds).flat_map(with_last).collect()
}

/// The first type's best average. Hedge's move depends only on how often each column has been played, so
/// `V(counts) = max_j x(counts) · U(·, j) + V(counts + e_j)`, with `x(i) ∝ exp(rate · L(i, ·) · counts / range)`.
pub fn best_average(game: &Game, rounds: u32, rate: f64) -> f64 {
    let learner = in_floats(game.learner());
    let payoff = in_floats(&game.payoffs()[0]);
    let rate = rate / game.learner().range().to_f64();

    let mut later: HashMap<Vec<u32>, f64> = HashMap::new();
    for round in (0..rounds).rev() {
        let value = |mut counts: Vec<u32>| {
            let total = |row: &Vec<f64>| -> f64 {
                let terms = row.iter().zip(&counts);
                terms.map(|(entry, &count)| entry * f64::from(count)).sum()
            };
            let totals: Vec<f64> = learner.iter().map(total).collect();
            let leading = totals.iter().copied().fold(f64::MIN, f64::max);
            let weight = |total: &f64| (rate * (total - leading)).exp();
            let weights: Vec<f64> = totals.iter().map(weight).collect();

            let mut best = f64::MIN;
            for column in 0..game.columns() {
                let terms = weights.iter().zip(&payoff);
                let now: f64 = terms.map(|(weight, row)| weight * row[column]).sum();
                counts[column] += 1;
                let rest = later.get(&counts).unwrap_or(&0.0);
                best = best.max(now / weights.iter().sum::<f64>() + rest);
                counts[column] -= 1;
            }
            (counts, best)
        };
        later = histories(round, game.columns())
            .into_iter()
            .map(value)
            .collect();
    }
    later[&vec![0; game.columns()]] / f64::from(rounds)
}
