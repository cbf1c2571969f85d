//! Theorems 4.11 and 4.14: the separation oracle puts Φ in S(δ), or cuts it off from S.
//!
//! Each property makes its own game, and goes near the boundary of S, where the oracle has the
//! hardest choice.

use menusmith::{Game, Matrix, Options, Profile, Rational, Separation, separate};

use super::Outcome;
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;
use crate::naive::{self, dot, grid};

const HALVINGS: usize = 10;
/// These give over 140 digits.
const NEWTON_STEPS: usize = 7;
/// A case on the curve takes most of a second, so only one in this many is run.
const CURVE_COST: usize = 10;

fn random_game(
    draw: &mut Draw,
    rows: usize,
    columns: usize,
    types: usize,
) -> menusmith::Result<Game> {
    let mut matrix =
        || Matrix::new((0..rows).map(|_| (0..columns).map(|_| draw.signed(9)).collect::<Vec<_>>()));
    Game::new(
        matrix()?,
        (0..types).map(|_| matrix()).collect::<Result<_, _>>()?,
    )
}

/// Two actions a side, and up to seven types.
pub fn in_small_games(_: &Game, draw: &mut Draw) -> Outcome {
    let types = 3 + draw.below(5);
    near_the_boundary(&random_game(draw, 2, 2, types)?, draw)
}

/// Two types, and up to five actions for the opponent.
pub fn with_few_types(_: &Game, draw: &mut Draw) -> Outcome {
    let columns = 3 + draw.below(3);
    near_the_boundary(&random_game(draw, 3, columns, 2)?, draw)
}

/// Random games are nearly always decided with no slack. In `irrational.json` the caps (7 − 3√3, 1)
/// are on a curve, and need one. The hypothesis is that the case is run, and its slack is positive.
pub fn on_a_curve(_: &Game, draw: &mut Draw) -> Outcome {
    if draw.below(CURVE_COST) != 0 {
        return Ok(false);
    }
    let game = Game::from_json(include_str!("../../examples/games/irrational.json"))?;
    let delta = Rational::new(1, 10 + draw.below(1000) as i64);

    // Newton's method gives √3 from above, and 3 over that is below it.
    let three = Rational::from(3);
    let mut root = Rational::from(2);
    for _ in 0..NEWTON_STEPS {
        root = (&root + &three / &root) / Rational::from(2);
    }
    let caps = [Rational::from(7) - Rational::from(9) / root, Rational::ONE];

    // The first row pays each type 0 or 3.
    let in_first_row = |cap: &Rational| {
        let share = cap / &three;
        naive::profile(
            &[
                Rational::ONE - &share,
                share,
                Rational::ZERO,
                Rational::ZERO,
            ],
            2,
        )
    };
    let assignment: Vec<Profile> = caps.iter().map(in_first_row).collect();
    let options = Options::default().gap(delta.clone());
    let Separation::Inside(slack) = separate(&game, &assignment, &options)? else {
        return Err("a member of S was cut off".into());
    };
    ensure!(slack <= delta);
    Ok(slack > Rational::ZERO)
}

/// Bisects. The hypothesis is that both answers were given.
fn near_the_boundary(game: &Game, draw: &mut Draw) -> Outcome {
    let delta = Rational::new(1, [10, 1000][draw.below(2)]);
    let options = Options::default().gap(delta.clone());
    let favourites: Vec<Profile> = game.payoffs().iter().map(naive::favourite).collect();
    let others: Vec<Profile> = (0..game.types()).map(|_| draw.profile(game)).collect();

    let mut share = Rational::new(1, 2);
    let mut step = share.clone();
    let mut planes = Vec::new();
    let mut member = None;
    for _ in 0..HALVINGS {
        let pairs = favourites.iter().zip(&others);
        let assignment: Vec<Profile> = pairs
            .map(|(best, other)| naive::blend(best, other, &share))
            .collect();
        let caps = naive::caps(game, &assignment);
        step /= Rational::from(2);

        match separate(game, &assignment, &options)? {
            Separation::Inside(slack) => {
                ensure!(Rational::ZERO <= slack && slack <= delta);
                member = Some(caps.iter().map(|cap| cap + &slack).collect::<Vec<_>>());
                share -= &step;
            }
            Separation::Hyperplane { weights, floor, .. } => {
                ensure!(dot(&weights, &caps) < floor);
                ensure!(
                    floor
                        <= grid::violation_at_weighting(
                            game,
                            &vec![Rational::ZERO; game.types()],
                            &weights
                        )
                );
                planes.push((weights, floor));
                share += step.clone();
            }
            _ => return Err("the oracle gave an unknown answer".into()),
        }
    }

    // The last member is the lowest. In these games the twin is exact.
    let Some(member) = member else {
        return Ok(false);
    };
    ensure!(has_answers(game, &member));
    ensure!(
        planes
            .iter()
            .all(|(weights, floor)| dot(weights, &member) >= *floor)
    );
    Ok(!planes.is_empty())
}
