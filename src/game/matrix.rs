//! A payoff matrix, held as integers so that exact sums need no gcd.
//!
//! A payoff has three scales. The *centred* entries are the integers
//! `payoff * denominator − offset`, which lie about zero, so that a large constant costs floating
//! point no precision. The *floats* are `centred / denominator / 2^exponent`, and lie in [−1, 1].

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use crate::base::limits::{common_denominator, expect_bits};
use crate::base::number::{
    Integer, ONE, Rational, ZERO, add_multiple, bits, clear_denominators, dot, float_ratio,
};
use crate::base::{Error, Result, Strategy, counted, or_panic};
use crate::lp::Line;

/// A matrix of exact payoffs. Rows are the learner's actions. Cloning is cheap.
///
/// With serde, it is a list of rows.
#[derive(Clone)]
pub struct Matrix(Arc<Payoffs>);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Size {
    pub rows: usize,
    pub columns: usize,
}

struct Payoffs {
    size: Size,
    centred: Vec<Integer>,
    offset: Integer,
    denominator: Integer,
    /// The centred entries again, for linear programs.
    line: Arc<Line>,
    floats: Vec<f64>,
    exponent: i64,
    /// The extreme payoffs, times the denominator.
    least: Integer,
    largest: Integer,
    tempered: OnceLock<Option<Matrix>>,
}

impl Matrix {
    /// A matrix from its rows.
    ///
    /// # Errors
    /// If the rows are empty or differ in length, or the numbers are past the limits in
    /// `docs/formats.md`.
    pub fn new<T: Into<Rational>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self> {
        let mut entries: Vec<Rational> = Vec::new();
        let mut first_length = None;
        for (number, row) in (1..).zip(rows) {
            let before = entries.len();
            entries.extend(row.into_iter().map(Into::into));
            let length = entries.len() - before;
            let wanted = *first_length.get_or_insert(length);
            if length != wanted {
                let found = counted(length, "number");
                return Err(Error::input(format!(
                    "row {number} has {found}, but row 1 has {wanted}"
                )));
            }
        }
        let Some(columns @ 1..) = first_length else {
            return Err(Error::input("the matrix is empty"));
        };

        let denominators = entries.iter().map(Rational::raw_denominator);
        let denominator = common_denominator(denominators, entries.len())?;
        let lengths = entries.iter().map(|entry| bits(&entry.raw_numerator()));
        let longest = lengths.max().unwrap_or(0) + bits(&denominator);
        expect_bits(longest * entries.len() as i64)?;

        let numerators = entries
            .iter()
            .map(|entry| entry.times(&denominator))
            .collect();
        Ok(Self::of_integers(columns, numerators, denominator))
    }

    /// The matrix with these numerators, row by row.
    pub(crate) fn of_integers(
        columns: usize,
        numerators: Vec<Integer>,
        denominator: Integer,
    ) -> Self {
        debug_assert!(denominator > 0 && numerators.len().is_multiple_of(columns));
        let least = numerators.iter().min().expect("it has a cell").clone();
        let largest = numerators.iter().max().expect("it has a cell").clone();
        let offset = (&least + &largest) >> 1u32;

        let mut centred = numerators;
        for entry in &mut centred {
            *entry -= &offset;
        }
        let line = Line::new(&centred);

        // With 2^power ≤ denominator < 2^(power + 1), the line's floats shrink by at most half.
        let power = bits(&denominator) - 1;
        let shrink = float_ratio(&(ONE << power), &denominator);
        Self(Arc::new(Payoffs {
            size: Size {
                rows: centred.len() / columns,
                columns,
            },
            floats: line.float.iter().map(|entry| entry * shrink).collect(),
            exponent: line.bits - power,
            centred,
            offset,
            denominator,
            line,
            least,
            largest,
            tempered: OnceLock::new(),
        }))
    }

    /// The number of the learner's actions.
    pub fn rows(&self) -> usize {
        self.0.size.rows
    }

    /// The number of the opponent's actions.
    pub fn columns(&self) -> usize {
        self.0.size.columns
    }

