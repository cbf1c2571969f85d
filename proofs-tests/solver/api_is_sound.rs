//! The public types: conversions, equality and hashing, serde, threads, and the twins of the calls
//! that panic.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

use menusmith::learn::{
    BestResponder, BlackwellAbort, BlumMansour, Committed, Defector, Guarantee, Hedge,
    HedgingOpponent, Learner, Maximin, Played, RandomOpponent, Tally, play, play_with,
};
use menusmith::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{example, number};

#[test]
fn every_public_type_can_cross_threads() {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<(
        Rational,
        Rounding,
        Matrix,
        Strategy,
        Profile,
        Game,
        Family,
        Player,
        Objective,
    )>();
    shared::<(Menu, Options, Monitor, Status, Reader, Error, Rejection)>();
    shared::<(
        Solution,
        Stage,
        Certificate,
        Claim,
        Class,
        Equilibrium,
        Equilibria,
    )>();
    shared::<(Validity, Verdict, Separation, Reduction)>();
    shared::<(
        Hedge,
        BlumMansour,
        BlackwellAbort,
        Committed,
        Maximin,
        Guarantee,
        Tally,
        Played,
    )>();
    shared::<(BestResponder, Defector<RandomOpponent>, HedgingOpponent)>();
}

#[test]
fn a_rational_gives_its_parts_in_lowest_terms() {
    for (text, numerator, denominator) in [
        ("-6/4", "-3", "2"),
        ("0", "0", "1"),
        ("3e-25", "3", "10000000000000000000000000"),
    ] {
        assert_eq!(number(text).numerator().to_string(), numerator);
        assert_eq!(number(text).denominator().to_string(), denominator);
    }
}

#[test]
fn a_float_is_its_shortest_decimal_or_its_binary_value() {
    assert_eq!(Rational::try_from(0.1f64), Ok(number("1/10")));
    assert_eq!(Rational::try_from(0.1f32), Ok(number("1/10")));
    assert_eq!(Rational::try_from(-0.0), Ok(Rational::ZERO));
    assert_eq!(
        Rational::from_f64_exact(0.1),
        Ok(number("3602879701896397/36028797018963968"))
    );

    for value in [f64::MAX, f64::MIN_POSITIVE, 5e-324, -1.0 / 3.0, 1e22, 1e23] {
        assert_eq!(Rational::try_from(value).unwrap().to_f64(), value);
        assert_eq!(Rational::from_f64_exact(value).unwrap().to_f64(), value);
    }
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert!(Rational::try_from(value).is_err() && Rational::from_f64_exact(value).is_err());
    }
}

#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + Eq + Hash + Debug>(value: &T) {
    let text = serde_json::to_string(value).unwrap();
    let read: T = serde_json::from_reader(text.as_bytes()).unwrap();
    assert_eq!(read, *value);

    // What is read back has its own weights and denominators.
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&read), hasher.hash_one(value));
}

#[test]
fn data_reads_back_equal_and_hashes_alike() {
    let options = Options::default().class(Class::General);
    for game in ["patrol", "table-1", "irrational"].map(example) {
        let solution = solve(&game, &options).unwrap();
        round_trip(&game);
        round_trip(solution.certificate());
        round_trip(&solution.profiles().to_vec());
        round_trip(&solution.history().to_vec());
        round_trip(&[
            solution.menu(),
            Menu::no_swap_regret(&game),
            Menu::everything(&game),
        ]);
        round_trip(&stackelberg_with(&game, Player::Learner, &Monitor::default()).unwrap());
        round_trip(&separate(&game, solution.profiles(), &options).unwrap());
        round_trip(&reduce_approachability(game.payoffs()).unwrap());

        let low = vec![number("-99"); game.types()];
        round_trip(validity(&game, &low, &options).unwrap().verdict());

        let mut learner = Hedge::new(&game);
        let mut opponent = RandomOpponent::new(&game, 1);
        round_trip(&play_with(&game, &mut learner, &mut opponent, 6, &Monitor::default()).unwrap());
        round_trip(&(learner.next_move().unwrap(), learner.guarantee(6)));

        // Serde writes the same files as the rest of the crate.
        assert_eq!(
            Game::from_json(&serde_json::to_string(&game).unwrap()).unwrap(),
            game
        );
        assert_eq!(serde_json::from_str::<Game>(&game.to_json()).unwrap(), game);
        let certificate = serde_json::to_string(solution.certificate()).unwrap();
        assert_eq!(certificate + "\n", solution.certificate().to_json());
    }
    round_trip(&(
        Family::Ties,
        Player::Learner,
        Rounding::Up,
        Status::TimeLimit,
    ));
    round_trip(&[
        Objective::Maximin,
        Objective::Priors(vec![vec![Rational::ONE]]),
    ]);
}

