//! The properties lean on `naive::answers`, so it must see what a grid does not.

use menusmith::{Class, Game, Matrix, Options, Rational, solve};

use super::{example, number};
use crate::naive::answers::{has_answers, is_decided};
use crate::naive::grid::{self, Axis};

#[test]
fn it_refuses_caps_that_a_coarse_grid_passes() {
    let game = example("irrational");
    for caps in [["3/2", "3/2"], ["7/4", "1"]].map(|caps| caps.map(number)) {
        assert!(grid::violation(&game, &caps, Axis::Mixes, 4).0 <= Rational::ZERO);
        assert!(!has_answers(&game, &caps));
    }
}

#[test]
fn it_finds_a_curved_boundary_on_either_simplex() {
    let narrow = example("irrational");
    let options = Options::default()
        .class(Class::General)
        .gap(number("1e-12"));
    let valid = solve(&narrow, &options).unwrap().opponent_values().to_vec();
    let invalid: Vec<Rational> = valid.iter().map(|cap| cap - number("1e-10")).collect();

    // With a column repeated, it works along the weightings.
    let widened = |matrix: &Matrix| {
        Matrix::new(
            matrix
                .to_rows()
                .iter()
                .map(|row| [&row[..], &row[..1]].concat()),
        )
        .unwrap()
    };
    let wide = Game::new(
        widened(narrow.learner()),
        narrow.payoffs().iter().map(widened).collect(),
    )
    .unwrap();
    for game in [narrow, wide] {
        assert!(
            is_decided(&game, &valid)
                && has_answers(&game, &valid)
                && !has_answers(&game, &invalid)
        );
    }
}
