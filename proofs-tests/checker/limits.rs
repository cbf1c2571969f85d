//! Each limit admits its last value, and refuses the next.

use serde_json::{Value, json};

use crate::{edited, judge};

fn is_past_a_limit(file: &Value) -> bool {
    judge(file).is_err_and(|rejection| rejection.rule() == "limit" && rejection.is_unreadable())
}

#[track_caller]
fn ends_at(last: usize, file: impl Fn(usize) -> Value) {
    judge(&file(last)).unwrap();
    assert!(is_past_a_limit(&file(last + 1)));
}

/// A true claim that caps of 1 are valid, with the given proof.
fn validity(payoffs: Vec<Value>, proof: Value) -> Value {
    let (types, ones): (Vec<Value>, _) = (
        payoffs.iter().map(|row| json!({"payoff": [row]})).collect(),
        vec!["1"; payoffs.len()],
    );
    json!({
        "version": 1, "class": "general", "verdict": "valid", "caps": ones,
        "game": {"learner": [vec!["0"; payoffs[0].as_array().unwrap().len()]], "types": types},
        "menu": {"caps": ones, "ceilings": [], "dropped": [], "pieces": [{"actions": [0], "scales": ones, "proof": proof}]},
    })
}

fn answer() -> Value {
    json!({"mix": [[0, "1"]]})
}

#[test]
fn digits_and_exponents() {
    ends_at(5000, |exponent| {
        edited("tie", &[("/upper", json!(format!("1e{exponent}")))])
    });
    ends_at(5000, |exponent| {
        edited("tie", &[("/lower", json!(format!("1e-{exponent}")))])
    });
    ends_at(1_000_000, |length| {
        edited(
            "tie",
            &[("/upper", json!(format!("{}1.", "0".repeat(length - 2))))],
        )
    });
    assert!(is_past_a_limit(&edited(
        "tie",
        &[("/upper", json!("1e999999999"))]
    )));
}

#[test]
fn types() {
    ends_at(10_000, |types| {
        validity(vec![json!(["0"]); types], json!({"constant": answer()}))
    });
}

#[test]
fn common_denominators() {
    let power = |bits: usize| format!("1/{}", num_bigint::BigInt::from(1) << (bits - 1));
    ends_at(66_500, |bits| {
        validity(vec![json!([power(bits)])], json!({"constant": answer()}))
    });
    assert!(is_past_a_limit(&validity(
        vec![json!([power(66_500), "1/3"])],
        json!({"constant": answer()})
    )));
}

#[test]
fn the_room_that_a_game_takes() {
    let game = |first: &str, rest: &str, count: usize| {
        validity(
            vec![json!([vec![first], vec![rest; count]].concat())],
            json!({"constant": answer()}),
        )
    };
    judge(&game(&format!("{0}/{0}", "9".repeat(19_000)), "0", 1)).unwrap();
    // One long denominator makes every cell long.
    judge(&game("1e-5000", "0", 20_000)).unwrap();
    assert!(is_past_a_limit(&game("1e-5000", "0", 22_000)));
    assert!(is_past_a_limit(&game("0", "-1e5000", 43_000)));
}

#[test]
fn cover_vertices_and_depth() {
    ends_at(64, |size| {
        validity(
            vec![json!(vec!["0"; size])],
            json!({"opponent-cover": [{"cell": vec![answer(); size]}]}),
        )
    });
    ends_at(4096, |depth| {
        let nodes = [
            vec![json!({"split": [0, 1]}); depth],
            vec![json!({"cell": [answer(), answer()]}); depth + 1],
        ]
        .concat();
        validity(vec![json!(["0", "1"])], json!({"opponent-cover": nodes}))
    });
}

#[test]
fn the_degree_and_the_sums_of_a_cell() {
    let with_cell = |types: usize, columns: usize, degree: usize, answers: usize| {
        let cell =
            json!({"polynomial-cell": {"degree": degree, "answers": vec![answer(); answers]}});
        let mut file = validity(
            vec![json!(vec!["0"; columns]); types],
            json!({"opponent-cover": [cell]}),
        );
        file["version"] = json!(4);
        file
    };
    ends_at(64, |degree| with_cell(1, 2, degree, degree + 1));
    // The 2,080 answers to pairs of 64 vertices give 45,760 sums for each type.
    assert!(is_past_a_limit(&with_cell(875, 64, 2, 2080)));
}

#[test]
fn the_bits_that_spite_adds() {
    // Two matrices of 10,000 cells leave 35,000 bits for the spite: 10,536 digits.
    let with_digits = |digits: usize| {
        let zeros = json!([vec![0; 10_000]]);
        let game = json!({"learner": zeros, "types": [{"payoff": zeros}]});
        edited(
            "spite",
            &[
                ("/game", game),
                ("/spite", json!(format!("1{}", "0".repeat(digits - 1)))),
            ],
        )
    };
    assert!(!is_past_a_limit(&with_digits(10_536)));
    assert!(is_past_a_limit(&with_digits(10_537)));
}

