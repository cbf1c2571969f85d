//! The JSON game file. Values stay raw text until their place is known, so that numbers are read
//! exactly and every error can name its line and path.

use std::fmt::{self, Write};

use serde::de::{self, Deserializer};
use serde_json::value::RawValue;

use super::cells::{Budget, Marks};
use super::text::{line_of, trim};
use crate::error::quoted;
use crate::game::{Game, MAX_DIMENSION, Matrix, Player};
use crate::number::Rational;
use crate::{Error, Result};

/// A game nests five deep.
const MAX_NESTING: usize = 64;

/// The members of a list or an object, in order and with repeats.
struct Members;

impl<'a> de::Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: de::SeqAccess<'a>>(
        self,
        mut list: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        bounded(|| Ok(list.next_element()?.map(|value| (String::new(), value))))
    }

    fn visit_map<A: de::MapAccess<'a>>(
        self,
        mut object: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        bounded(|| object.next_entry())
    }
}

fn bounded<T, E: de::Error>(
    mut next: impl FnMut() -> std::result::Result<Option<T>, E>,
) -> std::result::Result<Vec<T>, E> {
    let members = std::iter::from_fn(|| next().transpose())
        .take(MAX_DIMENSION + 1)
        .collect::<std::result::Result<Vec<T>, E>>()?;
    if members.len() > MAX_DIMENSION {
        Err(E::custom(format_args!(
            "has more entries than the limit of {MAX_DIMENSION}"
        )))
    } else {
        Ok(members)
    }
}

/// A value, and its path from the top.
#[derive(Clone)]
struct Node<'a> {
    file: &'a str,
    raw: &'a str,
    path: String,
}

impl<'a> Node<'a> {
    fn fault(&self, cause: impl fmt::Display) -> Error {
        let path = if self.path.is_empty() {
            String::new()
        } else {
            format!(", {}", self.path.trim_start_matches('.'))
        };
        Error::input(format!(
            "line {}{path}: {cause}",
            line_of(self.file, self.raw)
        ))
    }

    fn members(&self, opening: char, wanted: &str) -> Result<Vec<(String, &'a RawValue)>> {
        if !self.raw.starts_with(opening) {
            return Err(self.fault(format_args!(
                "expected {wanted}, but found {}",
                quoted(self.raw)
            )));
        }
        let cause = |error: serde_json::Error| {
            self.fault(
                error
                    .to_string()
                    .split(" at line ")
                    .next()
                    .unwrap_or_default(),
            )
        };
        serde_json::Deserializer::from_str(self.raw)
            .deserialize_any(Members)
            .map_err(cause)
    }

    fn child(&self, step: fmt::Arguments, raw: &'a RawValue) -> Self {
        Self {
            file: self.file,
            raw: raw.get(),
            path: format!("{}{step}", self.path),
        }
    }

    fn list(&self, wanted: &str) -> Result<Vec<Self>> {
        Ok(self
            .members('[', wanted)?
            .into_iter()
            .enumerate()
            .map(|(index, (_, raw))| self.child(format_args!("[{index}]"), raw))
            .collect())
    }

    /// The value of each known key. `null` counts as absent.
    fn fields<const N: usize>(&self, known: [&str; N]) -> Result<[Option<Self>; N]> {
        let mut fields = std::array::from_fn(|_| None);
        for (key, raw) in self.members(
            '{',
            &format!("an object with the keys {}", known.join(", ")),
        )? {
            let here = Self {
                raw: raw.get(),
                ..self.clone()
            };
            let Some(place) = known.iter().position(|known| *known == key) else {
                let start: String = key.chars().take(40).flat_map(char::to_lowercase).collect();
                let nearest = known
                    .iter()
                    .min_by_key(|known| strsim::damerau_levenshtein(&start, known))
                    .expect("some key is known");
                return Err(here.fault(format_args!(
                    "unknown key {}; the nearest known key is `{nearest}`",
                    quoted(&key)
                )));
            };
            let slot: &mut Option<Self> = &mut fields[place];
            if slot
                .replace(self.child(format_args!(".{key}"), raw))
                .is_some()
            {
                return Err(here.fault(format_args!("the key `{key}` is given twice")));
            }
        }
        Ok(fields.map(|field| field.filter(|node| node.raw != "null")))
    }

    fn required(&self, field: Option<Self>, key: &str) -> Result<Self> {
        field.ok_or_else(|| self.fault(format_args!("the key `{key}` is missing")))
    }

