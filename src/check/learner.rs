//! The bounds that the learner of a certificate keeps, as `docs/learners.md` derives them. Their twin,
//! which the theorem is about, is `Checker/Guarantee.v`.

#![cfg_attr(
    not(feature = "solver"),
    expect(dead_code, reason = "only `learn` asks for some bounds")
)]

use num_bigint::BigInt;
use num_traits::Zero;

use super::certificate::{Answer, Ceiling, File, Menu};
use super::fraction::Fraction;
use super::game::Game;
use super::numbers::{Sparse, dot, index, mix, pair_weights, positive, total, weights};
use super::rate::{Rate, per_round};
use super::{Checked, Class, Context, assignment, present};

/// The total `once + factor · (the fallback's cost)`.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct Allowance {
    once: Fraction,
    factor: Fraction,
}

/// The ends of a matrix's range.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct Extremes {
    lowest: Fraction,
    highest: Fraction,
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct TypeBounds {
    /// The cap c_i is on the spiteful payoffs `W_i = U_i − E R_i`, which are at most `highest_capped`.
    cap: Fraction,
    above_cap: Allowance,
    highest_capped: Fraction,
    /// The largest entry of the true `U_i`.
    highest_payoff: Fraction,
    reward: Extremes,
    /// What following pays in the limit: by `U_i`, or by `R_i` if the type cannot signal.
    by_following: Fraction,
    /// The total f_i by which following can fall short of that.
    shortfall: Fraction,
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct LearnerBounds {
    fallback: Rate,
    /// It bounds the kind of regret that the class forbids, if there is one.
    regret: Option<Allowance>,
    types: Vec<TypeBounds>,
    spite: Option<Fraction>,
    can_signal: bool,
}

/// The bounds as averages over a horizon, or with none, in the limit.
pub(crate) struct BoundsPerRound<'a> {
    bounds: &'a LearnerBounds,
    horizon: Option<u64>,
    fallback_cost: Fraction,
}

impl BoundsPerRound<'_> {
    fn allowed(&self, allowance: &Allowance) -> Fraction {
        per_round(&allowance.once, self.horizon) + &(allowance.factor.clone() * &self.fallback_cost)
    }

    pub fn most_regret(&self) -> Option<Fraction> {
        Some(self.allowed(self.bounds.regret.as_ref()?))
    }

    /// The most that a type averages by the payoffs `W_i`, which the menu caps.
    pub fn most_paid(&self, type_index: usize) -> Fraction {
        let own = &self.bounds.types[type_index];
        (self.allowed(&own.above_cap) + &own.cap).min(&own.highest_capped)
    }

    /// The most that a type averages by its true payoffs.
    pub fn most_earned(&self, type_index: usize) -> Fraction {
        self.bounds
            .in_true_payoffs(type_index, self.most_paid(type_index))
    }

    /// The least that the learner averages against a type that comes within `slack` of following.
    /// Without spite there is no such bound.
    pub fn least_earned(&self, type_index: usize, slack: &Fraction) -> Option<Fraction> {
        let spite = self.bounds.spite.as_ref()?;
        let own = &self.bounds.types[type_index];
        let following = own.by_following.clone() - &per_round(&own.shortfall, self.horizon);
        let bound = if self.bounds.can_signal {
            // R_i = (U_i − W_i) / E
            (following - slack - &self.most_paid(type_index)) / spite
        } else {
            following
        };
        Some(bound.max(&own.reward.lowest))
    }
}

