//! For each rule, a change that it accepts and changes that it rejects, with the place that it names.

use menusmith::{Certificate, Claim, Class, check_for};
use num_bigint::BigInt;
use num_rational::BigRational;
use serde_json::{Value, json};

use crate::{edited, frozen, judge, judge_text};

#[track_caller]
pub fn accepts(name: &str, edits: &[(&str, Value)]) {
    judge(&edited(name, edits)).unwrap();
}

#[track_caller]
pub fn rejects(rule: &str, name: &str, edits: &[(&str, Value)], detail: &str) {
    let rejection = judge(&edited(name, edits)).unwrap_err();
    assert!(
        rejection.rule() == rule && rejection.to_string().contains(detail),
        "{rejection}"
    );
    assert!(!rejection.is_unreadable());
}

fn fractions<const N: usize>(texts: [&str; N]) -> Vec<BigRational> {
    texts.map(|text| text.parse().unwrap()).into()
}

#[test]
fn claims_say_what_was_proved() {
    let Ok(Claim::Enclosure {
        class,
        priors,
        lower,
        upper,
        ..
    }) = judge(&frozen("ceilings"))
    else {
        panic!()
    };
    assert_eq!(
        (class, priors, vec![lower, upper]),
        (
            Class::NoRegret,
            Some(vec![fractions(["1/2", "1/2"])]),
            fractions(["-47/28", "37/16"])
        )
    );
    let Ok(Claim::Valid { caps, slack, .. }) = judge(&frozen("valid-within")) else {
        panic!()
    };
    assert_eq!(vec![caps[1].clone(), slack], fractions(["1", "1/100"]));
    let Ok(Claim::Invalid { caps, witness, .. }) = judge(&frozen("invalid")) else {
        panic!()
    };
    assert_eq!(
        (caps, witness),
        (fractions(["3/2", "4/3"]), fractions(["2/5", "3/5"]))
    );
}

#[test]
fn json() {
    assert!(Certificate::from_json(&format!("\u{feff}{}", frozen("tie"))).is_ok());
    for text in ["", "{", "certificate", &"[".repeat(100_000)] {
        let rejection = Certificate::from_json(text).unwrap_err();
        assert!(rejection.rule() == "json" && rejection.is_unreadable());
    }
}

#[test]
fn version() {
    accepts("tie", &[("/version", json!(1))]);
    accepts("tie", &[("/version", json!(2))]);
    rejects("version", "tie", &[("/version", json!(0))], "version 0");
    accepts("tie", &[("/version", json!(3))]);
    accepts("tie", &[("/version", json!(4))]);
    rejects("version", "tie", &[("/version", json!(5))], "version 5");
    rejects(
        "version",
        "tie",
        &[("/version", json!(5)), ("/novelty", json!(1))],
        "version 5",
    );
}

#[test]
fn spite() {
    let Ok(Claim::UnderSpite {
        spite,
        lower,
        playable: true,
        ..
    }) = judge(&frozen("spite"))
    else {
        panic!()
    };
    assert_eq!(vec![spite, lower], fractions(["1/8", "7827/1145"]));
    accepts("spite", &[("/spite", json!("0.250/2"))]);

    rejects(
        "shape",
        "spite",
        &[("/version", json!(1))],
        "needs version 2",
    );
    rejects(
        "shape",
        "valid",
        &[("/version", json!(2)), ("/spite", json!("1e-9"))],
        "`spite`",
    );
    rejects("sign", "spite", &[("/spite", json!("0"))], "spite");
    rejects("sign", "spite", &[("/spite", json!("-1/8"))], "spite");
    rejects("number", "spite", &[("/spite", json!("much"))], "spite");

    // More spite would claim a stronger guarantee, and less a lower optimum.
    rejects("cap", "spite", &[("/spite", json!("1/7"))], "menu.caps[0]");
    rejects(
        "constant",
        "spite",
        &[("/spite", json!("1/9"))],
        "above its cap",
    );
    rejects(
        "constant",
        "spite",
        &[("/spite", json!(null))],
        "above its cap",
    );
}

