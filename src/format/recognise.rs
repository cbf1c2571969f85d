//! Tells the formats apart by their content, and names those that are not read.

use std::collections::HashMap;
use std::str::FromStr;

use serde::de::IgnoredAny;

use super::table::{self, Hints, brackets};
use super::{gamut, json, lrsnash, nfg, text, workbook};
use crate::base::{Cells, Diagnosed, Diagnostic, Error, Format, Monitor, Result, quoted};

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        serde_json::from_value(text.into()).map_err(|_| {
            Error::input(format!(
                "{} is not one of json, nfg, lrsnash, gamut, table and csv",
                quoted(text)
            ))
        })
    }
}

/// Binary files that people may well have a game in, by their first bytes.
const BINARY: [(&[u8], &str); 6] = [
    (
        b"\x93NUMPY",
        "a numpy .npy file; save it with numpy.savetxt",
    ),
    (
        b"MATLAB ",
        "a MATLAB .mat file; save the matrix with writematrix",
    ),
    (b"PAR1\x15", "a Parquet file; save it as CSV"),
    (b"\x80\x04\x95", "a Python pickle; save the matrix as CSV"),
    (
        b"\x1f\x8b",
        "compressed with gzip, as R's .rds and .RData files are; unpack it, or save it with write.csv",
    ),
    (b"%PDF-", "a PDF; copy its table into a spreadsheet"),
];

fn foreign(what: &str) -> Diagnostic {
    Diagnostic::input(format!("this is {what}"))
}

pub(super) fn expect_no_foreign_bytes(bytes: &[u8]) -> Diagnosed<()> {
    match BINARY.iter().find(|(start, _)| bytes.starts_with(start)) {
        Some((_, what)) => Err(foreign(what)),
        None => Ok(()),
    }
}

fn is_gambit_xml(text: &str) -> bool {
    text.starts_with('<')
        && (text.contains("<gambit:") || text.contains("<nfgfile") || text.contains("<efgfile"))
}

/// The keys of a JSON object, if the text is one.
fn keys(text: &str) -> Option<HashMap<String, IgnoredAny>> {
    serde_json::from_str(text).ok()
}

/// `text` has no white space at its start.
fn expect_no_foreign_text(text: &str) -> Diagnosed<()> {
    let first_line = text.lines().next().unwrap_or_default();
    let is_markup =
        first_line.starts_with('<') && (first_line.starts_with("<?") || text.contains("</"));

    Err(foreign(if is_gambit_xml(text) {
        "a Gambit .gbt file; export it from Gambit as an .nfg file"
    } else if is_markup
        && (text.contains("<table") || text.contains("<html"))
        && !text.contains("<office:")
    {
        "HTML; open it in a spreadsheet, and save it as CSV or .xlsx"
    } else if is_markup {
        "XML, which is not read; save the game as CSV, .xlsx, .ods, .nfg or JSON"
    } else if text.starts_with("%%MatrixMarket") {
        "a Matrix Market file; save the matrix in full, as CSV"
    } else if text.starts_with("#AGG") || text.starts_with("#BAGG") {
        "an action-graph game; export it from Gambit as an .nfg file"
    } else {
        return Ok(());
    }))
}

/// A file that is taken for lrsnash text may yet turn out to be a table.
pub(super) fn recognise(text: &str) -> Diagnosed<Format> {
    let text = text.trim_start();
    expect_no_foreign_text(text)?;
    Ok(if nfg::recognises(text) {
        Format::Nfg
    } else if gamut::recognises(text) {
        Format::Gamut
    } else if json::recognises(text) && brackets::start(text).is_none() {
        Format::Json
    } else if lrsnash::recognises(text) {
        Format::Lrsnash
    } else {
        Format::Table
    })
}

pub(super) fn is_certificate(text: &str) -> bool {
    keys(text).is_some_and(|keys| keys.contains_key("version") && keys.contains_key("game"))
}

/// Whether the JSON is meant as a game, even with a fault in it.
pub(super) fn is_json_game(text: &str) -> bool {
    match keys(text) {
        Some(keys) => keys.contains_key("learner") || keys.contains_key("types"),
        // What is left of a certificate has these keys too.
        None => text.contains("\"learner\"") && !text.contains("\"version\""),
    }
}

/// The kind of document that a text is, if it is LaTeX, HTML or SVG, whole or in part.
pub(crate) fn document_kind(bytes: &[u8]) -> Option<&'static str> {
    let text = text::decode("", bytes, &mut Vec::new())
        .ok()?
        .to_lowercase();
    let has_any = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let starts_command = |after: &str| {
        let rest = after.trim_start_matches(|next: char| next.is_ascii_alphabetic());
        rest.len() < after.len() && rest.starts_with(['{', '[', '*', '\\', '\n'])
    };

    // The labels in JSON may say anything.
    if text.starts_with('{') && text[1..].trim_start().starts_with('"') {
        None
    } else if has_any(&["<html", "<!doctype html", "<body"]) {
        Some("an HTML")
    } else if has_any(&["<svg"]) {
        Some("an SVG")
    } else if text.split('\\').skip(1).any(starts_command) {
        Some("a LaTeX")
    } else {
        (text.trim_start().starts_with('<') && has_any(&["</"])).then_some("an HTML")
    }
}

/// Whether a file holds a game or one of its matrices, even with a fault that would stop a reading.
pub(crate) fn holds_game(bytes: &[u8], monitor: &Monitor) -> bool {
    if workbook::recognises(bytes) {
        return true;
    }
    let Ok(text) = text::decode("", bytes, &mut Vec::new()) else {
        return false;
    };
    let text = text.trim_start();

    match recognise(text) {
        Ok(Format::Json) => is_json_game(text),
        Ok(Format::Table | Format::Csv) => {
            let hints = Hints {
                cells: Some(Cells::Numbers),
                ..Hints::default()
            };
            match table::split(text, false, hints, monitor) {
                Ok(grids) => grids.iter().any(table::Grid::is_mostly_payoffs),
                Err(_) => {
                    text.bytes().filter(u8::is_ascii_digit).count()
                        > text.bytes().filter(u8::is_ascii_alphabetic).count()
                }
            }
        }
        Ok(Format::Nfg | Format::Lrsnash | Format::Gamut) => true,
        Err(_) => is_gambit_xml(text),
    }
}