#[test]
fn serde_builds_nothing_that_the_constructors_refuse() {
    fn refuses<T: DeserializeOwned + Debug>(text: &str, cause: &str) {
        let message = serde_json::from_str::<T>(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    refuses::<Strategy>(r#"["1/2", "1/3"]"#, "sum to 5/6");
    refuses::<Profile>(r#"[["2", "-1"]]"#, "negative");
    refuses::<Matrix>(r#"[["1", "2"], ["3"]]"#, "row 2");
    refuses::<Game>(
        r#"{"learner": [["1"]], "types": [{"payoff": [["1", "2"]]}]}"#,
        "1 × 2",
    );
    refuses::<Game>(
        r#"{"learner": [["1"]], "types": [{"payoff": [["1"]], "prior": "2"}]}"#,
        "sum to 2",
    );
    refuses::<Menu>(
        r#"{"rows": 0, "columns": 1, "half_spaces": []}"#,
        "at least 1",
    );
    refuses::<Menu>(
        r#"{"rows": 2, "columns": 1, "half_spaces": [[[["1"]], "0"]]}"#,
        "1 × 1",
    );
    refuses::<Certificate>(r#"{"version": 99}"#, "version 99");
}

#[test]
fn each_call_that_panics_has_a_twin_that_names_the_cause() {
    let game = example("table-1");
    let matrix = game.learner();
    let small = Profile::product(&Strategy::pure(0, 1), &Strategy::pure(0, 1));
    let long = Strategy::pure(0, 20_000);
    let tall = Game::generate(Family::Ties, 10_000, 4, 1, 1).unwrap();
    let square = Game::generate(Family::Ties, 200, 200, 1, 1).unwrap();

    let failures = [
        (Rational::try_new(1, 0).map(drop), "divided by zero"),
        (
            Rational::ONE.try_div(&Rational::ZERO).map(drop),
            "divided by zero",
        ),
        (
            Rational::ONE
                .try_to_decimal(usize::MAX, Rounding::Up)
                .map(drop),
            "limit",
        ),
        (matrix.try_get(3, 0).map(drop), "no cell (3, 0)"),
        (matrix.try_get(0, usize::MAX).map(drop), "3 × 2"),
        (game.try_reward(1).map(drop), "no type 2"),
        (game.try_type_name(usize::MAX).map(drop), "has 1 type"),
        (
            game.clone().try_with_type_name(1, "x").map(drop),
            "no type 2",
        ),
        (Strategy::try_pure(2, 2).map(drop), "no action 2"),
        (Strategy::try_pure(0, usize::MAX).map(drop), "limit"),
        (Profile::try_product(&long, &long).map(drop), "limit"),
        (small.try_value(matrix).map(drop), "1 × 1"),
        (small.try_regret(matrix).map(drop), "1 × 1"),
        (small.try_swap_regret(matrix).map(drop), "1 × 1"),
        (Menu::no_regret(&game).try_excess(&small).map(drop), "1 × 1"),
        (Menu::try_no_regret(&tall).map(drop), "10000 half-spaces"),
        (
            Menu::try_no_swap_regret(&square).map(drop),
            "39800 half-spaces",
        ),
    ];
    for (outcome, cause) in failures {
        assert!(
            matches!(&outcome, Err(Error::Input(message)) if message.contains(cause)),
            "{cause}: {outcome:?}"
        );
    }
    assert_eq!(matrix.try_get(1, 0), Ok(number("7.1")));
    assert_eq!(
        Rational::try_new(i64::MIN, -2),
        Ok(Rational::from(1u64 << 62))
    );
    assert!(!game.action_name(Player::Learner, usize::MAX).is_empty());
}

#[test]
fn a_best_responder_can_join_after_any_opening() {
    let mut refusals = 0;
    for (columns, types) in [(2, 3), (2, 5), (3, 4), (2, 4)] {
        let game = Game::generate(Family::Rivals, 3, columns, types, 1).unwrap();
        let solution = solve(&game, &Options::default()).unwrap();
        let mut learners = vec![Committed::new(solution.certificate()).unwrap()];

        for _ in 0..4 {
            for learner in &learners {
                for index in 0..types {
                    let Ok(mut responder) = BestResponder::to_committed(learner, index) else {
                        // It may refuse only if no signal could avoid the fallback.
                        assert!(falls_back_within(learner, 3));
                        refusals += 1;
                        continue;
                    };
                    let mut learner = learner.clone();
                    play(&game, &mut learner, &mut responder, 20).unwrap();
                    assert!(!learner.has_fallen_back());
                }
            }
            learners = learners.iter().flat_map(after_each_move).collect();
        }
    }
    assert!(refusals > 0);
}

fn after_each_move(learner: &Committed) -> Vec<Committed> {
    let columns = learner.game().columns();
    let after = |column| {
        let mut next = learner.clone();
        next.observe(&Strategy::pure(column, columns)).unwrap();
        next
    };
    (0..columns).map(after).collect()
}

fn falls_back_within(learner: &Committed, moves: usize) -> bool {
    let all_do = || {
        after_each_move(learner)
            .iter()
            .all(|next| falls_back_within(next, moves - 1))
    };
    learner.has_fallen_back() || (moves > 0 && all_do())
}

#[test]
fn an_answer_that_no_certificate_can_hold_is_an_input_error() {
    let cap = Rational::from(&num_rational::BigRational::from(
        num_bigint::BigInt::from(1) << 3_400_000u32,
    ));
    let refusal = validity(&example("table-1"), &[cap], &Options::default()).map(drop);
    assert!(
        matches!(&refusal, Err(Error::Input(cause)) if cause.contains("would be past a limit")),
        "{refusal:?}"
    );
}

#[test]
fn a_payoff_that_no_certificate_can_hold_is_an_input_error() {
    let long = num_bigint::BigInt::from(1) << 3_400_000u32;
    let long = Rational::from(&num_rational::BigRational::from(long));
    let matrix = Matrix::new([[long]]).unwrap();
    let game = Game::new(matrix.clone(), vec![matrix]).unwrap();

    let refusals = [Class::NoRegret, Class::Fixed]
        .map(|class| solve(&game, &Options::default().class(class)).map(drop));
    let verdict = validity(&game, &[Rational::ZERO], &Options::default()).map(drop);
    for refusal in refusals.into_iter().chain([verdict]) {
        assert!(
            matches!(&refusal, Err(Error::Input(cause)) if cause.contains("past a limit")),
            "{refusal:?}"
        );
    }
}
