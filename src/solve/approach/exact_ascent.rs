//! The local ascent of `ascent`, in exact arithmetic, for where floating point is off or too coarse.
//!
//! The benchmark `gaps` would show a change in the tuned numbers here.

use super::ascent::{DEEP_ENOUGH, FIRST_HALVINGS, PENALTY_BITS};
use super::violation::Violation;
use crate::base::Stop;
use crate::base::number::{
    Integer, ONE, Rational, ZERO, dot, most_bits, proportions, round_to_total,
};
use crate::lp::{MatrixGame, Saddle};

/// Fewer than in floating point, since each step is far dearer.
const MAX_STEPS: usize = 12;
/// A weighting is kept to this many bits more than the payoffs have. Each exact step multiplies the
/// length of the numbers, and the cuts feed the next caps, so they would grow without end.
const EXTRA_BITS: i64 = 64;

/// A mix that is no longer than this may pass through a corner of the valid caps, so it is kept.
const LONG_MIX_BITS: i64 = 200;
/// A rounded mix sums to 2 to this power. All such cuts then have one denominator.
const MIX_BITS: u32 = 30;

/// A weighting, the best mix for it, and their violation on the scale of the exact tables.
pub(super) struct ExactPoint {
    /// The weighting of the types. Like the mix `y`, it is given up to a common factor.
    pub h: Vec<Integer>,
    pub y: Vec<Integer>,
    pub violation: Rational,
}

struct ExactJointStep {
    h: Vec<Integer>,
    slope: Rational,
}

impl Violation<'_> {
    fn solve(&self, entries: &[Integer], width: usize) -> Result<Saddle, Stop> {
        let saddle =
            MatrixGame::new(entries, width, self.piece.actions.len()).solve(self.effort)?;
        Ok(saddle.expect("a piece is a best response to something"))
    }

    /// The point of `h`, once that is cut down to a useful length.
    pub fn exact_point(&self, mut h: Vec<Integer>) -> Result<ExactPoint, Stop> {
        let game = self.piece.game;
        let payoff_bits = game.payoffs().iter().map(|payoff| payoff.line().bits).max();
        let dropped = (most_bits(&h) - payoff_bits.unwrap_or(0) - EXTRA_BITS).max(0);
        for weight in &mut h {
            *weight >>= dropped;
        }

        let saddle = self.solve(&self.exact()?.given_weighting(&h), game.columns())?;
        Ok(ExactPoint {
            violation: saddle.value / Rational::whole(&h.iter().sum()),
            y: saddle.reply,
            h,
        })
    }

    /// The same point with a rounded mix, unless that is short already, or could leave a region.
    pub fn with_short_mix(&self, point: ExactPoint) -> Result<ExactPoint, Stop> {
        if most_bits(&point.y) <= LONG_MIX_BITS || !self.piece.rivals.is_empty() {
            return Ok(point);
        }
        let y = round_to_total(&proportions(&point.y), MIX_BITS);
        let rows = self.exact()?.given_weighting(&point.h);
        let least = rows.chunks(y.len()).map(|row| dot(row, &y)).min();
        let totals = point.h.iter().sum::<Integer>() << MIX_BITS;
        Ok(ExactPoint {
            violation: Rational::ratio(&least.expect("there is an action"), &totals),
            h: point.h,
            y,
        })
    }

    pub fn exact_weighting(&self, y: &[Integer]) -> Result<Vec<Integer>, Stop> {
        let saddle = self.solve(&self.exact()?.given_mix(y), self.piece.game.types())?;
        Ok(saddle.reply)
    }

    /// One turn of each side. Both are then vertices of their programs, so the cut can pass exactly
    /// through a corner of the valid caps.
    pub fn exact_turn(&self, from: &ExactPoint) -> Result<ExactPoint, Stop> {
        self.exact_point(self.exact_weighting(&from.y)?)
    }

    pub fn exact_ascent(&self, h: Vec<Integer>) -> Result<ExactPoint, Stop> {
        let higher = |from: ExactPoint, to: ExactPoint| {
            if to.violation > from.violation {
                to
            } else {
                from
            }
        };
        let mut at = self.exact_point(h)?;
        // The trust radius is 2^-halvings.
        let mut halvings = FIRST_HALVINGS;

        for _ in 0..MAX_STEPS {
            let turned = self.exact_turn(&at)?;
            at = higher(at, turned);

            let ExactJointStep { h, slope } = self.exact_joint_step(&at, halvings)?;
            let before = at.violation.clone();
            let cannot_reach_zero = slope <= -&before;
            let is_deep_enough = &slope * Rational::from(DEEP_ENOUGH) <= before;
            if cannot_reach_zero || is_deep_enough {
                break;
            }

            at = higher(at, self.exact_point(h)?);
            let half_promised = slope * Rational::power_of_two(-halvings - 1);
            let model_held = &at.violation - before > half_promised;
            halvings = if model_held {
                (halvings - 1).max(0)
            } else {
                halvings + 2
            };
        }
        Ok(at)
    }

    /// Solves the program at the top of `ascent`. Since `h` and `y` are only in proportion, every
    /// entry is a violation times both of their totals.
    fn exact_joint_step(&self, at: &ExactPoint, halvings: i64) -> Result<ExactJointStep, Stop> {
        let types = at.h.len();
        let columns = at.y.len();
        let actions = self.piece.actions.len();
        let h_total: Integer = at.h.iter().sum();
        let y_total: Integer = at.y.iter().sum();
        let both_totals = Rational::whole(&(&h_total * &y_total));
        let least = (&at.violation * &both_totals).floor();

        // `E_a·y` for each action, and `h·E_a` for each action and penalty. A penalty's constant
        // `v` cancels in both brackets, and is left out.
        let by_type = self.exact()?.given_mix(&at.y);
        let mut by_column = self.exact()?.given_weighting(&at.h);
        let penalty = &h_total << PENALTY_BITS;
        for lead in &mut by_column[actions * columns..] {
            *lead *= &penalty;
        }
        let rows = || by_column.chunks(columns);
        let values: Vec<Integer> = rows().map(|row| dot(row, &at.y)).collect();

        // The first bracket for each type, then the second for each column, negated.
        let mut losses = Vec::with_capacity((types + columns) * values.len());
        for type_index in 0..types {
            for (row, value) in values.iter().enumerate() {
                let (rise, margin) = if row < actions {
                    (
                        &by_type[row * types + type_index] * &h_total - value,
                        value - &least,
                    )
                } else {
                    (ZERO, value.clone())
                };
                losses.push(-rise - (margin << halvings));
            }
        }
        for column in 0..columns {
            losses.extend(
                rows()
                    .zip(&values)
                    .map(|(row, value)| value - &row[column] * &y_total),
            );
        }

        let saddle =
            MatrixGame::in_groups(losses.chunks(values.len()).collect(), vec![types, columns])
                .solve_from(None, self.effort)?
                .expect("there is no region");

        // (1 − r) h + r p, times 2^halvings and the totals of `h` and `p`.
        let p = &saddle.weights[..types];
        let kept = p.iter().sum::<Integer>() * ((ONE << halvings) - ONE);
        let ends = at.h.iter().zip(p);
        Ok(ExactJointStep {
            h: ends
                .map(|(from, to)| from * &kept + to * &h_total)
                .collect(),
            slope: -saddle.value / both_totals,
        })
    }
}
