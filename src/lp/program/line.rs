//! A dense row of integer coefficients, shared between the blocks that use it.

use std::ops::Range;
use std::sync::Arc;

use crate::base::number::{Integer, ZERO, add_product, leading_word, most_bits, scaled_float};

/// Entries this short times 64-bit factors can be summed in 128 bits, a million at a time.
const SMALL_BITS: i64 = 42;

#[derive(Debug)]
enum Entries {
    /// No entry is longer than [`SMALL_BITS`].
    Small(Vec<i64>),
    Large {
        exact: Vec<Integer>,
        /// Each one's leading [`SMALL_BITS`] bits, on one scale.
        leading: Vec<i64>,
    },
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
        let bits = most_bits(entries);
        if bits <= SMALL_BITS {
            let word = |entry| i64::try_from(entry).expect("it is short");
            return Self::of_words(entries.iter().map(word).collect());
        }
        Arc::new(Self {
            entries: Entries::Large {
                exact: entries.to_vec(),
                leading: entries
                    .iter()
                    .map(|entry| leading_word(entry, bits - SMALL_BITS))
                    .collect(),
            },
            bits,
            float: entries
                .iter()
                .map(|entry| scaled_float(entry, bits))
                .collect(),
        })
    }

    pub fn constant(value: i64, length: usize) -> Arc<Self> {
        Self::of_words(vec![value; length])
    }

    fn of_words(entries: Vec<i64>) -> Arc<Self> {
        let union = entries
            .iter()
            .fold(0, |union, entry| union | entry.unsigned_abs());
        let bits = i64::from(u64::BITS - union.leading_zeros());
        if bits > SMALL_BITS {
            let large: Vec<Integer> = entries.into_iter().map(Integer::from).collect();
            return Self::new(&large);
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
    pub fn excess_of_part(&self, part: Range<usize>) -> Arc<Self> {
        debug_assert!(self.len().is_multiple_of(part.len()));
        match &self.entries {
            Entries::Small(all) => {
                let mut excess = all[part.clone()].repeat(all.len() / part.len());
                for (repeated, own) in excess.iter_mut().zip(all) {
                    *repeated -= own;
                }
                Self::of_words(excess)
            }
            Entries::Large { exact: all, .. } => {
                let pairs = all[part].iter().cycle().zip(all);
                let excess: Vec<Integer> = pairs.map(|(repeated, own)| repeated - own).collect();
                Self::new(&excess)
            }
        }
    }

    pub fn len(&self) -> usize {
        self.float.len()
    }

    pub fn get(&self, index: usize) -> Integer {
        match &self.entries {
            Entries::Small(entries) => entries[index].into(),
            Entries::Large { exact, .. } => exact[index].clone(),
        }
    }

    /// How many low bits [`Self::leading`] leaves out.
    pub fn dropped_bits(&self) -> i64 {
        (self.bits - SMALL_BITS).max(0)
    }

    /// The entries over `2^dropped_bits`, to within 1.
    pub fn leading(&self) -> &[i64] {
        match &self.entries {
            Entries::Small(entries)
            | Entries::Large {
                leading: entries, ..
            } => entries,
        }
    }

    /// The product with a sparse vector.
    pub fn dot(&self, vector: &[(usize, Integer)]) -> Integer {
        let mut sum = ZERO;
        for (index, value) in vector {
            match &self.entries {
                Entries::Small(entries) => add_product(&mut sum, &entries[*index].into(), value),
                Entries::Large { exact, .. } => add_product(&mut sum, &exact[*index], value),
            }
        }
        sum
    }
}
