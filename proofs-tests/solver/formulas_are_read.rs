//! What `reduce_satisfiability` takes and refuses, and the game that the manual works by hand.

use menusmith::{Matrix, Player, Rational, reduce_satisfiability};

#[test]
fn a_bad_formula_is_refused_with_its_place_and_cause() {
    let cases: [(&[&[i64]], &str); 8] = [
        (&[], "has no clause"),
        (&[&[], &[]], "names no variable"),
        (&[&[1], &[2, 0]], "clause 2 has the literal 0"),
        (&[&[1, 2, 3, 0]], "clause 1 has the literal 0"),
        (&[&[1], &[], &[1, 2, 3, 4]], "clause 3 has 4 literals"),
        (&[&[200]], "payoffs; the limit"),
        (&[&[i64::MAX]], "learner actions"),
        (&[&[i64::MIN]], "learner actions"),
    ];
    for (clauses, cause) in cases {
        let error = reduce_satisfiability(clauses).unwrap_err().to_string();
        assert!(error.contains(cause), "{clauses:?}: {error}");
    }
}

#[test]
fn the_game_of_the_manual_is_the_one_that_is_built() {
    let in_eighths = |rows: [[i64; 4]; 5]| {
        Matrix::new(rows.map(|row| row.map(|entry| Rational::new(entry, 8)))).unwrap()
    };
    let game = reduce_satisfiability(&[[1], [-1]]).unwrap();

    let first_literal = [
        [1, -7, 0, 0],
        [-7, 1, 0, 0],
        [1, 1, 0, 0],
        [1, -7, 0, 0],
        [1, 1, 1, 0],
    ];
    let learner = [
        [-1, 0, -1, 0],
        [0, -1, -1, 0],
        [-1, -1, -1, 0],
        [-1, -1, -1, 0],
        [-1, -1, -1, 0],
    ];
    assert_eq!(game.payoffs()[1], in_eighths(first_literal));
    assert_eq!(*game.learner(), in_eighths(learner));
    assert_eq!(
        game.prior(),
        [3, 2, 2].map(|sevenths| Rational::new(sevenths, 7))
    );
    assert_eq!(game.type_name(2), "literal -1");
    assert_eq!(game.action_name(Player::Learner, 3), "conflict 1");
    assert_eq!(game.action_name(Player::Opponent, 2), "test");
}
