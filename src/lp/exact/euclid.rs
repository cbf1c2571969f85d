//! Rational reconstruction: the short fraction that a residue stands for.

use malachite::base::num::arithmetic::traits::{DivMod, SubMulAssign};

use crate::number::{Integer, ONE, ZERO, add_product, bits};

/// The extended Euclidean algorithm: each state is a fraction congruent to the starting residue.
struct Euclid {
    before: (Integer, Integer),
    now: (Integer, Integer),
}

impl Euclid {
    fn new(residue: Integer, modulus: Integer) -> Self {
        Self {
            before: (modulus, ZERO),
            now: (residue, ONE),
        }
    }

    fn step(&mut self) {
        let (quotient, remainder) = (&self.before.0).div_mod(&self.now.0);
        self.before.0 = remainder;
        self.before.1.sub_mul_assign(quotient, &self.now.1);
        std::mem::swap(&mut self.before, &mut self.now);
    }

    /// Lehmer's shortcut: as many steps as the leading words decide, at the price of about two.
    /// It never passes over a quotient of 40 bits, which is what marks a short fraction.
    fn leap(&mut self) {
        let dropped = (bits(&self.before.0) - 61).max(0);
        let leading = |value: &Integer| i64::try_from(&(value >> dropped)).expect("61 bits fit");
        let (mut high, mut low) = (leading(&self.before.0), leading(&self.now.0));
        let (mut first, mut second) = ([1i64, 0], [0i64, 1]);
        while low >> 31 > 0 && second.iter().all(|entry| low + entry > 0) {
            let quotient = (high + first[0]) / (low + second[0]);
            if quotient != (high + first[1]) / (low + second[1]) {
                break;
            }
            (high, low) = (low, high - quotient * low);
            (first, second) = (
                second,
                [0, 1].map(|place| first[place] - quotient * second[place]),
            );
        }
        if first[1] == 0 {
            return self.step();
        }
        let combine = |[old, new]: [i64; 2], before: &Integer, now: &Integer| {
            let mut sum = before * Integer::from(old);
            add_product(&mut sum, now, &new.into());
            sum
        };
        let state = |row| {
            (
                combine(row, &self.before.0, &self.now.0),
                combine(row, &self.before.1, &self.now.1),
            )
        };
        (self.before, self.now) = (state(first), state(second));
    }

    fn fraction(&self) -> (Integer, Integer) {
        let (numerator, denominator) = &self.now;
        if *denominator < 0 {
            (-numerator, -denominator)
        } else {
            self.now.clone()
        }
    }
}

/// The fraction congruent to `residue` that is shortest by far, if there is one.
pub(super) fn likeliest_fraction(residue: Integer, modulus: Integer) -> Option<(Integer, Integer)> {
    let mut shortest = bits(&modulus) - 40;
    let (mut euclid, mut best) = (Euclid::new(residue, modulus), None);
    loop {
        let length = bits(&euclid.now.0) + bits(&euclid.now.1);
        if length < shortest {
            (shortest, best) = (length, Some(euclid.fraction()));
        }
        if euclid.now.0 == 0 {
            return best;
        }
        euclid.leap();
    }
}

/// The first fraction congruent to `residue` whose numerator has at most `limit` bits.
pub(super) fn short_fraction(
    residue: Integer,
    modulus: &Integer,
    limit: i64,
) -> (Integer, Integer) {
    if bits(&residue) <= limit {
        return (residue, ONE);
    }
    let mut euclid = Euclid::new(residue, modulus.clone());
    while bits(&euclid.now.0) > limit {
        euclid.step();
    }
    euclid.fraction()
}
