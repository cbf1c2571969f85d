//! `reduce_satisfiability` builds the very game that `formula_game_decides` is about.

use std::process::Command;

use menusmith::{Matrix, Rational, reduce_satisfiability};

use crate::verified;

const FORMULAS: [&[&[i64]]; 4] = [
    &[&[1], &[-1]],
    &[&[1, 2, 3], &[-1], &[-2]],
    &[&[-4, 2, -4], &[], &[1, -1]],
    &[&[-2, 1], &[2, -3, 1], &[3], &[-1, -2, -3]],
];

const PRELUDE: &str = "
Require Import QArith List.
From Menusmith Require Import Statement FormulaStatement.
Import ListNotations.
Definition listed d (f : nat -> Q) := map (fun i => Qred (f i)) (seq 0 d).
Definition table g (f : nat -> nat -> Q) := map (fun a => listed (columns g) (f a)) (seq 0 (rows g)).
Definition tables g f := map (fun i => table g (f i)) (seq 0 (types g)).
Definition contents g := (table g (learner g), tables g (payoff g), tables g (reward g), listed (types g) (prior g)).
";

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join("; "))
}

fn numbers(values: &[Rational]) -> String {
    list(values.iter().map(|value| {
        let text = value.to_string();
        let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
        format!("Qmake ({above}) {below}")
    }))
}

fn table(matrix: &Matrix) -> String {
    list(matrix.to_rows().iter().map(|row| numbers(row)))
}

#[test]
#[ignore = "needs coqc, and the proofs beside verified-check"]
fn the_game_of_a_formula_is_the_one_in_coq() {
    let mut source = PRELUDE.to_owned();
    for clauses in FORMULAS {
        let game = reduce_satisfiability(clauses).unwrap();
        // Coq numbers the literals 1, −1, 2, −2 and so on from 0.
        let in_coq =
            |literal: &i64| format!("{}%nat", 2 * (literal.abs() - 1) + i64::from(*literal < 0));
        source += &format!(
            "Goal contents (formula_game {} {}) = ({}, {}, {}, {}). Proof. now vm_compute. Qed.\n",
            game.types() / 2,
            list(clauses.iter().map(|clause| list(clause.iter().map(in_coq)))),
            table(game.learner()),
            list(game.payoffs().iter().map(table)),
            list((0..game.types()).map(|index| table(game.reward(index)))),
            numbers(game.prior()),
        );
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Formulas.v");
    std::fs::write(&path, source).unwrap();
    let checker = verified::program().expect("VERIFIED_CHECK has the path of verified-check");
    let output = Command::new("coqc")
        .args(["-q", "-Q", ".", "Menusmith"])
        .arg(&path)
        .current_dir(checker.parent().unwrap())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
