//! The library's matching of labels, so that frames follow the same rule as files.

use menusmith::binding::{self, LabelMismatch};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

/// The package words the complaint: `ValueError` if a label repeats, and `IndexError` with the place of
/// a wanted one that is missing. That of a given one follows, if the two differ only in case.
#[pyfunction]
pub fn match_labels(given: Vec<String>, wanted: Vec<String>) -> PyResult<Vec<usize>> {
    binding::match_labels(&given, &wanted).map_err(|mismatch| match mismatch {
        LabelMismatch::Repeated => PyValueError::new_err(()),
        LabelMismatch::Missing(index) => PyIndexError::new_err(index),
        LabelMismatch::OtherCase { wanted, given } => PyIndexError::new_err((wanted, given)),
    })
}

#[pyfunction]
pub fn normal_spelling(label: &str) -> String {
    binding::normal_spelling(label)
}
