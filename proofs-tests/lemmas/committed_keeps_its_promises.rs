//! Lemma B.1 over finitely many rounds: the learner of a certificate keeps every bound that it states.
//!
//! Random opponents stay far from those bounds. So these ones press on them: they are greedy for one
//! bound's payoffs, or alternate between two columns, and they deviate at once.

use menusmith::learn::{BestResponder, Committed, Guarantee, Opponent, play};
use menusmith::{Class, Game, Matrix, Profile, Rational, Solution, Strategy, solve};

use super::regret_bounds_hold::Spoiler;
use super::{Outcome, coarse};
use crate::naive::{self, cases::Draw};

/// A term in √T that is missing from a bound shows once it outgrows the constant terms.
const ROUNDS: u64 = 3000;

/// What a learner promises over some rounds.
pub struct Promises<'a> {
    learner: &'a Committed,
    guarantee: Guarantee,
    /// What each type earns by following.
    by_following: Vec<Rational>,
    least_earnings: Option<Vec<Rational>>,
}

impl<'a> Promises<'a> {
    pub fn new(learner: &'a Committed, rounds: u64) -> menusmith::Result<Self> {
        let game = learner.game();
        let mut by_following = Vec::new();
        for (index, payoff) in game.payoffs().iter().enumerate() {
            let mut follower = BestResponder::to_committed(learner, index)?;
            let played = play(game, &mut learner.clone(), &mut follower, rounds)?;
            by_following.push(played.value(payoff));
        }
        Ok(Self {
            learner,
            guarantee: learner.guarantee(rounds),
            by_following,
            least_earnings: learner.least_earnings(rounds),
        })
    }

    /// Fails if the play breaks one. The hypothesis is that a type did as well as by following, and
    /// that the learner was promised more than its least payoff from that type.
    pub fn are_kept_by(&self, played: &Profile) -> Outcome {
        let game = self.learner.game();
        if let Some(bound) = &self.guarantee.regret {
            ensure!(naive::regret(played, game.learner()) <= *bound);
        }
        if let Some(bound) = &self.guarantee.swap_regret {
            ensure!(naive::swap_regret(played, game.learner()) <= *bound);
        }

        let most_paid = self.guarantee.opponent_values.as_ref().ok_or("no caps")?;
        let mut applied = false;
        for (index, payoff) in game.payoffs().iter().enumerate() {
            let paid = played.value(payoff);
            ensure!(paid <= most_paid[index]);

            let Some((least, spite)) = self.least_earnings.as_ref().zip(self.learner.spite())
            else {
                continue;
            };
            // A type that gives up D costs the learner at most D / E.
            let given_up = (&self.by_following[index] - paid).max(Rational::ZERO);
            let reward = game.reward(index);
            ensure!(played.value(reward) >= &least[index] - &given_up / spite);
            applied |= given_up == Rational::ZERO && least[index] > reward.min();
        }
        Ok(applied)
    }
}

/// Takes the column that pays most by some payoffs, after a mixed move that breaks the protocol.
struct Greedy {
    /// By column, then row. Floats are enough, since any move is fair.
    payoff: Vec<Vec<f64>>,
    has_deviated: bool,
}

impl Greedy {
    fn new(payoff: &Matrix) -> Self {
        let column = |column| {
            let rows = 0..payoff.rows();
            rows.map(|row| payoff.get(row, column).to_f64()).collect()
        };
        Self {
            payoff: (0..payoff.columns()).map(column).collect(),
            has_deviated: false,
        }
    }
}

impl Opponent for Greedy {
    fn reply(&mut self, learner_move: &Strategy) -> menusmith::Result<Strategy> {
        let columns = self.payoff.len();
        if !std::mem::replace(&mut self.has_deviated, true) {
            return Strategy::new(&vec![Rational::new(1, columns as i64); columns]);
        }

        let x = Vec::from_iter(learner_move.probabilities().iter().map(Rational::to_f64));
        let paid = |column: usize| -> f64 {
            let by_row = x.iter().zip(&self.payoff[column]);
            by_row.map(|(share, entry)| share * entry).sum()
        };
        let best = (0..columns).max_by(|&first, &second| paid(first).total_cmp(&paid(second)));
        Ok(Strategy::pure(best.unwrap_or(0), columns))
    }
}

