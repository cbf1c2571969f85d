//! The rules of the class `no-swap-regret`.

use num_rational::BigRational;
use serde_json::json;

use crate::each_rule::{accepts, rejects};
use crate::frozen;

#[test]
fn the_class_needs_version_3() {
    rejects(
        "shape",
        "swaps-table-1",
        &[("/version", json!(2))],
        "needs version 3",
    );
}

/// The best no-regret profile of Table 1 plays C, which B beats in every column.
#[test]
fn a_profile_with_swap_regret_is_rejected_though_it_has_no_regret() {
    let class = [("/version", json!(3)), ("/class", json!("no-swap-regret"))];
    accepts("table-1", &class[..1]);
    rejects(
        "swap-regret",
        "table-1",
        &class,
        "playing action 1 in place of action 2 gains 9/280",
    );
}

#[test]
fn a_value_that_is_moved_by_a_hair_is_rejected() {
    let hair: BigRational = format!("1/1{}", "0".repeat(30)).parse().unwrap();
    for name in ["swaps-table-1", "swaps-ties"] {
        let value: BigRational = frozen(name)["lower"].as_str().unwrap().parse().unwrap();
        for (rule, moved) in [("lower", &value + &hair), ("upper", &value - &hair)] {
            let edits = ["/lower", "/upper"].map(|key| (key, json!(moved.to_string())));
            rejects(rule, name, &edits, "");
        }
    }
}

#[test]
fn the_bound_needs_its_multipliers_on_swap_regret() {
    let name = "swaps-table-1";
    let with = |denominator: &str, weight: &str| {
        let entry = json!({"denominator": denominator, "multipliers": [[2, 1, weight]]});
        let cut = json!({"multiplier": "100", "piece": 0, "h": [[0, "1"]], "y": [[1, "1"]], "interior": [[1, "1"]]});
        [(
            "/bound",
            json!({"weightings": [[0, "1"]], "incentives": [], "regrets": [], "swap_regrets": [entry], "cuts": [cut]}),
        )]
    };
    // The cell (C, R) needs 7 + 100 · 3 − ρ / 10 ≤ 3 + 100.
    accepts(name, &with("1", "2040"));
    accepts(name, &with("7", "14280"));
    rejects("upper", name, &with("7", "14279"), "prove");
    rejects("sign", name, &with("0", "2040"), "bound.swap_regrets[0]");
    rejects("sign", name, &with("1", "-1"), "bound.swap_regrets[0]");

    rejects(
        "upper",
        name,
        &[("/bound/swap_regrets", json!(null))],
        "prove",
    );
    rejects(
        "size",
        name,
        &[("/bound/swap_regrets", json!([]))],
        "bound.swap_regrets",
    );
    for place in [0, 1] {
        let pointer = format!("/bound/swap_regrets/0/multipliers/0/{place}");
        rejects(
            "index",
            name,
            &[(&pointer, json!(3))],
            "bound.swap_regrets[0]",
        );
    }
}

#[test]
fn a_ceiling_needs_them_too() {
    rejects(
        "ceiling",
        "swaps-ceilings",
        &[("/menu/ceilings/0/swap_multipliers", json!(null))],
        "menu.ceilings[0]",
    );
}

#[test]
fn no_other_class_may_have_them() {
    let class = [("/class", json!("no-regret"))];
    rejects(
        "class",
        "swaps-table-1",
        &class,
        "no multipliers on swap regret",
    );
    rejects(
        "class",
        "swaps-ceilings",
        &class,
        "no multipliers on swap regret",
    );
}

#[test]
fn a_cut_needs_its_interior() {
    rejects(
        "class",
        "swaps-table-1",
        &[("/bound/cuts/0/interior", json!(null))],
        "`interior`",
    );
}
