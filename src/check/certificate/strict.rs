//! Holds serde to the documented JSON. Left alone, it also reads an array as an object, and
//! `{"general": null}` as a word.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, forward_to_deserialize_any};

use super::Number;
use super::file::*;

/// Reads whatever is asked of it from a JSON object.
struct Object<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Object<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_map(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// With `remote = "Self"`, serde derives plain methods, which these wrap.
macro_rules! objects {
    ($($name:ident),*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $name::serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $name::deserialize(Object(deserializer))
            }
        }
    )*};
}

objects!(
    File,
    Game,
    Actions,
    Type,
    Assignment,
    Menu,
    Ceiling,
    SwapRegrets
);
objects!(
    Dropped,
    Piece,
    Answer,
    Bound,
    Cut,
    Witness,
    Commitment,
    Leaf,
    PolynomialCell
);

/// Reads an enum from a JSON string.
pub(super) fn word<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::deserialize(String::deserialize(deserializer)?.into_deserializer())
}

pub(super) fn optional_word<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let word = Option::<String>::deserialize(deserializer)?;
    word.map(|word| T::deserialize(word.into_deserializer()))
        .transpose()
}

impl<'de> Deserialize<'de> for Objective {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ObjectiveVisitor)
    }
}

struct ObjectiveVisitor;

impl<'de> Visitor<'de> for ObjectiveVisitor {
    type Value = Objective;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("`expected`, `maximin` or an object with `priors`")
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Objective, E> {
        match word {
            "expected" => Ok(Objective::Expected),
            "maximin" => Ok(Objective::Maximin),
            _ => Err(E::unknown_variant(word, &["expected", "maximin"])),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Objective, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Priors {
            priors: Vec<Vec<Number>>,
        }

        let Priors { priors } = Priors::deserialize(MapAccessDeserializer::new(map))?;
        Ok(Objective::Priors(priors))
    }
}
