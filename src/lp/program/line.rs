//! A dense row of integer coefficients, shared between the blocks that use it.

use std::sync::Arc;

use crate::number::{Integer, ZERO, add_product, bits, scaled_float};

/// Entries this short times 64-bit factors can be summed in 128 bits, a million at a time.
pub(in crate::lp) const SMALL_BITS: i64 = 42;

#[derive(Debug)]
enum Entries {
    Small(Vec<i64>),
    Large(Vec<Integer>),
}

#[derive(Debug)]
pub(crate) struct Line {
    entries: Entries,
    /// Every entry is smaller than `2^bits` in size.
    pub bits: i64,
    /// The entries over `2^bits`.
    pub float: Vec<f64>,
}

impl Line {
    pub fn new(entries: &[Integer]) -> Arc<Self> {
        let bits = entries.iter().map(bits).max().unwrap_or(0);
        if bits <= SMALL_BITS {
            return Self::of_small(
                entries
                    .iter()
                    .map(|entry| i64::try_from(entry).expect("it is short"))
                    .collect(),
            );
        }
        let float = entries
            .iter()
            .map(|entry| scaled_float(entry, bits))
            .collect();
        Arc::new(Self {
            entries: Entries::Large(entries.to_vec()),
            bits,
            float,
        })
    }

    pub fn constant(value: i64, length: usize) -> Arc<Self> {
        Self::of_small(vec![value; length])
    }

    fn of_small(entries: Vec<i64>) -> Arc<Self> {
        let all = entries
            .iter()
            .fold(0, |all, entry| all | entry.unsigned_abs());
        let bits = i64::from(u64::BITS - all.leading_zeros());
        if bits > SMALL_BITS {
            return Self::new(&entries.into_iter().map(Integer::from).collect::<Vec<_>>());
        }
        let scale = libm::scalbn(1.0, -bits as i32);
        let float = entries.iter().map(|&entry| entry as f64 * scale).collect();
        Arc::new(Self {
            entries: Entries::Small(entries),
            bits,
            float,
        })
    }

    /// The stretch `part` of this line, repeated to the full length, minus the line itself.
    pub fn excess_of_part(&self, part: std::ops::Range<usize>) -> Arc<Self> {
        match &self.entries {
            Entries::Small(all) => {
                let mut entries = all[part.clone()].repeat(all.len() / part.len());
                entries
                    .iter_mut()
                    .zip(all)
                    .for_each(|(entry, own)| *entry -= own);
                Self::of_small(entries)
            }
            Entries::Large(all) => Self::new(
                &all[part]
                    .iter()
                    .cycle()
                    .zip(all)
                    .map(|(repeated, own)| repeated - own)
                    .collect::<Vec<_>>(),
            ),
        }
    }

    pub fn len(&self) -> usize {
        self.float.len()
    }

    pub fn get(&self, index: usize) -> Integer {
        match &self.entries {
            Entries::Small(entries) => entries[index].into(),
            Entries::Large(entries) => entries[index].clone(),
        }
    }

    pub(in crate::lp) fn small(&self) -> Option<&[i64]> {
        match &self.entries {
            Entries::Small(entries) => Some(entries),
            Entries::Large(_) => None,
        }
    }

    /// The product with a sparse vector.
    pub fn dot(&self, vector: &[(usize, Integer)]) -> Integer {
        let mut sum = ZERO;
        vector
            .iter()
            .for_each(|(index, value)| add_product(&mut sum, &self.get(*index), value));
        sum
    }
}
