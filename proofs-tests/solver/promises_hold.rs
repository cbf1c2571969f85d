//! A value is promised only where play bears it out.

use menusmith::learn::{BestResponder, Committed, Maximin, play};
use menusmith::{Class, Error, Game, Monitor, Objective, Rational, Solution, evaluate, solve};

use crate::lemmas::coarse;
use crate::lemmas::committed_keeps_its_promises::{drawn_solutions, press};
use crate::naive::{self, cases::Draw, cases::Recipe};
use crate::properties::on_fewer_games;

#[test]
fn a_settled_level_is_one_that_some_algorithm_earns() {
    on_fewer_games(2, 30, |game, draw| {
        let mut learner = Maximin::new(game, &Rational::new(1, 4))?;
        let rounds = [2, 50, 2000][draw.below(3)];
        let mut responder = BestResponder::to_maximin(&learner, 0, rounds)?;
        play(game, &mut learner, &mut responder, rounds)?;

        let settled = learner.is_settled(&Monitor::default())?;
        assert!(!(responder.ran_out_of_rounds() && settled == Some(true)));
        if settled == Some(true) {
            let best = solve(
                game,
                &coarse().class(Class::General).objective(Objective::Maximin),
            )?;
            assert!(learner.level() <= best.upper());
        }
        Ok(settled == Some(true))
    });
}

/// What the certificate's learner earns from each type that follows, and how far the signal and the
/// schedule can leave that from the limit.
fn earned_in_play(game: &Game, solution: &Solution) -> Result<(Rational, Rational), Error> {
    const ROUNDS: u64 = 600;
    let learner = Committed::new(solution.certificate())?;
    let mut earnings = Vec::new();
    for index in 0..game.types() {
        let mut follower = BestResponder::to_committed(&learner, index)?;
        let profile = play(game, &mut learner.clone(), &mut follower, ROUNDS)?;
        earnings.push(profile.value(game.reward(index)));
    }

    let strayed = game.types() + game.rows() * game.columns();
    let range = (0..game.types())
        .map(|index| game.reward(index).range())
        .max()
        .unwrap();
    let slack = range * Rational::from(strayed) / Rational::from(ROUNDS);
    Ok((solution.objective().value(game, &earnings)?, slack))
}

const CLASSES: [Class; 5] = [
    Class::NoRegret,
    Class::NoSwapRegret,
    Class::Algorithm1,
    Class::General,
    Class::Fixed,
];

#[test]
fn play_earns_lower_in_every_class_unless_the_claim_is_not_playable() {
    on_fewer_games(2, 0, |game, draw| {
        let objective = draw.objective(game);
        for class in CLASSES {
            let solution = solve(game, &coarse().class(class).objective(objective.clone()))?;
            assert!(solution.is_playable() || game.columns() == 1);
            let (earned, slack) = earned_in_play(game, &solution)?;
            assert!(
                !solution.is_playable() || earned + slack >= *solution.lower(),
                "{class}"
            );
        }
        Ok(true)
    });
}

#[test]
fn with_one_column_a_claim_is_playable_just_if_its_learner_is_of_the_class_and_earns_it() {
    let mut counts = [0, 0];
    for seed in 0..600 {
        let recipe = Recipe {
            columns: 1,
            types: 3,
            ..Recipe::seeded(seed)
        };
        let (game, mut draw) = recipe.build();
        let rewards = (0..3).map(|_| Some(draw.matrix(&game))).collect();
        let game = &game.with_rewards(rewards).unwrap();
        let class = CLASSES[seed as usize % 4];
        let solution = solve(game, &coarse().class(class).objective(draw.objective(game))).unwrap();

        let menu = solution.played_menu(&Monitor::default()).unwrap();
        let limit = evaluate(
            game,
            &menu,
            solution.objective(),
            &Rational::ZERO,
            &Monitor::default(),
        )
        .unwrap()
        .least;
        let (earned, slack) = earned_in_play(game, &solution).unwrap();
        assert!((earned - &limit).abs() <= slack);

        let is_of_class = class != Class::Algorithm1 || naive::is_free_of_ties(game.learner());
        assert_eq!(
            solution.is_playable(),
            is_of_class && limit >= *solution.lower(),
            "seed {seed}"
        );
        counts[usize::from(solution.is_playable())] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}

#[test]
fn a_ceiling_that_rests_on_swap_regret_pays_for_it() {
    let game = Game::from_json(include_str!("../inputs/broken-promise.json")).unwrap();
    let options = coarse()
        .class(Class::NoSwapRegret)
        .objective(Objective::Maximin)
        .spite(Rational::from(216));
    let solution = solve(&game, &options).unwrap();
    assert!(solution.certificate().to_json().contains(SWAP_CEILING));
    assert!(press(&solution, &mut Draw(0)).unwrap());
}

const SWAP_CEILING: &str = r#""swap_multipliers":[["#;

#[test]
fn the_search_for_broken_promises_meets_each_way_to_prove_a_cap() {
    // Each has a term of its own in the bounds.
    let mut seen = [
        (SWAP_CEILING, 0),
        // Only in a ceiling does a list of multipliers follow a number.
        (r#"","multipliers":[["#, 0),
        (r#"-cover""#, 0),
        (r#""dropped":[{"#, 0),
    ];
    for seed in 0..128 {
        let (game, mut draw) = Recipe::seeded(seed).build();
        for solution in drawn_solutions(&game, &mut draw).unwrap() {
            let text = solution.certificate().to_json();
            for (part, count) in &mut seen {
                *count += usize::from(text.contains(*part));
            }
        }
    }
    assert!(seen.iter().all(|(_, count)| *count >= 5), "{seen:?}");
}
