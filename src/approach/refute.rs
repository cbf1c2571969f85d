//! Cuts, in exact arithmetic: fix `h` and solve for `y`, fix `y` and solve for `h`, and repeat.

use super::arena::Setting;
use crate::certificate::{self, Number};
use crate::lp::Effort;
use crate::lp::minimax::{self, Saddle};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, Rational, bits, dot, float_ratio, reduce};

/// Valid caps `c` satisfy `h·c ≥ floor`, because the piece must answer `y`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cut {
    pub h: Vec<Integer>,
    pub y: Vec<Integer>,
    pub floor: Rational,
}

impl Cut {
    pub fn witness(&self) -> certificate::Witness {
        certificate::Witness {
            h: Number::sparse(self.h.iter().enumerate()),
            y: Number::sparse(self.y.iter().enumerate()),
        }
    }
}

/// A weighting, the best mix for it, and their violation.
struct Point {
    h: Vec<Integer>,
    y: Vec<Integer>,
    height: Rational,
}

impl Setting<'_> {
    fn exact_mix(&self, h: &[Integer], effort: &Effort) -> Result<Saddle, Stop> {
        let columns = self.arena.game.columns();
        let saddle = minimax::solve(
            &self.exact().given_weighting(h, columns),
            columns,
            self.arena.actions.len(),
            effort,
        )?;
        Ok(saddle.expect("a piece is a best response to something"))
    }

    pub fn exact_weighting(&self, y: &[Integer], effort: &Effort) -> Result<Vec<Integer>, Stop> {
        let saddle = minimax::solve(
            &self.exact().given_mix(y),
            self.arena.game.types(),
            self.arena.actions.len(),
            effort,
        )?;
        Ok(saddle.expect("there is no region").reply)
    }

    /// Each exact step multiplies the length of the numbers, and the cuts feed the next caps.
    fn exact_point(&self, mut h: Vec<Integer>, effort: &Effort) -> Result<Point, Stop> {
        let useful = 64
            + self
                .arena
                .game
                .payoffs()
                .iter()
                .map(|payoff| payoff.line().bits)
                .max()
                .unwrap_or(0);
        let spare = (h.iter().map(bits).max().unwrap_or(0) - useful).max(0);
        h.iter_mut().for_each(|weight| *weight >>= spare);
        let mix = self.exact_mix(&h, effort)?;
        Ok(Point {
            height: &mix.value / Rational::whole(&h.iter().sum()),
            h,
            y: mix.reply,
        })
    }

    /// One exact turn of each side, which can land on a corner of the valid caps.
    pub fn polish(&self, h: &[Integer], effort: &Effort) -> Result<Vec<Integer>, Stop> {
        Ok(self
            .exact_point(
                self.exact_weighting(&self.exact_mix(h, effort)?.reply, effort)?,
                effort,
            )?
            .h)
    }

    /// The exact twin of [`Self::climb`]. Returns the weighting reached, and its violation in some unit.
    pub fn exact_climb(
        &self,
        h: Vec<Integer>,
        steps: usize,
        effort: &Effort,
    ) -> Result<(Vec<Integer>, Rational), Stop> {
        let (mut at, mut halvings) = (self.exact_point(h, effort)?, 2);
        let higher = |from: Point, h| {
            self.exact_point(h, effort)
                .map(|to| if to.height > from.height { to } else { from })
        };
        for _ in 0..steps {
            let turned = self.exact_weighting(&at.y, effort)?;
            at = higher(at, turned)?;
            let ((h, slope), height) = (
                self.exact_joint_step(&at, halvings, effort)?,
                at.height.clone(),
            );
            if slope <= -&height || &slope * Rational::from(16) <= height {
                break;
            }
            at = higher(at, h)?;
            let kept = &at.height - height > slope * Rational::power_of_two(-halvings - 1);
            halvings = if kept {
                (halvings - 1).max(0)
            } else {
                halvings + 2
            };
        }
        Ok((at.h, at.height))
    }

    /// The exact twin of the joint step, with a reach of `2^-halvings`. Returns `h` and the model's slope.
    fn exact_joint_step(
        &self,
        at: &Point,
        halvings: i64,
        effort: &Effort,
    ) -> Result<(Vec<Integer>, Rational), Stop> {
        let (types, columns, actions) = (at.h.len(), at.y.len(), self.arena.actions.len());
        let (h_total, y_total): (Integer, Integer) = (at.h.iter().sum(), at.y.iter().sum());
        // Every entry below is a violation times both totals.
        let height = (&at.height * Rational::whole(&(&h_total * &y_total))).floor();
        let (by_type, mut by_column) = (
            self.exact().given_mix(&at.y),
            self.exact().given_weighting(&at.h, columns),
        );
        by_column[actions * columns..]
            .iter_mut()
            .for_each(|lead| *lead *= &h_total << 4u32);
        let rows: Vec<(usize, &[Integer])> = by_column.chunks(columns).enumerate().collect();
        let now: Vec<Integer> = rows.iter().map(|(_, row)| dot(row, &at.y)).collect();
        let type_loss = |owner: usize, row: usize| match by_type.get(row * types + owner) {
            Some(entry) => &now[row] - entry * &h_total - ((&now[row] - &height) << halvings),
            None => -(&now[row] << halvings),
        };
        let for_type = |owner| (0..rows.len()).map(|row| type_loss(owner, row)).collect();
        let for_column = |column: usize| {
            rows.iter()
                .map(|(row, entries)| &now[*row] - &entries[column] * &y_total)
                .collect()
        };
        let losses: Vec<Vec<Integer>> = (0..types)
            .map(for_type)
            .chain((0..columns).map(for_column))
            .collect();
        let losses: Vec<&[Integer]> = losses.iter().map(Vec::as_slice).collect();
        let saddle = minimax::solve_in_groups(&losses, &[types, columns], None, effort)?
            .expect("there is no region");
        let stays = saddle.weights[..types].iter().sum::<Integer>() * ((ONE << halvings) - ONE);
        let h =
            at.h.iter()
                .zip(&saddle.weights)
                .map(|(from, to)| from * &stays + to * &h_total)
                .collect();
        Ok((h, -saddle.value / Rational::whole(&(&h_total * y_total))))
    }

    /// The deepest cut for `h`, if it cuts these caps off.
    pub fn cut(&self, mut h: Vec<Integer>, effort: &Effort) -> Result<Option<Cut>, Stop> {
        let mix = self.exact_mix(&h, effort)?;
        if !mix.value.is_positive() {
            return Ok(None);
        }
        let (arena, y) = (self.arena, mix.reply);
        let payoffs = arena.game.payoffs();
        h.iter_mut()
            .zip(payoffs)
            .for_each(|(weight, payoff)| *weight *= arena.scale(payoff));
        reduce(&mut h);
        let total: Integer = y.iter().sum();
        let paid = |&action: &usize| {
            let used = h.iter().zip(payoffs).filter(|(weight, _)| **weight != 0);
            used.map(|(weight, payoff)| {
                Rational::whole(weight) * payoff.uncentre(&dot(payoff.row(action), &y), &total)
            })
            .sum()
        };
        let floor = arena
            .actions
            .iter()
            .map(paid)
            .min()
            .expect("a piece has an action");
        Ok(Some(Cut { h, y, floor }))
    }
}

pub(super) fn proportions(weights: &[Integer]) -> Vec<f64> {
    let total: Integer = weights.iter().sum();
    weights
        .iter()
        .map(|weight| float_ratio(weight, &total))
        .collect()
}
