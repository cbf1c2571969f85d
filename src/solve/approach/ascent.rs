//! The search for a local maximum of the violation, in floating point. `exact_ascent` is its twin.
//!
//! Write `v_a = h·E_a·y`, where `E_a` is action `a`'s table of payoffs less caps, and `v` for the
//! least of them. With `h` or `y` fixed, the best value of the other solves a matrix game, and the
//! ascent takes those in turn.
//!
//! That stalls on ridges, where `h` and `y` must move together. The *joint step* moves both a share
//! `r`, the *trust radius*, of the way to some points `p` and `q` of their simplices. Without the term in
//! `r²`, the best gain per unit of the radius, its *slope*, is
//!
//! ```text
//! max over p, q of  min over a of  [(v_a − v) / r + (p·E_a·y − v_a)]  +  [h·E_a·q − v_a].
//! ```
//!
//! Negated, that is a matrix game with a column for each `a`, in which the minimiser mixes two
//! groups of options: the types for `p`, and the opponent's actions for `q`. A row `d` of the
//! region joins the actions as the penalty `v + 16 d·y`, which does not depend on `h`. The radius
//! grows while the model predicts well, and shrinks when it does not.
//!
//! The benchmarks `general` and `gaps` would show a change in the tuned numbers here.

use super::piece::Simplex;
use super::violation::{NOISE, Violation};
use crate::base::Stop;
use crate::base::number::{Integer, proportions, round_weights};
use crate::lp::{Field, Floats, Guess, MatrixGame};

/// A local maximum is usually reached in far fewer steps, and a later ascent can go on from where this ends.
const MAX_STEPS: usize = 30;
/// The trust radius starts at `2^-2`, which trusts the model over a quarter of each simplex.
pub(super) const FIRST_HALVINGS: i64 = 2;
/// The region's penalty is `2^4` times a lead: steeper than any action, whose slope is at most 4.
pub(super) const PENALTY_BITS: i64 = 4;
/// A cut is deep enough once the violation is this many times what a full step could add to it.
pub(super) const DEEP_ENOUGH: u32 = 16;
/// A smaller gain may be rounding.
const LEAST_GAIN: f64 = NOISE / 8.0;
/// An action this far above the least, per unit of the radius, cannot become the least. Holding it here
/// keeps the step's program well scaled.
const LARGEST_MARGIN: f64 = 64.0;

/// A rounded weighting must keep this share of its violation. Short cuts keep the master program's
/// numbers short, which is worth a few per cent of depth.
const KEPT_SHARE: f64 = 0.97;
/// The precisions that are tried, in bits. Each try solves a game.
const SHORT_PRECISIONS: [i64; 7] = [12, 18, 24, 30, 36, 42, 48];
/// All that a double holds.
const FULL_PRECISION: i64 = 54;

/// A weighting on the scale of the tables, and the largest violation that some `y` gives it.
#[derive(Debug, Clone)]
pub(super) struct LocalMaximum {
    pub h: Vec<f64>,
    pub violation: f64,
}

/// A weighting, the best mix for it, and their violation.
struct Iterate {
    h: Vec<f64>,
    y: Vec<f64>,
    violation: f64,
}

struct JointStep {
    h: Vec<f64>,
    /// What the linear model expects it to gain.
    promised: f64,
}

