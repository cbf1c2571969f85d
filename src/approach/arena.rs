//! One piece as the oracle sees it: a stack of tables, indexed by type and column.
//!
//! Each type's payoffs are divided by a power of two near their range, so that all types weigh
//! alike. The certificate's `scales` undo this.

use std::sync::OnceLock;

use crate::certificate::{Answer, Number};
use crate::game::{Game, Matrix};
use crate::number::{Integer, ONE, Rational, ZERO, add_product, clear_denominators};

/// The two arithmetics in which the oracle builds its tables.
pub(super) trait Scalar: Clone + Default {
    fn add_product(&mut self, left: &Self, right: &Self);
    fn is_zero(&self) -> bool;
}

impl Scalar for f64 {
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self += left * right;
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

impl Scalar for Integer {
    fn add_product(&mut self, left: &Self, right: &Self) {
        add_product(self, left, right);
    }

    fn is_zero(&self) -> bool {
        *self == ZERO
    }
}

pub(super) fn add_multiple<T: Scalar>(sums: &mut [T], factor: &T, terms: &[T]) {
    if !factor.is_zero() {
        sums.iter_mut()
            .zip(terms)
            .for_each(|(sum, term)| sum.add_product(factor, term));
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Arena<'a> {
    pub(super) game: &'a Game,
    pub(super) actions: Vec<usize>,
    /// The actions that the piece must match to be a best response. None for the class `general`.
    pub(super) rivals: Vec<usize>,
    /// Whether covers split the simplex of weightings, rather than that of the opponent's mixes.
    pub(super) splits_types: bool,
}

/// The piece's numbers for given caps.
pub(super) struct Tables<T> {
    /// By action, type and column: the payoff less the cap.
    pub excess: Vec<T>,
    /// By rival and column: the piece's lead over it.
    pub leads: Vec<T>,
}

/// Caps, with the piece's tables in floating point and, on demand, exactly.
pub(super) struct Setting<'a> {
    pub arena: &'a Arena<'a>,
    pub caps: &'a [Rational],
    pub float: Tables<f64>,
    exact: OnceLock<Tables<Integer>>,
}

impl<'a> Arena<'a> {
    /// Covers split the smaller simplex.
    pub fn new(game: &'a Game, actions: Vec<usize>, rivals: Vec<usize>) -> Self {
        Self {
            game,
            actions,
            rivals,
            splits_types: game.types() <= game.columns(),
        }
    }

    /// The number of coordinates on the split simplex, and on the other.
    pub(super) fn axes(&self) -> (usize, usize) {
        let (types, columns) = (self.game.types(), self.game.columns());
        if self.splits_types {
            (types, columns)
        } else {
            (columns, types)
        }
    }

    /// An answer has a weight for each action, then a multiplier for each type and rival.
    pub(super) fn answer_length(&self) -> usize {
        self.actions.len() + self.game.types() * self.rivals.len()
    }

    /// What a matrix's floats are multiplied by, relative to its payoffs, up to a common factor.
    pub(super) fn scale(&self, matrix: &Matrix) -> Integer {
        let learner = Some(self.game.learner()).filter(|_| !self.rivals.is_empty());
        let largest = self
            .game
            .payoffs()
            .iter()
            .chain(learner)
            .map(|matrix| matrix.exponent())
            .max();
        ONE << (largest.expect("there is a type") - matrix.exponent())
    }

    pub(super) fn setting(&'a self, caps: &'a [Rational]) -> Setting<'a> {
        let (payoffs, learner) = (self.game.payoffs(), self.game.learner());
        // A cap far outside the payoffs says the same when it is moved nearer.
        let limits: Vec<f64> = payoffs
            .iter()
            .zip(caps)
            .map(|(payoff, cap)| payoff.float_of(cap).clamp(-4.0, 4.0))
            .collect();
        let mut excess = Vec::new();
        for &action in &self.actions {
            for (payoff, limit) in payoffs.iter().zip(&limits) {
                excess.extend(payoff.float_row(action).iter().map(|entry| entry - limit));
            }
        }
        let leads = self
            .rivals
            .iter()
            .flat_map(|&rival| learner.float_lead(self.actions[0], rival))
            .collect();
        Setting {
            arena: self,
            caps,
            float: Tables { excess, leads },
            exact: OnceLock::new(),
        }
    }

