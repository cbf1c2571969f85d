//! However a file was saved, it gives the game of the clean one.

use menusmith::{Game, Player, Reader};

use super::{JSON, LEARNER, LRSNASH, NFG, PAIRS, TYPE, game, read};
use crate::solver::number;

fn unlabelled() -> Game {
    Game::new(game().learner().clone(), game().payoffs().to_vec()).unwrap()
}

#[test]
fn encodings_and_line_endings() {
    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }
    let savers: [fn(&str) -> Vec<u8>; 9] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\n{}\n\n", text.replace('\n', "  \n\n")).into(),
    ];
    for (number, save) in savers.into_iter().enumerate() {
        for files in [&[JSON][..], &[LEARNER, TYPE], &[PAIRS], &[NFG]] {
            let (read, warnings) =
                read(&files.iter().map(|file| save(file)).collect::<Vec<_>>()).unwrap();
            assert_eq!(
                (read, warnings.is_empty()),
                (game(), number != 5),
                "saver {number}"
            );
        }
        assert_eq!(read(&[save(LRSNASH)]).unwrap().0, unlabelled());
    }
}

#[test]
fn table_layouts() {
    let layouts: [fn(&str) -> String; 16] = [
        |text| text.replace(',', "\t"),
        |text| {
            text.replace(',', ";")
                .replace('.', ",")
                .replace("1000", "1.000,0")
        },
        |text| format!("sep=;\n{}", text.replace(',', ";")),
        |text| text.replace(',', " | "),
        |text| text.replace(',', " ,\u{a0}"),
        |text| {
            text.replace('-', "−")
                .replace("1000", "\"1,000.00\"")
                .replace("0.125", "12.5%")
        },
        |text| format!("Payoffs\n{text}"),
        |text| format!("Payoffs, 2024\nin dollars,,\n,,\n{text}"),
        |text| format!("Me \\ You{text}"),
        |text| text[1..].to_owned(),
        |text| text.replace('\n', ",,\n,,,,\n"),
        |text| text.lines().map(|line| format!(",,{line}\n")).collect(),
        |text| {
            text.lines()
                .map(|line| format!("\"{}\"\n", line.replace(',', "\", \"")))
                .collect()
        },
        |text| text.replace('é', "e\u{301}"),
        |text| text.replace("1000", "$1 000"),
        |text| text.trim_end().to_owned(),
    ];
    for (number, layout) in layouts.into_iter().enumerate() {
        assert_eq!(
            read(&[layout(LEARNER), layout(TYPE)]).unwrap(),
            (game(), Vec::new()),
            "layout {number}"
        );
    }
    assert_eq!(read(&[PAIRS.replace('"', "")]).unwrap().0, game());
    assert_eq!(read(&[PAIRS.replace(['(', ')'], "")]).unwrap().0, game());
    assert_eq!(
        read(&[";Été;Hiver\nCafé;(0; 0);(3;1)\nThé;(7,1; 0,125);(2,1; 1)\nEau;(-3,3);(1000 0)"])
            .unwrap()
            .0,
        game()
    );
}

#[test]
fn headers_and_labels_are_optional() {
    assert_eq!(
        read(&["0,3\n7.1,2.1\n-3,1000", "Title\n0\t1\n0.125\t1\n3\t0"])
            .unwrap()
            .0,
        unlabelled()
    );
    assert_eq!(
        read(&[
            "Été,Hiver\n0,3\n7.1,2.1\n-3,1000",
            "Café,0,1\nThé,0.125,1\nEau,3,0"
        ])
        .unwrap()
        .0,
        game()
    );
    let numbered = read(&[",10,20\n5,1,2", ",20,10\n5,3,4"]).unwrap().0;
    assert_eq!(
        (
            numbered.action_name(Player::Opponent, 1),
            numbered.payoffs()[0].get(0, 1)
        ),
        ("20".into(), number("3"))
    );
    // Two numbers on the first line also start an lrsnash file.
    assert_eq!(read(&["1\t2\n3\t4\n5\t6"; 2]).unwrap().0.rows(), 3);
    assert_eq!(
        read(&["Only\n1\n2", "3\n4"])
            .unwrap()
            .0
            .action_name(Player::Opponent, 0),
        "Only"
    );
    assert!(read(&["price,1,2\nlow,5,6"; 2]).unwrap().1[0].contains("corner"));
}

#[test]
fn labels_in_another_order_are_matched_by_name() {
    assert_eq!(
        read(&[LEARNER, ",Hiver,Été\nEau,0,3\nCafé,1,0\nThé,1,0.125\n"])
            .unwrap()
            .0,
        game()
    );
}

#[test]
fn json_numbers_as_people_type_them() {
    let typed = JSON
        .replace("7.1", "\"7,1\"")
        .replace("-3", "\" −3 \"")
        .replace("\"1\"", "\"100 %\"")
        .replace("1000", "1E+3");
    assert_eq!(read(&[typed]).unwrap().0, game());
    let weights = r#"{"learner": [[1]], "types": [{"prior": 1, "payoff": [[1]]}, {"prior": 3, "payoff": [[1]]}]}"#;
    let scaled = Reader::default()
        .normalize_prior(true)
        .read_bytes(&[("a", weights.as_bytes())])
        .unwrap()
        .0;
    assert_eq!(scaled.prior(), [number("25%"), number("3/4")]);
}

#[test]
fn all_four_kinds_of_nfg_and_either_player() {
    let (labels, counts) = (
        "{ { \"Café\" \"Thé\" \"Eau\" } { \"Été\" \"Hiver\" } }",
        "{ 3 2 }",
    );
    let flat = format!("NFG 1 D \"\" {{ \"\" \"\" }} {labels} 0 0 7.1 .125 -3 3 3 1 2.1 1 1000 0");
    for text in [NFG, &flat] {
        assert_eq!(read(&[text]).unwrap().0, game());
        assert_eq!(
            read(&[text.replace(labels, counts)]).unwrap().0,
            unlabelled()
        );
    }
    for text in [NFG, PAIRS, LRSNASH] {
        let swapped = Reader::default()
            .second_player_learns(true)
            .read_bytes(&[("a", text.as_bytes())])
            .unwrap()
            .0;
        assert_eq!(
            [swapped.learner().get(0, 2), swapped.payoffs()[0].get(1, 2)],
            [number("3"), number("1000")]
        );
    }
    let (two, warnings) = read(&[NFG, &NFG.replace("7.1", "8")]).unwrap();
    assert_eq!(
        [two.learner().get(1, 0), two.reward(1).get(1, 0)],
        [number("7.1"), number("8")]
    );
    assert!(warnings[0].contains("regret uses the first"));
}

#[test]
fn the_frozen_game_file_opens_whole() {
    let text = include_str!("../frozen/v1-pricing.game.json");
    let as_value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(
        as_value(&read(&[text]).unwrap().0.to_json()),
        as_value(text)
    );
}
