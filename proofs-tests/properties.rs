//! Runs each lemma on seeded random games. `PROPTEST_CASES` sets how many.

use std::cell::Cell;

use menusmith::RandomGames;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::lemmas::Lemma;
use crate::naive::cases;

const CASES: u32 = 128;

/// Fails if the property does, or if its hypothesis held in less than `percent` of the cases.
pub fn on_random_games(percent: u32, lemma: Lemma) {
    on_fewer_games(1, percent, lemma);
}

/// For a property that costs many times what the others do.
pub fn on_fewer_games(cost: u32, percent: u32, lemma: Lemma) {
    let cases = std::env::var("PROPTEST_CASES")
        .map_or(CASES, |cases| {
            cases.parse().expect("PROPTEST_CASES is a number")
        })
        .div_ceil(cost);
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let held = Cell::new(0);
    let outcome =
        TestRunner::new(config).run(&(RandomGames::default(), any::<u64>()), |(game, seed)| {
            let (game, mut draw) = cases::varied(&game, seed);
            let hypothesis = lemma(&game, &mut draw)
                .map_err(|error| TestCaseError::fail(format!("{error}\n{}", game.to_json())))?;
            held.set(held.get() + u32::from(hypothesis));
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        cases * cost < CASES || 100 * held.get() >= percent * cases,
        "the hypothesis held in only {} of {cases} cases",
        held.get()
    );
}

macro_rules! properties {
    ($($file:ident { $($property:ident: $percent:literal),* })*) => {$(
        mod $file {
            $(#[test]
            fn $property() {
                super::on_random_games($percent, crate::lemmas::$file::$property);
            })*
        }
    )*};
}

// The least share of cases, in percent, in which each hypothesis must hold.
properties! {
    a_chain_of_learners_stays_in_the_hull { of_opposed_menus: 5, of_algorithm_2: 20 }
    algorithm_1_solves_its_program { holds: 30 }
    algorithm_2_keeps_its_level { holds: 30 }
    an_algorithm_earns_what_its_menu_does { following_reaches_the_profile: 70, nothing_else_earns_more: 40, no_play_beats_the_menu: 20 }
    blackwell_approaches_or_aborts { on_valid_menus: 25, on_invalid_menus: 20, each_profile_can_be_had: 15 }
    candidate_menus_characterise_assignments { necessary: 25, sufficient: 70 }
    classes_are_ordered { holds: 30 }
    committed_keeps_its_promises { holds: 70 }
    concave_objectives_are_enclosed { holds: 30 }
    expanding_a_menu_raises_caps_little { in_profile_space: 20, in_payoff_space: 20 }
    hyperplanes_separate { holds: 40 }
    no_regret_assignments_are_a_polytope { necessary: 30, sufficient: 70 }
    no_regret_play_reaches_best_responses { holds: 15 }
    no_swap_regret_is_the_hull_of_best_responses { holds: 10 }
    regret_bounds_hold { holds: 50 }
    relaxed_candidate_menus_keep_the_value { holds: 30 }
    stackelberg_values_are_optimal { holds: 40 }
    the_optima_decide_a_formula { when_satisfiable: 40, when_unsatisfiable: 15 }
    the_oracle_agrees_with_its_twins { holds: 25 }
    the_oracle_keeps_its_precision { in_small_games: 40, with_few_types: 40, on_a_curve: 3 }
    the_reduction_keeps_the_answer { on_yes_instances: 15, on_no_instances: 25 }
    the_sandwich_is_solved { holds: 8 }
    the_valid_set_is_convex { holds: 40 }
    utility_space_mirrors_the_menu { holds: 20 }
    validity_is_closed_upward { holds: 25 }
}