    /// The payoff of one cell, counted from 0.
    ///
    /// # Panics
    /// If the cell is outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Rational {
        or_panic(self.try_get(row, column))
    }

    /// As [`Self::get`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_get(&self, row: usize, column: usize) -> Result<Rational> {
        if row >= self.rows() || column >= self.columns() {
            return Err(Error::input(format!(
                "there is no cell ({row}, {column}), counted from 0: the matrix is {}",
                self.size()
            )));
        }
        Ok(self.uncentre(&self.row(row)[column], &ONE))
    }

    /// The smallest payoff.
    pub fn min(&self) -> Rational {
        Rational::ratio(&self.0.least, &self.0.denominator)
    }

    /// The largest payoff.
    pub fn max(&self) -> Rational {
        Rational::ratio(&self.0.largest, &self.0.denominator)
    }

    /// The largest payoff less the smallest.
    pub fn range(&self) -> Rational {
        self.max() - self.min()
    }

    /// All payoffs, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Rational>> {
        let payoffs =
            |row: &[Integer]| row.iter().map(|entry| self.uncentre(entry, &ONE)).collect();
        self.centred().chunks(self.columns()).map(payoffs).collect()
    }

    pub(crate) fn size(&self) -> Size {
        self.0.size
    }

    pub(crate) fn cells(&self) -> usize {
        self.0.centred.len()
    }

    /// The centred entries, row by row.
    pub(crate) fn centred(&self) -> &[Integer] {
        &self.0.centred
    }

    /// The centred entries, as a row of a linear program over profiles.
    pub(crate) fn line(&self) -> &Arc<Line> {
        &self.0.line
    }

    pub(crate) fn denominator(&self) -> &Integer {
        &self.0.denominator
    }

    /// The payoffs lie within `2^exponent` of their centre.
    pub(crate) fn exponent(&self) -> i64 {
        self.0.exponent
    }

    /// An upper bound on the bits that the numerators take in all.
    pub(super) fn total_bits(&self) -> i64 {
        (self.0.line.bits.max(bits(&self.0.offset)) + 1) * self.cells() as i64
    }

    /// One row's centred entries.
    pub(crate) fn row(&self, row: usize) -> &[Integer] {
        &self.0.centred[row * self.columns()..][..self.columns()]
    }

    pub(crate) fn float_row(&self, row: usize) -> &[f64] {
        &self.0.floats[row * self.columns()..][..self.columns()]
    }

    /// The centred entries of one row less another's.
    pub(crate) fn lead(&self, row: usize, rival: usize) -> impl Iterator<Item = Integer> {
        let pairs = self.row(row).iter().zip(self.row(rival));
        pairs.map(|(own, other)| own - other)
    }

    pub(crate) fn float_lead(&self, row: usize, rival: usize) -> impl Iterator<Item = f64> {
        let pairs = self.float_row(row).iter().zip(self.float_row(rival));
        pairs.map(|(own, other)| own - other)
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

    /// The payoff for a value on the scale of the centred entries.
    pub(crate) fn uncentre_value(&self, value: &Rational) -> Rational {
        self.uncentre(&value.raw_numerator(), &value.raw_denominator())
    }

    /// A payoff on the scale of the centred entries.
    pub(crate) fn centre(&self, payoff: &Rational) -> Rational {
        payoff * Rational::whole(&self.0.denominator) - Rational::whole(&self.0.offset)
    }

    /// What one unit of the centred entries is on the scale of the floats.
    pub(crate) fn float_unit(&self) -> Rational {
        Rational::power_of_two(-self.0.exponent) / Rational::whole(&self.0.denominator)
    }

    /// A payoff on the scale of the floats.
    pub(crate) fn float_of(&self, payoff: &Rational) -> f64 {
        (self.centre(payoff) * self.float_unit()).to_f64()
    }

    /// The payoff that a finite float stands for.
    pub(crate) fn of_float(&self, float: f64) -> Rational {
        self.uncentre_value(&(Rational::from_finite(float) / self.float_unit()))
    }

    /// What floating point should see in its place, as `temper.rs` describes. Usually it is itself.
    pub(crate) fn tempered(&self) -> &Self {
        let tempered = self.0.tempered.get_or_init(|| self.temper());
        tempered.as_ref().unwrap_or(self)
    }

    pub(super) fn needs_tempering(&self) -> bool {
        !Arc::ptr_eq(&self.0, &self.tempered().0)
    }

    /// The first cell with the largest payoff.
    pub(crate) fn favourite(&self) -> usize {
        let peak = &self.0.largest - &self.0.offset;
        let cell = self.0.centred.iter().position(|entry| *entry == peak);
        cell.expect("the largest payoff is in a cell")
    }

    pub(crate) fn negated(&self) -> Self {
        let numerators = self.numerators().map(|entry| -entry).collect();
        Self::of_integers(self.columns(), numerators, self.0.denominator.clone())
    }

    /// The weighted sum of two matrices of one size.
    pub(crate) fn combination(terms: [(&Rational, &Self); 2]) -> Self {
        let factors = terms.map(|(weight, matrix)| weight / Rational::whole(matrix.denominator()));
        let (factors, denominator) = clear_denominators(&factors);

        let [(_, first), _] = terms;
        let mut numerators = vec![ZERO; first.cells()];
        for (factor, (_, matrix)) in factors.iter().zip(terms) {
            add_multiple(
                &mut numerators,
                factor,
                &matrix.numerators().collect::<Vec<_>>(),
            );
        }
        Self::of_integers(first.columns(), numerators, denominator)
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut numerators = Vec::with_capacity(self.cells());
        for column in 0..self.columns() {
            numerators.extend((0..self.rows()).map(|row| &self.row(row)[column] + &self.0.offset));
        }
        Self::of_integers(self.rows(), numerators, self.0.denominator.clone())
    }

    /// The same rows in another order.
    pub(crate) fn with_rows(&self, order: &[usize]) -> Self {
        let centred = order.iter().flat_map(|&row| self.row(row));
        let numerators = centred.map(|entry| entry + &self.0.offset).collect();
        Self::of_integers(self.columns(), numerators, self.0.denominator.clone())
    }

    /// Refuses a matrix or profile of another size.
    pub(crate) fn expect_size(&self, size: Size, what: impl fmt::Display) -> Result<()> {
        if size == self.size() {
            return Ok(());
        }
        Err(Error::input(format!(
            "{what} is {size}, but the game is {}",
            self.size()
        )))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} × {}", self.rows, self.columns)
    }
}

