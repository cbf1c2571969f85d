//! Reading time at 1 MB and at 10 MB. The peer is the smaller file.

use std::time::Instant;

use menusmith::{Certificate, Family, Game, Matrix, Reader};

use crate::process::{Bench, header};

fn text(matrix: &Matrix, separator: &str) -> String {
    matrix
        .to_rows()
        .iter()
        .map(|row| {
            row.iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(separator)
                + "\n"
        })
        .collect()
}

fn workbook(game: &Game) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for matrix in [game.learner(), &game.payoffs()[0]] {
        let rows = matrix
            .to_rows()
            .into_iter()
            .map(|row| row.into_iter().map(|entry| entry.to_f64()));
        workbook
            .add_worksheet()
            .write_row_matrix(0, 0, rows)
            .unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

fn files(format: &str, game: &Game) -> Vec<Vec<u8>> {
    let (size, both) = (format!("{} {}", game.rows(), game.columns()), |separator| {
        [game.learner(), &game.payoffs()[0]].map(|matrix| text(matrix, separator))
    });
    match format {
        "JSON" => vec![game.to_json().into()],
        "CSV" => both(",").map(Vec::from).into(),
        "lrsnash" => vec![format!("{size}\n{}", both(" ").concat()).into()],
        ".nfg" => vec![
            format!(
                "NFG 1 R \"\" {{ \"\" \"\" }} {{ {size} }}\n{}",
                both(" ").concat()
            )
            .into(),
        ],
        ".xlsx" => vec![workbook(game)],
        _ => {
            let answer = menusmith::validity(
                game,
                &[game.payoffs()[0].max()],
                &menusmith::Options::default(),
            );
            vec![answer.unwrap().certificate().to_json().into()]
        }
    }
}

pub fn sizes(_: &Bench) {
    header(&[
        "Format",
        "About 1 MB",
        "About 10 MB",
        "Time per byte, large over small",
    ]);
    for format in [
        "JSON",
        "CSV",
        "lrsnash",
        ".nfg",
        ".xlsx",
        "Certificate, read and checked",
    ] {
        let [small, large] = [150, 1500].map(|columns| {
            let files = files(
                format,
                &Game::generate(Family::Uniform, 600, columns, 1, 1).unwrap(),
            );
            let named: Vec<(&str, &[u8])> =
                files.iter().map(|bytes| ("file", &bytes[..])).collect();
            let time = |_| {
                let started = Instant::now();
                if format.starts_with("Certificate") {
                    menusmith::check(
                        &Certificate::from_json(std::str::from_utf8(&files[0]).unwrap()).unwrap(),
                    )
                    .unwrap();
                } else {
                    Reader::default().read_bytes(&named).unwrap();
                }
                started.elapsed().as_secs_f64()
            };
            (
                files.iter().map(Vec::len).sum::<usize>() as f64 / 1e6,
                (0..3).map(time).fold(f64::INFINITY, f64::min),
            )
        });
        let cells = [small, large]
            .map(|(megabytes, seconds)| format!("{megabytes:.1} MB in {seconds:.3} s"));
        println!(
            "| {format} | {} | {:.2} |",
            cells.join(" | "),
            (large.1 / large.0) / (small.1 / small.0)
        );
    }
}