#[test]
fn shape() {
    accepts(
        "table-1",
        &[("/game/title", json!(null)), ("/game/actions", json!(null))],
    );
    for key in [
        "objective",
        "lower",
        "upper",
        "assignment",
        "menu",
        "bound",
        "game",
        "class",
    ] {
        rejects("shape", "tie", &[(&format!("/{key}"), json!(null))], key);
    }
    rejects("shape", "valid", &[("/menu", json!(null))], "menu");
    rejects("shape", "invalid", &[("/witness", json!(null))], "witness");
    rejects("shape", "valid", &[("/lower", json!("1"))], "lower");
    rejects("shape", "tie", &[("/note", json!("trust me"))], "note");
    rejects(
        "shape",
        "valid",
        &[("/class", json!("no-regret"))],
        "general",
    );
    rejects(
        "shape",
        "valid",
        &[(
            "/menu/ceilings",
            json!([{"type": 0, "scale": "1", "multipliers": []}]),
        )],
        "ceilings",
    );
}

#[test]
fn number() {
    for spelling in [
        json!(7.1),
        json!("7.10"),
        json!("+71e-1"),
        json!("0.071E+2"),
        json!("14.2/2"),
        json!("3.55/.5"),
        json!("710./1e2"),
    ] {
        let file = edited("table-1", &[("/game/learner/1/0", spelling)]);
        judge_text(
            &file.to_string(),
            Some(&frozen("table-1")["game"].to_string()),
        )
        .unwrap();
    }
    for text in [
        "nan", "", ".", "-", "1/0", "1/-2", "1_0", "1.-5", "--1", "1e", "1/2/3", "0x10", " 1",
    ] {
        rejects("number", "tie", &[("/upper", json!(text))], "upper");
    }
    rejects("number", "tie", &[("/upper", json!([1]))], "upper");
    rejects(
        "number",
        "tie",
        &[("/bound/weightings/0/1", json!("4/2"))],
        "integer",
    );
}

#[test]
fn sign() {
    accepts("table-1", &[("/bound/incentives", json!([[0, 0, "0"]]))]);
    rejects(
        "sign",
        "table-1",
        &[("/bound/regrets/0/2", json!("-1"))],
        "bound.regrets",
    );
    rejects(
        "sign",
        "maximin",
        &[("/bound/incentives/0/2", json!("-70"))],
        "bound.incentives",
    );
    rejects(
        "sign",
        "table-1",
        &[("/bound/cuts/0/multiplier", json!("-200"))],
        "bound.cuts[0]",
    );
    rejects(
        "sign",
        "maximin",
        &[(
            "/menu/pieces/0/proof/constant/multipliers/0/2",
            json!("-32"),
        )],
        "menu.pieces[0]",
    );
    rejects("sign", "tie", &[("/bound/weightings", json!([]))], "all 0");
    rejects(
        "sign",
        "tie",
        &[("/menu/pieces/0/scales/0", json!("0"))],
        "scales",
    );
    rejects(
        "sign",
        "tie",
        &[
            ("/assignment/denominator", json!("0")),
            ("/assignment/profiles/0", json!([])),
        ],
        "denominator",
    );
    rejects(
        "sign",
        "invalid",
        &[("/witness", json!({"h": [], "y": []}))],
        "witness",
    );
    rejects("sign", "valid-within", &[("/slack", json!("-1"))], "slack");
}

#[test]
fn index() {
    accepts(
        "table-1",
        &[("/assignment/profiles/0/0", json!([0, 1, "4"]))],
    );
    rejects(
        "index",
        "table-1",
        &[("/assignment/profiles/0/0", json!([3, 1, "4"]))],
        "index 3",
    );
    rejects(
        "index",
        "table-1",
        &[("/assignment/profiles/0/0", json!([0, 2, "4"]))],
        "index 2",
    );
    rejects(
        "index",
        "table-1",
        &[("/bound/cuts/0/piece", json!(2))],
        "bound.cuts[0]",
    );
}

#[test]
fn size() {
    accepts("pricing", &[]);
    rejects(
        "size",
        "pricing",
        &[("/assignment/profiles", json!([]))],
        "assignment.profiles",
    );
    rejects(
        "size",
        "pricing",
        &[("/menu/caps", json!(["9"]))],
        "menu.caps",
    );
    rejects(
        "size",
        "tie",
        &[("/game/types/0/payoff/1", json!(["0"]))],
        "game.types[0].payoff",
    );
    rejects("size", "tie", &[("/game/types", json!([]))], "game");
    rejects(
        "size",
        "tie",
        &[
            ("/game/learner", json!([[]])),
            ("/game/types/0/payoff", json!([[]])),
        ],
        "game",
    );
    rejects(
        "size",
        "priors",
        &[("/objective/priors", json!([]))],
        "objective.priors",
    );
    rejects(
        "size",
        "valid",
        &[("/menu/pieces/0/proof/type-cover/0/cell", json!([]))],
        "0 answers",
    );
}

