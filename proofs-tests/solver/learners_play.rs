//! The learners on the paper's examples. Their bounds on random games are among the lemmas.

use menusmith::learn::{
    BestResponder, BlumMansour, Committed, Defector, Hedge, HedgingOpponent, Learner, Maximin,
    Tally, play,
};
use menusmith::{Class, Error, Options, Rational, Strategy, solve, validity};

use super::{example, number};
use crate::lemmas::{Constant, is_about, stated_cost};

fn committed(name: &str, class: Class) -> Committed {
    Committed::new(
        solve(&example(name), &Options::default().class(class))
            .unwrap()
            .certificate(),
    )
    .unwrap()
}

#[test]
fn on_table_1_the_optimal_learner_earns_969_140_and_blum_mansour_3() {
    let (game, mut learner) = (example("table-1"), committed("table-1", Class::NoRegret));
    let mut opponent = BestResponder::to_committed(&learner, 0).unwrap();
    let earned = play(&game, &mut learner, &mut opponent, 10_000)
        .unwrap()
        .value(game.learner());
    assert!((earned - number("969/140")).abs() < number("0.001"));
    let mut opponent = BestResponder::to_regret_minimiser(&game, 0, 10_000).unwrap();
    let earned = play(&game, &mut BlumMansour::new(&game), &mut opponent, 10_000)
        .unwrap()
        .value(game.learner());
    assert!((earned - number("3")).abs() < number("0.01"));
}

#[test]
fn in_the_tie_example_the_no_regret_learner_holds_the_opponent_to_0_and_earns_1() {
    let (game, fresh) = (example("tie"), committed("tie", Class::NoRegret));
    let follower = || BestResponder::to_committed(&fresh, 0).unwrap();
    let played = play(&game, &mut fresh.clone(), &mut follower(), 100).unwrap();
    assert_eq!(
        [
            played.value(game.learner()),
            played.value(&game.payoffs()[0])
        ],
        [Rational::ONE, Rational::ZERO]
    );
    let others = [
        play(
            &game,
            &mut fresh.clone(),
            &mut Defector::new(follower(), &game, 0, 7).unwrap(),
            500,
        ),
        play(
            &game,
            &mut fresh.clone(),
            &mut HedgingOpponent::new(&game, 0).unwrap(),
            500,
        ),
        play(
            &game,
            &mut fresh.clone(),
            &mut Constant(Strategy::pure(1, 2)),
            500,
        ),
    ];
    assert!(
        others
            .into_iter()
            .all(|played| played.unwrap().value(&game.payoffs()[0]) <= Rational::ZERO)
    );
}

#[test]
fn a_mix_just_inside_the_stackelberg_strategy_is_learnt() {
    // Here the Stackelberg strategy leaves the learner indifferent.
    let game = example("patrol");
    let wanted = &menusmith::stackelberg(&game, menusmith::Player::Opponent).unwrap()[0];
    assert!(
        game.learner()
            .best_responses(&wanted.strategy)
            .unwrap()
            .len()
            > 1
    );
    let mut opponent = BestResponder::to_regret_minimiser(&game, 0, 100_000).unwrap();
    let earned = play(&game, &mut Hedge::new(&game), &mut opponent, 100_000)
        .unwrap()
        .value(&game.payoffs()[0]);
    assert!((earned - &wanted.value).abs() < game.payoffs()[0].range() / number("25"));
}

