//! A value is promised in the limit only where play bears it out.

use menusmith::learn::{BestResponder, Committed, Maximin, play};
use menusmith::{Class, Monitor, Objective, Rational, solve};

use crate::lemmas::coarse;
use crate::properties::{on_fewer_games, on_random_games};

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

#[test]
fn with_one_column_a_claim_is_playable_if_one_profile_earns_it() {
    on_random_games(5, |game, draw| {
        let solution = solve(game, &coarse().objective(draw.objective(game)))?;
        if game.columns() > 1 {
            assert!(solution.is_playable());
            return Ok(false);
        }

        let mut best = None;
        for profile in Committed::new(solution.certificate())?.profiles() {
            let earnings = (0..game.types()).map(|index| profile.value(game.reward(index)));
            best = best.max(Some(
                solution
                    .objective()
                    .value(game, &earnings.collect::<Vec<_>>())?,
            ));
        }
        assert_eq!(solution.is_playable(), best.unwrap() >= *solution.lower());
        Ok(true)
    });
}
