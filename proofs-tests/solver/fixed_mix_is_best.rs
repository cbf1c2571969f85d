//! The class `fixed`.

use std::time::Duration;

use menusmith::learn::{BestResponder, Committed, Learner, play, solve_for_horizon};
use menusmith::{
    Class, Error, Family, Game, Matrix, Objective, Options, Profile, Rational, Status, Strategy,
    check, solve,
};

use super::{example, mapped, number, rebuilt};
use crate::lemmas::coarse;
use crate::naive;
use crate::properties::on_random_games;

fn fixed() -> Options {
    Options::default().class(Class::Fixed)
}

#[test]
fn it_is_the_best_over_all_responses_and_never_beats_general() {
    on_random_games(10, |game, draw| {
        let objective = draw.objective(game);
        let best = naive::fixed_mix(game, &objective);
        for exact_only in [false, true] {
            let solution = solve(
                game,
                &fixed().objective(objective.clone()).exact_only(exact_only),
            )?;
            assert_eq!([solution.lower(), solution.upper()], [&best; 2]);
        }

        let general = solve(game, &coarse().class(Class::General).objective(objective))?;
        assert!(best <= *general.upper());
        Ok(best < *general.lower())
    });
}

#[test]
fn searches_that_split_the_mixes_agree_with_those_that_do_not() {
    for seed in 0..6 {
        let family = [Family::Rivals, Family::Uniform, Family::Ties][seed as usize % 3];
        let game = Game::generate(family, 3, 3, 16, seed).unwrap();
        let options =
            fixed().objective([Objective::Expected, Objective::Maximin][seed as usize / 3].clone());

        let guided = solve(&game, &options).unwrap();
        let exact = solve(&game, &options.exact_only(true)).unwrap();
        assert_eq!(
            [guided.lower(), guided.upper()],
            [exact.upper(), exact.lower()]
        );
        assert!(seed > 0 || guided.certificate().to_json().contains("\"split\""));
    }
}

/// From the learner's payoff, and the opponent's given its type. All three count from 0.
fn on_a_grid(
    size: i64,
    types: i64,
    learner: impl Fn(i64, i64) -> i64,
    payoff: impl Fn(i64, i64, i64) -> i64,
) -> Game {
    let table = |entry: &dyn Fn(i64, i64) -> i64| {
        Matrix::new((0..size).map(|row| (0..size).map(move |column| entry(row, column)))).unwrap()
    };
    let payoffs = (0..types).map(|kind| table(&|row, column| payoff(kind, row, column)));
    Game::new(table(&learner), payoffs.collect()).unwrap()
}

/// In these, responses stand in for others, and one type's response rules out those of the rest.
fn games_of_prices(size: i64, types: i64) -> [Game; 4] {
    let sold = |price: i64, limit: i64| i64::from(price <= limit);
    let won = |own: i64, other: i64| 1 + (own - other).signum();
    let level = |kind: i64| 1 + kind * size / types;
    [
        on_a_grid(
            size,
            types,
            |price, limit| price * sold(price, limit),
            |kind, price, limit| (level(kind) - price) * sold(price, limit),
        ),
        on_a_grid(
            size,
            types,
            |own, other| (size - own) * won(own, other),
            |kind, own, other| (level(kind) - other) * won(other, own),
        ),
        on_a_grid(
            size,
            types,
            |own, other| own * won(other, own),
            |kind, own, other| (other + 1 - level(kind)) * won(own, other),
        ),
        on_a_grid(
            size,
            types,
            |share, effort| (size - share) * effort,
            |kind, share, effort| (share * types - (kind + 1) * effort) * effort,
        ),
    ]
}

#[test]
fn games_of_prices_and_shares_match_every_tuple_of_responses() {
    for (size, types) in [(3, 4), (5, 3), (6, 2)] {
        for game in games_of_prices(size, types) {
            for objective in [Objective::Expected, Objective::Maximin] {
                let best = naive::fixed_mix(&game, &objective);
                let solution = solve(&game, &fixed().objective(objective)).unwrap();
                assert_eq!([solution.lower(), solution.upper()], [&best; 2]);
            }
        }
    }
}

#[test]
fn larger_games_of_prices_and_shares_match_the_exact_search() {
    for game in games_of_prices(7, 6) {
        let [guided, exact] =
            [false, true].map(|exact_only| solve(&game, &fixed().exact_only(exact_only)).unwrap());
        assert_eq!(
            [guided.lower(), guided.upper()],
            [exact.upper(), exact.lower()]
        );
    }
}

