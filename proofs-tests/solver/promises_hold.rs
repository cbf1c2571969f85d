//! A value is promised only where play bears it out.

use menusmith::answer::Match;
use menusmith::learn::{Algorithm, BestResponder, BlumMansour, Committed, Hedge, Maximin, play};
use menusmith::{
    Class, Describe, Error, FrontEnd, Game, Matrix, Monitor, Objective, Rational, Solution, Status,
    Strategy, evaluate, solve,
};

use crate::lemmas::committed_keeps_its_promises::{drawn_solutions, press};
use crate::lemmas::{Constant, coarse};
use crate::naive::{self, cases, cases::Draw};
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
        let games = menusmith::RandomGames::default()
            .columns(1..=1)
            .types(3..=3);
        let (game, mut draw) = cases::varied(&games.game(seed).unwrap(), seed);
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
        let (game, mut draw) = cases::seeded(seed);
        for solution in drawn_solutions(&game, &mut draw).unwrap() {
            let text = solution.certificate().to_json();
            for (part, count) in &mut seen {
                *count += usize::from(text.contains(*part));
            }
        }
    }
    assert!(seen.iter().all(|(_, count)| *count >= 5), "{seen:?}");
}

/// The class `algorithm-1` asks that the menu holds M_NSR, and the theorem does not say that of its learner.
#[test]
fn with_ties_the_learner_of_algorithm_1_need_not_offer_all_of_m_nsr() {
    let game = Game::from_json(
        r#"{"learner": [[0, 0], [0, 0]], "types": [{"payoff": [[1, 0], [0, 0]]}]}"#,
    )
    .unwrap();
    let solution = solve(&game, &coarse().class(Class::Algorithm1)).unwrap();

    // All profiles are in M_NSR. But the schedule keeps to the first row, and the fallback plays both alike.
    let second_row = Matrix::new([[0, 0], [1, 1]]).unwrap();
    let mut learner = Committed::new(solution.certificate()).unwrap();
    let played = play(
        &game,
        &mut learner,
        &mut Constant(Strategy::pure(1, 2)),
        1000,
    )
    .unwrap();
    assert_eq!(played.value(&second_row), Rational::new(999, 2000));
    assert_eq!(solution.profiles()[0].value(&second_row), Rational::ZERO);
}

/// The promises count from a learner's first round. So one that has been trained on the other column
/// stands in for a learner whose floats have gone wrong.
#[test]
fn a_play_that_passes_a_bound_says_so_and_fails() {
    let game = &Game::from_json(
        r#"{"learner": [[1, 0], [0, 1]], "types": [{"payoff": [[0, 1], [1, 0]]}]}"#,
    )
    .unwrap();
    let committed = |options| {
        let solution = solve(game, &options).unwrap();
        Algorithm::Committed(Box::new(Committed::new(solution.certificate()).unwrap()))
    };
    let learners = [
        (Algorithm::Hedge(Hedge::new(game)), "the regret is"),
        (
            Algorithm::BlumMansour(BlumMansour::new(game)),
            "the regret is",
        ),
        (committed(coarse()), "what type 1 earns is"),
        (
            committed(coarse().spite(Rational::ONE)),
            "a promise is broken",
        ),
    ];

    for (fresh, words) in learners {
        let mut trained = fresh.clone();
        play(
            game,
            trained.as_learner(),
            &mut Constant(Strategy::pure(0, 2)),
            3000,
        )
        .unwrap();
        let [kept, broken] = [fresh, trained].map(|learner| {
            let opponent = Box::new(Constant(Strategy::pure(1, 2)));
            let ready = Match::against(game, learner, opponent, 1000).unwrap();
            ready.play(|_, _| Ok(()), &Monitor::default()).unwrap()
        });
        assert!(kept.status == Status::Complete && kept.warnings().is_empty());

        assert_eq!(broken.status, Status::Failed);
        assert!(
            broken.last.rounds < 1000 && broken.text(FrontEnd::Rust).contains("broke a promise")
        );
        let warning = broken.warnings()[0].message(FrontEnd::Rust);
        assert!(warning.contains(words), "{warning}");
        assert_eq!(serde_json::json!(broken)["status"], "failed");
    }
}
