//! The simplex against vertex enumeration, and every outcome against its own proof.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::program::Point;
use super::{Basis, Effort, Line, Outcome, Program, Row};
use crate::base::number::{Integer, ONE, Rational, SplitMix, ZERO};

fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// A program written out in full. The first `free` columns are free.
struct Dense {
    free: usize,
    cost: Vec<Rational>,
    rows: Vec<(Vec<Rational>, Rational, bool)>,
}

impl Dense {
    fn of(program: &Program) -> Self {
        let line = |entry: &dyn Fn(usize) -> Integer| {
            (0..program.columns())
                .map(|column| Rational::whole(&entry(column)))
                .collect()
        };
        let row = |(index, row): (usize, &Row)| {
            (
                line(&|column| program.entry(index, column)),
                row.bound.clone(),
                row.equality,
            )
        };
        Self {
            free: program.links(),
            cost: line(&|column| program.cost(column)),
            rows: program.rows.iter().enumerate().map(row).collect(),
        }
    }

    /// With `scale` 0, whether `x` is a direction in which a feasible point stays so.
    fn allows(&self, x: &[Rational], scale: &Rational) -> bool {
        let satisfied = |(row, bound, equality): &(Vec<Rational>, Rational, bool)| {
            if *equality {
                dot(row, x) == bound * scale
            } else {
                dot(row, x) <= bound * scale
            }
        };
        self.rows.iter().all(satisfied) && !x[self.free..].iter().any(Rational::is_negative)
    }

    /// The bound that `y` proves on `scale` times the objective, if it proves one.
    fn bound(&self, y: &[Rational], scale: &Rational) -> Option<Rational> {
        let excess = |column: usize| {
            self.rows
                .iter()
                .zip(y)
                .map(|(row, y)| &row.0[column] * y)
                .sum::<Rational>()
                - &self.cost[column] * scale
        };
        let signs = self
            .rows
            .iter()
            .zip(y)
            .all(|(row, y)| row.2 || !y.is_negative());
        let columns = (0..self.cost.len()).all(|column| {
            if column < self.free {
                excess(column).is_zero()
            } else {
                !excess(column).is_negative()
            }
        });
        (signs && columns).then(|| self.rows.iter().zip(y).map(|(row, y)| &row.1 * y).sum())
    }

    /// The best vertex, by trying every set of tight constraints. There must be no free columns.
    fn best_vertex(&self) -> Option<Rational> {
        let size = self.cost.len();
        let unit = |column| {
            (
                (0..size)
                    .map(|index| u32::from(index == column).into())
                    .collect(),
                Rational::ZERO,
                false,
            )
        };
        let planes: Vec<_> = self
            .rows
            .iter()
            .cloned()
            .chain((0..size).map(unit))
            .collect();
        let vertex = |subset: u32| {
            let chosen = planes
                .iter()
                .enumerate()
                .filter(|(index, _)| subset >> index & 1 == 1);
            let mut rows: Vec<Vec<Rational>> = chosen
                .map(|(_, (row, bound, _))| [&row[..], std::slice::from_ref(bound)].concat())
                .collect();
            for column in 0..size {
                let pivot = (column..size).find(|&row| !rows[row][column].is_zero())?;
                rows.swap(column, pivot);
                let line: Vec<Rational> = rows[column]
                    .iter()
                    .map(|entry| entry / &rows[column][column])
                    .collect();
                rows = rows
                    .iter()
                    .map(|row| {
                        row.iter()
                            .zip(&line)
                            .map(|(entry, own)| entry - own * &row[column])
                            .collect()
                    })
                    .collect();
                rows[column] = line;
            }
            Some(rows.iter().map(|row| row[size].clone()).collect::<Vec<_>>())
        };
        let vertices = (0u32..1 << planes.len())
            .filter(|subset| subset.count_ones() as usize == size)
            .filter_map(vertex);
        vertices
            .filter(|x| self.allows(x, &Rational::ONE))
            .map(|x| dot(&self.cost, &x))
            .max()
    }
}

#[derive(Debug, PartialEq)]
enum Proved {
    Optimal(Rational),
    Infeasible,
    Unbounded,
}

pub(super) fn effort(guided: bool) -> Effort {
    Effort {
        guided,
        ..Effort::guided(&crate::base::Monitor::default())
    }
}

