//! Section 4 and Appendix B: general commitment, hardness, and the algorithms that play.

use menusmith::learn::{Maximin, RandomOpponent, play};
use menusmith::{Class, Family, Game, Matrix, Menu, Options, Rational, Solution, separate, solve};

use crate::evidence::{Evidence, Fallible, example};
use crate::lemmas::*;
use crate::{Statement, figures};

pub const STATEMENTS: &[Statement] = &[
    (
        "4.1",
        "An ε-optimal menu can be found in time polynomial in 1/ε, if the game or the number of types is small.",
        |evidence| {
            evidence.sample(
                "the optimum is enclosed within 1/1000, and algorithm-1 ≤ no-regret ≤ general",
                "with a strict gain",
                classes_are_ordered::holds,
            )?;
            evidence.growth(
                "the solve in m = n, with 3 types",
                &[4, 8, 16, 32],
                |size| general([size, size, 3], 1).map(drop),
            )?;
            evidence.growth("the solve in k, on a 3 × 3 game", &[4, 8, 16], |types| {
                general([3, 3, types], 1).map(drop)
            })?;
            evidence.growth(
                "the solve in 1/ε, on a 4 × 4 game with 4 types",
                &[1, 100, 10_000, 1_000_000],
                |inverse| general([4, 4, 4], inverse).map(drop),
            )
        },
    ),
    (
        "4.2",
        "An assignment comes from a valid menu just when it is incentive-compatible and its candidate menu is valid.",
        |evidence| {
            evidence.sample(
                "the picks from a valid menu meet both conditions",
                "with a valid menu",
                candidate_menus_characterise_assignments::necessary,
            )?;
            evidence.sample(
                "an assignment that meets both is picked from C(Φ)",
                "with several types",
                candidate_menus_characterise_assignments::sufficient,
            )
        },
    ),
    (
        "4.3",
        "The assignments with a valid candidate menu form a convex set S.",
        |evidence| {
            evidence.sample(
                "a blend of two certified members answers every mix on a grid, and is not refuted",
                "with two members",
                the_valid_set_is_convex::holds,
            )
        },
    ),
    (
        "4.4",
        "If C(Φ, ε) is valid and holds Φ, it earns at least Φ's value from types that give up ε.",
        |evidence| {
            evidence.sample(
                "each type's ε-pick matches a naive program and earns at least its own profile's value",
                "meeting the hypothesis",
                relaxed_candidate_menus_keep_the_value::holds,
            )
        },
    ),
    (
        "4.5",
        "A number of separation-oracle calls that is polynomial in log(1/ε) finds an ε-optimal menu.",
        oracle_calls,
    ),
    (
        "4.7",
        "A set that holds an answer to every mix can be approached.",
        |evidence| {
            evidence.sample(
            "in finite play the excess over each half-space keeps within a bound that vanishes like 1/√T",
            "valid",
            blackwell_approaches_or_aborts::on_valid_menus,
        )
        },
    ),
    (
        "4.8",
        "Approachability can be decided up to δ, with a witness if it fails, in time exponential only in the dimension.",
        |evidence| {
            evidence.sample(
                "the oracle never contradicts the δ-grid over either simplex, and each witness has no answer",
                "invalid",
                the_oracle_agrees_with_the_grid::holds,
            )?;
            evidence.growth(
                "the oracle in 1/δ, near the boundary of a 4 × 4 game with 4 types",
                &[1, 100, 10_000],
                |inverse| oracle([4, 4, 4], inverse),
            )
        },
    ),
    (
        "4.9",
        "If the ε-expansion of C(Φ) is valid, so is C(Φ, ε √(mn)).",
        |evidence| {
            evidence.sample(
                "in squared norms, no excess is above √(mn) times the distance; 2.2 does the rest",
                "with an excess",
                expanding_a_menu_raises_caps_little::in_profile_space,
            )
        },
    ),
    (
        "4.10",
        "A mix with no answer in C(Φ) yields a hyperplane between Φ and S.",
        |evidence| {
            separation(
                evidence,
                "each hyperplane cuts Φ off strictly and keeps every certified member, so the paper's parallel plane through Φ separates too",
            )
        },
    ),
    (
        "4.11",
        "There is an approximate separation oracle for S that is polynomial for a game of fixed size.",
        |evidence| {
            separation(evidence, "the oracle certifies Φ within δ or separates it")?;
            evidence.growth("the oracle in k, on a 3 × 3 game", &[4, 8, 16], |types| {
                oracle([3, 3, types], 1)
            })
        },
    ),
    (
        "4.12",
        "C(Φ, ε) is valid just when its image U(Φ, ε) in payoff space is approachable.",
        |evidence| {
            evidence.sample(
                "membership agrees in both spaces, and so do the verdicts",
                "invalid",
                utility_space_mirrors_the_menu::holds,
            )
        },
    ),
    (
        "4.13",
        "If the ε-expansion of U(Φ) is approachable, C(Φ, ε) is valid.",
        |evidence| {
            evidence.sample(
            "in squared norms, no excess is above the distance in payoff space; 2.2 and 4.12 do the rest",
            "with an excess",
            expanding_a_menu_raises_caps_little::in_payoff_space,
        )
        },
    ),
    (
        "4.14",
        "There is an approximate separation oracle for S that is polynomial for a fixed number of types.",
        |evidence| {
            separation(evidence, "the oracle certifies Φ within δ or separates it")?;
            evidence.growth(
                "the oracle in m = n, with 3 types",
                &[4, 8, 16, 32],
                |size| oracle([size, size, 3], 1),
            )
        },
    ),
    (
        "4.15",
        "Deciding whether C(Φ) is valid is NP-hard, by reduction from 4.16.",
        |evidence| {
            evidence.sample(
                "the reduction keeps the answer yes",
                "yes instances",
                the_reduction_keeps_the_answer::on_yes_instances,
            )?;
            evidence.sample(
                "it keeps the answer no; the hardness itself rests on 4.16",
                "no instances",
                the_reduction_keeps_the_answer::on_no_instances,
            )
        },
    ),
    (
        "4.16",
        "Deciding whether the orthant is approachable is NP-hard.",
        |evidence| {
            evidence.cite(
                "The paper takes this from Mannor and Tsitsiklis (2009). No run can test it.",
            );
            Ok(())
        },
    ),
    (
        "4.17",
        "Algorithm 2 earns within ε of the maximin optimum, in polynomial time per round.",
        algorithm_2,
    ),
    (
        "4.18",
        "BlackwellAbort stays near C(Φ) until it aborts, aborts only if C(Φ) is invalid, and can offer each profile of Φ.",
        |evidence| {
            evidence.sample(
                "in finite play it never aborts on a valid menu, and keeps its bound",
                "valid",
                blackwell_approaches_or_aborts::on_valid_menus,
            )?;
            evidence.sample(
                "on an invalid one, repeating the witness makes it abort, with a witness of its own",
                "forced within the play",
                blackwell_approaches_or_aborts::on_invalid_menus,
            )?;
            following(evidence)
        },
    ),
    (
        "B.1",
        "An algorithm earns from a best-responding type what its menu does.",
        |evidence| {
            following(evidence)?;
            evidence.sample(
            "in finite play no defecting, learning, random or searching opponent beats its cap by more than the bound",
            "with a fallback",
            an_algorithm_earns_what_its_menu_does::nothing_else_earns_more,
        )
        },
    ),
    (
        "B.2",
        "A chain of abortable algorithms has a menu inside the hull of theirs.",
        |evidence| {
            evidence.sample(
            "in finite play the average reaches no further in a random direction than the links' menus allow",
            "with several links",
            a_chain_of_learners_stays_in_the_hull::holds,
        )
        },
    ),
];

