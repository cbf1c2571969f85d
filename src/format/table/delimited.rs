//! Splits CSV, TSV, Markdown and text with spaces into cells.

use super::cell::{Cell, Origin};
use super::grid::{Dialect, Grid, MAX_CELLS_IN_ROW};
use super::{comments, spaced};
use crate::base::{Diagnosed, Diagnostic, Monitor};
use crate::format::marks::{MINUS_SIGNS, is_failure};
use crate::format::text::{between, has_digit, is_digits, trim, unquoted};

/// In order of precedence: each of the later ones also turns up inside the cells of the earlier.
const DELIMITERS: [u8; 4] = *b"\t|;,";
/// How many lines are looked at to find the delimiter.
const SAMPLE_LINES: usize = 40;

/// Text whose comments and rules have been blanked out, so that its lines keep their numbers.
pub(super) struct Lines {
    text: String,
    /// The comments, on the lines that they were on.
    commented: String,
    /// The numbers of the lines that were rules.
    rules: Vec<usize>,
    /// The last comment before any other line.
    comment: Option<String>,
    /// By a first line `sep=;`, which Excel reads and some tools write.
    declared: Option<u8>,
    /// The user has promised one.
    expects_header: bool,
}

fn comment(line: &str) -> Option<&str> {
    if let Some(rest) = line.strip_prefix("//") {
        return Some(rest);
    }
    // `#1` and a lone `#` are labels, and `#N/A` and `####` are cells.
    let rest = line
        .strip_prefix(['#', '%'])?
        .trim_start_matches(['#', '%']);
    let first_cell = line
        .split(['\t', ';', ',', '|', ' '])
        .next()
        .unwrap_or(line);
    let is_cell = rest.starts_with(|next: char| next.is_ascii_digit() || "\t;,|".contains(next))
        || trim(rest).starts_with('|');
    (!is_cell && !is_failure(first_cell)).then_some(rest)
}

/// `place` counts the lines with bars before this one. Only Markdown's second may be so short that
/// it could be a row of dashes.
fn is_rule(line: &str, place: usize) -> bool {
    let is_drawn =
        |character| "-=_+|: ".contains(character) || ('\u{2500}'..='\u{257f}').contains(&character);
    let is_long = ["---", "===", "___", ":-", "-:", "──", "══"]
        .iter()
        .any(|stroke| line.contains(stroke));
    let is_short =
        place == 1 && (line.contains("|-") || line.contains("-|") || line.contains("--"));
    line.starts_with("```")
        || (line.chars().all(is_drawn) && (is_long || (is_short && line.contains('|'))))
}

impl Lines {
    pub fn new(text: &str, expects_header: bool, monitor: &Monitor) -> Diagnosed<Self> {
        let first = text.lines().next().unwrap_or_default().trim_matches('"');
        let declared = match first.strip_prefix("sep=").map(str::as_bytes) {
            Some(&[delimiter]) => Some(delimiter),
            _ => None,
        };
        let mut lines = Self {
            text: String::with_capacity(text.len()),
            commented: String::new(),
            rules: Vec::new(),
            comment: None,
            declared,
            expects_header,
        };

        let mut has_started = false;
        let mut with_bars = 0;
        for (number, line) in (1..).zip(text.lines()) {
            let bare = trim(line);
            monitor.poll_after(bare.len())?;
            if let Some(comment) = comment(bare).filter(|_| !line.starts_with('\t')) {
                // A stray quote would take in the lines after it.
                lines.commented += &line.replace('"', "");
                if !has_started {
                    lines.comment = Some(comment.into());
                }
            } else if is_rule(bare, with_bars) {
                lines.rules.push(number);
                with_bars += usize::from(bare.contains('|'));
            } else if !bare.is_empty() && (number > 1 || declared.is_none()) {
                lines.text += &line.replace(['│', '┃', '║'], "|");
                has_started = true;
                with_bars += usize::from(bare.contains('|'));
            }
            lines.text.push('\n');
            lines.commented.push('\n');
        }
        Ok(lines)
    }

    /// The first delimiter that most of the numbers have in their line.
    pub fn dialect(&self) -> Dialect {
        if let Some(delimiter) = self.declared.filter(|delimiter| *delimiter != b' ') {
            return Dialect::Delimiter(delimiter);
        }

        // A separator at the end of a line separates nothing.
        let lines = self
            .text
            .lines()
            .map(|line| trim(line).trim_end_matches([',', ';']));
        let weighed = lines
            .map(|line| (line, numbers_in(line)))
            .filter(|(_, weight)| *weight > 0);
        let sample: Vec<(&str, usize)> = weighed.take(SAMPLE_LINES).collect();
        let total: usize = sample.iter().map(|(_, weight)| weight).sum();

        let is_common = |&delimiter: &u8| {
            let having = sample.iter().filter(|(line, _)| separates(line, delimiter));
            2 * having.map(|(_, weight)| weight).sum::<usize>() > total
        };
        DELIMITERS
            .into_iter()
            .find(is_common)
            .map_or(Dialect::Spaces, Dialect::Delimiter)
    }

    pub fn split(&self, dialect: Dialect, monitor: &Monitor) -> Diagnosed<Grid> {
        let split = |text| match dialect {
            Dialect::Delimiter(delimiter) => split_at(text, delimiter, monitor),
            _ => spaced::split(text, self.expects_header, monitor),
        };
        let mut grid = split(&self.text)?;
        // Comments need not be sound as a table.
        if let Ok(commented) = split(&self.commented) {
            comments::account_for(&mut grid, commented);
        }

        grid.comment = self.comment.clone();
        for &rule in &self.rules {
            let above = grid.rows.partition_point(|row| row.line < rule);
            if let Some(row) = grid.rows[..above].last_mut() {
                row.has_rule_below = true;
            }
        }
        Ok(grid)
    }
}

