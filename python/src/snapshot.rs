//! The whole state of a learner or an opponent, as bytes for a pickle.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The form follows the library's private types, so another release may not read it.
const RELEASE: &str = env!("CARGO_PKG_VERSION");

pub fn save(state: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(&(RELEASE, state)).expect("every list knows its length")
}

pub fn restore<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    let refusal =
        || PyValueError::new_err(format!("this was not pickled whole by menusmith {RELEASE}"));
    match postcard::take_from_bytes::<&str>(bytes) {
        Ok((RELEASE, state)) => postcard::from_bytes(state).map_err(|_| refusal()),
        _ => Err(refusal()),
    }
}
