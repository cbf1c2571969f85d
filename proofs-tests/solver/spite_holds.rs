//! What a commitment under spite guarantees, on games that are rich in ties.

use menusmith::learn::{
    BestResponder, Committed, Defector, HedgingOpponent, Learner, Opponent, play, solve_for_horizon,
};
use menusmith::{
    Class, Error, Game, Matrix, Options, Profile, Rational, Solution, Strategy, check_for, solve,
};

use super::{example, mapped, number};
use crate::lemmas::committed_keeps_its_promises::{Promises, spiteful};
use crate::lemmas::{Constant, Outcome, Wanderer, coarse};
use crate::naive::{self, cases::Draw};
use crate::properties::{on_fewer_games, on_random_games};

/// In any class, for any objective.
fn solve_under_spite(game: &Game, draw: &mut Draw) -> menusmith::Result<Solution> {
    let class = [Class::NoRegret, Class::Algorithm1, Class::General][draw.below(3)];
    let spite = number(["1/8", "1", "8", "64"][draw.below(4)]);
    let options = coarse().class(class).objective(draw.objective(game));
    solve(game, &options.spite(spite))
}

#[test]
fn no_profile_of_the_menu_breaks_the_inequality() {
    on_random_games(90, |game, draw| {
        let solution = solve_under_spite(game, draw)?;
        let spite = solution.spite().unwrap();
        let menu = solution.menu();
        assert_eq!(solution.game(), game);
        check_for(solution.certificate(), &game.to_json())?;

        for (index, own) in solution.profiles().iter().enumerate() {
            let payoff = &game.payoffs()[index];
            let promised = naive::value(own, game.reward(index));
            assert_eq!(solution.opponent_values()[index], naive::value(own, payoff));
            assert_eq!(solution.learner_values()[index], promised);

            // R(p) ≥ R(φ) − (U(φ) − U(p)) / E for all p says that φ is best for U − E R.
            let changed = spiteful(game, index, spite);
            let most = naive::support(menu.half_spaces(), &changed);
            assert_eq!(most, Some(naive::value(own, &changed)));

            // So the true type cannot hurt the learner without losing something itself.
            let as_good = (
                mapped(payoff, |row, column| -payoff.get(row, column)),
                -naive::value(own, payoff),
            );
            let choices = [menu.half_spaces(), &[as_good]].concat();
            let harm = mapped(payoff, |row, column| -game.reward(index).get(row, column));
            assert_eq!(naive::support(&choices, &harm), Some(-promised));
        }
        Ok(true)
    });
}

#[test]
fn it_is_the_optimum_of_the_changed_game_and_falls_as_the_spite_grows() {
    on_fewer_games(2, 90, |game, draw| {
        let solution = solve_under_spite(game, draw)?;
        let spite = solution.spite().unwrap();
        let options = coarse()
            .class(solution.class())
            .objective(solution.objective().clone());

        let types = 0..game.types();
        let changed = Game::new(
            game.learner().clone(),
            types
                .clone()
                .map(|index| spiteful(game, index, spite))
                .collect(),
        )?
        .with_rewards(
            types
                .map(|index| Some(game.reward(index).clone()))
                .collect(),
        )?
        .with_prior(game.prior().to_vec())?;
        let twin = solve(&changed, &options)?;
        assert!(twin.lower() <= solution.upper() && solution.lower() <= twin.upper());

        let plain = solve(game, &options)?;
        let milder = solve(game, &options.spite(spite / number("2")))?;
        assert!(solution.lower() <= milder.upper() && milder.lower() <= plain.upper());
        assert_eq!(solution.no_swap_regret(), plain.no_swap_regret());
        Ok(true)
    });
}

#[test]
fn no_opponent_that_does_as_well_as_by_following_breaks_the_guarantee() {
    on_fewer_games(2, 60, |game, draw| {
        let learner = Committed::new(solve_under_spite(game, draw)?.certificate())?;
        let rounds = 200 + draw.below(1000) as u64;
        let promises = Promises::new(&learner, rounds)?;

        let mut opponents: Vec<Box<dyn Opponent>> = vec![
            Box::new(Wanderer::new(game, draw)),
            Box::new(Constant(draw.strategy(game.columns()))),
        ];
        for index in 0..game.types() {
            opponents.push(Box::new(HedgingOpponent::new(game, index)?));
            for after in [0, 1, rounds / 2, rounds - 1, rounds] {
                let follower = BestResponder::to_committed(&learner, draw.below(game.types()))?;
                opponents.push(Box::new(Defector::new(follower, game, index, after)?));
            }
        }

        let mut applied = false;
        for mut opponent in opponents {
            let played = play(game, &mut learner.clone(), &mut *opponent, rounds)?;
            applied |= promises.are_kept_by(&played)?;
        }
        Ok(applied)
    });
}

