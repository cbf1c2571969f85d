//! Blackwell approachability of a polytope menu: the paper's `BlackwellAbort`.

use super::Learner;
use super::experts::{Experts, learning_cost, normalised, on_grid};
use crate::game::{Matrix, Strategy};
use crate::lp::{Effort, minimax};
use crate::lp::{Field, Floats};
use crate::menu::Menu;
use crate::number::{Rational, ZERO, add_multiple, clear_denominators};
use crate::{Error, Result};

/// A float excess below this is below zero exactly, with room to spare.
const CLEARLY_INSIDE: f64 = -1e-9;
/// On a menu that is known to be valid, this much excess is charged to the rounding.
const ROUNDING: f64 = 1e-11;

#[derive(Debug, Clone)]
struct HalfSpace {
    matrix: Matrix,
    bound: Rational,
    /// The most by which an entry differs from the bound.
    width: Rational,
    /// The entries less the bound, over the width.
    excess: Vec<f64>,
}

/// Keeps the average play near a menu, or proves the menu invalid.
///
/// Hedge weighs the half-spaces, and each move holds their weighted excess to zero whatever the
/// opponent does. If no move can, [`Learner::next_move`] returns [`Error::Aborted`] with an exact
/// witness. That never happens on a valid menu.
#[derive(Debug, Clone)]
pub struct BlackwellAbort {
    size: crate::game::Size,
    half_spaces: Vec<HalfSpace>,
    experts: Experts,
    known_valid: bool,
    /// The last move, and the weights that it answers.
    next: Option<(Strategy, Vec<f64>)>,
    fresh: bool,
}

impl BlackwellAbort {
    /// A learner that has seen nothing.
    pub fn new(menu: &Menu) -> Self {
        let half_space = |(matrix, bound): &(Matrix, Rational)| {
            let width = (matrix.max() - bound).max(bound - matrix.min());
            let scale = if width.is_zero() {
                Rational::ZERO
            } else {
                Rational::ONE / &width
            };
            let excess = matrix
                .to_rows()
                .iter()
                .flatten()
                .map(|entry| ((entry - bound) * &scale).to_f64())
                .collect();
            HalfSpace {
                matrix: matrix.clone(),
                bound: bound.clone(),
                width,
                excess,
            }
        };
        let half_spaces: Vec<HalfSpace> = menu.half_spaces().iter().map(half_space).collect();
        let experts = Experts::new(half_spaces.len().max(1));
        Self {
            size: menu.shape().size(),
            half_spaces,
            experts,
            known_valid: false,
            next: None,
            fresh: false,
        }
    }

    /// For a menu with a certificate, on which no abort has to be looked for.
    pub(super) fn of_valid(menu: &Menu) -> Self {
        Self {
            known_valid: true,
            ..Self::new(menu)
        }
    }

    /// The bound on a total excess, in widths, over `rounds` rounds that are split among `runs` runs.
    pub(super) fn cost(&self, rounds: u64, runs: u64) -> Rational {
        let count = self.half_spaces.len().max(1);
        learning_cost(
            4.0 * rounds as f64 * runs as f64,
            count,
            self.size.rows + 1,
            rounds,
        )
    }

    /// For each half-space, how far above its bound the average can be after some rounds with no abort.
    ///
    /// With K half-spaces, it is w (2 √(T ln K) + (m + 1) T / 2³⁰) / T, where w is the most by
    /// which an entry of that half-space differs from its bound.
    pub fn excess_bounds(&self, rounds: u64) -> Vec<Rational> {
        let cost = super::experts::per_round(self.cost(rounds, 1), rounds);
        self.half_spaces
            .iter()
            .map(|half_space| &half_space.width * &cost)
            .collect()
    }

    fn answer(&self, weights: &[f64]) -> Result<Strategy> {
        let crate::game::Size { rows, columns } = self.size;
        let mut table = vec![0.0; rows * columns];
        self.half_spaces
            .iter()
            .zip(weights)
            .for_each(|(half_space, &weight)| {
                Floats.add_multiple(&mut table, weight, &half_space.excess)
            });
        let guess = minimax::guess_in_groups(
            &table.chunks(columns).collect::<Vec<_>>(),
            &[rows],
            f64::NEG_INFINITY,
        );
        if let Some(guess) = &guess {
            let (mix, mut excess) = (normalised(guess.weights.clone()), vec![0.0; columns]);
            mix.iter()
                .zip(table.chunks(columns))
                .for_each(|(&weight, row)| Floats.add_multiple(&mut excess, weight, row));
            if excess.iter().all(|&excess| {
                excess
                    < if self.known_valid {
                        ROUNDING
                    } else {
                        CLEARLY_INSIDE
                    }
            }) {
                return Ok(on_grid(&mix));
            }
        }
        // Exactly, for weights that are short and differ from these by a part in 2^50.
        let (mut factors, mut allowed) = (Vec::new(), Rational::ZERO);
        for (half_space, &weight) in self.half_spaces.iter().zip(weights) {
            let weight = match &half_space.width {
                width if width.is_zero() => Rational::ZERO,
                width => {
                    let weight = Rational::from_finite(weight) / width;
                    weight.floor_to(weight.log2() - 50)
                }
            };
            factors.push(weight / Rational::whole(half_space.matrix.denominator()));
            allowed += half_space.matrix.centre(&half_space.bound) * &factors[factors.len() - 1];
        }
        let ((factors, common), mut table) =
            (clear_denominators(&factors), vec![ZERO; rows * columns]);
        self.half_spaces
            .iter()
            .zip(&factors)
            .for_each(|(half_space, factor)| {
                add_multiple(&mut table, factor, &half_space.matrix.centred())
            });
        let saddle = minimax::solve_from(
            &table,
            columns,
            rows,
            guess.as_ref(),
            &Effort::guided(&crate::Monitor::default()),
        )?
        .expect("there is no region");
        if saddle.value > allowed * Rational::whole(&common) {
            return Err(Error::Aborted(Strategy::of_weights(saddle.reply)));
        }
        Ok(on_grid(
            &Strategy::of_weights(saddle.weights)
                .floats()
                .collect::<Vec<_>>(),
        ))
    }
}

impl Learner for BlackwellAbort {
    fn next_move(&mut self) -> Result<Strategy> {
        if !self.fresh {
            let weights = self.experts.probabilities();
            if self
                .next
                .as_ref()
                .is_none_or(|(_, answered)| *answered != weights)
            {
                self.next = Some((self.answer(&weights)?, weights));
            }
            self.fresh = true;
        }
        Ok(self.next.as_ref().expect("it was just made").0.clone())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        reply.expect_actions(self.size.columns)?;
        let y: Vec<f64> = reply.floats().collect();
        let cells: Vec<f64> = self
            .next_move()?
            .floats()
            .flat_map(|row| y.iter().map(move |column| row * column))
            .collect();
        let gains: Vec<f64> = self
            .half_spaces
            .iter()
            .map(|half_space| (1.0 + Floats.dot(&half_space.excess, &cells)) / 2.0)
            .collect();
        self.experts.credit(&gains, 1.0);
        self.fresh = false;
        Ok(())
    }
}