    /// A string's contents, or a bare number as it is written.
    fn text(&self) -> Result<String> {
        if self
            .raw
            .starts_with(|first: char| first == '-' || first.is_ascii_digit())
        {
            return Ok(self.raw.to_owned());
        }
        let text: String = serde_json::from_str(self.raw).map_err(|_| {
            self.fault(format_args!(
                "expected text, but found {}",
                quoted(self.raw)
            ))
        })?;
        Ok(trim(&text).to_owned())
    }

    fn matrix(&self, numbers: &mut Numbers, like: Option<&Matrix>) -> Result<Matrix> {
        let mut rows = Vec::new();
        for row in self.list("a matrix, as a list of rows")? {
            let read = |(index, (_, raw)): (usize, (String, &'a RawValue))| {
                numbers
                    .read(raw.get())
                    .map_err(|error| row.child(format_args!("[{index}]"), raw).fault(error))
            };
            rows.push(
                row.members('[', "a row, as a list of numbers")?
                    .into_iter()
                    .enumerate()
                    .map(read)
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        let matrix = Matrix::new(rows).map_err(|error| self.fault(error))?;
        like.map_or(Ok(()), |learner| {
            learner.expect_size(matrix.size(), "the matrix")
        })
        .map_err(|error| self.fault(error))?;
        Ok(matrix)
    }
}

struct Numbers {
    budget: Budget,
    marks: Marks,
}

impl Numbers {
    fn read(&mut self, raw: &str) -> Result<Rational> {
        match raw
            .starts_with('"')
            .then(|| serde_json::from_str::<String>(raw))
        {
            Some(Ok(text)) => self.budget.read(&text, self.marks),
            _ => self.budget.read(raw, Marks::default()),
        }
    }
}

/// JSON under a comment or in a code fence counts, so that the error is about that.
pub(super) fn recognises(text: &str) -> bool {
    text.starts_with(['{', '['])
        || (text.starts_with(['/', '#', '`']) && text.contains("\"types\""))
}

/// Refuses deep nesting. Returns what the strings in the matrices show about decimal marks.
fn survey(text: &str) -> Result<Marks> {
    let (mut depth, mut string, mut escaped, mut numbers) = (0usize, None, false, Vec::new());
    let (mut in_row, mut previous) = (false, 0);
    for (place, byte) in text.bytes().enumerate() {
        match (string, byte) {
            (Some(start), b'"') if !escaped => {
                numbers.extend(
                    Some(&text[start..place])
                        .filter(|number| in_row && number.contains([',', '.'])),
                );
                string = None;
            }
            (Some(_), _) => escaped = !escaped && byte == b'\\',
            (None, b'"') => string = Some(place + 1),
            (None, b'[' | b'{') => (depth, in_row) = (depth + 1, byte == b'[' && previous != b':'),
            (None, b']' | b'}') => (depth, in_row) = (depth.saturating_sub(1), false),
            (None, _) => {}
        }
        previous = if byte.is_ascii_whitespace() {
            previous
        } else {
            byte
        };
        if depth > MAX_NESTING {
            return Err(Error::input(format!(
                "line {}: brackets nest deeper than the limit of {MAX_NESTING}",
                line_of(text, &text[place..])
            )));
        }
    }
    Ok(Marks::of(numbers.into_iter(), false))
}

fn syntax_error(text: &str, error: &serde_json::Error) -> Error {
    let line = text
        .lines()
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let before = line.as_bytes()[..error.column().saturating_sub(1).min(line.len())].iter();
    let start = before
        .clone()
        .rposition(|byte| b" \t,:[{".contains(byte))
        .map_or(0, |place| place + 1);
    let near = Some(&line[start..])
        .filter(|near| !near.is_empty())
        .map(|near| format!(", near {}", quoted(near)));
    Error::input(format!(
        "it is not valid JSON: {error}{}",
        near.unwrap_or_default()
    ))
}

/// Scales non-negative weights to sum to 1, if `normalize` allows it and they do not already.
pub(crate) fn normalised(prior: Vec<Rational>, normalize: bool) -> Result<Vec<Rational>> {
    if let Some(index) = prior.iter().position(Rational::is_negative) {
        return Err(Error::input(format!(
            "the prior of type {} is negative: {}",
            index + 1,
            prior[index].to_readable()
        )));
    }
    crate::game::common_denominator(prior.iter().map(Rational::raw_denominator), 1)?;
    match prior.iter().sum::<Rational>() {
        sum if sum == Rational::ONE => Ok(prior),
        sum if sum.is_zero() => Err(Error::input(
            "the priors sum to 0, not 1, so not even --normalize-prior can scale them",
        )),
        sum if normalize => Ok(prior.iter().map(|weight| weight / &sum).collect()),
        sum => Err(Error::input(format!(
            "the priors sum to {}, not 1; --normalize-prior would scale them",
            sum.to_readable()
        ))),
    }
}

pub(super) fn read(text: &str, normalize_prior: bool) -> Result<Game> {
    let numbers = &mut Numbers {
        marks: survey(text)?,
        budget: Budget::default(),
    };
    let raw = serde_json::from_str::<&RawValue>(text)
        .map_err(|error| syntax_error(text, &error))?
        .get();
    let top = Node {
        file: text,
        raw,
        path: String::new(),
    };
    let [title, actions, learner, types] = top.fields(["title", "actions", "learner", "types"])?;
    let learner = top.required(learner, "learner")?.matrix(numbers, None)?;
    let types = top.required(types, "types")?;
    let (mut payoffs, mut rewards, mut names, mut prior, mut without_prior) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new(), None);
    for node in types.list("a list of types")? {
        let [name, weight, payoff, reward] = node.fields(["name", "prior", "payoff", "learner"])?;
        payoffs.push(
            node.required(payoff, "payoff")?
                .matrix(numbers, Some(&learner))?,
        );
        rewards.push(
            reward
                .map(|reward| reward.matrix(numbers, Some(&learner)))
                .transpose()?,
        );
        names.push(name.map(|name| name.text()).transpose()?);
        match weight {
            Some(weight) => prior.push(
                numbers
                    .read(weight.raw)
                    .map_err(|error| weight.fault(error))?,
            ),
            None => without_prior = without_prior.or(Some(node)),
        }
    }
    let mut game = Game::new(learner, payoffs)
        .and_then(|game| game.with_rewards(rewards))
        .map_err(|error| types.fault(error))?;
    match without_prior {
        Some(node) if !prior.is_empty() => {
            return Err(node.fault(
                "this type has no `prior`, though another has; give one to every type or to none",
            ));
        }
        Some(_) => {}
        None => {
            game = normalised(prior, normalize_prior)
                .and_then(|prior| game.with_prior(prior))
                .map_err(|error| types.fault(error))?
        }
    }
    for (index, name) in names.into_iter().enumerate() {
        game = name
            .into_iter()
            .fold(game, |game, name| game.with_type_name(index, name));
    }
    let lists = actions
        .map(|actions| actions.fields(["learner", "opponent"]))
        .transpose()?
        .unwrap_or_default();
    for (player, list) in [Player::Learner, Player::Opponent].into_iter().zip(lists) {
        if let Some(list) = list {
            let labels = list
                .list("a list of labels")?
                .iter()
                .map(Node::text)
                .collect::<Result<_>>()?;
            game = game
                .with_actions(player, labels)
                .map_err(|error| list.fault(error))?;
        }
    }
    Ok(title
        .map(|title| title.text())
        .transpose()?
        .into_iter()
        .fold(game, Game::with_title))
}

impl Game {
    /// Reads the text of a JSON game file. [`Reader`](crate::Reader) takes the other formats.
    pub fn from_json(text: &str) -> Result<Self> {
        read(text.trim_start_matches('\u{feff}'), false)
    }

    /// The text of a JSON game file, with every number exact.
    pub fn to_json(&self) -> String {
        fn json(value: &impl serde::Serialize) -> String {
            serde_json::to_string(value).expect("it has no keys but strings")
        }
        let matrix = |rows: &crate::certificate::Matrix, indent: &str| {
            let row = |row: &Vec<_>| {
                format!(
                    "{indent}  [{}]",
                    row.iter().map(json).collect::<Vec<_>>().join(", ")
                )
            };
            format!(
                "[\n{}\n{indent}]",
                rows.iter().map(row).collect::<Vec<_>>().join(",\n")
            )
        };
        let (record, mut text) = (self.record(), String::from("{\n"));
        let mut line = |line: String| writeln!(text, "{line}").expect("a string takes any text");
        record
            .title
            .iter()
            .for_each(|title| line(format!("  \"title\": {},", json(title))));
        record
            .actions
            .iter()
            .for_each(|actions| line(format!("  \"actions\": {},", json(actions))));
        line(format!(
            "  \"learner\": {},\n  \"types\": [",
            matrix(&record.learner, "  ")
        ));
        for (index, kind) in record.types.iter().enumerate() {
            line("    {".into());
            kind.name
                .iter()
                .for_each(|name| line(format!("      \"name\": {},", json(name))));
            line(format!("      \"prior\": {},", json(&kind.prior)));
            kind.learner
                .iter()
                .for_each(|own| line(format!("      \"learner\": {},", matrix(own, "      "))));
            line(format!(
                "      \"payoff\": {}\n    }}{}",
                matrix(&kind.payoff, "      "),
                if index + 1 < self.types() { "," } else { "" }
            ));
        }
        text + "  ]\n}\n"
    }
}
