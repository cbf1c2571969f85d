//! Cells of any degree.

use num_bigint::BigInt;
use serde_json::{Value, json};

use crate::each_rule::{accepts, rejects};

const COVER: &str = "/menu/pieces/0/proof/type-cover";

/// A cover of one cell, whose answers have these weights on the two actions.
fn cell(degree: usize, answers: &[[BigInt; 2]]) -> (&'static str, Value) {
    let answer = |[first, second]: &[BigInt; 2]| json!({"mix": [[0, first.to_string()], [1, second.to_string()]]});
    let answers: Vec<Value> = answers.iter().map(answer).collect();
    (
        COVER,
        json!([{"polynomial-cell": {"degree": degree, "answers": answers}}]),
    )
}

/// These are the answers (1, 1) and (0, 2) of a plain cell, written in a higher degree.
fn raised(degree: usize, unit: &BigInt) -> Vec<[BigInt; 2]> {
    let answer = |seconds: usize| [unit * (degree - seconds), unit * (degree + seconds)];
    (0..=degree).map(answer).collect()
}

#[test]
fn a_cell_needs_its_version_and_an_answer_for_each_multiset() {
    let answers = raised(3, &1.into());
    accepts("polynomial", &[cell(3, &answers)]);
    rejects(
        "shape",
        "polynomial",
        &[("/version", json!(3))],
        "`polynomial-cell` needs version 4",
    );
    rejects(
        "size",
        "polynomial",
        &[cell(2, &answers)],
        "has 4 answers, not 3",
    );
    rejects(
        "size",
        "polynomial",
        &[cell(4, &answers)],
        "has 4 answers, not 5",
    );

    let mut answers = answers;
    answers[1] = [0.into(), 0.into()];
    rejects(
        "sign",
        "polynomial",
        &[cell(3, &answers)],
        "node 0: the weights are all 0",
    );
}

#[test]
fn a_rejection_names_the_multiset() {
    let mut answers = raised(2, &1.into());
    rejects(
        "cell",
        "polynomial",
        &[cell(0, &answers[2..])],
        "vertex 0 exceeds a cap for column 0",
    );
    answers[1] = [0.into(), 4.into()];
    rejects(
        "cell",
        "polynomial",
        &[cell(2, &answers)],
        "vertices 0, 0 and 1 exceed a cap for column 0",
    );
}

/// The sums pass the end of each kind of machine integer somewhere in this range.
#[test]
fn a_unit_too_many_is_seen_in_weights_of_every_length() {
    for bits in (50..70).chain(114..134) {
        let mut answers = raised(5, &(BigInt::from(1) << bits));
        accepts("polynomial", &[cell(5, &answers)]);
        answers[0][0] += 1;
        rejects(
            "cell",
            "polynomial",
            &[cell(5, &answers)],
            "vertices 0, 0, 0, 0, 0 and 0 exceed",
        );
    }
}