#[test]
fn a_posted_price_is_settled_in_one_case() {
    let [posted, ..] = games_of_prices(20, 20);
    let solution = solve(&posted, &fixed()).unwrap();
    assert!(solution.is_exact());
    assert_eq!(solution.history().last().unwrap().cells, 1);
}

#[test]
fn payoffs_beyond_floating_point_change_nothing_but_the_time() {
    for (seed, factor) in (0..).zip(["1e400", "1e-400", "1e20", "1/3"]) {
        let game = Game::generate(Family::Ties, 3, 3, 3, seed).unwrap();
        let factor = number(factor);
        let scaled =
            |matrix: &Matrix| mapped(matrix, |row, column| matrix.get(row, column) * &factor);
        let nudged = |matrix: &Matrix| {
            mapped(matrix, |row, column| {
                matrix.get(row, column) + &factor * Rational::from(row * column % 3)
            })
        };

        for game in [
            rebuilt(&game, scaled, Matrix::clone),
            rebuilt(&game, Matrix::clone, scaled),
            rebuilt(&game, nudged, nudged),
        ] {
            let solution = solve(&game, &fixed()).unwrap();
            let best = naive::fixed_mix(&game, &Objective::Expected);
            assert_eq!(
                [solution.lower(), solution.upper()],
                [&best; 2],
                "seed {seed}"
            );
        }
    }
}

#[test]
fn every_stage_encloses_the_optimum_and_a_gap_ends_it_sooner() {
    let game = Game::generate(Family::Rivals, 4, 4, 30, 1).unwrap();
    let exact = solve(&game, &fixed()).unwrap();
    assert!(exact.is_exact() && exact.history().len() > 2);
    assert!(
        exact
            .history()
            .is_sorted_by(|a, b| a.lower <= b.lower && a.upper >= b.upper)
    );

    let rough = solve(&game, &fixed().gap(number("20"))).unwrap();
    assert!(rough.is_complete() && rough.lower() <= exact.lower() && exact.upper() < rough.upper());
}

#[test]
fn a_stop_keeps_certified_bounds() {
    let game = Game::generate(Family::Rivals, 10, 10, 60, 1).unwrap();
    let solution = solve(&game, &fixed().time_limit(Duration::from_secs(2))).unwrap();
    assert!(solution.status() == Status::TimeLimit && solution.lower() < solution.upper());
    check(solution.certificate()).unwrap();
}

#[test]
fn its_learner_plays_the_mix_and_its_menu_is_what_can_be_made_of_it() {
    on_random_games(50, |game, draw| {
        let solution = solve(game, &fixed().objective(draw.objective(game)))?;
        let mix = solution.mix().unwrap();
        let mut learner = Committed::new(solution.certificate())?;

        for index in 0..game.types() {
            let mut responder = BestResponder::to_committed(&learner, index)?;
            assert_eq!(
                play(game, &mut learner, &mut responder, 3)?,
                solution.profiles()[index]
            );
            let picked = solution.menu().pick(game, index, &Rational::ZERO)?;
            assert_eq!(
                picked.value(game.reward(index)),
                solution.learner_values()[index]
            );
        }

        let reply = draw.strategy(game.columns());
        learner.observe(&reply)?;
        assert!(learner.next_move()? == mix && !learner.has_fallen_back());
        let other = draw.strategy(game.rows());
        assert!(solution.menu().contains(&Profile::product(&mix, &reply)));
        assert_eq!(
            solution.menu().contains(&Profile::product(&other, &reply)),
            other == mix
        );
        Ok(other != mix)
    });
}

#[test]
fn under_spite_every_best_response_leaves_the_guarantee() {
    on_random_games(0, |game, _| {
        let solution = solve(game, &fixed().spite(number("1/10")))?;
        let least = Committed::new(solution.certificate())?
            .least_earnings(1)
            .unwrap();
        assert_eq!(least, solution.learner_values());

        for (index, payoff) in game.payoffs().iter().enumerate() {
            for column in 0..game.columns() {
                let played = Profile::product(
                    &solution.mix().unwrap(),
                    &Strategy::pure(column, game.columns()),
                );
                let is_as_good = played.value(payoff) >= solution.opponent_values()[index];
                assert!(!is_as_good || played.value(game.reward(index)) >= least[index]);
            }
        }
        Ok(true)
    });

    let refused = solve_for_horizon(&example("table-1"), &fixed(), 100);
    assert!(matches!(refused, Err(Error::Input(cause)) if cause.contains("needs no horizon")));
}
