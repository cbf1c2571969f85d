//! Checking a certificate, and proving a verdict on caps.

use menusmith::{Certificate, Verdict, binding, check_for_with, check_with};
use pyo3::prelude::*;

use crate::game::Game;
use crate::numbers::{Number, Tuple, fractions, rationals};
use crate::run::{Watch, run};
use crate::solve::Precision;
use crate::words::word_for;

/// The claim as JSON, and as text.
#[pyfunction]
pub fn check(py: Python, certificate: &str, game: Option<&Game>) -> PyResult<(String, String)> {
    run(py, |monitor| {
        let certificate = Certificate::from_json(certificate)?;
        let claim = match game {
            Some(game) => check_for_with(&certificate, &game.0.to_json(), monitor)?,
            None => check_with(&certificate, monitor)?,
        };
        let (fields, text) = binding::describe(&claim);
        Ok((fields.to_string(), text))
    })
}

/// The fields of `menusmith.Validity`, and the fault that ended the search if one did.
#[derive(IntoPyObject)]
pub struct Validity<'py> {
    verdict: &'static str,
    slack: Option<Number>,
    witness: Option<Tuple<'py>>,
    status: String,
    certificate: String,
    failure: Option<String>,
}

#[pyfunction]
pub fn validity<'py>(
    py: Python<'py>,
    game: &Game,
    caps: Vec<Number>,
    precision: Precision,
    watch: Watch,
) -> PyResult<Validity<'py>> {
    let caps = rationals(caps);
    let options = precision.options();
    let found = watch.run(py, |monitor| {
        menusmith::validity(&game.0, &caps, &options.monitor(monitor))
    })?;

    let (verdict, slack, witness) = match found.verdict() {
        Verdict::Valid => ("valid", None, None),
        Verdict::ValidWithin(slack) => ("valid-within", Some(slack.into()), None),
        Verdict::Invalid(mix) => ("invalid", None, Some(fractions(py, &mix.probabilities())?)),
        other => unreachable!("the binding is built with its library, and lacks {other:?}"),
    };
    Ok(Validity {
        verdict,
        slack,
        witness,
        status: word_for(found.status()),
        certificate: found.certificate().to_json(),
        failure: found.failure().map(String::from),
    })
}
