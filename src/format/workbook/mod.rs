//! `.xlsx` and `.ods` workbooks: a table per sheet.

mod archive;
mod looks;
mod ods;
mod ods_styles;
mod package;
mod sheet;
mod unseen;
mod xlsx;
mod xlsx_styles;

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use super::table::Table;
use crate::base::{Diagnosed, Diagnostic, Monitor, quoted};
use archive::Archive;
use sheet::{Allowance, Sheet};

const ZIP: &[u8] = b"PK\x03\x04";
const OLD_OR_LOCKED: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(OLD_OR_LOCKED)
}

fn damaged(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::input(format!(
        "it cannot be read as an .xlsx or .ods workbook: {cause}"
    ))
}

fn attribute(tag: &BytesStart, name: &str) -> Diagnosed<Option<String>> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else {
        return Ok(None);
    };
    let value = attribute
        .normalized_value(XmlVersion::Implicit1_0)
        .map_err(damaged)?;
    Ok(Some(value.into_owned()))
}

fn number(tag: &BytesStart, name: &str) -> Diagnosed<Option<usize>> {
    Ok(attribute(tag, name)?
        .and_then(|text| text.parse::<u32>().ok())
        .map(|number| number as usize))
}

fn sheet_place(file: &str, sheet: &str) -> String {
    format!("{file}, sheet {}", quoted(sheet))
}

fn sheets(name: &str, bytes: &[u8], monitor: &Monitor) -> Diagnosed<Vec<Sheet>> {
    if bytes.starts_with(OLD_OR_LOCKED) {
        // The names in such a file are in UTF-16.
        let name_of_part: Vec<u8> = "EncryptedPackage"
            .bytes()
            .flat_map(|byte| [byte, 0])
            .collect();
        let cause = if bytes
            .windows(name_of_part.len())
            .any(|window| window == name_of_part)
        {
            archive::LOCKED
        } else {
            "it is an old .xls workbook; save it as .xlsx, with no password"
        };
        return Err(Diagnostic::input(cause).at(name));
    }
    let allowance = &mut Allowance::for_file(bytes.len(), monitor);
    let archive = Archive::inspect(bytes, allowance).map_err(|error| error.at(name))?;
    match archive.open_document {
        Some(content) => ods::sheets(name, &content, archive.calculation, allowance),
        None => xlsx::sheets(name, bytes, archive.calculation, allowance),
    }
}

pub(super) fn tables(
    name: &str,
    bytes: &[u8],
    monitor: &Monitor,
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Vec<Table>> {
    let mut tables = Vec::new();
    for sheet in sheets(name, bytes, monitor)? {
        let place = sheet_place(name, &sheet.name);
        match sheet.grid {
            None => warnings.push(Diagnostic::doubt_about(place) + " is hidden, and was left out"),
            Some(grid) if !grid.has_numbers() => {
                warnings.push(Diagnostic::doubt_about(place) + " has no numbers, and was left out")
            }
            Some(grid) => tables.push(Table {
                place,
                name: Some(sheet.name),
                grid,
            }),
        }
    }

    if tables.is_empty() {
        return Err(Diagnostic::input("no visible sheet has any numbers").at(name));
    }
    Ok(tables)
}
