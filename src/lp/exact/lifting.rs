//! Dixon's p-adic lifting: an exact solution from one factorisation modulo a prime.
//!
//! Each step finds one more base-p digit of every unknown. Now and then the digits of a random
//! sum of the unknowns are turned into a fraction. Once that succeeds, its denominator gives the
//! numerators, and a multiplication proves them. So the work follows the size of the answer.

use crate::parallel::{self, Load};
use malachite::base::num::arithmetic::traits::{DivExactAssign, Mod, Pow, SubMulAssign};

use super::euclid::{likeliest_fraction, short_fraction};
use crate::lp::factor::field::Modulo;
use crate::lp::program::line::SMALL_BITS;
use crate::lp::{Effort, Fractions};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, SplitMix, ZERO, add_product, bits};

/// A matrix by rows, with its short entries apart so that they need no big arithmetic.
pub(super) struct Sparse {
    small: Vec<Vec<(usize, i64)>>,
    large: Vec<Vec<(usize, Integer)>>,
}

impl Sparse {
    pub fn new(rows: usize) -> Self {
        Self {
            small: vec![Vec::new(); rows],
            large: vec![Vec::new(); rows],
        }
    }

    pub fn push(&mut self, row: usize, column: usize, value: &Integer) {
        match i64::try_from(value) {
            Ok(0) => {}
            Ok(small) if bits(value) <= SMALL_BITS => self.small[row].push((column, small)),
            _ => self.large[row].push((column, value.clone())),
        }
    }

    fn product(&self, row: usize, values: &[Integer]) -> Integer {
        let mut sum = ZERO;
        self.small[row]
            .iter()
            .for_each(|&(column, entry)| add_product(&mut sum, &entry.into(), &values[column]));
        self.large[row]
            .iter()
            .for_each(|(column, entry)| add_product(&mut sum, entry, &values[*column]));
        sum
    }
}

/// Solves `matrix · x = sums`, given a solver for the same system modulo `prime`.
pub(super) fn lift(
    prime: Modulo,
    matrix: &Sparse,
    unknowns: usize,
    sums: Vec<Integer>,
    solve: impl Fn(&[u64], &mut [u64]),
    effort: &Effort,
) -> Result<Fractions, Stop> {
    let mut digits = Digits {
        base: prime.0.into(),
        unknowns,
        all: Vec::new(),
        powers: Vec::new(),
    };
    let (mut residuals, mut residues) = (sums.clone(), vec![0; sums.len()]);
    let (mut random, mut wanted) = (SplitMix(1), 4);
    loop {
        while digits.len() < wanted {
            effort.poll()?;
            residues
                .iter_mut()
                .zip(&residuals)
                .for_each(|(residue, residual)| *residue = prime.residue(residual));
            let start = digits.all.len();
            digits.all.resize(start + unknowns, 0);
            let digit = &mut digits.all[start..];
            solve(&residues, digit);
            for (row, residual) in residuals.iter_mut().enumerate() {
                let small = matrix.small[row]
                    .iter()
                    .map(|&(column, entry)| i128::from(entry) * i128::from(digit[column] as i64));
                let small: i128 = small.sum();
                if let (Ok(short), []) = (i64::try_from(&*residual), &matrix.large[row][..]) {
                    *residual = ((i128::from(short) - small) / i128::from(prime.0)).into();
                    continue;
                }
                *residual -= Integer::from(small);
                matrix.large[row].iter().for_each(|(column, entry)| {
                    residual.sub_mul_assign(entry, Integer::from(digit[*column]))
                });
                residual.div_exact_assign(&digits.base);
            }
        }
        if let Some(found) = digits.reconstruct(&mut random, effort) {
            let holds = |row: usize| {
                matrix.product(row, &found.numerators) == &sums[row] * &found.denominator
            };
            if (0..sums.len()).all(holds) {
                return Ok(found);
            }
        }
        effort.poll()?;
        wanted += 2 + wanted / 3;
    }
}

/// The digits found so far, lowest first, each for all unknowns together.
struct Digits {
    base: Integer,
    unknowns: usize,
    all: Vec<u64>,
    /// `base^(2^level)`.
    powers: Vec<Integer>,
}

impl Digits {
    fn len(&self) -> usize {
        self.all
            .len()
            .checked_div(self.unknowns)
            .unwrap_or(usize::MAX)
    }

    /// The number with these digits, by halves so that long ones use fast multiplication.
    fn assemble(&self, from: usize, count: usize, digit: &impl Fn(usize) -> Integer) -> Integer {
        if count <= 32 {
            return (from..from + count)
                .rev()
                .fold(ZERO, |value, place| value * &self.base + digit(place));
        }
        let level = (count - 1).ilog2() as usize;
        let low = 1 << level;
        self.assemble(from + low, count - low, digit) * &self.powers[level]
            + self.assemble(from, low, digit)
    }

    fn reconstruct(&mut self, random: &mut SplitMix, effort: &Effort) -> Option<Fractions> {
        if self.unknowns == 0 {
            return Some(Fractions {
                numerators: Vec::new(),
                denominator: ONE,
            });
        }
        let length = self.len();
        while length > 32 && 1 << self.powers.len() < length {
            self.powers.push(
                self.powers
                    .last()
                    .map_or_else(|| self.base.clone(), |last| last * last),
            );
        }
        let weights: Vec<u64> = (0..self.unknowns)
            .map(|_| 1 + (random.next() >> 48))
            .collect();
        let probe = |place: usize| {
            let digits = self.all[place * self.unknowns..].iter().zip(&weights);
            Integer::from(
                digits
                    .map(|(&digit, &weight)| u128::from(digit) * u128::from(weight))
                    .sum::<u128>(),
            )
        };
        let modulus = (&self.base).pow(length as u64);
        let (numerator, mut denominator) =
            likeliest_fraction(self.assemble(0, length, &probe).mod_op(&modulus), modulus)?;

        // With the denominator known, half of the digits settle each numerator.
        let length = length.min((bits(&numerator).max(bits(&denominator)) as usize + 96) / 57 + 1);
        let modulus = (&self.base).pow(length as u64);
        let limit = bits(&modulus) - 32;
        let residue = |unknown: usize| {
            effort.poll().ok()?;
            let value = self.assemble(0, length, &|place| {
                self.all[place * self.unknowns + unknown].into()
            });
            Some((value * &denominator).mod_op(&modulus))
        };
        let residues: Option<Vec<Integer>> =
            parallel::map(self.unknowns, Load::WordsEach(length), residue)
                .into_iter()
                .collect();
        let (mut numerators, mut missed) = (Vec::<Integer>::with_capacity(self.unknowns), ONE);
        for residue in residues? {
            // The random sum may have cancelled a small factor of the true denominator.
            let (numerator, extra) =
                short_fraction((residue * &missed).mod_op(&modulus), &modulus, limit);
            if extra != 1 {
                missed *= &extra;
                if bits(&missed) > 24 {
                    return None;
                }
                numerators.iter_mut().for_each(|earlier| *earlier *= &extra);
            }
            numerators.push(numerator);
        }
        denominator *= missed;
        Some(Fractions {
            numerators,
            denominator,
        })
    }
}
