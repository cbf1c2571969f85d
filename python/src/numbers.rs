//! Exact numbers from Python. Integers cross as bytes, so Python's limit on their text never applies.

use menusmith::answer::Enclosure;
use menusmith::{Matrix, Rational, Strategy};
use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::exceptions::PyZeroDivisionError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::errors::OrRaise;
use crate::values::{Object, ToPython};

/// An `int`, a `float` or a `Fraction`.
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
    let shortest = float.repr()?;
    shortest.to_cow()?.parse().map(Number).or_raise(float.py())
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

/// A list of rows.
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

#[pyfunction]
pub fn parse(py: Python, text: &str) -> PyResult<Object> {
    text.parse::<Rational>().or_raise(py)?.to_python(py)
}

#[pyfunction]
pub fn readable(number: Number) -> String {
    number.0.to_readable()
}

#[pyfunction]
pub fn enclosure(lower: Number, upper: Number) -> String {
    let bounds = Enclosure {
        lower: lower.0,
        upper: upper.0,
    };
    bounds.to_string()
}

#[pyfunction]
pub fn scaled_to_one(py: Python, weights: Vec<Number>, tolerance: Number) -> PyResult<Object> {
    let mut weights = rationals(weights);
    Strategy::scale_to_one(&mut weights, &tolerance.0).or_raise(py)?;
    weights.to_python(py)
}

#[pyfunction]
pub fn distribution(py: Python, probabilities: Vec<Number>) -> PyResult<Object> {
    strategy(py, probabilities)?.to_python(py)
}

#[pyfunction]
pub fn rounded_move(py: Python, probabilities: Vec<Number>, tolerance: Number) -> PyResult<Object> {
    let mix = Strategy::of_rounded(rationals(probabilities), &tolerance.0);
    mix.or_raise(py)?.to_python(py)
}
