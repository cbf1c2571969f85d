//! Numbers as people type them: decimal commas, grouped digits, percentages, currency signs.
//! What could mean two numbers is refused.

use std::borrow::Cow;
use std::fmt::Display;

use super::text::{between, is_digits, trim};
use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, quoted};

/// The most characters in one number.
const MAX_LENGTH: usize = 50_000;
pub(super) const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
pub(super) const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// These can only group thousands.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
/// What programs write where a calculation gave no number.
const FAILURES: [&str; 10] = [
    "nan", "inf", "infinity", "#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!",
];

pub(super) fn is_failure(text: &str) -> bool {
    let word = text.trim_start_matches(['-', '+']);
    FAILURES
        .iter()
        .any(|failure| word.eq_ignore_ascii_case(failure))
}

/// Whether text is meant as a number, even a bad one.
pub(super) fn looks_numeric(text: &str) -> bool {
    let belongs = |character: char| {
        character.is_ascii_digit()
            || "+.,/%eE()".contains(character)
            || [&MINUS_SIGNS[..], &GROUPERS, &CURRENCIES]
                .iter()
                .any(|set| set.contains(&character))
    };
    let has_digit = text.bytes().any(|byte| byte.is_ascii_digit());
    (has_digit && !text.starts_with(['e', 'E']) && text.chars().all(belongs)) || is_failure(text)
}

/// Whether the digits are in groups of three, after a first group that does not start with 0.
fn is_grouped(digits: &str, separators: &[char]) -> bool {
    let Some((first, others)) = digits.split_once(separators) else {
        return false;
    };
    let is_full_group = |group: &str| group.len() == 3 && is_digits(group);
    is_digits(first)
        && first.len() <= 3
        && !first.starts_with('0')
        && others.split(separators).all(is_full_group)
}

/// Whether it is one number whose thousands are grouped, such as `1,234.5` or `1.234,5`.
pub(super) fn has_thousands(text: &str) -> bool {
    let digits = Parts::of(text).digits;
    let whole_before = |mark| digits.split_once(mark).map_or(digits, |(whole, _)| whole);
    is_grouped(whole_before('.'), &[','])
        || is_grouped(whole_before(','), &['.'])
        || is_grouped(whole_before('.'), &GROUPERS)
}

struct Parts<'a> {
    /// Empty or `-`.
    sign: &'static str,
    /// The digits, with the marks still between them.
    digits: &'a str,
    /// Empty or `%`.
    percent: &'static str,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        let text = trim(trim(text).trim_start_matches(CURRENCIES));
        let (sign, text) = match text.strip_prefix(MINUS_SIGNS) {
            Some(rest) => ("-", rest),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let (percent, text) = match text.strip_suffix('%') {
            Some(rest) => ("%", rest),
            None => ("", text),
        };
        Self {
            sign,
            digits: trim(trim(text).trim_matches(CURRENCIES)),
            percent,
        }
    }
}

/// What lies in the brackets of an accountant's negative, such as `(1,500)` or `$ (3)`.
pub(super) fn in_brackets(text: &str) -> Option<&str> {
    between(trim(text.trim_matches(CURRENCIES)), '(', ')')
}

/// What a file shows about its decimal mark.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Marks {
    /// Some number can only have a decimal comma, and none can only have a decimal point.
    decimal_comma: bool,
    /// `1.250` may be a thousand and more: the file has decimal commas, or semicolons and no clear
    /// decimal point.
    doubtful_point: bool,
    /// Brackets mark a negative, and the comma of `1,250` groups thousands unless it is decimal.
    accounting: bool,
}

impl Marks {
    pub fn of<'a>(numbers: impl Iterator<Item = &'a str>, semicolons: bool) -> Self {
        let mut comma = false;
        let mut point = false;
        for number in numbers.filter(|number| number.contains([',', '.'])) {
            let digits = Parts::of(in_brackets(number).unwrap_or(number)).digits;
            if digits.rfind(',') > digits.rfind('.') {
                comma |= !is_grouped(digits, &[',']);
            } else {
                point |= !is_grouped(digits, &['.']);
            }
        }
        Self {
            decimal_comma: comma && !point,
            doubtful_point: comma || (semicolons && !point),
            accounting: false,
        }
    }

    pub fn with_accounting(self, accounting: bool) -> Self {
        Self { accounting, ..self }
    }

    pub fn read(self, text: &str) -> Diagnosed<Rational> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let refuse = |cause: &dyn Display| Diagnostic::input(format!("{} {cause}", quoted(text)));
        let length = text.len();
        if length > MAX_LENGTH {
            return Err(refuse(&format_args!(
                "has {length} characters; the limit for a number is {MAX_LENGTH}, so round it"
            )));
        }

        if text.contains("//") && looks_numeric(text) {
            return Err(refuse(
                &"is a fraction as Julia writes it; write it with one slash",
            ));
        }

        let Parts {
            sign,
            digits,
            percent,
        } = match in_brackets(text).map(Parts::of) {
            Some(inside) if self.accounting && inside.sign.is_empty() => Parts {
                sign: "-",
                ..inside
            },
            _ => Parts::of(text),
        };
        let Some(plain) = self.plain(digits) else {
            let thousands = digits.replace([',', '.'], "");
            let decimal = digits.replace(',', ".");
            return Err(refuse(&format_args!(
                "is ambiguous: its mark may group thousands or start the decimals; write \
                 {sign}{thousands}{percent} or {sign}{decimal}0{percent}"
            )));
        };

        // With a sign always in front, a second one is refused.
        let sign = if sign.is_empty() { "+" } else { sign };
        Rational::parse(&[sign, &plain, percent].concat()).map_err(|cause| refuse(&cause))
    }

    /// The digits with no grouping and with a decimal point. `None` if that can be done in two ways.
    fn plain(self, digits: &str) -> Option<Cow<'_, str>> {
        for (mark, other_mark) in [(',', '.'), ('.', ',')] {
            let (whole, decimals) = digits.split_once(mark).unwrap_or((digits, ""));

            // `1,250` or `1,250,000`
            if is_grouped(digits, &[mark]) {
                let groups = decimals.contains(mark) || self.groups_by(mark)?;
                return Some(digits.replace(mark, if groups { "" } else { "." }).into());
            }

            // `1 250,5` or `1.250,5`
            if is_grouped(whole, &GROUPERS)
                || (digits.contains(mark) && is_grouped(whole, &[other_mark]))
            {
                let whole = whole.replace(|character: char| !character.is_ascii_digit(), "");
                return Some(format!("{whole}.{decimals}").into());
            }
        }

        // In a fraction a comma could be either mark, and is left to be refused.
        if digits.contains('/') {
            return Some(digits.into());
        }
        Some(digits.replacen(',', ".", 1).into())
    }

    /// Whether a lone mark before three digits groups thousands, if the file shows that.
    fn groups_by(self, mark: char) -> Option<bool> {
        match mark {
            ',' if self.decimal_comma => Some(false),
            ',' => self.accounting.then_some(true),
            _ => (!self.doubtful_point).then_some(false),
        }
    }
}
