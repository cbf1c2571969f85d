//! What the caps are worth, as the search sees it. That is concave, so it is below each tangent plane.

use super::round::Position;
use super::scale::Scale;
use crate::base::Stop;
use crate::lp::{Field, Floats};

/// The worth of some caps, which are on the scale of their matrices' floats.
pub(crate) struct Tangent {
    pub caps: Vec<f64>,
    pub worth: f64,
    /// What is lost for each unit that a cap rises.
    pub prices: Vec<f64>,
}

/// Gives the tangent at some caps, or at others that are worth as much. `None` if floating point fails.
pub(crate) type Appraiser<'a> = dyn FnMut(&[f64]) -> Result<Option<Tangent>, Stop> + Send + 'a;

/// `level + prices·caps ≤ height`, on the search's scale.
struct Plane {
    prices: Vec<f64>,
    height: f64,
    multiplier: f64,
}

pub(super) struct Planes {
    planes: Vec<Plane>,
    /// A worth is `origin + unit · level`. The prices then add up to about 1.
    origin: f64,
    unit: f64,
}

/// The planes' part of the augmented Lagrangian, which includes the objective `−level`.
pub(super) struct PlanePenalty {
    pub value: f64,
    pub cap_slopes: Vec<f64>,
    pub level_slope: f64,
}

impl Planes {
    /// The first tangent has the level 0.
    pub fn new(tangents: &[Tangent], scales: &[Scale]) -> Self {
        let total_price = |tangent: &Tangent| {
            let prices = tangent.prices.iter().zip(scales);
            prices
                .map(|(price, scale)| price * scale.unit())
                .sum::<f64>()
        };
        let mut planes = Self {
            planes: Vec::new(),
            origin: tangents[0].worth,
            unit: tangents
                .iter()
                .map(total_price)
                .find(|&total| total > 1e-9)
                .unwrap_or(1.0),
        };
        for tangent in tangents {
            planes.add(tangent, scales);
        }
        planes
    }

    pub fn add(&mut self, tangent: &Tangent, scales: &[Scale]) {
        let mut plane = Plane {
            prices: Vec::with_capacity(scales.len()),
            height: (tangent.worth - self.origin) / self.unit,
            multiplier: 0.0,
        };
        for ((price, &cap), scale) in tangent.prices.iter().zip(&tangent.caps).zip(scales) {
            let price = price * scale.unit() / self.unit;
            plane.prices.push(price);
            plane.height += price * scale.scaled(cap);
        }
        self.planes.push(plane);
    }

    /// Makes every level this many times as large.
    pub fn magnify(&mut self, factor: f64) {
        self.unit /= factor;
        for plane in &mut self.planes {
            plane.height *= factor;
            for price in &mut plane.prices {
                *price *= factor;
            }
        }
    }

    pub fn penalty(&self, position: &Position, stiffness: f64) -> PlanePenalty {
        let mut penalty = PlanePenalty {
            value: -position.level,
            cap_slopes: vec![0.0; position.caps.len()],
            level_slope: -1.0,
        };
        for plane in &self.planes {
            let force = plane.force(position, stiffness);
            penalty.value += force * force / (2.0 * stiffness);
            penalty.level_slope += force;
            Floats.add_multiple(&mut penalty.cap_slopes, force, &plane.prices);
        }
        penalty
    }

    /// The forces become the multipliers.
    pub fn update_multipliers(&mut self, position: &Position, stiffness: f64) {
        for plane in &mut self.planes {
            plane.multiplier = plane.force(position, stiffness);
        }
    }
}

impl Plane {
    fn force(&self, position: &Position, stiffness: f64) -> f64 {
        let excess = position.level + Floats.dot(&self.prices, &position.caps) - self.height;
        (self.multiplier + stiffness * excess).max(0.0)
    }
}
