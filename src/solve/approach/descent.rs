//! Good answers for a root cell that is too large for the simplex method.
//!
//! With the table `G_p` of each corner's answer, the cell's worst condition is the largest
//! `G_p(q, o) + G_q(p, o)`. This descends on its soft maximum `τ log Σ exp(condition / τ)` while `τ`
//! falls. Each answer is the softmax of some logits, which Kingma and Ba's Adam moves. Whatever it
//! finds is only rounded and used, so nothing rests on its converging.
//!
//! The benchmark `cliffs`, in its games with 10 types or more, would show a change in the tuned numbers here.

use super::conditions::{Pair, Side};
use super::piece::{Piece, Simplex};
use super::violation::Violation;
use crate::base::Stop;
use crate::base::number::{Integer, Rational, round_to_total};
use crate::base::parallel::{self, Load};
use crate::lp::{Effort, Field, Floats};

/// Enough to come within about a thousandth of the range, on games of up to 30 a side.
const STEPS: usize = 400;
/// The temperature falls between these, on the scale of the tables. A later run starts lower.
const FIRST_TEMPERATURE: f64 = 0.05;
const RESTART_TEMPERATURE: f64 = 0.004;
const LAST_TEMPERATURE: f64 = 0.0008;
/// The logits' step falls between these.
const FIRST_RATE: f64 = 0.3;
const LAST_RATE: f64 = 0.03;
/// How much of the gradient's running mean, and of its square's, is kept at each step.
const MEAN_DECAY: f64 = 0.9;
const SQUARE_DECAY: f64 = 0.99;
/// A condition this many temperatures below the worst has no weight that matters.
const NEGLIGIBLE: f64 = 12.0;
/// No logit falls further below the largest, so that an action can come back.
const LOGIT_RANGE: f64 = 14.0;
/// Each answer's weights sum to 2 to this power. Rounding then costs far less than the descent left.
const GRID_BITS: u32 = 16;

/// Answers that meet every condition by this much still do once they are rounded.
const CLEAR_MARGIN: f64 = 0.002;

/// When a descent may end early.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Until {
    /// Never, since more room lets the caps fall.
    TheEnd,
    CapsAreMet,
}

struct Gradient {
    /// The worst condition.
    worst: f64,
    /// The derivative of the soft maximum by each logit.
    slopes: Vec<f64>,
}

pub(crate) struct Descent<'a> {
    piece: &'a Piece<'a>,
    simplex: Simplex,
    /// A logit for each corner and action.
    logits: Vec<f64>,
    temperature: f64,
}

fn softmax(logits: &[f64]) -> Vec<f64> {
    let largest = logits.iter().copied().fold(f64::MIN, f64::max);
    let weights: Vec<f64> = logits
        .iter()
        .map(|logit| libm::exp(logit - largest))
        .collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// The value at a step of a geometric sequence from `first` to `last`.
fn between(first: f64, last: f64, step: usize) -> f64 {
    first * libm::pow(last / first, step as f64 / STEPS as f64)
}

impl<'a> Descent<'a> {
    pub(super) fn new(piece: &'a Piece<'a>, simplex: Simplex) -> Self {
        let logits = vec![0.0; piece.vertices(simplex) * piece.actions.len()];
        Self {
            piece,
            simplex,
            logits,
            temperature: FIRST_TEMPERATURE,
        }
    }

    /// Goes on from the last answers, toward ones that exceed these caps least.
    pub fn answers_near(
        &mut self,
        caps: &[Rational],
        until: Until,
        effort: &Effort,
    ) -> Result<Vec<Integer>, Stop> {
        let layers = Violation::new(self.piece, caps, effort)
            .float
            .layers(self.simplex, &effort.monitor)?;
        let actions = self.piece.actions.len();
        let mut means = vec![0.0; self.logits.len()];
        let mut squares = means.clone();

        for step in 0..STEPS {
            effort.monitor.step()?;
            let Gradient { worst, slopes } =
                self.gradient(&layers, between(self.temperature, LAST_TEMPERATURE, step));
            if until == Until::CapsAreMet && worst < -CLEAR_MARGIN {
                break;
            }

            // Both running means start at 0, which this undoes.
            let filled = |decay: f64| 1.0 - libm::pow(decay, (step + 1) as f64);
            let rate = between(FIRST_RATE, LAST_RATE, step) * libm::sqrt(filled(SQUARE_DECAY))
                / filled(MEAN_DECAY);
            for (place, slope) in slopes.into_iter().enumerate() {
                means[place] += (1.0 - MEAN_DECAY) * (slope - means[place]);
                squares[place] += (1.0 - SQUARE_DECAY) * (slope * slope - squares[place]);
                self.logits[place] -=
                    rate * means[place] / (libm::sqrt(squares[place]) + f64::MIN_POSITIVE);
            }

            for logits in self.logits.chunks_mut(actions) {
                let largest = logits.iter().copied().fold(f64::MIN, f64::max);
                for logit in logits {
                    *logit = (*logit - largest).max(-LOGIT_RANGE);
                }
            }
        }
        self.temperature = RESTART_TEMPERATURE;
        let on_grid = |logits| round_to_total(&softmax(logits), GRID_BITS);
        Ok(self.logits.chunks(actions).flat_map(on_grid).collect())
    }

    fn gradient(&self, layers: &[f64], temperature: f64) -> Gradient {
        let actions = self.piece.actions.len();
        let corners = self.piece.vertices(self.simplex);
        let size = layers.len() / actions;
        let others = size / corners;
        let load = Load::NumbersEach(layers.len() / 16);

        let mixes: Vec<Vec<f64>> = self.logits.chunks(actions).map(softmax).collect();
        let tables = parallel::map(corners, load, |corner| {
            let mut table = vec![0.0; size];
            for (&share, layer) in mixes[corner].iter().zip(layers.chunks(size)) {
                Floats.add_multiple(&mut table, share, layer);
            }
            table
        });

        // The conditions in which one answer takes part.
        let at = |Side { answer, vertex }| &tables[answer][vertex * others..][..others];
        let conditions = |corner: usize| {
            (0..corners).flat_map(move |partner| {
                let [one, other] = Pair::of(corner, partner).sides().map(at);
                one.iter().zip(other).map(|(one, other)| one + other)
            })
        };
        let worst = (0..corners).flat_map(conditions).fold(f64::MIN, f64::max);
        let weight = |condition: f64| match (condition - worst) / temperature {
            distance if distance < -NEGLIGIBLE => 0.0,
            distance => libm::exp(distance),
        };

        let by_corner = parallel::map(corners, load, |corner| {
            let weights: Vec<f64> = conditions(corner).map(weight).collect();
            let slopes: Vec<f64> = layers
                .chunks(size)
                .map(|layer| Floats.dot(layer, &weights))
                .collect();
            let mean = Floats.dot(&slopes, &mixes[corner]);
            let by_logit = slopes
                .iter()
                .zip(&mixes[corner])
                .map(|(slope, share)| share * (slope - mean));
            (weights.iter().sum::<f64>(), by_logit.collect::<Vec<f64>>())
        });
        let total: f64 = by_corner.iter().map(|(weight, _)| weight).sum();
        let slopes = by_corner.into_iter().flat_map(|(_, slopes)| slopes);
        Gradient {
            worst,
            slopes: slopes.map(|slope| slope / total).collect(),
        }
    }
}
