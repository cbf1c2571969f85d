//! Checking a certificate, and proving a verdict on caps.

use menusmith::answer::{Acceptance, CertifiedBounds, Statement};
use menusmith::{
    Certificate, CertifiedGuarantee, Describe, Diagnostic, FrontEnd, Monitor, Objective, Reader,
    Verdict,
};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::game::Game;
use crate::numbers::{Number, rationals};
use crate::run::Watch;
use crate::solve::Precision;
use crate::values::{Object, ToPython, fields, merged, record};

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

    let common = fields!(
        py,
        "playable": accepted.statement.is_playable(),
        "game_matched": accepted.game_matched,
        "_text": accepted.text(FrontEnd::Python),
    )?;
    let fields = merged(py, common, accepted.statement.to_python(py)?)?;
    Ok((fields, warnings.to_python(py)?))
}

record!(CertifiedBounds: class as "among", lower, upper, spite);
record!(CertifiedGuarantee: horizon, opponent_slack, guaranteed);

impl ToPython for Statement {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        match self {
            Self::Optimum { objective, bounds } => {
                let priors = match objective {
                    Objective::Priors(priors) => Some(priors),
                    _ => None,
                };
                let aim = fields!(py, "objective": objective.to_string(), "priors": priors)?;
                let fields = merged(py, aim, bounds.to_python(py)?)?;
                match &bounds.guarantee {
                    Some(guarantee) => merged(py, fields, guarantee.to_python(py)?),
                    None => Ok(fields),
                }
            }
            Self::Caps { caps, verdict } => {
                merged(py, fields!(py, "caps": caps)?, verdict.to_python(py)?)
            }
            other => unreachable!("the binding is built with its library, and lacks {other:?}"),
        }
    }
}

impl ToPython for Verdict {
    fn to_python(&self, py: Python) -> PyResult<Object> {
        let (verdict, slack, witness) = match self {
            Self::Valid => ("valid", None, None),
            Self::ValidWithin(slack) => ("valid-within", Some(slack), None),
            Self::Invalid(witness) => ("invalid", None, Some(witness)),
            other => unreachable!("the binding is built with its library, and lacks {other:?}"),
        };
        fields!(py, "verdict": verdict, "slack": slack, "witness": witness)
    }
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

    let proof =
        fields!(py, "status": found.status(), "certificate": found.certificate().to_json())?;
    let fields = merged(py, found.verdict().to_python(py)?, proof)?;
    Ok((fields, found.warnings().to_python(py)?))
}
