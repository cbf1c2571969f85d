//! Checking a certificate, and proving a verdict on caps.

use menusmith::answer::Acceptance;
use menusmith::{Certificate, Describe, Diagnostic, FrontEnd, Monitor, Reader};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::game::Game;
use crate::numbers::{Number, rationals};
use crate::run::Watch;
use crate::solve::Precision;
use crate::values::{Object, ToPython, fields_of};

/// The argument `certificate`.
#[derive(FromPyObject)]
pub enum CertificateText {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl CertificateText {
    pub fn read(
        &self,
        warnings: &mut Vec<Diagnostic>,
        monitor: &Monitor,
    ) -> menusmith::Result<Certificate> {
        let bytes = match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        };
        let reader = Reader::default().monitor(monitor);
        Ok(reader.certificate("the certificate", bytes, warnings)?)
    }
}

/// The fields of `menusmith.Claim`, and the warnings.
#[pyfunction]
pub fn check(
    py: Python,
    certificate: CertificateText,
    game: Option<&Game>,
    watch: Watch,
) -> PyResult<(Object, Object)> {
    let mut warnings = Vec::new();
    let accepted = watch.run(py, |monitor| {
        let certificate = certificate.read(&mut warnings, monitor)?;
        Acceptance::of(certificate, game.map(|game| &game.0), monitor)
    })?;

    let fields = fields_of(py, &accepted, &[("_text", accepted.text(FrontEnd::Python))])?;
    Ok((fields, warnings.to_python(py)?))
}

/// The fields of `menusmith.Validity`, and the warnings.
#[pyfunction]
pub fn validity(
    py: Python,
    game: &Game,
    caps: Vec<Number>,
    precision: Precision,
    watch: Watch,
) -> PyResult<(Object, Object)> {
    let caps = rationals(caps);
    let options = precision.options();
    let found = watch.run(py, |monitor| {
        menusmith::validity(&game.0, &caps, &options.monitor(monitor))
    })?;

    let fields = fields_of(
        py,
        &found,
        &[("certificate", found.certificate().to_json())],
    )?;
    Ok((fields, found.warnings().to_python(py)?))
}
