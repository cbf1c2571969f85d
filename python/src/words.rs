//! The library's enums as the words that its JSON has for them.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn word_for(value: impl Serialize) -> String {
    let word = serde_json::json!(value);
    word.as_str().expect("it is a plain variant").into()
}

pub fn named<T: DeserializeOwned>(word: &str) -> PyResult<T> {
    serde_json::from_value(word.into()).map_err(|cause| PyValueError::new_err(cause.to_string()))
}
