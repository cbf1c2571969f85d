//! Nothing beats `upper`: the multipliers sum the constraints to that bound.
//!
//! ```text
//! F_t   = ω_t R_t + (Σ_u μ_tu + Σ_cuts κ h_t) U_t − Σ_i μ_it U_i + Σ_b (ρ_tb + ρ_tab) D_b in row a
//! upper ≥ (Σ_t max over cells of F_t − Σ_cuts κ f) / S
//! ```

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::numbers::{
    at_most, mix, pair_weights, plus, positive, require_count, show, sum, times, weight,
};
use super::peak::{Term, peak, regret_terms, swap_terms};
use super::{Checked, Context, Locate, Weightings, cut, require};
use crate::check::certificate::{Bound, Piece, SwapRegrets};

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

    // ρ: no profile has regret.
    let mut sums = Vec::with_capacity(game.types);
    for multipliers in &regrets {
        sums.push(Lagrangian {
            reward: BigInt::zero(),
            own_payoff: BigInt::zero(),
            other_terms: regret_terms(context, multipliers).at("bound.regrets")?,
        });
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
    let mut constants = Vec::with_capacity(bound.cuts.len());
    for (number, cut) in bound.cuts.iter().enumerate() {
        let place = format!("bound.cuts[{number}]");
        let multiplier = weight(&cut.multiplier).at(&place)?;
        let inequality = cut::check(context, cut, pieces).at(&place)?;
        for (owner, weight) in &inequality.h {
            sums[*owner].own_payoff += &multiplier * weight;
        }
        constants.push(times(&-multiplier, &inequality.floor));
    }

    if let Some(by_type) = &bound.swap_regrets {
        require_count(by_type.len(), game.types, "bound.swap_regrets")?;
    }
    let mut peaks = Vec::with_capacity(game.types);
    for (owner, lagrangian) in sums.into_iter().enumerate() {
        let swaps = bound.swap_regrets.as_ref().map(|by_type| &by_type[owner]);
        let largest = lagrangian.largest_cell(context, owner, &weightings.denominator, swaps);
        peaks.push(largest.at(format_args!("bound.swap_regrets[{owner}]"))?);
    }
    let (numerator, denominator) = sum(peaks).into_raw();
    let peaks = BigRational::new_raw(numerator, denominator * &weightings.denominator);
    let (numerator, denominator) = plus(&peaks, &sum(constants)).into_raw();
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
        swaps: Option<&SwapRegrets>,
    ) -> Checked<BigRational> {
        let game = context.game;
        let mut terms = self.other_terms;
        terms.push(Term::new(self.own_payoff, &game.payoffs[owner]));
        for term in &mut terms {
            term.factor *= denominator;
        }
        terms.push(Term::new(self.reward, game.reward(owner)));

        let Some(swaps) = swaps else {
            return Ok(BigRational::new_raw(peak(context, &terms)?, BigInt::one()));
        };
        // The swaps' multipliers are over a denominator that the other terms lack, and the reverse.
        let own_denominator = positive(&swaps.denominator)?;
        for term in &mut terms {
            term.factor *= &own_denominator;
        }
        for mut term in swap_terms(context, &swaps.multipliers)? {
            term.factor *= denominator;
            terms.push(term);
        }
        Ok(BigRational::new_raw(
            peak(context, &terms)?,
            own_denominator,
        ))
    }
}
