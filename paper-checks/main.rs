//! Goes through "Learning to Play Against Unknown Opponents", statement by statement.
//!
//!     cargo run --release --example paper-checks -- [--only 3.3] [--out DIR] [--json]

#[path = "../proofs-tests/lemmas/mod.rs"]
mod lemmas;
#[path = "../proofs-tests/naive/mod.rs"]
mod naive;

mod appendix;
mod ellipsoid;
mod evidence;
mod figures;
mod general;
mod model;
mod no_regret;
mod open_question;
mod study;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use rayon::prelude::*;
use serde::Serialize;

use evidence::{Evidence, Fallible, Verdict};

/// Checks each statement of the paper by computation.
#[derive(Parser)]
struct Arguments {
    /// Check one statement, such as 3.3, B.1, remark-sandwich, open-question or study
    #[arg(long, value_name = "STATEMENT")]
    only: Option<String>,
    /// Write the certificates and figures here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// A statement's number, its claim in our words, and its check.
type Statement = (&'static str, &'static str, fn(&mut Evidence) -> Fallible);

fn statements() -> Vec<Statement> {
    let (no_regret, remarks) = no_regret::STATEMENTS.split_at(3);
    [
        model::STATEMENTS,
        no_regret,
        general::STATEMENTS,
        appendix::STATEMENTS,
        remarks,
        &[open_question::OPEN_QUESTION, study::STUDY],
    ]
    .concat()
}

#[derive(Serialize)]
struct Row {
    statement: &'static str,
    claim: &'static str,
    verdict: String,
    evidence: String,
}

fn judge(&(statement, claim, check): &Statement, out: Option<PathBuf>) -> Row {
    let mut evidence = Evidence::new(out);
    if let Err(error) = check(&mut evidence) {
        evidence.require(false, format!("the check stopped: {error}"));
    }
    Row {
        statement,
        claim,
        verdict: evidence.verdict().name(),
        evidence: evidence.lines.join("\n"),
    }
}

fn text(rows: &[Row]) -> String {
    let mut text = String::new();
    for Row {
        statement,
        claim,
        verdict,
        evidence,
    } in rows
    {
        let verdict = verdict.to_uppercase();
        let evidence = evidence.replace('\n', "\n  - ");
        text += &format!("{statement}  {verdict}\n  {claim}\n  - {evidence}\n\n");
    }

    let count = |verdict: Verdict| {
        let rows = rows.iter().filter(|row| row.verdict == verdict.name());
        format!("{} {}", rows.count(), verdict.name())
    };
    text + &Verdict::ALL.map(count).join(", ")
}

fn main() -> ExitCode {
    let Arguments { only, out, json } = Arguments::parse();
    let mut chosen = statements();
    chosen.retain(|(number, ..)| only.as_ref().is_none_or(|only| only == number));
    if chosen.is_empty() {
        let numbers: Vec<&str> = statements().iter().map(|(number, ..)| *number).collect();
        eprintln!("error: --only takes one of {}", numbers.join(", "));
        return ExitCode::from(2);
    }
    if let Some(folder) = &out
        && let Err(error) = std::fs::create_dir_all(folder)
    {
        eprintln!("error: {} cannot be made: {error}", folder.display());
        return ExitCode::from(2);
    }

    let rows: Vec<Row> = chosen
        .par_iter()
        .map(|statement| judge(statement, out.clone()))
        .collect();
    let printed = if json {
        serde_json::to_string_pretty(&rows).expect("rows are plain text")
    } else {
        text(&rows)
    };
    // A reader that has gone away does not change the verdicts.
    let _ = writeln!(std::io::stdout(), "{printed}");
    ExitCode::from(u8::from(
        rows.iter().any(|row| row.verdict == Verdict::Fails.name()),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In the table of statements in `docs/paper.md`, counted from 1.
    const VERDICT_COLUMN: usize = 5;

    #[test]
    fn every_statement_gets_the_verdict_that_the_docs_give() {
        let (folder, docs) = (
            tempfile::tempdir().unwrap(),
            include_str!("../docs/paper.md"),
        );
        let rows: Vec<Row> = statements()
            .par_iter()
            .map(|statement| judge(statement, Some(folder.path().into())))
            .collect();
        assert_eq!(rows.len(), 29 + 3 + 2);
        for row in rows {
            let line = docs
                .lines()
                .find(|line| line.starts_with(&format!("| {} |", row.statement)));
            let documented = line.and_then(|line| line.split('|').nth(VERDICT_COLUMN));
            assert_eq!(
                documented.map(str::trim),
                Some(row.verdict.to_string().as_str()),
                "{} {}\n{}",
                row.statement,
                row.verdict,
                row.evidence
            );
        }
        for figure in ["table-1", "enclosure", "regret"] {
            assert!(
                std::fs::read_to_string(folder.path().join(format!("{figure}.svg")))
                    .unwrap()
                    .contains("<polyline")
            );
        }
    }

    #[test]
    fn a_false_claim_a_missing_counterexample_and_a_vacuous_sample_all_fail() {
        let checks: [fn(&mut Evidence) -> Fallible; 6] = [
            |evidence| {
                evidence.sample("a false lemma", "", |game, _| {
                    if game.rows() == 3 {
                        Err("no".into())
                    } else {
                        Ok(true)
                    }
                })
            },
            |evidence| evidence.sample("an idle lemma", "", |_, _| Ok(false)),
            |evidence| {
                evidence.counterexample(false, "none");
                Ok(())
            },
            |evidence| {
                evidence.require(true, "so");
                evidence.slip(false, "none");
                Ok(())
            },
            |evidence| {
                evidence.untested("all of it");
                Ok(())
            },
            |_| Ok(()),
        ];
        assert!(
            checks
                .into_iter()
                .all(|check| judge(&("", "", check), None).verdict == "fails")
        );
    }
}
