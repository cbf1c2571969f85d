//! An answer of a piece, and its table `G`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::integer::Integer;
use super::numbers::{Mix, Sparse, mix, pair_weights, positive, require_count, total};
use super::{Checked, Context, Locate, require};
use crate::check::Class;
use crate::check::certificate::{Answer, Piece};

/// The products that all of a type's answers need, which may be long. Its cap is `p / q`.
pub(super) struct Factors<T> {
    /// `s_i q`.
    pub of_payoffs: T,
    /// `s_i p`, times the game's denominator.
    pub of_cap: T,
    /// `q`.
    of_leads: T,
}

/// By type, the multipliers `λ` of its last answer, and `Σ_b λ_b L(b, j)` by column `j`. In a zero-sum game
/// the pieces have nearly the same long multipliers, and making those sums afresh would be most of the check.
#[derive(Default)]
pub(super) struct RivalSums<T>(Vec<(Sparse, Vec<T>)>);

/// What the answers of one piece are measured by.
pub(super) struct Rules<'a> {
    pub context: Context<'a>,
    /// The action whose leads define the region.
    first: usize,
    /// By action.
    in_piece: Vec<bool>,
    /// By type.
    pub factors: Vec<Factors<BigInt>>,
}

impl<'a> Rules<'a> {
    pub fn new(context: Context<'a>, piece: &Piece, caps: &[BigRational]) -> Checked<Self> {
        require_count(piece.scales.len(), context.game.types, "scales")?;
        let mut factors = Vec::with_capacity(caps.len());
        for (scale, cap) in piece.scales.iter().zip(caps) {
            context.watch.poll()?;
            let scale = positive(scale).at("scales")?;
            factors.push(Factors {
                of_payoffs: &scale * cap.denom(),
                of_cap: scale * cap.numer() * &context.game.denominator,
                of_leads: cap.denom().clone(),
            });
        }

        let mut in_piece = vec![false; context.game.rows];
        for &action in &piece.actions {
            in_piece[action] = true;
        }
        Ok(Self {
            context,
            first: piece.actions[0],
            in_piece,
            factors,
        })
    }

    /// Its mix, and each type's multipliers.
    fn read(&self, answer: &Answer) -> Checked<(Mix, Vec<Sparse>)> {
        let Context {
            game, class, watch, ..
        } = self.context;
        watch.poll()?;
        let x = mix(&answer.mix, game.rows)?;
        for (action, _) in &x.weights {
            require(self.in_piece[*action], "answer", || {
                format!("the mix uses action {action}, which is not in the piece")
            })?;
        }
        require(
            class != Class::General || answer.multipliers.is_empty(),
            "class",
            || "the class `general` allows no region multipliers".into(),
        )?;
        Ok((x, pair_weights(&answer.multipliers, game.types, game.rows)?))
    }

    /// The total of its mix, and twice that of its multipliers.
    pub fn units(&self, answer: &Answer) -> Checked<BigInt> {
        let (x, multipliers) = self.read(answer)?;
        let on_leads: BigInt = multipliers.iter().map(total).sum();
        Ok(x.total + 2 * on_leads)
    }

    /// No number on the way to an answer's table is larger in size than this times its units.
    ///
    /// With M for the game's largest entry, a unit of a mix adds at most `s_i q M + |of_cap|`. A unit
    /// of a multiplier adds at most `2 q M`, and so at most twice that.
    pub fn bound_per_unit(&self) -> BigInt {
        let largest = self.context.game.largest_entry() + 1;
        let per_unit =
            |factors: &Factors<BigInt>| &factors.of_payoffs * &largest + factors.of_cap.abs();
        self.factors.iter().map(per_unit).max().unwrap_or_default()
    }

    /// The integers must hold that bound.
    pub fn tables<T: Integer>(&self) -> Tables<'_, T> {
        let game = self.context.game;
        let factors = self.factors.iter().map(|factors| Factors {
            of_payoffs: T::of(&factors.of_payoffs),
            of_cap: T::of(&factors.of_cap),
            of_leads: T::of(&factors.of_leads),
        });
        Tables {
            rules: self,
            learner: T::all_of(&game.learner),
            payoffs: game
                .payoffs
                .iter()
                .map(|payoff| T::all_of(payoff))
                .collect(),
            factors: factors.collect(),
        }
    }
}

/// The same numbers, in the integers that the tables are worked out in.
pub(super) struct Tables<'a, T: Integer> {
    rules: &'a Rules<'a>,
    learner: Cow<'a, [T]>,
    payoffs: Vec<Cow<'a, [T]>>,
    factors: Vec<Factors<T>>,
}

impl<T: Integer> Tables<'_, T> {
    /// By type `i` and then column `j`: `s_i Σ_a x_a (U_i(a, j) − c_i) + Σ_b λ_ib (L(A, j) − L(b, j))`,
    /// times the denominators of the game and of `c_i`.
    pub fn of(&self, answer: &Answer, last: &mut RivalSums<T>) -> Checked<Vec<T>> {
        let Context { game, watch, .. } = self.rules.context;
        let columns = game.columns;
        let (x, mut multipliers) = self.rules.read(answer)?;
        let weights = x
            .weights
            .iter()
            .map(|(action, weight)| (*action, T::of(weight)));
        let weights: Vec<(usize, T)> = weights.collect();
        let mass = T::of(&x.total);

        let mut table = Vec::with_capacity(game.types * columns);
        let mut sums = vec![T::zero(); columns];
        for (owner, factors) in self.factors.iter().enumerate() {
            watch.poll()?;
            table.resize(
                (owner + 1) * columns,
                -(factors.of_cap.clone() * mass.clone()),
            );
            let excess = &mut table[owner * columns..];

            sums.fill(T::zero());
            for (action, weight) in &weights {
                T::add_multiple(
                    &mut sums,
                    weight,
                    &self.payoffs[owner][action * columns..][..columns],
                );
            }
            T::add_multiple(excess, &factors.of_payoffs, &sums);

            if !multipliers[owner].is_empty() {
                let leads = self.leads(owner, std::mem::take(&mut multipliers[owner]), last);
                T::add_multiple(excess, &factors.of_leads, &leads);
            }
        }
        Ok(table)
    }

    /// By column `j`: `Σ_b λ_b (L(A, j) − L(b, j))`.
    fn leads(&self, owner: usize, multipliers: Sparse, last: &mut RivalSums<T>) -> Vec<T> {
        let game = self.rules.context.game;
        let row = |action: usize| &self.learner[action * game.columns..][..game.columns];

        let zeros = || vec![T::zero(); game.columns];
        last.0.resize_with(game.types, || (Sparse::new(), zeros()));
        let (known, sums) = &mut last.0[owner];
        let changes = difference(&multipliers, known);
        let terms = if changes.len() < multipliers.len() {
            &changes
        } else {
            *sums = zeros();
            &multipliers
        };
        for (rival, weight) in terms {
            T::add_multiple(sums, &T::of(weight), row(*rival));
        }
        *known = multipliers;

        let mut leads: Vec<T> = sums.iter().map(|sum| -sum.clone()).collect();
        T::add_multiple(&mut leads, &T::of(&total(known)), row(self.rules.first));
        leads
    }
}

/// `new − old`, without its zeros.
fn difference(new: &Sparse, old: &Sparse) -> Sparse {
    let mut weights: BTreeMap<usize, BigInt> = new.iter().cloned().collect();
    for (index, weight) in old {
        *weights.entry(*index).or_default() -= weight;
    }
    weights.retain(|_, weight| !weight.is_zero());
    weights.into_iter().collect()
}
