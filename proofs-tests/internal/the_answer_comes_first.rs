//! In every class, a stop before the first stage leaves bounds, and one during the baseline leaves the answer.

use super::{Problem, around, bounds};
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Status, Stop};
use crate::check::Class;
use crate::game::random::RandomGames;
use crate::game::{Family, Game, Objective};
use crate::solve::{Beside, Options, solve, solve_with};

/// The class `fixed` certifies its first bounds before it searches.
const CLASSES: [Class; 4] = [
    Class::NoRegret,
    Class::Algorithm1,
    Class::NoSwapRegret,
    Class::General,
];

#[test]
fn early_bounds_enclose_the_optimum() {
    let small = (0..60).map(|seed| RandomGames::default().game(seed).unwrap());
    // Only in a larger game do the offers leave room above the floors.
    let large = (0..3).map(|seed| Game::generate(Family::Rivals, 25, 25, 2, seed).unwrap());
    for (number, game) in small.chain(large).enumerate() {
        for class in CLASSES {
            let objective = [Objective::Expected, Objective::Maximin][number % 2].clone();
            let options = Options::default()
                .class(class)
                .objective(objective)
                .gap(Rational::from(1));
            let early = bounds(&mut Problem::unforced(&game, &game, &options).unwrap()).unwrap();
            let full = solve(&game, &options).unwrap();
            assert!(
                early.lower() <= full.upper() && full.lower() <= early.upper(),
                "game {number}, {class}"
            );
        }
    }
}

#[test]
fn a_search_that_is_stopped_with_nothing_gets_them() {
    let game = &Game::generate(Family::Rivals, 3, 3, 2, 1).unwrap();
    for class in CLASSES {
        let monitor = Monitor::default();
        let options = Options::default().class(class).monitor(&monitor);
        let problem = &mut Problem::unforced(game, game, &options).unwrap();
        let solution = around(problem, |_| {
            monitor.cancel();
            Err(Error::Interrupted)
        });
        assert_eq!(solution.unwrap().status(), Status::Cancelled, "{class}");
    }
}

#[test]
fn a_stop_during_the_baseline_keeps_the_answer_and_is_not_complete() {
    let game = &Game::generate(Family::Rivals, 3, 3, 2, 1).unwrap();
    for class in CLASSES.into_iter().chain([Class::Fixed]) {
        let options = Options::default().class(class);
        let full = solve(game, &options).unwrap();
        let alone = solve_with(game, &options, Beside::Nothing).unwrap();
        assert!(alone.baseline().is_none(), "{class}");

        let stopped = alone.with_baseline(&options.effort(), |_, _| Err(Stop::Cancelled));
        assert_eq!(stopped.status(), Status::Cancelled, "{class}");
        assert_eq!(stopped.certificate(), full.certificate(), "{class}");
        assert_eq!(stopped.no_swap_regret(), full.no_swap_regret(), "{class}");
    }
}
