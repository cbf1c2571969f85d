//! The library's values as Python's: a `Fraction` for each number, and a tuple for each list.

use menusmith::{Matrix, MenuKind, Rational, Strategy};
use num_bigint::BigInt;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple, PyType};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::shutdown::detached;

pub type Object = Py<PyAny>;

pub trait ToPython {
    fn to_python(&self, py: Python) -> PyResult<Object>;
}

/// An answer as a `dict` of the fields that the command's JSON has, and of some texts beside them.
pub fn fields_of(
    py: Python,
    answer: &(impl Serialize + Sync),
    texts: &[(&str, String)],
) -> PyResult<Object> {
    let fields = detached(py, || serde_json::json!(answer)).to_python(py)?;
    for (key, text) in texts {
        fields.bind(py).set_item(key, text)?;
    }
    Ok(fields)
}

impl ToPython for Value {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        match self {
            Self::Null => Ok(py.None()),
            Self::Bool(truth) => truth.to_python(py),
            Self::Number(count) => count.as_u64().to_python(py),
            // A name such as "1/2" becomes a number too. The package takes its names from the game.
            Self::String(text) => match ratio_in(text) {
                Some((numerator, denominator)) => fraction(py, &numerator, &denominator),
                None => text.to_python(py),
            },
            Self::Array(items) => items.to_python(py),
            Self::Object(fields) => {
                let dictionary = PyDict::new(py);
                for (key, value) in fields {
                    dictionary.set_item(key, value.to_python(py)?)?;
                }
                dictionary.into_py_any(py)
            }
        }
    }
}

/// The library's own parser limits the length of a number, and an answer may be longer.
fn ratio_in(text: &str) -> Option<(BigInt, BigInt)> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = denominator
        .parse()
        .ok()
        .filter(|below| *below > BigInt::ZERO)?;
    Some((numerator.parse().ok()?, denominator))
}

fn fraction(py: Python, numerator: &BigInt, denominator: &BigInt) -> PyResult<Object> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static ZERO: PyOnceLock<Object> = PyOnceLock::new();

    let class = FRACTION.import(py, "fractions", "Fraction")?;
    // Most of a large profile is zero.
    if *numerator == BigInt::ZERO {
        let zero = ZERO.get_or_try_init(py, || class.call0().map(Bound::unbind))?;
        return Ok(zero.clone_ref(py));
    }
    Ok(class.call1((numerator, denominator))?.unbind())
}

impl<T: ToPython> ToPython for [T] {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        py.check_signals()?;
        let items = self.iter().map(|item| item.to_python(py));
        PyTuple::new(py, items.collect::<PyResult<Vec<_>>>()?)?.into_py_any(py)
    }
}

impl<T: ToPython> ToPython for Vec<T> {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        self[..].to_python(py)
    }
}

impl<T: ToPython> ToPython for Option<T> {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        self.as_ref()
            .map_or(Ok(py.None()), |value| value.to_python(py))
    }
}

impl<T: ToPython + ?Sized> ToPython for &T {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        T::to_python(self, py)
    }
}

/// Makes each kind cross as the value that the closure makes of it.
macro_rules! crosses_as {
    ($($kind:ty),* => |$value:ident, $py:ident| $body:expr) => {$(
        impl ToPython for $kind {
            fn to_python(&self, $py: Python) -> PyResult<Object> {
                let $value = self;
                $body
            }
        }
    )*};
}
crosses_as!(bool, usize, u64, str, String, Object => |value, py| value.into_py_any(py));
crosses_as!(Strategy => |mix, py| mix.probabilities().to_python(py));
crosses_as!(Rational => |number, py| fraction(py, &number.numerator(), &number.denominator()));
crosses_as!(Matrix => |table, py| table.to_rows().to_python(py));
// An enum is the word that the command's JSON has for it.
crosses_as!(MenuKind => |word, py| serde_json::json!(word).to_python(py));

/// The variant for which the command's JSON has this word.
pub fn named<T: DeserializeOwned>(word: &str) -> PyResult<T> {
    serde_json::from_value(word.into()).map_err(|cause| PyValueError::new_err(cause.to_string()))
}
