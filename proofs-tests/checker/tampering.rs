//! Changes every part of every frozen certificate in turn. The checker must agree with its naive
//! twin on each result, and never panic.

use num_rational::BigRational;
use serde_json::{Value, json};

use crate::{FROZEN, frozen, judge, second_checker};

/// Other values that could stand in this one's place.
pub fn variants(value: &Value) -> Vec<Value> {
    let fraction = |text: &str| text.parse::<BigRational>().ok();
    match value {
        Value::Number(index) => [
            0,
            index.as_u64().unwrap() + 1,
            index.as_u64().unwrap().saturating_sub(1),
            u64::MAX,
        ]
        .map(Value::from)
        .into(),
        Value::String(text) => match fraction(text) {
            Some(number) => {
                let steps = ["1", "-1", "1/1000000007", "-1/1000000007", "1/3", "-1/3"]
                    .map(|step| &number + fraction(step).unwrap());
                let factors = ["0", "-1", "2", "1000000000000000000000000000000"]
                    .map(|factor| &number * fraction(factor).unwrap());
                let half = (&number / fraction("2").unwrap()).floor();
                steps
                    .into_iter()
                    .chain(factors)
                    .chain([half])
                    .map(|number| json!(number.to_string()))
                    .collect()
            }
            None => {
                let words = [
                    &["no-regret", "algorithm-1", "general", "fixed"][..],
                    &["expected", "maximin"],
                    &["valid", "valid-within", "invalid"],
                ];
                words
                    .into_iter()
                    .filter(|kin| kin.contains(&text.as_str()))
                    .flatten()
                    .map(|word| json!(word))
                    .collect()
            }
        },
        Value::Array(items) => {
            let without = |place: usize| json!([&items[..place], &items[place + 1..]].concat());
            let twice = |place: usize| json!([&items[..], &items[place..=place]].concat());
            let reversed: Vec<&Value> = items.iter().rev().collect();
            (0..items.len())
                .flat_map(|place| [without(place), twice(place)])
                .chain([json!([]), json!(reversed)])
                .collect()
        }
        Value::Object(fields) => {
            let without = |key: &String| {
                fields
                    .iter()
                    .filter(|(other, _)| *other != key)
                    .map(|(key, value)| (key.clone(), value.clone()))
                    .collect()
            };
            fields.keys().map(without).map(Value::Object).collect()
        }
        Value::Null | Value::Bool(_) => Vec::new(),
    }
}

/// The place of every value, the whole included.
pub fn pointers(value: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..)
            .map(|place: usize| place.to_string())
            .zip(items)
            .collect(),
        Value::Object(fields) => fields.keys().cloned().zip(fields.values()).collect(),
        _ => Vec::new(),
    };
    let mut all = vec![String::new()];
    for (key, child) in children {
        all.extend(pointers(child).iter().map(|rest| format!("/{key}{rest}")));
    }
    all
}

#[test]
fn the_two_checkers_agree_on_every_small_change() {
    let mut verdicts = [0, 0];
    for name in FROZEN {
        let file = frozen(name);
        for place in pointers(&file) {
            for variant in variants(file.pointer(&place).unwrap()) {
                let mut changed = file.clone();
                *changed.pointer_mut(&place).unwrap() = variant.clone();
                let verdict = judge(&changed);
                assert_eq!(
                    verdict.is_ok(),
                    second_checker::accepts(&changed),
                    "{name}{place} = {variant}: {verdict:?}"
                );
                verdicts[usize::from(verdict.is_ok())] += 1;
            }
        }
    }
    println!(
        "{} edits were rejected, and {} accepted",
        verdicts[0], verdicts[1]
    );
    assert!(verdicts[0] > 5000 && verdicts[1] > 1000, "{verdicts:?}");
}
