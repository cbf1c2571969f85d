//! Splits a LaTeX table or matrix into cells.

use super::cell::{Cell, Origin};
use super::grid::{Dialect, Grid, MAX_CELLS_IN_ROW};
use crate::base::{Diagnosed, Diagnostic, Monitor};
use crate::format::text::{line_of, trim};

/// Each with the number of arguments in braces that come before its rows.
const ENVIRONMENTS: [(&str, usize); 13] = [
    ("tabular", 1),
    ("tabular*", 2),
    ("tabularx", 2),
    ("longtable", 1),
    ("array", 1),
    ("game", 2),
    ("matrix", 0),
    ("pmatrix", 0),
    ("bmatrix", 0),
    ("Bmatrix", 0),
    ("vmatrix", 0),
    ("smallmatrix", 0),
    ("bsmallmatrix", 0),
];
const RULES: [&str; 6] = [
    "hline",
    "toprule",
    "midrule",
    "bottomrule",
    "cline",
    "cmidrule",
];
/// These change only how their argument, or what follows them, looks.
const STYLES: [&str; 24] = [
    "textbf",
    "textit",
    "emph",
    "text",
    "textrm",
    "texttt",
    "textsc",
    "mathbf",
    "mathrm",
    "mathit",
    "bm",
    "boldsymbol",
    "underline",
    "boxed",
    "num",
    "bf",
    "it",
    "bfseries",
    "left",
    "right",
    "displaystyle",
    "centering",
    "small",
    "addlinespace",
];
/// These have arguments that print nothing, and this many.
const SILENT: [(&str, usize); 10] = [
    ("cline", 1),
    ("cmidrule", 1),
    ("phantom", 1),
    ("hphantom", 1),
    ("cellcolor", 1),
    ("rowcolor", 1),
    ("color", 1),
    ("textcolor", 1),
    ("rotatebox", 1),
    ("multirow", 2),
];
/// No real cell nests deeper. Past this, a cell is left as text.
const MAX_DEPTH: usize = 8;

/// The text after the arguments of each table's `\begin`.
fn bodies(text: &str) -> impl Iterator<Item = (&'static str, &str)> {
    text.match_indices("\\begin{")
        .filter_map(|(place, opening)| {
            let rest = &text[place + opening.len()..];
            ENVIRONMENTS.iter().find_map(|&(name, arguments)| {
                let mut rest = rest.strip_prefix(name)?.strip_prefix('}')?;
                for _ in 0..arguments {
                    argument(&mut rest);
                }
                // The players' names and the caption of `game` come last.
                while name == "game" && enclosed(&mut rest, '[', ']').is_some() {}
                Some((name, rest))
            })
        })
}

pub(super) fn recognises(text: &str) -> bool {
    let is_row = |line: &str| line.contains('&') && line.contains("\\\\");
    bodies(text).next().is_some() || text.lines().any(is_row)
}

pub(super) fn split(text: &str, monitor: &Monitor) -> Diagnosed<Grid> {
    let text = &without_comments(text);
    let body = only_body(text)?;

    let mut grid = Grid::new(Dialect::Latex);
    let mut line = line_of(text, body);
    for (place, mut row) in body.split("\\\\").enumerate() {
        monitor.poll()?;
        let line_ends = row.matches('\n').count();
        // `\\[2pt]` only adds space.
        if place > 0 && row.starts_with('[') {
            enclosed(&mut row, '[', ']');
        }
        if RULES.iter().any(|rule| row.contains(&format!("\\{rule}"))) {
            grid.push_rule();
        }

        line += line_ends;
        let trailing = row[row.trim_end().len()..].matches('\n').count();
        grid.push_row(line - trailing, cells(row))?;
    }
    Ok(grid)
}

fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.lines() {
        kept += split_unescaped(line, '%').next().unwrap_or_default();
        kept.push('\n');
    }
    kept
}

fn only_body(text: &str) -> Diagnosed<&str> {
    let mut bodies = bodies(text);
    let Some((name, rest)) = bodies.next() else {
        return Ok(text);
    };
    if let Some((_, second)) = bodies.next() {
        let line = line_of(text, second);
        return Err(Diagnostic::input(
            "a second LaTeX table starts here; give each a file of its own",
        )
        .at(format_args!("line {line}")));
    }

    let Some((body, after)) = rest.split_once(&format!("\\end{{{name}}}")) else {
        return Err(Diagnostic::input(format!(
            "the LaTeX table has no \\end{{{name}}}"
        )));
    };
    // Whatever is done to a matrix would be lost.
    let before = text[..text.len() - rest.len()]
        .rsplit_once("\\begin{")
        .map_or("", |(before, _)| before);
    let before = before
        .trim_end()
        .trim_end_matches(['(', '['])
        .trim_end_matches("\\left")
        .trim_end();
    let after = after
        .trim_start()
        .trim_start_matches("\\right")
        .trim_start_matches([')', ']']);
    let is_scaled = before.ends_with(|last: char| last == '-' || last.is_ascii_digit())
        || ["\\cdot", "\\times"]
            .iter()
            .any(|product| before.ends_with(product))
        || before
            .lines()
            .last()
            .is_some_and(|line| line.contains("frac") && line.ends_with('}'));
    if !name.contains("tab") && (is_scaled || after.starts_with('^')) {
        return Err(Diagnostic::input(
            "the LaTeX matrix is scaled or transposed; write out the result",
        ));
    }
    Ok(body)
}

