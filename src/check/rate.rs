//! What learning costs over T rounds, with rational upper bounds for √ and ln. Every learner's bound
//! takes these from here.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::fraction::Fraction;

// These four numbers are part of the format, since they decide what `guaranteed` may be.

/// The learners' moves stay within `2^-30` for each action of the ideal ones. Rounding them to
/// their grid takes up to half of that, and the rest is for floating point.
const TOLERANCE_BITS: u32 = 30;
/// The root in a cost is rounded up to a multiple of `2^-20`, to keep the bounds short.
const COST_BITS: u32 = 20;
/// A logarithm is bounded after this many square roots, which puts it about `(ln x)² / 2^41` too high.
const ROOTS: u32 = 40;
/// Each of those is rounded up to a multiple of `2^-96`, which costs far less.
const ROOT_BITS: u32 = 96;

/// The least multiple of `2^-bits` whose square is at least the value, which is not negative.
fn root_up(value: &Fraction, bits: u32) -> Fraction {
    let scaled = (value.0.numer() << (2 * bits)).div_ceil(value.0.denom());
    let below = scaled.sqrt();
    let is_short = &below * &below < scaled;
    Fraction::new(below + u32::from(is_short), BigInt::one() << bits)
}

/// `ln x = 2^d ln x^(1 / 2^d) ≤ 2^d (x^(1 / 2^d) − 1)`.
fn log_up(count: usize) -> Fraction {
    let root = (0..ROOTS).fold(Fraction::whole(count), |root, _| root_up(&root, ROOT_BITS));
    (root - &Fraction::whole(1)) * &Fraction::whole(1u64 << ROOTS)
}

/// The total `√((slope · T + offset) · logarithm) + charged · T / 2³⁰`.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Rate {
    slope: BigInt,
    offset: BigInt,
    logarithm: Fraction,
    charged: usize,
}

impl Rate {
    /// Of a learner that does not learn.
    pub(super) fn free() -> Self {
        Self::of_experts(0, 1, 0)
    }

    fn of_experts(slope: impl Into<BigInt>, experts: usize, charged: usize) -> Self {
        Self {
            slope: slope.into(),
            offset: BigInt::ZERO,
            logarithm: log_up(experts),
            charged,
        }
    }

    /// `√(T ln m) + m T / 2³⁰`, in ranges of the learner's payoffs.
    #[cfg(feature = "solver")]
    pub fn hedge(actions: usize) -> Self {
        Self::of_experts(1, actions, actions)
    }

    /// `√(m T) + m T / 2³⁰`, in ranges. This bound alone has no theorem in Coq.
    #[cfg(feature = "solver")]
    pub fn regret_matching(actions: usize) -> Self {
        Self {
            logarithm: Fraction::whole(1),
            ..Self::of_experts(actions, 1, actions)
        }
    }

    /// `√(m (T + m) ln m) + m T / 2³⁰`, in ranges.
    pub fn blum_mansour(actions: usize) -> Self {
        Self {
            offset: BigInt::from(actions).pow(2),
            ..Self::of_experts(actions, actions, actions)
        }
    }

    /// `2 √(N T ln K) + (m + 1) T / 2³⁰`, in widths, if N runs on K half-spaces share the rounds.
    pub fn blackwell(actions: usize, half_spaces: usize, runs: u64) -> Self {
        Self::of_experts(BigInt::from(runs) * 4, half_spaces, actions + 1)
    }

    pub fn per_round(&self, horizon: Option<u64>) -> Fraction {
        let rounding = Fraction::new(self.charged, 1u64 << TOLERANCE_BITS);
        let Some(rounds) = horizon else {
            return rounding;
        };
        let square = Fraction::whole(&self.slope * rounds + &self.offset) * &self.logarithm;
        let total = root_up(&square, COST_BITS) + &(rounding * &Fraction::whole(rounds));
        per_round(&total, horizon)
    }
}

/// A total as an average. With no horizon, that is its limit, and before any round, it is the total.
pub(super) fn per_round(total: &Fraction, horizon: Option<u64>) -> Fraction {
    match horizon {
        Some(rounds) => Fraction::new(1, rounds.max(1)) * total,
        None => Fraction::whole(0),
    }
}