fn general([rows, columns, types]: [usize; 3], inverse_gap: usize) -> Fallible<Solution> {
    let options = Options::default()
        .class(Class::General)
        .gap(Rational::new(1, inverse_gap as i64));
    Ok(solve(
        &Game::generate(Family::Rivals, rows, columns, types, 1)?,
        &options,
    )?)
}

/// Solves, and asks the oracle about the answer, which is a hard case since it lies near the boundary.
fn oracle(size: [usize; 3], inverse_gap: usize) -> Fallible {
    let solution = general(size, inverse_gap)?;
    Ok(separate(
        solution.game(),
        solution.profiles(),
        &Options::default().gap(Rational::new(1, inverse_gap as i64)),
    )
    .map(drop)?)
}

fn separation(evidence: &mut Evidence, fact: &str) -> Fallible {
    evidence.sample(
        fact,
        "with both a hyperplane and a member",
        hyperplanes_separate::holds,
    )
}

fn following(evidence: &mut Evidence) -> Fallible {
    evidence.sample(
        "in finite play, a type that signals and follows reaches its profile within O(mn/T)",
        "with n ≥ 2",
        an_algorithm_earns_what_its_menu_does::following_reaches_the_profile,
    )
}

fn oracle_calls(evidence: &mut Evidence) -> Fallible {
    let gap: Rational = "1e-10".parse()?;
    for (name, game) in [
        ("irrational", example("irrational")?),
        ("rivals-4-4-4", Game::generate(Family::Rivals, 4, 4, 4, 1)?),
    ] {
        let gap = &gap * game.learner().range();
        let solution = solve(
            &game,
            &Options::default().class(Class::General).gap(gap.clone()),
        )?;
        evidence.save_certificate(name, solution.certificate())?;
        let width = |stage: &menusmith::Stage| {
            format!(
                "{} calls: {}",
                stage.oracle_calls,
                (&stage.upper - &stage.lower).to_decimal(2, menusmith::Rounding::Up)
            )
        };
        let stages: Vec<String> = solution.history().iter().map(width).collect();
        evidence.require(
            solution.upper() - solution.lower() <= gap,
            format!(
                "On {name}, the certified width after {}.",
                stages.join(", ")
            ),
        );
        if game.rows() == 4 {
            evidence.save("enclosure.svg", || figures::enclosure(solution.history()))?;
        }
    }
    evidence.lines.push("These counts are measured with plain cutting planes. The polynomial bound needs the ellipsoid method, which was not run.".into());
    Ok(())
}

