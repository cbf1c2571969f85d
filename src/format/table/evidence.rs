//! What one table shows about its first line and its first column: are they names, or payoffs?

use std::collections::HashSet;

use super::cell::{Cell, CellKind, Origin};
use super::columns::PlacedLine;
use super::frame::Frame;
use super::grid::Dialect;
use super::wording::{are_all_alike, is_corner_word, is_counting, is_made_by_r, is_saved_index};
use crate::format::marks::CURRENCIES;

/// How many payoffs are compared with a doubtful line.
const SAMPLE: usize = 200;

/// Each doubt has the reason for it, to follow "since".
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    Names,
    LikelyNames(&'static str),
    /// Neither is clearly likelier.
    Unsettled(&'static str),
    LikelyPayoffs(&'static str),
    Payoffs,
}

/// The first line or the first column.
pub(super) struct Border<'a> {
    pub evidence: Evidence,
    /// What would be the names.
    pub entries: Vec<&'a Cell>,
    /// How many lines or columns the table has, this one included.
    pub count: usize,
    /// False for a matrix in brackets, and for the only line or column.
    pub can_be_names: bool,
    /// The corner is empty or a word, so as payoffs the line would be faulty.
    pub has_corner_for_names: bool,
    /// Some of the cells that are payoffs either way.
    others: Vec<&'a Cell>,
}

fn sample<'a>(lines: &[PlacedLine<'a>]) -> Vec<&'a Cell> {
    let cells = lines.iter().flat_map(|line| line.past_label());
    cells.take(SAMPLE).collect()
}

impl<'a> Border<'a> {
    pub fn header(frame: &Frame<'a>) -> Self {
        let top = frame.lines[0];
        let corner = top
            .first
            .filter(|cell| cell.is_payoff() || top.rest.is_empty());
        let mut edge = Self {
            evidence: Evidence::Payoffs,
            entries: corner.into_iter().chain(top.rest).collect(),
            count: frame.lines.len(),
            has_corner_for_names: corner.is_none() && !top.is_short,
            can_be_names: frame.lines.len() > 1 && frame.dialect != Dialect::Brackets,
            others: sample(&frame.lines[1..]),
        };
        if edge.count > 1 {
            edge.evidence = edge.as_header(frame);
        }
        edge
    }

    pub fn labels(frame: &Frame<'a>, has_header: bool) -> Self {
        let body = &frame.lines[usize::from(has_header)..];
        let mut edge = Self {
            evidence: Evidence::Payoffs,
            entries: body.iter().filter_map(|line| line.first).collect(),
            count: frame.width(),
            has_corner_for_names: false,
            can_be_names: frame.width() > 1 && frame.dialect != Dialect::Brackets,
            others: sample(body),
        };
        if edge.count > 1 {
            edge.evidence = edge.as_labels(frame, has_header.then_some(frame.lines[0]));
        }
        edge
    }

    fn all(&self, test: impl Fn(&Cell) -> bool) -> bool {
        self.entries.iter().all(|cell| test(cell))
    }

    fn any(&self, test: impl Fn(&Cell) -> bool) -> bool {
        self.entries.iter().any(|cell| test(cell))
    }

    fn is_counting(&self) -> bool {
        is_counting(self.entries.iter().copied())
    }

    pub fn are_distinct_numbers(&self) -> bool {
        let texts: HashSet<&str> = self.entries.iter().map(|cell| &*cell.text).collect();
        texts.len() == self.entries.len()
            && self.all(|cell| matches!(cell.kind, CellKind::Number | CellKind::NumberOrPair))
    }

    /// Whether every entry is also a payoff elsewhere, as in matching pennies.
    pub fn recurs(&self) -> bool {
        self.all(|cell| self.others.iter().any(|other| other.text == cell.text))
    }

    /// The steps from each entry to the next, if they are plain numbers from 0 up.
    fn steps(&self) -> Option<Vec<f64>> {
        let values = self
            .entries
            .iter()
            .map(|cell| cell.text.parse::<f64>().ok().filter(|value| *value >= 0.0));
        let values: Vec<f64> = values.collect::<Option<_>>()?;
        Some(values.windows(2).map(|pair| pair[1] - pair[0]).collect())
    }

