//! The few expressions in which programs write a matrix: lists, and calls around them.

use crate::base::limits::MAX_PAYOFFS;
use crate::base::{Diagnosed, Diagnostic, Monitor, quoted};
use crate::format::text::{line_of, trim};

/// A matrix of pairs inside a call nests four deep.
const MAX_NESTING: usize = 64;
/// A poll reads the clock, which costs about as much as reading a value.
const VALUES_PER_POLL: usize = 1000;
const PUNCTUATION: &str = "[](){},;=#%\"'";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Brackets {
    /// Square or curly brackets.
    Square,
    Round,
}

pub(super) enum Value<'a> {
    /// A word, without its quotes.
    Word(&'a str),
    /// Semicolons end its rows, and so do the ends of lines, as in MATLAB.
    List {
        brackets: Brackets,
        rows: Vec<Vec<Value<'a>>>,
    },
    /// A function with its arguments. In `np.array`, the function is `array`.
    Call {
        function: &'a str,
        arguments: Vec<Value<'a>>,
        options: Vec<(&'a str, Value<'a>)>,
    },
}

/// `start` is a slice of `text`. Nothing may follow the value, since it could change the matrix.
pub(super) fn parse<'a>(text: &'a str, start: &'a str, monitor: &Monitor) -> Diagnosed<Value<'a>> {
    let mut parser = Parser {
        text,
        rest: start,
        values: 0,
        monitor,
    };
    let value = parser.value(0)?;

    parser.skip_space();
    parser.take(';');
    parser.skip_space();
    if !matches!(trim(parser.rest), "" | "```") {
        return Err(parser
            .fault("follows the matrix; a file holds one matrix, and nothing may be done to it"));
    }
    Ok(value)
}

struct Parser<'a, 'm> {
    text: &'a str,
    rest: &'a str,
    values: usize,
    monitor: &'m Monitor,
}

impl<'a> Parser<'a, '_> {
    fn fault(&self, cause: &str) -> Diagnostic {
        let line = line_of(self.text, self.rest);
        match self.rest.lines().next() {
            Some(found) => Diagnostic::input(format!("{} {cause}", quoted(found)))
                .at(format_args!("line {line}")),
            None => Diagnostic::input("the file ends inside the brackets")
                .at(format_args!("line {line}")),
        }
    }

    fn take(&mut self, character: char) -> bool {
        let rest = self.rest.strip_prefix(character);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Skips comments too. Returns whether a line ended.
    fn skip_space(&mut self) -> bool {
        let before = self.rest;
        loop {
            self.rest = self.rest.trim_start();
            if !self.rest.starts_with(['#', '%']) {
                return before[..before.len() - self.rest.len()].contains('\n');
            }
            self.rest = self.rest.trim_start_matches(|character| character != '\n');
        }
    }

    fn value(&mut self, depth: usize) -> Diagnosed<Value<'a>> {
        self.values += 1;
        if self.values.is_multiple_of(VALUES_PER_POLL) {
            self.monitor.poll()?;
        }
        if depth > MAX_NESTING {
            let line = line_of(self.text, self.rest);
            return Err(Diagnostic::input(format!(
                "brackets nest deeper than the limit of {MAX_NESTING}"
            ))
            .at(format_args!("line {line}")));
        }
        if self.values > MAX_PAYOFFS {
            return Err(self.fault(&format!(
                "is past the limit of {MAX_PAYOFFS} entries; use fewer actions"
            )));
        }

        for (opening, closing, brackets) in [
            ('[', ']', Brackets::Square),
            ('{', '}', Brackets::Square),
            ('(', ')', Brackets::Round),
        ] {
            if self.take(opening) {
                return Ok(Value::List {
                    brackets,
                    rows: self.rows(closing, depth + 1)?,
                });
            }
        }
        let word = self.word()?;
        if word.starts_with(char::is_alphabetic) && self.take('(') {
            return self.call(word.rsplit('.').next().unwrap_or(word), depth + 1);
        }
        Ok(Value::Word(word))
    }

    fn word(&mut self) -> Diagnosed<&'a str> {
        for quote in ['"', '\''] {
            if let Some((inside, rest)) = self
                .rest
                .strip_prefix(quote)
                .and_then(|rest| rest.split_once(quote))
            {
                self.rest = rest;
                return Ok(trim(inside));
            }
        }

        let rest = self.rest.trim_start_matches(|character: char| {
            !character.is_whitespace() && !PUNCTUATION.contains(character)
        });
        // `25%` is a number here, and not the start of a comment.
        let rest = rest.strip_prefix('%').unwrap_or(rest);
        let word = &self.rest[..self.rest.len() - rest.len()];
        if word.is_empty() {
            return Err(self.fault("stands where an entry should"));
        }
        self.rest = rest;
        Ok(word)
    }

    fn rows(&mut self, closing: char, depth: usize) -> Diagnosed<Vec<Vec<Value<'a>>>> {
        let mut rows = vec![Vec::new()];
        let mut by_commas = None;
        self.skip_space();
        while !self.take(closing) {
            let value = self.value(depth)?;
            rows.last_mut().expect("there is a row").push(value);

            let line_ended = self.skip_space();
            let has_comma = self.take(',');
            let ends_after_comma = self.skip_space();
            if self.take(';') || (line_ended && !has_comma) {
                self.skip_space();
                rows.push(Vec::new());
            } else if ends_after_comma && depth == 1 {
                // MATLAB starts a row here, and Python does not. Only a list of lists is the same in both.
                if matches!(rows[0][0], Value::Word(_)) {
                    rows.push(Vec::new());
                }
            } else if !self.rest.starts_with(closing)
                && *by_commas.get_or_insert(has_comma) != has_comma
            {
                // `[1,5 2,5]` may have decimal commas.
                return Err(self.fault("is in brackets that have commas between some entries, and spaces between others"));
            }
        }
        rows.pop_if(|row| row.is_empty());
        Ok(rows)
    }

    fn call(&mut self, function: &'a str, depth: usize) -> Diagnosed<Value<'a>> {
        let mut arguments = Vec::new();
        let mut options = Vec::new();
        self.skip_space();
        while !self.take(')') {
            let value = self.value(depth)?;
            self.skip_space();
            match value {
                Value::Word(name) if self.take('=') => {
                    self.skip_space();
                    options.push((name, self.value(depth)?));
                }
                value => arguments.push(value),
            }

            self.skip_space();
            if !self.take(',') && !self.rest.starts_with(')') {
                return Err(self.fault("stands where a comma should"));
            }
            self.skip_space();
        }
        Ok(Value::Call {
            function,
            arguments,
            options,
        })
    }
}
