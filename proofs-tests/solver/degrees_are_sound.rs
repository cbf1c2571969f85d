//! Cells of higher degree: the rule beside the twin that decides validity, and the search that fits them.

use menusmith::{
    Certificate, Class, Family, Game, Objective, Options, Rational, Verdict, check,
    reduce_satisfiability, solve, validity,
};
use serde_json::{Value, json};

use super::{mapped, number};
use crate::naive::answers::{has_answers, is_decided};
use crate::naive::{Table, lp};
use crate::properties::on_random_games;

/// Each from its largest member down, and in lexicographic order.
fn multisets(vertices: usize, size: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new()];
    for _ in 0..size {
        let longer = |list: Vec<usize>| {
            let limit = list.last().map_or(vertices, |last| last + 1);
            (0..limit).map(move |member| [&list[..], &[member]].concat())
        };
        lists = lists.into_iter().flat_map(longer).collect();
    }
    lists
}

/// Whole weights, near the answer that breaks the caps least against these columns.
fn good_answer(game: &Game, caps: &[Rational], columns: &[usize]) -> Vec<Rational> {
    let room = |(payoff, cap): (&menusmith::Matrix, &Rational)| {
        let of_row = |row| {
            columns
                .iter()
                .map(|&column| cap - payoff.get(row, column))
                .sum()
        };
        (0..game.rows()).map(of_row).collect()
    };
    let rooms: Table = game.payoffs().iter().zip(caps).map(room).collect();
    let (_, mix) = lp::maximin(&rooms, &[]).unwrap();
    let whole = |share: &Rational| Rational::from((share.to_f64() * 64.0).ceil() as i64);
    mix[..game.rows()].iter().map(whole).collect()
}

/// The claim that some caps are valid, by one cell on the opponent's simplex.
fn claim(game: &Game, caps: &[Rational], degree: usize, answers: &Table) -> Certificate {
    let texts = |values: &[Rational]| values.iter().map(Rational::to_string).collect::<Vec<_>>();
    let answer = |weights: &Vec<Rational>| json!({"mix": texts(weights).into_iter().enumerate().collect::<Vec<_>>()});
    let cell = json!({"degree": degree, "answers": answers.iter().map(answer).collect::<Vec<_>>()});
    let piece = json!({
        "actions": (0..game.rows()).collect::<Vec<_>>(), "scales": vec![1; game.types()],
        "proof": {"opponent-cover": [{"polynomial-cell": cell}]},
    });

    let mut file: Value = serde_json::from_str(&game.to_json()).unwrap();
    file.as_object_mut().unwrap().remove("version");
    let menu = json!({"caps": texts(caps), "ceilings": [], "dropped": [], "pieces": [piece]});
    let file = json!({"version": 4, "class": "general", "verdict": "valid", "caps": texts(caps), "game": file, "menu": menu});
    Certificate::from_json(&file.to_string()).unwrap()
}

#[test]
fn the_least_caps_that_a_cell_proves_are_valid_by_sturms_theorem() {
    on_random_games(30, |game, draw| {
        let aimed = draw.caps(game);
        let degree = draw.below(6);
        let sets = multisets(game.columns(), degree);
        let answers: Table = sets
            .iter()
            .map(|set| good_answer(game, &aimed, set))
            .collect();

        // A type's least cap is the most that it gets from any condition's profile.
        let paid = |payoff: &menusmith::Matrix, members: &Vec<usize>| {
            let mut sum = Rational::ZERO;
            let mut total = Rational::ZERO;
            for place in 0..members.len() {
                let mut rest = members.clone();
                let column = rest.remove(place);
                for (row, weight) in answers[sets.binary_search(&rest).unwrap()]
                    .iter()
                    .enumerate()
                {
                    sum += weight * payoff.get(row, column);
                    total += weight.clone();
                }
            }
            sum / total
        };
        let conditions = multisets(game.columns(), degree + 1);
        let least = |payoff| {
            conditions
                .iter()
                .map(|members| paid(payoff, members))
                .max()
                .unwrap()
        };
        let mut caps: Vec<Rational> = game.payoffs().iter().map(least).collect();

        check(&claim(game, &caps, degree, &answers))?;
        assert!(has_answers(game, &caps));
        let is_telling = degree > 1 && is_decided(game, &caps);

        caps[draw.below(game.types())] -= number("1e-40");
        assert_eq!(
            check(&claim(game, &caps, degree, &answers))
                .unwrap_err()
                .rule(),
            "cell"
        );
        Ok(is_telling)
    });
}

fn file_of(certificate: &Certificate) -> Value {
    serde_json::from_str(&certificate.to_json()).unwrap()
}

