//! Slow and obvious twins of the solver, and small random games. They use only the public API, and
//! serve the tests, the paper checks and the benchmarks alike.
#![allow(dead_code, reason = "each user needs a different part")]

pub mod answers;
pub mod cases;
pub mod grid;
pub mod hedge;
pub mod lp;
pub mod menus;
pub mod phases;
mod polynomial;

use menusmith::{Game, Matrix, Objective, Profile, Rational};

pub type Table = Vec<Vec<Rational>>;

pub fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

pub fn minus(left: &[Rational], right: &[Rational]) -> Vec<Rational> {
    left.iter().zip(right).map(|(a, b)| a - b).collect()
}

pub fn flat(matrix: &Matrix) -> Vec<Rational> {
    matrix.to_rows().concat()
}

pub fn value(profile: &Profile, matrix: &Matrix) -> Rational {
    dot(&profile.to_rows().concat(), &flat(matrix))
}

pub fn caps(game: &Game, assignment: &[Profile]) -> Vec<Rational> {
    assignment
        .iter()
        .zip(game.payoffs())
        .map(|(profile, payoff)| value(profile, payoff))
        .collect()
}

pub fn is_incentive_compatible(game: &Game, assignment: &[Profile]) -> bool {
    game.payoffs()
        .iter()
        .zip(caps(game, assignment))
        .all(|(payoff, cap)| assignment.iter().all(|other| value(other, payoff) <= cap))
}

/// Row by row of the profile, what each action would have gained in those rounds.
fn gains(profile: &Profile, learner: &Matrix) -> Table {
    let rows = learner.to_rows();
    profile
        .to_rows()
        .iter()
        .zip(&rows)
        .map(|(played, own)| {
            rows.iter()
                .map(|other| dot(played, &minus(other, own)))
                .collect()
        })
        .collect()
}

pub fn regret(profile: &Profile, learner: &Matrix) -> Rational {
    let gains = gains(profile, learner);
    (0..learner.rows())
        .map(|action| gains.iter().map(|row| &row[action]).sum())
        .max()
        .unwrap()
}

pub fn swap_regret(profile: &Profile, learner: &Matrix) -> Rational {
    gains(profile, learner)
        .into_iter()
        .map(|row| row.into_iter().max().unwrap())
        .sum()
}

/// An action's lead over each action, column by column.
pub fn leads(learner: &Matrix, action: usize) -> Table {
    let rows = learner.to_rows();
    rows.iter()
        .map(|other| minus(&rows[action], other))
        .collect()
}

/// The most that the opponent can make an action beat all different rows by, and a mix that does it.
pub fn margin(learner: &Matrix, action: usize) -> (Rational, Vec<Rational>) {
    let mut leads = leads(learner, action);
    leads.retain(|lead| lead.iter().any(|entry| *entry != Rational::ZERO));
    leads.push(vec![Rational::ONE; learner.columns()]);
    lp::maximin(&leads, &[]).unwrap()
}

/// Whether each action is the only best response to some mix, or a best response to none.
pub fn is_free_of_ties(learner: &Matrix) -> bool {
    let rows = learner.to_rows();
    (0..rows.len()).all(
        |action| match margin(learner, action).0.cmp(&Rational::ZERO) {
            std::cmp::Ordering::Less => true,
            std::cmp::Ordering::Equal => false,
            std::cmp::Ordering::Greater => {
                rows.iter().filter(|row| **row == rows[action]).count() == 1
            }
        },
    )
}

pub fn has_equal_rows(learner: &Matrix) -> bool {
    let rows = learner.to_rows();
    (1..rows.len()).any(|action| rows[..action].contains(&rows[action]))
}

/// One linear program per response.
pub fn stackelberg(follower: &Matrix, payoff: &Matrix) -> Rational {
    let against =
        |action: usize| lp::maximin(&payoff.to_rows()[action..=action], &leads(follower, action));
    (0..follower.rows())
        .filter_map(against)
        .map(|(value, _)| value)
        .max()
        .unwrap()
}

