//! The library's errors as Python's exceptions, which `menusmith._errors` defines.

use menusmith::Error;
use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;

use crate::numbers::fractions;

pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> OrRaise<T> for menusmith::Result<T> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, &error).unwrap_or_else(|failure| failure))
    }
}

fn exception(py: Python, error: &Error) -> PyResult<PyErr> {
    let errors = py.import("menusmith._errors")?;
    let message = error.to_string();
    let value = match error {
        // A cancellation comes with an exception of its own.
        Error::Interrupted => {
            return Ok(PyTimeoutError::new_err(
                "the time limit came before there was any answer",
            ));
        }
        Error::Rejected(rejection) => {
            errors.call_method1("Rejected", (message, rejection.rule()))?
        }
        Error::Aborted(witness) => {
            let witness = fractions(py, &witness.probabilities())?;
            errors.call_method1("Aborted", (message, witness))?
        }
        _ => errors.call_method1("bad_input", (message,))?,
    };
    Ok(PyErr::from_value(value))
}
