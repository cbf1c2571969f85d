//! The library's errors and warnings as Python's, whose classes `menusmith._errors` defines.

use std::io::ErrorKind;

use menusmith::{Diagnostic, DiagnosticKind, FrontEnd, Status};
use pyo3::exceptions::{PyRuntimeWarning, PyTimeoutError, PyValueError};
use pyo3::prelude::*;

use crate::values::{Object, ToPython};

pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T, E: Into<Diagnostic>> OrRaise<T> for Result<T, E> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, &error.into()).unwrap_or_else(|failure| failure))
    }
}

fn exception(py: Python, error: &Diagnostic) -> PyResult<PyErr> {
    let errors = py.import("menusmith._errors")?;
    let message = error.message(FrontEnd::Python);
    let value = match error.kind() {
        // A cancellation comes with an exception of its own.
        DiagnosticKind::Interrupted => {
            return Ok(PyTimeoutError::new_err(
                "the time limit came before there was any answer",
            ));
        }
        DiagnosticKind::Rejected(rejection) => {
            errors.call_method1("Rejected", (message, rejection.rule()))?
        }
        DiagnosticKind::Aborted(witness) => {
            errors.call_method1("Aborted", (message, witness.to_python(py)?))?
        }
        DiagnosticKind::Unreadable(ErrorKind::NotFound) => {
            errors.call_method1("MissingFile", (message, error.place()))?
        }
        _ => return Ok(PyValueError::new_err(message)),
    };
    Ok(PyErr::from_value(value))
}

/// A warning that is ready to be issued.
impl ToPython for Diagnostic {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        let message = self.message(FrontEnd::Python);
        let warning = match self.kind() {
            // The answer's `status` tells of the user's own time limit.
            DiagnosticKind::FellShort(Status::TimeLimit | Status::Cancelled) => {
                return Ok(py.None());
            }
            DiagnosticKind::Doubt => {
                let settings = self
                    .settings()
                    .into_iter()
                    .map(|setting| setting.spelt(FrontEnd::Python));
                let arguments = (
                    message,
                    self.place(),
                    settings.collect::<Vec<_>>().to_python(py)?,
                );
                py.import("menusmith._errors")?
                    .call_method1("reading_warning", arguments)?
            }
            _ => py.get_type::<PyRuntimeWarning>().call1((message,))?,
        };
        Ok(warning.unbind())
    }
}
