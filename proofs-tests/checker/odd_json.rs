//! The JSON that `docs/certificates.md` allows is read, and no other.

use std::collections::BTreeSet;

use menusmith::Certificate;
use serde_json::{Value, json};

use crate::tampering::pointers;
use crate::{FROZEN, edited, frozen, judge, judge_text, second_checker};

fn rule_broken_by(text: &str) -> Option<String> {
    judge_text(text, None)
        .err()
        .map(|rejection| rejection.rule().to_owned())
}

/// Each frozen certificate, with each of its values replaced where `change` gives another.
fn each_change(change: impl Fn(&str, &Value) -> Option<Value>) -> Vec<Value> {
    let mut changed = Vec::new();
    for name in FROZEN {
        let file = frozen(name);
        for place in pointers(&file) {
            if let Some(value) = change(&place, file.pointer(&place).unwrap()) {
                let mut copy = file.clone();
                *copy.pointer_mut(&place).unwrap() = value;
                changed.push(copy);
            }
        }
    }
    assert!(changed.len() >= FROZEN.len());
    changed
}

#[test]
fn no_object_may_be_written_as_an_array() {
    // The keys of every object, in the order in which serde would take them from an array.
    let order = "title name prior payoff denominator profiles caps ceilings dropped pieces type \
                 scale action actions scales proof mix multipliers weightings incentives regrets \
                 cuts multiplier piece h y interior learner opponent types";
    let as_array = |_: &str, value: &Value| {
        let object = value.as_object()?;
        let values = order.split_whitespace().filter_map(|key| object.get(key));
        Some(values.cloned().collect())
    };
    for file in each_change(as_array) {
        assert_eq!(judge(&file).unwrap_err().rule(), "shape", "{file}");
    }
}

#[test]
fn no_word_may_be_written_as_an_object() {
    let as_object = |place: &str, value: &Value| {
        let word = value.as_str()?;
        ["/class", "/objective", "/verdict"]
            .contains(&place)
            .then(|| json!({word: null}))
    };
    for file in each_change(as_object) {
        assert_eq!(judge(&file).unwrap_err().rule(), "shape", "{file}");
    }
}

#[test]
fn any_character_of_any_string_may_be_escaped() {
    for name in FROZEN {
        let plain = frozen(name).to_string();
        let escape = |(place, part): (usize, &str)| match place % 2 {
            0 => part.to_owned(),
            _ => (part.encode_utf16())
                .map(|unit| format!("\\u{unit:04x}"))
                .collect(),
        };
        let parts: Vec<String> = plain.split('"').enumerate().map(escape).collect();

        for text in [parts.join("\""), plain.replace('/', "\\/")] {
            assert_eq!(
                Certificate::from_json(&text),
                Certificate::from_json(&plain)
            );
            assert_eq!(rule_broken_by(&text), None);
        }
    }
}

#[test]
fn numbers_and_weights_follow_the_grammar() {
    let rule = |pointer: &str, text: &str| {
        rule_broken_by(&edited("table-1", &[(pointer, json!(text))]).to_string())
    };
    for number in ["+7", "007", "7.", ".7e1", "70E-1", "7e+0", "3.5/.5"] {
        assert_eq!(rule("/upper", number), None, "{number}");
    }
    for other in [
        "", ".", "e1", "7e", " 7", "7_0", "-7/-1", "7/1/1", "700%", "−7", "7,0",
    ] {
        assert_eq!(rule("/upper", other).unwrap(), "number", "{other}");
    }
    assert_eq!(rule("/game/types/0/prior", "100%").unwrap(), "number");

    let mix = "/menu/dropped/0/mix/0/1";
    for weight in ["1e2", "2/1", "1.0e1", "+3", "3.", "2/0.1"] {
        assert_eq!(rule(mix, weight), None, "{weight}");
    }
    for other in ["1.0", "4/2", "10e-1", "2/1.0"] {
        assert_eq!(rule(mix, other).unwrap(), "number", "{other}");
    }
}

/// The optional keys of each kind of object, which is known by a key that it must have.
const OPTIONAL_KEYS: [(&str, &str); 7] = [
    (
        "version",
        "objective spite lower upper horizon opponent_slack guaranteed verdict caps slack assignment menu bound witness commitment search",
    ),
    ("types", "title actions"),
    ("payoff", "name prior learner"),
    ("opponent", "learner opponent"),
    ("scale", "swap_multipliers"),
    ("incentives", "swap_regrets"),
    ("piece", "interior"),
];

/// Each frozen certificate with the place of each of its objects, and each key that the object has or may have.
fn each_key(mut test: impl FnMut(&Value, &str, &str, bool)) {
    for name in FROZEN {
        let mut file = frozen(name);
        let labels = json!({"learner": ["a"], "opponent": ["b"]});
        file["game"]["actions"] = labels;

        let mut tried = BTreeSet::new();
        for place in pointers(&file).into_iter().chain([String::new()]) {
            let Some(object) = file.pointer(&place).unwrap().as_object() else {
                continue;
            };
            let kind = OPTIONAL_KEYS
                .iter()
                .find(|(mark, _)| object.contains_key(*mark));
            let optional: Vec<&str> =
                kind.map_or(Vec::new(), |(_, keys)| keys.split(' ').collect());

            // One object of each kind in each position is enough.
            let position = place.replace(|character: char| character.is_ascii_digit(), "");
            for key in object.keys().map(String::as_str).chain(optional.clone()) {
                if tried.insert(format!("{position}/{key}")) {
                    test(&file, &place, key, optional.contains(&key));
                }
            }
        }
    }
}

