//! A cover in a certificate really yields an answer to each mix of the opponent.

use menusmith::{Class, Game, Options, Rational, solve};
use serde_json::Value;

use super::number;
use crate::naive::{self, Table, dot, grid};
use crate::properties::on_random_games;

/// Follows the splits down to the cell that holds `point`. Returns its answers, blended by the point's place in it.
fn blended_answer(nodes: &[Value], point: &[Rational], actions: usize) -> Vec<Rational> {
    let (mut shares, mut at) = (point.to_vec(), 0);
    while let Some(edge) = nodes[at].get("split") {
        let [mut moved, mut kept] = [0, 1].map(|end| edge[end].as_u64().unwrap() as usize);
        at += 1;
        if shares[moved] > shares[kept] {
            // The point is in the second half, so skip the first.
            std::mem::swap(&mut moved, &mut kept);
            let mut open = 1;
            while open > 0 {
                open += if nodes[at].get("split").is_some() {
                    1
                } else {
                    -1
                };
                at += 1;
            }
        }
        shares[kept] = &shares[kept] - &shares[moved];
        shares[moved] = &shares[moved] * Rational::from(2);
    }
    let mut mix = vec![Rational::ZERO; actions];
    for (answer, share) in nodes[at]["cell"].as_array().unwrap().iter().zip(&shares) {
        for entry in answer["mix"].as_array().unwrap() {
            mix[entry[0].as_u64().unwrap() as usize] += number(entry[1].as_str().unwrap()) * share;
        }
    }
    let total: Rational = mix.iter().sum();
    mix.iter().map(|weight| weight / &total).collect()
}

/// What each type earns above its cap in each column.
fn excess(game: &Game, caps: &[Rational], x: &[Rational]) -> Table {
    let earned = |payoff: &menusmith::Matrix, column| {
        (0..game.rows())
            .map(|row| payoff.get(row, column) * &x[row])
            .sum::<Rational>()
    };
    game.payoffs()
        .iter()
        .zip(caps)
        .map(|(payoff, cap)| {
            (0..game.columns())
                .map(|column| earned(payoff, column) - cap)
                .collect()
        })
        .collect()
}

#[test]
fn sampled_points_get_answers_and_no_cut_removes_the_covered_caps() {
    on_random_games(15, |game, draw| {
        let solution = solve(
            game,
            &Options::default()
                .class(Class::General)
                .objective(draw.objective(game)),
        )?;
        let file: Value = serde_json::from_str(&solution.certificate().to_json())?;
        let (caps, piece): (Vec<Rational>, _) = (
            serde_json::from_value(file["menu"]["caps"].clone())?,
            &file["menu"]["pieces"][0],
        );
        for cut in file["bound"]["cuts"].as_array().unwrap() {
            let mut h = vec![Rational::ZERO; game.types()];
            let weights: Vec<(usize, Rational)> = serde_json::from_value(cut["h"].clone())?;
            for (index, weight) in weights {
                h[index] = weight;
            }
            assert!(grid::violation_at_weighting(game, &caps, &h) <= Rational::ZERO);
        }
        let scales: Vec<Rational> = serde_json::from_value(piece["scales"].clone())?;
        for _ in 0..8 {
            if let Some(nodes) = piece["proof"]["opponent-cover"].as_array() {
                let y = draw.distribution(game.columns());
                let x = blended_answer(nodes, &y, game.rows());
                assert!(
                    excess(game, &caps, &x)
                        .iter()
                        .all(|row| dot(row, &y) <= Rational::ZERO)
                );
            } else if let Some(nodes) = piece["proof"]["type-cover"].as_array() {
                // Here the answer to a weighting holds for every mix, and the minimax theorem does the rest.
                let h = draw.distribution(game.types());
                let table = excess(game, &caps, &blended_answer(nodes, &h, game.rows()));
                let weighted = |column: usize| {
                    (0..game.types())
                        .map(|index| &table[index][column] * &h[index] * &scales[index])
                        .sum::<Rational>()
                };
                assert!((0..game.columns()).all(|column| weighted(column) <= Rational::ZERO));
                assert!(
                    grid::violation_at_mix(game, &caps, &draw.distribution(game.columns()))
                        <= Rational::ZERO
                );
            }
        }
        assert!(naive::is_incentive_compatible(game, solution.profiles()));
        Ok(piece["proof"].get("constant").is_none())
    });
}
