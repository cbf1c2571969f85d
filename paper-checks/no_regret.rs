//! Section 3: no-regret commitment, and then its remarks.

use menusmith::{Class, Family, Game, Matrix, Objective, Options, Rational, solve};

use crate::evidence::{Evidence, Fallible, example, rivals};
use crate::lemmas::*;
use crate::naive::cases::Draw;
use crate::{Statement, figures, naive};

pub const STATEMENTS: &[Statement] = &[
    (
        "3.1",
        "The assignments of no-regret menus are those that have no regret, are incentive-compatible and pay each type its Stackelberg value.",
        polytope,
    ),
    (
        "3.2",
        "Algorithm 1 finds the best no-regret menu, in polynomial time.",
        algorithm_1,
    ),
    (
        "3.3",
        "In some game with one type, Algorithm 1's menu earns strictly more than M_NSR.",
        table_1,
    ),
    (
        "remark-concave",
        "The same program takes any concave objective, such as the worst type.",
        |evidence| {
            evidence.sample(
        "the worst of several priors matches a naive program, and lies between maximin and each prior's own optimum",
        "where it is above maximin",
        worst_of_priors,
    )?;
            evidence.untested("the running time, and functions of the profiles that are not functions of the learner's earnings");
            evidence.sample(
        "a random concave quadratic of the earnings is enclosed within 1/100 by a valid assignment, and no blend toward another beats the bound",
        "where no linear objective that was tried does as well",
        concave_objectives_are_enclosed::holds,
    )
        },
    ),
    (
        "remark-payoffs-by-type",
        "If the learner's payoff depends on the type, maximise the sum of its payoffs against the types.",
        payoffs_by_type,
    ),
    (
        "remark-sandwich",
        "The same program finds the best menu between any two valid ones.",
        |evidence| {
            evidence.sample(
                "`sandwich` matches a naive program, and gives Algorithm 1 between M_NSR and M_NR",
                "with a gain",
                the_sandwich_is_solved::holds,
            )
        },
    ),
];

fn polytope(evidence: &mut Evidence) -> Fallible {
    let game = example("tie")?;
    let (solution, floor) = (
        solve(&game, &Options::default())?,
        naive::stackelberg(game.learner(), &game.payoffs()[0]),
    );
    let paid = &solution.opponent_values()[0];
    evidence.counterexample(
        *paid < floor,
        format_args!(
            "in the tie example a certified no-regret menu pays the type {paid}, below its Stackelberg value {floor}."
        ),
    );
    let necessary = "repaired for menus that contain M_NSR, which without ties is all of them: the types' picks meet the three conditions";
    evidence.sample(
        necessary,
        "free of ties",
        no_regret_assignments_are_a_polytope::necessary,
    )?;
    evidence.sample(
        "an assignment that meets them is picked from a valid no-regret menu",
        "with several types",
        no_regret_assignments_are_a_polytope::sufficient,
    )
}

fn algorithm_1(evidence: &mut Evidence) -> Fallible {
    let game = example("tie")?;
    let (printed, best) = (
        solve(&game, &Options::default().class(Class::Algorithm1))?,
        solve(&game, &Options::default())?,
    );
    evidence.save_certificate("tie-algorithm-1", printed.certificate())?;
    evidence.save_certificate("tie-no-regret", best.certificate())?;
    let values = format!(
        "in the tie example Algorithm 1 earns {}, and the best no-regret menu {}; both are certified.",
        printed.upper(),
        best.lower()
    );
    evidence.counterexample(printed.upper() < best.lower(), values);
    let repaired = "the solver matches the printed program, which is the no-regret optimum whenever the game is free of ties";
    evidence.sample(
        repaired,
        "free of ties",
        algorithm_1_solves_its_program::holds,
    )?;
    evidence.untested("the running time");
    let options = Options::default().class(Class::Algorithm1);
    evidence.growth(
        "Algorithm 1 in m = n = k",
        &[5, 10, 20, 40],
        |size| rivals(size, size, size),
        |game| Ok(solve(&game, &options).map(drop)?),
    )
}

