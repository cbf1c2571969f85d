//! A payoff matrix, held as integers so that exact sums need no gcd.

use std::sync::Arc;

use crate::error::counted;
use crate::lp::Line;
use crate::number::{Integer, ONE, Rational, bits, float_ratio, lcm};
use crate::{Error, Result};

/// The longest common denominator of a game, in bits: nearly 20,000 digits.
const MAX_COMMON_BITS: i64 = 66_000;
/// How many bits a game's payoffs may take over that denominator.
pub(crate) const MAX_BITS: i64 = 300_000_000;

/// A matrix of exact payoffs. Rows are the learner's actions. Cloning is cheap.
#[derive(Clone)]
pub struct Matrix(pub(crate) Arc<Payoffs>);

/// The payoff of a cell is `(centred[cell] + offset) / denominator`.
pub(crate) struct Payoffs {
    rows: usize,
    columns: usize,
    /// Centred on zero, so that a large constant costs the guide no precision.
    pub centred: Vec<Integer>,
    pub offset: Integer,
    pub denominator: Integer,
    pub line: Arc<Line>,
    /// `centred / denominator / 2^exponent`, which lies in [−1, 1].
    pub float: Vec<f64>,
    pub exponent: i64,
    extremes: [Integer; 2],
}

/// The common denominator of `cells` payoffs, unless it is past the limits.
pub(crate) fn common_denominator(
    denominators: impl Iterator<Item = Integer>,
    cells: usize,
) -> Result<Integer> {
    let mut common = ONE;
    for denominator in denominators {
        common = lcm(common, &denominator);
        if bits(&common) > MAX_COMMON_BITS.min(MAX_BITS / cells as i64) {
            return Err(Error::input(format!(
                "the numbers' common denominator is past the limit of {MAX_COMMON_BITS} bits, or {MAX_BITS} bits over all cells"
            )));
        }
    }
    Ok(common)
}

impl Matrix {
    /// A matrix from its rows, which must be equal in length and not empty.
    pub fn new<T: Into<Rational>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self> {
        let (mut entries, mut columns) = (Vec::new(), None);
        for (index, row) in rows.into_iter().enumerate() {
            let before = entries.len();
            entries.extend(row.into_iter().map(Into::<Rational>::into));
            let length = entries.len() - before;
            let wanted = *columns.get_or_insert(length);
            if length != wanted {
                return Err(Error::input(format!(
                    "row {} has {}, but row 1 has {wanted}",
                    index + 1,
                    counted(length, "number")
                )));
            }
        }
        let columns = columns
            .filter(|&columns| columns > 0)
            .ok_or_else(|| Error::input("the matrix is empty"))?;
        let denominator =
            common_denominator(entries.iter().map(Rational::raw_denominator), entries.len())?;
        let longest = entries
            .iter()
            .map(|entry| bits(&entry.raw_numerator()))
            .max()
            .unwrap_or(0);
        if (longest + bits(&denominator)) * entries.len() as i64 > MAX_BITS {
            return Err(Error::input(format!(
                "the payoffs are past the limit of {MAX_BITS} bits over all cells"
            )));
        }
        Ok(Self::of_integers(
            columns,
            entries
                .iter()
                .map(|entry| entry.times(&denominator))
                .collect(),
            denominator,
        ))
    }

    pub(crate) fn of_integers(
        columns: usize,
        mut centred: Vec<Integer>,
        denominator: Integer,
    ) -> Self {
        let extremes = [centred.iter().min(), centred.iter().max()]
            .map(|extreme| extreme.expect("it has a cell").clone());
        let offset = (&extremes[0] + &extremes[1]) >> 1u32;
        centred.iter_mut().for_each(|entry| *entry -= &offset);
        let line = Line::new(&centred);
        let whole = bits(&denominator) - 1;
        let scale = float_ratio(&(ONE << whole), &denominator);
        let (float, exponent) = (
            line.float.iter().map(|entry| entry * scale).collect(),
            line.bits - whole,
        );
        let rows = centred.len() / columns;
        Self(Arc::new(Payoffs {
            rows,
            columns,
            centred,
            offset,
            denominator,
            line,
            float,
            exponent,
            extremes,
        }))
    }

    /// The number of the learner's actions.
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    /// The number of the opponent's actions.
    pub fn columns(&self) -> usize {
        self.0.columns
    }