/// Solves, and verifies the outcome's proof.
fn proved(program: &Program, start: Basis, guided: bool) -> Proved {
    let dense = Dense::of(program);
    let over = |numerators: &[Integer], denominator: &Integer| {
        numerators
            .iter()
            .map(|value| Rational::ratio(value, denominator))
            .collect::<Vec<_>>()
    };
    let spread = |point: &Point| {
        let blocks = program
            .blocks
            .iter()
            .enumerate()
            .flat_map(|(index, block)| point.dense(index, block.cost.len()));
        over(
            &point
                .links
                .iter()
                .cloned()
                .chain(blocks)
                .collect::<Vec<_>>(),
            &point.denominator,
        )
    };
    match program.solve(start, &effort(guided)).unwrap() {
        Outcome::Optimal(optimum) => {
            let (x, y) = (
                spread(&optimum.point),
                over(&optimum.duals.numerators, &optimum.duals.denominator),
            );
            assert!(dense.allows(&x, &Rational::ONE));
            assert_eq!(dense.bound(&y, &Rational::ONE), Some(dot(&dense.cost, &x)));
            Proved::Optimal(dot(&dense.cost, &x))
        }
        Outcome::Infeasible(y) => {
            assert!(
                dense
                    .bound(&over(&y, &ONE), &Rational::ZERO)
                    .is_some_and(|bound| bound.is_negative())
            );
            Proved::Infeasible
        }
        Outcome::Unbounded { point, ray } => {
            assert!(
                dense.allows(&spread(&point), &Rational::ONE)
                    && dense.allows(&spread(&ray), &Rational::ZERO)
            );
            assert!(dot(&dense.cost, &spread(&ray)).is_positive());
            Proved::Unbounded
        }
    }
}

/// Entries run up to `spread`, and are shifted left by up to `shift` bits. Small ones make it degenerate.
pub(super) fn random_program(
    random: &mut SplitMix,
    [links, blocks, columns, rows]: [usize; 4],
    spread: i64,
    shift: i64,
) -> Program {
    let entries = |random: &mut SplitMix, count: usize| -> Vec<Integer> {
        (0..count)
            .map(|_| {
                Integer::from(random.between(-spread, spread)) << (shift * random.between(0, 1))
            })
            .collect()
    };
    let mut program = Program::new(entries(random, links));
    for _ in 0..blocks {
        let block = program.add_block(
            &Line::new(&entries(random, columns)),
            random.between(0, 2).into(),
            Vec::new(),
        );
        if random.between(0, 3) > 0 {
            program
                .add_row(Row::at_most(block, &Line::constant(1, columns), Rational::ONE).exactly());
        }
        for _ in 0..rows {
            let row = Row::at_most(
                block,
                &Line::new(&entries(random, columns)),
                Rational::new(random.between(-spread / 4, spread), random.between(1, 2)),
            );
            let row = entries(random, links)
                .into_iter()
                .enumerate()
                .fold(row, |row, (link, value)| row.plus(link, value));
            program.add_row(if random.between(0, 12) == 0 {
                row.exactly()
            } else {
                row
            });
        }
    }
    program
}

/// Any rows and columns: usually neither square nor independent, and some out of range.
pub(super) fn random_guess(random: &mut SplitMix, program: &Program) -> Basis {
    let mut some = |count: usize| {
        (0..count + 1)
            .filter(|_| random.between(0, 1) == 0)
            .collect()
    };
    Basis {
        rows: some(program.rows.len()),
        columns: some(program.columns()),
    }
}

