//! What is said of an accepted certificate.

use num_rational::BigRational;
use serde_json::{Value, json};

use super::Bounds;
use super::text::table;
use super::words::{self, NamedValue, row};
use crate::base::number::Rational;
use crate::check::Claim;
use crate::game::Objective;

/// A claim as JSON, and as rows of text.
pub struct Description {
    pub fields: Value,
    rows: Vec<NamedValue>,
    assumptions: Vec<String>,
}

fn rationals(values: &[BigRational]) -> Vec<Rational> {
    values.iter().map(Rational::from).collect()
}

impl Description {
    pub fn of(claim: &Claim) -> Self {
        match claim {
            Claim::Enclosure {
                class,
                priors,
                lower,
                upper,
                playable,
            }
            | Claim::UnderSpite {
                class,
                priors,
                lower,
                upper,
                playable,
                ..
            } => {
                let spite = match claim {
                    Claim::UnderSpite { spite, .. } => Some(spite.into()),
                    _ => None,
                };
                let bounds = Bounds {
                    lower: lower.into(),
                    upper: upper.into(),
                    class: *class,
                    spite,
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

    pub fn lines(&self) -> Vec<String> {
        [table("  ", &self.rows), self.assumptions.clone()].concat()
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
