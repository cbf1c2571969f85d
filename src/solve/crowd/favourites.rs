//! A lower bound for a crowd, from the menu of a sample.
//!
//! Every type takes its favourite of the sample's profiles, and of those that a learner's answers
//! can lead to. Then no type envies another, and those answers hold each to what it is paid.
//!
//! The benchmark `crowds` would show a change in the tuned numbers here.

use std::collections::HashSet;

use super::shorten;
use crate::base::number::{Integer, ONE, ZERO, add_multiple, float_ratio, has_short_multiple};
use crate::base::parallel::{self, Load};
use crate::base::{Stop, Strategy};
use crate::check::Class;
use crate::check::certificate::{self, Answer, Node, Number, Proof};
use crate::game::objective::worst_mean;
use crate::game::{Game, Profile};
use crate::lp::{Field, Floats};
use crate::solve::Solution;
use crate::solve::master::Assignment;
use crate::solve::pieces::Pieces;
use crate::solve::problem::{Incumbent, MasterSolution, Problem};

/// Far above the rounding error of a value between −1 and 1. Exact arithmetic decides among the
/// profiles that seem this near the best.
const NEAR: f64 = 1e-9;

/// Profiles are shortened if their common denominator is longer. Up to this, the certificate of the
/// largest crowd is a few hundred megabytes at most, and it may be exact.
const MAX_BITS: i64 = 4000;

pub(super) fn from_sample(crowd: &Problem, sample: &Solution) -> Result<Incumbent, Stop> {
    let Problem { game, effort, .. } = crowd;
    let offered = sample.profiles();

    if let Some((piece, outcomes)) = unrestricted_answers(game, sample) {
        let offered = [offered, &outcomes].concat();
        let master_solution = master_solution(crowd, choose(crowd, &offered, &[])?)?;

        // Each condition of such a proof is about one type, so no scale matters.
        let piece = certificate::Piece {
            scales: vec![Number::Small(1); game.types()],
            ..piece.clone()
        };
        let menu = crowd
            .pieces
            .menu(&master_solution.assignment.caps, Vec::new(), vec![piece]);
        return Ok(Incumbent {
            master_solution,
            menu,
        });
    }

    // The best that a type can make of constant answers is the play that forces its floor.
    let pieces = crowd.pieces.with_first_answers(effort)?;
    let load = Load::NumbersEach(game.rows() * game.learner().cells());
    let plays = parallel::try_map(game.types(), load, |type_index| {
        Ok::<_, Stop>(pieces.forcing_play(type_index, effort)?.profile(game))
    })?;

    beside_plays(crowd, &pieces, offered, &plays, MAX_BITS)
}

/// The lower bound from the constant answers of `pieces`. Each type's own play must pay it at least its floor there,
/// and no other type more than its floor, unless it is offered too. Profiles are shortened if their
/// common denominator has over `max_bits`.
pub(in crate::solve) fn beside_plays(
    crowd: &Problem,
    pieces: &Pieces,
    offered: &[Profile],
    plays: &[Profile],
    max_bits: i64,
) -> Result<Incumbent, Stop> {
    let mut profiles = choose(crowd, offered, plays)?;
    let totals = profiles.iter().map(|profile| profile.total.clone());

    // A shortened profile is of the class only if the class's limits are there to test it.
    let has_limits = crowd.pieces.class == Class::General || !crowd.limits.is_empty();
    if has_limits && !has_short_multiple(totals, max_bits) {
        profiles = choose(crowd, &shorten::all(crowd, &profiles)?, plays)?;
    }
    Ok(Incumbent {
        master_solution: master_solution(crowd, profiles)?,
        menu: pieces.menu(&pieces.floors(), Vec::new(), pieces.constant_proofs()),
    })
}

/// The sample's proof of validity, if it serves for any types, with the profiles that it holds to
/// the caps. One with regions has multipliers for each type, and a type cover weighs the types.
fn unrestricted_answers<'a>(
    game: &Game,
    sample: &'a Solution,
) -> Option<(&'a certificate::Piece, Vec<Profile>)> {
    if sample.class() != Class::General {
        return None;
    }
    let piece = &sample.certificate().file().menu.as_ref()?.pieces[0];
    let outcomes = match &piece.proof {
        Proof::Constant(answer) => {
            let mix = Strategy::of_weights(weights_of(game, answer));
            let columns = 0..game.columns();
            columns
                .map(|column| Profile::in_column(&mix, column, game.columns()))
                .collect()
        }
        Proof::OpponentCover(nodes) => cover_outcomes(game, nodes)?,
        Proof::TypeCover(_) => return None,
    };
    Some((piece, outcomes))
}

