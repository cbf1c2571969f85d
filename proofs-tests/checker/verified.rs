//! The comparison with `verified-check`. While `VERIFIED_CHECK` has the path of that program, every
//! certificate that any test here judges goes to it too, and it must say the same.

use std::path::PathBuf;
use std::process::Command;

use menusmith::{Claim, Class, Rejection};
use num_rational::BigRational;

pub fn program() -> Option<PathBuf> {
    std::env::var_os("VERIFIED_CHECK").map(PathBuf::from)
}

/// A name and a value, as `verified-check` prints them.
type Row = (String, String);

fn row(name: &str, value: impl ToString) -> Row {
    (name.to_owned(), value.to_string())
}

fn numbers(values: &[BigRational]) -> String {
    let texts: Vec<String> = values
        .iter()
        .map(|value| value.reduced().to_string())
        .collect();
    texts.join(", ")
}

struct Enclosure<'a> {
    class: Class,
    priors: &'a Option<Vec<Vec<BigRational>>>,
    spite: Option<&'a BigRational>,
    lower: &'a BigRational,
    upper: &'a BigRational,
    playable: bool,
}

impl Enclosure<'_> {
    fn rows(&self) -> Vec<Row> {
        let mut rows = vec![row("class", self.class)];
        rows.extend(
            self.priors
                .iter()
                .flatten()
                .map(|prior| row("prior", numbers(prior))),
        );
        rows.extend(self.spite.map(|spite| row("spite", spite.reduced())));
        rows.push(row("lower", self.lower.reduced()));
        rows.push(row("upper", self.upper.reduced()));
        rows.push(row("playable", self.playable));
        rows
    }
}

fn guarantee_rows(claim: &Claim) -> Vec<Row> {
    let Claim::UnderSpite {
        horizon,
        opponent_slack,
        guaranteed: Some(guaranteed),
        ..
    } = claim
    else {
        return Vec::new();
    };
    let mut rows = Vec::from_iter(horizon.map(|rounds| row("horizon", rounds)));
    rows.push(row(
        "slack",
        opponent_slack.clone().unwrap_or_default().reduced(),
    ));
    rows.push(row("guaranteed", guaranteed.reduced()));
    rows
}

fn rows_of(claim: &Claim) -> Vec<Row> {
    match claim {
        Claim::Enclosure {
            class,
            priors,
            lower,
            upper,
            playable,
            ..
        }
        | Claim::UnderSpite {
            class,
            priors,
            lower,
            upper,
            playable,
            ..
        } => {
            let spite = match claim {
                Claim::UnderSpite { spite, .. } => Some(spite),
                _ => None,
            };
            let mut rows = Enclosure {
                class: *class,
                priors,
                spite,
                lower,
                upper,
                playable: *playable,
            }
            .rows();
            rows.extend(guarantee_rows(claim));
            rows
        }
        Claim::Valid { caps, slack, .. } => vec![
            row("verdict", "valid, once each cap is raised by the slack"),
            row("caps", numbers(caps)),
            row("slack", slack.reduced()),
        ],
        Claim::Invalid { caps, .. } => vec![row("verdict", "invalid"), row("caps", numbers(caps))],
        _ => panic!("{claim:?} is not proved sound"),
    }
}

/// The priors already tell the objectives apart.
fn rows_printed(output: &str) -> Vec<Row> {
    let indented = output.lines().filter_map(|line| line.strip_prefix("  "));
    indented
        .filter_map(|line| line.split_once(' '))
        .filter(|(name, _)| *name != "objective")
        .map(|(name, value)| row(name, value.trim()))
        .collect()
}

/// Each test has a thread, and so its own files. They are left there if it fails.
pub fn save(name: &str, text: &str) -> PathBuf {
    let thread = std::thread::current();
    let test = thread.name().unwrap().replace("::", "-");
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}.{name}.json"));
    std::fs::write(&path, text).unwrap();
    path
}

/// Only `menusmith check` has limits on size, so a rejection by one of them is not compared.
pub fn expect_agreement(certificate: &str, game: Option<&str>, ours: &Result<Claim, Rejection>) {
    let Some(program) = program() else {
        return;
    };
    if ours
        .as_ref()
        .is_err_and(|rejection| rejection.rule() == "limit")
    {
        return;
    }

    let path = save("cert", certificate);
    let game_path = game.map(|text| save("game", text));
    let output = Command::new(program)
        .arg(&path)
        .args(game_path)
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);

    let theirs = (output.status.code(), rows_printed(&printed));
    let expected = match ours {
        Ok(claim) => (Some(0), rows_of(claim)),
        Err(_) => (Some(1), Vec::new()),
    };
    assert_eq!(
        theirs,
        expected,
        "{}: {ours:?}; {complaint}",
        path.display()
    );
}
