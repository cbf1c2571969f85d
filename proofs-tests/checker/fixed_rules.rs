//! Each rule of the class `fixed`, accepting and rejecting.

use menusmith::{Claim, Class};
use serde_json::{Value, json};

use crate::{frozen, judge, second_checker};

/// Column 1 is the type's best response while row 0 has at most 1/2, and there it earns 7/2.
fn certificate(edits: Value) -> Value {
    let mut file = json!({
        "version": 2, "class": "fixed", "objective": "expected", "lower": "7/2", "upper": "7/2",
        "game": {"learner": [["2", "4"], ["1", "3"]], "types": [{"payoff": [["1", "0"], ["0", "1"]]}]},
        "commitment": {"mix": [[0, "1"], [1, "1"]], "responses": [1]},
        "search": [tight()],
    });
    let keys = file.as_object_mut().unwrap();
    keys.extend(edits.as_object().unwrap().clone());
    keys.retain(|_, value| !value.is_null());
    file
}

fn leaf(share: &str, multipliers: Value) -> Value {
    json!({"leaf": {"weightings": [[0, share]], "multipliers": multipliers}})
}

/// It proves 7/2 in any case.
fn tight() -> Value {
    leaf("2", json!([[0, 1, 0, "1"]]))
}

/// It proves the most that an allowed column earns at a vertex.
fn bare() -> Value {
    leaf("1", json!([]))
}

#[track_caller]
fn accepts(edits: Value) {
    let file = certificate(edits);
    judge(&file).unwrap();
    assert!(second_checker::accepts(&file));
}

#[track_caller]
fn rejects(rule: &str, edits: Value, detail: &str) {
    let file = certificate(edits);
    let rejection = judge(&file).unwrap_err();
    assert!(
        rejection.rule() == rule && rejection.to_string().contains(detail),
        "{rejection}"
    );
    assert!(!second_checker::accepts(&file));
}

fn commitment(mix: Value, responses: Value) -> Value {
    json!({"commitment": {"mix": mix, "responses": responses}})
}

#[test]
fn shape() {
    let claim = judge(&certificate(json!({})));
    assert!(matches!(
        claim,
        Ok(Claim::Enclosure {
            class: Class::Fixed,
            playable: true,
            ..
        })
    ));

    rejects("shape", json!({"version": 1}), "needs version 2");
    rejects("shape", json!({"search": null}), "`search` is missing");
    rejects(
        "shape",
        json!({"commitment": null}),
        "`commitment` is missing",
    );
    rejects(
        "shape",
        json!({"class": "general"}),
        "`commitment` does not belong",
    );
    rejects(
        "shape",
        json!({"bound": frozen("tie")["bound"]}),
        "`bound` does not belong",
    );
    rejects("shape", json!({"verdict": "valid"}), "not `fixed`");
}

#[test]
fn response() {
    let even = json!([[0, "1"], [1, "1"]]);
    accepts(commitment(
        json!([[0, "3"], [1, "1"], [1, "2"]]),
        json!([1]),
    ));
    rejects(
        "response",
        commitment(json!([[0, "1000001"], [1, "1000000"]]), json!([1])),
        "commitment.responses[0]: column 0 pays the type 1000001/2000001",
    );
    rejects(
        "response",
        commitment(json!([[1, "1"]]), json!([0])),
        "column 1 pays",
    );
    rejects(
        "index",
        commitment(even.clone(), json!([2])),
        "commitment.responses[0]",
    );
    rejects("size", commitment(even, json!([])), "commitment.responses");
    rejects(
        "sign",
        commitment(json!([[0, "0"]]), json!([1])),
        "commitment.mix",
    );
}

#[test]
fn lower() {
    accepts(json!({"lower": "3"}));
    rejects(
        "lower",
        json!({"lower": "3501/1000"}),
        "earns 7/2, not 3501/1000",
    );
    rejects(
        "lower",
        commitment(json!([[0, "1"], [1, "1"]]), json!([0])),
        "earns 3/2",
    );
}

