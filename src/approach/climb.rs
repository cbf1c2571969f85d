//! The search for a peak of the violation, in floating point. `refute` has its exact twin.

use super::arena::Setting;
use super::refute::proportions;
use crate::lp::minimax::{self, Guess};
use crate::lp::{Field, Floats};
use crate::number::{Integer, round_weight};

/// Floating point cannot tell the sign of a violation smaller than this.
pub(super) const NOISE: f64 = 2e-14;

/// A weighting on the arena's scale, and the most by which some `y` makes it exceed the caps.
#[derive(Debug, Clone)]
pub(super) struct Peak {
    pub h: Vec<f64>,
    pub violation: f64,
}

impl Setting<'_> {
    fn best_mix(&self, h: &[f64]) -> Option<Guess> {
        let columns = self.arena.game.columns();
        minimax::guess(
            self.float.given_weighting(h, columns),
            columns,
            self.arena.actions.len(),
            f64::NEG_INFINITY,
        )
    }

    pub fn best_weighting(&self, y: &[f64]) -> Option<Vec<f64>> {
        let guess = minimax::guess(
            self.float.given_mix(y),
            self.arena.game.types(),
            self.arena.actions.len(),
            f64::NEG_INFINITY,
        );
        guess.map(|guess| guess.reply)
    }

    /// Climbs from `h` toward a local peak of the violation, for at most `steps` steps. It gives up
    /// early on a slope that is too gentle to reach zero.
    pub fn climb(&self, h: Vec<f64>, steps: usize) -> Option<Peak> {
        let mut at = self.best_mix(&h).map(|mix| (h, mix))?;
        let mut reach = 0.25;
        let uphill = |h: Vec<f64>, from: f64| {
            self.best_mix(&h)
                .filter(|mix| mix.value > from + NOISE / 8.0)
                .map(|mix| (h, mix))
        };
        for _ in 0..steps {
            if let Some(better) = self
                .best_weighting(&at.1.reply)
                .and_then(|h| uphill(h, at.1.value))
            {
                at = better;
            }
            let Some((h, promised)) = self.joint_step(&at.0, &at.1, reach) else {
                break;
            };
            let (height, slope) = (at.1.value, promised / reach);
            if promised < NOISE / 8.0 || slope < -height || slope < height / 16.0 {
                break;
            }
            at = uphill(h, height).unwrap_or(at);
            reach = if at.1.value - height > promised / 2.0 {
                (reach * 2.0).min(1.0)
            } else {
                reach / 4.0
            };
        }
        Some(Peak {
            h: at.0,
            violation: at.1.value,
        })
    }

    /// Taking turns stalls on ridges, where `h` and `y` must move together. This moves both a share
    /// `reach` of the way to the best points by the linear model. Returns `h` and the model's gain.
    fn joint_step(&self, h: &[f64], mix: &Guess, reach: f64) -> Option<(Vec<f64>, f64)> {
        let (types, columns, actions, y) = (
            h.len(),
            mix.reply.len(),
            self.arena.actions.len(),
            &mix.reply,
        );
        let (by_type, mut by_column) = (
            self.float.given_mix(y),
            self.float.given_weighting(h, columns),
        );
        // The region's rows join the actions' as steep penalties.
        by_column[actions * columns..]
            .iter_mut()
            .for_each(|lead| *lead = 16.0 * *lead + mix.value);
        let now: Vec<f64> = by_column
            .chunks(columns)
            .map(|row| Floats.dot(row, y))
            .collect();
        let mut losses = Vec::with_capacity((types + columns) * now.len());
        for owner in 0..types {
            let rise = |row: usize| {
                by_type
                    .get(row * types + owner)
                    .map_or(0.0, |entry| entry - now[row])
            };
            losses.extend(
                (0..now.len()).map(|row| -rise(row) - ((now[row] - mix.value) / reach).min(64.0)),
            );
        }
        (0..columns).for_each(|column| {
            losses.extend((0..now.len()).map(|row| now[row] - by_column[row * columns + column]))
        });
        let guess = minimax::guess_in_groups(
            &losses.chunks(now.len()).collect::<Vec<_>>(),
            &[types, columns],
            f64::NEG_INFINITY,
        )?;
        Some((
            h.iter()
                .zip(&guess.weights)
                .map(|(from, to)| from + reach * (to - from))
                .collect(),
            -guess.value * reach,
        ))
    }

    /// Rounds the peak's weighting to as few bits as keep most of its violation.
    pub fn shorten(&self, peak: &Peak) -> Vec<Integer> {
        let rounded = |precision| {
            peak.h
                .iter()
                .map(|&weight| round_weight(weight, precision))
                .collect::<Vec<_>>()
        };
        let keeps = |h: &Vec<Integer>| {
            h.iter().any(|weight| *weight != 0)
                && self
                    .best_mix(&proportions(h))
                    .is_some_and(|mix| mix.value >= 0.97 * peak.violation)
        };
        (12..52)
            .step_by(6)
            .filter(|_| peak.violation > NOISE)
            .map(rounded)
            .find(keeps)
            .unwrap_or_else(|| rounded(54))
    }
}
