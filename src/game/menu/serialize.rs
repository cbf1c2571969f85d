//! Serde for [`Menu`]. Reading checks the sizes.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Menu;
use crate::base::limits::expect_dimensions;
use crate::base::number::Rational;
use crate::game::{Matrix, Size};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MenuFields {
    rows: usize,
    columns: usize,
    half_spaces: Vec<(Matrix, Rational)>,
}

impl Serialize for Menu {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = MenuFields {
            rows: self.shape.rows(),
            columns: self.shape.columns(),
            half_spaces: self.half_spaces.clone(),
        };
        fields.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Menu {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let MenuFields {
            rows,
            columns,
            half_spaces,
        } = MenuFields::deserialize(deserializer)?;
        expect_dimensions(rows, columns, 1).map_err(D::Error::custom)?;

        let mut menu = Self::of_size(Size { rows, columns });
        for (matrix, bound) in half_spaces {
            menu = menu
                .with_half_space(matrix, bound)
                .map_err(D::Error::custom)?;
        }
        Ok(menu)
    }
}
