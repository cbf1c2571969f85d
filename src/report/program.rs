//! The no-regret master program in the CPLEX LP format. No text of the user's goes into it.
//!
//! It has k (k + m) m n terms, which can be gigabytes, so it is made a row at a time.

use std::fmt::Write;

use super::warnings::caveat;
use crate::base::number::{Integer, ONE, Rational, Rounding};
use crate::base::{Diagnostic, Error, Monitor, Result};
use crate::check::Class;
use crate::game::{Game, Matrix};
use crate::lp::Effort;
use crate::solve::pieces::Pieces;

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 6;
/// These tell any two doubles apart.
const DECIMAL_DIGITS: usize = 17;
/// A double is below `2^1024`, and a regret is the difference of two payoffs.
const LARGEST_DOUBLE_BITS: i64 = 1022;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    Fractions,
    /// Decimals, for solvers that work in floating point.
    Decimals,
}

/// With this many types the program has five million rows.
const MAX_TYPES: usize = 2236;

/// The program for the expected value.
pub(crate) struct MasterProgram<'a> {
    game: &'a Game,
    notation: Notation,
    floors: Vec<Rational>,
    /// Whether its optimum is the no-regret optimum, and not just above it.
    is_tight: bool,
}

impl<'a> MasterProgram<'a> {
    pub fn new(game: &'a Game, notation: Notation, monitor: &Monitor) -> Result<Self> {
        let types = game.types();
        if types > MAX_TYPES {
            return Err(Error::input(format!(
                "the game has {types} types, and the program would have a row for each pair of them; the limit is {MAX_TYPES} types, so export a sample"
            )));
        }

        let limit = Rational::power_of_two(LARGEST_DOUBLE_BITS);
        let is_too_large = |matrix: &Matrix| matrix.max() > limit || -matrix.min() > limit;
        if notation == Notation::Decimals && game.matrices().any(is_too_large) {
            return Err(Error::input(
                "a payoff is too large for floating point; use --to lp",
            ));
        }

        let pieces = Pieces::new(game, Class::NoRegret, &Effort::guided(monitor))?;
        Ok(Self {
            game,
            notation,
            floors: pieces.floors(),
            is_tight: pieces.open().is_empty(),
        })
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        (!self.is_tight).then(|| {
            caveat(
                "a type tells equal rows of the learner's matrix apart, so this program's optimum is \
                 only an upper bound",
            )
        })
    }

    /// The text, in pieces of about one row.
    pub fn parts(&self) -> impl Iterator<Item = String> {
        let types = 1..=self.game.types();
        let opening = "\\ p_i_a_j is the weight of cell (a, j) in the profile of type i, and c_i is what type i earns.\n";
        let bounds: String = types
            .clone()
            .map(|type_index| format!(" c_{type_index} free\n"))
            .collect();

        let start = std::iter::once_with(move || {
            format!("{opening}Maximize\n{}Subject To\n", self.objective())
        });
        let rows = types.flat_map(|type_index| self.rows_of(type_index));
        start.chain(rows).chain([format!("Bounds\n{bounds}End\n")])
    }

    fn objective(&self) -> String {
        let mut sum = self.sum("value".into());
        for (type_index, (reward, prior)) in (1..).zip(self.game.rewards().zip(self.game.prior())) {
            let numerators = reward
                .numerators()
                .map(|numerator| numerator * prior.raw_numerator());
            sum.add_profile(
                type_index,
                numerators,
                &(reward.denominator() * prior.raw_denominator()),
            );
        }
        sum.finish("")
    }

    /// The rows on the profile of a type, counted from 1.
    fn rows_of(&self, type_index: usize) -> impl Iterator<Item = String> {
        let learner = self.game.learner();
        let mut total = self.sum(format!("total_{type_index}"));
        total.add_profile(type_index, std::iter::repeat_n(ONE, learner.cells()), &ONE);

        let incentives = (1..)
            .zip(self.game.payoffs())
            .map(move |(envious, payoff)| {
                let mut sum = self.sum(format!("incentive_{envious}_{type_index}"));
                sum.add_profile(type_index, payoff.numerators(), payoff.denominator());
                sum.add(format_args!("- 1 c_{envious}"));
                sum.finish(if envious == type_index {
                    " = 0"
                } else {
                    " <= 0"
                })
            });

        // L(b, j) − L(a, j)
        let regrets = (0..learner.rows()).map(move |rival| {
            let mut sum = self.sum(format!("regret_{type_index}_{}", rival + 1));
            let gains = (0..learner.rows()).flat_map(|action| learner.lead(rival, action));
            sum.add_profile(type_index, gains, learner.denominator());
            sum.finish(" <= 0")
        });

        let floor = self.notation.show(&self.floors[type_index - 1]);
        let floor = format!(" floor_{type_index}: 1 c_{type_index} >= {floor}\n");
        [total.finish(" = 1")]
            .into_iter()
            .chain(incentives)
            .chain(regrets)
            .chain([floor])
    }

    fn sum(&self, name: String) -> RowText {
        RowText {
            text: format!(" {name}:"),
            terms: 0,
            columns: self.game.columns(),
            notation: self.notation,
        }
    }
}

impl Notation {
    fn show(self, value: &Rational) -> String {
        match self {
            Self::Fractions => value.to_string(),
            Self::Decimals => value.to_decimal(DECIMAL_DIGITS, Rounding::Nearest),
        }
    }
}

/// One row's text so far.
struct RowText {
    text: String,
    terms: usize,
    columns: usize,
    notation: Notation,
}

impl RowText {
    fn add(&mut self, term: std::fmt::Arguments) {
        let starts_line = self.terms > 0 && self.terms.is_multiple_of(TERMS_PER_LINE);
        self.text += if starts_line { "\n   " } else { " " };
        self.text.write_fmt(term).expect("a string takes any text");
        self.terms += 1;
    }

    /// A term for each cell whose numerator is not 0.
    fn add_profile(
        &mut self,
        type_index: usize,
        numerators: impl Iterator<Item = Integer>,
        denominator: &Integer,
    ) {
        for (cell, numerator) in numerators
            .enumerate()
            .filter(|(_, numerator)| *numerator != 0)
        {
            let row = cell / self.columns + 1;
            let column = cell % self.columns + 1;
            let sign = if numerator < 0 { '-' } else { '+' };

            // A short integer is the same in both notations, and needs no arithmetic.
            match i32::try_from(&numerator).ok().filter(|_| *denominator == 1) {
                Some(small) => self.add(format_args!(
                    "{sign} {} p_{type_index}_{row}_{column}",
                    small.unsigned_abs()
                )),
                None => {
                    let size = self
                        .notation
                        .show(&Rational::ratio(&numerator, denominator).abs());
                    self.add(format_args!("{sign} {size} p_{type_index}_{row}_{column}"));
                }
            }
        }
    }

    fn finish(mut self, relation: &str) -> String {
        // The format has no empty sum.
        if self.terms == 0 {
            self.add(format_args!("0 p_1_1_1"));
        }
        self.text + relation + "\n"
    }
}
