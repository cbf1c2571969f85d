//! Games with symmetry, penalties, long decimals or very many rows. The checker confirms each
//! answer, so these test that there is one, and that it is as sharp as it should be.

use menusmith::{
    Class, Family, Game, Matrix, Monitor, Objective, Options, Rational, Verdict, solve, validity,
};

use super::{mapped, number, rebuilt};
use crate::naive::cases::Draw;

fn general() -> Options {
    Options::default().class(Class::General)
}

fn table<R, C>(rows: &[R], columns: &[C], payoff: impl Fn(&R, &C) -> Rational) -> Matrix {
    Matrix::new(rows.iter().map(|row| {
        columns
            .iter()
            .map(|column| payoff(row, column))
            .collect::<Vec<_>>()
    }))
    .unwrap()
}

/// On three fields, with each type's weights for them.
fn blotto(soldiers: i64, weights: &[[i64; 3]]) -> Game {
    let firsts = 0..=soldiers;
    let splits: Vec<[i64; 3]> = firsts
        .flat_map(|a| (0..=soldiers - a).map(move |b| [a, b, soldiers - a - b]))
        .collect();
    let won = |weights: [i64; 3], own: &[i64; 3], other: &[i64; 3]| {
        let halves =
            (0..3).map(|field| weights[field] * (1 + (own[field] - other[field]).signum()));
        Rational::new(halves.sum(), 2)
    };

    let types = weights
        .iter()
        .map(|&weights| table(&splits, &splits, |row, column| won(weights, column, row)));
    Game::new(
        table(&splits, &splits, |row, column| won([1; 3], row, column)),
        types.collect(),
    )
    .unwrap()
}

#[test]
fn copying_the_opponent_settles_blotto_exactly() {
    for seed in 0..4 {
        let mut draw = Draw(seed);
        let weights: Vec<[i64; 3]> = (0..6 + seed)
            .map(|_| [(); 3].map(|()| 1 + draw.below(4) as i64))
            .collect();
        let game = blotto(3, &weights);
        assert!(solve(&game, &general()).unwrap().is_exact(), "seed {seed}");
    }

    let weights: Vec<[i64; 3]> = (0..9)
        .map(|index| [1 + index % 3, 1 + index / 3, 2])
        .collect();
    let halves: Vec<Rational> = weights
        .iter()
        .map(|weights| Rational::new(weights.iter().sum(), 2))
        .collect();
    let found = validity(&blotto(3, &weights), &halves, &Options::default()).unwrap();
    assert_eq!(*found.verdict(), Verdict::Valid);
}

