//! `solve_concave`.

use std::time::Duration;

use menusmith::{
    Class, Error, Family, Game, Objective, Options, Rational, Status, Tangent, check_for, solve,
    solve_concave,
};

use super::{example, number};
use crate::lemmas::concave_objectives_are_enclosed::Quadratic;
use crate::naive::{self, dot, grid, lp};

/// The most that the learner can earn from the second type with `first` from the first, or the
/// least, under cuts `h · caps ≥ floor`.
fn second_earnings(
    game: &Game,
    cuts: &[(Vec<Rational>, Rational)],
    first: &Rational,
    sign: i64,
) -> Option<Rational> {
    let cells = game.rows() * game.columns();
    let on = |owner: usize, entries: Vec<Rational>| {
        let mut row = vec![Rational::ZERO; 2 * cells];
        row.splice(owner * cells..(owner + 1) * cells, entries);
        row
    };
    let payoff = |index: usize| naive::flat(&game.payoffs()[index]);
    let times = |entries: Vec<Rational>, factor: &Rational| {
        entries
            .iter()
            .map(|entry| entry * factor)
            .collect::<Vec<_>>()
    };

    let mut rows = lp::equal(on(0, naive::flat(game.reward(0))), first.clone()).to_vec();
    for owner in 0..2 {
        rows.extend(lp::equal(
            on(owner, vec![Rational::ONE; cells]),
            Rational::ONE,
        ));
        rows.push((
            naive::minus(&on(1 - owner, payoff(owner)), &on(owner, payoff(owner))),
            Rational::ZERO,
        ));
    }
    for (h, floor) in cuts {
        rows.push((
            [times(payoff(0), &-&h[0]), times(payoff(1), &-&h[1])].concat(),
            -floor,
        ));
    }
    let sign = Rational::from(sign);
    lp::maximise(&on(1, times(naive::flat(game.reward(1)), &sign)), &rows)
        .map(|(value, _)| value * sign)
}

#[test]
fn risk_aversion_matches_a_fine_grid_on_two_types() {
    let game = example("irrational");
    let zeros = [Rational::ZERO, Rational::ZERO];
    let cut = |h: Vec<Rational>| (h.clone(), grid::violation_at_weighting(&game, &zeros, &h));
    let cuts: Vec<_> = grid::points(2, 40).into_iter().map(cut).collect();
    let neutral = solve(&game, &Options::default().class(Class::General)).unwrap();
    for aversion in ["1/2", "3", "40"].map(number) {
        // The mean, less the aversion times the variance.
        let value = |first: &Rational, second: &Rational| {
            let spread = (first - second) / Rational::from(2);
            (first + second) / Rational::from(2) - &aversion * &spread * &spread
        };
        let objective = |earned: &[Rational]| {
            let pull = &aversion * (&earned[0] - &earned[1]) / Rational::from(2);
            Tangent::new(
                value(&earned[0], &earned[1]),
                vec![number("1/2") - &pull, number("1/2") + &pull],
            )
        };
        let options = Options::default().class(Class::General).gap(number("1e-6"));
        let found = solve_concave(&game, &options, objective).unwrap();

        // For given earnings from the first type, the objective peaks 1 / aversion above them.
        let best_at = |first: Rational| {
            let least = second_earnings(&game, &cuts, &first, -1)?;
            let most = second_earnings(&game, &cuts, &first, 1)?;
            Some((
                value(
                    &first,
                    &(&first + Rational::ONE / &aversion).clamp(least, most),
                ),
                first,
            ))
        };
        // That is concave, so each grid need only refine the last one's best point.
        let mut best = (Rational::ZERO, Rational::ONE);
        for steps in [5, 25, 125, 625, 3125, 15625] {
            let points = (-5..=5).map(|step| &best.1 + Rational::new(step, steps));
            best = points.filter_map(best_at).max().unwrap();
        }
        let (on_grid, _) = best;
        assert!(
            (found.lower() - &on_grid).abs() < number("3e-4"),
            "{} {}",
            found.lower().to_f64(),
            on_grid.to_f64()
        );
        assert!(found.upper() - found.lower() <= number("1e-6") && found.upper() < neutral.lower());
    }
}

#[test]
fn an_increasing_objective_has_a_certificate_for_the_given_game() {
    let game = example("patrol");
    for class in [Class::NoRegret, Class::General] {
        let logarithms = |earned: &[Rational]| {
            let wealth = earned.iter().map(|earned| earned.to_f64() + 9.0);
            let value: f64 = wealth.clone().map(f64::ln).sum();
            let slopes = wealth.map(|wealth| Rational::try_from(1.0 / wealth).unwrap());
            Tangent::new(Rational::try_from(value).unwrap(), slopes.collect())
        };
        let found = solve_concave(&game, &Options::default().class(class), logarithms).unwrap();
        assert_eq!(found.status(), Status::Complete);
        check_for(found.certificate(), &game.to_json()).unwrap();
    }
}

#[test]
fn a_stop_keeps_an_enclosure() {
    let game = Game::generate(Family::Rivals, 4, 4, 8, 1).unwrap();
    let objective = Quadratic {
        slopes: vec![Rational::ONE; 8],
        peak: vec![Rational::ZERO; 8],
    };
    for class in [Class::NoRegret, Class::General] {
        let options = Options::default()
            .class(class)
            .gap(number("1e-30"))
            .time_limit(Duration::from_secs(2));
        let found = solve_concave(&game, &options, |earned| objective.tangent(earned)).unwrap();
        assert!(found.status() == Status::TimeLimit && found.lower() < found.upper());
    }
}

#[test]
fn a_bad_function_or_setting_is_named() {
    let game = example("pricing");
    let refusal = |options: Options, objective: fn(&[Rational]) -> Tangent| match solve_concave(
        &game, &options, objective,
    ) {
        Err(Error::Input(cause)) => cause,
        other => panic!("{other:?}"),
    };
    let convex = |earned: &[Rational]| {
        Tangent::new(
            dot(earned, earned),
            earned
                .iter()
                .map(|earned| earned * Rational::from(2))
                .collect(),
        )
    };
    let short = |earned: &[Rational]| Tangent::new(earned[0].clone(), vec![Rational::ONE]);

    for class in [Class::NoRegret, Class::General] {
        assert!(refusal(Options::default().class(class), convex).contains("not concave"));
    }
    assert!(refusal(Options::default(), short).contains("slope"));
    for options in [
        Options::default().class(Class::Fixed),
        Options::default().spite(Rational::ONE),
        Options::default().gap(Rational::ZERO),
        Options::default().objective(Objective::Maximin),
    ] {
        assert!(refusal(options, convex).contains("cannot go with"));
    }
}