impl Violation<'_> {
    fn guess(&self, entries: &[f64], width: usize) -> Result<Option<Guess>, Stop> {
        MatrixGame::new(entries, width, self.piece.actions.len()).guess(&self.effort.monitor)
    }

    fn point(&self, h: Vec<f64>) -> Result<Option<Iterate>, Stop> {
        let guess = self.guess(&self.float.given_weighting(&h), self.piece.game.columns())?;
        Ok(guess.map(|guess| Iterate {
            h,
            y: guess.reply,
            violation: guess.value,
        }))
    }

    fn best_weighting(&self, y: &[f64]) -> Result<Option<Vec<f64>>, Stop> {
        let guess = self.guess(&self.float.given_mix(y), self.piece.game.types())?;
        Ok(guess.map(|guess| guess.reply))
    }

    /// The weighting from which to ascend, given a point of either simplex.
    pub fn start_at(&self, simplex: Simplex, point: Vec<f64>) -> Result<Option<Vec<f64>>, Stop> {
        match simplex {
            Simplex::Types => Ok(Some(point)),
            Simplex::Columns => self.best_weighting(&point),
        }
    }

    /// The point of `h` if it is higher than `from`, and else `from`.
    fn higher(&self, from: Iterate, h: Vec<f64>) -> Result<Iterate, Stop> {
        Ok(match self.point(h)? {
            Some(to) if to.violation > from.violation + LEAST_GAIN => to,
            _ => from,
        })
    }

    /// Ascends from `h` toward a local maximum. `None` if floating point fails at the start.
    pub fn ascend(&self, h: Vec<f64>) -> Result<Option<LocalMaximum>, Stop> {
        let Some(mut at) = self.point(h)? else {
            return Ok(None);
        };
        let mut radius = 1.0 / f64::from(1 << FIRST_HALVINGS);

        for _ in 0..MAX_STEPS {
            if let Some(h) = self.best_weighting(&at.y)? {
                at = self.higher(at, h)?;
            }

            let Some(step) = self.joint_step(&at, radius)? else {
                break;
            };
            let before = at.violation;
            let slope = step.promised / radius;
            let cannot_reach_zero = slope < -before;
            let is_deep_enough = slope < before / f64::from(DEEP_ENOUGH);
            if step.promised < LEAST_GAIN || cannot_reach_zero || is_deep_enough {
                break;
            }

            at = self.higher(at, step.h)?;
            let model_held = at.violation - before > step.promised / 2.0;
            radius = if model_held {
                (radius * 2.0).min(1.0)
            } else {
                radius / 4.0
            };
        }
        Ok(Some(LocalMaximum {
            h: at.h,
            violation: at.violation,
        }))
    }

    /// Solves the program at the top of this file.
    fn joint_step(&self, at: &Iterate, radius: f64) -> Result<Option<JointStep>, Stop> {
        let types = at.h.len();
        let columns = at.y.len();
        let actions = self.piece.actions.len();

        // `E_a·y` for each action, and `h·E_a` for each action and penalty.
        let by_type = self.float.given_mix(&at.y);
        let mut by_column = self.float.given_weighting(&at.h);
        for lead in &mut by_column[actions * columns..] {
            *lead = f64::from(1 << PENALTY_BITS) * *lead + at.violation;
        }
        let rows = || by_column.chunks(columns);
        let values: Vec<f64> = rows().map(|row| Floats.dot(row, &at.y)).collect();

        // The first bracket for each type, then the second for each column, negated.
        let mut losses = Vec::with_capacity((types + columns) * values.len());
        for type_index in 0..types {
            for (row, value) in values.iter().enumerate() {
                let rise = if row < actions {
                    by_type[row * types + type_index] - value
                } else {
                    0.0
                };
                let margin = ((value - at.violation) / radius).min(LARGEST_MARGIN);
                losses.push(-rise - margin);
            }
        }
        for column in 0..columns {
            losses.extend(rows().zip(&values).map(|(row, value)| value - row[column]));
        }

        let game =
            MatrixGame::in_groups(losses.chunks(values.len()).collect(), vec![types, columns]);
        Ok(game.guess(&self.effort.monitor)?.map(|guess| {
            let ends = at.h.iter().zip(&guess.weights);
            JointStep {
                h: ends.map(|(from, to)| from + radius * (to - from)).collect(),
                promised: -guess.value * radius,
            }
        }))
    }

    /// Rounds the local maximum's weighting to as few bits as keep most of its violation.
    pub fn shorten(&self, maximum: &LocalMaximum) -> Result<Vec<Integer>, Stop> {
        if maximum.violation > NOISE {
            for precision in SHORT_PRECISIONS {
                let h = round_weights(&maximum.h, precision);
                if h.iter().any(|weight| *weight != 0)
                    && let Some(point) = self.point(proportions(&h))?
                    && point.violation >= KEPT_SHARE * maximum.violation
                {
                    return Ok(h);
                }
            }
        }
        Ok(round_weights(&maximum.h, FULL_PRECISION))
    }
}
