//! The `check` command.

use std::path::Path;

use num_rational::BigRational;
use serde_json::{Value, json};

use super::output::{print_json, print_lines, table, warn};
use super::{Exit, arguments, stopping};
use crate::format::{holds_game, input, text};
use crate::report::Bounds;
use crate::report::words::{self, Row, row};
use crate::{
    Certificate, Claim, Error, Game, Monitor, Objective, Rational, Result, check_for_with,
    check_with,
};

const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;
const NOT_A_CERTIFICATE: &str =
    "this is a game, not a certificate; `menusmith solve GAME --certificate FILE` makes one";

/// A certificate that the checker has accepted.
pub struct Accepted {
    pub certificate: Certificate,
    claim: Claim,
}

/// Reads and checks a certificate, against the game if there is one.
pub fn load(path: &Path, game: Option<&Game>, monitor: &Monitor) -> Result<Accepted> {
    let name = input::name(path);
    let in_this_file = |error: Error| match error {
        Error::Rejected(rejection) => Error::Rejected(rejection.at(&name)),
        other => other.at(&name),
    };

    let certificate = {
        let bytes = input::load(path, MAX_CERTIFICATE_BYTES, monitor)?;
        let mut warnings = Vec::new();
        let text = text::decode(&name, &bytes, &mut warnings).map_err(|error| match error {
            Error::Input(_) if holds_game(&bytes, monitor) => {
                in_this_file(Error::input(NOT_A_CERTIFICATE))
            }
            other => in_this_file(other),
        })?;
        for warning in warnings {
            warn(warning);
        }
        Certificate::from_json(&text).map_err(|mut rejection| {
            if holds_game(&bytes, monitor) {
                rejection = rejection.with_detail(NOT_A_CERTIFICATE);
            }
            in_this_file(rejection.into())
        })?
    };

    let claim = match game {
        Some(game) => check_for_with(&certificate, &game.to_json(), monitor),
        None => check_with(&certificate, monitor),
    };
    Ok(Accepted {
        claim: claim.map_err(in_this_file)?,
        certificate,
    })
}

pub fn run(arguments: &arguments::Check) -> Result<Exit> {
    let monitor = &stopping::start(None);
    let game = match &arguments.game[..] {
        [] => None,
        files => Some(arguments.reading.load(files, monitor)?.game),
    };

    let outcome = load(&arguments.certificate, game.as_ref(), monitor);
    if arguments.json
        && let Err(Error::Rejected(rejection)) = &outcome
    {
        print_json(
            &json!({"accepted": false, "rule": rejection.rule(), "reason": rejection.to_string()}),
        )?;
    }
    let Accepted { certificate, claim } = outcome?;

    let mut description = Description::of(&claim);
    if arguments.json {
        description.fields["accepted"] = json!(true);
        description.fields["game_matched"] = json!(game.is_some());
        print_json(&description.fields)?;
        return Ok(Exit::Done);
    }

    let record = &certificate.file().game;
    let size = words::size(
        record.learner.len(),
        record.learner[0].len(),
        record.types.len(),
    );
    let whose = match game {
        Some(_) => "the given game",
        None => "the game inside it (--game makes sure that it is yours)",
    };
    let mut lines = vec![format!("Accepted for {whose}: {size}.")];
    lines.extend(table("  ", &description.rows));
    lines.extend(description.assumptions);
    print_lines(&lines)?;
    Ok(Exit::Done)
}

/// A claim as JSON, and as rows of text.
struct Description {
    fields: Value,
    rows: Vec<Row>,
    assumptions: Vec<String>,
}

fn rationals(values: &[BigRational]) -> Vec<Rational> {
    values.iter().map(Rational::from).collect()
}

impl Description {
    fn of(claim: &Claim) -> Self {
        match claim {
            Claim::Enclosure {
                class,
                priors,
                lower,
                upper,
                playable,
            } => {
                let bounds = Bounds {
                    lower: lower.into(),
                    upper: upper.into(),
                    class: *class,
                    spite: None,
                    playable: *playable,
                };
                Self::of_enclosure(priors.as_deref(), &bounds)
            }
            Claim::UnderSpite {
                class,
                priors,
                spite,
                lower,
                upper,
                playable,
            } => {
                let bounds = Bounds {
                    lower: lower.into(),
                    upper: upper.into(),
                    class: *class,
                    spite: Some(spite.into()),
                    playable: *playable,
                };
                Self::of_enclosure(priors.as_deref(), &bounds)
            }
            Claim::Valid { caps, slack } => match Rational::from(slack) {
                slack if slack.is_zero() => {
                    Self::of_verdict(caps, json!({"verdict": "valid"}), "valid".into())
                }
                slack => Self::of_verdict(
                    caps,
                    json!({"verdict": "valid-within", "slack": slack}),
                    format!("valid once each cap is raised by {slack}"),
                ),
            },
            Claim::Invalid { caps, witness } => {
                let witness = rationals(witness);
                let mix = words::list(&witness);
                Self::of_verdict(
                    caps,
                    json!({"verdict": "invalid", "witness": witness}),
                    format!("invalid: every answer to the mix {mix} breaks a cap"),
                )
            }
        }
    }

    fn of_enclosure(priors: Option<&[Vec<BigRational>]>, bounds: &Bounds) -> Self {
        let class = bounds.class;
        let objective = match priors {
            Some(priors) => {
                Objective::Priors(priors.iter().map(|prior| rationals(prior)).collect())
            }
            None => Objective::Maximin,
        };
        let mut fields = json!({
            "class": class,
            "objective": objective.to_string(),
            "lower": bounds.lower,
            "upper": bounds.upper,
            "playable": bounds.playable,
        });
        if let Some(spite) = &bounds.spite {
            fields["spite"] = json!(spite);
        }

        let mut rows = vec![row("Class", class), row("Objective", &objective)];
        if let Objective::Priors(priors) = objective {
            fields["priors"] = json!(priors);
            rows.extend(priors.iter().map(|prior| row("Prior", words::list(prior))));
        }
        rows.extend(bounds.rows(Rational::to_readable));
        Self {
            fields,
            rows,
            assumptions: bounds.assumptions(""),
        }
    }

    fn of_verdict(caps: &[BigRational], mut fields: Value, verdict: String) -> Self {
        let caps = rationals(caps);
        fields["caps"] = json!(caps);
        // A verdict asks the opponent to pick nothing.
        fields["playable"] = json!(true);
        Self {
            fields,
            rows: vec![row("Caps", words::list(&caps)), row("Verdict", verdict)],
            assumptions: Vec::new(),
        }
    }
}
