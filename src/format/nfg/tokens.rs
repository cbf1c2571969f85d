//! The tokens of a Gambit file: braces, quoted strings and words. Commas only separate.

use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, counted, quoted};
use crate::format::budget::Budget;
use crate::format::marks::Marks;
use crate::format::text::{between, is_digits, line_of};

pub(super) struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// The length of the quoted string that `text` starts with, if it ends.
fn string_length(text: &str) -> Option<usize> {
    let mut escaped = false;
    for (place, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !escaped {
            return Some(place + 1);
        }
        escaped = byte == b'\\' && !escaped;
    }
    None
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// The next token, which is empty at the end.
    pub fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start_matches(is_separator);
        let ends_word = |character| is_separator(character) || matches!(character, '{' | '}' | '"');
        let length = match self.rest.chars().next() {
            Some('{' | '}') => Some(1),
            Some('"') => string_length(self.rest),
            _ => self.rest.find(ends_word),
        };
        &self.rest[..length.unwrap_or(self.rest.len())]
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    /// Puts a token's line in front of an error.
    pub fn locate(&self, token: &str, error: impl Into<Diagnostic>) -> Diagnostic {
        error
            .into()
            .at(format_args!("line {}", line_of(self.text, token)))
    }

    pub fn fault(&self, token: &str, cause: String) -> Diagnostic {
        self.locate(token, Diagnostic::input(cause))
    }

    pub fn unexpected(&self, token: &str, wanted: &str) -> Diagnostic {
        let found = if token.is_empty() {
            "the end of the file".into()
        } else {
            quoted(token)
        };
        self.fault(token, format!("expected {wanted}, but found {found}"))
    }

    pub fn expect(&mut self, choices: &[&str]) -> Diagnosed<()> {
        let token = self.take();
        if choices.contains(&token) {
            return Ok(());
        }
        Err(self.unexpected(token, &format!("`{}`", choices.join("` or `"))))
    }

    pub fn string(&mut self) -> Diagnosed<String> {
        let token = self.take();
        match between(token, '"', '"') {
            Some(inside) => Ok(inside.replace("\\\"", "\"").replace("\\\\", "\\")),
            None => Err(self.unexpected(token, "a string in quotes")),
        }
    }

    /// One that overflows is past every limit anyway.
    pub fn count(&mut self, what: &str) -> Diagnosed<usize> {
        let token = self.take();
        if !is_digits(token) {
            return Err(self.unexpected(token, what));
        }
        Ok(token.parse().unwrap_or(usize::MAX))
    }

    pub fn number(&mut self, budget: &mut Budget) -> Diagnosed<Rational> {
        let token = self.take();
        if token.is_empty() {
            return Err(self.unexpected(token, "a payoff"));
        }
        budget
            .read(token, Marks::default())
            .map_err(|error| self.locate(token, error))
    }

    /// Items between braces, at most `limit` of them.
    pub fn list<T>(
        &mut self,
        limit: usize,
        mut item: impl FnMut(&mut Self) -> Diagnosed<T>,
    ) -> Diagnosed<Vec<T>> {
        self.expect(&["{"])?;
        let mut items = Vec::new();
        while self.peek() != "}" {
            if items.len() == limit {
                return Err(self.fault(
                    self.rest,
                    format!("the list is longer than the limit of {limit}; use fewer actions"),
                ));
            }
            items.push(item(self)?);
        }
        self.take();
        Ok(items)
    }

    /// Exactly `wanted` items up to the end of the file.
    pub fn all<T>(
        &mut self,
        wanted: usize,
        noun: &str,
        mut item: impl FnMut(&mut Self) -> Diagnosed<T>,
    ) -> Diagnosed<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < wanted && !self.peek().is_empty() {
            items.push(item(self)?);
        }

        let mut found = items.len();
        while !self.take().is_empty() {
            found += 1;
        }
        if found != wanted {
            let wanted = counted(wanted, noun);
            return Err(Diagnostic::input(format!(
                "the strategies call for {wanted}, but the file has {found}"
            )));
        }
        Ok(items)
    }
}
