//! The library's values as Python's: a `Fraction` for each number, and a tuple for each list.

use menusmith::answer::Contender;
use menusmith::{Class, Matrix, MenuKind, Profile, Rational, Status, Strategy};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple, PyType};
use serde::de::DeserializeOwned;

pub type Object = Py<PyAny>;

pub trait ToPython {
    fn to_python(&self, py: Python) -> PyResult<Object>;
}

/// Builds a `dict`, as in `fields!(py, "lower": lower, "upper": upper)`.
macro_rules! fields {
    ($py:expr, $($key:literal: $value:expr),* $(,)?) => {
        $crate::values::dictionary($py, &[$(($key, &$value as &dyn $crate::values::ToPython)),*])
    };
}
pub(crate) use fields;

/// Makes a struct cross as a `dict` of the listed fields.
macro_rules! record {
    ($kind:ty: $($field:ident $(as $key:literal)?),* $(,)?) => {
        impl $crate::values::ToPython for $kind {
            fn to_python(&self, py: Python) -> PyResult<$crate::values::Object> {
                // The key is the field's own name, unless another is given.
                $crate::values::dictionary(py, &[$(([$($key,)? stringify!($field)][0], &self.$field)),*])
            }
        }
    };
}
pub(crate) use record;

pub fn dictionary(py: Python, entries: &[(&str, &dyn ToPython)]) -> PyResult<Object> {
    let dictionary = PyDict::new(py);
    for (key, value) in entries {
        dictionary.set_item(key, value.to_python(py)?)?;
    }
    dictionary.into_py_any(py)
}

/// The entries of two dictionaries in one.
pub fn merged(py: Python, first: Object, second: Object) -> PyResult<Object> {
    Ok(first.bind(py).bitor(second)?.unbind())
}

impl ToPython for Rational {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static ZERO: PyOnceLock<Object> = PyOnceLock::new();

        let class = FRACTION.import(py, "fractions", "Fraction")?;
        // Most of a large profile is zero.
        if *self == Self::ZERO {
            let zero = ZERO.get_or_try_init(py, || class.call0().map(Bound::unbind))?;
            return Ok(zero.clone_ref(py));
        }
        Ok(class
            .call1((self.numerator(), self.denominator()))?
            .unbind())
    }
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
crosses_as!(Matrix, Profile => |table, py| table.to_rows().to_python(py));
// An enum is the word that the command's JSON has for it.
crosses_as!(Class, Status, Contender, MenuKind => |word, py| serde_json::json!(word).as_str().to_python(py));

/// The variant for which the command's JSON has this word.
pub fn named<T: DeserializeOwned>(word: &str) -> PyResult<T> {
    serde_json::from_value(word.into()).map_err(|cause| PyValueError::new_err(cause.to_string()))
}
