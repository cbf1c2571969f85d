//! A piece's violation for given caps, as tables in floating point and in integers.
//!
//! The benchmark `gaps` would show a change in the tuned numbers here.

use std::sync::OnceLock;

use super::piece::{Piece, Simplex};
use crate::base::number::{Integer, Rational, ZERO, add_product, clear_denominators};
use crate::base::{Monitor, Stop};
use crate::lp::Effort;

/// Floating point cannot tell the sign of a violation smaller than this.
///
/// Where a sign is in doubt, the entries of the tables are at most 2 in size. A violation is a mean
/// of entries, and a cell's condition is a sum of two means. So each rounding on the way costs at
/// most `4 · 2⁻⁵³`, and this covers 45 roundings that all err one way, or some 2,000 that err at
/// random. That is no proof, and none is needed: a cut is confirmed exactly, and a cell that passed
/// wrongly would be rejected by the checker.
pub(super) const NOISE: f64 = 2e-14;

/// The floats of the payoffs lie in [−1, 1]. A cap beyond this says the same as one at it, and would
/// drown the other types in rounding.
const FARTHEST_CAP: f64 = 4.0;

/// The two arithmetics in which the oracle builds its tables.
pub(super) trait Scalar: Clone + Default {
    fn add(&mut self, term: &Self);
    fn add_product(&mut self, left: &Self, right: &Self);
    fn is_zero(&self) -> bool;
}

impl Scalar for f64 {
    fn add(&mut self, term: &Self) {
        *self += term;
    }

    fn add_product(&mut self, left: &Self, right: &Self) {
        *self += left * right;
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

impl Scalar for Integer {
    fn add(&mut self, term: &Self) {
        *self += term;
    }

    fn add_product(&mut self, left: &Self, right: &Self) {
        add_product(self, left, right);
    }

    fn is_zero(&self) -> bool {
        *self == ZERO
    }
}

/// `sums += Σ weights[r] * (row r of the table)`.
pub(super) fn add_rows<T: Scalar>(sums: &mut [T], weights: &[T], table: &[T]) {
    for (weight, row) in weights.iter().zip(table.chunks(sums.len())) {
        if weight.is_zero() {
            continue;
        }
        for (sum, entry) in sums.iter_mut().zip(row) {
            sum.add_product(weight, entry);
        }
    }
}

pub(super) struct Tables<T> {
    types: usize,
    columns: usize,
    /// By action, type and column: the payoff less the cap.
    pub excess: Vec<T>,
    /// The piece's lead over each rival, in each column.
    leads: Vec<T>,
}

pub(super) struct Violation<'a> {
    pub piece: &'a Piece<'a>,
    pub effort: &'a Effort,
    caps: &'a [Rational],
    pub float: Tables<f64>,
    /// Built on demand, since most questions are settled without it.
    exact: OnceLock<Result<Tables<Integer>, Stop>>,
}

impl<'a> Violation<'a> {
    pub fn new(piece: &'a Piece<'a>, caps: &'a [Rational], effort: &'a Effort) -> Self {
        let game = piece.game;
        debug_assert_eq!(caps.len(), game.types());
        let float_caps: Vec<f64> = (game.payoffs().iter().zip(caps))
            .map(|(payoff, cap)| payoff.float_of(cap).clamp(-FARTHEST_CAP, FARTHEST_CAP))
            .collect();

        let mut float = Tables::empty(piece);
        for &action in &piece.actions {
            for (payoff, cap) in game.payoffs().iter().zip(&float_caps) {
                float
                    .excess
                    .extend(payoff.float_row(action).iter().map(|entry| entry - cap));
            }
        }
        for &rival in &piece.rivals {
            float
                .leads
                .extend(game.learner().float_lead(piece.actions[0], rival));
        }
        Self {
            piece,
            effort,
            caps,
            float,
            exact: OnceLock::new(),
        }
    }

    /// The float tables without their rounding, all times one positive number.
    pub fn exact(&self) -> Result<&Tables<Integer>, Stop> {
        let tables = self.exact.get_or_init(|| self.build_exact());
        tables.as_ref().map_err(|stop| *stop)
    }

    fn build_exact(&self) -> Result<Tables<Integer>, Stop> {
        let Piece {
            game,
            actions,
            rivals,
        } = self.piece;

        // On the scale of the floats: per type a centred unit and the cap, and last a lead's unit.
        let mut factors = Vec::with_capacity(2 * game.types() + 1);
        for (payoff, cap) in game.payoffs().iter().zip(self.caps) {
            let unit = payoff.float_unit();
            let cap = payoff.centre(cap) * &unit;
            factors.extend([unit, cap]);
        }
        factors.push(game.learner().float_unit());
        let (factors, _) = clear_denominators(&factors);
        let (by_type, lead_unit) = factors.as_chunks::<2>();

        let mut exact = Tables::empty(self.piece);
        for &action in actions {
            self.effort.poll()?;
            for (payoff, [unit, cap]) in game.payoffs().iter().zip(by_type) {
                exact
                    .excess
                    .extend(payoff.row(action).iter().map(|entry| entry * unit - cap));
            }
        }
        for &rival in rivals {
            let leads = game.learner().lead(actions[0], rival);
            exact.leads.extend(leads.map(|lead| lead * &lead_unit[0]));
        }
        Ok(exact)
    }
}

impl<T: Scalar> Tables<T> {
    fn empty(piece: &Piece) -> Self {
        Self {
            types: piece.game.types(),
            columns: piece.game.columns(),
            excess: Vec::new(),
            leads: Vec::new(),
        }
    }

    /// The game in `y` for a weighting `h`: a row per action, then the region's rows.
    pub fn given_weighting(&self, h: &[T]) -> Vec<T> {
        debug_assert_eq!(h.len(), self.types);
        let mut rows = vec![T::default(); self.excess.len() / self.types];
        let tables = self.excess.chunks(self.types * self.columns);
        for (row, table) in rows.chunks_mut(self.columns).zip(tables) {
            add_rows(row, h, table);
        }
        rows.extend_from_slice(&self.leads);
        rows
    }

    /// The game in `h` for a mix `y`: a row per action.
    pub fn given_mix(&self, y: &[T]) -> Vec<T> {
        debug_assert_eq!(y.len(), self.columns);
        let dot = |line: &[T]| {
            let mut sum = T::default();
            for (entry, weight) in line.iter().zip(y) {
                sum.add_product(entry, weight);
            }
            sum
        };
        self.excess.chunks(self.columns).map(dot).collect()
    }

    /// For each weight of an answer, the *layer* that a unit of it adds to the answer's table. A
    /// layer has a row per coordinate of the split simplex.
    pub fn layers(&self, split: Simplex, monitor: &Monitor) -> Result<Vec<T>, Stop> {
        let Self { types, columns, .. } = *self;

        // A multiplier adds a rival's lead to one type's row.
        let mut layers = self.excess.clone();
        for type_index in 0..types {
            monitor.poll()?;
            for lead in self.leads.chunks(columns) {
                let start = layers.len();
                layers.resize(start + types * columns, T::default());
                layers[start + type_index * columns..][..columns].clone_from_slice(lead);
            }
        }
        if split == Simplex::Types {
            return Ok(layers);
        }

        let mut transposed = Vec::with_capacity(layers.len());
        for layer in layers.chunks(types * columns) {
            monitor.poll_after(layer.len())?;
            for column in 0..columns {
                transposed.extend(layer.iter().skip(column).step_by(columns).cloned());
            }
        }
        Ok(transposed)
    }
}
