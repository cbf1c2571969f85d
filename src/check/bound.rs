//! Nothing beats `upper`: the multipliers sum the constraints to that bound.
//!
//! ```text
//! F_t   = ω_t R_t + (Σ_u μ_tu + Σ_cuts κ h_t) U_t − Σ_i μ_it U_i + Σ_b (ρ_tb + ρ_tab) D_b in row a
//! upper ≥ (Σ_t max over cells of F_t − Σ_cuts κ f) / S
//! ```

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::numbers::{at_most, index, mix, pair_weights, plus, show, times, weight};
use super::peak::{Term, peak, regret_terms, swap_terms};
use super::{Checked, Context, Locate, Weightings, cut, require};
use crate::check::certificate::{Bound, Piece};

/// One type's `F_t`.
struct Lagrangian<'a> {
    /// The factor `ω_t` of `R_t`, times the weightings' denominator.
    reward: BigInt,
    /// The factor of `U_t`.
    own_payoff: BigInt,
    other_terms: Vec<Term<'a>>,
}

/// The pieces must have passed `menu::check`.
pub(super) fn check(
    context: Context,
    bound: &Bound,
    pieces: &[Piece],
    weightings: &Weightings,
    upper: &BigRational,
) -> Checked {
    let game = context.game;
    let shares = mix(&bound.weightings, weightings.rows.len()).at("bound.weightings")?;
    let incentives =
        pair_weights(&bound.incentives, game.types, game.types).at("bound.incentives")?;
    let regrets = pair_weights(&bound.regrets, game.types, game.rows).at("bound.regrets")?;

    // ρ: no profile has regret, nor swap regret where the class forbids that.
    let mut sums = Vec::with_capacity(game.types);
    for multipliers in &regrets {
        sums.push(Lagrangian {
            reward: BigInt::zero(),
            own_payoff: BigInt::zero(),
            other_terms: regret_terms(context, multipliers).at("bound.regrets")?,
        });
    }

    for (owner, from, to, multiplier) in bound.swap_regrets.iter().flatten() {
        let owner = index(*owner, game.types).at("bound.swap_regrets")?;
        let terms = swap_terms(context, *from, *to, multiplier).at("bound.swap_regrets")?;
        sums[owner].other_terms.extend(terms);
    }

    // σ: the objective is at most a mean of the weightings.
    for (number, share) in &shares.weights {
        context.watch.poll()?;
        for (owner, weight) in &weightings.rows[*number] {
            sums[*owner].reward += share * weight;
        }
    }

    // μ: no type prefers another's profile.
    for (envious, multipliers) in incentives.into_iter().enumerate() {
        for (envied, multiplier) in multipliers {
            sums[envious].own_payoff += &multiplier;
            sums[envied]
                .other_terms
                .push(Term::new(-multiplier, &game.payoffs[envious]));
        }
    }

    // κ: the caps meet the cuts.
    let mut constant = BigRational::zero();
    for (number, cut) in bound.cuts.iter().enumerate() {
        let place = format!("bound.cuts[{number}]");
        let multiplier = weight(&cut.multiplier).at(&place)?;
        let inequality = cut::check(context, cut, pieces).at(&place)?;
        for (owner, weight) in &inequality.h {
            sums[*owner].own_payoff += &multiplier * weight;
        }
        constant = plus(&constant, &times(&-multiplier, &inequality.floor));
    }

    let mut peaks = BigInt::zero();
    for (owner, sum) in sums.into_iter().enumerate() {
        peaks += sum.largest_cell(context, owner, &weightings.denominator)?;
    }
    let peaks = BigRational::new_raw(peaks, weightings.denominator.clone());
    let (numerator, denominator) = plus(&peaks, &constant).into_raw();
    let proved = game.payoff(numerator, &(denominator * shares.total));
    require(at_most(&proved, upper), "upper", || {
        format!(
            "the multipliers prove {}, not {}",
            show(&proved),
            show(upper)
        )
    })
}

impl<'a> Lagrangian<'a> {
    /// Times the weightings' denominator, which so far only `reward` carries.
    fn largest_cell(
        self,
        context: Context<'a>,
        owner: usize,
        denominator: &BigInt,
    ) -> Checked<BigInt> {
        let game = context.game;
        let mut terms = self.other_terms;
        terms.push(Term::new(self.own_payoff, &game.payoffs[owner]));
        for term in &mut terms {
            term.factor *= denominator;
        }
        terms.push(Term::new(self.reward, game.reward(owner)));
        peak(context, &terms)
    }
}