/// About how many numbers a line has, in eighths. Prose counts for next to none, since its commas say
/// nothing of the table's.
fn numbers_in(line: &str) -> usize {
    let words =
        line.split(|character: char| character.is_whitespace() || "|;,".contains(character));
    let mut numbers = 0;
    let mut others = 0;
    for word in words.filter(|word| word.contains(char::is_alphanumeric)) {
        if has_digit(word) {
            numbers += 1;
        } else {
            others += 1;
        }
    }
    // A long label still leaves its row a little weight.
    if others > 2 * numbers || line.contains(": ") {
        numbers.min(1)
    } else {
        8 * numbers
    }
}

/// Whether the line has the delimiter outside quotes and brackets.
fn separates(line: &str, delimiter: u8) -> bool {
    let mut in_quotes = false;
    let mut in_brackets = false;
    line.bytes().any(|byte| {
        match byte {
            b'"' => in_quotes = !in_quotes,
            b'(' | b'[' => in_brackets = true,
            b')' | b']' => in_brackets = false,
            _ => {}
        }
        byte == delimiter && !in_quotes && !in_brackets
    })
}

fn split_at(text: &str, delimiter: u8, monitor: &Monitor) -> Diagnosed<Grid> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut grid = Grid::new(Dialect::Delimiter(delimiter));
    let mut record = csv::StringRecord::new();

    // The reader's own count of lines lags behind blank ones.
    let mut start = 0;
    let mut line = 1;
    while reader
        .read_record(&mut record)
        .map_err(|error| Diagnostic::input(error.to_string()))?
    {
        monitor.poll()?;
        let end = reader.position().byte() as usize;
        let consumed = &text[start..end];
        let raw = consumed.trim_start_matches('\n');
        line += consumed.len() - raw.len();

        let line_ends = raw.matches('\n').count();
        if line_ends > 1 && raw.matches('"').count() % 2 == 1 {
            return Err(Diagnostic::input("a quote is opened and never closed")
                .at(format_args!("line {line}")));
        }
        let cells = cells(&record, raw, delimiter)
            .map_err(|error| error.at(format_args!("line {line}")))?;
        grid.push_row(line, cells)?;

        line += line_ends;
        start = end;
    }
    Ok(grid)
}

/// `raw` is the record as the file has it.
fn cells(record: &csv::StringRecord, raw: &str, delimiter: u8) -> Diagnosed<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut unsearched = if raw.contains('"') { raw } else { "" };
    let mut fields = record.iter().peekable();

    for column in 0.. {
        let Some(field) = fields.next().filter(|_| cells.len() <= MAX_CELLS_IN_ROW) else {
            break;
        };
        // Quotes after a stray space are not quotes to the CSV reader.
        let mut text = unquoted(field);
        if delimiter == b'|' {
            text = without_emphasis(text);
        }
        if text.is_empty() {
            continue;
        }

        // An unquoted pair is split at its own comma.
        let is_open = text.trim_start_matches('"').starts_with('(') && !text.contains(')');
        if let Some(rest) = fields.next_if(|next| is_open && trim(next).ends_with([')', '"'])) {
            let whole = format!("{text}{}{rest}", char::from(delimiter));
            cells.push(Cell::new(column, unquoted(&whole), Origin::Typed));
            continue;
        }

        if let Some(last) = cells
            .last()
            .filter(|last| delimiter == b',' && last.column + 1 == column)
        {
            expect_no_split_thousands(last, ',', text)?;
        }
        let is_quoted =
            finds_in_quotes(&mut unsearched, text) && !text.contains(char::from(delimiter));
        cells.push(Cell::new(
            column,
            text,
            if is_quoted {
                Origin::Quoted
            } else {
                Origin::Typed
            },
        ));
    }
    Ok(cells)
}

/// Moves past the next place where `text` stands.
fn finds_in_quotes(unsearched: &mut &str, text: &str) -> bool {
    // Text with quotes of its own is written otherwise, and is no number anyway.
    let Some((before, after)) = unsearched.split_once(text).filter(|_| !text.contains('"')) else {
        return false;
    };
    *unsearched = after;
    before.ends_with('"') && after.starts_with('"')
}

/// Markdown's bold, italics, code and mathematics.
fn without_emphasis(mut text: &str) -> &str {
    while let Some(inside) = ['*', '_', '`', '$']
        .iter()
        .find_map(|&mark| between(text, mark, mark))
    {
        text = trim(inside);
    }
    text
}

/// `1,000` without quotes arrives as `1` and `000`.
pub(super) fn expect_no_split_thousands(
    before: &Cell,
    separator: char,
    after: &str,
) -> Diagnosed<()> {
    let thousands = before.text.trim_start_matches(MINUS_SIGNS);
    let units = after.split('.').next().unwrap_or(after);
    let is_split = units.len() == 3
        && units.starts_with('0')
        && is_digits(units)
        && thousands.len() <= 3
        && !thousands.starts_with('0')
        && is_digits(thousands);
    if !is_split {
        return Ok(());
    }
    Err(Diagnostic::input(format!(
        "`{}{separator}{after}` is ambiguous: it may be two numbers, or one; write numbers without \
         grouping or leading zeros",
        before.text
    )))
}
