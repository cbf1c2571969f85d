//! The floating-point tableau against the exact solution of the same game, found with no guess.

use super::{Guess, MatrixGame, Tableau};
use crate::base::number::{Integer, SplitMix};
use crate::base::{Monitor, Stop};
use crate::lp::simplex_matches_vertex_enumeration::effort;
use crate::lp::{Effort, Field, Floats};

const CLOSE: f64 = 1e-9;

struct Sample {
    width: usize,
    groups: Vec<usize>,
    integers: Vec<Integer>,
    /// The integers over `spread`.
    floats: Vec<f64>,
    spread: f64,
}

impl Sample {
    /// A small spread makes the game degenerate, and many rows in the region make it empty.
    fn new(seed: u64) -> Self {
        let mut random = SplitMix(seed);
        let spread = [1, 3, 1000][seed as usize % 3];
        let mut count = |low, high| random.between(low, high) as usize;
        let width = count(1, 8);
        let groups: Vec<usize> = (0..count(1, 3)).map(|_| count(1, 5)).collect();
        let rows = groups.iter().sum::<usize>() + count(0, 4);

        let entries: Vec<i64> = (0..rows * width)
            .map(|_| random.between(-spread, spread))
            .collect();
        Self {
            width,
            groups,
            integers: entries.iter().map(|&entry| entry.into()).collect(),
            floats: entries
                .iter()
                .map(|&entry| entry as f64 / spread as f64)
                .collect(),
            spread: spread as f64,
        }
    }

    fn game<'a, T>(&self, entries: &'a [T]) -> MatrixGame<'a, T> {
        MatrixGame::in_groups(entries.chunks(self.width).collect(), self.groups.clone())
    }

    /// `None` if the region is empty.
    fn value(&self) -> Option<f64> {
        let saddle = self.game(&self.integers).solve(&effort(false)).unwrap();
        saddle.map(|saddle| saddle.value.to_f64() / self.spread)
    }

    /// Each group's share of a list that has a number per row.
    fn by_group<'a>(&'a self, mut rest: &'a [f64]) -> impl Iterator<Item = &'a [f64]> {
        self.groups
            .iter()
            .map(move |&size| rest.split_off(..size).unwrap())
    }

    /// The upper bound that the weights prove.
    fn held_to(&self, guess: &Guess) -> f64 {
        for mix in self.by_group(&guess.weights) {
            assert!((mix.iter().sum::<f64>() - 1.0).abs() < CLOSE);
        }
        let mut sums = vec![0.0; self.width];
        for (row, &weight) in self.floats.chunks(self.width).zip(&guess.weights) {
            Floats.add_multiple(&mut sums, weight, row);
        }
        sums.into_iter().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The lower bound that the reply proves.
    fn secured(&self, guess: &Guess) -> f64 {
        assert!((guess.reply.iter().sum::<f64>() - 1.0).abs() < CLOSE);
        let rows = self.floats.chunks(self.width);
        let earned: Vec<f64> = rows.map(|row| Floats.dot(row, &guess.reply)).collect();
        let region = &earned[self.groups.iter().sum()..];
        assert!(region.iter().all(|lead| *lead > -CLOSE));

        let least = |options: &[f64]| options.iter().copied().fold(f64::INFINITY, f64::min);
        self.by_group(&earned).map(least).sum()
    }
}

#[test]
fn the_guess_has_the_value_and_both_strategies() {
    let mut empty = 0;
    for sample in (0..1500).map(Sample::new) {
        let guess = sample
            .game(&sample.floats)
            .guess(&Monitor::default())
            .unwrap();
        let Some(value) = sample.value() else {
            assert!(guess.is_none());
            empty += 1;
            continue;
        };

        let guess = guess.unwrap();
        for found in [guess.value, sample.held_to(&guess), sample.secured(&guess)] {
            assert!((found - value).abs() < CLOSE, "{found} is not {value}");
        }
        let no_pivot = Effort {
            max_exact_pivots: 1,
            ..effort(false)
        };
        assert!(
            sample
                .game(&sample.integers)
                .solve_from(Some(&guess), &no_pivot)
                .is_ok()
        );
    }
    assert!((50..750).contains(&empty));
}

#[test]
fn a_cutoff_gives_the_value_or_a_bound_below_it() {
    const CUTOFF: f64 = -0.123;
    let mut early = 0;
    for sample in (0..1500).map(Sample::new) {
        let guess = sample
            .game(&sample.floats)
            .guess_above(CUTOFF, &Monitor::default());
        let guess = guess.unwrap().unwrap();
        assert!((sample.held_to(&guess) - guess.value).abs() < CLOSE);

        let value = sample.value().unwrap_or(f64::NEG_INFINITY);
        if guess.value > value + CLOSE {
            assert!(guess.value < CUTOFF);
            early += 1;
        }
    }
    assert!(early > 100);
}

#[test]
fn a_large_tableau_obeys_the_monitor_between_pivots() {
    let mut random = SplitMix(1);
    let entries: Vec<f64> = (0..2500).map(|_| random.fraction()).collect();
    let tableau = Tableau::start(&MatrixGame::new(&entries, 50, 50));
    let cancelled = Monitor::default();
    cancelled.cancel();
    assert_eq!(
        tableau.solve(f64::NEG_INFINITY, &cancelled).err(),
        Some(Stop::Cancelled)
    );
}
