//! The program that is never written out, against the same program written out and solved exactly.

use super::{CellProgram, CellSizes};
use crate::base::Monitor;
use crate::base::number::{Integer, ONE, Rational, SplitMix};
use crate::lp::{Basis, Effort, Implicit, Line, Program, Row};
use crate::solve::approach::conditions::Conditions;

/// Entries are eighths and there are 1, 2 or 4 vertices, so doubles hold every product exactly.
const UNIT: f64 = 64.0;

struct Case {
    layers: Vec<f64>,
    vertices: Vec<f64>,
    shape: CellSizes,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut random = SplitMix(seed);
        let mut below = |bound: usize| random.next() as usize % bound;
        let actions = 1 + below(4);
        let shape = CellSizes {
            split: 1 << below(3),
            other: 1 + below(4),
            actions,
            answer_length: actions + below(3),
        };

        let entries = shape.answer_length * shape.split * shape.other;
        let layers = (0..entries)
            .map(|_| (below(17) as f64 - 8.0) / 8.0)
            .collect();
        let mut vertices = vec![0.0; shape.split * shape.split];
        for vertex in vertices.chunks_mut(shape.split) {
            for _ in 0..8 {
                vertex[below(shape.split)] += 1.0 / 8.0;
            }
        }
        Self {
            layers,
            vertices,
            shape,
        }
    }

    fn program(&self) -> CellProgram {
        CellProgram::new(
            &self.layers,
            &self.vertices,
            self.shape,
            &Monitor::default(),
        )
        .unwrap()
    }
}

fn whole(value: f64) -> Integer {
    assert_eq!((value * UNIT).fract(), 0.0);
    Integer::from((value * UNIT) as i64)
}

/// The least `e`.
fn exact_excess(implicit: &CellProgram) -> f64 {
    let width = implicit.costs().len();
    let costs: Vec<Integer> = implicit.costs().iter().copied().map(whole).collect();
    let mut program = Program::new(Vec::new());
    let block = program.add_block(&Line::new(&costs), ONE, Vec::new());
    for (row, &bound) in implicit.bounds().iter().enumerate() {
        let line: Vec<Integer> = (0..width)
            .map(|column| whole(implicit.entry(row, column)))
            .collect();
        program.add_row(Row::at_most(
            block,
            &Line::new(&line),
            Rational::whole(&whole(bound)),
        ));
    }

    let effort = Effort {
        guided: false,
        ..Effort::guided(&Monitor::default())
    };
    let point = program
        .solve(Basis::default(), &effort)
        .unwrap()
        .optimum()
        .unwrap()
        .point;
    Rational::ratio(&point.dense(block, width)[width - 1], &point.denominator).to_f64()
}

#[test]
fn its_entries_are_the_conditions_and_its_sums_add_them_up() {
    for case in (0..100).map(Case::new) {
        let program = case.program();
        let table = Conditions::of_cell(
            &case.layers,
            &case.vertices,
            case.shape,
            &Monitor::default(),
        );
        let table = table.unwrap();
        let height = program.bounds().len();
        let width = program.costs().len();

        for column in 0..width {
            let entries: Vec<f64> = (0..height).map(|row| program.entry(row, column)).collect();
            if column < program.excess() {
                assert_eq!(entries[..program.conditions()], *table.row(column));
            }
            let mut sums = vec![f64::NAN; height];
            program.sum_columns(&[(column, 1.0)], &mut sums);
            assert_eq!(sums, entries);
        }
        for row in 0..height {
            let entries: Vec<f64> = (0..width)
                .map(|column| program.entry(row, column))
                .collect();
            let mut sums = vec![f64::NAN; width];
            program.sum_rows(&[(row, 1.0)], &mut sums);
            assert_eq!(sums, entries);
        }
    }
}

#[test]
fn it_reaches_the_exact_optimum_from_any_start() {
    let mut positive = 0;
    for seed in 0..200 {
        let program = Case::new(seed).program();
        let wanted = exact_excess(&program);
        positive += usize::from(wanted > 0.0);

        let mut random = SplitMix(seed);
        let mut some_of = |count: usize| (0..count).filter(|_| random.fraction() < 0.3).collect();
        let any = Basis {
            rows: some_of(program.bounds().len()),
            columns: some_of(program.costs().len()),
        };
        for start in [Basis::default(), any] {
            let estimate = program.solve(&start, &Monitor::default()).unwrap().unwrap();
            let found = estimate.values[program.excess()];
            assert!(
                (found - wanted).abs() < 1e-9,
                "seed {seed}: {found} for {wanted}"
            );
        }
    }
    assert!(positive > 50);
}
