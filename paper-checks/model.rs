//! Section 2: menus, regret and Stackelberg equilibria.

use menusmith::learn::{BestResponder, Committed, play};
use menusmith::{
    Game, Menu, Options, Player, Profile, Rational, Strategy, Verdict, solve, stackelberg,
};

use crate::evidence::{Evidence, Fallible, ONLY_POLYTOPES, example, rivals};
use crate::lemmas::*;
use crate::{Statement, figures, naive};

pub const STATEMENTS: &[Statement] = &[
    (
        "2.1",
        "A closed convex set is some algorithm's menu just when it holds an answer to every mix of the opponent.",
        characterisation,
    ),
    (
        "2.2",
        "A set that contains a valid menu is valid.",
        |evidence| {
            one_opponent_action(evidence)?;
            evidence.untested(ONLY_POLYTOPES);
            evidence.sample(
        "with n ≥ 2 validity is the condition of 2.1, and raising caps or dropping half-spaces keeps that",
        "with a valid menu",
        validity_is_closed_upward::holds,
    )
        },
    ),
    (
        "2.3",
        "A no-regret algorithm's menu lies in M_NR, and a no-swap-regret algorithm's in M_NSR.",
        |evidence| {
            evidence.save("regret.svg", figures::regret)?;
            evidence.sample(
                "in finite play, Hedge keeps within O(1/√T) of M_NR, and Blum–Mansour of M_NSR",
                "with positive regret",
                regret_bounds_hold::holds,
            )
        },
    ),
    (
        "2.4",
        "Every no-swap-regret algorithm has the menu M_NSR.",
        |evidence| missing_corner(evidence, "swap regret", naive::swap_regret),
    ),
    (
        "2.5",
        "Every no-regret algorithm's menu contains M_NSR.",
        |evidence| missing_corner(evidence, "regret", naive::regret),
    ),
    (
        "2.6",
        "M_NSR is the convex hull of the products x ⊗ y in which one side best-responds.",
        hull,
    ),
    (
        "2.7",
        "Stackelberg equilibria take polynomial time.",
        |evidence| {
            evidence.sample(
                "the equilibria for both leaders match one naive program per response",
                "with a mixed leader",
                stackelberg_values_are_optimal::holds,
            )?;
            evidence.untested("the running time");
            evidence.growth(
                "`stackelberg` in m = n",
                &[10, 20, 40, 80],
                |size| rivals(size, size, 1),
                |game| Ok(stackelberg(&game, Player::Opponent).map(drop)?),
            )
        },
    ),
];

/// The menu of every profile holds that of a constant learner, and meets the condition of 2.1.
fn one_opponent_action(evidence: &mut Evidence) -> Fallible {
    let game = Game::from_json(
        r#"{"learner": [[0], [0]], "types": [{"payoff": [[1], [0]], "learner": [[1], [0]]}, {"payoff": [[0], [1]], "learner": [[0], [1]]}]}"#,
    )?;
    let solution = solve(&game, &Options::default())?;
    let learner = Committed::new(solution.certificate())?;
    let played = |index| {
        play(
            &game,
            &mut learner.clone(),
            &mut BestResponder::to_committed(&learner, index)?,
            100,
        )
    };
    let (first, second) = (played(0)?, played(1)?);
    let earned = (first.value(game.reward(0)) + second.value(game.reward(1))) / Rational::from(2);
    evidence.slip(
 *solution.menu().validity(&coarse())?.verdict() == Verdict::Valid && first == second && earned < *solution.lower(),
        format_args!("with one opponent action all types play alike, so no algorithm offers a set of several profiles. One that holds a valid menu, and is worth {}, yields {earned}.", solution.lower()),
    );
    Ok(())
}

fn characterisation(evidence: &mut Evidence) -> Fallible {
    one_opponent_action(evidence)?;
    evidence.untested(ONLY_POLYTOPES);
    let offered = "with two or more opponent actions, finite play reaches each promised profile within O(1/T)";
    evidence.sample(
        offered,
        "with n ≥ 2",
        an_algorithm_earns_what_its_menu_does::following_reaches_the_profile,
    )?;
    evidence.sample(
        "a set with an answer to every mix is approached in finite play",
        "valid",
        blackwell_approaches_or_aborts::on_valid_menus,
    )?;
    evidence.sample(
        "otherwise one mix keeps every answer out of the set",
        "invalid",
        the_oracle_agrees_with_its_twins::holds,
    )
}

/// The tie example: always playing the second row is a best response to everything.
fn missing_corner(
    evidence: &mut Evidence,
    name: &str,
    regret: fn(&Profile, &menusmith::Matrix) -> Rational,
) -> Fallible {
    let (game, bottom) = (example("tie")?, Strategy::pure(1, 2));
    let none = (0..2).all(|column| {
        regret(
            &Profile::product(&bottom, &Strategy::pure(column, 2)),
            game.learner(),
        ) <= Rational::ZERO
    });
    let corner = Profile::product(&Strategy::pure(0, 2), &Strategy::pure(1, 2));
    evidence.counterexample(
        none && Menu::no_swap_regret(&game).contains(&corner),
        format_args!("in the tie example, always playing Bottom has no {name} against either column, yet M_NSR holds (Top, Right)."),
    );
    let repaired = "repaired for games in which each action is the only best response to some mix or a best response to none: \
                    in finite play, repeating such a mix steers Hedge and Blum–Mansour to that corner";
    evidence.sample(
        repaired,
        "free of ties, with a bound that bites",
        no_regret_play_reaches_best_responses::holds,
    )
}

fn hull(evidence: &mut Evidence) -> Fallible {
    let game = example("table-1")?;
    let printed = Profile::product(&Strategy::pure(2, 3), &Strategy::pure(0, 2));
    let (best_column, regret) = (
        game.learner().get(2, 0) > game.learner().get(2, 1),
        naive::swap_regret(&printed, game.learner()),
    );
    evidence.slip(
        best_column && regret > Rational::ZERO,
        format_args!(
            "read as printed, y ∈ BR_L(x) admits (C, R) of Table 1, which has swap regret {regret}."
        ),
    );
    let repaired = "with x ∈ BR_L(y), and Equation (2) taken for each pair of learner actions, both sets reach equally far in random directions and lie in M_NR";
    evidence.sample(
        repaired,
        "where M_NR reaches further",
        no_swap_regret_is_the_hull_of_best_responses::holds,
    )
}
