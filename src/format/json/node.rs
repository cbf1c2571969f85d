//! JSON values that stay raw text until their place is known, so that numbers are read exactly and
//! every error can name its line and path.

use std::fmt;

use serde::de::{self, Deserializer};
use serde_json::value::RawValue;

use crate::base::limits::MAX_DIMENSION;
use crate::base::{Diagnosed, Diagnostic, Result, quoted};
use crate::format::text::{line_of, trim};

/// How much of an unknown key is compared with the known ones.
const COMPARED_CHARACTERS: usize = 40;

/// A member of a list or an object. In a list, the key is empty.
pub(super) struct Member<'a> {
    key: String,
    pub raw: &'a str,
}

/// Collects members in order, and with repeats.
struct MemberVisitor;

impl<'a> de::Visitor<'a> for MemberVisitor {
    type Value = Vec<Member<'a>>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: de::SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        bounded(|| Ok(list.next_element()?.map(|value| (String::new(), value))))
    }

    fn visit_map<A: de::MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        bounded(|| object.next_entry())
    }
}

fn bounded<'a, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<(String, &'a RawValue)>, E>,
) -> Result<Vec<Member<'a>>, E> {
    let mut members = Vec::new();
    while let Some((key, value)) = next()? {
        if members.len() == MAX_DIMENSION {
            let mut count = MAX_DIMENSION + 1;
            while next()?.is_some() {
                count += 1;
            }
            return Err(E::custom(format_args!(
                "has more entries than the limit of {MAX_DIMENSION}: it has {count}; use fewer"
            )));
        }
        members.push(Member {
            key,
            raw: value.get(),
        });
    }
    Ok(members)
}

/// A value, and its path from the top.
#[derive(Clone)]
pub(super) struct JsonNode<'a> {
    file: &'a str,
    pub raw: &'a str,
    path: String,
}

impl<'a> JsonNode<'a> {
    pub fn top(file: &'a str) -> Diagnosed<Self> {
        let value: &RawValue =
            serde_json::from_str(file).map_err(|error| syntax_error(file, &error))?;
        Ok(Self {
            file,
            raw: value.get(),
            path: String::new(),
        })
    }

    /// Puts this value's line and path in front of an error.
    pub fn locate(&self, error: impl Into<Diagnostic>) -> Diagnostic {
        let error = error.into();
        let line = line_of(self.file, self.raw);
        match self.path.trim_start_matches('.') {
            "" => error.at(format_args!("line {line}")),
            path => error.at(format_args!("line {line}, {path}")),
        }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::input(cause))
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        self.fault(format!("expected {wanted}, but found {}", quoted(self.raw)))
    }

    fn members(&self, opening: char, wanted: &str) -> Diagnosed<Vec<Member<'a>>> {
        if !self.raw.starts_with(opening) {
            return Err(self.unexpected(wanted));
        }
        let members = serde_json::Deserializer::from_str(self.raw).deserialize_any(MemberVisitor);
        members.map_err(|error| {
            // Its own line numbers count from this value, not from the top of the file.
            let message = error.to_string();
            self.fault(message.split(" at line ").next().unwrap_or_default())
        })
    }

    /// A list's members without their paths, which would cost more than reading a number does.
    pub fn entries(&self, wanted: &str) -> Diagnosed<Vec<Member<'a>>> {
        self.members('[', wanted)
    }

    pub fn entry(&self, index: usize, member: &Member<'a>) -> Self {
        Self {
            file: self.file,
            raw: member.raw,
            path: format!("{}[{index}]", self.path),
        }
    }

    pub fn list(&self, wanted: &str) -> Diagnosed<Vec<Self>> {
        let members = self.entries(wanted)?;
        let indexed = members.iter().enumerate();
        Ok(indexed
            .map(|(index, member)| self.entry(index, member))
            .collect())
    }

    /// The value of each known key. `null` counts as absent.
    pub fn fields<const N: usize>(&self, known: [&str; N]) -> Diagnosed<[Option<Self>; N]> {
        let wanted = format!("an object with the keys {}", known.join(", "));
        let mut fields: [Option<Self>; N] = std::array::from_fn(|_| None);
        for Member { key, raw } in self.members('{', &wanted)? {
            let here = Self {
                raw,
                ..self.clone()
            };
            let Some(place) = known.iter().position(|known| *known == key) else {
                let nearest = nearest_key(&key, &known);
                let key = quoted(&key);
                return Err(here.fault(format!(
                    "unknown key {key}; the nearest known key is `{nearest}`"
                )));
            };
            if fields[place].is_some() {
                return Err(here.fault(format!("the key `{key}` is given twice")));
            }
            fields[place] = Some(Self {
                path: format!("{}.{key}", self.path),
                ..here
            });
        }
        Ok(fields.map(|field| field.filter(|node| node.raw != "null")))
    }

    pub fn required(&self, field: Option<Self>, key: &str) -> Diagnosed<Self> {
        field.ok_or_else(|| self.fault(format!("the key `{key}` is missing")))
    }

    /// A string's contents, or a bare number as it is written.
    pub fn text(&self) -> Diagnosed<String> {
        if self
            .raw
            .starts_with(|first: char| first == '-' || first.is_ascii_digit())
        {
            return Ok(self.raw.to_owned());
        }
        let text: String = serde_json::from_str(self.raw).map_err(|_| self.unexpected("text"))?;
        Ok(trim(&text).to_owned())
    }
}

fn nearest_key<'k>(key: &str, known: &[&'k str]) -> &'k str {
    let start = key.chars().take(COMPARED_CHARACTERS);
    let start: String = start.flat_map(char::to_lowercase).collect();
    let distance = |known: &&&str| strsim::damerau_levenshtein(&start, known);
    known
        .iter()
        .min_by_key(distance)
        .expect("some key is known")
}

/// Adds the word at which the parser stopped.
fn syntax_error(text: &str, error: &serde_json::Error) -> Diagnostic {
    let line = text
        .lines()
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let before = &line.as_bytes()[..error.column().saturating_sub(1).min(line.len())];
    let separator = before.iter().rposition(|byte| b" \t,:[{".contains(byte));
    match &line[separator.map_or(0, |place| place + 1)..] {
        "" => Diagnostic::input(format!("it is not valid JSON: {error}")),
        near => Diagnostic::input(format!(
            "it is not valid JSON: {error}, near {}",
            quoted(near)
        )),
    }
}