/// Plays every sequence of pure moves. `sums` has the cells' weights so far.
fn every_sequence(
    learner: &Committed,
    sums: &[Rational],
    rounds_left: u64,
    visit: &mut dyn FnMut(&Profile),
) {
    let columns = learner.game().columns();
    if rounds_left == 0 {
        let total: Rational = sums.iter().cloned().sum();
        let average: Vec<Rational> = sums.iter().map(|sum| sum / &total).collect();
        return visit(&naive::profile(&average, columns));
    }

    let mut learner = learner.clone();
    let x = learner.next_move().unwrap().probabilities();
    for column in 0..columns {
        let mut sums = sums.to_vec();
        for (row, share) in x.iter().enumerate() {
            sums[row * columns + column] += share.clone();
        }
        let mut next = learner.clone();
        next.observe(&Strategy::pure(column, columns)).unwrap();
        every_sequence(&next, &sums, rounds_left - 1, visit);
    }
}

fn short_horizons(game: &Game, draw: &mut Draw) -> Outcome {
    let learner = Committed::new(solve_under_spite(game, draw)?.certificate())?;
    let start = vec![Rational::ZERO; game.rows() * game.columns()];
    let longest = if game.columns() > 2 { 6 } else { 9 };

    let mut applied = false;
    for rounds in 1..=longest {
        let promises = Promises::new(&learner, rounds)?;
        every_sequence(&learner, &start, rounds, &mut |played| {
            applied |= promises.are_kept_by(played).unwrap()
        });
    }
    Ok(applied)
}

#[test]
fn no_sequence_of_pure_moves_breaks_it_over_a_short_horizon() {
    on_random_games(30, short_horizons);
}

#[test]
fn a_horizon_reports_the_objective_at_its_learners_guarantee() {
    on_fewer_games(4, 90, |game, draw| {
        let rounds = 10u64.pow(draw.below(8) as u32);
        let objective = draw.objective(game);
        let found = solve_for_horizon(game, &coarse().objective(objective.clone()), rounds)?;

        let earnings = Committed::new(found.solution().certificate())?
            .least_earnings(rounds)
            .unwrap();
        assert_eq!(*found.guaranteed(), objective.value(game, &earnings)?);
        assert!(found.guaranteed() <= found.solution().upper());
        Ok(true)
    });
}

#[test]
fn no_profile_within_the_slack_leaves_less_than_is_guaranteed() {
    on_fewer_games(4, 60, |game, draw| {
        let class = [Class::NoRegret, Class::General, Class::Fixed][draw.below(3)];
        let slack = number(["1/1000", "1/10", "5"][draw.below(3)]);
        let options = coarse().class(class).objective(draw.objective(game));
        let solution = solve(game, &options.opponent_slack(slack.clone()))?;
        if game.columns() == 1 {
            return Ok(false);
        }

        let mut least = Vec::new();
        for (index, payoff) in game.payoffs().iter().enumerate() {
            let negated = |matrix: &Matrix| mapped(matrix, |row, column| -matrix.get(row, column));
            let nearly_as_good = (negated(payoff), &slack - &solution.opponent_values()[index]);
            let choices = [solution.menu().half_spaces(), &[nearly_as_good]].concat();
            least.push(-naive::support(&choices, &negated(game.reward(index))).unwrap());
        }
        assert!(
            solution.guarantee().unwrap().guaranteed <= solution.objective().value(game, &least)?
        );
        Ok(true)
    });
}

#[test]
fn ten_thousand_rounds_keep_most_of_the_papers_value() {
    for (name, class, least) in [
        ("table-1", Class::NoRegret, "6.69"),
        ("pricing", Class::General, "7.08"),
    ] {
        let found =
            solve_for_horizon(&example(name), &Options::default().class(class), 10_000).unwrap();
        assert!(*found.guaranteed() >= number(least), "{name}");
    }
}

#[test]
fn a_spite_or_a_horizon_that_makes_no_sense_is_refused() {
    let game = example("table-1");
    let with_spite = |spite: &str| Options::default().spite(number(spite));
    for spite in ["0", "-1/2"] {
        assert!(matches!(
            solve(&game, &with_spite(spite)),
            Err(Error::Input(_))
        ));
    }
    assert!(solve_for_horizon(&game, &Options::default(), 0).is_err());
    assert!(solve_for_horizon(&game, &with_spite("1"), 10).is_err());

    // Extreme ones are solved, and checked.
    for spite in ["1e-400", "1e400"] {
        assert!(solve(&game, &with_spite(spite)).unwrap().is_exact());
    }
    assert!(solve_for_horizon(&game, &Options::default(), u64::MAX).is_ok());
}