    /// The payoff of one cell, counted from 0.
    ///
    /// # Panics
    /// If the cell is outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Rational {
        self.uncentre(&self.row(row)[column], &ONE)
    }

    /// The smallest payoff.
    pub fn min(&self) -> Rational {
        Rational::ratio(&self.0.extremes[0], &self.0.denominator)
    }

    /// The largest payoff.
    pub fn max(&self) -> Rational {
        Rational::ratio(&self.0.extremes[1], &self.0.denominator)
    }

    /// The largest payoff less the smallest.
    pub fn range(&self) -> Rational {
        self.max() - self.min()
    }

    /// All payoffs, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        (0..self.rows())
            .map(|row| {
                (0..self.columns())
                    .map(|column| self.get(row, column))
                    .collect()
            })
            .collect()
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    pub(crate) fn row(&self, row: usize) -> &[Integer] {
        &self.0.centred[row * self.columns()..][..self.columns()]
    }

    pub(crate) fn float_row(&self, row: usize) -> &[f64] {
        &self.0.float[row * self.columns()..][..self.columns()]
    }

    /// The centred entries of one row less another's.
    pub(crate) fn lead(&self, row: usize, rival: usize) -> impl Iterator<Item = Integer> {
        self.row(row)
            .iter()
            .zip(self.row(rival))
            .map(|(own, other)| own - other)
    }

    pub(crate) fn float_lead(&self, row: usize, rival: usize) -> impl Iterator<Item = f64> {
        self.float_row(row)
            .iter()
            .zip(self.float_row(rival))
            .map(|(own, other)| own - other)
    }

    /// The payoffs times the denominator.
    pub(crate) fn numerators(&self) -> impl Iterator<Item = Integer> {
        self.0.centred.iter().map(|entry| entry + &self.0.offset)
    }

    /// The payoff for an average `sum / total` of centred entries.
    pub(crate) fn uncentre(&self, sum: &Integer, total: &Integer) -> Rational {
        Rational::ratio(
            &(&self.0.offset * total + sum),
            &(&self.0.denominator * total),
        )
    }

    /// A payoff on the scale of the centred entries.
    pub(crate) fn centre(&self, payoff: &Rational) -> Rational {
        payoff * Rational::whole(&self.0.denominator) - Rational::whole(&self.0.offset)
    }

    /// A payoff on the scale of the floats.
    pub(crate) fn float_of(&self, payoff: &Rational) -> f64 {
        (self.centre(payoff) / Rational::whole(&self.0.denominator)
            * Rational::power_of_two(-self.0.exponent))
        .to_f64()
    }

    /// The first cell with the largest payoff.
    pub(crate) fn favourite(&self) -> usize {
        let peak = &self.0.extremes[1] - &self.0.offset;
        self.0
            .centred
            .iter()
            .position(|entry| *entry == peak)
            .expect("the largest payoff is in a cell")
    }

    pub(crate) fn negated(&self) -> Self {
        Self::of_integers(
            self.columns(),
            self.numerators().map(|entry| -entry).collect(),
            self.0.denominator.clone(),
        )
    }

    pub(crate) fn transposed(&self) -> Self {
        let column =
            |column| (0..self.rows()).map(move |row| &self.row(row)[column] + &self.0.offset);
        Self::of_integers(
            self.rows(),
            (0..self.columns()).flat_map(column).collect(),
            self.0.denominator.clone(),
        )
    }

    /// The same rows in another order.
    pub(crate) fn with_rows(&self, order: &[usize]) -> Self {
        let entries = order
            .iter()
            .flat_map(|&row| self.row(row))
            .map(|entry| entry + &self.0.offset);
        Self::of_integers(
            self.columns(),
            entries.collect(),
            self.0.denominator.clone(),
        )
    }

    /// Refuses a matrix or profile of another size.
    pub(crate) fn expect_size(
        &self,
        (rows, columns): (usize, usize),
        what: impl std::fmt::Display,
    ) -> Result<()> {
        if (rows, columns) == self.size() {
            return Ok(());
        }
        Err(Error::input(format!(
            "{what} is {rows} × {columns}, but the game is {} × {}",
            self.rows(),
            self.columns()
        )))
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        let same = |(own, theirs): (Integer, Integer)| {
            own * &other.0.denominator == theirs * &self.0.denominator
        };
        Arc::ptr_eq(&self.0, &other.0)
            || (self.size() == other.size() && self.numerators().zip(other.numerators()).all(same))
    }
}

impl std::fmt::Debug for Matrix {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_rows().fmt(formatter)
    }
}
