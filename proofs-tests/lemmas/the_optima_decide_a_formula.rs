//! Our answer to the open question: the optima of a formula's game, and the moves of its optimal
//! learner, agree with the formula's truth table. The random game only sets the formula's size.

use menusmith::learn::{Committed, play};
use menusmith::{
    Class, Game, Objective, Options, Rational, Solution, Strategy, reduce_satisfiability, solve,
};

use super::{Constant, Outcome};
use crate::naive::cases::Draw;

/// The fallback's bound would ask for far more, but it settles against one column well before this.
const ROUNDS: u64 = 300;

struct Formula {
    clauses: Vec<Vec<i64>>,
    variables: i64,
}

impl Formula {
    /// Short clauses are the likelier, so that many formulas are unsatisfiable.
    fn draw(game: &Game, draw: &mut Draw) -> Self {
        let most_variables = game.types().min(2);
        let mut clauses = Vec::new();
        for _ in 0..game.rows() {
            let length = 1 + draw.below(3).min(draw.below(3));
            let literal = |_| (1 + draw.below(most_variables) as i64) * [1, -1][draw.below(2)];
            clauses.push((0..length).map(literal).collect::<Vec<i64>>());
        }

        let variables = clauses.iter().flatten().map(|literal| literal.abs()).max();
        Self {
            variables: variables.expect("each clause has a literal"),
            clauses,
        }
    }

    fn is_satisfiable(&self) -> bool {
        (0..1 << self.variables).any(|truth: u32| {
            let holds = |&literal: &i64| (truth >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
            self.clauses.iter().all(|clause| clause.iter().any(holds))
        })
    }

    /// This is `above / below` times η.
    fn etas(&self, above: i64, below: i64) -> Rational {
        Rational::new(above, below * 8 * self.variables.pow(2))
    }

    /// The gap is half of the η/14 that tells the two cases apart.
    fn solve(&self, objective: Objective) -> menusmith::Result<Solution> {
        let options = Options::default()
            .class(Class::General)
            .objective(objective)
            .gap(self.etas(1, 28));
        solve(&reduce_satisfiability(&self.clauses)?, &options)
    }
}

fn agrees_with_the_truth_table(formula: &Formula) -> Result<(), Box<dyn std::error::Error>> {
    let is_satisfiable = formula.is_satisfiable();
    let (expected, maximin) = if is_satisfiable {
        (formula.etas(-4, 7), formula.etas(-1, 1))
    } else {
        (formula.etas(-3, 7), formula.etas(-1, 2))
    };

    let solution = formula.solve(Objective::Expected)?;
    for (solution, optimum) in [
        (&solution, expected),
        (&formula.solve(Objective::Maximin)?, maximin),
    ] {
        ensure!(*solution.lower() <= optimum && optimum <= *solution.upper());
        ensure!(solution.upper() - solution.lower() <= formula.etas(1, 28));
    }

    // The last row is `yield`, and the last column but one is `test`.
    let game = solution.game();
    let test = game.columns() - 2;
    let mut learner = Committed::new(solution.certificate())?;
    let mut opponent = Constant(Strategy::pure(test, game.columns()));
    let played = play(game, &mut learner, &mut opponent, ROUNDS)?;
    let yielded = &played.to_rows()[game.rows() - 1][test];
    ensure!((*yielded > Rational::new(1, 2)) == is_satisfiable);
    Ok(())
}

fn on_formulas(are_satisfiable: bool, game: &Game, draw: &mut Draw) -> Outcome {
    let formula = Formula::draw(game, draw);
    if formula.is_satisfiable() != are_satisfiable {
        return Ok(false);
    }
    agrees_with_the_truth_table(&formula)
        .map_err(|error| format!("{:?}: {error}", formula.clauses))?;
    Ok(true)
}

pub fn when_satisfiable(game: &Game, draw: &mut Draw) -> Outcome {
    on_formulas(true, game, draw)
}

pub fn when_unsatisfiable(game: &Game, draw: &mut Draw) -> Outcome {
    on_formulas(false, game, draw)
}
