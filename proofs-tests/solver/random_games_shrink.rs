//! The published generator, and its shrinker under proptest and quickcheck.

use std::collections::BTreeSet;

use menusmith::{Game, Monitor, RandomGame, RandomGames, Rational};
use proptest::test_runner::{Config, TestCaseError, TestError, TestRng, TestRunner};
use quickcheck::{Arbitrary, Gen};

use crate::naive;

fn payoffs(game: &Game) -> Vec<Rational> {
    let matrices = game.payoffs().iter().chain([game.learner()]);
    matrices.flat_map(naive::flat).collect()
}

fn sizes(game: &Game) -> [usize; 3] {
    [game.rows(), game.columns(), game.types()]
}

#[test]
fn the_games_fill_their_ranges_and_keep_within_them() {
    let games = RandomGames::default()
        .rows(2..=3)
        .columns(2..=2)
        .types(1..=2)
        .payoffs(5..=11);
    let mut all_sizes = BTreeSet::new();
    let mut all_payoffs = BTreeSet::new();
    let mut with_ties = 0;
    for seed in 0..200 {
        let game = games.game(seed).unwrap();
        all_sizes.insert(sizes(&game));
        all_payoffs.extend(payoffs(&game));

        let has_ties = !naive::is_free_of_ties(game.learner());
        assert_eq!(
            game.has_ties(&Monitor::default()),
            Ok(has_ties),
            "seed {seed}"
        );
        with_ties += usize::from(has_ties);
        let free = games.clone().ties(false).game(seed).unwrap();
        assert!(naive::is_free_of_ties(free.learner()), "seed {seed}");
    }
    assert_eq!(
        all_sizes,
        [[2, 2, 1], [2, 2, 2], [3, 2, 1], [3, 2, 2]].into()
    );
    assert_eq!(all_payoffs, (5..=11).map(Rational::from).collect());
    assert!((40..160).contains(&with_ties), "{with_ties}");
}

#[test]
fn ranges_that_hold_no_game_are_refused() {
    let games = RandomGames::default;
    for (games, cause) in [
        (games().rows(0..=2), "the rows cannot run from 0 to 2"),
        (games().payoffs(0..=i64::MAX), "within 2^60"),
        (games().types(1..=usize::MAX), "limit"),
        (
            games().rows(2..=2).payoffs(1..=1).ties(false),
            "free of ties",
        ),
    ] {
        let error = games.game(1).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

/// The smallest such game is 2 × 1 with one type, and has one payoff of 7.
fn is_counterexample(game: &Game) -> bool {
    game.rows() > 1 && game.payoffs()[0].max() >= Rational::from(7)
}

#[track_caller]
fn assert_is_smallest(game: &Game, total: i64) {
    assert!(is_counterexample(game));
    assert_eq!(sizes(game), [2, 1, 1]);
    let sizes = payoffs(game).into_iter().map(|payoff| payoff.abs());
    assert_eq!(sizes.sum::<Rational>(), total.into(), "{}", game.to_json());
}

#[test]
fn proptest_shrinks_to_the_smallest_counterexample() {
    // Without ties, the learner's two payoffs must differ by 1.
    for (ties, total) in [(true, 7), (false, 8)] {
        let config = Config {
            failure_persistence: None,
            ..Config::default()
        };
        let random = TestRng::deterministic_rng(config.rng_algorithm);
        let games = RandomGames::default().ties(ties);
        let outcome = TestRunner::new_with_rng(config, random).run(&games, |game| {
            match is_counterexample(&game) {
                true => Err(TestCaseError::fail("found")),
                false => Ok(()),
            }
        });
        let Err(TestError::Fail(_, game)) = outcome else {
            panic!("no counterexample was found");
        };
        assert_is_smallest(&game, total);
    }
}

#[test]
fn quickcheck_shrinks_to_the_smallest_counterexample() {
    let fails = |drawn: &RandomGame| is_counterexample(&drawn.game());
    let mut source = Gen::new(10);
    let mut drawn = std::iter::repeat_with(|| RandomGame::arbitrary(&mut source));
    let first = drawn.find(fails);
    let shrunk = std::iter::successors(first, |drawn| drawn.shrink().find(fails));
    assert_is_smallest(&shrunk.last().unwrap().game(), 7);
}
