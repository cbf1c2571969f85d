//! The theorems in Coq hold for any moves within a tolerance of the ideal ones. This replays the
//! learners' plays by the rules of `LearnerStatement.v`, with exact totals and 160-bit exponentials,
//! and measures how much of that tolerance their floats take.

use dashu_float::FBig;
use menusmith::learn::{BlackwellAbort, BlumMansour, Committed, Hedge, Learner, Opponent};
use menusmith::{Game, Matrix, Menu, Rational, Strategy};
use serde_json::Value;

use super::{example, number};
use crate::lemmas::Wanderer;
use crate::lemmas::committed_keeps_its_promises::drawn_solutions;
use crate::lemmas::regret_bounds_hold::Spoiler;
use crate::naive::{self, cases, cases::Draw};

type Mix = Vec<Rational>;

const PRECISION: usize = 160;

fn precise(value: &Rational) -> FBig {
    let whole = |digits: String| {
        FBig::from_parts(digits.parse().unwrap(), 0)
            .with_precision(PRECISION)
            .value()
    };
    whole(value.numerator().to_string()) / whole(value.denominator().to_string())
}

fn exact(value: FBig) -> Rational {
    let scale = Rational::from(1u64 << 60) * Rational::from(1u64 << 60);
    number(&(value * precise(&scale)).to_int().value().to_string()) / scale
}

/// In proportion to exp(η · total), with η = 2 √(ln d / (1 + S)).
fn ideal_weights(shares: &Rational, totals: &[Rational]) -> Mix {
    let logarithm = precise(&Rational::from(totals.len())).ln();
    let rate = (logarithm / precise(&(shares + Rational::ONE))).sqrt() * FBig::from(2u8);
    let best = totals.iter().max().unwrap();
    let weight = |total: &Rational| exact((&rate * precise(&(total - best))).exp());

    let weights: Mix = totals.iter().map(weight).collect();
    let sum: Rational = weights.iter().cloned().sum();
    weights.iter().map(|weight| weight / &sum).collect()
}

fn total_variation(x: &[Rational], z: &[Rational]) -> Rational {
    let differences = x
        .iter()
        .zip(z)
        .map(|(first, second)| (first - second).abs());
    differences.sum::<Rational>() / Rational::from(2)
}

/// A quotient whose divisor is 0 only if it is too.
fn share(value: Rational, divisor: &Rational) -> Rational {
    if *divisor == Rational::ZERO {
        value
    } else {
        value / divisor
    }
}

/// What the rounds so far add up to, and the rule on the next move.
enum Replay {
    /// The gains are the rows of a matrix, scaled to [0, 1].
    Hedge {
        gains: Vec<Mix>,
        rounds: Rational,
        totals: Mix,
    },
    /// Each choice stands for some actions, and has its own copy of Hedge.
    BlumMansour {
        gains: Vec<Mix>,
        choices: Vec<Vec<usize>>,
        shares: Mix,
        totals: Vec<Mix>,
    },
    /// Each half-space has its entries less its bound, over its width.
    Blackwell {
        excesses: Vec<Vec<Mix>>,
        rounds: Rational,
        totals: Mix,
    },
}

fn scaled_rows(matrix: &Matrix, least: &Rational, width: &Rational) -> Vec<Mix> {
    let scaled = |row: Mix| {
        row.iter()
            .map(|entry| share(entry - least, width))
            .collect()
    };
    matrix.to_rows().into_iter().map(scaled).collect()
}

fn gains_of(game: &Game) -> Vec<Mix> {
    scaled_rows(
        game.learner(),
        &game.learner().min(),
        &game.learner().range(),
    )
}

fn by_choice(choices: &[Vec<usize>], x: &[Rational]) -> Mix {
    let share = |actions: &Vec<usize>| actions.iter().map(|&action| x[action].clone()).sum();
    choices.iter().map(share).collect()
}

fn by_column(rows: &[Mix], x: &[Rational]) -> Mix {
    let column = |column: usize| {
        rows.iter()
            .zip(x)
            .map(|(row, share)| &row[column] * share)
            .sum()
    };
    (0..rows[0].len()).map(column).collect()
}

