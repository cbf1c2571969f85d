//! Sums of products in vector registers.
//!
//! Each sum is taken in one fixed order, and no product is fused with a sum. So every machine gets the
//! same result, whichever instructions it has.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::base::parallel;

pub(super) const LANES: usize = 8;
/// A longer vector is halved between threads. A pass over this many takes some twenty microseconds.
const REGISTERS_PER_THREAD: usize = 16_000;

/// The floats of one register. Its alignment keeps it within a line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Lanes(pub [f32; LANES]);

impl Lanes {
    /// The last is filled up with zeros.
    pub fn pack(values: &[f32]) -> impl Iterator<Item = Self> {
        values.chunks(LANES).map(|values| {
            let mut lanes = Self::default();
            lanes.0[..values.len()].copy_from_slice(values);
            lanes
        })
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(register: f32x8<S>) -> Self {
        Self(register.to_array())
    }

    #[inline(always)]
    pub fn sum(self) -> f32 {
        let [a, b, c, d, e, f, g, h] = self.0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }
}

pub(super) fn unpack(values: &[Lanes]) -> impl Iterator<Item = f32> {
    values.iter().flat_map(|lanes| lanes.0)
}

/// The products, added up lane by lane.
#[inline(always)]
pub(super) fn products<S: Simd>(simd: S, left: &[Lanes], right: &[Lanes]) -> f32x8<S> {
    let mut sum = f32x8::splat(simd, 0.0);
    for (left, right) in left.iter().zip(right) {
        sum += left.load(simd) * right.load(simd);
    }
    sum
}

/// Sets `vector` to `keep * vector + factor * terms`, and returns its product with `other`. The two
/// are done in one pass, since long vectors take longer to fetch than to multiply.
pub(super) fn update_and_dot(
    vector: &mut [Lanes],
    keep: f32,
    factor: f32,
    terms: &[Lanes],
    other: &[Lanes],
) -> f32 {
    if vector.len() > REGISTERS_PER_THREAD {
        let middle = vector.len() / 2;
        let (first, second) = vector.split_at_mut(middle);
        let (first, second) = parallel::join(
            || update_and_dot(first, keep, factor, terms, other),
            || update_and_dot(second, keep, factor, &terms[middle..], &other[middle..]),
        );
        return first + second;
    }
    dispatch!(Level::new(), simd => {
        let mut sum = f32x8::splat(simd, 0.0);
        for ((lanes, term), other) in vector.iter_mut().zip(terms).zip(other) {
            let updated = lanes.load(simd) * keep + term.load(simd) * factor;
            *lanes = Lanes::of(updated);
            sum += updated * other.load(simd);
        }
        Lanes::of(sum).sum()
    })
}

pub(super) fn dot(left: &[Lanes], right: &[Lanes]) -> f32 {
    dispatch!(Level::new(), simd => Lanes::of(products(simd, left, right)).sum())
}

/// `sums += factor * terms`.
pub(super) fn add_multiple(sums: &mut [Lanes], factor: f32, terms: &[Lanes]) {
    dispatch!(Level::new(), simd => {
        for (sum, term) in sums.iter_mut().zip(terms) {
            *sum = Lanes::of(sum.load(simd) + term.load(simd) * factor);
        }
    });
}
