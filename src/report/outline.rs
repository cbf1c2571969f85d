//! The shadow of a menu on the plane of two payoffs, found by pushing outward in many directions.

use super::chart::Coordinates;
use crate::base::Result;
use crate::base::number::{Integer, ONE, float_ratio, round_weight};
use crate::game::{Matrix, Profile};

// On the scale of the corners, where a picture is about 1 wide, these are far below a pixel.
const SHORTEST_EDGE: f64 = 1e-6;
const LEAST_BULGE: f64 = 1e-4;
const DIRECTION_BITS: i64 = 20;

pub struct PayoffPlane<'a> {
    pub across: &'a Matrix,
    pub up: &'a Matrix,
    /// The most directions to try for one outline.
    pub probes: usize,
}

struct Corner {
    /// On the scale of each matrix's line, where both axes are about 1 long.
    at: [f64; 2],
    payoffs: Coordinates,
    /// Whether the edge to the next corner is known to be straight.
    is_settled: bool,
}

/// The edge from one corner to the next.
struct OutlineEdge {
    from: usize,
    length: f64,
    /// A unit vector.
    outward: [f64; 2],
}

impl OutlineEdge {
    /// Corners go anticlockwise.
    fn after(corners: &[Corner], from: usize) -> Self {
        let start = corners[from].at;
        let end = corners[(from + 1) % corners.len()].at;
        let normal = [end[1] - start[1], start[0] - end[0]];
        let length = libm::hypot(normal[0], normal[1]);
        Self {
            from,
            length,
            outward: normal.map(|part| part / length),
        }
    }
}

impl PayoffPlane<'_> {
    pub fn payoffs(&self, profile: &Profile) -> Coordinates {
        (
            profile.value(self.across).to_f64(),
            profile.value(self.up).to_f64(),
        )
    }

    /// Probes outward from the longest edge that may still bulge, until none does. `furthest` gives
    /// the menu's best profile for a matrix. `chosen` is the top of its rightmost edge, if known.
    pub fn outline(
        &self,
        chosen: Option<&Profile>,
        furthest: impl Fn(&Matrix) -> Result<Profile>,
    ) -> Result<Vec<Coordinates>> {
        let probe = |direction| furthest(&self.along(direction)).map(|best| self.corner(&best));
        let compass = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
        let mut corners: Vec<Corner> = compass.into_iter().map(probe).collect::<Result<_>>()?;
        if let Some(chosen) = chosen {
            corners.insert(1, self.corner(chosen));
        }

        for _ in compass.len()..self.probes {
            let longest = (0..corners.len())
                .filter(|&from| !corners[from].is_settled)
                .map(|from| OutlineEdge::after(&corners, from))
                .filter(|edge| edge.length > SHORTEST_EDGE)
                .max_by(|a, b| a.length.total_cmp(&b.length));
            let Some(OutlineEdge { from, outward, .. }) = longest else {
                break;
            };

            let found = probe(outward)?;
            let advance = |axis: usize| outward[axis] * (found.at[axis] - corners[from].at[axis]);
            if advance(0) + advance(1) > LEAST_BULGE {
                corners.insert(from + 1, found);
            } else {
                corners[from].is_settled = true;
            }
        }
        Ok(corners.into_iter().map(|corner| corner.payoffs).collect())
    }

    fn corner(&self, profile: &Profile) -> Corner {
        let scaled = |matrix: &Matrix| {
            let line = matrix.line();
            float_ratio(&line.dot(&profile.cells), &(&profile.total << line.bits))
        };
        Corner {
            at: [scaled(self.across), scaled(self.up)],
            payoffs: self.payoffs(profile),
            is_settled: false,
        }
    }

    /// The matrix whose value measures progress in a direction, on the scale of the corners.
    fn along(&self, [right, upward]: [f64; 2]) -> Matrix {
        // Dividing one matrix by its scale is, up to a factor, multiplying the other by it.
        let weight = |part: f64, other: &Matrix| -> Integer {
            let size = round_weight(part.abs(), DIRECTION_BITS) << other.line().bits;
            if part < 0.0 { -size } else { size }
        };
        let right = weight(right, self.up);
        let upward = weight(upward, self.across);

        let cells = self.across.centred().iter().zip(self.up.centred());
        let entries = cells.map(|(across, up)| across * &right + up * &upward);
        Matrix::of_integers(self.across.columns(), entries.collect(), ONE)
    }
}
