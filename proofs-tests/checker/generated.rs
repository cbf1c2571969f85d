//! Certificates of every kind from the solver, and small edits of them, for the verified checker.

use std::collections::BTreeSet;

use menusmith::{Certificate, Class, Family, Game, Objective, Options, Rational, solve, validity};
use serde_json::Value;

use crate::tampering::{pointers, variants};
use crate::{judge, judge_text, verified};

const SEEDS: u64 = 60;
const CROWDED_SEEDS: u64 = 20;
const LARGE_SEEDS: u64 = 6;
const EDITS_EACH: usize = 12;
/// A prime, so that steps of this size visit the places of a file, and their variants, evenly.
const STRIDE: usize = 7919;

/// Each of these must be in some certificate.
const PARTS: [&str; 24] = [
    r#""class":"no-regret""#,
    r#""class":"algorithm-1""#,
    r#""class":"no-swap-regret""#,
    r#""swap_regrets":[{"#,
    r#""swap_multipliers":[["#,
    r#""class":"general""#,
    r#""class":"fixed""#,
    r#""expected""#,
    r#""maximin""#,
    r#""priors""#,
    r#""spite""#,
    r#""valid""#,
    r#""valid-within""#,
    r#""invalid""#,
    r#""constant""#,
    r#""polynomial-cell""#,
    r#""opponent-cover":[{"split""#,
    r#""type-cover":[{"split""#,
    r#""ceilings":[{"#,
    r#""dropped":[{"#,
    r#""interior""#,
    r#""response""#,
    r#""search":[{"split""#,
    r#""incentives":[["#,
];

pub fn game(seed: u64) -> Game {
    let family = [Family::Rivals, Family::Ties, Family::Uniform][seed as usize % 3];
    let rows = 2 + seed as usize % 4;
    let columns = [3, 2, 4, 1, 5][seed as usize % 5];
    let types = [3, 2, 5, 1, 4, 3, 7][seed as usize % 7];
    let game = Game::generate(family, rows, columns, types, seed).unwrap();

    // Every other game has two equal rows for the learner, and a payoff that depends on the type.
    if seed % 8 < 4 {
        return game;
    }
    let mut file: Value = serde_json::from_str(&game.to_json()).unwrap();
    file["types"][0]["learner"] = file["learner"].clone();
    file["learner"][1] = file["learner"][0].clone();
    Game::from_json(&file.to_string()).unwrap()
}

pub const CLASSES: [Class; 5] = [
    Class::NoRegret,
    Class::Algorithm1,
    Class::NoSwapRegret,
    Class::Fixed,
    Class::General,
];

pub fn objective(game: &Game, seed: u64) -> Objective {
    let types = game.types() as i64;
    let leaning = (1..=types).map(|share| Rational::new(2 * share, types * (types + 1)));
    match seed / 3 % 3 {
        0 => Objective::Expected,
        1 => Objective::Maximin,
        _ => Objective::Priors(vec![game.prior().to_vec(), leaning.collect()]),
    }
}

fn small(seed: u64) -> (Game, Vec<Certificate>) {
    let game = game(seed);
    let mut found = Vec::new();
    let mut caps = Vec::new();
    for class in CLASSES {
        let options = Options::default()
            .class(class)
            .objective(objective(&game, seed))
            .gap(Rational::new(1, 10));
        let spiteful = options.clone().spite(Rational::new(1, 7));
        found.push(solve(&game, &spiteful).unwrap().certificate().clone());

        let solution = solve(&game, &options).unwrap();
        found.push(solution.certificate().clone());
        caps = solution.opponent_values().to_vec();
    }

    // The best menu's caps are near the boundary of the valid ones.
    for step in [0, 1, 500] {
        let lowered: Vec<Rational> = caps
            .iter()
            .map(|cap| cap - Rational::new(step, 100))
            .collect();
        let verdict = validity(&game, &lowered, &Options::default().gap(Rational::ONE)).unwrap();
        found.push(verdict.certificate().clone());
    }
    (game, found)
}

/// The search for a fixed mix halves its simplex only where there are many types.
fn crowded(seed: u64) -> (Game, Vec<Certificate>) {
    let game = Game::generate(Family::Rivals, 2 + seed as usize % 2, 4, 20, seed).unwrap();
    let solution = solve(&game, &Options::default().class(Class::Fixed)).unwrap();
    let certificate = solution.certificate().clone();
    (game, vec![certificate])
}

/// A cell's degree rises only on a large simplex.
fn large(seed: u64) -> (Game, Vec<Certificate>) {
    let game = Game::generate(
        Family::Rivals,
        6,
        9 + 6 * (seed as usize % 2),
        15 - 6 * (seed as usize % 2),
        seed,
    )
    .unwrap();
    let options = Options::default()
        .class(Class::General)
        .gap(Rational::from(3));
    let certificate = solve(&game, &options).unwrap().certificate().clone();
    (game, vec![certificate])
}

#[test]
#[ignore = "needs VERIFIED_CHECK"]
fn the_verified_checker_agrees_on_them_and_on_their_edits() {
    verified::program().expect("VERIFIED_CHECK is the path of verified-check");
    let mut unseen = BTreeSet::from(PARTS);
    let mut accepted = 0;
    let mut rejected = 0;
    let mut turn = 0;
    let generated = (0..SEEDS).map(small).chain((0..CROWDED_SEEDS).map(crowded));
    for (game, certificates) in generated.chain((0..LARGE_SEEDS).map(large)) {
        for certificate in certificates {
            let text = certificate.to_json();
            judge_text(&text, Some(&game.to_json())).unwrap();
            unseen.retain(|part| !text.contains(part));

            let file: Value = serde_json::from_str(&text).unwrap();
            let places = pointers(&file);
            for _ in 0..EDITS_EACH {
                turn += STRIDE;
                let place = &places[turn % places.len()];
                let choices = variants(file.pointer(place).unwrap());
                let Some(choice) = choices.get(turn / places.len() % choices.len().max(1)) else {
                    continue;
                };

                let mut changed = file.clone();
                *changed.pointer_mut(place).unwrap() = choice.clone();
                match judge(&changed) {
                    Ok(_) => accepted += 1,
                    Err(_) => rejected += 1,
                }
            }
        }
    }
    println!("{accepted} edits were accepted, and {rejected} rejected");
    assert!(unseen.is_empty(), "{unseen:?}");
    assert!(accepted > 1000 && rejected > 3000);
}
