//! `check`.

use super::Desk;

#[test]
fn accepts_its_own_and_rejects_with_exit_1() {
    let desk = Desk::new();
    desk.run("solve table-1.json --certificate c.json");
    let answer = desk.run("check c.json --game table-1.json --json").json();
    assert!(
        answer["accepted"] == true && answer["lower"] == "969/140" && answer["upper"] == "969/140"
    );
    assert!(
        desk.feed("check -", &desk.read("c.json"), 0)
            .stdout
            .contains("969/140 ≈ 6.921428571 (exact)")
    );
    desk.fails("check c.json --game tie.json", 1, "rule `game`");
    for (good, bad, cause) in [
        (
            "\"lower\":\"969/140\"",
            "\"lower\":\"7\"",
            "earns 969/140, not 7",
        ),
        ("\"version\":1", "\"version\":99", "version 99"),
    ] {
        desk.write("bad.json", desk.read("c.json").replace(good, bad));
        let answer = desk.fails("check bad.json --json", 1, cause).json();
        assert!(answer["accepted"] == false && answer["reason"].as_str().unwrap().contains(cause));
    }
}

#[test]
fn what_cannot_be_read_exits_2() {
    let desk = Desk::new();
    desk.run("solve tie.json --certificate c.json");
    desk.write("cut.json", &desk.read("c.json")[..100]);
    desk.write(
        "huge.json",
        desk.read("c.json")
            .replace("\"upper\":\"1\"", "\"upper\":\"1e999999999\""),
    );
    std::fs::File::create(desk.path("long.json"))
        .unwrap()
        .set_len((1 << 30) + 1)
        .unwrap();
    for (file, cause) in [
        ("missing.json", "cannot be read"),
        ("cut.json", "line 1"),
        ("huge.json", "exponent"),
        ("long.json", "limit of 1024 MiB"),
    ] {
        desk.fails(&format!("check {file}"), 2, cause);
    }
    desk.fails("solve long.json", 2, "limit of 128 MiB");
}

#[test]
fn the_game_may_come_in_any_format_and_the_certificate_in_utf_16() {
    let desk = Desk::new();
    desk.write("me.csv", crate::files::LEARNER);
    desk.write("them.csv", crate::files::TYPE);
    desk.write("game.nfg", crate::files::NFG);
    desk.run("solve me.csv them.csv --certificate c.json");
    desk.write(
        "wide.json",
        format!("\u{feff}{}", desk.read("c.json"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    desk.run("check wide.json --game game.nfg");
    desk.fails(
        "check c.json --game them.csv me.csv",
        1,
        "game.learner[0][1]",
    );
}
