//! Tables: CSV and its kin, Markdown, LaTeX, matrices in brackets, and the sheets of workbooks.
//!
//! A table does not say how to read it, and a wrong guess would be solved exactly. So every cell
//! must be accounted for, and every doubt is named with the setting that settles it.
//!
//! 1. A splitter cuts the text into a [`Grid`] of cells.
//! 2. `frame` finds the full rectangle in it, and accounts for the lines around that.
//! 3. `evidence` says what each table shows about its header and its labels.
//! 4. `judge` settles those, and numbers or pairs, by all the tables of the game together.
//! 5. `layout` reads the payoffs.
//! 6. `shape`, `summaries` and `lists` look for signs that those are not just one matrix.
//!
//! If a step fails, `mistaken` looks for a shape that would explain that better.

pub(super) mod brackets;
mod cell;
mod columns;
mod comments;
mod delimited;
mod evidence;
mod expression;
mod flush;
mod frame;
mod grid;
mod judge;
mod latex;
mod layout;
mod lists;
mod mistaken;
mod printed;
mod shape;
mod spaced;
mod split;
mod summaries;
mod wording;

pub(super) use cell::{Cell, Origin};
pub(super) use grid::{Dialect, Grid};
pub(super) use shape::labels_among_payoffs;
pub(super) use split::split;

use super::assemble::Source;
use super::budget::Budget;
use super::marks::CURRENCIES;
use crate::base::{Cells, Diagnosed, Diagnostic, DiagnosticKind, Setting, quoted};
use evidence::Border;
use frame::Frame;
use judge::BorderQuestion;
use layout::Layout;

/// What the user has said of the tables. Nothing is guessed about what is given.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Hints {
    pub header: Option<bool>,
    pub labels: Option<bool>,
    pub totals: Option<bool>,
    pub cells: Option<Cells>,
    pub zero_sum: bool,
    pub second_player_learns: bool,
}

pub(super) struct Table {
    /// What a message calls it.
    pub place: String,
    /// The name of its type, if it is a sheet.
    pub name: Option<String>,
    pub grid: Grid,
}

