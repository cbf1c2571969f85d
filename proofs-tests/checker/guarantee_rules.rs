//! The rule `guaranteed`, and the keys that go with it.

use num_rational::BigRational;
use serde_json::{Value, json};

use crate::each_rule::{accepts, rejects};
use crate::{frozen, judge, second_checker};

const SAMPLES: [&str; 4] = [
    "guarantee-horizon",
    "guarantee-cover",
    "guarantee-ceilings",
    "guarantee-fixed",
];

/// Fails unless every checker accepts the file's guarantee, and none accepts one a hair above it.
fn assert_sharp(file: &Value) {
    let claimed: BigRational = file["guaranteed"].as_str().unwrap().parse().unwrap();
    let hair = BigRational::new(1.into(), num_bigint::BigInt::from(10).pow(60));
    let mut raised = file.clone();
    raised["guaranteed"] = json!((claimed + hair).to_string());

    assert!(
        judge(file).is_ok() && second_checker::accepts(file),
        "{file}"
    );
    assert_eq!(judge(&raised).unwrap_err().rule(), "guaranteed", "{file}");
    assert!(!second_checker::accepts(&raised), "{file}");
}

#[test]
fn a_guarantee_may_be_lowered_and_not_raised() {
    for name in SAMPLES {
        assert_sharp(&frozen(name));
        accepts(name, &[("/guaranteed", json!("-1"))]);
    }
}

#[cfg(feature = "solver")]
#[test]
fn that_is_so_in_every_class_and_with_both_fallbacks() {
    use menusmith::{Class, Options, Rational, commit};

    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..40 {
        let game = crate::generated::game(seed);
        let horizon = [Some(1), Some(100), Some(1_000_000), None][seed as usize / 2 % 4];
        for class in crate::generated::CLASSES {
            let mut options = Options::default().class(class).gap(Rational::from(5));
            if seed % 3 == 0 || horizon.is_none() || class == Class::Fixed {
                options = options.opponent_slack(Rational::new(1, 10));
            }
            let options = options.objective(crate::generated::objective(&game, seed));
            let found = commit(&game, &options, horizon).unwrap();

            let text = found.solution().certificate().to_json();
            assert_sharp(&serde_json::from_str(&text).unwrap());
            seen.insert((class.to_string(), text.contains("-cover")));
        }
    }
    // A fixed mix has no pieces, and a piece of one action needs no cover.
    assert_eq!(
        seen.len(),
        2 * crate::generated::CLASSES.len() - 2,
        "{seen:?}"
    );
}

#[test]
fn fewer_rounds_or_more_slack_give_less() {
    for edit in [
        ("/horizon", json!(999_999)),
        ("/opponent_slack", json!("1/99")),
    ] {
        rejects(
            "guaranteed",
            "guarantee-cover",
            &[edit],
            "the learner's bounds give",
        );
    }
    for edit in [
        ("/horizon", json!(u64::MAX)),
        ("/horizon", Value::Null),
        ("/opponent_slack", json!("0")),
        ("/opponent_slack", Value::Null),
    ] {
        accepts("guarantee-cover", &[edit]);
    }
}

/// This figure is what the bound comes to if a ceiling's multipliers on swap regret are left out of it.
#[test]
fn a_guarantee_that_play_is_known_to_break_is_rejected() {
    let promised = [("/guaranteed", json!("0.499798"))];
    rejects(
        "guaranteed",
        "guarantee-ceilings",
        &promised,
        "not 249899/500000",
    );
}

#[test]
fn the_keys_of_a_guarantee_come_together() {
    let shape = |name, edits: &[(&str, Value)], words| rejects("shape", name, edits, words);
    shape(
        "guarantee-horizon",
        &[("/version", json!(3))],
        "needs version 4",
    );
    shape(
        "guarantee-horizon",
        &[("/guaranteed", Value::Null)],
        "`guaranteed` is missing",
    );
    shape(
        "guarantee-fixed",
        &[("/guaranteed", Value::Null)],
        "`guaranteed` is missing",
    );
    shape(
        "guarantee-horizon",
        &[("/horizon", Value::Null)],
        "needs `horizon` or",
    );

    let added = [
        ("/version", json!(4)),
        ("/horizon", json!(10)),
        ("/guaranteed", json!("-9")),
    ];
    accepts("spite", &added);
    shape("table-1", &added, "needs `spite`");
    shape("valid", &added, "`horizon` does not belong");
}

#[test]
fn a_horizon_is_a_positive_whole_number_and_a_slack_is_not_negative() {
    rejects(
        "sign",
        "guarantee-horizon",
        &[("/horizon", json!(0))],
        "must be positive",
    );
    for rounds in [json!(-1), json!(1e4), json!("10000")] {
        rejects(
            "shape",
            "guarantee-horizon",
            &[("/horizon", rounds)],
            "expected u64",
        );
    }
    rejects(
        "sign",
        "guarantee-fixed",
        &[("/opponent_slack", json!("-1/100"))],
        "is negative",
    );
}

#[test]
fn one_long_slack_for_many_types_is_refused_before_it_is_worked_through() {
    let types = 5000;
    let file = json!({
        "version": 4, "class": "fixed", "objective": "expected", "spite": "1", "lower": "0", "upper": "1",
        "opponent_slack": format!("1/1{}", "0".repeat(100_000)), "guaranteed": "0",
        "game": {"learner": [["1", "0"]], "types": vec![json!({"payoff": [["2", "0"]]}); types]},
        "commitment": {"mix": [[0, "1"]], "responses": vec![0; types]},
        "search": [{"leaf": {"weightings": [[0, "1"]], "multipliers": []}}],
    });
    let refusal = judge(&file).unwrap_err();
    assert!(
        refusal.rule() == "limit" && refusal.to_string().contains("the guarantee"),
        "{refusal}"
    );
}
