//! The shadow of a menu on the plane of two payoffs, found by pushing outward from its chords.

use super::Menu;
use crate::base::number::Rational;
use crate::base::{Monitor, Result};
use crate::game::Matrix;

/// What a profile is worth across, and up.
pub(crate) type Corner = (Rational, Rational);

/// A point on the boundary of the shadow.
struct BoundaryPoint {
    at: Corner,
    /// Whether the chord to the next point is known to lie on the boundary too.
    is_settled: bool,
}

impl Menu {
    /// The corners of the polygon that holds the pair of values of each profile, under two matrices. They go
    /// anticlockwise from the lowest of the leftmost. A segment has two, and a point one.
    ///
    /// ```
    /// use menusmith::{Game, Menu, Monitor, Rational};
    ///
    /// let monitor = &Monitor::default();
    /// let game = Game::from_json(r#"{"learner": [[3, 0], [5, 1]], "types": [{"payoff": [[3, 5], [0, 1]]}]}"#)?;
    /// let menu = Menu::no_regret_with(&game, monitor)?;
    /// let corners = menu.outline(&game.payoffs()[0], game.learner(), monitor)?;
    /// assert_eq!(corners, [(0, 5), (1, 1)].map(|(across, up)| (Rational::from(across), Rational::from(up))));
    /// # Ok::<(), menusmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the menu is empty, a matrix has another size, or the monitor stops the call.
    pub fn outline(&self, across: &Matrix, up: &Matrix, monitor: &Monitor) -> Result<Vec<Corner>> {
        self.outline_within(across, up, usize::MAX, monitor)
    }

    /// The outline, or a polygon inside it if that takes more than this many linear programs.
    pub(crate) fn outline_within(
        &self,
        across: &Matrix,
        up: &Matrix,
        programs: usize,
        monitor: &Monitor,
    ) -> Result<Vec<Corner>> {
        self.shape.expect_size(across.size(), "the matrix across")?;
        self.shape.expect_size(up.size(), "the matrix up")?;
        let furthest = |(rightward, upward): &Corner| -> Result<BoundaryPoint> {
            let direction = Matrix::combination([(rightward, across), (upward, up)]);
            let profile = self.maximise_with(&direction, monitor)?;
            Ok(BoundaryPoint {
                at: (profile.value(across), profile.value(up)),
                is_settled: false,
            })
        };

        // The points go anticlockwise, as the directions do.
        let compass = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        let directions = compass.iter().map(|&(right, up)| (right.into(), up.into()));
        let mut points: Vec<BoundaryPoint> = directions
            .map(|direction| furthest(&direction))
            .collect::<Result<_>>()?;

        for _ in compass.len()..programs {
            let chord =
                |from: usize| [from, (from + 1) % points.len()].map(|place| &points[place].at);
            // On the scale of the floats, both axes are about equally long.
            let length = |from: usize| {
                let [start, end] = chord(from);
                let run = across.float_of(&end.0) - across.float_of(&start.0);
                libm::hypot(run, up.float_of(&end.1) - up.float_of(&start.1))
            };
            let is_open =
                |&from: &usize| !points[from].is_settled && chord(from)[0] != chord(from)[1];
            let open = (0..points.len())
                .filter(is_open)
                .map(|from| (length(from), from));
            let Some((_, from)) = open.max_by(|first, second| first.0.total_cmp(&second.0)) else {
                break;
            };

            let [start, end] = chord(from);
            let found = furthest(&(&end.1 - &start.1, &start.0 - &end.0))?;
            if turns_left(start, &found.at, end) {
                points.insert(from + 1, found);
            } else {
                points[from].is_settled = true;
            }
        }
        Ok(convex_hull(
            points.into_iter().map(|point| point.at).collect(),
        ))
    }
}

/// Whether `(second − first) × (third − second) > 0`.
fn turns_left(first: &Corner, second: &Corner, third: &Corner) -> bool {
    (&second.0 - &first.0) * (&third.1 - &second.1)
        > (&second.1 - &first.1) * (&third.0 - &second.0)
}

/// By Andrew's monotone chain. It drops the points that lie along an edge.
fn convex_hull(mut points: Vec<Corner>) -> Vec<Corner> {
    points.sort();
    points.dedup();
    if points.len() == 1 {
        return points;
    }

    let mut hull = Vec::new();
    for _lower_then_upper in 0..2 {
        let mut chain: Vec<Corner> = Vec::new();
        for point in &points {
            while matches!(&chain[..], [.., first, second] if !turns_left(first, second, point)) {
                chain.pop();
            }
            chain.push(point.clone());
        }
        // Each chain's last point is the other's first.
        chain.pop();
        hull.extend(chain);
        points.reverse();
    }
    hull
}