/// What a type can force from every no-regret learner.
pub fn no_regret_floor(learner: &Matrix, payoff: &Matrix) -> Rational {
    let (rows, own) = (learner.to_rows(), payoff.to_rows());
    let kept = (0..rows.len()).filter(|&action| margin(learner, action).0 > Rational::ZERO);
    let group = |action: usize| {
        (0..rows.len())
            .filter(|&other| rows[other] == rows[action])
            .map(|other| own[other].clone())
            .collect::<Table>()
    };
    kept.map(|action| {
        lp::maximin(&group(action), &leads(learner, action))
            .unwrap()
            .0
    })
    .max()
    .unwrap()
}

pub fn weightings(game: &Game, objective: &Objective) -> Table {
    match objective {
        Objective::Priors(priors) => priors.clone(),
        Objective::Maximin => (0..game.types())
            .map(|i| {
                (0..game.types())
                    .map(|j| u32::from(i == j).into())
                    .collect()
            })
            .collect(),
        _ => vec![game.prior().to_vec()],
    }
}

/// The paper's linear program, written out in full: the optimum, and an assignment that reaches it.
pub fn master(game: &Game, objective: &Objective, floors: &[Rational]) -> (Rational, Vec<Profile>) {
    master_within(game, objective, floors, &gains_from_fixed(game), &[])
}

/// Cell by cell, what always playing each action would gain.
pub fn gains_from_fixed(game: &Game) -> Table {
    let own = flat(game.learner());
    let gains = |fixed: &Vec<Rational>| {
        let repeated: Vec<Rational> = fixed.iter().cycle().take(own.len()).cloned().collect();
        minus(&repeated, &own)
    };
    game.learner().to_rows().iter().map(gains).collect()
}

/// Cell by cell, what playing each action in place of each other would gain.
pub fn gains_from_swaps(game: &Game) -> Table {
    let in_row = |gains: &Vec<Rational>, row: usize| {
        let keep = |(cell, gain): (usize, &Rational)| {
            gain * Rational::from(u32::from(cell / game.columns() == row))
        };
        gains.iter().enumerate().map(keep).collect()
    };
    let fixed = gains_from_fixed(game);
    fixed
        .iter()
        .flat_map(|gains| (0..game.rows()).map(move |row| in_row(gains, row)))
        .collect()
}

/// The same program for profiles on which none of `gains` is positive, and which earn the learner
/// `least_earnings` from the first few types.
pub fn master_within(
    game: &Game,
    objective: &Objective,
    floors: &[Rational],
    gains: &Table,
    least_earnings: &[Rational],
) -> (Rational, Vec<Profile>) {
    let (types, cells) = (game.types(), game.rows() * game.columns());
    // The last variable is the objective less the learner's least payoff, so that it is not negative.
    let least = (0..types)
        .map(|index| game.reward(index).min())
        .min()
        .unwrap();
    let on = |owner: usize, entries: Vec<Rational>| {
        let mut row = vec![Rational::ZERO; types * cells + 1];
        row.splice(owner * cells..(owner + 1) * cells, entries);
        row
    };
    let (zero, mut rows) = (on(0, vec![Rational::ZERO; cells]), Vec::new());
    for (owner, payoff) in game.payoffs().iter().enumerate() {
        rows.extend(lp::equal(
            on(owner, vec![Rational::ONE; cells]),
            Rational::ONE,
        ));
        rows.push((minus(&zero, &on(owner, flat(payoff))), -&floors[owner]));
        rows.extend((0..types).map(|other| {
            (
                minus(&on(other, flat(payoff)), &on(owner, flat(payoff))),
                Rational::ZERO,
            )
        }));
        rows.extend(
            gains
                .iter()
                .map(|gain| (on(owner, gain.clone()), Rational::ZERO)),
        );
        if let Some(least) = least_earnings.get(owner) {
            rows.push((minus(&zero, &on(owner, flat(game.reward(owner)))), -least));
        }
    }
    for weighting in weightings(game, objective) {
        let weighted = (0..types).flat_map(|owner| {
            flat(game.reward(owner))
                .into_iter()
                .map(move |entry| (owner, entry))
        });
        rows.push((
            weighted
                .map(|(owner, entry)| -entry * &weighting[owner])
                .chain([Rational::ONE])
                .collect(),
            -&least,
        ));
    }
    let mut cost = zero;
    cost[types * cells] = Rational::ONE;
    let (best, point) = lp::maximise(&cost, &rows).unwrap();
    (
        best + least,
        point
            .chunks_exact(cells)
            .take(types)
            .map(|weights| profile(weights, game.columns()))
            .collect(),
    )
}