#[test]
fn prior() {
    accepts(
        "pricing",
        &[
            ("/game/types/0/prior", json!(null)),
            ("/game/types/1/prior", json!(null)),
        ],
    );
    rejects(
        "prior",
        "pricing",
        &[("/game/types/1/prior", json!("1/3"))],
        "5/6",
    );
    rejects(
        "prior",
        "pricing",
        &[
            ("/game/types/0/prior", json!("2")),
            ("/game/types/1/prior", json!("-1")),
        ],
        "negative",
    );
}

#[test]
fn game() {
    let certificate = frozen("maximin").to_string();
    let against = |edits: &[(&str, Value)]| {
        judge_text(
            &certificate,
            Some(&edited("maximin", edits)["game"].to_string()),
        )
    };
    against(&[
        ("/game/title", json!("another name")),
        ("/game/learner/0/0", json!(-0.5)),
    ])
    .unwrap();
    against(&[
        ("/game/types/0/prior", json!("2/4")),
        ("/game/types/1/prior", json!("0.5")),
    ])
    .unwrap();
    let differences = [
        (
            vec![("/game/learner/3/1", json!("1/7"))],
            "game.learner[3][1]: is 1/2 in the certificate, but 1/7",
        ),
        (
            vec![("/game/types/1/payoff/3/1", json!("3"))],
            "types[1].payoff[3][1]",
        ),
        (
            vec![("/game/types/1/learner", json!(null))],
            "types[1].learner[0][0]",
        ),
        (
            vec![
                ("/game/types/0/prior", json!("1/3")),
                ("/game/types/1/prior", json!("2/3")),
            ],
            "types[0].prior",
        ),
        (vec![("/game", frozen("tie")["game"].clone())], "2 × 2"),
    ];
    for (edits, detail) in differences {
        let rejection = against(&edits).unwrap_err();
        assert!(
            rejection.rule() == "game" && rejection.to_string().contains(detail),
            "{rejection}"
        );
    }
    let wrong =
        Certificate::from_json(&edited("tie", &[("/lower", json!("2"))]).to_string()).unwrap();
    assert_eq!(
        check_for(&wrong, &frozen("tie")["game"].to_string())
            .unwrap_err()
            .rule(),
        "lower"
    );
}

#[test]
fn distribution() {
    accepts(
        "tie",
        &[(
            "/assignment/profiles/0",
            json!([[1, 0, "1"], [0, 0, "0"], [1, 0, "1"]]),
        )],
    );
    rejects(
        "distribution",
        "maximin",
        &[("/assignment/profiles/1/0/2", json!("7"))],
        "profiles[1]: it sums to 7/8",
    );
    rejects(
        "distribution",
        "tie",
        &[("/assignment/profiles/0", json!([]))],
        "sums to 0",
    );
}

#[test]
fn incentive() {
    // The last type is indifferent between the two profiles, until its payoff rises in the first one's cell.
    accepts("maximin", &[]);
    rejects(
        "incentive",
        "maximin",
        &[("/game/types/1/payoff/3/1", json!("201/100"))],
        "type 1 201/100, more than the 2",
    );
}

/// The sums pass the end of a machine's integers somewhere in this range.
#[test]
fn envy_is_seen_in_payoffs_of_every_length() {
    for bits in 115..135u32 {
        let payoff = (BigInt::from(1) << bits).to_string();
        let edit = ("/game/types/1/payoff/3/1", json!(payoff));
        rejects("incentive", "maximin", &[edit], "it pays type 1");
    }
}

#[test]
fn regret() {
    accepts("tie", &[("/game/learner/0/0", json!("1"))]);
    rejects(
        "regret",
        "tie",
        &[
            ("/assignment/profiles/0", json!([[0, 0, "2"]])),
            ("/lower", json!("-1")),
        ],
        "action 1 earns 1",
    );
}

#[test]
fn lower() {
    accepts("table-1", &[("/lower", json!("968/140"))]);
    rejects(
        "lower",
        "table-1",
        &[("/lower", json!("970/140")), ("/upper", json!("7"))],
        "earns 969/140, not 97/14",
    );
    rejects(
        "lower",
        "maximin",
        &[("/game/types/1/learner/1/0", json!("1/3"))],
        "weighting 1",
    );
}