fn has_a_higher_degree(certificate: &Certificate) -> bool {
    let has_one = certificate.to_json().contains("polynomial-cell");
    assert_eq!(file_of(certificate)["version"] == 4, has_one);
    has_one
}

fn general(gap: &str) -> Options {
    Options::default().class(Class::General).gap(number(gap))
}

#[test]
fn the_degree_rises_only_as_far_as_the_gap_needs_for_any_objective_or_spite() {
    let game = Game::generate(Family::Rivals, 10, 16, 16, 1).unwrap();
    assert!(!has_a_higher_degree(
        solve(&game, &general("60")).unwrap().certificate()
    ));

    let options = general("9");
    for options in [
        options.clone().objective(Objective::Maximin),
        options.clone().spite(number("1/10")),
        options,
    ] {
        let solution = solve(&game, &options).unwrap();
        assert!(has_a_higher_degree(solution.certificate()));
        assert_eq!(solution.history().last().unwrap().cells, 1);
    }
}

#[test]
fn a_proof_of_caps_is_rejected_once_they_fall_below_a_witness() {
    let game = Game::generate(Family::Rivals, 10, 16, 16, 1).unwrap();
    let solution = solve(&game, &general("9")).unwrap();
    let moved = |step: i64| -> Vec<Rational> {
        let caps = solution.opponent_values().iter();
        caps.map(|cap| cap + Rational::from(step)).collect()
    };
    let options = Options::default().gap(Rational::ONE);
    let valid = validity(&game, &moved(2), &options).unwrap();
    assert_eq!(*valid.verdict(), Verdict::Valid);
    assert!(has_a_higher_degree(valid.certificate()));
    assert!(matches!(
        validity(&game, &moved(-20), &options).unwrap().verdict(),
        Verdict::Invalid(_)
    ));

    let mut file = file_of(valid.certificate());
    file["caps"] = moved(-20).iter().map(Rational::to_string).collect();
    file["menu"]["caps"] = file["caps"].clone();
    let lowered = Certificate::from_json(&file.to_string()).unwrap();
    assert_eq!(check(&lowered).unwrap_err().rule(), "cell");
}

#[test]
fn pieces_with_regions_are_fitted_too() {
    let game = Game::generate(Family::Rivals, 6, 9, 9, 2).unwrap();
    let twins = mapped(game.learner(), |row, column| {
        game.learner().get(row / 3, column)
    });
    let game = Game::new(twins, game.payoffs().to_vec()).unwrap();

    // No tree has been grown, so a fit gave this bound.
    let solution = solve(&game, &Options::default().gap(number("20"))).unwrap();
    let stages = solution.history();
    assert!(stages[0].upper.clone() - &stages[0].lower > number("100"));
    assert_eq!(stages.last().unwrap().cells, 2);
    assert!(
        solution
            .certificate()
            .to_json()
            .contains(r#""multipliers":[["#)
    );
}

#[test]
fn no_bound_is_below_that_of_the_best_single_action() {
    on_random_games(50, |game, _| {
        let earned = |row: usize| {
            let of_type = |index: usize| {
                let payoffs = |column| {
                    (
                        game.payoffs()[index].get(row, column),
                        game.reward(index).get(row, column),
                    )
                };
                let (_, reward) = (0..game.columns()).map(payoffs).max().unwrap();
                reward * &game.prior()[index]
            };
            (0..game.types()).map(of_type).sum::<Rational>()
        };
        let solution = solve(game, &general("1e9"))?;
        assert!(solution.history()[0].lower >= (0..game.rows()).map(earned).max().unwrap());
        Ok(game.types() > 1)
    });
}

#[test]
fn the_one_cut_of_a_satisfiable_formula_is_found() {
    let formulas: [&[&[i64]]; 2] = [
        &[&[1, 2, 3], &[-1], &[-2, 4]],
        &[
            &[-4, 3, -2],
            &[2, 3, -1],
            &[4, 1, 3],
            &[4, -3, -2],
            &[1, 3, 2],
            &[-1],
            &[-3, 2],
            &[1, 2],
        ],
    ];
    for clauses in formulas {
        let options = Options::default()
            .class(Class::General)
            .objective(Objective::Maximin);
        let solution = solve(&reduce_satisfiability(clauses).unwrap(), &options).unwrap();
        assert_eq!(*solution.lower(), Rational::new(-1, 128));
    }
}

/// A fit would meet the gap first, and stop short of the optimum.
#[test]
fn an_optimum_that_a_small_tree_proves_is_exact() {
    for (rows, columns, seed) in [(2, 9, 33), (4, 9, 11), (6, 10, 109)] {
        let game = Game::generate(Family::Uniform, rows, columns, 9, seed).unwrap();
        let solution = solve(&game, &Options::default().class(Class::General)).unwrap();
        assert!(solution.is_exact(), "seed {seed}");
    }
}