pub fn algorithm_1(game: &Game, objective: &Objective) -> (Rational, Vec<Profile>) {
    master(
        game,
        objective,
        &game
            .payoffs()
            .iter()
            .map(|payoff| stackelberg(game.learner(), payoff))
            .collect::<Vec<_>>(),
    )
}

/// The best fixed mix: one linear program for each tuple of responses.
pub fn fixed_mix(game: &Game, objective: &Objective) -> Rational {
    fixed_mix_within(game, objective, &[])
}

/// The same, among the mixes that earn the learner `least_earnings` from the first few types.
pub fn fixed_mix_within(
    game: &Game,
    objective: &Objective,
    least_earnings: &[Rational],
) -> Rational {
    let columns = game.columns();
    let column = |matrix: &Matrix, column: usize| -> Vec<Rational> {
        (0..game.rows())
            .map(|row| matrix.get(row, column))
            .collect()
    };

    let with_responses = |tuple: usize| {
        let mut region = Vec::new();
        let mut earnings = vec![Vec::new(); game.rows()];
        for (index, payoff) in game.payoffs().iter().enumerate() {
            let response = tuple / columns.pow(index as u32) % columns;
            region.extend(
                (0..columns).map(|rival| minus(&column(payoff, response), &column(payoff, rival))),
            );
            if let Some(least) = least_earnings.get(index) {
                region.push(
                    column(game.reward(index), response)
                        .iter()
                        .map(|earned| earned - least)
                        .collect(),
                );
            }
            for (row, earned) in earnings
                .iter_mut()
                .zip(column(game.reward(index), response))
            {
                row.push(earned);
            }
        }
        let means =
            |weighting: &Vec<Rational>| earnings.iter().map(|row| dot(weighting, row)).collect();
        let options: Table = weightings(game, objective).iter().map(means).collect();
        lp::maximin(&options, &region).map(|(value, _)| value)
    };
    (0..columns.pow(game.types() as u32))
        .filter_map(with_responses)
        .max()
        .unwrap()
}

pub fn profile(weights: &[Rational], columns: usize) -> Profile {
    Profile::new(&Matrix::new(weights.chunks(columns).map(<[_]>::to_vec)).unwrap()).unwrap()
}

/// The first cell with the largest payoff.
pub fn favourite(payoff: &Matrix) -> Profile {
    let entries = flat(payoff);
    let best = entries.iter().position(|entry| *entry == payoff.max());
    let weights: Vec<Rational> = (0..entries.len())
        .map(|cell| u32::from(Some(cell) == best).into())
        .collect();
    profile(&weights, payoff.columns())
}

/// `share` of the first and the rest of the second.
pub fn blend(first: &Profile, second: &Profile, share: &Rational) -> Profile {
    let (first, second) = (first.to_rows(), second.to_rows().concat());
    profile(
        &first
            .concat()
            .iter()
            .zip(&second)
            .map(|(a, b)| (a - b) * share + b)
            .collect::<Vec<_>>(),
        first[0].len(),
    )
}

/// The largest value under `payoff` of a profile in the half-spaces.
pub fn support(half_spaces: &[(Matrix, Rational)], payoff: &Matrix) -> Option<Rational> {
    let mut rows: Vec<_> = half_spaces
        .iter()
        .map(|(matrix, bound)| (flat(matrix), bound.clone()))
        .collect();
    rows.extend(lp::equal(
        vec![Rational::ONE; payoff.rows() * payoff.columns()],
        Rational::ONE,
    ));
    lp::maximise(&flat(payoff), &rows).map(|(value, _)| value)
}
