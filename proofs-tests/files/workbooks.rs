//! Workbooks, written by another library or by hand.

use std::io::Write;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use super::{LEARNER, TYPE, game, read, refused};

/// The sheets `Me` and `Rival`, with numbers stored as such, starting at C3. `change` edits the second.
pub fn xlsx(change: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in [("Me", LEARNER), ("Rival", TYPE)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (2..).zip(text.lines()) {
            for (column, cell) in (2..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    change(workbook.worksheet_from_index(1).unwrap());
    workbook.save_to_buffer().unwrap()
}

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in parts {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The same two sheets as OpenDocument, padded with repeated empty cells as LibreOffice pads them.
pub fn ods_content() -> String {
    let cell = |text: &str| match text.parse::<f64>() {
        _ if text.is_empty() => "<table:table-cell/>".to_owned(),
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    let padding = r#"<table:table-cell table:number-columns-repeated="1000"/>"#;
    let row = |line: &str| {
        format!(
            "<table:table-row>{}{padding}</table:table-row>",
            line.split(',').map(cell).collect::<String>()
        )
    };
    let rest = format!(
        r#"<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>"#
    );
    let sheet = |(name, text): (&str, &str)| {
        format!(
            r#"<table:table table:name="{name}">{}{rest}</table:table>"#,
            text.lines().map(row).collect::<String>()
        )
    };
    format!(
        "<office:document-content><office:body><office:spreadsheet>{}</office:spreadsheet></office:body></office:document-content>",
        [("Me", LEARNER), ("Rival", TYPE)].map(sheet).concat()
    )
}

pub fn ods(content: &[u8]) -> Vec<u8> {
    zipped(&[
        (
            "mimetype",
            b"application/vnd.oasis.opendocument.spreadsheet",
        ),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content),
    ])
}

#[test]
fn sheets_are_matrices_and_name_the_types() {
    let typed = xlsx(|sheet| {
        sheet
            .write(0, 0, "What the rival earns")
            .unwrap()
            .write(4, 3, " 0,125 ")
            .unwrap()
            .write(5, 3, "300%")
            .unwrap();
        sheet
            .write(3, 4, rust_xlsxwriter::Formula::new("=2-1").set_result("1"))
            .unwrap()
            .write(9, 9, " ")
            .unwrap();
    });
    for bytes in [xlsx(|_| ()), typed, ods(ods_content().as_bytes())] {
        assert_eq!(
            read(&[bytes]).unwrap(),
            (game().with_type_name(0, "Rival"), Vec::new())
        );
    }
}

#[test]
fn a_sheet_of_notes_is_left_out_with_a_warning() {
    let notes = r#"<table:table table:name="Notes"><table:table-row><table:table-cell office:value-type="string"><text:p>Read me</text:p></table:table-cell></table:table-row></table:table>"#;
    let content = ods_content().replace(
        "<office:spreadsheet>",
        &format!("<office:spreadsheet>{notes}"),
    );
    let (read, warnings) = read(&[ods(content.as_bytes())]).unwrap();
    assert_eq!(
        (read.payoffs(), &warnings[..]),
        (
            game().payoffs(),
            &["a, sheet `Notes` has no numbers, and was left out".to_owned()][..]
        )
    );
}

#[test]
fn bad_cells_name_their_sheet_and_place() {
    let date = |sheet: &mut Worksheet| {
        sheet
            .write_with_format(
                4,
                3,
                ExcelDateTime::from_ymd(2024, 1, 2).unwrap(),
                &Format::new().set_num_format("d-mmm"),
            )
            .unwrap();
    };
    refused(
        &[xlsx(date)],
        &["a, sheet `Rival`: line 5, column 4", "date"],
    );
    refused(
        &[xlsx(|sheet| assert!(sheet.write(4, 3, "1,000").is_ok()))],
        &["line 5, column 4", "ambiguous"],
    );
    refused(
        &[xlsx(|sheet| {
            assert!(sheet.write(1_048_575, 16_383, 1).is_ok())
        })],
        &["sheet `Rival`", "line 1048576"],
    );
    refused(
        &[xlsx(|sheet| {
            assert_eq!(sheet.set_hidden(true).name(), "Rival")
        })],
        &["only the learner's matrix"],
    );
}

#[test]
fn damaged_and_swollen_workbooks_are_refused() {
    refused(
        &[&xlsx(|_| ())[..900]],
        &["cannot be read as an .xlsx or .ods"],
    );
    refused(
        &[zipped(&[("notes.txt", b"hello")])],
        &["cannot be read as an .xlsx or .ods"],
    );
    refused(&[b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"], &["old .xls"]);
    refused(
        &[zipped(&[("xl/workbook.xml", &vec![b' '; (256 << 20) + 1])])],
        &["limit of 256 MiB"],
    );
    let filled = ods_content().replace(
        "repeated=\"1000\"",
        "repeated=\"1000\" office:value-type=\"float\" office:value=\"1\"",
    );
    refused(&[ods(filled.as_bytes())], &["limit"]);
}