    /// One answer's weights, as the certificate records them.
    pub(super) fn record(&self, weights: &[Integer]) -> Answer {
        let (mix, multipliers) = weights.split_at(self.actions.len());
        let used = multipliers
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        let record = |(place, weight): (usize, &Integer)| {
            let scaled = weight * self.scale(self.game.learner());
            (
                place / self.rivals.len(),
                self.rivals[place % self.rivals.len()],
                Number::from(&scaled),
            )
        };
        Answer {
            mix: Number::sparse(self.actions.iter().copied().zip(mix)),
            multipliers: used.map(record).collect(),
        }
    }
}

impl Setting<'_> {
    /// The float tables without their rounding, all times one positive number.
    pub fn exact(&self) -> &Tables<Integer> {
        self.exact.get_or_init(|| {
            let (arena, learner) = (self.arena, self.arena.game.learner());
            let unit = |matrix: &Matrix| {
                Rational::power_of_two(-matrix.exponent()) / Rational::whole(matrix.denominator())
            };
            // Per type, the worth of a centred entry and of the cap; last, that of a lead.
            let pairs = arena
                .game
                .payoffs()
                .iter()
                .zip(self.caps)
                .flat_map(|(payoff, cap)| [unit(payoff), payoff.centre(cap) * unit(payoff)]);
            let (factors, _) =
                clear_denominators(&pairs.chain([unit(learner)]).collect::<Vec<_>>());
            let mut excess = Vec::new();
            for &action in &arena.actions {
                for (payoff, [unit, cap]) in arena.game.payoffs().iter().zip(factors.as_chunks().0)
                {
                    excess.extend(payoff.row(action).iter().map(|entry| entry * unit - cap));
                }
            }
            let leads = arena
                .rivals
                .iter()
                .flat_map(|&rival| learner.lead(arena.actions[0], rival));
            Tables {
                excess,
                leads: leads
                    .map(|lead| lead * &factors[factors.len() - 1])
                    .collect(),
            }
        })
    }
}

impl<T: Scalar> Tables<T> {
    /// The game in `y` for a weighting `h`: a row per action, then the region's rows.
    pub fn given_weighting(&self, h: &[T], columns: usize) -> Vec<T> {
        let mut rows = vec![T::default(); self.excess.len() / h.len()];
        for (row, table) in rows
            .chunks_mut(columns)
            .zip(self.excess.chunks(h.len() * columns))
        {
            h.iter()
                .zip(table.chunks(columns))
                .for_each(|(weight, line)| add_multiple(row, weight, line));
        }
        rows.extend_from_slice(&self.leads);
        rows
    }

    /// The game in `h` for a mix `y`: a row per action.
    pub fn given_mix(&self, y: &[T]) -> Vec<T> {
        let dot = |line: &[T]| {
            let mut sum = T::default();
            line.iter()
                .zip(y)
                .for_each(|(entry, weight)| sum.add_product(entry, weight));
            sum
        };
        self.excess.chunks(y.len()).map(dot).collect()
    }

    /// For each weight of an answer, what it adds, by coordinate of the split simplex and then of the other.
    pub fn layers(&self, arena: &Arena) -> Vec<T> {
        let (types, columns) = (arena.game.types(), arena.game.columns());
        let mut layers = self.excess.clone();
        for owner in 0..types {
            for lead in self.leads.chunks(columns) {
                let start = layers.len();
                layers.resize(start + types * columns, T::default());
                layers[start + owner * columns..][..columns].clone_from_slice(lead);
            }
        }
        if arena.splits_types {
            return layers;
        }
        let transposed = |layer| {
            (0..columns).flat_map(move |column| <[T]>::iter(layer).skip(column).step_by(columns))
        };
        layers
            .chunks(types * columns)
            .flat_map(transposed)
            .cloned()
            .collect()
    }
}
