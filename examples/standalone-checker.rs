//! Checks a certificate with none of the solver compiled in:
//!
//!     cargo run --no-default-features --example standalone-checker -- CERTIFICATE [GAME.json]

use std::error::Error;
use std::process::ExitCode;

use menusmith::{Certificate, Claim, check, check_for};

fn claim(paths: &[String]) -> Result<Claim, Box<dyn Error>> {
    let read =
        |path: &String| std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"));
    match paths {
        [certificate] => Ok(check(&Certificate::from_json(&read(certificate)?)?)?),
        [certificate, game] => Ok(check_for(
            &Certificate::from_json(&read(certificate)?)?,
            &read(game)?,
        )?),
        _ => Err("usage: standalone-checker CERTIFICATE [GAME.json]".into()),
    }
}

fn main() -> ExitCode {
    let list = |values: &[num_rational::BigRational]| {
        values
            .iter()
            .map(|value| value.reduced().to_string())
            .collect::<Vec<_>>()
            .join(", ")
    };
    match claim(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(Claim::Enclosure {
            class,
            priors,
            lower,
            upper,
            ..
        }) => {
            println!(
                "accepted: {} ≤ the {class} optimum ≤ {}",
                list(&[lower]),
                list(&[upper])
            );
            match priors {
                Some(priors) => {
                    for prior in priors {
                        println!("  under the prior ({})", list(&prior));
                    }
                }
                None => println!("  against the worst type"),
            }
        }
        Ok(Claim::Valid { caps, slack, .. }) => {
            println!(
                "accepted: the caps ({}) plus {} are valid",
                list(&caps),
                list(&[slack])
            )
        }
        Ok(Claim::Invalid { caps, .. }) => {
            println!("accepted: the caps ({}) are invalid", list(&caps))
        }
        Ok(other) => println!("accepted: {other:?}"),
        Err(error) => {
            eprintln!("not accepted: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