#[test]
fn upper() {
    accepts("table-1", &[("/upper", json!("7"))]);
    rejects(
        "upper",
        "table-1",
        &[("/lower", json!("0")), ("/upper", json!("968/140"))],
        "prove 969/140, not 242/35",
    );
    rejects(
        "upper",
        "table-1",
        &[("/bound/regrets", json!([])), ("/bound/cuts", json!([]))],
        "prove 71/10",
    );
    rejects(
        "upper",
        "table-1",
        &[("/upper", json!("1e-80"))],
        "not about 1.00000000000e-80",
    );
    rejects(
        "upper",
        "table-1",
        &[("/upper", json!(format!("1.5{}", "0".repeat(70))))],
        "not about 1.50000000000e0",
    );
    for (upper, shown) in [
        ("-25e300", "-2.50000000000e301"),
        ("-1/3e900", "-3.33333333333e-901"),
    ] {
        rejects("upper", "table-1", &[("/upper", json!(upper))], shown);
    }
}

#[test]
fn partition() {
    accepts("table-1", &[]);
    rejects(
        "partition",
        "table-1",
        &[("/menu/dropped", json!([]))],
        "action 2 is neither",
    );
    rejects(
        "partition",
        "valid",
        &[("/menu/pieces", json!([]))],
        "action 0 is neither",
    );
    rejects(
        "partition",
        "table-1",
        &[("/menu/dropped/0/action", json!(1))],
        "action 1 is named twice",
    );
}

#[test]
fn dominance() {
    // A tie is enough for `no-regret`, but not for `algorithm-1`.
    accepts("tie", &[]);
    rejects(
        "dominance",
        "tie",
        &[("/class", json!("algorithm-1"))],
        "column 1",
    );
    rejects(
        "dominance",
        "tie",
        &[("/menu/dropped/0/mix", json!([[0, "1"]]))],
        "in no piece",
    );
    rejects(
        "dominance",
        "table-1",
        &[("/menu/dropped/0/mix", json!([[0, "1"]]))],
        "the mix earns 0 and the action 7",
    );
}

#[test]
fn class() {
    accepts("ceilings", &[]);
    rejects(
        "class",
        "ceilings",
        &[("/class", json!("algorithm-1"))],
        "one action",
    );
    rejects(
        "class",
        "table-1",
        &[("/class", json!("general"))],
        "every action",
    );
    rejects(
        "class",
        "irrational",
        &[("/bound/regrets", json!([[0, 0, "1"]]))],
        "no regret multipliers",
    );
    rejects(
        "class",
        "valid",
        &[(
            "/menu/pieces/0/proof/type-cover/0/cell/0/multipliers",
            json!([[0, 1, "1"]]),
        )],
        "no region multipliers",
    );
    rejects(
        "class",
        "table-1",
        &[("/bound/cuts/0/interior", json!(null))],
        "interior",
    );
    rejects(
        "class",
        "tie",
        &[
            ("/menu/dropped", json!([])),
            ("/menu/pieces/0/actions", json!([1, 0])),
        ],
        "equal rows",
    );
}

#[test]
fn answer() {
    accepts(
        "table-1",
        &[("/menu/pieces/1/proof/constant/mix", json!([[1, "5"]]))],
    );
    rejects(
        "answer",
        "table-1",
        &[("/menu/pieces/1/proof/constant/mix", json!([[0, "1"]]))],
        "action 0",
    );
}

#[test]
fn constant() {
    accepts(
        "maximin",
        &[("/menu/pieces/0/proof/constant/multipliers/0/2", json!("8"))],
    );
    rejects(
        "constant",
        "maximin",
        &[("/menu/pieces/0/proof/constant/multipliers", json!([]))],
        "column 1, type 0 is 1 above its cap 3",
    );
    let thirds = [
        ("/menu/caps/0", json!("2/3")),
        ("/menu/pieces/0/scales/0", json!("5")),
        ("/menu/pieces/0/proof/constant/mix/0/1", json!("7")),
    ];
    rejects(
        "constant",
        "table-1",
        &thirds,
        "type 0 is 1/3 above its cap 2/3",
    );
}

/// The checker keeps the sums of one piece's multipliers for the next.
#[test]
fn multipliers_that_serve_one_piece_are_tried_afresh_on_another() {
    let second = "/menu/pieces/1/proof/constant/multipliers";
    let third = "/menu/pieces/2/proof/constant/multipliers";
    // Type 0's lists differ in one entry of two.
    let of_second = json!([[0, 0, "85"], [0, 1, "5"], [1, 1, "1"]]);
    let of_third = json!([[0, 0, "1"], [0, 1, "5"], [1, 1, "1"]]);
    accepts("pricing", &[(second, of_second.clone())]);
    rejects("constant", "pricing", &[(second, of_third)], "pieces[1]");
    rejects("constant", "pricing", &[(third, of_second)], "pieces[2]");
}

