//! The game of a formula, whose optima say whether that formula is satisfiable.
//! `docs/open-question.md` has the table and the proof.

use super::{Game, Matrix, Player};
use crate::base::limits::expect_dimensions;
use crate::base::number::{Integer, Rational};
use crate::base::{Error, Result};

/// The proof needs a clause's weight to fall heavily on one of its literals.
const MOST_LITERALS: usize = 3;

/// Variables count from 1, and clauses from 0.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Clause(usize),
    Weight(i64),
    Conflict(i64),
    Yield,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Literal(i64),
    Test,
    Quit,
}

impl Row {
    fn label(self) -> String {
        match self {
            Self::Clause(index) => format!("clause {}", index + 1),
            Self::Weight(variable) => format!("weight {variable}"),
            Self::Conflict(variable) => format!("conflict {variable}"),
            Self::Yield => "yield".into(),
        }
    }
}

impl Column {
    fn label(self) -> String {
        match self {
            Self::Literal(literal) => literal.to_string(),
            Self::Test => "test".into(),
            Self::Quit => "quit".into(),
        }
    }
}

/// Payoffs are whole multiples of η = 1 / (8 N²), so they are worked out in that unit.
struct Formula<'a> {
    clauses: Vec<&'a [i64]>,
    variables: i64,
}

impl<'a> Formula<'a> {
    fn new(clauses: Vec<&'a [i64]>) -> Result<Self> {
        if clauses.is_empty() {
            return Err(Error::input("the formula has no clause; give at least one"));
        }
        for (number, clause) in (1usize..).zip(&clauses) {
            if clause.contains(&0) {
                return Err(Error::input(format!(
                    "clause {number} has the literal 0; variables count from 1, and no 0 ends a clause"
                )));
            }
            if clause.len() > MOST_LITERALS {
                return Err(Error::input(format!(
                    "clause {number} has {} literals; the limit is {MOST_LITERALS}, so split it with new variables",
                    clause.len()
                )));
            }
        }

        let literals = clauses.iter().copied().flatten();
        let Some(variables) = literals.map(|literal| literal.unsigned_abs()).max() else {
            return Err(Error::input(
                "the formula names no variable; give a clause with a literal",
            ));
        };

        let literals =
            usize::try_from(variables).map_or(usize::MAX, |count| count.saturating_mul(2));
        expect_dimensions(
            literals.saturating_add(clauses.len() + 1),
            literals.saturating_add(2),
            literals.saturating_add(1),
        )?;
        Ok(Self {
            clauses,
            variables: variables as i64,
        })
    }

    fn literals(&self) -> impl Iterator<Item = i64> + use<> {
        (1..=self.variables).flat_map(|variable| [variable, -variable])
    }

    fn rows(&self) -> Vec<Row> {
        let clauses = (0..self.clauses.len()).map(Row::Clause);
        let weights = (1..=self.variables).map(Row::Weight);
        let conflicts = (1..=self.variables).map(Row::Conflict);
        clauses
            .chain(weights)
            .chain(conflicts)
            .chain([Row::Yield])
            .collect()
    }

    fn columns(&self) -> Vec<Column> {
        let literals = self.literals().map(Column::Literal);
        literals.chain([Column::Test, Column::Quit]).collect()
    }

    /// This is 1 / η.
    fn one(&self) -> i64 {
        8 * self.variables * self.variables
    }

    /// What the type of the literal `own` gets.
    fn literal_payoff(&self, own: i64, row: Row, column: Column) -> i64 {
        let one_if = |condition: bool| i64::from(condition) * self.one();
        let share = self.one() / self.variables;
        match (row, column) {
            (_, Column::Quit) => 0,
            (Row::Yield, _) => 1,
            (_, Column::Test) => 0,
            // η + [l ∈ C] − 1/N.
            (Row::Clause(index), Column::Literal(literal)) => {
                1 + one_if(self.clauses[index].contains(&literal)) - share
            }
            // η + [own is a literal of v] − 1/N.
            (Row::Weight(variable), Column::Literal(_)) => {
                1 + one_if(own.abs() == variable) - share
            }
            // η − [own is a literal of v, and l = ¬own].
            (Row::Conflict(variable), Column::Literal(literal)) => {
                1 - one_if(own.abs() == variable && literal == -own)
            }
        }
    }
}

fn bystander_payoff(row: Row, column: Column) -> i64 {
    i64::from(column == Column::Test && row != Row::Yield)
}

/// A game whose optima in [`Class::General`](crate::Class::General) say whether a formula is
/// satisfiable. This is our answer to the paper's open question, in `docs/open-question.md`.
///
/// Each clause lists up to three literals, as in DIMACS: `2` is the second variable, and `-2` its
/// negation. The largest that is named gives the number N of variables. With η = 1 / (8 N²), the
/// expected optimum is −4η/7 if the formula is satisfiable, and −3η/7 if not. The maximin optimum
/// is −η or −η/2.
///
/// ```
/// use menusmith::{Class, Options, Rational, reduce_satisfiability, solve};
///
/// let game = reduce_satisfiability(&[[1], [-1]])?;
/// let solution = solve(&game, &Options::default().class(Class::General))?;
/// assert_eq!(*solution.lower(), Rational::new(-3, 7 * 8));
/// # Ok::<(), menusmith::Error>(())
/// ```
///
/// # Errors
/// If the formula has no clause or no literal, a literal is 0, a clause has more than three, or
/// the game would be past the limits in `docs/formats.md`.
pub fn reduce_satisfiability(clauses: &[impl AsRef<[i64]>]) -> Result<Game> {
    let formula = Formula::new(clauses.iter().map(AsRef::as_ref).collect())?;
    let rows = formula.rows();
    let columns = formula.columns();
    let matrix = |payoff: &dyn Fn(Row, Column) -> i64| {
        let cells = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| (row, column)));
        let entries = cells.map(|(row, column)| Integer::from(payoff(row, column)));
        Matrix::of_integers(columns.len(), entries.collect(), formula.one().into())
    };

    let learner = matrix(&|row, column| {
        let others = formula
            .literals()
            .map(|own| formula.literal_payoff(own, row, column));
        -others.fold(bystander_payoff(row, column), i64::max)
    });

    // The bystander has the prior 3/7, and the 2N literals share the rest.
    let mut names = vec!["bystander".to_owned()];
    let mut payoffs = vec![matrix(&bystander_payoff)];
    let mut prior = vec![Rational::new(3, 7)];
    for own in formula.literals() {
        names.push(format!("literal {own}"));
        payoffs.push(matrix(&|row, column| {
            formula.literal_payoff(own, row, column)
        }));
        prior.push(Rational::new(2, 7 * formula.variables));
    }

    let game = Game::new(learner, payoffs)?
        .with_prior(prior)?
        .with_title(format!("The formula {:?}", formula.clauses))
        .with_actions(Player::Learner, rows.into_iter().map(Row::label).collect())?
        .with_actions(
            Player::Opponent,
            columns.into_iter().map(Column::label).collect(),
        )?;
    Ok(Game {
        names: names.into_iter().map(Some).collect(),
        ..game
    })
}
