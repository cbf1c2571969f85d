//! The two relaxations of a node are written apart, and must agree.

use super::exact_bound::bound_exactly;
use super::float_bound;
use super::node::{Decision, Problem};
use super::warm_start::WarmStart;
use crate::base::Monitor;
use crate::base::number::SplitMix;
use crate::game::{Family, Game, Objective};
use crate::lp::Effort;

#[test]
fn on_random_cases_from_the_basis_of_the_last() {
    let mut above_the_level = 0;
    for seed in 0..60 {
        let family = [Family::Rivals, Family::Ties, Family::Uniform][seed % 3];
        // With the larger size, vertices are made active in rounds.
        let size = if seed % 5 == 0 { 15 } else { 4 };
        let game = Game::generate(family, size, 3, 5, seed as u64).unwrap();
        let objective = [Objective::Expected, Objective::Maximin][seed % 2].clone();
        let weightings = objective.weightings(&game).unwrap();
        let problem = Problem::new(&game, weightings, Effort::guided(&Monitor::default())).unwrap();
        let level = game.least_reward();

        let mut random = SplitMix(seed as u64);
        let mut below = |count: i64| random.between(0, count - 1) as usize;
        let mut path = Vec::new();
        let mut start = WarmStart::default();
        for _ in 0..8 {
            let node = problem.node(&path).unwrap();
            if node.is_empty() {
                break;
            }
            let exact = bound_exactly(&problem, &node, &level, &start)
                .unwrap()
                .unwrap();
            let estimate = float_bound::relax(&problem, &node, 0.0, &start)
                .unwrap()
                .unwrap();

            assert!(
                estimate.proof.float < exact.proof.float + 1e-7,
                "seed {seed}"
            );
            if exact.optimum.is_some() {
                assert!(estimate.proof.bound >= exact.proof.bound, "seed {seed}");
                above_the_level += 1;
            }

            // Every other node keeps the responses that were ruled out.
            start = if below(2) == 0 {
                estimate.start
            } else {
                estimate.start.with_new_bases()
            };
            let moved = below(4);
            let toward = (moved + 1 + below(3)) % 4;
            let (type_index, column) = (below(5), below(3));
            path.push(match below(4) {
                0 => Decision::Require { type_index, column },
                1 => Decision::Forbid { type_index, column },
                _ => Decision::Move { moved, toward },
            });
        }
    }
    assert!(above_the_level > 150, "{above_the_level}");
}
