//! The checker alone: all these tests that need no solver run with `--no-default-features`.

mod each_rule;
mod fixed_rules;
#[cfg(feature = "solver")]
mod formula;
#[cfg(feature = "solver")]
mod generated;
mod guarantee_rules;
mod limits;
mod odd_json;
mod polynomial_rules;
#[cfg(feature = "solver")]
mod schedule;
mod second_checker;
mod swap_rules;
mod tampering;
mod verified;

use menusmith::{Certificate, Claim, Rejection, check, check_for};
use serde_json::Value;

/// Every kind of certificate of every format version. These files never change.
const FROZEN: [&str; 28] = [
    "table-1",
    "pricing",
    "tie",
    "tie-algorithm-1",
    "maximin",
    "irrational",
    "priors",
    "equal-rows-types",
    "equal-rows-opponent",
    "ceilings",
    "valid",
    "valid-within",
    "invalid",
    "spite",
    "spite-general",
    "spite-own-payoffs",
    "fixed",
    "fixed-priors",
    "fixed-spite",
    "swaps-table-1",
    "swaps-ties",
    "swaps-ceilings",
    "swaps-cover",
    "guarantee-horizon",
    "guarantee-cover",
    "guarantee-ceilings",
    "guarantee-fixed",
    "polynomial",
];

fn frozen(name: &str) -> Value {
    let version = if name.starts_with("guarantee") || name == "polynomial" {
        4
    } else if name.starts_with("swaps") {
        3
    } else if name.starts_with("spite") || name.starts_with("fixed") {
        2
    } else {
        1
    };
    let path = format!(
        "{}/proofs-tests/frozen/v{version}-{name}.cert.json",
        env!("CARGO_MANIFEST_DIR")
    );
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn judge(file: &Value) -> Result<Claim, Rejection> {
    judge_text(&file.to_string(), None)
}

fn judge_text(text: &str, game: Option<&str>) -> Result<Claim, Rejection> {
    let verdict = Certificate::from_json(text).and_then(|certificate| match game {
        Some(game) => check_for(&certificate, game),
        None => check(&certificate),
    });
    verified::expect_agreement(text, game, &verdict);
    verdict
}

/// A frozen certificate with some values replaced. `null` removes a key.
fn edited(name: &str, edits: &[(&str, Value)]) -> Value {
    let mut file = frozen(name);
    for (pointer, value) in edits {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match file.pointer_mut(parent).unwrap() {
            Value::Object(object) if value.is_null() => drop(object.remove(key).unwrap()),
            Value::Object(object) => drop(object.insert(key.into(), value.clone())),
            list => list[key.parse::<usize>().unwrap()] = value.clone(),
        }
    }
    file
}

#[test]
fn frozen_certificates_open_whole_and_are_accepted() {
    for name in FROZEN {
        let file = frozen(name);
        let certificate = Certificate::from_json(&file.to_string()).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&certificate.to_json()).unwrap(),
            file,
            "{name}"
        );
        assert!(
            judge(&file).is_ok() && second_checker::accepts(&file),
            "{name}"
        );
    }
}