    pub fn is_rising(&self) -> bool {
        self.steps()
            .is_some_and(|steps| !steps.is_empty() && steps.iter().all(|step| *step > 0.0))
    }

    fn rises_evenly(&self) -> bool {
        // The steps of 0.1, 0.2, 0.3 differ in floating point.
        let is_even = |steps: Vec<f64>| {
            steps.len() > 1
                && steps
                    .iter()
                    .all(|step| (step / steps[0] - 1.0).abs() < 1e-6)
        };
        self.is_rising() && self.steps().is_some_and(is_even)
    }

    /// Whether all the entries have a property that none of the payoffs has.
    fn differs_by(&self, test: impl Fn(&Cell) -> bool) -> bool {
        self.all(&test) && !self.others.iter().any(|cell| test(cell))
    }

    /// Numbers that cannot be payoffs: single ones beside pairs, or quoted ones beside bare ones.
    fn is_set_apart(&self) -> bool {
        let is_beside_pairs = self.differs_by(|cell| cell.kind == CellKind::Number)
            && self.others.iter().any(|cell| cell.kind == CellKind::Pair);
        is_beside_pairs || self.differs_by(|cell| cell.origin == Origin::Quoted)
    }

    /// The evidence for words where names would be.
    fn as_words(&self) -> Evidence {
        if self.all(Cell::starts_like_number) {
            return Evidence::LikelyNames("its cells start like numbers");
        }
        Evidence::Names
    }

    /// The evidence for a line of numbers that nothing else marks.
    fn by_looks(&self, corner: Option<&Cell>) -> Evidence {
        let has_unit = |cell: &Cell| cell.text.contains(CURRENCIES) || cell.text.contains('%');
        let is_stored = |cell: &Cell| cell.origin == Origin::Stored;

        if !self.can_be_names || !self.are_distinct_numbers() {
            return Evidence::Payoffs;
        }
        let is_unlike = self.differs_by(has_unit)
            || self.differs_by(|cell| !is_stored(cell))
            || self.differs_by(|cell| cell.kind == CellKind::Number);

        let signs = [
            (self.is_counting(), "it counts up from 0 or 1"),
            (
                corner.is_some_and(is_corner_word),
                "the corner cell reads like a heading",
            ),
            (is_unlike, "it is written unlike the other cells"),
            (self.rises_evenly(), "it rises in even steps"),
        ];
        let sign = signs.into_iter().find(|(holds, _)| *holds);
        sign.map_or(Evidence::Payoffs, |(_, reason)| {
            Evidence::LikelyPayoffs(reason)
        })
    }

    fn as_header(&self, frame: &Frame) -> Evidence {
        let top = frame.lines[0];
        let below = &frame.lines[1..];
        let column = || below.iter().filter_map(|line| line.first);
        let has_text_labels = frame.width() > 1 && column().any(Cell::is_text);
        let is_ruled_off = top.row.has_rule_below
            && !below[..below.len() - 1]
                .iter()
                .any(|line| line.row.has_rule_below);
        let has_words = self.any(Cell::is_text) && !self.any(Cell::is_payoff);

        let Some(corner) = top.first else {
            return self.with_empty_corner(frame, has_text_labels);
        };
        if frame.starts_with_words {
            if is_ruled_off {
                return Evidence::Names;
            }
            if has_text_labels && are_all_alike(top.rest) {
                return Evidence::Unsettled("its cells are all alike");
            }
            return self.as_words();
        }

        // LaTeX has rules for looks, and Markdown only under a header.
        let is_markdown_header = is_ruled_off && frame.dialect != Dialect::Latex;
        if self.is_set_apart()
            || is_saved_index(corner)
            || (is_markdown_header && (has_words || corner.is_text() || self.is_counting()))
        {
            return Evidence::Names;
        }
        if !self.all(|cell| cell.is_payoff() && cell.kind != CellKind::Pair) {
            return Evidence::Payoffs;
        }

        if corner.is_text() && column().all(Cell::is_payoff) && !top.rest.is_empty() {
            return if corner.starts_like_number() {
                Evidence::Payoffs
            } else {
                Evidence::LikelyNames("only its corner cell is a word")
            };
        }
        if is_markdown_header || (is_ruled_off && below.len() > 1) {
            return Evidence::LikelyNames("a rule sets it off");
        }
        if self.gives_size(below.len()) {
            return Evidence::LikelyPayoffs("it gives the size of the matrix below");
        }
        // numpy has no empty cell for a corner.
        if corner.is_payoff()
            && top.rest.len() > 1
            && is_counting(top.rest.iter())
            && is_counting(column())
            && self.can_be_names
        {
            return Evidence::LikelyPayoffs("it counts up from 0 or 1");
        }
        self.by_looks(Some(corner))
    }

