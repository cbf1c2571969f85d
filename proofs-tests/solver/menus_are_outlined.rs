//! A menu's outline, its test of membership, and the profiles that `evaluate` picks.

use menusmith::{
    Class, Game, Matrix, Menu, Monitor, Objective, OfferedMenu, Options, Profile, Rational,
    evaluate, solve,
};

use super::{example, mapped};
use crate::naive::cases::{self, Draw};
use crate::naive::menus::Lifted;

type Corner = (Rational, Rational);

/// A menu of half-spaces and a hull, each with its twin.
fn menus(game: &Game, draw: &mut Draw) -> [(OfferedMenu, Lifted); 2] {
    let vertices: Vec<Profile> = (0..draw.below(4)).map(|_| draw.profile(game)).collect();
    let hull = OfferedMenu::around_no_swap_regret(game, &vertices, &Monitor::default());
    let no_regret = Menu::no_regret(game);
    let twin = Lifted::of_half_spaces(game, no_regret.half_spaces());
    [
        (no_regret.into(), twin),
        (
            hull.unwrap(),
            Lifted::of_vertices(&vertices).with_no_swap_regret(game),
        ),
    ]
}

#[test]
fn an_outline_reaches_as_far_as_its_menu_in_every_direction() {
    let mut sizes = std::collections::BTreeSet::new();
    for seed in 0..120 {
        let (game, mut draw) = cases::seeded(seed);
        let (across, up) = (&game.payoffs()[0], game.learner());
        let (across_rows, up_rows) = (across.to_rows(), up.to_rows());
        for (menu, twin) in menus(&game, &mut draw) {
            let corners = menu
                .inner()
                .outline(across, up, &Monitor::default())
                .unwrap();
            sizes.insert(corners.len());
            assert_eq!(corners.first(), corners.iter().min());

            // The edges' normals show that nothing lies outside, and their sums that each corner is reached.
            let next = |place: usize| (place + 1) % corners.len();
            let normal = |place: usize| -> Corner {
                let (start, end) = (&corners[place], &corners[next(place)]);
                (&end.1 - &start.1, &start.0 - &end.0)
            };
            let mut directions = [(1, 0), (0, 1), (-1, 0), (0, -1)]
                .map(|(right, up)| (Rational::from(right), Rational::from(up)))
                .to_vec();
            for place in 0..corners.len() {
                let (first, second) = (normal(place), normal(next(place)));
                let turns_left = &first.0 * &second.1 > &first.1 * &second.0;
                assert!(turns_left || corners.len() < 3, "seed {seed}");
                directions.extend([(&first.0 + second.0, &first.1 + second.1), first]);
            }

            for (rightward, upward) in &directions {
                let aim: Matrix = mapped(across, |row, column| {
                    rightward * &across_rows[row][column] + upward * &up_rows[row][column]
                });
                let reaches = corners.iter().map(|(x, y)| rightward * x + upward * y);
                assert_eq!(reaches.max(), twin.support(&aim), "seed {seed}");
            }
        }
    }
    assert!((1..=6).all(|size| sizes.contains(&size)), "{sizes:?}");
}

#[test]
fn the_picked_profiles_are_on_the_menu_and_give_the_values() {
    let monitor = &Monitor::default();
    for seed in 0..120 {
        let (game, mut draw) = cases::seeded(seed);
        for (menu, twin) in menus(&game, &mut draw) {
            let slack = draw.share();
            let found = evaluate(&game, &menu, &Objective::Expected, &slack, monitor).unwrap();
            for (index, found) in found.by_type.into_iter().flatten().enumerate() {
                let picks = [
                    (found.least_profile, found.least),
                    (found.most_profile, found.most),
                ];
                for (profile, earned) in picks {
                    assert!(twin.contains(&profile), "seed {seed}");
                    assert_eq!(menu.contains(&profile, monitor), Ok(Some(true)));
                    assert_eq!(profile.value(game.reward(index)), earned);
                    assert!(profile.value(&game.payoffs()[index]) + &slack >= found.opponent_value);
                }
            }
            let stranger = draw.profile(&game);
            assert_eq!(
                menu.contains(&stranger, monitor),
                Ok(Some(twin.contains(&stranger)))
            );
        }
    }
}

#[test]
fn between_two_menus_membership_is_left_open() {
    let monitor = &Monitor::default();
    let game = example("patrol");
    let solution = solve(&game, &Options::default().class(Class::General)).unwrap();
    let menu = solution.played_menu(monitor).unwrap();

    let mut draw = Draw(1);
    let drawn = (0..60).map(|_| draw.profile(&game));
    let mut verdicts = std::collections::BTreeSet::new();
    for profile in drawn.chain(solution.profiles().to_vec()) {
        let holds = [menu.inner(), menu.outer()].map(|menu| menu.contains(&profile));
        let verdict = menu.contains(&profile, monitor).unwrap();
        assert_eq!(verdict, (holds[0] == holds[1]).then_some(holds[0]));
        verdicts.insert(verdict);
    }
    assert_eq!(verdicts.len(), 3);
}
