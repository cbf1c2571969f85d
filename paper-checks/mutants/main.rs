//! Shows that each property of `proofs-tests/lemmas/` can fail: it breaks a copy of the library in
//! one plausible way, and runs the properties that are about that code.
//!
//!     cargo run --example paper-mutants -- [PROPERTY...]

mod table;

use std::path::Path;
use std::process::{Command, ExitCode};

use table::{MUTANTS, Mutant};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// All that the tests need.
const COPIED: [&str; 10] = [
    "Cargo.toml",
    "Cargo.lock",
    "README.md",
    "benches",
    "docs",
    "examples",
    "paper-checks",
    "proofs-tests",
    "python",
    "src",
];

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    if from.is_file() {
        return std::fs::copy(from, to).map(drop);
    }
    std::fs::create_dir_all(to)?;
    for entry in std::fs::read_dir(from)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// Whether the property fails on a case. Too few cases that meet its hypothesis do not count.
fn fails(folder: &Path, property: &str) -> Fallible<bool> {
    let output = Command::new(env!("CARGO"))
        .args(["test", "--locked", "--test", "proofs", "--", "--exact"])
        .arg(format!("properties::{property}"))
        .env("CARGO_TARGET_DIR", folder.join("target"))
        .env("PROPTEST_MAX_SHRINK_ITERS", "0")
        .current_dir(folder)
        .output()?;

    let printed = String::from_utf8_lossy(&output.stdout);
    if !printed.contains("running 1 test") {
        return Err(format!(
            "{property} did not run:\n{}",
            String::from_utf8_lossy(&output.stderr)
        )
        .into());
    }
    Ok(printed.contains("minimal failing input"))
}

/// Returns how many of the properties let it pass.
fn try_mutant(folder: &Path, mutant: &Mutant, properties: &[&str]) -> Fallible<usize> {
    let path = folder.join("src").join(mutant.file);
    let original = std::fs::read_to_string(&path)?;
    std::fs::write(&path, original.replacen(mutant.right, mutant.wrong, 1))?;

    println!("{}", mutant.fault);
    let mut missed = 0;
    for property in properties {
        let is_caught = fails(folder, property)?;
        missed += usize::from(!is_caught);
        println!(
            "  {}  {property}",
            if is_caught { "caught" } else { "MISSED" }
        );
    }
    std::fs::write(&path, original)?;
    Ok(missed)
}

fn main() -> Fallible<ExitCode> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let is_wanted =
        |property: &&str| wanted.is_empty() || wanted.iter().any(|part| property.contains(part));

    // The copy is kept, so that a second run need not build everything again.
    let folder = Path::new(ROOT).join("target/paper-mutants");
    std::fs::create_dir_all(&folder)?;
    for name in COPIED {
        copy(&Path::new(ROOT).join(name), &folder.join(name))?;
    }

    let mut tried = 0;
    let mut missed = 0;
    for mutant in MUTANTS {
        let properties: Vec<&str> = mutant
            .properties
            .iter()
            .copied()
            .filter(is_wanted)
            .collect();
        if !properties.is_empty() {
            tried += properties.len();
            missed += try_mutant(&folder, mutant, &properties)?;
        }
    }
    println!(
        "{} of {tried} properties caught their fault",
        tried - missed
    );
    Ok(ExitCode::from(u8::from(missed > 0 || tried == 0)))
}

#[test]
fn each_fault_still_applies_and_each_property_has_one() {
    for mutant in MUTANTS {
        let source =
            std::fs::read_to_string(Path::new(ROOT).join("src").join(mutant.file)).unwrap();
        assert_eq!(source.matches(mutant.right).count(), 1, "{}", mutant.fault);
    }

    let (_, listed) = include_str!("../../proofs-tests/properties.rs")
        .split_once("\nproperties! {\n")
        .unwrap();
    for (file, properties) in listed
        .lines()
        .filter_map(|line| line.trim().split_once(" { "))
    {
        for (property, _) in properties
            .split(", ")
            .filter_map(|entry| entry.split_once(':'))
        {
            let name = format!("{file}::{property}");
            assert!(
                MUTANTS
                    .iter()
                    .any(|mutant| mutant.properties.contains(&&name[..])),
                "{name}"
            );
        }
    }
}
