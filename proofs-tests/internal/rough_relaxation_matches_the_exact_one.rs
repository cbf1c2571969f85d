//! The two relaxations of a case are written apart, and must agree.

use super::case::{MixProblem, Narrowing};
use super::rough;
use super::settle::settle;
use super::start::Start;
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
        let setting =
            MixProblem::new(&game, weightings, Effort::guided(&Monitor::default())).unwrap();
        let level = game.least_reward();

        let mut random = SplitMix(seed as u64);
        let mut below = |count: i64| random.between(0, count - 1) as usize;
        let mut path = Vec::new();
        let mut start = Start::default();
        for _ in 0..8 {
            let case = setting.case(&path).unwrap();
            if case.is_empty() {
                break;
            }
            let settled = settle(&setting, &case, &level, &start).unwrap().unwrap();
            let estimate = rough::relax(&setting, &case, 0.0, &start).unwrap().unwrap();

            assert!(
                estimate.proof.rough < settled.proof.rough + 1e-7,
                "seed {seed}"
            );
            if settled.optimum.is_some() {
                assert!(estimate.proof.bound >= settled.proof.bound, "seed {seed}");
                above_the_level += 1;
            }

            // Every other case keeps the responses that were ruled out.
            start = if below(2) == 0 {
                estimate.start
            } else {
                estimate.start.with_new_bases()
            };
            let moved = below(4);
            let toward = (moved + 1 + below(3)) % 4;
            let (owner, column) = (below(5), below(3));
            path.push(match below(4) {
                0 => Narrowing::Require { owner, column },
                1 => Narrowing::Forbid { owner, column },
                _ => Narrowing::Move { moved, toward },
            });
        }
    }
    assert!(above_the_level > 150, "{above_the_level}");
}
