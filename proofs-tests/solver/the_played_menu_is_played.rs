//! Play against `Committed` stays near the played menu, and reaches all of it.

use menusmith::learn::{BestResponder, Committed, Defector, Opponent, play};
use menusmith::{Class, Game, Matrix, Monitor, Options, Rational, Result, Strategy, solve};

use crate::naive;
use crate::naive::cases::{self, Draw};
use crate::naive::menus::Lifted;

const ROUNDS: u64 = 10_000;

/// Keeps to one random mix for a random while, which is how a learner's memory is turned against it.
struct Shifting {
    draw: Draw,
    mix: Strategy,
}

impl Opponent for Shifting {
    fn reply(&mut self, _: &Strategy) -> Result<Strategy> {
        if self.draw.below(ROUNDS as usize / 4) == 0 {
            self.mix = self.draw.strategy(self.mix.actions());
        }
        Ok(self.mix.clone())
    }
}

fn with_type(game: &Game, payoff: &Matrix) -> Game {
    Game::new(game.learner().clone(), vec![payoff.clone()]).unwrap()
}

#[test]
fn adversarial_play_ends_within_the_learners_bounds_of_it() {
    let mut tighter_than_the_largest = 0;
    for seed in 0..90 {
        let (game, mut draw) = cases::seeded(seed);
        let class = [Class::NoRegret, Class::Algorithm1, Class::General][seed as usize % 3];
        let solution = solve(
            &game,
            &Options::default().class(class).gap(Rational::new(1, 100)),
        )
        .unwrap();
        let learner = Committed::new(solution.certificate()).unwrap();

        // Blum–Mansour's bound on swap regret, for at most m pieces.
        let regret = menusmith::learn::BlumMansour::new(&game)
            .guarantee(ROUNDS)
            .swap_regret
            .unwrap();
        let json = solution.certificate().to_json();
        let Some(widened) = Lifted::played(&game, solution.profiles(), &json, &regret) else {
            continue;
        };
        // The signal takes at most k rounds, the deviation one, and the schedule strays by s.
        let cells = solution
            .profiles()
            .iter()
            .map(|profile| profile.support().count());
        let strayed =
            Rational::from(game.types() + 1 + cells.max().unwrap()) / Rational::from(ROUNDS);

        let aim = draw.matrix(&game);
        let aiming = &with_type(&game, &aim);
        let follower = BestResponder::to_committed(&learner, draw.below(game.types())).unwrap();
        let monitor = &Monitor::default();
        let opponents: [Box<dyn Opponent>; 3] = [
            Box::new(
                Defector::new(follower, aiming, 0, draw.below(ROUNDS as usize) as u64).unwrap(),
            ),
            Box::new(BestResponder::to_mean_based(aiming, 0, 3, ROUNDS, monitor).unwrap()),
            Box::new(Shifting {
                mix: draw.strategy(game.columns()),
                draw: draw.clone(),
            }),
        ];

        let mut directions = vec![aim];
        directions.extend((0..6).map(|_| draw.matrix(&game)));
        let bound =
            |direction: &Matrix| widened.support(direction).unwrap() + direction.range() * &strayed;
        let bounds: Vec<Rational> = directions.iter().map(bound).collect();
        for mut opponent in opponents {
            let profile = play(&game, &mut learner.clone(), &mut *opponent, ROUNDS).unwrap();
            for (direction, bound) in directions.iter().zip(&bounds) {
                assert!(profile.value(direction) <= *bound, "seed {seed}");
            }
        }

        let largest = solution.menu();
        let is_tighter = |(direction, bound): (&Matrix, &Rational)| {
            naive::support(largest.half_spaces(), direction).unwrap() > *bound
        };
        tighter_than_the_largest += directions
            .iter()
            .zip(&bounds)
            .filter(|&pair| is_tighter(pair))
            .count();
    }
    assert!(tighter_than_the_largest >= 20, "{tighter_than_the_largest}");
}

#[test]
fn a_type_that_was_not_planned_for_gets_what_the_menu_says() {
    let mut from_the_fallback = 0;
    for seed in 0..40 {
        let (game, mut draw) = cases::seeded(seed);
        if game.columns() == 1 || !naive::is_free_of_ties(game.learner()) {
            continue;
        }
        let solution = solve(&game, &Options::default()).unwrap();
        let aim = &draw.matrix(&game);
        let menu = solution.played_menu(&Monitor::default()).unwrap();
        let best = menu.exact().unwrap().maximise(aim).unwrap();

        // The best is one of the profiles, or else lies in M_NSR. One mixed move starts the fallback.
        let mut learner = Committed::new(solution.certificate()).unwrap();
        let mut opponent = match solution.profiles().iter().position(|own| *own == best) {
            Some(index) => BestResponder::to_committed(&learner, index),
            None => {
                from_the_fallback += 1;
                let uniform = vec![Rational::new(1, game.columns() as i64); game.columns()];
                menusmith::learn::Learner::observe(&mut learner, &Strategy::new(&uniform).unwrap())
                    .unwrap();
                BestResponder::to_regret_minimiser(&with_type(&game, aim), 0, 10 * ROUNDS)
            }
        }
        .unwrap();
        let earned = play(&game, &mut learner, &mut opponent, 10 * ROUNDS)
            .unwrap()
            .value(aim);
        assert!(
            (earned - best.value(aim)).abs() <= aim.range() / Rational::from(8),
            "seed {seed}"
        );
    }
    assert!(from_the_fallback >= 5);
}
