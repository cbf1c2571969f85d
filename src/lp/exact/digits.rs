//! From the base-p digits of some unknowns to fractions over one denominator.
//!
//! `L` digits give each unknown modulo `M = p^L`. At most one fraction `n/d` with `|n| ≤ N` and
//! `d ≤ D` has a given residue, provided `2ND < M`. Finding it is slow, so it is done once, for a
//! random sum of the unknowns. That sum's denominator is the common one, or nearly, and each
//! numerator then takes one multiplication.
//!
//! The caller tests every answer. So the margins here decide only how often work is wasted.
//!
//! The benchmark `exact` would show a change in the tuned numbers here.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Mod, Pow, PowerOf2};

use crate::base::number::{Integer, ONE, SplitMix, ZERO, bits};
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Stop};
use crate::lp::Fractions;
use crate::lp::factor::field::Modulo;

/// The length of the sum's weights. A large prime then divides out of the sum only by a rare chance.
const WEIGHT_BITS: u32 = 16;
/// The sum is sought with `ND = M / 2^40`. If the digits are too few, its residue is as good as
/// random, and passes for such a fraction about once in `2^39` times.
const SUM_MARGIN_BITS: i64 = 40;
/// A prime `q` divides out of the sum about once in `q` times, so the factor that its denominator
/// misses is seldom longer than this. If it is, the next attempt has other weights.
const MISSED_BITS: i64 = 24;
/// Numerators are sought up to `M / 2^32`. With that factor as their denominator, `2ND < M` holds
/// with 7 bits to spare.
const NUMERATOR_MARGIN_BITS: i64 = MISSED_BITS + 8;
/// How much longer than the sum a numerator may be, because terms cancelled.
const CANCELLED_BITS: i64 = 40;
/// So the modulus for the numerators must exceed the sum's length by 96 bits.
const SPARE_BITS: i64 = CANCELLED_BITS + MISSED_BITS + NUMERATOR_MARGIN_BITS;
/// Up to this many digits are put together one by one. Fast multiplication starts beyond it.
const SHORT: usize = 32;

struct Fraction {
    numerator: Integer,
    denominator: Integer,
}

/// The fraction congruent to `residue` whose parts are at most these powers of two, if any is.
fn fraction(
    residue: &Integer,
    modulus: &Integer,
    numerator_bits: i64,
    denominator_bits: i64,
) -> Option<Fraction> {
    let found = malachite::Rational::reconstruct_with_bounds_ref(
        residue.mod_op(modulus).unsigned_abs_ref(),
        modulus.unsigned_abs_ref(),
        &Natural::power_of_2(numerator_bits as u64),
        &Natural::power_of_2(denominator_bits as u64),
    )?;
    let is_positive = found >= 0;
    let (numerator, denominator) = found.into_numerator_and_denominator();
    Some(Fraction {
        numerator: Integer::from_sign_and_abs(is_positive, numerator),
        denominator: denominator.into(),
    })
}

pub(super) struct Digits {
    base: Integer,
    unknowns: usize,
    /// The lowest digit of every unknown, then the next, and so on.
    all: Vec<u64>,
    /// `base^(2^level)`, by level.
    powers: Vec<Integer>,
    random: SplitMix,
}

impl Digits {
    pub fn new(prime: Modulo, unknowns: usize) -> Self {
        debug_assert!(unknowns > 0);
        Self {
            base: prime.0.into(),
            unknowns,
            all: Vec::new(),
            powers: Vec::new(),
            random: SplitMix(1),
        }
    }

    /// How many digits each unknown has.
    pub fn len(&self) -> usize {
        self.all.len() / self.unknowns
    }

    /// Gives every unknown one more digit, to be filled in.
    pub fn push_zeros(&mut self) -> &mut [u64] {
        let start = self.all.len();
        self.all.resize(start + self.unknowns, 0);
        &mut self.all[start..]
    }

    /// The likely values of the unknowns, or `None` if more digits are needed.
    pub fn reconstruct(&mut self, monitor: &Monitor) -> Result<Option<Fractions>, Stop> {
        self.extend_powers();
        match self.random_sum() {
            Some(sum) => self.over_denominator_of(sum, monitor),
            None => Ok(None),
        }
    }

    fn extend_powers(&mut self) {
        while self.len() > SHORT && 1 << self.powers.len() < self.len() {
            self.powers.push(match self.powers.last() {
                Some(last) => last * last,
                None => self.base.clone(),
            });
        }
    }

    /// The number with `count` digits from place `from` on. Halving lets long ones use fast
    /// multiplication.
    fn assemble(&self, from: usize, count: usize, digit: &impl Fn(usize) -> Integer) -> Integer {
        if count <= SHORT {
            let places = (from..from + count).rev();
            return places.fold(ZERO, |value, place| value * &self.base + digit(place));
        }
        let level = (count - 1).ilog2() as usize;
        let low_count = 1 << level;
        let low = self.assemble(from, low_count, digit);
        let high = self.assemble(from + low_count, count - low_count, digit);
        high * &self.powers[level] + low
    }

    fn random_sum(&mut self) -> Option<Fraction> {
        let draw = |_| 1 + (self.random.next() >> (u64::BITS - WEIGHT_BITS));
        let weights: Vec<u64> = (0..self.unknowns).map(draw).collect();
        let summed_digit = |place: usize| {
            let terms = self.all[place * self.unknowns..].iter().zip(&weights);
            let products = terms.map(|(&digit, &weight)| u128::from(digit) * u128::from(weight));
            Integer::from(products.sum::<u128>())
        };

        let residue = self.assemble(0, self.len(), &summed_digit);
        let modulus = (&self.base).pow(self.len() as u64);
        let half = (bits(&modulus) - SUM_MARGIN_BITS) / 2;
        fraction(&residue, &modulus, half, half)
    }

    fn over_denominator_of(
        &self,
        sum: Fraction,
        monitor: &Monitor,
    ) -> Result<Option<Fractions>, Stop> {
        // With the denominator known, about half of the digits settle each numerator.
        let needed_bits = bits(&sum.numerator).max(bits(&sum.denominator)) + SPARE_BITS;
        let length = self
            .len()
            .min(needed_bits as usize / Modulo::DIGIT_BITS + 1);
        let modulus = (&self.base).pow(length as u64);
        let numerator_bits = bits(&modulus) - NUMERATOR_MARGIN_BITS;

        let residues = parallel::try_map(self.unknowns, Load::WordsEach(length), |unknown| {
            monitor.poll_after(length * length)?;
            let digit = |place: usize| self.all[place * self.unknowns + unknown].into();
            Ok((self.assemble(0, length, &digit) * &sum.denominator).mod_op(&modulus))
        })?;

        let mut numerators: Vec<Integer> = Vec::with_capacity(self.unknowns);
        let mut missed = ONE;
        for mut residue in residues {
            if missed != 1 {
                residue = (residue * &missed).mod_op(&modulus);
            }
            if bits(&residue) <= numerator_bits {
                numerators.push(residue);
                continue;
            }

            // It is negative, or it shows a factor that the sum's denominator missed.
            let Some(found) = fraction(&residue, &modulus, numerator_bits, MISSED_BITS) else {
                return Ok(None);
            };
            if found.denominator != 1 {
                missed *= &found.denominator;
                if bits(&missed) > MISSED_BITS {
                    return Ok(None);
                }
                for earlier in &mut numerators {
                    *earlier *= &found.denominator;
                }
            }
            numerators.push(found.numerator);
        }
        Ok(Some(Fractions {
            numerators,
            denominator: sum.denominator * missed,
        }))
    }
}
