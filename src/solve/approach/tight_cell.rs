//! Exact answers for a cell that passes with no room, from the weights that floating point used.
//!
//! Those are few, so this program is a small part of the one with every weight.

use super::conditions::{CellSizes, Pair};
use crate::base::Stop;
use crate::base::number::{Integer, Rational, ZERO, reduce};
use crate::lp::{Basis, Effort, Line, Program, Row};

/// Answers that meet every condition, and give weight only to the columns of `guess`, which is a basis of the
/// cell's `CellProgram`. `tables` are from `at_vertices`.
pub(super) fn answers(
    tables: &[Integer],
    guess: &Basis,
    shape: CellSizes,
    effort: &Effort,
) -> Result<Option<Vec<Integer>>, Stop> {
    let CellSizes {
        split,
        other,
        actions,
        answer_length,
    } = shape;
    let mut used = guess.columns.clone();
    used.retain(|&column| column < split * answer_length);

    // The rows are numbered as in that program: the conditions, and then each answer's total.
    let mut program = Program::new(Vec::new());
    let block = program.add_block(
        &Line::constant(0, used.len()),
        ZERO,
        (0..used.len()).collect(),
    );
    for pair in Pair::all(split) {
        effort.poll()?;
        for coordinate in 0..other {
            let entry = |&column: &usize| -> Integer {
                let table = &tables[column % answer_length * split * other..];
                let sides = pair.sides().into_iter();
                let own = sides.filter(|side| side.answer == column / answer_length);
                own.map(|side| &table[side.vertex * other + coordinate])
                    .sum()
            };
            let entries: Vec<Integer> = used.iter().map(entry).collect();
            program.add_row(Row::at_most(block, &Line::new(&entries), Rational::ZERO));
        }
    }
    for answer in 0..split {
        let mix = answer * answer_length..answer * answer_length + actions;
        let entry = |column| -Integer::from(mix.contains(column));
        let entries: Vec<Integer> = used.iter().map(entry).collect();
        program.add_row(Row::at_most(block, &Line::new(&entries), -Rational::ONE));
    }

    let start = Basis {
        rows: guess.rows.clone(),
        columns: (0..used.len()).collect(),
    };
    let outcome = match program.solve(start, &effort.for_attempt()) {
        Err(Stop::PivotLimit) => return Ok(None),
        outcome => outcome?,
    };
    Ok(outcome.optimum().map(|optimum| {
        let mut weights = vec![ZERO; split * answer_length];
        for (place, weight) in optimum.point.blocks.into_iter().flatten() {
            weights[used[place]] = weight;
        }
        reduce(&mut weights);
        weights
    }))
}
