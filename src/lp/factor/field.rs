//! The two arithmetics in which a basis is factored: doubles, and residues modulo a prime.

pub(crate) trait Field: Copy {
    type Value: Copy + Default + PartialEq;
    const ONE: Self::Value;

    /// How good a pivot the value makes. Zero means that it must not be one.
    fn strength(self, value: Self::Value) -> f64;
    fn inverse(self, value: Self::Value) -> Self::Value;
    fn negative(self, value: Self::Value) -> Self::Value;
    /// `sum + left * right`.
    fn add_product(self, sum: Self::Value, left: Self::Value, right: Self::Value) -> Self::Value;
    fn dot(self, left: &[Self::Value], right: &[Self::Value]) -> Self::Value;

    /// `sums += factor * terms`.
    #[inline]
    fn add_multiple(self, sums: &mut [Self::Value], factor: Self::Value, terms: &[Self::Value]) {
        if factor != Self::Value::default() {
            sums.iter_mut()
                .zip(terms)
                .for_each(|(sum, &term)| *sum = self.add_product(*sum, factor, term));
        }
    }

    fn scale(self, values: &mut [Self::Value], factor: Self::Value) {
        values
            .iter_mut()
            .for_each(|value| *value = self.add_product(Self::Value::default(), factor, *value));
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Floats;

impl Field for Floats {
    type Value = f64;
    const ONE: f64 = 1.0;

    fn strength(self, value: f64) -> f64 {
        if value.abs() > 1e-12 {
            value.abs()
        } else {
            0.0
        }
    }

    fn inverse(self, value: f64) -> f64 {
        1.0 / value
    }

    fn negative(self, value: f64) -> f64 {
        -value
    }

    #[inline]
    fn add_product(self, sum: f64, left: f64, right: f64) -> f64 {
        sum + left * right
    }

    /// Four running sums in a fixed order: quick, and the same on every platform.
    #[inline]
    fn dot(self, left: &[f64], right: &[f64]) -> f64 {
        let length = left.len().min(right.len());
        let ((left, left_rest), (right, right_rest)) = (
            left[..length].as_chunks::<4>(),
            right[..length].as_chunks::<4>(),
        );
        let mut sums = [0.0; 4];
        for (a, b) in left.iter().zip(right) {
            sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
        }
        let start = (sums[0] + sums[2]) + (sums[1] + sums[3]);
        left_rest
            .iter()
            .zip(right_rest)
            .fold(start, |sum, (a, b)| sum + a * b)
    }
}

/// Residues modulo a prime below `2^58`, so that thousands of products fit in 128 bits.
#[derive(Debug, Clone, Copy)]
pub(in crate::lp) struct Modulo(pub u64);

impl Modulo {
    pub const FIRST: Self = Self((1 << 58) - 27);

    pub fn next_prime(self) -> Self {
        use malachite::base::num::factorization::traits::IsPrime;
        Self(
            (2..self.0)
                .rev()
                .find(|candidate| candidate.is_prime())
                .expect("2 is prime"),
        )
    }

    pub fn residue(self, value: &crate::number::Integer) -> u64 {
        use malachite::base::num::arithmetic::traits::Mod;
        match i64::try_from(value) {
            Ok(small) => small.rem_euclid(self.0 as i64) as u64,
            Err(_) => u64::try_from(&value.mod_op(crate::number::Integer::from(self.0)))
                .expect("it is below the prime"),
        }
    }
}

impl Field for Modulo {
    type Value = u64;
    const ONE: u64 = 1;

    fn strength(self, value: u64) -> f64 {
        f64::from(u8::from(value != 0))
    }

    fn inverse(self, value: u64) -> u64 {
        use malachite::base::num::arithmetic::traits::ModInverse;
        value.mod_inverse(self.0).expect("the modulus is prime")
    }

    fn negative(self, value: u64) -> u64 {
        if value == 0 { 0 } else { self.0 - value }
    }

    #[inline]
    fn add_product(self, sum: u64, left: u64, right: u64) -> u64 {
        ((u128::from(sum) + u128::from(left) * u128::from(right)) % u128::from(self.0)) as u64
    }

    fn dot(self, left: &[u64], right: &[u64]) -> u64 {
        left.chunks(2048)
            .zip(right.chunks(2048))
            .fold(0, |sum, (left, right)| {
                let products = left
                    .iter()
                    .zip(right)
                    .map(|(&a, &b)| u128::from(a) * u128::from(b));
                ((u128::from(sum) + products.sum::<u128>()) % u128::from(self.0)) as u64
            })
    }
}