impl Matrix {
    /// The rows that earn the most against the opponent's mix.
    ///
    /// # Errors
    /// If the mix does not have one probability per column.
    pub fn best_responses(&self, mix: &Strategy) -> Result<Vec<usize>> {
        mix.expect_actions(self.columns())?;
        let earned = |row| dot(self.row(row), &mix.weights);
        let earnings: Vec<Integer> = (0..self.rows()).map(earned).collect();
        let best = earnings.iter().max();
        Ok((0..self.rows())
            .filter(|&row| Some(&earnings[row]) == best)
            .collect())
    }

    /// The payoff of each column against the learner's mix.
    pub(crate) fn by_column(&self, mix: &Strategy) -> Vec<Rational> {
        let mut sums = vec![ZERO; self.columns()];
        for (row, weight) in mix.weights.iter().enumerate() {
            add_multiple(&mut sums, weight, self.row(row));
        }
        sums.iter()
            .map(|sum| self.uncentre(sum, &mix.total))
            .collect()
    }

    /// The payoff of a row against the opponent's mix.
    pub(crate) fn against(&self, row: usize, mix: &Strategy) -> Rational {
        self.uncentre(&dot(self.row(row), &mix.weights), &mix.total)
    }
}

/// The denominator need not be the least one, so equality and hashing go by the payoffs.
impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        let mut pairs = self.numerators().zip(other.numerators());
        self.size() == other.size()
            && pairs.all(|(own, theirs)| own * other.denominator() == theirs * self.denominator())
    }
}

impl Eq for Matrix {}

impl Hash for Matrix {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.size().hash(state);
        for entry in self.centred() {
            self.uncentre(entry, &ONE).hash(state);
        }
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_rows().fmt(formatter)
    }
}