#[test]
fn an_optimum_that_one_cell_proves_comes_out_exact() {
    for seed in [1, 8, 15, 27, 32] {
        let game = Game::generate(Family::Ties, 4, 4, 3, seed).unwrap();
        for exact_only in [false, true] {
            let solution = solve(&game, &general().exact_only(exact_only)).unwrap();
            assert_eq!(
                [solution.lower(), solution.upper()],
                [&Rational::ONE; 2],
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_large_simplex_has_a_good_bound_before_any_tree() {
    let game = Game::generate(Family::Uniform, 12, 12, 12, 2).unwrap();
    let solution = solve(&game, &general().gap(number("5"))).unwrap();
    assert_eq!(solution.history().last().unwrap().cells, 1);

    let found = validity(
        &game,
        solution.opponent_values(),
        &Options::default().gap(number("5")),
    )
    .unwrap();
    assert!(matches!(
        found.verdict(),
        Verdict::Valid | Verdict::ValidWithin(_)
    ));
}

/// Some cells of each matrix get one of these payoffs.
fn with_outliers(game: &Game, outliers: &[&str], draw: &mut Draw) -> Game {
    let mut change = |matrix: &Matrix| {
        mapped(matrix, |row, column| match outliers.get(draw.below(12)) {
            Some(outlier) => number(outlier),
            None => matrix.get(row, column),
        })
    };
    let learner = change(game.learner());
    Game::new(learner, game.payoffs().iter().map(change).collect()).unwrap()
}

#[test]
fn penalties_and_bonuses_leave_the_optimum_as_the_exact_simplex_finds_it() {
    for (seed, outliers) in (0..).zip(
        [
            &["-1e12"][..],
            &["-1e30", "1e15"],
            &["1e400"],
            &["1e-30", "-1e20"],
        ]
        .repeat(3),
    ) {
        let game = Game::generate(Family::Rivals, 4, 4, 3, seed).unwrap();
        let game = with_outliers(&game, outliers, &mut Draw(seed));
        let [guided, exact] = [false, true]
            .map(|exact_only| solve(&game, &Options::default().exact_only(exact_only)).unwrap());
        assert_eq!(
            [guided.lower(), guided.no_swap_regret()],
            [exact.upper(), exact.no_swap_regret()]
        );
    }
}

#[test]
fn penalties_and_bonuses_leave_the_best_fixed_mix_as_trying_every_response_finds_it() {
    let outliers = [&["-1e9"][..], &["-1e30", "1e15"], &["1e400"], &["-1e12"; 6]];
    for (seed, outliers) in (0..).zip(outliers.repeat(6)) {
        let game = Game::generate(Family::Rivals, 4, 3, 3, seed).unwrap();
        let game = with_outliers(&game, outliers, &mut Draw(seed));
        let objective = [Objective::Expected, Objective::Maximin][seed as usize / 4 % 2].clone();
        let best = crate::naive::fixed_mix(&game, &objective);

        let solution = solve(
            &game,
            &Options::default().class(Class::Fixed).objective(objective),
        )
        .unwrap();
        assert_eq!(
            [solution.lower(), solution.upper()],
            [&best; 2],
            "seed {seed}"
        );
    }
}

/// The slow solve goes without the one minimax mix and the evident best responses.
#[test]
fn a_type_in_pure_conflict_forces_what_each_program_gives() {
    for seed in 0..40 {
        let family = [Family::Rivals, Family::Ties][seed as usize % 2];
        let columns = if seed < 2 { 400 } else { 4 };
        let drawn = Game::generate(family, 5, columns, 1, seed).unwrap();
        let learner = drawn.learner();
        let opposed = mapped(learner, |row, column| {
            drawn.payoffs()[0].get(0, column) - learner.get(row, column) * number("3/2")
        });

        // A row that is never a best response changes no value, but ends the pure conflict.
        let with_row = |matrix: &Matrix, last: &dyn Fn(usize) -> Rational| {
            let last = (0..columns).map(last).collect();
            Matrix::new(matrix.to_rows().into_iter().chain([last])).unwrap()
        };
        let padded = Game::new(
            with_row(learner, &|_| number("-9999")),
            vec![with_row(&opposed, &|_| Rational::ZERO)],
        )
        .unwrap();
        let game = Game::new(learner.clone(), vec![opposed]).unwrap();

        let options = Options::default().class(Class::NoSwapRegret);
        let quick = solve(&game, &options).unwrap();
        let slow = solve(&padded, &options.exact_only(true)).unwrap();
        assert_eq!(
            [quick.lower(), quick.no_swap_regret()],
            [slow.upper(), slow.no_swap_regret()],
            "seed {seed}"
        );
    }
}

#[test]
fn the_size_of_a_penalty_costs_few_more_steps() {
    let steps = |penalty| {
        let game = Game::generate(Family::Rivals, 10, 10, 10, 3).unwrap();
        let monitor = Monitor::default();
        solve(
            &with_outliers(&game, &[penalty], &mut Draw(1)),
            &Options::default().monitor(&monitor),
        )
        .unwrap();
        monitor.steps()
    };
    assert!(steps("-1e30") < 4 * steps("-1e6"));
}

/// One matrix's ordinary payoffs are a little wider than the others', and so its gap is narrower.
#[test]
fn a_penalty_is_tempered_alike_in_every_matrix() {
    let steps = |penalty, stretch: i32| {
        let game = Game::generate(Family::Rivals, 6, 6, 6, 1).unwrap();
        let mut payoffs = game.payoffs().to_vec();
        payoffs[0] = mapped(&payoffs[0], |row, column| {
            payoffs[0].get(row, column) * Rational::from(stretch)
        });
        let game = Game::new(game.learner().clone(), payoffs).unwrap();

        let monitor = Monitor::default();
        let options = Options::default().class(Class::Fixed).monitor(&monitor);
        solve(&with_outliers(&game, &[penalty], &mut Draw(1)), &options).unwrap();
        monitor.steps()
    };
    for stretch in [1, 4] {
        let ordinary = steps("-1e6", stretch);
        for penalty in ["-1e9", "-1e12", "-1e30"] {
            let ratio = steps(penalty, stretch) as f64 / ordinary as f64;
            assert!(ratio < 3.0, "{penalty}, {stretch}: {ratio}");
        }
    }
}

#[test]
fn payoffs_of_every_length_scale_the_optimum() {
    // Around each length at which lifting or pricing changes its arithmetic.
    let game = Game::generate(Family::Rivals, 6, 6, 6, 1).unwrap();
    let plain = solve(&game, &Options::default()).unwrap();
    for digits in [9, 10, 16, 26, 27, 28, 36, 60] {
        let factor = number(&"7".repeat(digits));
        let scaled =
            |matrix: &Matrix| mapped(matrix, |row, column| matrix.get(row, column) * &factor);
        let solution = solve(&rebuilt(&game, scaled, scaled), &Options::default()).unwrap();
        assert_eq!(
            *solution.lower(),
            plain.lower() * &factor,
            "{digits} digits"
        );
    }
}

#[test]
fn rows_that_are_never_best_change_no_value_of_a_leader() {
    for seed in 0..6 {
        let small = Game::generate(
            [Family::Rivals, Family::Ties][seed as usize % 2],
            6,
            4,
            2,
            seed,
        )
        .unwrap();
        let mut draw = Draw(seed);

        // Means of two rows, some of them lowered: dominated weakly or strictly.
        let mut rows = small.learner().to_rows();
        for _ in 0..600 {
            let [first, second] = [(); 2].map(|()| rows[draw.below(6)].clone());
            let share = draw.share();
            let mut blend = |(own, other): (Rational, Rational)| {
                (own - &other) * &share + other - Rational::from(draw.below(3).saturating_sub(1))
            };
            let row = first.into_iter().zip(second).map(&mut blend).collect();
            rows.push(row);
        }

        // The types dislike the new rows, so they can force no more than before.
        let extended = |payoff: &Matrix| {
            let mut all = payoff.to_rows();
            all.resize(rows.len(), vec![number("-5000"); 4]);
            Matrix::new(all).unwrap()
        };
        let tall = Game::new(
            Matrix::new(rows.clone()).unwrap(),
            small.payoffs().iter().map(extended).collect(),
        )
        .unwrap();

        let values = |game: &Game| -> Vec<Rational> {
            let found = menusmith::stackelberg(game, menusmith::Player::Opponent).unwrap();
            found
                .into_iter()
                .map(|equilibrium| equilibrium.value)
                .collect()
        };
        assert_eq!(values(&tall), values(&small), "seed {seed}");
        assert!(
            solve(&tall, &Options::default().class(Class::Algorithm1))
                .unwrap()
                .is_exact()
        );
    }
}

/// Enough types that their incentive rows are added only as they are violated.
const CROWD: usize = 252;

#[test]
fn a_crowd_of_copies_earns_what_its_originals_do() {
    let options = [
        Options::default(),
        Options::default().objective(Objective::Maximin),
        general().gap(number("1")),
    ];
    for (seed, options) in (0..).zip(options.iter().cycle().take(6)) {
        let few = Game::generate(Family::Rivals, 3, 3, 6, seed).unwrap();
        let outliers: &[&str] = if seed == 3 { &["-1e30"] } else { &[] };
        let few = with_outliers(&few, outliers, &mut Draw(seed));

        // A copy has its own units, and the same preferences.
        let copy = |index: usize| {
            let payoff = &few.payoffs()[index % few.types()];
            let unit = Rational::from(1 + index / few.types());
            mapped(payoff, |row, column| payoff.get(row, column) * &unit)
        };
        let crowd = Game::new(few.learner().clone(), (0..CROWD).map(copy).collect()).unwrap();

        let [few, crowd] = [few, crowd].map(|game| solve(&game, options).unwrap());
        assert!(
            few.lower() <= crowd.upper() && crowd.lower() <= few.upper(),
            "seed {seed}"
        );
    }
}

#[test]
fn the_exact_simplex_adds_the_rows_that_a_crowd_needs() {
    let game = Game::generate(Family::Ties, 2, 2, CROWD, 1).unwrap();
    let [guided, exact] = [false, true]
        .map(|exact_only| solve(&game, &Options::default().exact_only(exact_only)).unwrap());
    assert_eq!(guided.lower(), exact.upper());
}