impl Replay {
    fn hedge(game: &Game) -> Self {
        Self::Hedge {
            gains: gains_of(game),
            rounds: Rational::ZERO,
            totals: vec![Rational::ZERO; game.rows()],
        }
    }

    fn blum_mansour(game: &Game, choices: Vec<Vec<usize>>) -> Self {
        let gains = gains_of(game);
        let zeros = vec![Rational::ZERO; choices.len()];
        Self::BlumMansour {
            gains: choices
                .iter()
                .map(|actions| gains[actions[0]].clone())
                .collect(),
            totals: vec![zeros.clone(); choices.len()],
            shares: zeros,
            choices,
        }
    }

    fn blackwell(menu: &Menu) -> Self {
        let excess = |(matrix, bound): &(Matrix, Rational)| {
            let width = (matrix.max() - bound).max(bound - matrix.min());
            scaled_rows(matrix, bound, &width)
        };
        Self::Blackwell {
            excesses: menu.half_spaces().iter().map(excess).collect(),
            rounds: Rational::ZERO,
            totals: vec![Rational::ZERO; menu.half_spaces().len()],
        }
    }

    /// The least tolerance at which the rule allows this move. It is negative if the move holds the
    /// weighted excess below 0.
    fn tolerance_of(&self, x: &[Rational]) -> Rational {
        match self {
            Self::Hedge { rounds, totals, .. } => {
                total_variation(x, &ideal_weights(rounds, totals)) / Rational::from(x.len())
            }
            Self::BlumMansour {
                choices,
                shares,
                totals,
                ..
            } => {
                let z = by_choice(choices, x);
                let advice = shares
                    .iter()
                    .zip(totals)
                    .map(|(share, own)| ideal_weights(share, own));
                total_variation(&z, &by_column(&Vec::from_iter(advice), &z))
                    / Rational::from(z.len())
            }
            Self::Blackwell {
                excesses,
                rounds,
                totals,
            } => {
                let by_half_space = Vec::from_iter(excesses.iter().map(|rows| by_column(rows, x)));
                let weighted = by_column(&by_half_space, &ideal_weights(rounds, totals));
                weighted.into_iter().max().unwrap() / Rational::from(x.len() + 1)
            }
        }
    }

    fn add_round(&mut self, x: &[Rational], y: &[Rational]) {
        let credit = |totals: &mut Mix, gains: &[Mix], share: &Rational| {
            for (total, row) in totals.iter_mut().zip(gains) {
                *total += share * naive::dot(row, y);
            }
        };
        match self {
            Self::Hedge {
                gains,
                rounds,
                totals,
            } => {
                credit(totals, gains, &Rational::ONE);
                *rounds += Rational::ONE;
            }
            Self::BlumMansour {
                gains,
                choices,
                shares,
                totals,
            } => {
                for (choice, share) in by_choice(choices, x).into_iter().enumerate() {
                    credit(&mut totals[choice], gains, &share);
                    shares[choice] += share;
                }
            }
            Self::Blackwell {
                excesses,
                rounds,
                totals,
            } => {
                for (total, rows) in totals.iter_mut().zip(excesses) {
                    *total +=
                        (Rational::ONE + naive::dot(&by_column(rows, x), y)) / Rational::from(2);
                }
                *rounds += Rational::ONE;
            }
        }
    }

    /// Fails if a move is outside the tolerance of 2⁻³⁰, and returns the largest share of it that one
    /// took. An exponential is slow, so the rounds that are measured grow apart by a third.
    fn follow(
        mut self,
        learner: &mut dyn Learner,
        opponent: &mut dyn Opponent,
        rounds: u64,
    ) -> f64 {
        let mut most = -Rational::from(1u64 << 30);
        let mut next_measured = 1;
        for round in 1..=rounds {
            let own = learner.next_move().unwrap();
            let reply = opponent.reply(&own).unwrap();
            if round == next_measured || round == rounds {
                most =
                    most.max(self.tolerance_of(&own.probabilities()) * Rational::from(1u64 << 30));
                assert!(
                    most <= Rational::ONE,
                    "round {round} takes {} of it",
                    most.to_f64()
                );
                next_measured += 1 + next_measured / 3;
            }
            learner.observe(&reply).unwrap();
            self.add_round(&own.probabilities(), &reply.probabilities());
        }
        most.to_f64()
    }
}