fn weights_of(game: &Game, answer: &Answer) -> Vec<Integer> {
    let mut weights = vec![ZERO; game.rows()];
    for (action, weight) in &answer.mix {
        weights[*action] += weight.weight();
    }
    weights
}

/// A cell's condition for the vertices p and q says that the profile `x_p ⊗ v_q + x_q ⊗ v_p` meets
/// every cap. These are those profiles. A cell of higher degree has too many of them to offer.
fn cover_outcomes(game: &Game, nodes: &[Node]) -> Option<Vec<Profile>> {
    let columns = game.columns();
    let corner = |axis| {
        (0..columns)
            .map(|column| if column == axis { ONE } else { ZERO })
            .collect()
    };
    let mut waiting: Vec<Vec<Vec<Integer>>> = vec![(0..columns).map(corner).collect()];

    let mut outcomes = Vec::new();
    for node in nodes {
        let vertices = waiting.pop().expect("the checker accepted this tree");
        match node {
            Node::Split(first, second) => {
                waiting.extend([
                    half(&vertices, *second, *first),
                    half(&vertices, *first, *second),
                ]);
            }
            Node::PolynomialCell(_) => return None,
            Node::Cell(answers) => {
                let mixes: Vec<Vec<Integer>> = answers
                    .iter()
                    .map(|answer| weights_of(game, answer))
                    .collect();
                for (first, second) in
                    (0..columns).flat_map(|second| (0..=second).map(move |first| (first, second)))
                {
                    let mut weights = vec![ZERO; game.learner().cells()];
                    for (action, row) in weights.chunks_mut(columns).enumerate() {
                        add_multiple(row, &mixes[first][action], &vertices[second]);
                        add_multiple(row, &mixes[second][action], &vertices[first]);
                    }
                    outcomes.push(Profile::of_weights(
                        game.learner().size(),
                        weights.into_iter().enumerate(),
                    ));
                }
            }
        }
    }
    Some(outcomes)
}

/// The cell in which one vertex has moved halfway to another. All are doubled, to stay whole.
fn half(vertices: &[Vec<Integer>], moved: usize, toward: usize) -> Vec<Vec<Integer>> {
    let vertex = |number: usize| {
        let partner = if number == moved { toward } else { number };
        let pairs = vertices[number].iter().zip(&vertices[partner]);
        pairs.map(|(own, other)| own + other).collect()
    };
    (0..vertices.len()).map(vertex).collect()
}

/// Each type takes its favourite of what is `offered`, and its own play if it has one. Ties go to
/// the learner.
fn choose(
    crowd: &Problem,
    offered: &[Profile],
    own_plays: &[Profile],
) -> Result<Vec<Profile>, Stop> {
    let game = crowd.game;
    let mut seen = HashSet::new();
    let offered: Vec<&Profile> = offered
        .iter()
        .filter(|profile| seen.insert(&profile.cells))
        .collect();
    let in_floats = |profile: &&Profile| {
        let cells = profile.cells.iter();
        cells
            .map(|(cell, weight)| (*cell, float_ratio(weight, &profile.total)))
            .collect()
    };
    let rough: Vec<Vec<(usize, f64)>> = offered.iter().map(in_floats).collect();

    parallel::try_map(
        game.types(),
        Load::NumbersEach(offered.len()),
        |type_index| {
            crowd.effort.poll()?;
            let payoff = &game.payoffs()[type_index];
            let values: Vec<f64> = rough
                .iter()
                .map(|cells| Floats.gather(0.0, cells, &payoff.line().float))
                .collect();
            let most = values.iter().copied().fold(f64::MIN, f64::max);
            let near = offered
                .iter()
                .zip(values)
                .filter(|(_, value)| *value >= most - NEAR);

            let options = own_plays
                .get(type_index)
                .into_iter()
                .chain(near.map(|(profile, _)| *profile));
            Ok(Profile::best(options, [payoff, game.reward(type_index)]).clone())
        },
    )
}

fn master_solution(crowd: &Problem, profiles: Vec<Profile>) -> Result<MasterSolution, Stop> {
    let assignment = Assignment::of(crowd.game, profiles, &crowd.effort.monitor)?;
    let value = worst_mean(&crowd.weightings, &assignment.earnings);
    Ok(MasterSolution {
        assignment,
        bound: value.clone(),
        value,
    })
}
