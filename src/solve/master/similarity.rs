//! How alike the types are. A type's *direction* is its payoffs less their mean, with length 1. Types with
//! one direction have the same preferences.

use crate::game::{Game, Matrix};
use crate::lp::{Field, Floats};

pub(super) fn of_types(game: &Game) -> Vec<Vec<f64>> {
    game.payoffs().iter().map(direction).collect()
}

fn direction(payoff: &Matrix) -> Vec<f64> {
    let payoffs = &payoff.line().float;
    let mean = payoffs.iter().sum::<f64>() / payoffs.len() as f64;
    let mut direction: Vec<f64> = payoffs.iter().map(|payoff| payoff - mean).collect();
    let length = Floats.dot(&direction, &direction).sqrt();
    if length.is_normal() {
        Floats.scale(&mut direction, 1.0 / length);
    }
    direction
}

/// The types along the line between two that are far apart. If they differ in one parameter, such as
/// a buyer's value, that sorts them by it.
pub(crate) fn in_order(game: &Game) -> Vec<usize> {
    let directions = of_types(game);
    let least_like = |from: &[f64]| {
        let likeness = |direction: &&Vec<f64>| Floats.dot(direction, from);
        let found = directions
            .iter()
            .min_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        found.expect("there is a type")
    };
    let first = least_like(&directions[0]);
    let last = least_like(first);

    let place = |direction: &Vec<f64>| Floats.dot(direction, last) - Floats.dot(direction, first);
    let places: Vec<f64> = directions.iter().map(place).collect();
    let mut order: Vec<usize> = (0..directions.len()).collect();
    order.sort_by(|a, b| places[*a].total_cmp(&places[*b]));
    order
}