/// The value with `null` for one key of the object at a place, and the value without that key.
fn nulled_and_removed(value: &Value, place: &str, key: &str) -> [Value; 2] {
    let mut with_null = value.clone();
    with_null.pointer_mut(place).unwrap()[key] = Value::Null;

    let mut without = value.clone();
    let object = without.pointer_mut(place).unwrap().as_object_mut().unwrap();
    object.remove(key);
    [with_null, without]
}

#[test]
fn null_stands_for_an_optional_key_that_is_left_out_and_for_no_other() {
    let mut accepted = BTreeSet::new();
    each_key(|file, place, key, is_optional| {
        let [with_null, without] = nulled_and_removed(file, place, key);

        let verdict = judge(&with_null).ok();
        let expected = judge(&without).ok().filter(|_| is_optional);
        assert_eq!(verdict, expected, "{place}/{key}");
        if is_optional {
            assert_eq!(
                second_checker::accepts(&with_null),
                verdict.is_some(),
                "{place}/{key}"
            );
        }
        if verdict.is_some() {
            accepted.insert(key.to_owned());
        }
    });
    let all_optional = OPTIONAL_KEYS.iter().flat_map(|(_, keys)| keys.split(' '));
    assert_eq!(accepted, all_optional.map(str::to_owned).collect());
}

#[test]
fn null_is_read_alike_in_a_given_game() {
    each_key(|file, place, key, is_optional| {
        let Some(place) = place.strip_prefix("/game") else {
            return;
        };
        let [with_null, without] = nulled_and_removed(&file["game"], place, key);

        let [verdict, expected] = [with_null, without]
            .map(|game| judge_text(&file.to_string(), Some(&game.to_string())).ok());
        assert_eq!(verdict, expected.filter(|_| is_optional), "{place}/{key}");
    });
}

#[test]
fn a_key_may_not_repeat_even_with_the_same_value() {
    let text = frozen("table-1").to_string();
    for pair in [r#""version":1"#, r#""action":2"#, r#""piece":0"#] {
        let repeated = text.replacen(pair, &format!("{pair},{pair}"), 1);
        assert_eq!(rule_broken_by(&repeated).unwrap(), "shape", "{pair}");
    }
}

#[test]
fn a_weight_of_zero_still_names_its_index() {
    let rule =
        |name, pointer, value| rule_broken_by(&edited(name, &[(pointer, value)]).to_string());
    let dropped = "/menu/dropped/0/mix";
    assert_eq!(rule("table-1", dropped, json!([[1, 1], [0, 0]])), None);
    assert_eq!(
        rule("table-1", dropped, json!([[1, 1], [2, 0]])).unwrap(),
        "dominance"
    );
    assert_eq!(
        rule("table-1", dropped, json!([[1, 1], [3, 0]])).unwrap(),
        "index"
    );
    assert_eq!(
        rule("irrational", "/bound/regrets", json!([[0, 0, 0]])).unwrap(),
        "class"
    );
}

#[test]
fn no_extension_of_json_is_read() {
    let text = frozen("table-1").to_string();
    let upper = r#""upper":"969/140""#;
    for extended in [
        r#"upper:"7""#,
        r#"/* a comment */"upper":"7""#,
        "// a comment\n\"upper\":7",
        r#""upper":NaN"#,
        r#""upper":Infinity"#,
        r#""upper":07"#,
        r#""upper":+7"#,
        r#""upper":7."#,
        r#""upper":'7'"#,
        r#""upper":(7)"#,
        r#""upper":7,"#,
    ] {
        assert_eq!(
            rule_broken_by(&text.replace(upper, extended)).unwrap(),
            "json",
            "{extended}"
        );
    }
    assert_eq!(rule_broken_by(&format!("{text}{text}")).unwrap(), "json");

    for title in ["\t", r"\ud800", r"\udc00", r"\ud800\u0041", r"\x41"] {
        assert!(
            rule_broken_by(&text.replace("Table 1", title)).is_some(),
            "{title}"
        );
    }
    for title in [r"\ud83d\ude00", r#"\"//"#, r"\\", "한"] {
        assert_eq!(
            rule_broken_by(&text.replace("Table 1", title)),
            None,
            "{title}"
        );
    }
    for bare in ["7", "7.0", "0.7E+1", "700e-2"] {
        let spaced = format!(
            "\u{feff}\r\n{}\t",
            text.replace(upper, &format!(r#""upper" : {bare}"#))
        );
        assert_eq!(rule_broken_by(&spaced), None, "{bare}");
    }
}