fn algorithm_2(evidence: &mut Evidence) -> Fallible {
    let game = Game::from_json(
        r#"{"learner": [["1/2", 0], [0, "1/4"]], "types": [{"payoff": [[0, 1], [1, 0]]}]}"#,
    )?;
    let negated = Matrix::new(
        game.learner()
            .to_rows()
            .into_iter()
            .map(|row| row.into_iter().map(|entry| -entry)),
    )?;
    let at_level_1 = Menu::everything(&game).with_half_space(negated, -Rational::ONE)?;
    let empty = at_level_1.maximise(&game.payoffs()[0]).is_err();
    evidence.counterexample(
        empty,
        "if the learner's largest payoff is 1/2, F(1) is empty and the printed first step is undefined.",
    );
    let repaired = "started at the learner's largest payoff, the level stays within a step of the optimum, and finite play earns it";
    evidence.sample(
        repaired,
        "with a forced abort",
        algorithm_2_keeps_its_level::holds,
    )?;
    evidence.growth("200 rounds in m = n = k", &[4, 8, 16], |size| {
        let game = Game::generate(Family::Rivals, size, size, size, 1)?;
        Ok(play(
            &game,
            &mut Maximin::new(&game, &Rational::from(50))?,
            &mut RandomOpponent::new(&game, 1),
            200,
        )
        .map(drop)?)
    })
}