/// Runs a property, and insists that each of the three outcomes came up.
fn on_programs(sizes: [std::ops::RangeInclusive<usize>; 4], property: impl Fn(&Program, &Proved)) {
    let cases = std::env::var("PROPTEST_CASES").map_or(384, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let seen = std::cell::RefCell::new(std::collections::HashSet::new());
    let inputs = (
        sizes,
        prop_oneof![Just(1), Just(3), Just(1000)],
        prop_oneof![4 => Just(0), 1 => Just(200)],
        any::<u64>(),
    );
    let outcome = TestRunner::new(config).run(&inputs, |(sizes, spread, shift, seed)| {
        let random = &mut SplitMix(seed);
        let program = random_program(random, sizes, spread, shift);
        let plain = proved(&program, Basis::default(), false);
        assert_eq!(proved(&program, Basis::default(), true), plain);
        for guided in [false, true] {
            assert_eq!(
                proved(&program, random_guess(random, &program), guided),
                plain
            );
        }
        property(&program, &plain);
        seen.borrow_mut().insert(std::mem::discriminant(&plain));
        Ok(())
    });
    outcome.unwrap();
    assert!(cases < 100 || seen.borrow().len() == 3);
}

#[test]
fn dense_programs_match_their_best_vertex() {
    on_programs([0..=0, 1..=1, 1..=4, 1..=5], |program, outcome| {
        match (outcome, Dense::of(program).best_vertex()) {
            (Proved::Optimal(value), best) => assert_eq!(Some(value), best.as_ref()),
            (outcome, best) => assert_eq!(*outcome == Proved::Infeasible, best.is_none()),
        }
    });
}

#[test]
fn block_programs_prove_their_outcome_and_restart_after_a_new_row() {
    on_programs([0..=3, 1..=4, 1..=7, 1..=7], |program, _| {
        let Some(optimum) = program
            .solve(Basis::default(), &effort(true))
            .unwrap()
            .optimum()
        else {
            return;
        };
        let mut cut = program.clone();
        cut.add_link_row(
            (0..program.links()).map(|link| (link, ONE)),
            Rational::new(-1, 3),
        );
        assert_eq!(
            proved(&cut, optimum.basis, false),
            proved(&cut, Basis::default(), true)
        );
    });
}

#[test]
fn wide_programs_are_solved_with_most_columns_out_of_view() {
    for seed in 0..12 {
        let program = random_program(
            &mut SplitMix(seed),
            [2, 2, 60, 14],
            [1, 1000][seed as usize % 2],
            0,
        );
        assert_eq!(
            proved(&program, Basis::default(), true),
            proved(&program, Basis::default(), false)
        );
    }
}

fn dense_program(cost: &[i64], rows: &[(&[i64], i64)]) -> Program {
    let line = |entries: &[i64]| {
        Line::new(
            &entries
                .iter()
                .map(|&entry| entry.into())
                .collect::<Vec<_>>(),
        )
    };
    let mut program = Program::new(Vec::new());
    let block = program.add_block(&line(cost), ONE, Vec::new());
    for &(row, bound) in rows {
        program.add_row(Row::at_most(block, &line(row), bound.into()));
    }
    program
}

#[test]
fn beales_cycling_example_ends() {
    // Beale's example of 1955, with each row cleared of fractions.
    let program = dense_program(
        &[75, -15000, 2, -600],
        &[
            (&[25, -6000, -4, 900], 0),
            (&[25, -4500, -1, 150], 0),
            (&[0, 0, 1, 0], 1),
        ],
    );
    for guided in [false, true] {
        assert_eq!(
            proved(&program, Basis::default(), guided),
            Proved::Optimal(5.into())
        );
    }
}

#[test]
fn a_wrong_basis_and_a_singular_one_are_repaired() {
    let program = dense_program(
        &[3, 2],
        &[(&[1, 1], 4), (&[2, 2], 8), (&[1, 0], 3), (&[-1, 1], 9)],
    );
    let guesses = [
        (vec![0], vec![1]),
        (vec![2, 3], vec![0, 1]),
        (vec![0, 1], vec![0, 1]),
    ];
    for (rows, columns) in guesses {
        assert_eq!(
            proved(&program, Basis { rows, columns }, false),
            Proved::Optimal(11.into())
        );
    }
}

#[test]
fn a_basis_that_is_singular_only_modulo_the_prime_is_solved() {
    let prime = Integer::from(super::factor::field::Modulo::FIRST.0);
    let mut program = Program::new(Vec::new());
    let block = program.add_block(&Line::constant(1, 10), ONE, Vec::new());
    for column in 0..10 {
        let line: Vec<Integer> = (0..10)
            .map(|index| if index == column { prime.clone() } else { ZERO })
            .collect();
        program.add_row(Row::at_most(block, &Line::new(&line), Rational::ONE));
    }
    assert_eq!(
        proved(&program, Basis::default(), true),
        Proved::Optimal(Rational::ratio(&10.into(), &prime))
    );
}