impl LearnerBounds {
    pub fn per_round(&self, horizon: Option<u64>) -> BoundsPerRound<'_> {
        BoundsPerRound {
            bounds: self,
            horizon,
            fallback_cost: self.fallback.per_round(horizon),
        }
    }

    /// From a bound on `W_i` to one on `U_i = W_i + E R_i`.
    pub fn in_true_payoffs(&self, type_index: usize, bound: Fraction) -> Fraction {
        let Some(spite) = &self.spite else {
            return bound;
        };
        let own = &self.types[type_index];
        (bound + &(spite.clone() * &own.reward.highest)).min(&own.highest_payoff)
    }

    /// The bounds mean something only if the file passes the other rules.
    pub(super) fn read(context: Context, file: &File) -> Checked<Self> {
        match context.class {
            Class::Fixed => Self::of_fixed_mix(context, file),
            _ => Self::of_menu(context, file),
        }
    }

    fn with_types(context: Context, types: Vec<TypeBounds>) -> Self {
        Self {
            fallback: Rate::free(),
            regret: None,
            types,
            spite: context.spite.cloned().map(Fraction),
            can_signal: context.game.columns > 1,
        }
    }

    /// Every round of a fixed mix is in its menu, so nothing is allowed above a cap.
    fn of_fixed_mix(context: Context, file: &File) -> Checked<Self> {
        let game = context.game;
        let commitment = present(&file.commitment, "commitment")?;
        let x = mix(&commitment.mix, game.rows)?;

        let mut types = Vec::with_capacity(game.types);
        for (type_index, &response) in (0..game.types).zip(&commitment.responses) {
            context.watch.poll()?;
            let column = index(response, game.columns)?;
            let cell =
                |(row, weight): &(usize, BigInt)| (row * game.columns + column, weight.clone());
            let profile = x.weights.iter().map(cell).collect();
            types.push(TypeBounds::exactly(
                context, type_index, &profile, &profile, &x.total,
            ));
        }
        Ok(Self::with_types(context, types))
    }

    fn of_menu(context: Context, file: &File) -> Checked<Self> {
        let Context { game, class, .. } = context;
        let menu = present(&file.menu, "menu")?;
        let assignment = present(&file.assignment, "assignment")?;
        let (mut profiles, denominator) = assignment::read(context, assignment)?;
        for profile in &mut profiles {
            profile.retain(|(_, weight)| !weight.is_zero());
        }

        let signal = Fraction::whole(signal_length(game));
        let outside = signal.clone() + &Fraction::whole(1);
        let most_cells = profiles.iter().map(Vec::len).max().unwrap_or(1);
        let learner_range = Extremes::of(game, &game.learner).range();
        let gains = gains_per_regret(context, menu)?;
        let only_profile = match game.columns {
            1 => Some(assignment::played_in_one_column(context, &profiles)?),
            _ => None,
        };

        let mut types = Vec::with_capacity(game.types);
        for (type_index, own) in profiles.iter().enumerate() {
            context.watch.poll()?;
            let taken = only_profile.unwrap_or(own);
            let mut bounds = TypeBounds::exactly(context, type_index, own, taken, &denominator);

            // P_i = (σ + 1)(max − c_i) + (s − 1) r_i, and then Λ_i B or w_i A.
            let capped = Extremes::of(game, &game.payoffs[type_index]);
            let above = capped.highest.clone() - &bounds.cap;
            let below = bounds.cap.clone() - &capped.lowest;
            bounds.above_cap = Allowance {
                once: outside.clone() * &above
                    + &(Fraction::whole(most_cells - 1) * &capped.range()),
                factor: match &gains {
                    Some(gains) => gains[type_index].clone() * &learner_range,
                    None => above.max(&below),
                },
            };

            // f_i = σ (the profile's value − min) + Σ over its cells of (the best of them − this one).
            let followed = followed_payoffs(context, type_index);
            let paid = Vec::from_iter(taken.iter().map(|(cell, _)| &followed[*cell]));
            let best = *paid.iter().max().expect("a profile has a cell");
            let in_schedule: BigInt = paid.iter().map(|entry| best - *entry).sum();
            let in_signal = bounds.by_following.clone() - &Extremes::of(game, &followed).lowest;
            bounds.shortfall = signal.clone() * &in_signal + &entry_value(game, in_schedule);
            types.push(bounds);
        }

        // The regret is r (σ + 1 + 2s), and then B or r A. Each action's swap is a half-space of its own.
        let half_spaces_per_regret = match (&gains, class) {
            (None, Class::NoSwapRegret) => game.rows,
            _ => 1,
        };
        let regret = Allowance {
            once: (outside + &Fraction::whole(2 * most_cells)) * &learner_range,
            factor: Fraction::whole(half_spaces_per_regret) * &learner_range,
        };
        Ok(Self {
            fallback: match gains {
                Some(_) => Rate::blum_mansour(menu.pieces.len()),
                None => Rate::blackwell(game.rows, half_spaces(context), 1),
            },
            regret: (class != Class::General).then_some(regret),
            ..Self::with_types(context, types)
        })
    }
}

