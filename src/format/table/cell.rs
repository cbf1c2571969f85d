//! One cell, and what its text can be when it is seen alone.

use crate::base::quoted;
use crate::format::marks::{CURRENCIES, MINUS_SIGNS, has_thousands, is_failure, looks_numeric};
use crate::format::text::{between, is_digits, trim};

/// What people and programs write for a value that they do not have.
const GAPS: [&str; 11] = [
    "na", "n/a", "n.a.", "<na>", "nat", "null", "none", "nil", "missing", "tbd", "∞",
];
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum CellKind {
    Number,
    Pair,
    /// `3,1` or `(1,500)`.
    NumberOrPair,
    /// It stands where a payoff would, and is none: `NA`, a dash, a date, a formula.
    Spoilt,
    Text,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::format) enum Origin {
    Typed,
    /// In quotes that it did not need, which is how R and pandas mark names.
    Quoted,
    /// A workbook's number. Its spelling is ours, and says nothing of the user's.
    Stored,
    /// A workbook's date or time.
    Date,
    /// A workbook's error value.
    Error,
    /// A workbook's text that would pass for a payoff, but has a superscript or a subscript.
    Raised,
}

/// A cell that is not empty.
#[derive(Clone)]
pub(in crate::format) struct Cell {
    /// The cell's column, counted from 0.
    pub column: usize,
    pub text: Box<str>,
    pub origin: Origin,
    pub(super) kind: CellKind,
}

impl Cell {
    pub fn new(column: usize, text: &str, origin: Origin) -> Self {
        let kind = match origin {
            Origin::Typed | Origin::Quoted => kind_of(text),
            Origin::Stored => CellKind::Number,
            Origin::Date | Origin::Error | Origin::Raised => CellKind::Spoilt,
        };
        Self {
            column,
            text: text.into(),
            origin,
            kind,
        }
    }

    pub fn is_payoff(&self) -> bool {
        matches!(
            self.kind,
            CellKind::Number | CellKind::Pair | CellKind::NumberOrPair
        )
    }

    pub(super) fn is_text(&self) -> bool {
        self.kind == CellKind::Text
    }

    /// Like `60 USD` or `7.l`: text that may be a mistyped payoff.
    pub(super) fn starts_like_number(&self) -> bool {
        let is_prefix = |character| {
            "+.(~ ".contains(character)
                || MINUS_SIGNS.contains(&character)
                || CURRENCIES.contains(&character)
        };
        self.text
            .trim_start_matches(is_prefix)
            .starts_with(|first: char| first.is_ascii_digit())
    }

    /// Why it is no payoff.
    pub(super) fn complaint(&self) -> String {
        let text = quoted(&self.text);
        let advice = "a spreadsheet turns 1/2 into a date unless it is typed as =1/2 or as text";
        match self.origin {
            Origin::Date => format!("the cell holds a date or time; {advice}"),
            Origin::Error => format!("the cell holds the error {text}"),
            Origin::Raised => format!(
                "the cell has a superscript or a subscript, and would be misread as {text}; type the number in full"
            ),
            _ if is_date(&self.text) => format!("{text} is not a number; {advice}"),
            _ if self.text.starts_with('=') => format!(
                "{text} is a formula, with no result; open the file in a spreadsheet, and save it"
            ),
            _ => format!("{text} is not a number"),
        }
    }

    /// The two numbers of `(3, 1)`, `(3 1)`, `(3,5; 1)`, `3, 1` or `3,1`.
    pub(super) fn halves(&self) -> Option<[&str; 2]> {
        let [first, second] = Split::of(&self.text)?.halves;
        (looks_numeric(first) || looks_numeric(second)).then_some([first, second])
    }
}

/// Text that has one separator.
struct Split<'a> {
    inside: &'a str,
    is_bracketed: bool,
    separator: &'static str,
    halves: [&'a str; 2],
}

