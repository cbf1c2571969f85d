//! Checks a certificate with none of the solver compiled in:
//!
//!     cargo run --no-default-features --example standalone-checker -- CERTIFICATE [GAME.json]

use std::error::Error;
use std::process::ExitCode;

use menusmith::{Certificate, Claim, check, check_for};
use num_rational::BigRational;

fn claim(paths: &[String]) -> Result<Claim, Box<dyn Error>> {
    let read =
        |path: &String| std::fs::read_to_string(path).map_err(|error| format!("{path:?}: {error}"));
    match paths {
        [certificate] => Ok(check(&Certificate::from_json(&read(certificate)?)?)?),
        [certificate, game] => Ok(check_for(
            &Certificate::from_json(&read(certificate)?)?,
            &read(game)?,
        )?),
        _ => Err("usage: standalone-checker CERTIFICATE [GAME.json]".into()),
    }
}

fn list(values: &[BigRational]) -> String {
    let values: Vec<String> = values
        .iter()
        .map(|value| value.reduced().to_string())
        .collect();
    values.join(", ")
}

fn print_conditions(priors: Option<Vec<Vec<BigRational>>>, playable: bool) {
    match priors {
        Some(priors) => {
            for prior in priors {
                println!("  under the prior ({})", list(&prior));
            }
        }
        None => println!("  against the worst type"),
    }
    if !playable {
        println!("  for menus only: no algorithm is shown to earn it");
    }
}

fn print_claim(claim: Claim) {
    match claim {
        Claim::Enclosure {
            class,
            priors,
            lower,
            upper,
            playable,
            ..
        } => {
            println!(
                "  {} ≤ the {class} optimum ≤ {}",
                lower.reduced(),
                upper.reduced()
            );
            println!("  if each type breaks ties in the learner's favour");
            print_conditions(priors, playable);
        }
        Claim::UnderSpite {
            class,
            priors,
            spite,
            lower,
            playable,
            ..
        } => {
            println!(
                "  a {class} menu with spite {} earns at least {}",
                spite.reduced(),
                lower.reduced()
            );
            println!("  from types that do as well as by their own profiles");
            print_conditions(priors, playable);
        }
        Claim::Valid { caps, slack, .. } => {
            println!(
                "  the caps ({}) plus {} are valid",
                list(&caps),
                slack.reduced()
            );
        }
        Claim::Invalid { caps, .. } => println!("  the caps ({}) are invalid", list(&caps)),
        other => println!("  {other:?}"),
    }
}

fn main() -> ExitCode {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    match claim(&paths) {
        Ok(claim) => {
            let whose = if paths.len() == 2 {
                "the given game"
            } else {
                "the game inside it"
            };
            println!("accepted for {whose}:");
            print_claim(claim);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("not accepted: {error}");
            ExitCode::FAILURE
        }
    }
}
