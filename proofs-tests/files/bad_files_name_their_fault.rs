//! What is wrong, ambiguous or too large is refused, with the place and the cause.

use super::{JSON, LEARNER, LRSNASH, NFG, PAIRS, TYPE, refused};

#[test]
fn json() {
    let faults = [
        (
            "[-3, 1000]",
            "[-3]",
            &["a: line 3, learner:", "row 3 has 1 number, but row 1 has 2"][..],
        ),
        (
            "[[0, 1], [0.125, 1], [3, 0]]",
            "[]",
            &["types[0].payoff", "empty"],
        ),
        (
            "[[0, 1], [0.125, 1], [3, 0]]",
            "[[]]",
            &["types[0].payoff", "empty"],
        ),
        (", [3, 0]]", "]", &["types[0].payoff", "2 × 2", "3 × 2"]),
        (
            "\"21/10\"",
            "\"1/0\"",
            &["line 3, learner[1][1]", "divides by zero"],
        ),
        (
            "\"21/10\"",
            "\"nan\"",
            &["learner[1][1]", "`nan` is not a number"],
        ),
        ("\"21/10\"", "NaN", &["line 3", "near `NaN"]),
        (
            "\"21/10\"",
            "null",
            &["learner[1][1]", "`null` is not a number"],
        ),
        ("\"21/10\"", "\"1,000\"", &["learner[1][1]", "ambiguous"]),
        (
            "\"21/10\"",
            "1e999999999",
            &["learner[1][1]", "exponent", "limit"],
        ),
        (
            "\"prior\": \"1\"",
            "\"prior\": 0.9",
            &["sum to 9/10", "--normalize-prior"],
        ),
        ("\"prior\": \"1\"", "\"prior\": -1", &["type 1 is negative"]),
        (
            "\"prior\"",
            "\"prio\"",
            &["line 4, types[0]", "unknown key `prio`", "`prior`"],
        ),
        ("\"prior\": \"1\"", "\"prior\": 1, \"prior\": 1", &["twice"]),
        (
            "}]",
            "}, {\"payoff\": [[0, 0], [0, 0], [0, 0]]}]",
            &["types[1]", "no `prior`"],
        ),
        (
            ", \"Eau\"",
            "",
            &["actions.learner", "2 labels for 3 actions"],
        ),
    ];
    for (good, bad, parts) in faults {
        refused(&[JSON.replace(good, bad)], parts);
    }
    refused(&[r#"{"learner": [[1]]}"#], &["`types` is missing"]);
    refused(&[r#"{"learner": [[1]], "types": []}"#], &["0 types"]);
    refused(
        &[format!("// A note\n{JSON}")],
        &["not valid JSON", "near `//"],
    );
    refused(&[JSON, JSON], &["no other file"]);
}

#[test]
fn tables() {
    let faults = [
        (
            "1000",
            "\"1,000\"",
            &["a: line 4, column 3", "`1,000` is ambiguous"][..],
        ),
        ("1000", "1,000", &["line 4", "ambiguous"]),
        ("1000", "1,500", &["line 4 has 3 cells"]),
        ("7.1", "", &["line 3, column 2", "empty"]),
        ("7.1", "7.l", &["line 3, column 2", "`7.l` is not a number"]),
        (
            ",Été,Hiver\nCafé,0,3",
            "Café,0,3x",
            &["line 1, column 3", "`3x`"],
        ),
        (
            ",Été,Hiver\nCafé,0,3",
            "Café,nan,nan",
            &["line 1, column 2", "`nan`"],
        ),
        ("7.1", "\"(7.1, 0)\"", &["line 3, column 2", "every cell"]),
        ("Thé", "Tea", &["labels differ", "`Tea` of a", "from b"]),
        ("Eau,-3,1000\n", "", &["b is 3 × 2", "a is 2 × 2"]),
        (",Hiver", ",Hiver,Mai", &["line 1", "header with 3 labels"]),
    ];
    for (good, bad, parts) in faults {
        refused(&[LEARNER.replace(good, bad).as_str(), TYPE], parts);
    }
    refused(&["1;1.250\n2;3"; 2], &["`1.250` is ambiguous"]);
    refused(&["1,5;1.250\n2;3"; 2], &["`1.250` is ambiguous"]);
    refused(&["7.l,1,2\n1,5,6"; 2], &["`7.l`", "corner", "--header yes"]);
    refused(&["1;-3.000\n2;3"; 2], &["write -3000 or -3.0000"]);
    refused(&[LEARNER], &["only the learner's matrix"]);
    refused(&[PAIRS, TYPE], &["cannot be mixed"]);
    refused(&[" \n"], &["empty"]);
    refused(&[b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"], &["neither text nor"]);
}

#[test]
fn nfg_and_lrsnash() {
    refused(&[NFG.replace("4 5", "4")], &["6 outcome numbers", "has 5"]);
    refused(
        &[NFG.replace("4 5", "4 5 1")],
        &["6 outcome numbers", "has 7"],
    );
    refused(&[NFG.replace("4 5", "4 6")], &["line 5", "from 0 to 5"]);
    refused(&[NFG.replace("-3 3", "-3")], &["line 4", "1 payoff"]);
    refused(
        &[NFG.replace("\"You\"", "\"You\" \"Them\"")],
        &["3 players"],
    );
    refused(&[&NFG[..40]], &["line 2", "expected"]);
    refused(
        &["NFG 1 R \"\" { \"\" \"\" } { 1 2 } 1 2 3"],
        &["4 payoffs", "has 3"],
    );
    refused(&["EFG 2 R \"\" { \"\" \"\" }"], &["extensive form"]);
    refused(
        &[LRSNASH.replace("3 0\n", "3\n")],
        &["12 payoffs", "there are 11"],
    );
    refused(
        &[LRSNASH.replace("1/8", "1/0")],
        &["line 8", "divides by zero"],
    );
}

#[test]
fn sizes_past_the_limits() {
    let row = |entry: &str, count: usize| vec![entry; count].join(",");
    refused(&["[".repeat(100_000)], &["nest deeper than the limit"]);
    refused(
        &["NFG 1 R \"\" { \"\" \"\" } { 1000000000 2 }"],
        &["1000000000 learner actions", "limit"],
    );
    refused(&["1000000000 1000000000\n\n1 2\n3 4"], &["limit"]);
    refused(
        &[JSON.replace("1000", &"1".repeat(50_001))],
        &["50001 characters"],
    );
    refused(
        &[format!("{{\"learner\": [[{}]]}}", row("1", 10_001))],
        &["learner[0]", "limit"],
    );
    refused(&[row("1", 10_002)], &["limit"]);
    refused(&["1,1\n".repeat(11_000)], &["limit"]);
    refused(&[(row("1e5000", 1000) + "\n").repeat(60)], &["limit"]);
    refused(
        &[row("1", 999) + ",1e-5000\n" + &(row("1", 1000) + "\n").repeat(60)],
        &["limit"],
    );
    refused(
        &[(1..10_000u64)
            .map(|index| format!("1/{}", 1_000_003 * index + 1))
            .collect::<Vec<_>>()
            .join(",")],
        &["common denominator"],
    );
}

#[test]
fn a_shape_that_is_not_read_is_named_for_what_it_is() {
    let titled = [
        "Payoff matrix:\n[[1 2]\n [3 4]]\n",
        "Game 1\n------\n\narray([[1, 2],\n       [3, 4]])\n",
        "Mine\n[1, 2, 3]\n[4, 5, 6]\n",
        "Mine\n[1 2; 3 4]\n",
        "Mine\n[[1 2]\n [3 4]]\nTheirs\n[[5 6]\n [7 8]]\n",
    ];
    let two = [
        "Mine\n6,2\n3,9\nTheirs\n5,1\n7,8\n",
        "Mine\n,L,R\nU,6,2\nD,3,9\n\nTheirs\n,L,R\nU,5,1\nD,7,8\n",
        "Mine,L,R\nU,6,2\nD,3,9\nTheirs,L,R\nU,5,1\nD,7,8\n",
        "A =\n\n  6  2\n  3  9\n\nB =\n\n  5  1\n  7  8\n",
        "Player 1\n6 2 4\n3 9 1\n\nPlayer 2\n5 1 0\n7 8 2\n",
    ];
    let julia = [
        "[1//3 2; 3 4]",
        "2×2 Matrix{Rational{Int64}}:\n 1//3  2//1\n 3//1  -4//7\n",
    ];
    let last = [
        "L,R,\n6,2,Up\n3,9,Down\n",
        "L,R,move\n6,2,Up\n3,9,Down\n",
        "6 2 Up\n3 9 Down\n",
    ];
    let words = [
        "row,col,payoff\nH,H,4\nH,L,1\nL,H,6\nL,L,2\n",
        ",me,you,won\n0,H,H,4\n1,H,L,1\n2,L,H,6\n3,L,L,2\n",
        "1,H,4,0\n1,L,1,2\n2,H,6,5\n2,L,2,8\n",
    ];
    let foreign = [r#"{"L": {"U": 6, "D": 3}}"#, r#"[{"L": 6, "R": 2}]"#];

    for (texts, cause) in [
        (&titled[..], "above a matrix in brackets"),
        (&two, "a second matrix"),
        (&julia, "as Julia writes it"),
        (&last, "move them to the first column"),
        (&words, "pivot it"),
        (&foreign, "neither `learner` nor `types`"),
    ] {
        for text in texts {
            let reader = menusmith::Reader::default().zero_sum(true);
            let said = match reader.read_bytes(&[("a", text.as_bytes())]) {
                Ok(read) => panic!("{text} was read as {read:?}"),
                Err(error) => error.to_string(),
            };
            assert!(said.contains(cause), "{text}{said}");
        }
    }
}

#[test]
fn labels_that_differ_only_in_case_are_named_so() {
    for (good, bad) in [("Thé", "THÉ"), ("Hiver", "hiver")] {
        refused(
            &[LEARNER, &TYPE.replace(good, bad)],
            &["only in case", good, bad],
        );
    }
}