fn table_1(evidence: &mut Evidence) -> Fallible {
    evidence.save("table-1.svg", figures::table_1)?;
    let base = example("table-1")?;
    let half = Rational::new(1, 2);
    let printed = naive::profile(
        &[0, 1, 0, 0, 1, 0].map(|used| Rational::from(used) * &half),
        2,
    );
    for epsilon in [(1, 100), (1, 10), (1, 4), (1, 2), (3, 4), (9, 10)]
        .map(|(above, below)| Rational::new(above, below))
    {
        let mut rows = base.learner().to_rows();
        rows[1] = vec![Rational::from(7) + &epsilon, Rational::from(2) + &epsilon];
        let game = Game::new(Matrix::new(rows)?, base.payoffs().to_vec())?;
        let solution = solve(&game, &Options::default().class(Class::Algorithm1))?;
        evidence.save_certificate(
            &format!(
                "table-1-epsilon-{}",
                epsilon.to_string().replace('/', "-over-")
            ),
            solution.certificate(),
        )?;
        let regret = naive::regret(&printed, game.learner());
        let (best, plain, earned) = (
            solution.lower(),
            solution.no_swap_regret(),
            naive::value(&printed, game.learner()),
        );
        evidence.require(
            best > plain && *best == naive::algorithm_1(&game, &Objective::Expected).0 && (regret <= Rational::ZERO) == (epsilon <= half),
            format!("At ε = {epsilon}, Algorithm 1 earns {best} and M_NSR {plain}. The proof's profile earns {earned}, with regret {regret}."),
        );
    }
    Ok(())
}

fn worst_of_priors(game: &Game, draw: &mut Draw) -> Outcome {
    let priors: Vec<_> = (0..2).map(|_| draw.distribution(game.types())).collect();
    let value = |objective: Objective| -> Fallible<Rational> {
        let solution = solve(
            game,
            &Options::default()
                .class(Class::Algorithm1)
                .objective(objective.clone()),
        )?;
        (*solution.lower() == naive::algorithm_1(game, &objective).0)
            .then(|| solution.lower().clone())
            .ok_or_else(|| "the programs differ".into())
    };
    let alone = value(Objective::Priors(priors[..1].to_vec()))?
        .min(value(Objective::Priors(priors[1..].to_vec()))?);
    let (robust, maximin) = (
        value(Objective::Priors(priors))?,
        value(Objective::Maximin)?,
    );
    if maximin <= robust && robust <= alone {
        Ok(maximin < robust)
    } else {
        Err("the values are out of order".into())
    }
}

fn payoffs_by_type(evidence: &mut Evidence) -> Fallible {
    let prior = vec![Rational::new(9, 10), Rational::new(1, 10)];
    let unweighted = Objective::Priors(vec![vec![Rational::new(1, 2); 2]]);
    for seed in 0..200 {
        let random = Game::generate(Family::Rivals, 3, 3, 2, seed)?;
        let rewards = vec![
            None,
            Some(
                Game::generate(Family::Rivals, 3, 3, 1, seed + 1000)?
                    .learner()
                    .clone(),
            ),
        ];
        let game = random.with_rewards(rewards)?.with_prior(prior.clone())?;
        let (summed, best) = (
            solve(&game, &Options::default().objective(unweighted.clone()))?,
            solve(&game, &Options::default())?,
        );
        // The best assignment is no optimum of the plain sum, so this is not a matter of breaking ties.
        let earned = Objective::Expected.value(&game, summed.learner_values())?;
        if earned < *best.lower()
            && unweighted.value(&game, best.learner_values())? < *summed.lower()
        {
            evidence.save_certificate("payoffs-by-type", best.certificate())?;
            let values = format!(
                "{} where weighting by the prior earns {}",
                earned.to_readable(),
                best.lower().to_readable()
            );
            evidence.slip(
 true,
                format_args!(
                    "with the prior (9/10, 1/10) on a 3 × 3 game of seed {seed}, the plain sum earns {values}."
                ),
            );
            break;
        }
    }
    evidence.sample(
        "weighted by the prior, with regret on the base matrix, the optimum matches a naive program",
        "with several types",
        |game, draw| {
            let game = game.clone().with_rewards((0..game.types()).map(|_| Some(draw.matrix(game))).collect())?;
            algorithm_1_solves_its_program::holds(&game, draw).map(|_| game.types() > 1)
        },
    )
}
