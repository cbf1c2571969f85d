//! Answers as lines of plain text.

use crate::check::inert;

/// Lines of cells, with each column padded to one width.
pub fn table<const N: usize>(indent: &str, rows: &[[String; N]]) -> Vec<String> {
    let length = |cell: &String| cell.chars().count();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| length(&row[column]));
        lengths.max().unwrap_or(0)
    });

    let line = |row: &[String; N]| {
        let mut cells = String::new();
        for (cell, width) in row.iter().zip(widths) {
            cells += cell;
            cells += &" ".repeat(width - length(cell) + 2);
        }
        format!("{indent}{}", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

/// Whatever the labels in the lines hold, each stays one line.
pub fn joined(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| inert::line(line)).collect();
    lines.join("\n")
}