#[test]
fn guarantees_have_the_documented_constants() {
    const ROUNDS: u64 = 5000;
    let (game, time) = (example("irrational"), ROUNDS as f64);
    let learner = committed("irrational", Class::General);
    let cells = learner
        .profiles()
        .iter()
        .map(|profile| profile.support().count())
        .max()
        .unwrap() as f64;
    // The first type's payoffs run from 0 to 3.
    let cap = learner.caps()[0].to_f64();
    let protocol = ((1.0 + 1.0) * (3.0 - cap) + (cells - 1.0) * 3.0) / time;
    let fallback = cap.max(3.0 - cap) * stated_cost(4.0 * time, 2, 3, ROUNDS);
    assert!(is_about(
        &learner.guarantee(ROUNDS).opponent_values.unwrap()[0],
        cap + protocol + fallback
    ));

    // Table 1 keeps A and B, needs no signal, and has a profile of three cells.
    let cost = (1.0 + 2.0 * 3.0) / time + stated_cost(2.0 * (time + 2.0), 2, 2, ROUNDS);
    assert!(is_about(
        &committed("table-1", Class::NoRegret)
            .guarantee(ROUNDS)
            .regret
            .unwrap(),
        7.1 * cost
    ));

    // At the top level each type gets one cell.
    let learner = Maximin::new(&game, &number("1/10")).unwrap();
    let cost = (1.0 + 1.0 + 1.0) / time + stated_cost(4.0 * time, 2, 3, ROUNDS);
    assert!(is_about(
        &learner.guarantee(ROUNDS).opponent_values.unwrap()[0],
        learner.caps()[0].to_f64() + 3.0 * cost
    ));
}

#[test]
fn moves_of_the_wrong_length_are_errors_and_change_nothing() {
    let game = example("irrational");
    let learners: [Box<dyn Learner>; 4] = [
        Box::new(Hedge::new(&game)),
        Box::new(BlumMansour::new(&game)),
        Box::new(committed("irrational", Class::General)),
        Box::new(Maximin::new(&game, &Rational::ONE).unwrap()),
    ];
    for mut learner in learners {
        let (before, mut tally) = (learner.next_move().unwrap(), Tally::new(&game));
        assert!(matches!(
            learner.observe(&Strategy::pure(0, 3)),
            Err(Error::Input(_))
        ));
        assert!(
            tally
                .play_round(&mut *learner, &mut Constant(Strategy::pure(0, 1)))
                .is_err()
        );
        assert_eq!((learner.next_move().unwrap(), tally.rounds()), (before, 0));
    }
    let verdict = validity(&game, &[number("3"), number("3")], &Options::default()).unwrap();
    assert!(
        Committed::new(verdict.certificate()).is_err()
            && Maximin::new(&game, &Rational::ZERO).is_err()
    );
}

#[test]
fn regret_matching_follows_its_rule_and_keeps_its_bound() {
    crate::properties::on_random_games(50, |game, draw| {
        let rows = game.learner().to_rows();
        let mut spoiler = crate::lemmas::regret_bounds_hold::Spoiler(rows.clone());
        let mut learner = menusmith::learn::RegretMatching::new(game);
        let mut regrets = vec![Rational::ZERO; game.rows()];
        let is_random = draw.below(2) == 0;

        for round in 1..=60 {
            let played = learner.next_move()?;
            let x = played.probabilities();
            let positive = regrets.iter().map(|regret| regret.to_f64().max(0.0));
            let total: f64 = positive.clone().sum();
            let mut misses = positive
                .zip(&x)
                .map(|(regret, share)| regret - total * share.to_f64());
            assert!(misses.all(|miss| miss.abs() < 1e-4));

            let reply = match is_random {
                true => draw.strategy(game.columns()),
                false => menusmith::learn::Opponent::reply(&mut spoiler, &played)?,
            };
            learner.observe(&reply)?;
            let gains: Vec<Rational> = rows
                .iter()
                .map(|row| crate::naive::dot(row, &reply.probabilities()))
                .collect();
            for (regret, gain) in regrets.iter_mut().zip(&gains) {
                *regret += gain - crate::naive::dot(&x, &gains);
            }

            let bound = learner.guarantee(round).regret.unwrap() * Rational::from(round);
            let stated =
                game.learner().range().to_f64() * (game.rows() as f64 * round as f64).sqrt();
            assert!(
                regrets.iter().all(|regret| *regret <= bound)
                    && (bound.to_f64() - stated).abs() < 1e-3
            );
        }
        Ok(regrets.iter().any(|regret| *regret > Rational::ZERO))
    });
}
