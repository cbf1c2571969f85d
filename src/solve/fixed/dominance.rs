//! Responses that a relaxation can do without, since another dominates them.
//!
//! Column j *dominates* l if the type never likes l better, and the learner earns no more from l
//! where the type is indifferent. Then `R_l − R_j ≤ c (U_j − U_l)` at every action, for some c ≥ 0.
//! So while j is allowed, l needs no part. Give l the multipliers of j, and `c ω` more against j, and its
//! term in a leaf's sum is nowhere above that of j. Games of prices and bids are full of these.

use super::node::{Node, Problem};
use crate::base::Stop;
use crate::base::number::Rational;
use crate::game::Game;
use crate::lp::Effort;

pub(super) struct Dominance {
    pub type_index: usize,
    /// The l and the j above. No column dominates that j.
    pub absent: usize,
    pub present: usize,
    /// The c above.
    pub rate: Rational,
}

/// Among the columns of the root that are not beaten.
pub(super) fn find(game: &Game, root: &Node, effort: &Effort) -> Result<Vec<Dominance>, Stop> {
    let mut dominances = Vec::new();
    for (type_index, columns) in root.allowed.iter().enumerate() {
        // Dominance is transitive, so it is enough to try the columns that are kept so far.
        let mut kept: Vec<usize> = Vec::new();
        for &column in columns {
            effort.monitor.poll_after(kept.len() * game.rows())?;
            if !kept
                .iter()
                .any(|&other| stands_in(game, type_index, other, column))
            {
                kept.retain(|&other| !stands_in(game, type_index, column, other));
                kept.push(column);
            }
        }

        for &absent in columns.iter().filter(|column| !kept.contains(column)) {
            effort.monitor.poll_after(kept.len() * game.rows())?;
            let present = kept
                .iter()
                .find(|&&other| stands_in(game, type_index, other, absent));
            let present = *present.expect("a kept column stands in for each other");
            dominances.push(Dominance {
                type_index,
                absent,
                present,
                rate: rate(game, type_index, present, absent),
            });
        }
    }
    Ok(dominances)
}

fn stands_in(game: &Game, type_index: usize, present: usize, absent: usize) -> bool {
    (0..game.rows()).all(|action| {
        let payoffs = game.payoffs()[type_index].row(action);
        let rewards = game.reward(type_index).row(action);
        (&payoffs[present], &rewards[present]) >= (&payoffs[absent], &rewards[absent])
    })
}

fn rate(game: &Game, type_index: usize, present: usize, absent: usize) -> Rational {
    let payoff = &game.payoffs()[type_index];
    let reward = game.reward(type_index);
    let gaining =
        (0..game.rows()).filter(|&action| reward.row(action)[absent] > reward.row(action)[present]);
    let rates = gaining.map(|action| {
        let gain = reward.get(action, absent) - reward.get(action, present);
        gain / (payoff.get(action, present) - payoff.get(action, absent))
    });
    rates.max().unwrap_or_default()
}

impl Problem<'_> {
    /// The node without the responses that others dominate, and those dominances.
    pub fn reduced(&self, node: &Node) -> (Node, Vec<&Dominance>) {
        let mut reduced = node.clone();
        let mut used = Vec::new();
        for dominance in &self.dominances {
            let Dominance {
                type_index,
                absent,
                present,
                ..
            } = *dominance;

            // A preference over the one implies that over the other.
            if node.unbeaten[type_index].binary_search(&present).is_ok() {
                reduced.unbeaten[type_index].retain(|&column| column != absent);
            }
            if node.allows(type_index, absent) && node.allows(type_index, present) {
                reduced.allowed[type_index].retain(|&column| column != absent);
                used.push(dominance);
            }
        }
        (reduced, used)
    }
}