/// Stays on each of two moves in turn, for a number of rounds.
struct Alternating {
    moves: [Strategy; 2],
    stay: usize,
    round: usize,
}

impl Opponent for Alternating {
    fn reply(&mut self, _: &Strategy) -> menusmith::Result<Strategy> {
        self.round += 1;
        Ok(self.moves[self.round / self.stay % 2].clone())
    }
}

/// `U_i − E R_i`.
pub fn spiteful(game: &Game, index: usize, spite: &Rational) -> Matrix {
    let entry = |row, column| {
        game.payoffs()[index].get(row, column) - spite * game.reward(index).get(row, column)
    };
    let row = |row| Vec::from_iter((0..game.columns()).map(|column| entry(row, column)));
    Matrix::new((0..game.rows()).map(row)).expect("the game has a cell")
}

fn pressing_opponents(solution: &Solution, draw: &mut Draw) -> Vec<Box<dyn Opponent>> {
    let game = solution.game();
    let mut opponents: Vec<Box<dyn Opponent>> = vec![Box::new(Spoiler(game.learner().to_rows()))];
    for index in 0..game.types() {
        let spite = solution.spite().cloned().unwrap_or_default();
        opponents.push(Box::new(Greedy::new(&spiteful(game, index, &spite))));
    }

    let first = draw.below(game.columns());
    let columns = [first, (first + 1) % game.columns()];
    opponents.push(Box::new(Alternating {
        moves: columns.map(|column| Strategy::pure(column, game.columns())),
        stay: [1, 2, 20][draw.below(3)],
        round: 0,
    }));
    opponents
}

/// Fails if one of the pressing opponents makes this solution's learner break a promise.
pub fn press(solution: &Solution, draw: &mut Draw) -> Outcome {
    let learner = Committed::new(solution.certificate())?;
    let promises = Promises::new(&learner, ROUNDS)?;

    let mut has_fallen_back = false;
    for mut opponent in pressing_opponents(solution, draw) {
        let mut playing = learner.clone();
        promises.are_kept_by(&play(
            solution.game(),
            &mut playing,
            &mut *opponent,
            ROUNDS,
        )?)?;
        has_fallen_back |= playing.has_fallen_back();
    }
    Ok(has_fallen_back)
}

/// The game with one more row, which pays the learner as its first does, and the types at random.
fn with_an_equal_row(game: &Game, draw: &mut Draw) -> menusmith::Result<Game> {
    let extended = |matrix: &Matrix, source: &Matrix| {
        let first_row = source.to_rows().into_iter().take(1);
        Matrix::new(matrix.to_rows().into_iter().chain(first_row))
    };
    let mut payoffs = Vec::new();
    for payoff in game.payoffs() {
        payoffs.push(extended(payoff, &draw.matrix(game))?);
    }
    Game::new(extended(game.learner(), game.learner())?, payoffs)
}

/// One in any class of menus, and one without swap regret where the learner has equal rows. That
/// class has the most ways to prove a cap.
pub fn drawn_solutions(game: &Game, draw: &mut Draw) -> menusmith::Result<[Solution; 2]> {
    let other = [Class::NoRegret, Class::Algorithm1, Class::General][draw.below(3)];
    let widened = with_an_equal_row(game, draw)?;

    let mut solved = |game: &Game, class: Class| {
        let options = coarse().class(class).objective(draw.objective(game));
        match draw.below(4) {
            0 => solve(game, &options),
            power => solve(game, &options.spite(Rational::new(1 << (4 * power), 64))),
        }
    };
    Ok([solved(game, other)?, solved(&widened, Class::NoSwapRegret)?])
}

/// The hypothesis is that both learners fell back.
pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let [first, second] = drawn_solutions(game, draw)?;
    Ok(press(&first, draw)? & press(&second, draw)?)
}