    /// Above two columns, a line of sizes is as long as a row.
    fn gives_size(&self, rows: usize) -> bool {
        let size = [rows.to_string(), "2".into()];
        let texts = || self.entries.iter().map(|cell| &*cell.text);
        self.can_be_names && (texts().eq(size.iter()) || texts().rev().eq(size.iter()))
    }

    fn with_empty_corner(&self, frame: &Frame, has_text_labels: bool) -> Evidence {
        let top = frame.lines[0];
        let below = &frame.lines[1..];
        if frame.starts_with_words {
            return Evidence::Names;
        }
        if self.any(|cell| cell.kind == CellKind::Pair)
            || (!has_text_labels && self.any(|cell| cell.kind == CellKind::Spoilt))
        {
            return Evidence::Unsettled("its first cell is empty");
        }
        if below.iter().any(|line| line.first.is_none()) {
            return Evidence::LikelyNames("its first cell is empty, as are some below");
        }
        if self.is_set_apart() {
            return Evidence::Names;
        }
        if !top.is_short {
            let is_marked = has_text_labels
                || top.row.has_rule_below
                || self.any(Cell::is_text)
                || self.is_counting()
                || self.is_rising();
            return if is_marked {
                Evidence::Names
            } else {
                Evidence::LikelyNames("its empty first cell may be a missing payoff")
            };
        }

        let is_indented = top.row.indent > below[0].row.indent;
        let has_index = is_counting(below.iter().filter_map(|line| line.first));
        let label_length = below[0].first.map_or(0, |cell| cell.text.chars().count());
        let starts_past_labels = top.row.indent > below[0].row.indent + label_length;
        let is_marked = starts_past_labels
            || if has_text_labels {
                is_indented || self.is_counting()
            } else {
                is_indented && (self.is_counting() || has_index)
            };
        if is_marked {
            Evidence::Names
        } else if has_text_labels {
            Evidence::LikelyNames("it has no label")
        } else {
            Evidence::Unsettled("it has one cell fewer than the next")
        }
    }

    fn as_labels(&self, frame: &Frame, header: Option<PlacedLine>) -> Evidence {
        let corner = header.and_then(|line| line.first);
        if self.is_set_apart() || corner.is_some_and(is_saved_index) {
            return Evidence::Names;
        }
        if let Some(header) = header.filter(|line| line.first.is_none()) {
            return self.under_empty_corner(frame, header);
        }

        if self.any(Cell::is_text) && !self.any(Cell::is_payoff) {
            return self.as_words();
        }
        // One word among the numbers of a header is its corner.
        if corner.is_some_and(Cell::is_text)
            && header.is_some_and(|line| line.rest.iter().all(Cell::is_payoff))
        {
            return Evidence::Names;
        }
        self.by_looks(corner)
    }

    fn under_empty_corner(&self, frame: &Frame, header: PlacedLine) -> Evidence {
        // A line of words that is one short of the table may be just a title, or a player's name.
        let may_be_title = frame.starts_with_words && (header.is_short || header.rest.len() == 1);
        let is_indented = header.row.indent > frame.lines[1].row.indent;
        let is_marked = is_indented || header.row.has_rule_below || is_made_by_r(&header.rest[0]);
        if !may_be_title || is_marked || !self.any(Cell::is_payoff) {
            return Evidence::Names;
        }
        if !self.all(Cell::is_payoff) {
            return Evidence::LikelyNames("it has both words and numbers");
        }

        let reason = "the line above has no name for it";
        match (self.is_counting(), frame.dialect) {
            (true, Dialect::Spaces) => Evidence::LikelyNames(reason),
            (true, _) => Evidence::Names,
            (false, Dialect::Spaces) => Evidence::LikelyPayoffs(reason),
            (false, _) if header.is_short => Evidence::Unsettled(reason),
            (false, _) => Evidence::LikelyPayoffs(reason),
        }
    }
}
