//! An error or a warning has a kind, a place and settings, which each front end spells for itself.

use menusmith::{Diagnostic, DiagnosticKind, Error, FrontEnd, Reader, Setting};

/// A name that reads like advice must stay as it is.
const NAME: &str = "my --header yes.csv";

fn files(text: &str) -> [(&str, &[u8]); 2] {
    [
        (NAME, text.as_bytes()),
        ("other.csv", b"1,2,3\n4,9,1\n7,3,3"),
    ]
}

#[test]
fn a_doubt_names_its_place_and_both_readings() {
    let files = files("1,2,3\n5,1,8\n2,2,7");
    let reading = Reader::default().load_bytes(&files).unwrap();
    let doubt = &reading.warnings[0];
    assert_eq!(*doubt.kind(), DiagnosticKind::Doubt);
    assert_eq!(doubt.place().unwrap(), format!("{NAME}: line 1"));
    assert_eq!(
        doubt.settings(),
        [Setting::Header(true), Setting::Header(false)]
    );

    for (front_end, advice) in [
        (FrontEnd::Shell, "and --header no confirms it"),
        (FrontEnd::Python, "and header=False confirms it"),
        (FrontEnd::Rust, "and .header(false) confirms it"),
    ] {
        let message = doubt.message(front_end);
        assert!(
            message.starts_with(NAME) && message.ends_with(advice),
            "{message}"
        );
    }
    let (_, plain) = Reader::default().read_bytes(&files).unwrap();
    assert_eq!(plain[0], doubt.message(FrontEnd::Shell));
}

#[test]
fn an_error_keeps_its_place_and_is_still_an_input_error() {
    let files = files("5,1,8\n2,2,7\n4,1/0,1");
    let refusal = Reader::default().load_bytes(&files).unwrap_err();
    assert_eq!(*refusal.kind(), DiagnosticKind::Input);
    assert_eq!(
        refusal.place().unwrap(),
        format!("{NAME}: line 3, column 2")
    );

    let released = Reader::default().read_bytes(&files).unwrap_err();
    assert_eq!(released, Error::Input(refusal.message(FrontEnd::Shell)));
}

#[test]
fn a_missing_file_has_a_kind_of_its_own() {
    let refusal = Reader::default().load(&["absent.json"]).unwrap_err();
    assert_eq!(
        *refusal.kind(),
        DiagnosticKind::Unreadable(std::io::ErrorKind::NotFound)
    );
    assert_eq!(refusal.place().unwrap(), "absent.json");
    assert!(matches!(
        Reader::default().read_files(&["absent.json"]),
        Err(Error::Input(_))
    ));
}

#[test]
fn every_error_survives_the_way_through_a_diagnostic() {
    let rejection = menusmith::Certificate::from_json("{").unwrap_err();
    for error in [
        Error::Input("a cause".into()),
        Error::Interrupted,
        Error::Aborted(menusmith::Strategy::pure(0, 2)),
        Error::Rejected(rejection),
    ] {
        let diagnostic = Diagnostic::from(error.clone());
        assert_eq!(diagnostic.to_string(), error.to_string());
        assert_eq!(Error::from(diagnostic), error);
    }
}
