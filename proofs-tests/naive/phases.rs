//! A type's best play against a mean-based learner, from every sequence of leaders.

use menusmith::{Game, Rational};

use super::{Table, leads, lp};

/// What a type earns from an action when the learner mixes all equal rows uniformly.
pub fn with_equal_rows(game: &Game, payoffs: &Table, action: usize) -> Vec<Rational> {
    let rows = game.learner().to_rows();
    let equal: Vec<usize> = (0..rows.len())
        .filter(|&other| rows[other] == rows[action])
        .collect();
    let mean = |column: usize| {
        let sum: Rational = equal.iter().map(|&other| &payoffs[other][column]).sum();
        sum / Rational::from(equal.len())
    };
    (0..game.columns()).map(mean).collect()
}

/// With two legs to each phase. `None` if some leader can never be strictly ahead between them.
fn of_sequence(game: &Game, index: usize, sequence: &[usize]) -> Option<Rational> {
    let width = 2 * sequence.len() * game.columns();
    let after = |legs: usize, lead: &Vec<Rational>| {
        let mut row: Vec<Rational> = (0..legs).flat_map(|_| lead.clone()).collect();
        row.resize(width, Rational::ZERO);
        row
    };

    let mut region = Vec::new();
    let mut margins = vec![vec![Rational::ONE; width]];
    let mut payoffs = Vec::new();
    for (phase, &leader) in sequence.iter().enumerate() {
        for lead in &leads(game.learner(), leader) {
            region.extend((0..=2).map(|legs| after(2 * phase + legs, lead)));
            if lead.iter().any(|entry| *entry != Rational::ZERO) {
                margins.push(after(2 * phase + 1, lead));
            }
        }
        let payoff = with_equal_rows(game, &game.payoffs()[index].to_rows(), leader);
        payoffs.extend([payoff.clone(), payoff].concat());
    }

    let (margin, _) = lp::maximin(&margins, &region)?;
    (margin > Rational::ZERO).then(|| lp::maximin(&[payoffs], &region).unwrap().0)
}

pub fn best(game: &Game, index: usize, phases: usize) -> Rational {
    let rows = game.rows();
    let sequences = (1..=phases as u32).flat_map(|length| {
        let digits = move |code: usize| {
            (0..length)
                .map(|place| code / rows.pow(place) % rows)
                .collect()
        };
        (0..rows.pow(length)).map(digits)
    });
    let values = sequences.filter_map(|sequence: Vec<usize>| of_sequence(game, index, &sequence));
    values.max().unwrap()
}
