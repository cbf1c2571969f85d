//! Exact numbers, both ways. Integers cross as bytes, so Python's limit on their text never applies.

use menusmith::{Matrix, Rational, Strategy, binding};
use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::exceptions::PyZeroDivisionError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyTuple, PyType};

use crate::errors::OrRaise;

/// From an `int`, a `float` or a `Fraction`, and to a `Fraction`.
pub struct Number(pub Rational);

impl<'py> FromPyObject<'_, 'py> for Number {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        if let Ok(float) = object.cast::<PyFloat>() {
            return from_float(&float);
        }

        let numerator = object.getattr(intern!(py, "numerator"))?;
        let denominator = object.getattr(intern!(py, "denominator"))?;
        if let (Ok(above), Ok(below)) = (numerator.extract(), denominator.extract()) {
            return Rational::try_new(above, below).map(Self).or_raise(py);
        }

        let ratio = BigRational::new_raw(numerator.extract()?, denominator.extract()?);
        if *ratio.denom() == BigInt::ZERO {
            return Err(PyZeroDivisionError::new_err("a denominator is zero"));
        }
        Ok(Self((&ratio).into()))
    }
}

fn from_float(float: &Bound<PyFloat>) -> PyResult<Number> {
    let value = float.value();
    let whole = value as i32;
    if f64::from(whole) == value {
        return Ok(Number(whole.into()));
    }
    // Two shortest decimals can be equally near, and Rust may not pick the one that Python shows.
    parse(float.py(), &float.repr()?.to_cow()?)
}

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        fraction(py, &self.0)
    }
}

impl From<&Rational> for Number {
    fn from(value: &Rational) -> Self {
        Self(value.clone())
    }
}

impl From<Number> for Rational {
    fn from(number: Number) -> Self {
        number.0
    }
}

pub fn rationals(numbers: Vec<Number>) -> Vec<Rational> {
    numbers.into_iter().map(Rational::from).collect()
}

pub fn strategy(py: Python, probabilities: Vec<Number>) -> PyResult<Strategy> {
    Strategy::new(&rationals(probabilities)).or_raise(py)
}

/// From a list of rows.
pub struct Payoffs(pub Matrix);

impl<'py> FromPyObject<'_, 'py> for Payoffs {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        let mut rows: Vec<Vec<Number>> = Vec::new();
        for row in object.try_iter()? {
            py.check_signals()?;
            rows.push(row?.extract()?);
        }
        Matrix::new(rows).map(Self).or_raise(py)
    }
}

fn fraction<'py>(py: Python<'py>, value: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static ZERO: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

    let class = FRACTION.import(py, "fractions", "Fraction")?;
    // Most of a large profile is zero.
    if *value == Rational::ZERO {
        let zero = ZERO.get_or_try_init(py, || class.call0().map(Bound::unbind))?;
        return Ok(zero.bind(py).clone());
    }
    class.call1((value.numerator(), value.denominator()))
}

pub type Tuple<'py> = Bound<'py, PyTuple>;

pub fn tuple_of<'py, T, U: IntoPyObject<'py>>(
    py: Python<'py>,
    items: impl IntoIterator<Item = T>,
    convert: impl FnMut(T) -> PyResult<U>,
) -> PyResult<Tuple<'py>> {
    let converted = items.into_iter().map(convert);
    PyTuple::new(py, converted.collect::<PyResult<Vec<U>>>()?)
}

pub fn fractions<'py>(py: Python<'py>, values: &[Rational]) -> PyResult<Tuple<'py>> {
    tuple_of(py, values, |value| fraction(py, value))
}

pub fn table<'py>(py: Python<'py>, rows: &[Vec<Rational>]) -> PyResult<Tuple<'py>> {
    tuple_of(py, rows, |row| fractions(py, row))
}

#[pyfunction]
pub fn parse(py: Python, text: &str) -> PyResult<Number> {
    text.parse().map(Number).or_raise(py)
}

#[pyfunction]
pub fn readable(number: Number) -> String {
    number.0.to_readable()
}

#[pyfunction]
pub fn enclosure(lower: Number, upper: Number) -> String {
    binding::enclosure(&lower.0, &upper.0)
}

#[pyfunction]
pub fn scaled_to_one(py: Python, weights: Vec<Number>, tolerance: Number) -> PyResult<Tuple> {
    let mut weights = rationals(weights);
    binding::scale_to_one(&mut weights, &tolerance.0).or_raise(py)?;
    fractions(py, &weights)
}

#[pyfunction]
pub fn distribution(py: Python, probabilities: Vec<Number>) -> PyResult<Tuple> {
    fractions(py, &strategy(py, probabilities)?.probabilities())
}