#[test]
fn upper() {
    accepts(json!({"upper": "4", "search": [bare()]}));
    accepts(json!({"search": [leaf("4", json!([[0, 1, 0, "1"], [0, 1, 0, "1"]]))]}));
    rejects(
        "upper",
        json!({"upper": "3499/1000"}),
        "prove 7/2, not 3499/1000",
    );

    // Each vertex counts, and so does each column.
    rejects(
        "upper",
        json!({"search": [leaf("3", json!([[0, 1, 0, "1"]]))]}),
        "at vertex 0",
    );
    rejects(
        "upper",
        json!({"search": [leaf("1", json!([[0, 1, 0, "1"]]))]}),
        "at vertex 1",
    );
    let both = json!([[0, 1, 0, "1"], [0, 0, 1, "4"]]);
    rejects("upper", json!({"search": [leaf("2", both)]}), "prove 4");

    rejects(
        "sign",
        json!({"search": [leaf("0", json!([]))]}),
        "search[0]: weightings",
    );
    rejects(
        "sign",
        json!({"search": [leaf("2", json!([[0, 0, 1, "-1"]]))]}),
        "multipliers",
    );
    for entry in [
        json!([1, 0, 0, "1"]),
        json!([0, 2, 0, "1"]),
        json!([0, 0, 2, "1"]),
    ] {
        rejects(
            "index",
            json!({"search": [leaf("2", json!([entry]))]}),
            "multipliers",
        );
    }
}

#[test]
fn a_split_moves_its_first_vertex_first() {
    let split = json!({"split": [0, 1]});
    accepts(json!({"search": [split, bare(), tight()]}));
    accepts(json!({"search": [{"split": [1, 0]}, tight(), bare()]}));
    rejects(
        "upper",
        json!({"search": [split, tight(), bare()]}),
        "search[2]",
    );
    rejects(
        "search",
        json!({"search": [{"split": [1, 1]}, tight(), tight()]}),
        "no edge",
    );
    rejects(
        "search",
        json!({"search": [{"split": [0, 2]}, tight(), tight()]}),
        "no edge",
    );
}

#[test]
fn a_column_is_dropped_only_where_it_is_strictly_beaten() {
    // The last two cases have row 0 from 1/2 to 3/4, and from 3/4 to 1.
    let split = json!({"split": [0, 1]});
    accepts(json!({"search": [split, bare(), split, tight(), bare()]}));
    rejects(
        "upper",
        json!({"search": [split, bare(), split, bare(), bare()]}),
        "prove 15/4",
    );
}

#[test]
fn a_response_is_required_first_and_then_forbidden() {
    let response = json!({"response": [0, 1]});
    accepts(json!({"search": [response, tight(), bare()]}));
    rejects(
        "upper",
        json!({"search": [response, bare(), tight()]}),
        "search[1]",
    );

    // Required and then forbidden, it leaves nothing to bound.
    let useless = leaf("1", json!([[0, 1, 0, "100"]]));
    accepts(json!({"search": [response, response, tight(), useless, bare()]}));
    for node in [json!([1, 0]), json!([0, 2])] {
        rejects(
            "index",
            json!({"search": [{"response": node}, tight(), tight()]}),
            "search[0]",
        );
    }
}

#[test]
fn the_nodes_are_one_tree() {
    rejects("search", json!({"search": []}), "1 of the cases open");
    rejects(
        "search",
        json!({"search": [{"response": [0, 1]}, tight()]}),
        "1 of the cases open",
    );
    rejects(
        "search",
        json!({"search": [tight(), tight()]}),
        "search[1]: is spare",
    );
}

#[test]
fn limits() {
    for (node, most) in [
        (json!({"split": [0, 1]}), 128),
        (json!({"response": [0, 1]}), 4096),
    ] {
        let chain = |depth: usize| {
            let nodes = [vec![node.clone(); depth], vec![tight(); depth + 1]].concat();
            judge(&certificate(json!({"search": nodes})))
        };
        chain(most).unwrap();
        assert_eq!(chain(most + 1).unwrap_err().rule(), "limit");
    }

    let exponents = vec![json!([0, 0, 0, "1e5000"]); 20];
    let file = certificate(json!({"search": [leaf("1", json!(exponents))]}));
    assert_eq!(judge(&file).unwrap_err().rule(), "limit");
}
