//! The tableau's starting basis, which is optimal for a relaxation and so needs no first phase.
//!
//! Let `v_g` be the value of group `g`. An option `a` of it has the slack `s_a = a·y − v_g`, and a
//! row `d` of the region has `s_d = d·y`. Keep only one option `b_g` of each group, and drop the
//! region. The best `y` is then the column `r` in which `c = Σ b_g` is largest. Eliminating `y_r`
//! by `Σ y = 1`, and `v_g` by `v_g = b_g·y − s_g`, leaves
//!
//! ```text
//! objective = c_r + Σ_j (c_j − c_r) y_j − Σ_g s_g
//! y_r       = 1   − Σ_j y_j
//! s_a       = e_r + Σ_j (e_j − e_r) y_j + s_g       with e = a − b_g
//! s_d       = d_r + Σ_j (d_j − d_r) y_j,
//! ```
//!
//! where `j ≠ r`. No cost is positive, which is all that the dual simplex method needs.

use super::MatrixGame;
use super::tableau::Tableau;
use crate::lp::{Field, Floats};

/// The place of the first of the largest values.
fn largest(values: impl IntoIterator<Item = f64>) -> usize {
    let mut best = 0;
    let mut best_value = f64::NEG_INFINITY;
    for (place, value) in values.into_iter().enumerate() {
        if value > best_value {
            best = place;
            best_value = value;
        }
    }
    best
}

/// The row `b_g` of each group: its best pure option, whose largest entry is least.
fn best_pure_options(game: &MatrixGame<f64>) -> Vec<usize> {
    let worst_case = |row: &&[f64]| row[largest(row.iter().copied())];
    let mut kept = Vec::with_capacity(game.groups.len());
    let mut first = 0;
    for &size in &game.groups {
        let options = game.rows[first..][..size].iter();
        kept.push(first + largest(options.map(|row| -worst_case(row))));
        first += size;
    }
    kept
}

impl Tableau {
    pub(super) fn start(game: &MatrixGame<f64>) -> Self {
        let columns = game.width();
        let kept = best_pure_options(game);
        let mut costs = vec![0.0; columns];
        for &row in &kept {
            Floats.add_multiple(&mut costs, 1.0, game.rows[row]);
        }
        let reply = largest(costs.iter().copied());
        let value = costs[reply];

        // Each `y_j` keeps place `j`. The first `s_g` takes that of `y_r`, and the rest follow.
        let width = columns + kept.len() - 1;
        let place_of_slack = |group: usize| {
            if group == 0 {
                reply
            } else {
                columns + group - 1
            }
        };
        let mut nonbasic: Vec<usize> = (0..width).collect();
        for cost in &mut costs {
            *cost -= value;
        }
        costs.resize(width, 0.0);
        for (group, row) in kept.iter().enumerate() {
            nonbasic[place_of_slack(group)] = columns + row;
            costs[place_of_slack(group)] = -1.0;
        }

        // The row of `y_r`.
        let mut basic = vec![reply];
        let mut constants = vec![1.0];
        let mut entries = Vec::with_capacity(game.rows.len() * width);
        entries.resize(columns, -1.0);
        entries.resize(width, 0.0);
        entries[reply] = 0.0;

        // The rows of the other slacks.
        for (index, group) in game.group_of_each_row().enumerate() {
            let row = game.rows[index];
            let start = entries.len();
            match group {
                Some(group) if kept[group] == index => continue,
                Some(group) => {
                    let base = game.rows[kept[group]];
                    let constant = row[reply] - base[reply];
                    entries.extend(
                        row.iter()
                            .zip(base)
                            .map(|(own, base)| own - base - constant),
                    );
                    entries.resize(start + width, 0.0);
                    entries[start + place_of_slack(group)] = 1.0;
                    constants.push(constant);
                }
                None => {
                    entries.extend(row.iter().map(|own| own - row[reply]));
                    entries.resize(start + width, 0.0);
                    constants.push(row[reply]);
                }
            }
            basic.push(columns + index);
        }

        Self {
            game_columns: columns,
            game_rows: game.rows.len(),
            basic,
            nonbasic,
            entries,
            constants,
            costs,
            value,
            pivot_row: vec![0.0; width],
        }
    }
}