fn each_action(game: &Game) -> Vec<Vec<usize>> {
    (0..game.rows()).map(|action| vec![action]).collect()
}

fn opponent(game: &Game, draw: &mut Draw) -> Box<dyn Opponent> {
    match draw.below(2) {
        0 => Box::new(Wanderer::new(game, draw)),
        _ => Box::new(Spoiler(game.learner().to_rows())),
    }
}

#[test]
fn on_random_games_in_each_learner_and_each_fallback() {
    const ROUNDS: u64 = 300;
    // Hedge, Blum–Mansour, and the fallbacks by pieces and by approachability.
    let mut most = [f64::NEG_INFINITY; 4];
    let mut note = |kind: usize, share: f64| most[kind] = most[kind].max(share);

    for seed in 0..60 {
        let (game, draw) = &mut cases::seeded(seed);
        note(
            0,
            Replay::hedge(game).follow(&mut Hedge::new(game), &mut *opponent(game, draw), ROUNDS),
        );
        let replay = Replay::blum_mansour(game, each_action(game));
        note(
            1,
            replay.follow(
                &mut BlumMansour::new(game),
                &mut *opponent(game, draw),
                ROUNDS,
            ),
        );
        if game.columns() == 1 {
            continue;
        }

        for solution in drawn_solutions(game, draw).unwrap() {
            let game = solution.game();
            let mut learner = Committed::new(solution.certificate()).unwrap();
            let even = vec![Rational::new(1, game.columns() as i64); game.columns()];
            learner.observe(&Strategy::new(&even).unwrap()).unwrap();

            let text = solution.certificate().to_json();
            let file: Value = serde_json::from_str(&text).unwrap();
            let pieces = file["menu"]["pieces"].as_array().unwrap().iter();
            let actions =
                pieces.map(|piece| serde_json::from_value(piece["actions"].clone()).unwrap());
            let (kind, replay) = if text.contains("-cover") {
                (3, Replay::blackwell(&solution.menu()))
            } else {
                (2, Replay::blum_mansour(game, actions.collect()))
            };
            note(
                kind,
                replay.follow(&mut learner, &mut *opponent(game, draw), ROUNDS),
            );
        }
    }
    // The rounding of the moves shows in the first three. A cover leaves its fallback some room.
    println!("the shares of the tolerance are {most:?}");
    assert!(most[..3].iter().all(|share| *share > 0.01) && most[3].is_finite());
}

/// The errors in the totals add up, so this is where the floats would leave the tolerance.
#[test]
fn over_a_long_play() {
    let rounds = std::env::var("REPLAY_ROUNDS").map_or(30_000, |rounds| rounds.parse().unwrap());
    let game = &example("patrol");
    let spoiler = &mut Spoiler(game.learner().to_rows());
    let menu = &Menu::no_regret(game);
    let shares = [
        Replay::hedge(game).follow(&mut Hedge::new(game), spoiler, rounds),
        Replay::blum_mansour(game, each_action(game)).follow(
            &mut BlumMansour::new(game),
            spoiler,
            rounds,
        ),
        Replay::blackwell(menu).follow(&mut BlackwellAbort::new(menu), spoiler, rounds),
    ];
    println!("the shares of the tolerance are {shares:?}");
    assert!(shares.iter().all(|share| *share > 0.0));
}

#[test]
#[should_panic(expected = "takes")]
fn a_learner_with_another_rule_is_outside_it() {
    let game = &example("patrol");
    let spoiler = &mut Spoiler(game.learner().to_rows());
    Replay::hedge(game).follow(&mut BlumMansour::new(game), spoiler, 10);
}