fn split_unescaped(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    text.split(move |character| {
        let splits = character == separator && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        splits
    })
}

fn cells(row: &str) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut column = 0usize;
    for source in split_unescaped(row, '&').take(2 * MAX_CELLS_IN_ROW) {
        let mut printed = Printed {
            text: String::new(),
            span: 1,
        };
        printed.print(source, 0);

        let text = printed
            .text
            .split_ascii_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        if !trim(&text).is_empty() {
            cells.push(Cell::new(column, trim(&text), Origin::Typed));
        }
        column += printed.span;
    }
    cells
}

/// Takes what stands between two brackets from the start of the text, if they are there.
fn enclosed<'a>(text: &mut &'a str, opening: char, closing: char) -> Option<&'a str> {
    let rest = text.trim_start().strip_prefix(opening)?;
    let mut depth = 1;
    let end = rest.find(|character| {
        depth += i32::from(character == opening) - i32::from(character == closing);
        depth == 0
    });
    // If it is never closed, it takes all the rest, so that nothing is searched twice.
    let (inside, after) = rest.split_at(end.unwrap_or(rest.len()));
    *text = after.get(1..).unwrap_or(after);
    Some(inside)
}

/// Takes a command's next argument, after any optional one.
fn argument<'a>(text: &mut &'a str) -> &'a str {
    enclosed(text, '[', ']');
    enclosed(text, '{', '}').unwrap_or_else(|| {
        let rest = text.trim_start();
        let (first, after) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
        *text = after;
        first
    })
}

/// A cell as LaTeX would print it. A command that is not known stays, so it can only be text.
struct Printed {
    text: String,
    /// How many columns the cell takes.
    span: usize,
}

impl Printed {
    fn print(&mut self, mut source: &str, depth: usize) {
        while let Some(character) = source.chars().next() {
            source = &source[character.len_utf8()..];
            match character {
                '\\' if depth < MAX_DEPTH => self.command(&mut source, depth + 1),
                // `1{,}5` is one number, and never a pair.
                '{' if source.starts_with(",}") => {
                    source = &source[2..];
                    let digits = source.bytes().take_while(u8::is_ascii_digit).count();
                    // Before three digits it may group thousands, which the usual rules settle.
                    self.text.push(if digits == 3 { ',' } else { '.' });
                }
                '-' if self.text.ends_with('-') => {}
                '~' => self.text.push(' '),
                '$' | '{' | '}' => {}
                _ => self.text.push(character),
            }
        }
    }

    /// `source` starts just after the backslash.
    fn command(&mut self, source: &mut &str, depth: usize) {
        let letters = source.bytes().take_while(u8::is_ascii_alphabetic).count();
        let symbol = source.chars().next().map_or(0, char::len_utf8);
        let (name, rest) = source.split_at(letters.max(symbol));
        *source = rest;

        if let Some(&(_, arguments)) = SILENT.iter().find(|(silent, _)| *silent == name) {
            // `\cmidrule(lr){2-3}`
            enclosed(source, '(', ')');
            for _ in 0..arguments {
                argument(source);
            }
            return;
        }
        match name {
            "multicolumn" => {
                self.span = argument(source)
                    .trim()
                    .parse::<u16>()
                    .map_or(1, usize::from)
                    .max(1);
                argument(source);
            }
            "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac" => {
                // Without this, `1\frac{1}{2}` would print as 11/2.
                if self.text.ends_with(|last: char| last.is_ascii_digit()) {
                    self.text.push('+');
                }
                self.print(argument(source), depth);
                self.text.push('/');
                self.print(argument(source), depth);
            }
            "%" | "$" | "&" | "#" | "_" => self.text += name,
            "," | ";" | ":" | " " | "quad" => self.text.push(' '),
            "!" | "(" | ")" => {}
            _ if STYLES.contains(&name) || RULES.contains(&name) => {}
            _ => self.text += &format!("\\{name}"),
        }
    }
}
