//! The `check` command.

use std::path::Path;

use num_rational::BigRational;
use serde_json::json;

use super::Exit;
use super::arguments::{self, GameFiles};
use super::output::{print_json, print_lines, table, warn};
use crate::format::text;
use crate::report::words;
use crate::{Certificate, Claim, Error, Game, Rational, Result, check, check_for};

const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;

pub fn load(path: &Path) -> Result<Certificate> {
    let (name, bytes, mut warnings) = (
        text::name(path),
        text::load(path, MAX_CERTIFICATE_BYTES)?,
        Vec::new(),
    );
    let text = text::decode(&name, &bytes, &mut warnings).map_err(|error| error.at(&name))?;
    warnings.iter().for_each(warn);
    Certificate::from_json(&text).map_err(|rejection| rejection.at(name).into())
}

pub fn verify(certificate: &Certificate, path: &Path, game: Option<&Game>) -> Result<Claim> {
    let claim = game.map_or_else(
        || check(certificate),
        |game| check_for(certificate, &game.to_json()),
    );
    claim.map_err(|rejection| rejection.at(text::name(path)).into())
}

pub fn run(arguments: &arguments::Check) -> Result<Exit> {
    let files = GameFiles {
        files: arguments.game.clone(),
        reading: arguments.reading.clone(),
    };
    let game = (!files.files.is_empty())
        .then(|| files.read())
        .transpose()?;
    let checked = load(&arguments.certificate).and_then(|certificate| {
        Ok((
            verify(&certificate, &arguments.certificate, game.as_ref())?,
            certificate,
        ))
    });
    if let (Err(Error::Rejected(rejection)), true) = (&checked, arguments.json) {
        print_json(
            &json!({"accepted": false, "rule": rejection.rule(), "reason": rejection.to_string()}),
        )?;
    }
    let (claim, certificate) = checked?;
    let (answer, rows) = describe(&claim);
    if arguments.json {
        print_json(&answer)?;
    } else {
        let record = &certificate.file().game;
        let size = words::size(
            record.learner.len(),
            record.learner[0].len(),
            record.types.len(),
        );
        let whose = if game.is_some() {
            "the given game"
        } else {
            "the game inside it (--game makes sure that it is yours)"
        };
        print_lines(
            &[
                vec![format!("Accepted for {whose}: {size}.")],
                table("  ", &rows),
            ]
            .concat(),
        )?;
    }
    Ok(Exit::Done)
}

/// The claim as JSON, and as rows of text.
fn describe(claim: &Claim) -> (serde_json::Value, Vec<Vec<String>>) {
    let all = |values: &[BigRational]| values.iter().map(Rational::from).collect::<Vec<_>>();
    let row = |name: &str, value: String| vec![name.to_owned(), value];
    match claim {
        Claim::Enclosure {
            class,
            priors,
            lower,
            upper,
        } => {
            let (lower, upper) = (Rational::from(lower), Rational::from(upper));
            let priors: Option<Vec<Vec<Rational>>> = priors
                .as_ref()
                .map(|priors| priors.iter().map(|prior| all(prior)).collect());
            let objective = priors
                .clone()
                .map_or(crate::Objective::Maximin, crate::Objective::Priors);
            let mut answer = json!({"accepted": true, "class": class, "objective": objective.to_string(), "lower": lower, "upper": upper});
            let mut rows = vec![
                row("Class", class.to_string()),
                row("Objective", objective.to_string()),
            ];
            if let Some(priors) = priors {
                rows.extend(priors.iter().map(|prior| row("Prior", words::list(prior))));
                answer["priors"] = json!(priors);
            }
            rows.extend(
                words::bounds(&lower, &upper)
                    .into_iter()
                    .map(|(name, value)| row(name, value)),
            );
            (answer, rows)
        }
        Claim::Valid { caps, slack } => {
            let (caps, slack) = (all(caps), Rational::from(slack));
            let mut rows = vec![row("Caps", words::list(&caps))];
            if slack.is_zero() {
                rows.push(row("Verdict", "valid".into()));
                return (
                    json!({"accepted": true, "verdict": "valid", "caps": caps}),
                    rows,
                );
            }
            rows.push(row(
                "Verdict",
                format!("valid once each cap is raised by {}", slack.to_readable()),
            ));
            (
                json!({"accepted": true, "verdict": "valid-within", "caps": caps, "slack": slack}),
                rows,
            )
        }
        Claim::Invalid { caps, witness } => {
            let (caps, witness) = (all(caps), all(witness));
            let verdict = format!(
                "invalid: every answer to the mix {} breaks a cap",
                words::list(&witness)
            );
            let rows = vec![row("Caps", words::list(&caps)), row("Verdict", verdict)];
            (
                json!({"accepted": true, "verdict": "invalid", "caps": caps, "witness": witness}),
                rows,
            )
        }
    }
}
