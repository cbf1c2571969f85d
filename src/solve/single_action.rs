//! The lower bound, in the class `general`, from playing one action for ever.

use super::master::{Assignment, Master};
use super::problem::{Incumbent, MasterSolution, Problem};
use crate::base::Stop;
use crate::base::number::{ONE, Rational};
use crate::check::certificate::{self, Answer, Number, Proof};
use crate::game::objective::worst_mean;
use crate::game::{Game, Profile};

/// Each type's best response to an action. Ties go to the learner.
fn responses(game: &Game, action: usize) -> impl Iterator<Item = usize> {
    game.payoffs()
        .iter()
        .zip(game.rewards())
        .map(move |(payoff, reward)| {
            let rank = |&column: &usize| (&payoff.row(action)[column], &reward.row(action)[column]);
            (0..game.columns())
                .max_by_key(rank)
                .expect("there is a column")
        })
}

/// The better of the incumbent and the best single action. `master` has no cuts yet.
pub(super) fn improve(
    incumbent: Incumbent,
    problem: &Problem,
    master: &Master,
) -> Result<Incumbent, Stop> {
    let mut single = best(problem)?;
    if single.master_solution.value <= incumbent.master_solution.value {
        return Ok(incumbent);
    }

    // Other profiles may earn more under the same caps.
    let mut master = master.clone();
    master.set_floors(&single.master_solution.assignment.caps);
    single.master_solution = problem.optimise(&mut master)?;
    Ok(single)
}

/// The best action by the problem's weightings, with its proof.
pub(super) fn best(problem: &Problem) -> Result<Incumbent, Stop> {
    let Problem { game, effort, .. } = problem;
    let mut values = Vec::with_capacity(game.rows());
    for action in 0..game.rows() {
        effort.monitor.poll_after(game.types() * game.columns())?;
        let earned = game.rewards().zip(responses(game, action));
        let earnings: Vec<Rational> = earned
            .map(|(reward, column)| reward.get(action, column))
            .collect();
        values.push(worst_mean(&problem.weightings, &earnings));
    }
    let (action, value) = (values.into_iter().enumerate())
        .max_by(|(_, first), (_, second)| first.cmp(second))
        .expect("there is an action");

    let in_cell = |column| {
        Profile::of_weights(
            game.learner().size(),
            [(action * game.columns() + column, ONE)],
        )
    };
    let assignment = Assignment::of(
        game,
        responses(game, action).map(in_cell).collect(),
        &effort.monitor,
    )?;
    let piece = certificate::Piece {
        actions: (0..game.rows()).collect(),
        scales: vec![Number::Small(1); game.types()],
        proof: Proof::Constant(Answer {
            mix: vec![(action, Number::Small(1))],
            multipliers: Vec::new(),
        }),
    };
    Ok(Incumbent {
        menu: problem
            .pieces
            .menu(&assignment.caps, Vec::new(), vec![piece]),
        master_solution: MasterSolution {
            assignment,
            bound: value.clone(),
            value,
        },
    })
}
