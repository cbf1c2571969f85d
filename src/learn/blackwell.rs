//! Blackwell approachability of a polytope menu: the paper's `BlackwellAbort`.

use super::Learner;
use super::experts::{Experts, normalised, on_grid, weights_on_grid};
use crate::base::number::{Rational, ZERO, add_multiple, clear_denominators};
use crate::base::{Error, Monitor, Result, Strategy, or_panic};
use crate::check::Rate;
use crate::game::menu::Menu;
use crate::game::{Matrix, Size};
use crate::lp::{Effort, Field, Floats, Guess, MatrixGame};

/// A float excess below this is below zero exactly, with room to spare.
const CLEARLY_INSIDE: f64 = -1e-9;
/// On a menu that is known to be valid, this much excess is charged to the rounding.
const ROUNDING: f64 = 1e-11;
/// The exact game takes weights of this many bits. They differ from Hedge's by far less than the
/// grid does.
const WEIGHT_BITS: i64 = 50;

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct HalfSpace {
    matrix: Matrix,
    bound: Rational,
    /// The most by which an entry differs from the bound.
    width: Rational,
    /// The entries less the bound, over the width.
    excess: Vec<f64>,
}

impl HalfSpace {
    fn new(matrix: &Matrix, bound: &Rational, monitor: &Monitor) -> Result<Self> {
        let width = (matrix.max() - bound).max(bound - matrix.min());
        let scale = if width.is_zero() {
            Rational::ZERO
        } else {
            Rational::ONE / &width
        };

        let mut excess = Vec::with_capacity(matrix.cells());
        for row in 0..matrix.rows() {
            monitor.poll()?;
            for column in 0..matrix.columns() {
                excess.push(((matrix.get(row, column) - bound) * &scale).to_f64());
            }
        }
        Ok(Self {
            matrix: matrix.clone(),
            bound: bound.clone(),
            width,
            excess,
        })
    }

    /// What the centred entries are multiplied by, for Hedge's weight on this half-space.
    fn exact_factor(&self, weight: f64) -> Rational {
        if self.width.is_zero() {
            return Rational::ZERO;
        }
        let weight = Rational::from_finite(weight) / &self.width;
        weight.floor_to(weight.log2() - WEIGHT_BITS) / Rational::whole(self.matrix.denominator())
    }
}

/// A move, and the weights of the half-spaces that it answers.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct WeightedMove {
    weights: Vec<f64>,
    mix: Strategy,
    /// False once a round has been observed since.
    is_current: bool,
}

/// Keeps the average play near a menu, or proves the menu invalid.
///
/// Hedge weighs the half-spaces, and each move holds their weighted excess to zero whatever the
/// opponent does. If no move can, [`Learner::next_move`] returns [`Error::Aborted`] with an exact
/// witness. That never happens on a valid menu.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct BlackwellAbort {
    size: Size,
    half_spaces: Vec<HalfSpace>,
    experts: Experts,
    /// A move whose excess in floating point is below this needs no exact game.
    accepted_excess: f64,
    last: Option<WeightedMove>,
}

impl BlackwellAbort {
    /// As [`Self::new_with`], with no monitor, and a panic in place of an error.
    #[doc(hidden)]
    pub fn new(menu: &Menu) -> Self {
        or_panic(Self::new_with(menu, &Monitor::default()))
    }

    /// A learner that has seen nothing.
    ///
    /// # Errors
    /// If the menu is a hull, or the monitor stops the call.
    pub fn new_with(menu: &Menu, monitor: &Monitor) -> Result<Self> {
        let mut half_spaces = Vec::new();
        for (matrix, bound) in menu.try_half_spaces()? {
            half_spaces.push(HalfSpace::new(matrix, bound, monitor)?);
        }
        Ok(Self {
            size: menu.shape().size(),
            experts: Experts::new(half_spaces.len().max(1)),
            half_spaces,
            accepted_excess: CLEARLY_INSIDE,
            last: None,
        })
    }

    /// For a menu with a certificate, on which no abort has to be looked for.
    pub(super) fn of_valid(menu: &Menu, monitor: &Monitor) -> Result<Self> {
        Ok(Self {
            accepted_excess: ROUNDING,
            ..Self::new_with(menu, monitor)?
        })
    }

