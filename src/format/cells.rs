//! Numbers as people type them: decimal commas, grouped digits, percentages, currency signs.
//! What could mean two numbers is refused.

use std::borrow::Cow;

use super::text::trim;
use crate::error::quoted;
use crate::number::Rational;
use crate::{Error, Result};

/// The most characters in one number.
const MAX_LENGTH: usize = 50_000;
const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
/// These can only group thousands.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a file shows about its decimal mark.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Marks {
    /// Some number can only have a decimal comma.
    comma: bool,
    /// `1.250` may be a thousand and more: the file has decimal commas, or semicolons and no clear decimal point.
    doubtful_point: bool,
}

/// Whether text is meant as a number, even a bad one, and so cannot be a label.
pub(super) fn looks_numeric(text: &str) -> bool {
    let numeric = |character: char| {
        character.is_ascii_digit()
            || "+-−–.,/%eE()".contains(character)
            || GROUPERS.contains(&character)
            || CURRENCIES.contains(&character)
    };
    let word = text.trim_start_matches(['-', '+']);
    let starts_well = !text.starts_with(['e', 'E']);
    (starts_well
        && text.contains(|character: char| character.is_ascii_digit())
        && text.chars().all(numeric))
        || [
            "nan", "inf", "infinity", "#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!",
        ]
        .iter()
        .any(|bad| word.eq_ignore_ascii_case(bad))
}

/// Whether the digits are in groups of three, after a first group that does not start with 0.
fn grouped(digits: &str, separator: &[char]) -> bool {
    let mut groups = digits.split(separator);
    let is_group = |group: &str, lengths: std::ops::RangeInclusive<usize>| {
        lengths.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    digits.contains(separator)
        && groups
            .next()
            .is_some_and(|first| is_group(first, 1..=3) && !first.starts_with('0'))
        && groups.all(|group| is_group(group, 3..=3))
}

/// The sign, the digits with their marks, and a percent sign if there is one.
fn parts(text: &str) -> (&'static str, &str, &'static str) {
    let text = trim(trim(text).trim_start_matches(CURRENCIES));
    let (sign, text) = text.strip_prefix(['-', '−', '–']).map_or_else(
        || ("+", text.strip_prefix('+').unwrap_or(text)),
        |rest| ("-", rest),
    );
    let (text, percent) = text
        .strip_suffix('%')
        .map_or((text, ""), |rest| (rest, "%"));
    (sign, trim(trim(text).trim_matches(CURRENCIES)), percent)
}

impl Marks {
    pub fn of<'a>(numbers: impl Iterator<Item = &'a str>, semicolons: bool) -> Self {
        let (mut comma, mut point) = (false, false);
        for (_, digits, _) in numbers
            .filter(|number| number.contains([',', '.']))
            .map(parts)
        {
            match digits.rfind([',', '.']).map(|place| &digits[place..=place]) {
                Some(",") => comma |= !grouped(digits, &[',']),
                _ => point |= !grouped(digits, &['.']),
            }
        }
        Self {
            comma: comma && !point,
            doubtful_point: comma || (semicolons && !point),
        }
    }

    pub fn read(self, text: &str) -> Result<Rational> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let refuse =
            |cause: &dyn std::fmt::Display| Error::input(format!("{} {cause}", quoted(text)));
        if text.len() > MAX_LENGTH {
            return Err(refuse(&format_args!(
                "has {} characters; the limit for a number is {MAX_LENGTH}",
                text.len()
            )));
        }
        let (sign, digits, percent) = parts(text);
        let plain = self.plain(digits).ok_or_else(|| {
            let (thousands, decimal) = (digits.replace([',', '.'], ""), digits.replace(',', "."));
            refuse(&format_args!(
                "is ambiguous: its mark may group thousands or start the decimals; write {thousands} or {decimal}0"
            ))
        })?;
        Rational::parse(&[sign, &plain, percent].concat()).map_err(|cause| refuse(&cause))
    }

    /// The digits with no grouping and with a decimal point. `None` if that can be done in two ways.
    fn plain(self, digits: &str) -> Option<Cow<'_, str>> {
        for (mark, grouping, clear) in [(',', '.', self.comma), ('.', ',', !self.doubtful_point)] {
            let (whole, decimals) = digits.split_once(mark).unwrap_or((digits, ""));
            if grouped(digits, &[mark]) {
                let several = decimals.contains(mark);
                return if several {
                    Some(digits.replace(mark, "").into())
                } else {
                    clear.then(|| digits.replace(',', ".").into())
                };
            }
            if grouped(whole, &GROUPERS) || (digits.contains(mark) && grouped(whole, &[grouping])) {
                return Some(
                    format!(
                        "{}.{decimals}",
                        whole.replace(|character: char| !character.is_ascii_digit(), "")
                    )
                    .into(),
                );
            }
        }
        // In a fraction a comma could be either mark, and is left to be refused.
        Some(if digits.contains('/') {
            digits.into()
        } else {
            digits.replacen(',', ".", 1).into()
        })
    }
}