impl TypeBounds {
    /// Of a type whose cap is what `own` pays it, and that gets `taken` in every round.
    fn exactly(
        context: Context,
        type_index: usize,
        own: &Sparse,
        taken: &Sparse,
        denominator: &BigInt,
    ) -> Self {
        let game = context.game;
        let value = |profile, matrix| Fraction(game.payoff(dot(profile, matrix), denominator));
        let capped = &game.payoffs[type_index];
        let true_payoff = game.true_payoff(type_index, context.spite);
        Self {
            cap: value(own, capped),
            above_cap: Allowance {
                once: Fraction::whole(0),
                factor: Fraction::whole(0),
            },
            highest_capped: Extremes::of(game, capped).highest,
            highest_payoff: Extremes::of(game, &true_payoff).highest,
            reward: Extremes::of(game, game.reward(type_index)),
            by_following: value(taken, &followed_payoffs(context, type_index)),
            shortfall: Fraction::whole(0),
        }
    }
}

impl Extremes {
    fn of(game: &Game, matrix: &[BigInt]) -> Self {
        let value =
            |entry: Option<&BigInt>| entry_value(game, entry.expect("it has a cell").clone());
        Self {
            lowest: value(matrix.iter().min()),
            highest: value(matrix.iter().max()),
        }
    }

    fn range(&self) -> Fraction {
        self.highest.clone() - &self.lowest
    }
}

fn entry_value(game: &Game, entry: BigInt) -> Fraction {
    Fraction::new(entry, game.denominator.clone())
}

/// A type that cannot signal can only follow, so there the learner's own earnings are bounded.
fn followed_payoffs(context: Context, type_index: usize) -> Vec<BigInt> {
    match context.game.columns {
        1 => context.game.reward(type_index).to_vec(),
        _ => context.game.true_payoff(type_index, context.spite),
    }
}

/// `σ = ⌈log_n k⌉`, or 0 if there is nothing to signal with.
fn signal_length(game: &Game) -> u32 {
    let last_number = game.types - 1;
    last_number
        .checked_ilog(game.columns)
        .map_or(0, |power| power + 1)
}

/// `BlackwellAbort` has one for each type's cap, and those of the class.
fn half_spaces(context: Context) -> usize {
    let Game { rows, types, .. } = *context.game;
    match context.class {
        Class::General | Class::Fixed => types,
        Class::NoRegret | Class::Algorithm1 => types + rows,
        Class::NoSwapRegret => types + rows * (rows - 1),
    }
}

/// Each type's Λ_i, which it can gain for each unit of swap regret over the pieces. There are none if a
/// piece has a cover, since the fallback is then `BlackwellAbort`.
fn gains_per_regret(context: Context, menu: &Menu) -> Checked<Option<Vec<Fraction>>> {
    let game = context.game;
    let Some(answers) = menu.constant_answers() else {
        return Ok(None);
    };

    // Λ_i is the largest, over the pieces, of Σ_b λ_ib / (s_i Σ_a x_a).
    let mut gains = vec![Fraction::whole(0); game.types];
    for (
        piece,
        Answer {
            mix: x,
            multipliers,
        },
    ) in menu.pieces.iter().zip(answers)
    {
        let mix_total = mix(x, game.rows)?.total;
        let by_type = pair_weights(multipliers, game.types, game.rows)?;
        for ((largest, multipliers), scale) in gains.iter_mut().zip(by_type).zip(&piece.scales) {
            context.watch.poll()?;
            if !multipliers.is_empty() {
                *largest =
                    Fraction::new(total(&multipliers), positive(scale)? * &mix_total).max(largest);
            }
        }
    }

    // A type at its ceiling may be paid less than its cap, so only its ceiling's proof binds it.
    for ceiling in &menu.ceilings {
        context.watch.poll()?;
        gains[index(ceiling.owner, game.types)?] = gain_at_ceiling(game, ceiling)?;
    }
    Ok(Some(gains))
}

/// `(Σ_b λ_b + max_a Σ_b λ_ab) / s`.
fn gain_at_ceiling(game: &Game, ceiling: &Ceiling) -> Checked<Fraction> {
    let on_regret = total(&weights(&ceiling.multipliers, game.rows)?);
    let by_action = match &ceiling.swap_multipliers {
        Some(multipliers) => pair_weights(multipliers, game.rows, game.rows)?,
        None => Vec::new(),
    };
    let on_swaps = by_action.iter().map(total).max().unwrap_or_default();
    Ok(Fraction::new(
        on_regret + on_swaps,
        positive(&ceiling.scale)?,
    ))
}