/// One source for each table. `has_company` says whether the game has files that are not tables.
pub(super) fn read(
    tables: &[Table],
    hints: Hints,
    has_company: bool,
    budget: &mut Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Vec<Source>> {
    let mistaken = |table: &Table| Some(mistaken::shape(&table.grid)?.at(&table.place));
    read_together(tables, hints, has_company, budget, warnings).map_err(|error| {
        if error.is_interruption() {
            return error;
        }
        tables.iter().find_map(mistaken).unwrap_or(error)
    })
}

fn read_together(
    tables: &[Table],
    hints: Hints,
    has_company: bool,
    budget: &mut Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Vec<Source>> {
    if tables.is_empty() {
        return Ok(Vec::new());
    }
    let mut frames = Vec::with_capacity(tables.len());
    for Table { place, grid, .. } in tables {
        budget.monitor.poll()?;
        let frame = Frame::of(grid, hints.header == Some(true)).map_err(|error| error.at(place))?;
        warnings.extend(
            frame
                .remarks
                .iter()
                .map(|remark| Diagnostic::new(DiagnosticKind::Doubt, remark).at(place)),
        );
        frames.push(frame);
    }
    warnings.extend(reordered_captions(tables, &frames));

    let layouts = layouts(tables, &frames, hints, warnings)?;
    let cells = match hints.cells {
        Some(cells) => vec![cells; tables.len()],
        None if hints.zero_sum => judge::settle_cells(&layouts, false, warnings),
        None => judge::settle_cells(&layouts, tables.len() == 1 || has_company, warnings),
    };
    if hints.cells.is_none() && cells[0] == Cells::Numbers {
        warnings.extend(spaced_numbers(&layouts[0]));
        warnings.extend(shape::split_pairs(&layouts));
    }

    let mut sources = Vec::with_capacity(tables.len());
    for ((table, layout), cells) in tables.iter().zip(&layouts).zip(cells) {
        let source = layout
            .source(cells, hints, budget)
            .map_err(|error| error.at(&table.place))?;
        sources.push(Source {
            name: table.name.clone(),
            layout: Some(layout.describe_labels()),
            ..source
        });
    }

    warnings.extend(shape::doubts(&layouts, &sources, hints));
    review(&mut sources, hints, warnings);
    Ok(sources)
}

/// The doubts that need only the numbers and their labels.
pub(super) fn review(sources: &mut [Source], hints: Hints, warnings: &mut Vec<Diagnostic>) {
    summaries::settle_totals(sources, hints.totals, warnings);
    if hints.labels.is_none() {
        warnings.extend(lists::doubt(sources));
    }
}

/// The header is settled first, since it decides which cells the first column has.
fn layouts<'a>(
    tables: &'a [Table],
    frames: &'a [Frame<'a>],
    hints: Hints,
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Vec<Layout<'a>>> {
    let texts = |frame: &'a Frame| {
        frame
            .lines
            .iter()
            .flat_map(|line| line.cells())
            .map(|cell| &cell.text)
    };
    let are_identical = frames[1..]
        .iter()
        .all(|frame| texts(frame).eq(texts(&frames[0])));

    let question = BorderQuestion {
        names: "a header",
        setting: Setting::Header,
        answer: hints.header,
    };
    let place = |table: usize| {
        let Frame { dialect, lines, .. } = &frames[table];
        format!(
            "{}: {}",
            tables[table].place,
            dialect.row(lines[0].row.line)
        )
    };
    let edges = frames.iter().map(Border::header).collect();
    let headers = question.settle(edges, place, are_identical, warnings)?;

    let question = BorderQuestion {
        names: "labels",
        setting: Setting::Labels,
        answer: hints.labels,
    };
    let place =
        |table: usize| format!("{}: column {}", tables[table].place, frames[table].left + 1);
    let edges = frames
        .iter()
        .zip(&headers)
        .map(|(frame, has_header)| Border::labels(frame, *has_header));
    let labels = question.settle(edges.collect(), place, are_identical, warnings)?;

    let layout = |table: usize| {
        let place = &tables[table].place;
        Layout::new(place, &frames[table], headers[table], labels[table])
            .map_err(|error| error.at(place))
    };
    (0..tables.len()).map(layout).collect()
}

/// Names in a comment or a title are not matched, so their order must not differ.
fn reordered_captions(tables: &[Table], frames: &[Frame]) -> Option<Diagnostic> {
    let words = |frame: &Frame| -> Vec<String> {
        let words = frame
            .caption
            .iter()
            .flat_map(|caption| caption.split(|character: char| !character.is_alphanumeric()));
        words
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect()
    };
    let sorted = |mut words: Vec<String>| {
        words.sort_unstable();
        words
    };

    let first = words(&frames[0]);
    let is_reordered =
        |frame: &Frame| words(frame) != first && sorted(words(frame)) == sorted(first.clone());
    let other = frames.iter().position(is_reordered)?;
    let opening = format!("the lines above {} and ", tables[0].place);
    let doubt = Diagnostic::new(DiagnosticKind::Doubt, opening).then_place(&tables[other].place)
        + " have the same words in another order, but columns were matched by place; \
           to match them by name, make each a header, and give ";
    Some(doubt + Setting::Header(true))
}

/// `60 100` is one number. But the space may separate, if every cell has one or the commas may not.
fn spaced_numbers(layout: &Layout) -> Option<Diagnostic> {
    let is_spaced = |cell: &Cell| {
        split::has_space_between_digits(&cell.text) && !cell.text.contains(CURRENCIES)
    };
    let mut cells = layout.payoffs().map(|(_, cell)| cell);
    let example = quoted(&layout.payoffs().find(|(_, cell)| is_spaced(cell))?.1.text);

    (layout.dialect == Dialect::Delimiter(b',') || cells.all(is_spaced)).then(|| {
        let reading = format!(
            ": each cell like {example} was read as one number; if it is two, separate them as the \
             others are, and if not, "
        );
        Diagnostic::doubt_about(layout.place)
            + reading.as_str()
            + Setting::Cells(Cells::Numbers)
            + " confirms it"
    })
}