    /// The bound on an average excess, in widths, over `rounds` rounds that are split among `runs` runs.
    pub(super) fn average_cost(&self, rounds: u64, runs: u64) -> Rational {
        Rate::blackwell(self.size.rows, self.half_spaces.len().max(1), runs).average(rounds)
    }

    /// For each half-space, how far above its bound the average can be after some rounds with no
    /// abort.
    ///
    /// With K half-spaces, it is w (2 √(T ln K) + (m + 1) T / 2³⁰) / T, where w is the most by
    /// which an entry of that half-space differs from its bound.
    pub fn excess_bounds(&self, rounds: u64) -> Vec<Rational> {
        let cost = self.average_cost(rounds, 1);
        let half_spaces = self.half_spaces.iter();
        half_spaces
            .map(|half_space| &half_space.width * &cost)
            .collect()
    }

    /// A mix that holds the weighted excess to zero in every column.
    fn answer(&self, weights: &[f64], monitor: &Monitor) -> Result<Strategy> {
        let Size { rows, columns } = self.size;
        let mut table = vec![0.0; rows * columns];
        for (half_space, &weight) in self.half_spaces.iter().zip(weights) {
            monitor.poll_after(table.len())?;
            Floats.add_multiple(&mut table, weight, &half_space.excess);
        }

        let guess = MatrixGame::new(&table, columns, rows).guess(monitor)?;
        if let Some(guess) = &guess {
            let mix = normalised(guess.weights.clone());
            let mut excess = vec![0.0; columns];
            for (&share, row) in mix.iter().zip(table.chunks(columns)) {
                Floats.add_multiple(&mut excess, share, row);
            }
            if excess.iter().all(|&excess| excess < self.accepted_excess) {
                return Ok(on_grid(&mix));
            }
        }
        self.exact_answer(weights, guess.as_ref(), monitor)
    }

    fn exact_answer(
        &self,
        weights: &[f64],
        guess: Option<&Guess>,
        monitor: &Monitor,
    ) -> Result<Strategy> {
        let Size { rows, columns } = self.size;

        // The weighted half-space is `table ≤ allowed`.
        let mut factors = Vec::with_capacity(weights.len());
        let mut allowed = Rational::ZERO;
        for (half_space, &weight) in self.half_spaces.iter().zip(weights) {
            let factor = half_space.exact_factor(weight);
            allowed += half_space.matrix.centre(&half_space.bound) * &factor;
            factors.push(factor);
        }
        let (factors, common) = clear_denominators(&factors);
        let allowed = allowed * Rational::whole(&common);
        let mut table = vec![ZERO; rows * columns];
        for (half_space, factor) in self.half_spaces.iter().zip(&factors) {
            monitor.poll_after(table.len())?;
            add_multiple(&mut table, factor, half_space.matrix.centred());
        }

        let saddle = MatrixGame::new(&table, columns, rows)
            .solve_from(guess, &Effort::guided(monitor))?
            .expect("there is no region");
        if saddle.value > allowed {
            return Err(Error::Aborted(Strategy::of_weights(saddle.reply)));
        }
        Ok(weights_on_grid(saddle.weights))
    }
}

impl Learner for BlackwellAbort {
    fn next_move(&mut self) -> Result<Strategy> {
        self.next_move_with(&Monitor::default())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.observe_with(reply, &Monitor::default())
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        if let Some(last) = self.last.as_ref().filter(|last| last.is_current) {
            return Ok(last.mix.clone());
        }

        let weights = self.experts.probabilities();
        let mix = match self.last.take() {
            Some(last) if last.weights == weights => last.mix,
            _ => self.answer(&weights, monitor)?,
        };
        self.last = Some(WeightedMove {
            weights,
            mix: mix.clone(),
            is_current: true,
        });
        Ok(mix)
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.size.columns)?;
        let x = self.next_move_with(monitor)?;
        let y: Vec<f64> = reply.floats().collect();
        let mut cells = Vec::with_capacity(x.actions() * y.len());
        for row in x.floats() {
            cells.extend(y.iter().map(|column| row * column));
        }

        // An excess lies in [−1, 1], and a gain in [0, 1].
        let gain = |half_space: &HalfSpace| (1.0 + Floats.dot(&half_space.excess, &cells)) / 2.0;
        let gains: Vec<f64> = self.half_spaces.iter().map(gain).collect();
        self.experts.credit(&gains, 1.0);
        if let Some(last) = &mut self.last {
            last.is_current = false;
        }
        Ok(())
    }
}