impl<'a> Split<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let in_square = || between(text, '[', ']').filter(|inside| inside.contains(','));
        let bracketed = between(text, '(', ')').or_else(in_square);
        let inside = trim(bracketed.unwrap_or(text));
        let separators: &[&str] = match bracketed {
            Some(_) => &[";", ", ", ",", " "],
            None => &[";", ", ", ","],
        };

        let separator = *separators
            .iter()
            .find(|separator| inside.contains(**separator))?;
        let (first, second) = inside.split_once(separator)?;
        let halves = [trim(first), trim(second)];
        (!halves[1].contains(separator)).then_some(Self {
            inside,
            is_bracketed: bracketed.is_some(),
            separator,
            halves,
        })
    }

    /// Both halves look numeric.
    fn kind(&self) -> CellKind {
        let [first, second] = self.halves;
        if has_thousands(self.inside) && self.is_bracketed {
            return CellKind::NumberOrPair;
        }
        if self.is_bracketed || self.separator != "," {
            return CellKind::Pair;
        }

        // Nobody writes a number as `05`, nor a unit on half of a pair.
        let is_padded =
            second.starts_with('0') && second[1..].starts_with(|next: char| next.is_ascii_digit());
        let is_plain = |half: &str| {
            !half.contains(CURRENCIES) && !half.contains(['%', ' ', '\u{a0}', '\u{202f}'])
        };
        let is_decimal =
            !first.contains(['.', '/']) && second.split(['e', 'E']).next().is_some_and(is_digits);
        if is_padded || is_plain(first) != is_plain(second) {
            CellKind::Number
        } else if is_decimal || has_thousands(self.inside) {
            CellKind::NumberOrPair
        } else {
            CellKind::Pair
        }
    }
}

fn kind_of(text: &str) -> CellKind {
    // Nearly every cell of a large table is one of these.
    if text.parse::<f64>().is_ok() && !is_failure(text) {
        return CellKind::Number;
    }
    if is_gap(text) || is_date(text) {
        return CellKind::Spoilt;
    }

    if let Some(split) = Split::of(text) {
        let numeric_halves = split
            .halves
            .iter()
            .filter(|half| looks_numeric(half))
            .count();
        match numeric_halves {
            2 => return split.kind(),
            // R heads its rows with `[1,]`.
            1 if text.starts_with('(') && split.separator != " " => return CellKind::Spoilt,
            _ => {}
        }
    }
    if looks_numeric(text) {
        CellKind::Number
    } else {
        CellKind::Text
    }
}

fn is_gap(text: &str) -> bool {
    let is_filler = |character: char| {
        "—?.…#".contains(character) || character.is_whitespace() || MINUS_SIGNS.contains(&character)
    };
    let bare = text.trim_matches(CURRENCIES);
    let word = text.trim_start_matches(MINUS_SIGNS);

    (!bare.is_empty() && bare.chars().all(is_filler))
        || GAPS.iter().any(|gap| word.eq_ignore_ascii_case(gap))
        || is_failure(text)
        || text.starts_with('=')
}

/// What a spreadsheet makes of `1/2`: `02-Jan`, `Jan-02`, `2024-01-02`, `1/2/2024` or `02.01.2024`.
fn is_date(text: &str) -> bool {
    let day = text
        .split([' ', 'T'])
        .next()
        .filter(|_| text.contains(':'))
        .unwrap_or(text);
    let parts = day
        .split(['-', '/', '.', ' '])
        .filter(|part| !part.is_empty());
    let is_month = |part: &str| MONTHS.iter().any(|month| part.eq_ignore_ascii_case(month));

    match parts.take(4).collect::<Vec<_>>()[..] {
        [first, second] if is_digits(first) && is_digits(second) => {
            day.split_once('-') == Some((first, second))
        }
        [first, second] => {
            (is_digits(first) && is_month(second)) || (is_month(first) && is_digits(second))
        }
        [first, second, third] => {
            let is_numeric = is_digits(second)
                && second.len() <= 2
                && !day.contains(' ')
                && !day.starts_with('-');
            // A fraction of decimals has three parts too, but two kinds of mark.
            let has_one_mark = ['-', '/', '.']
                .iter()
                .any(|mark| day.matches(*mark).count() == 2);
            is_digits(first)
                && is_digits(third)
                && (is_month(second) || (is_numeric && has_one_mark))
        }
        _ => false,
    }
}