#[test]
fn a_short_proof_may_not_stand_for_a_long_one() {
    let text = include_str!("../inputs/many-cuts.cert.json");
    assert!(is_past_a_limit(&serde_json::from_str(text).unwrap()));

    // Ten of the longest exponents are free.
    ends_at(10, |count| {
        let mix: Vec<Value> = vec![json!([1, "1e5000"]); count];
        edited("table-1", &[("/menu/dropped/0/mix", json!(mix))])
    });
}

#[test]
fn long_entries_may_not_be_used_without_end() {
    let with_answers = |depth: usize| {
        let mut payoffs = vec![json!(["0", "-1"]); 500];
        payoffs[0] = json!(["1e-5000", "0"]);
        let splits = vec![json!({"split": [0, 1]}); depth];
        let cells = vec![json!({"cell": [answer(), answer()]}); depth + 1];
        let nodes = [splits, cells].concat();
        validity(payoffs, json!({"opponent-cover": nodes}))
    };
    judge(&with_answers(3)).unwrap();
    assert!(is_past_a_limit(&with_answers(400)));
}

#[test]
fn repeats_of_an_index_are_added_before_they_are_used() {
    // One by one, these would multiply the cap's denominator 4,000 times.
    let cap = format!("{}/{}", "1".repeat(20_000), "7".repeat(20_000));
    let h = [vec![json!([0, 1]); 4000], vec![json!([1, 1])]].concat();
    let file = edited(
        "invalid",
        &[("/caps/0", json!(cap)), ("/witness/h", json!(h))],
    );
    judge(&file).unwrap();
}

#[test]
fn ceilings() {
    let ceiling = crate::frozen("ceilings")["menu"]["ceilings"].clone();
    ends_at(4, |count| {
        let repeated: Vec<&Value> = ceiling
            .as_array()
            .unwrap()
            .iter()
            .cycle()
            .take(count)
            .collect();
        edited("ceilings", &[("/menu/ceilings", json!(repeated))])
    });
}

/// The nodes of a balanced tree, in preorder.
fn tree(leaves: usize, leaf: &Value) -> Vec<Value> {
    if leaves == 1 {
        return vec![leaf.clone()];
    }
    let halves = [leaves / 2, leaves - leaves / 2].map(|half| tree(half, leaf));
    [vec![json!({"split": [0, 1]})], halves.concat()].concat()
}

#[test]
fn tied_columns_may_not_be_compared_without_end() {
    let search = |columns: usize, leaves: usize| {
        let zeros = json!(vec![vec![0; columns]; 2]);
        let leaf = json!({"leaf": {"weightings": [[0, 1]], "multipliers": []}});
        json!({
            "version": 2, "class": "fixed", "objective": "expected", "lower": 0, "upper": 0,
            "game": {"learner": zeros, "types": [{"payoff": zeros}]},
            "commitment": {"mix": [[0, 1]], "responses": [0]}, "search": tree(leaves, &leaf),
        })
    };
    judge(&search(100, 1000)).unwrap();
    assert!(is_past_a_limit(&search(10_000, 3)));
}

#[test]
fn long_scales_and_caps_may_not_meet_in_many_cells() {
    let cover = |scale: &str, cap: &str| {
        let nodes = tree(200, &json!({"cell": vec![answer(); 16]}));
        let mut file = validity(vec![json!(vec![-1; 16])], json!({"opponent-cover": nodes}));
        file["menu"]["pieces"][0]["scales"] = json!([scale]);
        file["menu"]["caps"] = json!([cap]);
        file
    };
    let long = "7".repeat(100_000);
    judge(&cover(&long[..100], &format!("1/{}", &long[..100]))).unwrap();
    assert!(is_past_a_limit(&cover(&long, "1")));
    assert!(is_past_a_limit(&cover("1", &format!("1/{long}"))));
}

/// With a search for each action in the piece's list, this would take 10¹⁰ steps.
#[test]
fn a_cut_reads_a_piece_of_equal_rows_once() {
    let zeros = json!(vec![[0]; 10_000]);
    let first = json!([[0, 1]]);
    let piece = json!({"actions": (0..10_000).collect::<Vec<_>>(), "scales": [1], "proof": {"constant": answer()}});
    let cut = json!({"multiplier": 1, "piece": 0, "h": first, "y": first, "interior": first});
    let file = json!({
        "version": 1, "class": "no-regret", "objective": "expected", "lower": 0, "upper": 0,
        "game": {"learner": zeros, "types": [{"payoff": zeros}]},
        "assignment": {"denominator": 1, "profiles": [[[0, 0, 1]]]},
        "menu": {"caps": [0], "ceilings": [], "dropped": [], "pieces": [piece]},
        "bound": {"weightings": first, "incentives": [], "regrets": [], "cuts": vec![cut; 200]},
    });
    judge(&file).unwrap();
}
