//! `evaluate`, `exploit` and `solve --figure`.

use serde_json::json;

use super::Desk;

#[test]
fn a_certificate_stands_for_the_menu_that_is_played_or_the_largest() {
    let desk = Desk::new();
    desk.run("solve table-1.json --certificate c.json");
    assert_eq!(
        desk.run("evaluate table-1.json --menu c.json --json")
            .json(),
        json!({
            "menu": "played", "known_valid": true, "objective": "expected", "slack": "0",
            "exact": true, "least": "3", "most": "969/140",
            "types": [{"name": "type 1", "opponent_value": "1", "opponent_value_at_most": "1", "least": "3", "most": "969/140",
                "least_profile": [["0", "1"], ["0", "0"], ["0", "0"]],
                "most_profile": [["0", "1/28"], ["9/14", "0"], ["9/28", "0"]],
            }],
        })
    );
    let largest = desk.feed(
        "evaluate table-1.json --menu - --largest --json",
        &desk.read("c.json"),
        0,
    );
    assert_eq!(largest.json()["least"], "213/80");
}

#[test]
fn bounds_and_untested_menus_are_called_so_in_every_output() {
    let desk = Desk::new();
    desk.run("solve patrol.json --class general --certificate c.json");
    desk.write("m.json", r#"{"rows": 3, "columns": 4, "half_spaces": []}"#);
    for (menu, phrase, flag) in [
        ("c.json", "so these figures are bounds", "exact"),
        ("m.json", "menusmith valid", "known_valid"),
    ] {
        let line = format!("evaluate patrol.json --menu {menu} --report r.html --latex t.tex");
        for text in [
            desk.run(&line).stdout,
            desk.read("r.html"),
            desk.read("t.tex"),
        ] {
            assert!(text.contains(phrase), "{text}");
        }
        assert_eq!(desk.run(&format!("{line} --json")).json()[flag], false);
    }
    let bounded = desk.run("evaluate patrol.json --menu c.json").stdout;
    assert!(bounded.contains("adapts its threat") && bounded.contains("--largest gives exact"));
}

#[test]
fn a_menu_for_another_learner_or_other_labels_is_warned_of() {
    let desk = Desk::new();
    desk.run("solve dilemma.json --certificate c.json");
    let other = desk
        .read("dilemma.json")
        .replace("Defect", "Betray")
        .replacen('5', "6", 1);
    let ran = desk.feed("evaluate - --menu c.json", &other, 0);
    assert!(
        ran.stderr.contains("another matrix of the learner")
            && ran.stderr.contains("matched by position")
    );
    assert_eq!(desk.run("evaluate dilemma.json --menu c.json").stderr, "");
}

#[test]
fn a_bad_menu_names_its_fault() {
    let desk = Desk::new();
    for (fields, cause) in [
        (r#""vertices": []"#, "line 1, vertices: the menu is empty"),
        (
            r#""vertices": [[[0.5, 0], [0, 0.4]]]"#,
            "vertices[0]: the probabilities sum to 9/10",
        ),
        (
            r#""vertices": [[[1, 0]]]"#,
            "vertices[0]: the matrix is 1 × 2, but the game is 2 × 2",
        ),
        (
            r#""vertices": [], "including": "no-regret""#,
            "only `no-swap-regret` can be included",
        ),
        (
            r#""half_spaces": [[[[1, 1], [1, 1]], 0]]"#,
            "the menu is empty",
        ),
        (
            r#""half_spaces": [[[[1, 1], [1, 1]]]]"#,
            "half_spaces[0]: a half-space is a list of two",
        ),
        (
            r#""half_spaces": [[[[1, 1], [1, 1]], "x"]]"#,
            "half_spaces[0][1]: ",
        ),
        (r#""half_spaces": [], "vertices": []"#, "not both"),
        (
            r#""half_spaces": [], "including": "no-swap-regret""#,
            "goes with `vertices`",
        ),
        (
            r#""halfspaces": []"#,
            "the nearest known key is `half_spaces`",
        ),
        (r#""vertices": null"#, "needs the key"),
    ] {
        desk.write(
            "m.json",
            format!(r#"{{"rows": 2, "columns": 2, {fields}}}"#),
        );
        desk.fails("evaluate dilemma.json --menu m.json", 2, cause);
    }

    desk.write("m.json", r#"{"rows": 2, "columns": 2, "half_spaces": []}"#);
    desk.run("valid dilemma.json --caps 5 --certificate v.json");
    desk.run("solve table-1.json --certificate c.json");
    desk.write("forged.json", desk.read("c.json").replace("969/140", "7"));
    for (arguments, exit, cause) in [
        (
            "table-1.json --menu m.json",
            2,
            "the menu has 2 rows, but the game has 3",
        ),
        (
            "dilemma.json --menu c.json",
            2,
            "the menu is 3 × 2, but the game is 2 × 2",
        ),
        (
            "dilemma.json --menu m.json --slack -1/2",
            2,
            "the slack must be 0 or more",
        ),
        (
            "dilemma.json --menu m.json --largest",
            2,
            "--largest does not apply",
        ),
        (
            "dilemma.json --menu no-regret --largest",
            2,
            "--largest applies only",
        ),
        (
            "dilemma.json --menu noregret",
            2,
            "--menu takes a file, `no-regret` or",
        ),
        ("dilemma.json --menu tie.json", 2, "this is a game"),
        ("dilemma.json --menu v.json", 2, "states a verdict"),
        (
            "dilemma.json --menu m.json --report m.json",
            2,
            "already reads",
        ),
        ("- --menu -", 2, "only one of"),
        ("table-1.json --menu forged.json", 1, "rejected"),
        (
            "table-1.json --menu c.json --time-limit 0",
            3,
            "stopped before",
        ),
    ] {
        desk.fails(&format!("evaluate {arguments}"), exit, cause);
    }
}

#[test]
fn exploit_gives_the_phases_and_plays_them_against_any_learner() {
    let desk = Desk::new();
    let found = desk.run("exploit bait.json --json").json();
    let kind = &found["types"][0];
    assert_eq!(
        [&kind["opponent_value"], &kind["stackelberg_value"]],
        ["9/10", "0"]
    );
    assert_eq!(kind["phases"][1]["leader_indices"], json!([2]));
    assert_eq!(
        desk.run("exploit bait.json --phases 1 --json").json()["types"][0]["opponent_value"],
        "0"
    );

    for learner in [
        "optimal",
        "hedge",
        "regret-matching",
        "no-swap-regret",
        "maximin",
    ] {
        let line = format!(
            "play bait.json --learner {learner} --opponent exploit:1 --phases 2 --rounds 99"
        );
        assert!(desk.run(&line).stdout.contains("at most 2 phases"));
    }
    desk.fails("exploit bait.json --phases 0", 2, "from 1 to 50, not 0");
    desk.fails(
        "play bait.json --learner hedge --opponent exploit:2 --rounds 9",
        2,
        "no type 2",
    );
    desk.fails(
        "play bait.json --learner hedge --opponent type:1 --phases 2 --rounds 9",
        0,
        "--phases applies only",
    );
}

#[test]
fn a_figure_names_its_menus_and_may_be_written_again() {
    let desk = Desk::new();
    desk.write("crowd.json", desk.run("generate rivals 2 2 9 1").stdout);
    for (arguments, phrases) in [
        ("pricing.json", ["largest menu", "played menu"]),
        (
            "patrol.json --class general",
            ["which holds the played one", "part of the played menu"],
        ),
        // Here the two menus around the played one look alike, so it is known.
        (
            "tie.json --class algorithm-1",
            ["= played menu =", "look alike"],
        ),
        (
            "crowd.json --class fixed",
            ["played menu", "the first 8 of 9 types"],
        ),
    ] {
        for file in ["f.svg", "f.TEX"] {
            desk.run(&format!("solve {arguments} --figure {file}"));
            let figure = desk.read(file);
            assert!(
                phrases.iter().all(|phrase| figure.contains(phrase)),
                "{arguments}: {figure}"
            );
        }
    }
    desk.fails("solve tie.json --figure f.png", 2, "must end in .svg");

    // The answer is not lost with a picture that cannot be drawn.
    desk.write(
        "huge.json",
        r#"{"learner": [["1e200", 0]], "types": [{"payoff": [[1, 0]]}]}"#,
    );
    let ran = desk.fails("solve huge.json --figure h.svg", 2, "too large");
    assert!(ran.stdout.contains("Optimal value") && !desk.path("h.svg").exists());
}

#[test]
fn a_figure_has_the_width_and_the_menus_that_are_asked_for() {
    let desk = Desk::new();
    desk.run(
        "solve table-1.json --figure f.svg --figure-width 5in --figure-menus no-regret,played",
    );
    let figure = desk.read("f.svg");
    assert!(figure.contains(r#"width="12.700cm""#) && figure.contains("played menu"));
    assert!(
        figure.contains(">NR</tspan>") && !figure.contains("NSR") && !figure.contains("largest")
    );

    // In the dilemma the four menus are one, which the legend names once.
    desk.run("solve dilemma.json --figure f.svg --figure-width 20cm");
    assert_eq!(
        desk.read("f.svg")
            .matches(" = largest menu = played menu = ")
            .count(),
        1
    );

    for (flags, cause) in [
        ("--figure f.svg --figure-width 8", "is not a length"),
        (
            "--figure f.svg --figure-width 1cm",
            "is not from 5cm to 50cm",
        ),
        ("--figure f.svg --figure-menus given", "given"),
        ("--figure-width 8cm", "--figure"),
    ] {
        desk.fails(&format!("solve table-1.json {flags}"), 2, cause);
    }
}
