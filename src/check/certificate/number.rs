//! A number as the file spells it. Whoever reads it parses it with their own arithmetic.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    /// Most numbers are short integers, and need no text of their own.
    Small(i64),
    Text(Box<str>),
}

impl From<&str> for Number {
    fn from(text: &str) -> Self {
        text.parse()
            .map_or_else(|_| Self::Text(text.into()), Self::Small)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Small(value) => serializer.collect_str(value),
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    /// Takes the raw text, since a bare `0.1` must never pass through a double.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        let Some(inside) = raw
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        else {
            return Ok(raw.into());
        };
        if !inside.contains('\\') {
            return Ok(inside.into());
        }
        let unescaped: String = serde_json::from_str(raw).map_err(D::Error::custom)?;
        Ok(unescaped.as_str().into())
    }
}
