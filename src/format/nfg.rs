//! Gambit's strategic-form files, with strategies as counts or labels and payoffs as a list or outcomes.

use super::assemble::Source;
use super::cells::{Budget, Marks};
use super::text::line_of;
use crate::error::{counted, quoted};
use crate::game::{MAX_DIMENSION, Matrix, expect_dimensions};
use crate::number::Rational;
use crate::{Error, Result};

pub(super) fn recognises(text: &str) -> bool {
    let mut words = text.split_whitespace();
    matches!(words.next(), Some("NFG" | "EFG"))
        && words
            .next()
            .is_some_and(|version| version.parse::<u32>().is_ok())
}

/// Braces, quoted strings and words. Commas only separate.
struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    /// The next token, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        self.rest = self
            .rest
            .trim_start_matches(|character: char| character.is_whitespace() || character == ',');
        let mut escaped = false;
        let mut closes = |character| {
            let plain = !escaped;
            escaped = plain && character == '\\';
            plain && character == '"'
        };
        let length = match self.rest.chars().next() {
            Some('{' | '}') => Some(1),
            Some('"') => self.rest[1..].find(&mut closes).map(|end| end + 2),
            _ => self
                .rest
                .find(|character: char| character.is_whitespace() || "{},\"".contains(character)),
        };
        &self.rest[..length.unwrap_or(self.rest.len())]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest[token.len()..];
        token
    }

    fn at(&self, token: &str, error: Error) -> Error {
        error.at(format_args!("line {}", line_of(self.text, token)))
    }

    fn unexpected(&self, token: &str, wanted: &str) -> Error {
        let found = if token.is_empty() {
            "the end of the file".into()
        } else {
            quoted(token)
        };
        self.at(
            token,
            Error::input(format!("expected {wanted}, but found {found}")),
        )
    }

    fn expect(&mut self, choices: &[&str]) -> Result<()> {
        let token = self.take();
        if choices.contains(&token) {
            Ok(())
        } else {
            Err(self.unexpected(token, &format!("`{}`", choices.join("` or `"))))
        }
    }

    fn string(&mut self) -> Result<String> {
        let token = self.take();
        let inside = token
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        Ok(inside
            .ok_or_else(|| self.unexpected(token, "a string in quotes"))?
            .replace("\\\"", "\"")
            .replace("\\\\", "\\"))
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let token = self.take();
        let digits = !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_digit());
        if digits {
            Ok(token.parse().unwrap_or(usize::MAX))
        } else {
            Err(self.unexpected(token, what))
        }
    }

    fn number(&mut self, budget: &mut Budget) -> Result<Rational> {
        let token = self.take();
        budget.read(token, Marks::default()).map_err(|error| {
            if token.is_empty() {
                self.unexpected(token, "a payoff")
            } else {
                self.at(token, error)
            }
        })
    }

    /// Items between braces, at most `limit` of them.
    fn list<T>(
        &mut self,
        limit: usize,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(&["{"])?;
        let mut items = Vec::new();
        while self.peek() != "}" {
            if items.len() == limit {
                return Err(self.at(
                    self.rest,
                    Error::input(format!("the list is longer than the limit of {limit}")),
                ));
            }
            items.push(item(self)?);
        }
        self.take();
        Ok(items)
    }

    /// Exactly `wanted` items up to the end of the file.
    fn all<T>(
        &mut self,
        wanted: usize,
        noun: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < wanted && !self.peek().is_empty() {
            items.push(item(self)?);
        }
        let found = items.len()
            + std::iter::from_fn(|| Some(self.take()).filter(|token| !token.is_empty())).count();
        if found != wanted {
            return Err(Error::input(format!(
                "the strategies call for {}, but the file has {found}",
                counted(wanted, noun)
            )));
        }
        Ok(items)
    }
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Result<Source> {
    let tokens = &mut Tokens { text, rest: text };
    if tokens.take() == "EFG" {
        return Err(Error::input(
            "this is a game in extensive form; export it from Gambit as an .nfg file",
        ));
    }
    tokens.expect(&["1"])?;
    tokens.expect(&["R", "D"])?;
    let title = Some(tokens.string()?).filter(|title| !title.is_empty());
    let players = tokens.list(MAX_DIMENSION, Tokens::string)?.len();
    if players != 2 {
        return Err(Error::input(format!(
            "the game has {}; only games of 2 players can be read",
            counted(players, "player")
        )));
    }
    let start = tokens.peek();
    let strategies = tokens.list(MAX_DIMENSION, |tokens| match tokens.peek() {
        "{" => tokens
            .list(MAX_DIMENSION, Tokens::string)
            .map(|labels| (labels.len(), Some(labels))),
        _ => Ok((tokens.count("a number of strategies")?, None)),
    })?;
    let given = |lists: Vec<_>| {
        tokens.at(
            start,
            Error::input(format!(
                "strategies are given for {}, not 2",
                counted(lists.len(), "player")
            )),
        )
    };
    let [(rows, row_labels), (columns, column_labels)] =
        <[_; 2]>::try_from(strategies).map_err(given)?;
    expect_dimensions(rows, columns, 1).map_err(|error| tokens.at(start, error))?;
    if tokens.peek().starts_with('"') {
        tokens.string()?;
    }
    let (payoffs, cells) = if tokens.peek() == "{" {
        outcomes(tokens, rows * columns, budget)?
    } else {
        (
            tokens.all(2 * rows * columns, "payoff", |tokens| tokens.number(budget))?,
            (0..rows * columns).collect(),
        )
    };
    // Player 1's strategy varies fastest.
    let (payoffs, cells) = (&payoffs, &cells);
    let [first, second] = [0, 1].map(|player| {
        Matrix::new((0..rows).map(|row| {
            (0..columns).map(move |column| payoffs[2 * cells[column * rows + row] + player].clone())
        }))
    });
    Ok(Source {
        place: name.into(),
        title,
        name: None,
        labels: [row_labels, column_labels],
        first: first?,
        second: Some(second?),
    })
}

/// Both payoffs of every outcome, from the null outcome on, and each cell's outcome.
fn outcomes(
    tokens: &mut Tokens,
    cells: usize,
    budget: &mut Budget,
) -> Result<(Vec<Rational>, Vec<usize>)> {
    let mut payoffs = vec![Rational::ZERO; 2];
    tokens.list(crate::game::MAX_PAYOFFS, |tokens| {
        let (start, before) = (tokens.peek(), payoffs.len());
        tokens.expect(&["{"])?;
        tokens.string()?;
        while tokens.peek() != "}" {
            payoffs.push(tokens.number(budget)?);
        }
        match payoffs.len() - before {
            2 => tokens.expect(&["}"]),
            found => Err(tokens.at(
                start,
                Error::input(format!(
                    "the outcome has {}, not 2",
                    counted(found, "payoff")
                )),
            )),
        }
    })?;
    let cells = tokens.all(cells, "outcome number", |tokens| {
        let (token, outcome, last) = (
            tokens.peek(),
            tokens.count("an outcome's number")?,
            payoffs.len() / 2 - 1,
        );
        let pair = payoffs
            .get(outcome.saturating_mul(2)..)
            .and_then(|rest| rest.get(..2));
        let pair =
            pair.ok_or_else(|| tokens.unexpected(token, &format!("an outcome from 0 to {last}")))?;
        // Each use of an outcome is a copy of its numbers.
        pair.iter()
            .try_for_each(|payoff| budget.charge(payoff))
            .map_err(|error| tokens.at(token, error))?;
        Ok(outcome)
    })?;
    Ok((payoffs, cells))
}
