//! Section 4: general commitment, hardness, and the algorithms that play.

use menusmith::learn::{Maximin, RandomOpponent, play};
use menusmith::{
    Class, Game, Matrix, Menu, Options, Rational, Rounding, Solution, separate, solve,
};

use crate::ellipsoid::Method;
use crate::evidence::{Evidence, Fallible, ONLY_POLYTOPES, example, rivals};
use crate::lemmas::*;
use crate::naive::answers::has_answers;
use crate::{Statement, figures, naive};

const TIME: &str = "the running time";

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
            evidence.untested(TIME);
            let solved = |(game, inverse_gap)| general(&game, inverse_gap).map(drop);
            evidence.growth(
                "the solve in m = n, with 3 types",
                &[4, 8, 16, 32],
                |size| Ok((rivals(size, size, 3)?, 1)),
                solved,
            )?;
            evidence.growth(
                "the solve in k, on a 3 × 3 game",
                &[4, 8, 16],
                |types| Ok((rivals(3, 3, types)?, 1)),
                solved,
            )?;
            evidence.growth(
                "the solve in 1/ε, on a 4 × 4 game with 4 types",
                &[1, 100, 10_000, 1_000_000],
                |inverse| Ok((rivals(4, 4, 4)?, inverse)),
                solved,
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
                "a blend of two certified members is valid by the sharp twin, and is not refuted",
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
        "A number of separation-oracle calls that is polynomial in m, n and log(1/ε) finds an ε-optimal menu.",
        oracle_calls,
    ),
    (
        "4.7",
        "A set that holds an answer to every mix can be approached.",
        |evidence| {
            evidence.untested(ONLY_POLYTOPES);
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
                "the oracle agrees with the sharp twin and with the δ-grid, its slack is at most δ, and each witness has no answer",
                "invalid",
                the_oracle_agrees_with_its_twins::holds,
            )?;
            evidence.untested(TIME);
            evidence.growth(
                "one call of the oracle in 1/δ, near the boundary of a 4 × 4 game with 4 types",
                &[1, 100, 10_000],
                |inverse| near_the_boundary(&rivals(4, 4, 4)?, inverse),
                ask_the_oracle,
            )
        },
    ),
    (
        "4.9",
        "If the ε-expansion of C(Φ) is valid, so is C(Φ, ε √(mn)).",
        |evidence| {
            evidence.sample(
                "for an ε at which the expansion holds all products of one mix, C(Φ, ε √(mn)) is valid by the oracle and by the sharp twin",
"where C(Φ) is not",
                expanding_a_menu_raises_caps_little::in_profile_space,
            )
        },
    ),
    (
        "4.10",
        "A mix with no answer in C(Φ) yields, in polynomial time, a hyperplane between Φ and S.",
        |evidence| {
            evidence.untested(TIME);
            evidence.sample(
    "each hyperplane cuts Φ off strictly and keeps every certified member, so the paper's parallel plane through Φ separates too",
    "with both a hyperplane and a member",
    hyperplanes_separate::holds,
)
        },
    ),
    (
        "4.11",
        "There is an approximate separation oracle for S that is polynomial for a game of fixed size.",
        |evidence| {
            precision(
                evidence,
                "2 × 2 games with 3 to 7 types",
                the_oracle_keeps_its_precision::in_small_games,
            )?;
            evidence.growth(
                "one call of the oracle in k, on a 3 × 3 game",
                &[4, 8, 16],
                |types| near_the_boundary(&rivals(3, 3, types)?, 1),
                ask_the_oracle,
            )
        },
    ),
    (
        "4.12",
        "C(Φ, ε) is valid just when its image U(Φ, ε) in payoff space is approachable.",
        |evidence| {
            evidence.sample(
                "membership agrees in both spaces, and the verdict in each is that of the sharp twin",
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
            "for an ε at which the expansion holds an approachable orthant, C(Φ, ε) is valid by the oracle and by the sharp twin",
"where C(Φ) is not",
            expanding_a_menu_raises_caps_little::in_payoff_space,
        )
        },
    ),
    (
        "4.14",
        "There is an approximate separation oracle for S that is polynomial for a fixed number of types.",
        |evidence| {
            precision(
                evidence,
                "games of 3 × 3 to 3 × 5 with 2 types",
                the_oracle_keeps_its_precision::with_few_types,
            )?;
            evidence.growth(
                "one call of the oracle in m = n, with 3 types",
                &[4, 8, 16, 32],
                |size| near_the_boundary(&rivals(size, size, 3)?, 1),
                ask_the_oracle,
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
            evidence.untested("the hardness itself, which rests on 4.16");
            evidence.sample(
                "it keeps the answer no",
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
        "BlackwellAbort is efficient, stays near C(Φ) until it aborts, aborts only if C(Φ) is invalid, and can offer each profile of Φ.",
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
            evidence.untested("the running time; and the third part for assignments that Algorithm 2 would not offer");
            evidence.sample(
    "with a signal and schedules before it, as in Algorithm 2, a type that follows gets what its profile pays within O(mn/T), and causes no abort",
    "with an invalid menu",
    blackwell_approaches_or_aborts::each_profile_can_be_had,
)
        },
    ),
];

fn within(inverse_gap: usize) -> Options {
    Options::default().gap(Rational::ONE / Rational::from(inverse_gap))
}

fn general(game: &Game, inverse_gap: usize) -> Fallible<Solution> {
    Ok(solve(game, &within(inverse_gap).class(Class::General))?)
}

/// An optimum is a hard case for the oracle.
fn near_the_boundary(game: &Game, inverse_gap: usize) -> Fallible<(Solution, Options)> {
    Ok((general(game, inverse_gap)?, within(inverse_gap)))
}

fn ask_the_oracle((solution, options): (Solution, Options)) -> Fallible {
    Ok(separate(solution.game(), solution.profiles(), &options).map(drop)?)
}

fn precision(evidence: &mut Evidence, games: &str, lemma: Lemma) -> Fallible {
    let fact = format!(
        "in {games}, on ten halvings toward the boundary of S, each slack is at most δ, the last member is valid by the exact twin, and each hyperplane keeps S"
    );
    evidence.sample(&fact, "with both answers", lemma)?;
    evidence.sample(
        "on a curved part of the boundary in irrational.json, the slack is at most δ",
        "run, with a positive slack",
        the_oracle_keeps_its_precision::on_a_curve,
    )?;
    evidence.untested(TIME);
    Ok(())
}

fn oracle_calls(evidence: &mut Evidence) -> Fallible {
    for (name, game) in [
        ("irrational", example("irrational")?),
        ("rivals-2-2-3", rivals(2, 2, 3)?),
        ("rivals-3-2-2", rivals(3, 2, 2)?),
    ] {
        for precision in [100, 100_000]
            .into_iter()
            .take(if cfg!(test) { 1 } else { 2 })
        {
            let epsilon = game.learner().range() / Rational::from(precision);
            ellipsoid(evidence, name, &game, &epsilon)?;
        }
    }

    evidence
        .slip_by_reading("the dimension is k (mn − 1), so the proof's bound also depends on k.");

    let game = rivals(4, 4, 4)?;
    evidence.save("enclosure.svg", || {
        figures::enclosure(general(&game, 10_000_000)?.history())
    })
}

fn ellipsoid(evidence: &mut Evidence, name: &str, game: &Game, epsilon: &Rational) -> Fallible {
    let method = Method::new(game, epsilon);
    let bound = method.most_steps()?;
    let run = method.run(bound)?;

    let options = Options::default().class(Class::General);
    let ours = solve(game, &options.clone().gap(epsilon.clone()))?;
    let reference = solve(game, &options.gap(epsilon / Rational::from(1000)))?;
    evidence.save_certificate(name, reference.certificate())?;

    // The menu C(Φ, δ) is valid and holds Φ, as Lemma 4.4 asks.
    let menu = Menu::candidate(game, &run.assignment, &method.delta)?;
    let caps: Vec<Rational> = naive::caps(game, &run.assignment)
        .iter()
        .map(|cap| cap + &method.delta)
        .collect();
    let is_offered =
        has_answers(game, &caps) && run.assignment.iter().all(|profile| menu.contains(profile));
    let agrees =
        reference.lower() - epsilon <= run.value && run.value <= reference.upper() + epsilon;

    let [value, optimum, epsilon] = [&run.value, reference.lower(), epsilon]
        .map(|value| value.to_decimal(8, Rounding::Nearest));
    let our_calls = ours.history().last().map_or(0, |stage| stage.oracle_calls);
    evidence.require(
        is_offered && agrees && run.steps < bound,
        format!(
            "On {name} at ε = {epsilon}, the ellipsoid method finds a valid menu worth about {value}, where `solve` certifies about {optimum}. \
             It ends by itself after {} steps and {} oracle calls, under a bound of {bound}. Our cutting planes make {our_calls}.",
            run.steps, run.oracle_calls
        ),
    );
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
    evidence.slip(
 empty,
        "if the learner's largest payoff is 1/2, F(1) is empty and the printed first step is undefined.",
    );
    let repaired = "started at the learner's largest payoff, the level stays within a step of the optimum, and finite play earns it";
    evidence.sample(
        repaired,
        "with a forced abort",
        algorithm_2_keeps_its_level::holds,
    )?;
    evidence.untested(TIME);
    evidence.growth(
        "200 rounds in m = n = k",
        &[4, 8, 16],
        |size| rivals(size, size, size),
        |game| {
            let mut learner = Maximin::new(&game, &Rational::from(50))?;
            Ok(play(&game, &mut learner, &mut RandomOpponent::new(&game, 1), 200).map(drop)?)
        },
    )
}
