//! Writes games as people and programs save tables.

use rust_xlsxwriter::Workbook;

use crate::naive::cases::Draw;

pub fn pick<T: Copy>(draw: &mut Draw, choices: &[T]) -> T {
    choices[draw.below(choices.len())]
}

/// What stands along one side of a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Names {
    Absent,
    Words,
    Counting(usize),
    Prices(&'static str),
}

impl Names {
    pub const ALL: [Self; 7] = [
        Self::Absent,
        Self::Words,
        Self::Words,
        Self::Counting(0),
        Self::Counting(1),
        Self::Prices(""),
        Self::Prices("$"),
    ];

    pub fn list(self, count: usize, draw: &mut Draw) -> Option<Vec<String>> {
        let words = [
            "Up", "Down", "Wait", "Go left", "Row 7", "Café", "None", "B2", "Hawk", "x",
        ];
        let start = draw.below(words.len());
        let mut price = 0;
        let mut name = |place: usize| match self {
            Self::Absent => None,
            Self::Words => Some(words[(start + place) % words.len()].into()),
            Self::Counting(first) => Some((first + place).to_string()),
            Self::Prices(currency) => {
                price += 5 + draw.below(20);
                Some(format!("{currency}{price}"))
            }
        };
        (0..count).map(&mut name).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Delimited(char),
    Spaces,
    /// In columns of one width, as pandas prints them.
    Printed,
    Markdown,
    Latex,
    Workbook,
}

impl Style {
    pub const ALL: [Self; 9] = [
        Self::Delimited(','),
        Self::Delimited('\t'),
        Self::Delimited(';'),
        Self::Delimited('|'),
        Self::Spaces,
        Self::Printed,
        Self::Markdown,
        Self::Latex,
        Self::Workbook,
    ];
}

/// A table's cells, of which some may be empty, and the lines of prose around it.
#[derive(Debug)]
pub struct Page {
    pub above: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
    pub has_header: bool,
    pub below: Vec<&'static str>,
}

fn in_quotes_if(cell: &str, needs_them: bool) -> String {
    if needs_them {
        format!("\"{cell}\"")
    } else {
        cell.into()
    }
}

impl Page {
    pub fn write(&self, style: Style) -> Vec<u8> {
        let mut lines: Vec<String> = self.rows.iter().map(|row| line(row, style)).collect();
        let width = self.rows[0].len();
        match style {
            Style::Workbook => return self.workbook(),
            Style::Markdown if self.has_header => {
                lines.insert(1, format!("|{}", "---:|".repeat(width)))
            }
            Style::Latex => {
                lines.insert(0, format!("\\begin{{tabular}}{{{}}}", "c".repeat(width)));
                lines.push("\\end{tabular}".into());
            }
            _ => {}
        }

        let prose = |lines: &[&str]| {
            lines
                .iter()
                .map(|line| format!("{line}\n"))
                .collect::<String>()
        };
        format!(
            "{}{}\n{}",
            prose(&self.above),
            lines.join("\n"),
            prose(&self.below)
        )
        .into()
    }

    fn workbook(&self) -> Vec<u8> {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        let prose = |lines: &[&str]| lines.iter().map(|line| vec![line.to_string()]).collect();
        let rows: [Vec<Vec<String>>; 3] =
            [prose(&self.above), self.rows.clone(), prose(&self.below)];

        for (row, cells) in (1..).zip(rows.concat()) {
            for (column, cell) in (1..).zip(cells) {
                match cell.parse::<f64>() {
                    Ok(number) if number.is_finite() => sheet.write(row, column, number).unwrap(),
                    _ => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
        workbook.save_to_buffer().unwrap()
    }
}

fn line(row: &[String], style: Style) -> String {
    let joined = |cell: &dyn Fn(&str) -> String, separator: &str| {
        row.iter()
            .map(|text| cell(text))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let is_words = |cell: &str| cell.contains(' ') && cell.starts_with(char::is_alphabetic);
    match style {
        Style::Delimited(delimiter) => joined(
            &|cell| in_quotes_if(cell, cell.contains(delimiter)),
            &delimiter.to_string(),
        ),
        Style::Spaces => joined(&|cell| in_quotes_if(cell, is_words(cell)), " ")
            .trim()
            .into(),
        Style::Printed => joined(
            &|cell| format!("{:>12}", in_quotes_if(cell, is_words(cell))),
            "  ",
        ),
        Style::Markdown => format!("| {} |", row.join(" | ")),
        Style::Latex => {
            joined(&|cell| cell.replace('$', "\\$").replace('#', "\\#"), " & ") + " \\\\ \\hline"
        }
        Style::Workbook => String::new(),
    }
}
