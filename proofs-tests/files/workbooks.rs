//! Workbooks, written by another library or by hand.

use std::io::Write;

use rust_xlsxwriter::{Color, ExcelDateTime, Format, FormatScript, Workbook, Worksheet};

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

/// With some text replaced in every part.
fn edited(workbook: Vec<u8>, old: &str, new: &str) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(workbook)).unwrap();
    let mut parts = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index(index).unwrap();
        let name = part.name().unwrap().into_owned();
        parts.push((
            name,
            std::io::read_to_string(part).unwrap().replace(old, new),
        ));
    }
    let parts = parts
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_bytes()));
    zipped(&parts.collect::<Vec<_>>())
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
        &["a, sheet `Rival`: line 5, column 4 (cell D5)", "date"],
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

fn shared_input(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/proofs-tests/inputs/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// The rival's sheet with another first payoff.
fn ods_with_cell(cell: &str) -> Vec<u8> {
    let old = r#"<table:table-cell office:value-type="float" office:value="0.125"/>"#;
    ods(ods_content().replace(old, cell).as_bytes())
}

#[test]
fn a_formula_with_no_real_result_is_refused() {
    let advice = "open the file in a spreadsheet";
    refused(
        &[shared_input("formulas-last-column.xlsx")],
        &["sheet `me`", "cell C1", advice],
    );
    refused(
        &[shared_input("formulas-saved-as-zero.xlsx")],
        &["sheet `rival`", "cell B2", advice],
    );

    let unsaved = xlsx(|sheet| {
        assert!(
            sheet
                .write(4, 4, rust_xlsxwriter::Formula::new("=2-1"))
                .is_ok()
        )
    });
    refused(&[unsaved], &["cell E5", advice]);
    for value in ["", r#"office:value-type="float" office:value="0""#] {
        let cell = format!(r#"<table:table-cell table:formula="of:=1/8" {value}/>"#);
        refused(&[ods_with_cell(&cell)], &["cell B3", advice]);
    }
}

#[test]
fn a_result_of_zero_that_a_spreadsheet_saved_is_read() {
    let formula = xlsx(|sheet| {
        assert!(
            sheet
                .write(3, 3, rust_xlsxwriter::Formula::new("=1-1"))
                .is_ok()
        )
    });
    let saved = edited(formula, r#" fullCalcOnLoad="1""#, "");
    assert_eq!(
        read(&[saved]).unwrap(),
        (game().with_type_name(0, "Rival"), Vec::new())
    );

    let shown = r#"<table:table-cell table:formula="of:=1-1" office:value-type="float" office:value="0"><text:p>0</text:p></table:table-cell>"#;
    assert_eq!(
        read(&[ods_with_cell(shown)]).unwrap().0.payoffs()[0].get(1, 0),
        0.into()
    );
}

#[test]
fn a_date_outside_the_table_is_no_fault() {
    let (game, warnings) = read(&[shared_input("date-on-notes-sheet.xlsx")]).unwrap();
    assert_eq!((game.rows(), game.types()), (3, 1));
    assert!(matches!(&warnings[..], [only] if only.contains("`Notes` has no numbers")));

    let dated = xlsx(|sheet| {
        let today = ExcelDateTime::from_ymd(2024, 1, 2).unwrap();
        sheet
            .write_with_format(0, 2, today, &Format::new().set_num_format("d-mmm"))
            .unwrap();
    });
    assert_eq!(read(&[dated]).unwrap().1, Vec::<String>::new());
}

#[test]
fn an_open_document_keeps_its_comments_and_hidden_sheets_apart() {
    let commented = r#"<table:table-cell office:value-type="string"><office:annotation><text:p>9</text:p></office:annotation><text:p><text:span>1</text:span>&#47;8</text:p></table:table-cell>"#;
    assert_eq!(
        read(&[ods_with_cell(commented)]).unwrap().0.payoffs(),
        game().payoffs()
    );

    let style = r#"<style:style style:name="h"><style:table-properties table:display="false"/></style:style>"#;
    let content = ods_content()
        .replace("<office:body>", &format!("{style}<office:body>"))
        .replace(r#"name="Rival""#, r#"name="Rival" table:style-name="h""#);
    refused(&[ods(content.as_bytes())], &["only the learner's matrix"]);
}

#[test]
fn repeats_cost_only_what_they_hold() {
    let file = shared_input("repeated-empty-cells.ods");
    assert_eq!(read(&[file]).unwrap().0.rows(), 2);

    // Each of these would take gigabytes if it were laid out.
    let with_rows = |cell: &str| {
        let cell = format!(
            r#"<table:table-cell table:number-columns-repeated="3000" {cell}</table:table-cell>"#
        );
        let row = format!(
            r#"<table:table-row table:number-rows-repeated="3000">{cell}</table:table-row></table:table>"#
        );
        ods(ods_content()
            .replace("</table:table>", &row)
            .replace("1048000", "1")
            .as_bytes())
    };
    let spaces = r#"office:value-type="string"><text:p><text:s text:c="2000000000"/></text:p>"#;
    assert_eq!(
        read(&[with_rows(spaces)]).unwrap().0.payoffs(),
        game().payoffs()
    );
    refused(
        &[with_rows(r#"office:value-type="float" office:value="1">"#)],
        &["limit"],
    );
    refused(
        &[with_rows(&format!(
            r#"office:value-type="string"><text:p>{}</text:p>"#,
            "a".repeat(9000)
        ))],
        &["limit"],
    );
}

#[track_caller]
fn warns(workbook: Vec<u8>, parts: &[&str]) {
    let warnings = read(&[workbook]).unwrap().1.concat();
    assert!(
        parts.iter().all(|part| warnings.contains(part)),
        "{warnings}"
    );
}

#[test]
fn every_unseen_cell_is_named() {
    warns(
        shared_input("hidden-column.xlsx"),
        &["cell D1", "hidden column"],
    );
    warns(shared_input("merged-cells.ods"), &["cell C3", "merged"]);
    warns(
        shared_input("zeros-saved-again.xlsx"),
        &["sheet `rival`", "cell B2", "recalculate"],
    );

    warns(
        xlsx(|sheet| assert!(sheet.set_row_hidden(4).is_ok())),
        &["`Rival`", "cell C5", "hidden row"],
    );
    warns(
        xlsx(|sheet| assert!(sheet.set_column_width(4, 0).is_ok())),
        &["cell E3", "hidden column"],
    );
    for ([bottom, right], cell) in [([3, 4], "cell E4"), ([4, 3], "cell D5")] {
        let merged = xlsx(|sheet| {
            sheet
                .merge_range(3, 3, bottom, right as u16, "", &Format::new())
                .unwrap();
            sheet
                .write(3, 3, 0)
                .unwrap()
                .write(bottom, right as u16, 1)
                .unwrap();
        });
        warns(merged, &[cell, "merged"]);
    }

    let changed = |old: &str, new: &str| ods(ods_content().replacen(old, new, 1).as_bytes());
    let row = "<table:table-row>";
    for state in ["collapse", "filter"] {
        let hidden = format!(r#"<table:table-row table:visibility="{state}">"#);
        warns(changed(row, &hidden), &["cell B1", "hidden row"]);
    }
    let columns = r#"<table:table-column table:number-columns-repeated="2"/><table:table-column table:visibility="collapse"/>"#;
    warns(
        changed(row, &format!("{columns}{row}")),
        &["cell C1", "hidden column"],
    );
    let zero = r#"<table:table-cell table:formula="of:=1/8" office:value-type="float" office:value="0"><text:p>0</text:p></table:table-cell>"#;
    warns(ods_with_cell(zero), &["cell B3", "recalculate"]);
}

#[test]
fn what_is_hidden_or_merged_and_empty_draws_no_warning() {
    let tidy = xlsx(|sheet| {
        sheet
            .set_row_hidden(9)
            .unwrap()
            .set_column_hidden(0)
            .unwrap();
        sheet
            .merge_range(0, 2, 0, 4, "What the rival earns", &Format::new())
            .unwrap();
    });
    assert_eq!(read(&[tidy]).unwrap().1, Vec::<String>::new());
}

#[test]
fn every_built_in_format_of_a_date_is_refused() {
    let with_format = |index: u8| {
        let plain = xlsx(|sheet| {
            let format = Format::new().set_num_format_index(14);
            sheet.write_with_format(4, 3, 45293, &format).unwrap();
        });
        edited(
            plain,
            r#"<xf numFmtId="14""#,
            &format!(r#"<xf numFmtId="{index}""#),
        )
    };
    for index in (14..=22)
        .chain(27..=36)
        .chain(45..=47)
        .chain(50..=58)
        .chain(71..=81)
    {
        refused(&[with_format(index)], &["cell D5", "date"]);
    }
    for index in [1, 12, 70] {
        assert_eq!(
            read(&[with_format(index)]).unwrap().0.payoffs()[0].get(1, 0),
            45293.into()
        );
    }
}

#[test]
fn results_that_were_saved_under_manual_calculation_are_doubted() {
    let saved = |result: &str, settings: &str| {
        let formula = rust_xlsxwriter::Formula::new("=1/8").set_result(result);
        let workbook = xlsx(|sheet| assert!(sheet.write(4, 3, formula.clone()).is_ok()));
        edited(workbook, r#"fullCalcOnLoad="1""#, settings)
    };
    for result in ["0", "5"] {
        let workbook = saved(result, r#"calcMode="manual" calcOnSave="0""#);
        warns(workbook, &["cell D5", "manual calculation"]);
    }
    warns(
        saved("0", r#"calcMode="manual""#),
        &["cell D5", "result is 0"],
    );
    assert!(
        read(&[saved("5", r#"calcMode="manual""#)])
            .unwrap()
            .1
            .is_empty()
    );

    let content = ods_content().replace(
        r#"office:value="0.125""#,
        r#"table:formula="of:=1/8" office:value="5""#,
    );
    for (is_automatic, warnings) in [(false, 1), (true, 0)] {
        let settings = format!(
            r#"<item config:name="AutoCalculate" config:type="boolean">{is_automatic}</item>"#
        );
        let parts = [
            ("content.xml", content.as_bytes()),
            ("settings.xml", settings.as_bytes()),
        ];
        assert_eq!(read(&[zipped(&parts)]).unwrap().1.len(), warnings);
    }
}

#[test]
fn a_workbook_that_is_foreign_or_locked_is_named_so() {
    let locked_manifest = b"<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>";
    let compound = |part: &str| {
        let name = part.encode_utf16().flat_map(u16::to_le_bytes);
        b"\xd0\xcf\x11\xe0".iter().copied().chain(name).collect()
    };
    for (bytes, cause) in [
        (zipped(&[("Index/Document.iwa", b"")]), "Numbers"),
        (zipped(&[("xl/workbook.bin", b"")]), ".xlsb"),
        (zipped(&[("encrypted-package", b"")]), "locked"),
        (
            zipped(&[
                ("content.xml", b"\x8f<"),
                ("META-INF/manifest.xml", locked_manifest),
            ]),
            "locked",
        ),
        (compound("EncryptedPackage"), "locked"),
        (compound("Workbook"), "old .xls"),
    ] {
        refused(&[bytes], &[cause]);
    }
}

/// The rival's sheet with another first payoff, which may have this style.
fn ods_with_style(properties: &str, cell: &str) -> Vec<u8> {
    let style = format!(r#"<style:style style:name="own">{properties}</style:style><office:body>"#);
    edited(ods_with_cell(cell), "<office:body>", &style)
}

#[test]
fn a_number_with_a_superscript_or_a_subscript_is_refused() {
    let plain = Format::new();
    for script in [FormatScript::Superscript, FormatScript::Subscript] {
        let raised = Format::new().set_font_script(script);
        let with_text = |column, [start, end]: [&'static str; 2]| {
            let parts = [(&plain, start), (&raised, end)];
            xlsx(|sheet| assert!(sheet.write_rich_string(4, column, &parts).is_ok()))
        };
        refused(
            &[with_text(3, ["10", "3"])],
            &["cell D5", "superscript", "`103`"],
        );
        assert!(read(&[with_text(2, ["Th", "é"])]).unwrap().1.is_empty());
    }
    let inline = r#" t="inlineStr"><is><r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>3</t></r></is>"#;
    refused(
        &[edited(xlsx(|_| ()), "><v>0.125</v>", inline)],
        &["cell D5", "superscript"],
    );

    let cell = r#"<table:table-cell><text:p>10<text:span text:style-name="own">3</text:span></text:p></table:table-cell>"#;
    let placed = |place| {
        ods_with_style(
            &format!(r#"<style:text-properties style:text-position="{place}"/>"#),
            cell,
        )
    };
    for place in ["super 58%", "33% 58%", "sub"] {
        refused(&[placed(place)], &["cell B3", "superscript"]);
    }
    assert_eq!(
        read(&[placed("0% 100%")]).unwrap().0.payoffs()[0].get(1, 0),
        103.into()
    );
}

#[test]
fn a_payoff_that_its_format_hides_is_named() {
    let coded = |code| Format::new().set_num_format(code);
    let white = Format::new().set_font_color(Color::White);
    for (format, payoff, is_hidden) in [
        (coded(";;;"), 7, true),
        (coded(";;;"), 0, true),
        (coded("0;;0"), -7, true),
        (coded(r#""n/a 0""#), 7, true),
        (coded("[<10][Red];0"), 7, true),
        (white.clone(), 7, true),
        (Format::new().set_background_color(Color::Black), 7, true),
        (white.set_background_color(Color::Navy), 7, false),
        (coded("0;;0"), 7, false),
        (coded(r#"0.0;[Red]\-0.0;"-""#), 0, false),
        (coded(r#"General" k;""#), -7, false),
    ] {
        let workbook =
            xlsx(|sheet| assert!(sheet.write_with_format(4, 3, payoff, &format).is_ok()));
        let warnings = read(&[workbook]).unwrap().1.concat();
        assert_eq!(
            warnings.contains("D5) is hidden by its format"),
            is_hidden,
            "{format:?}"
        );
    }

    let cell = |shown: &str| {
        format!(
            r#"<table:table-cell table:style-name="own" office:value="7">{shown}</table:table-cell>"#
        )
    };
    let white = r##"<style:text-properties fo:color="#FFFFFF"/>"##;
    let navy = r##"<style:table-cell-properties fo:background-color="#000080"/>"##;
    for (properties, shown, is_hidden) in [
        ("", "<text:p/>", true),
        (white, "<text:p>7</text:p>", true),
        (&format!("{navy}{white}"), "<text:p>7</text:p>", false),
        ("", "", false),
    ] {
        let warnings = read(&[ods_with_style(properties, &cell(shown))])
            .unwrap()
            .1
            .concat();
        assert_eq!(
            warnings.contains("B3) is hidden by its format"),
            is_hidden,
            "{properties}{shown}"
        );
    }
}