#[test]
fn cover() {
    let (path, cell) = (
        "/menu/pieces/0/proof/type-cover",
        json!({"cell": [{"mix": [[0, "1"]]}, {"mix": [[0, "1"]]}]}),
    );
    let loose = |nodes: Value| {
        [
            ("/caps", json!(["3", "3"])),
            ("/menu/caps", json!(["3", "3"])),
            (path, nodes),
        ]
    };
    accepts("valid", &loose(json!([{"split": [1, 0]}, cell, cell])));
    rejects(
        "cover",
        "valid",
        &loose(json!([])),
        "1 of the cells missing",
    );
    rejects(
        "cover",
        "valid",
        &loose(json!([{"split": [0, 1]}, cell])),
        "1 of the cells missing",
    );
    rejects(
        "cover",
        "valid",
        &loose(json!([cell, cell])),
        "node 1 is spare",
    );
    rejects(
        "cover",
        "valid",
        &loose(json!([{"split": [1, 1]}, cell, cell])),
        "no edge",
    );
    rejects(
        "cover",
        "valid",
        &loose(json!([{"split": [0, 2]}, cell, cell])),
        "no edge",
    );
}

#[test]
fn cell() {
    accepts("irrational", &[]);
    let last = "/menu/pieces/0/proof/type-cover/4/cell/1/mix";
    rejects(
        "cell",
        "irrational",
        &[(last, json!([[0, "1"]]))],
        "node 4: vertices",
    );
    // Each vertex has a good answer here, but their blend does not.
    let corners = json!([{"cell": [{"mix": [[0, "2"], [1, "3"]]}, {"mix": [[1, "5"]]}]}]);
    let edits = [
        ("/caps/0", json!("9/5")),
        ("/menu/caps/0", json!("9/5")),
        ("/menu/pieces/0/proof/type-cover", corners),
    ];
    rejects("cell", "valid", &edits, "vertices 0 and 1");
}

#[test]
fn cap() {
    accepts("valid", &[("/caps/1", json!("2"))]);
    rejects(
        "cap",
        "valid",
        &[("/caps/1", json!("99/100"))],
        "menu.caps[1]: 1 is proved",
    );
    rejects(
        "cap",
        "valid-within",
        &[("/slack", json!("1/101"))],
        "is claimed",
    );
    rejects(
        "cap",
        "maximin",
        &[("/menu/caps/1", json!("21/10"))],
        "menu.caps[1]: is 21/10, but the type's profile pays 2",
    );
    rejects(
        "cap",
        "ceilings",
        &[("/menu/ceilings", json!([]))],
        "menu.caps[0]",
    );
}

#[test]
fn ceiling() {
    accepts(
        "ceilings",
        &[
            ("/menu/ceilings/0/scale", json!("28")),
            ("/menu/ceilings/0/multipliers/0/1", json!("2")),
        ],
    );
    rejects(
        "ceiling",
        "ceilings",
        &[("/menu/ceilings/1/multipliers", json!([]))],
        "menu.ceilings[1]: it proves 3/2",
    );
}

#[test]
fn cut() {
    accepts("table-1", &[("/bound/cuts/0/y", json!([[1, "9"]]))]);
    rejects(
        "cut",
        "table-1",
        &[("/bound/cuts/0/y", json!([[0, "1"]]))],
        "action 1 earns 71/10 and the piece 0",
    );
}

#[test]
fn interior() {
    accepts(
        "table-1",
        &[("/bound/cuts/0/interior", json!([[0, "8"], [1, "71"]]))],
    );
    rejects(
        "interior",
        "table-1",
        &[("/bound/cuts/0/interior", json!([[0, "9"], [1, "71"]]))],
        "action 1",
    );
    // Algorithm 1's bound on the tie example must not pass as the no-regret optimum.
    for column in [0, 1] {
        rejects(
            "interior",
            "tie-algorithm-1",
            &[
                ("/class", json!("no-regret")),
                ("/bound/cuts/0/interior", json!([[column, "1"]])),
            ],
            "action 1",
        );
    }
}

#[test]
fn witness() {
    accepts("invalid", &[("/caps/0", json!("1.799"))]);
    rejects("witness", "invalid", &[("/caps/0", json!("9/5"))], "to 9/5");
}
