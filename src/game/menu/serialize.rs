//! Serde for [`Menu`]. Reading checks the sizes.

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Menu;
use crate::base::limits::expect_dimensions;
use crate::base::number::Rational;
use crate::base::{Error, Result};
use crate::game::{Matrix, Profile, Size};

/// A binary format cannot tell which fields are there, so it has these alone.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct HalfSpaceFields {
    rows: usize,
    columns: usize,
    half_spaces: Vec<(Matrix, Rational)>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MenuFields {
    rows: usize,
    columns: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    half_spaces: Option<Vec<(Matrix, Rational)>>,
    vertices: Option<Vec<Profile>>,
}

impl Serialize for Menu {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Size { rows, columns } = self.shape.size();
        match &self.hull {
            None => HalfSpaceFields {
                rows,
                columns,
                half_spaces: self.try_half_spaces().map_err(S::Error::custom)?.to_vec(),
            }
            .serialize(serializer),
            Some(hull) if hull.responses.is_none() && serializer.is_human_readable() => {
                MenuFields {
                    rows,
                    columns,
                    half_spaces: None,
                    vertices: Some(hull.vertices.clone()),
                }
                .serialize(serializer)
            }
            Some(_) => Err(S::Error::custom(
                "a hull can be serialized only as text, and only if it is a list of vertices",
            )),
        }
    }
}

impl<'de> Deserialize<'de> for Menu {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = if deserializer.is_human_readable() {
            MenuFields::deserialize(deserializer)?
        } else {
            let fields = HalfSpaceFields::deserialize(deserializer)?;
            MenuFields {
                rows: fields.rows,
                columns: fields.columns,
                half_spaces: Some(fields.half_spaces),
                vertices: None,
            }
        };
        fields.menu().map_err(D::Error::custom)
    }
}

impl MenuFields {
    fn menu(self) -> Result<Menu> {
        let Self { rows, columns, .. } = self;
        expect_dimensions(rows, columns, 1)?;
        let size = Size { rows, columns };

        match (self.half_spaces, self.vertices) {
            (Some(half_spaces), None) => half_spaces
                .into_iter()
                .try_fold(Menu::of_size(size), |menu, (matrix, bound)| {
                    menu.with_half_space(matrix, bound)
                }),
            (None, Some(vertices)) if !vertices.is_empty() => Menu::hull_of(size, &vertices, None),
            _ => Err(Error::input(
                "a menu has either `half_spaces` or some `vertices`",
            )),
        }
    }
}
