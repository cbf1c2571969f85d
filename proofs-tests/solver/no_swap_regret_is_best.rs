//! The class `no-swap-regret`, against reference values, its program in full, and play.

use menusmith::learn::{BestResponder, Committed, HedgingOpponent, Opponent, RandomOpponent, play};
use menusmith::{Class, Family, Game, Objective, Options, Rational, solve};

use super::{number, reference_cases};
use crate::lemmas::{Lemma, coarse};
use crate::naive::{self, cases};
use crate::properties::{on_fewer_games, on_random_games};

#[test]
fn the_reference_values_are_met() {
    for case in reference_cases("no-swap-regret") {
        let game = Game::from_json(&case["game"].to_string()).unwrap();
        let wanted = |key: &str| number(case[key].as_str().unwrap());
        for exact_only in [false, true] {
            let options = Options::default()
                .class(Class::NoSwapRegret)
                .exact_only(exact_only);
            for (key, objective) in [
                ("expected", Objective::Expected),
                ("maximin", Objective::Maximin),
            ] {
                let solution = solve(&game, &options.clone().objective(objective)).unwrap();
                assert_eq!(
                    [solution.lower(), solution.upper()],
                    [&wanted(key); 2],
                    "{}",
                    case["name"]
                );
            }
            assert_eq!(
                *solve(&game, &options).unwrap().no_swap_regret(),
                wanted("m_nsr")
            );
        }
    }
}

/// The hypothesis is that the class beats M_NSR.
#[test]
fn it_solves_its_program_and_lies_between_m_nsr_and_no_regret() {
    on_random_games(3, |game, draw| {
        let objective = draw.objective(game);
        let options = coarse().objective(objective.clone());
        let solution = solve(game, &options.clone().class(Class::NoSwapRegret))?;
        assert!(solution.no_swap_regret() <= solution.upper());
        assert!(solution.lower() <= solve(game, &options)?.upper());
        for profile in solution.profiles() {
            assert_eq!(naive::swap_regret(profile, game.learner()), Rational::ZERO);
        }

        // Where several types tell equal rows apart, the floors give only a bound.
        let floors: Vec<Rational> = game
            .payoffs()
            .iter()
            .map(|payoff| naive::no_regret_floor(game.learner(), payoff))
            .collect();
        let (by_floors, _) = naive::master_within(
            game,
            &objective,
            &floors,
            &naive::gains_from_swaps(game),
            &[],
        );
        assert!(*solution.upper() <= by_floors);
        if game.types() == 1 || !naive::has_equal_rows(game.learner()) {
            assert_eq!(*solution.lower(), by_floors);
        }
        if naive::is_free_of_ties(game.learner()) {
            assert_eq!(solution.lower(), solution.no_swap_regret());
        }
        Ok(solution.lower() > solution.no_swap_regret())
    });
}

#[test]
fn on_games_of_ties_most_gains_over_m_nsr_are_none() {
    let mut gains = [0, 0];
    for seed in 0..600 {
        let game = Game::generate(Family::Ties, 3, 3, 1, seed).unwrap();
        let best = solve(&game, &Options::default()).unwrap();
        let baseline = solve(&game, &Options::default().class(Class::NoSwapRegret)).unwrap();
        gains[0] += u32::from(best.lower() > best.no_swap_regret());
        gains[1] += u32::from(best.lower() > baseline.upper());
    }
    assert!(0 < gains[1] && 2 * gains[1] < gains[0], "{gains:?}");
}

#[test]
fn its_learner_keeps_its_bound_on_swap_regret() {
    // The hypothesis is that the fallback is `BlackwellAbort`.
    let property: Lemma = |game, draw| {
        let mut options = coarse().class(Class::NoSwapRegret);
        if draw.below(3) == 0 {
            options = options.spite(number("1/4"));
        }
        let solution = solve(game, &options)?;
        let fresh = Committed::new(solution.certificate())?;

        let follower = BestResponder::to_committed(&fresh, draw.below(game.types()))?;
        let opponents: [Box<dyn Opponent>; 3] = [
            Box::new(follower),
            Box::new(RandomOpponent::new(game, 1)),
            Box::new(HedgingOpponent::new(game, 0)?),
        ];
        let rounds = 4000;
        let bound = fresh
            .guarantee(rounds)
            .swap_regret
            .ok_or("there is no bound")?;
        assert!(bound <= game.learner().range() / Rational::from(2));
        for mut opponent in opponents {
            let profile = play(game, &mut fresh.clone(), &mut *opponent, rounds)?;
            assert!(naive::swap_regret(&profile, game.learner()) <= bound);
        }
        Ok(solution.certificate().to_json().contains("cover"))
    };
    on_fewer_games(2, 0, property);

    // That fallback is rare, so its games are sought out.
    let has_cover = |(game, _): &(Game, cases::Draw)| {
        let solution = solve(game, &coarse().class(Class::NoSwapRegret)).unwrap();
        solution.certificate().to_json().contains("cover")
    };
    let covered = (0..).map(cases::seeded).filter(has_cover).take(4);
    let held = covered.map(|(game, mut draw)| property(&game, &mut draw).unwrap());
    assert!(held.filter(|&held| held).count() >= 2);
}
