//! Files as people save them, good and bad.

mod bad_files_name_their_fault;
mod diagnostics_are_data;
mod fuzzing_finds_no_panic;
mod lists;
mod no_table_is_misread_in_silence;
mod saved_forms_read_alike;
mod shapes;
mod table_writer;
mod tables;
mod workbooks;

use menusmith::{Game, Reader};

/// The files are named `a`, `b`, and so on.
pub fn read(files: &[impl AsRef<[u8]>]) -> menusmith::Result<(Game, Vec<String>)> {
    Reader::default().read_bytes(
        &["a", "b", "c"]
            .into_iter()
            .zip(files.iter().map(AsRef::as_ref))
            .collect::<Vec<_>>(),
    )
}

#[track_caller]
pub fn refused(files: &[impl AsRef<[u8]>], parts: &[&str]) {
    let message = read(files).expect_err("it was read").to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

/// One game in each text format.
pub const JSON: &str = r#"{
  "actions": {"learner": ["Café", "Thé", "Eau"], "opponent": ["Été", "Hiver"]},
  "learner": [[0, 3], [7.1, "21/10"], [-3, 1000]],
  "types": [{"prior": "1", "payoff": [[0, 1], [0.125, 1], [3, 0]]}]
}"#;
pub const LEARNER: &str = ",Été,Hiver\nCafé,0,3\nThé,7.1,2.1\nEau,-3,1000\n";
pub const TYPE: &str = ",Été,Hiver\nCafé,0,1\nThé,0.125,1\nEau,3,0\n";
pub const PAIRS: &str = ",Été,Hiver\nCafé,\"(0, 0)\",\"(3, 1)\"\nThé,\"(7.1, 0.125)\",\"(2.1, 1)\"\nEau,\"(-3, 3)\",\"(1000, 0)\"\n";
pub const NFG: &str = "NFG 1 R \"\" { \"Me\" \"You\" }\n{ { \"Café\" \"Thé\" \"Eau\" } { \"Été\" \"Hiver\" } }\n\"a \\\"note\\\"\"\n\
    { { \"\" 7.1, 1/8 } { \"\" -3 3 } { \"\" 3, 1 } { \"\" 21/10, 1 } { \"x\" 1e3, 0 } }\n0 1 2 3 4 5\n";
pub const LRSNASH: &str = "3 2\n\n0 3\n71/10 21/10\n-3 1000\n\n0 1\n1/8 1\n3 0\n";

pub fn game() -> Game {
    Game::from_json(JSON).unwrap()
}
